#include "tb/cpu/trace/sample_ring.h"

enum { PUSH = 0xC5, PUSH_MASK = 0xCF, RST = 0xC7 };
enum { NMI_HANDLER = 0x66, LONGEST_SILENCE = 256, LONGEST_LOOK_AHEAD = ZXC_RING_LENGTH / 8 };

zxc_sample_ring *zxc_ring_new(zxc_level level, zxc_pins present) {
    zxc_sample_ring *ring = g_new0(zxc_sample_ring, 1);
    ring->level = level;
    ring->present = present;
    ring->inferred = (ZXC_INT_N | ZXC_NMI_N) & (level == ZXC_LEVEL_BUS ? ZXC_INPUTS : ~present);
    return ring;
}

static bool is_read(zxc_bus_kind kind) {
    return kind != ZXC_BUS_NONE && kind != ZXC_BUS_WRITE && kind != ZXC_BUS_OUT;
}

/* Rewrites some inputs of the entries from the start of one of the latest transfers until `to`. */
static void rewrite(zxc_sample_ring *ring, unsigned age, uint64_t to, zxc_pins mask, zxc_pins value) {
    uint64_t oldest = ring->end - MIN(ring->end, ZXC_RING_LENGTH - 1);
    for (uint64_t i = MAX(ring->starts[age], oldest); i < to; i++) {
        zxc_ring_entry *entry = zxc_ring_at(ring, i);
        entry->inputs = (entry->inputs & ~mask) | value;
    }
}

static bool is_nmi_response(zxc_sample_ring *ring) {
    const zxc_ring_entry *handler = zxc_ring_at(ring, ring->starts[0]), *low = zxc_ring_at(ring, ring->starts[1]);
    const zxc_ring_entry *high = zxc_ring_at(ring, ring->starts[2]), *fetch = zxc_ring_at(ring, ring->starts[3]);
    uint16_t pushed = (uint16_t)(zxc_data_out(high->sample.pins) << 8 | zxc_data_out(low->sample.pins));
    if ((handler->begins != ZXC_BUS_FETCH && handler->begins != ZXC_BUS_ACKNOWLEDGE) || low->begins != ZXC_BUS_WRITE ||
        high->begins != ZXC_BUS_WRITE || fetch->begins != ZXC_BUS_FETCH)
        return false;
    /* With too little of the address, it shows as a push after an opcode that pushes nothing. */
    bool pushes = (ring->opcode & PUSH_MASK) == PUSH || (ring->opcode & RST) == RST;
    zxc_pins wrong = (handler->sample.pins ^ NMI_HANDLER) | (fetch->sample.pins ^ pushed);
    return !(wrong & ring->present & ZXC_A) && ((ring->present & UINT8_MAX) == UINT8_MAX || !pushes);
}

/* A request is put in the last transfer before the response. It must have a cause, where the pin is there to tell. */
static void infer_interrupts(zxc_sample_ring *ring, zxc_bus_kind kind) {
    bool int_asked = !(ring->present & ZXC_INT_N) || ring->int_seen > ring->starts[ZXC_NMI_CYCLES];
    if ((ring->inferred & ZXC_INT_N) && kind == ZXC_BUS_ACKNOWLEDGE && int_asked)
        rewrite(ring, 1, ring->end, ZXC_INT_N, 0);
    bool nmi_asked = !(ring->present & ZXC_NMI_N) || ring->nmi_seen;
    if ((ring->inferred & ZXC_NMI_N) && nmi_asked && is_nmi_response(ring))
        rewrite(ring, ZXC_NMI_CYCLES, ring->starts[ZXC_NMI_CYCLES - 1], ZXC_NMI_N, 0);
}

static void note_requests(zxc_sample_ring *ring, zxc_pins pins) {
    ring->int_seen = pins & ZXC_INT_N ? ring->int_seen : ring->end + 1;
    ring->nmi_seen |= !(pins & ZXC_NMI_N);
}

static void begin_transfer(zxc_sample_ring *ring, zxc_bus_kind kind) {
    for (unsigned age = ZXC_NMI_CYCLES; age > 0; age--)
        ring->starts[age] = ring->starts[age - 1];
    ring->starts[0] = ring->end;
    infer_interrupts(ring, kind);
}

/* D_IN is from just before the edge, and so belongs to the transfer of the entry before. */
static zxc_pins take_data(zxc_sample_ring *ring, const zxc_sample *sample, zxc_bus_kind kind) {
    bool reading = is_read(ring->transfer), ends = reading && kind != ring->transfer;
    /* Nothing answers an interrupt in mode 1, and a bus that nothing drives is pulled up. */
    zxc_pins data = (sample->pins | sample->unknown) & ZXC_D_IN;
    ring->data_unknown = ends && (sample->unknown & ZXC_D_IN) && ring->transfer != ZXC_BUS_ACKNOWLEDGE;
    ring->held_data = reading ? data : ring->held_data;
    if (ends && ring->transfer == ZXC_BUS_FETCH)
        ring->opcode = zxc_data_in(data);
    if (ends && ring->level == ZXC_LEVEL_BUS)
        rewrite(ring, 0, ring->end, ZXC_D_IN, data);
    return ring->level == ZXC_LEVEL_EDGE ? data : ring->held_data;
}

static uint64_t first_unready(const zxc_sample_ring *ring) {
    if (ring->level == ZXC_LEVEL_EDGE && !ring->inferred)
        return ring->end - 1; /* the next sample may show that RESET fell during this one */
    if (ring->silent_edges > LONGEST_SILENCE)
        return ring->end - ZXC_STROBE_REACH; /* the core has hung, and no transfer is to be waited for */
    uint64_t waiting = ring->starts[ring->inferred & ZXC_NMI_N ? ZXC_NMI_CYCLES - 1 : 1];
    bool too_long = ring->level != ZXC_LEVEL_BUS && ring->end - waiting >= LONGEST_LOOK_AHEAD;
    return too_long ? ring->end - LONGEST_LOOK_AHEAD : waiting;
}

void zxc_ring_add(zxc_sample_ring *ring, const zxc_sample *sample) {
    zxc_ring_entry *entry = zxc_ring_at(ring, ring->end);
    entry->sample = *sample;
    entry->excused = false;
    zxc_pins idle = ring->level == ZXC_LEVEL_BUS ? ZXC_INPUTS_IDLE & ~ZXC_RESET_N : ring->inferred;
    /* Strobes during a bus grant are another master's. */
    zxc_pins pins = sample->pins | sample->unknown;
    zxc_bus_kind kind = pins & ZXC_BUSAK_N ? zxc_transfer_after(ring->transfer, pins) : ZXC_BUS_NONE;
    entry->inputs = (sample->pins & (ZXC_CLK | ZXC_INPUTS_IDLE)) | idle | take_data(ring, sample, kind);
    entry->begins = (uint8_t)(kind == ring->transfer ? ZXC_BUS_NONE : kind);
    ring->transfer = kind;
    bool held = ~sample->pins & (ZXC_WAIT_N | ZXC_BUSRQ_N);
    ring->silent_edges = entry->begins || held ? 0 : ring->silent_edges + 1;
    entry->hung = ring->silent_edges > LONGEST_SILENCE;
    if (ring->inferred)
        note_requests(ring, sample->pins);
    if (entry->begins != ZXC_BUS_NONE)
        begin_transfer(ring, kind);
    ring->end++;
    ring->ready = first_unready(ring);
}
