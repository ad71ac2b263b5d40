#include "tb/cpu/trace/reel.h"

enum { NMI_HANDLER = 0x66, LONGEST_SILENCE = 256, LONGEST_LOOK_AHEAD = ZXC_REEL_LENGTH / 8 };

zxc_reel *zxc_reel_new(zxc_level level, zxc_pins present) {
    zxc_reel *reel = g_new0(zxc_reel, 1);
    reel->level = level;
    reel->present = present;
    reel->inferred = (ZXC_INT_N | ZXC_NMI_N) & (level == ZXC_LEVEL_BUS ? ZXC_INPUTS : ~present);
    return reel;
}

static bool is_read(zxc_bus_kind kind) {
    return kind != ZXC_BUS_NONE && kind != ZXC_BUS_WRITE && kind != ZXC_BUS_OUT;
}

/* Rewrites some inputs of the frames from the start of one of the latest transfers until `to`. */
static void rewrite(zxc_reel *reel, unsigned age, uint64_t to, zxc_pins mask, zxc_pins value) {
    uint64_t oldest = reel->end - MIN(reel->end, ZXC_REEL_LENGTH - 1);
    for (uint64_t i = MAX(reel->starts[age], oldest); i < to; i++) {
        zxc_frame *frame = zxc_reel_at(reel, i);
        frame->inputs = (frame->inputs & ~mask) | value;
    }
}

static bool is_nmi_response(zxc_reel *reel) {
    const zxc_frame *handler = zxc_reel_at(reel, reel->starts[0]), *low = zxc_reel_at(reel, reel->starts[1]);
    const zxc_frame *high = zxc_reel_at(reel, reel->starts[2]), *fetch = zxc_reel_at(reel, reel->starts[3]);
    uint16_t pushed = (uint16_t)(zxc_data_out(high->sample.pins) << 8 | zxc_data_out(low->sample.pins));
    return zxc_address(handler->sample.pins) == NMI_HANDLER &&
           (handler->begins == ZXC_BUS_FETCH || handler->begins == ZXC_BUS_ACKNOWLEDGE) &&
           low->begins == ZXC_BUS_WRITE && high->begins == ZXC_BUS_WRITE && fetch->begins == ZXC_BUS_FETCH &&
           pushed == zxc_address(fetch->sample.pins);
}

/* A request is put in the last transfer before the response. It must have a cause, where the pin is there to tell. */
static void infer_interrupts(zxc_reel *reel, zxc_bus_kind kind) {
    bool int_asked = !(reel->present & ZXC_INT_N) || reel->int_seen > reel->starts[ZXC_NMI_CYCLES];
    if ((reel->inferred & ZXC_INT_N) && kind == ZXC_BUS_ACKNOWLEDGE && int_asked) {
        rewrite(reel, 1, reel->end, ZXC_INT_N, 0);
    }
    bool nmi_asked = !(reel->present & ZXC_NMI_N) || reel->nmi_seen;
    if ((reel->inferred & ZXC_NMI_N) && nmi_asked && is_nmi_response(reel)) {
        rewrite(reel, ZXC_NMI_CYCLES, reel->starts[ZXC_NMI_CYCLES - 1], ZXC_NMI_N, 0);
    }
}

static void note_requests(zxc_reel *reel, zxc_pins pins) {
    reel->int_seen = pins & ZXC_INT_N ? reel->int_seen : reel->end + 1;
    reel->nmi_seen |= !(pins & ZXC_NMI_N);
}

static void begin_transfer(zxc_reel *reel, zxc_bus_kind kind) {
    for (unsigned age = ZXC_NMI_CYCLES; age > 0; age--) {
        reel->starts[age] = reel->starts[age - 1];
    }
    reel->starts[0] = reel->end;
    infer_interrupts(reel, kind);
}

/* D_IN is from just before the edge, and so belongs to the transfer of the frame before. */
static zxc_pins take_data(zxc_reel *reel, const zxc_sample *sample, zxc_bus_kind kind) {
    bool reading = is_read(reel->transfer), ends = reading && kind != reel->transfer;
    /* Nothing answers an interrupt in mode 1, and a bus that nothing drives is pulled up. */
    zxc_pins data = (sample->pins | sample->unknown) & ZXC_D_IN;
    reel->data_unknown = ends && (sample->unknown & ZXC_D_IN) && reel->transfer != ZXC_BUS_ACKNOWLEDGE;
    reel->held_data = reading ? data : reel->held_data;
    if (ends && reel->level == ZXC_LEVEL_BUS) {
        rewrite(reel, 0, reel->end, ZXC_D_IN, data);
    }
    return reel->level == ZXC_LEVEL_EDGE ? data : reel->held_data;
}

static uint64_t first_unready(const zxc_reel *reel) {
    if (reel->level == ZXC_LEVEL_EDGE && !reel->inferred) {
        return reel->end - 1; /* the next sample may show that RESET fell during this one */
    }
    if (reel->silent_edges > LONGEST_SILENCE) {
        return reel->end - ZXC_STROBE_REACH; /* the core has hung, and no transfer is to be waited for */
    }
    uint64_t waiting = reel->starts[reel->inferred & ZXC_NMI_N ? ZXC_NMI_CYCLES - 1 : 1];
    bool too_long = reel->level != ZXC_LEVEL_BUS && reel->end - waiting >= LONGEST_LOOK_AHEAD;
    return too_long ? reel->end - LONGEST_LOOK_AHEAD : waiting;
}

void zxc_reel_add(zxc_reel *reel, const zxc_sample *sample) {
    zxc_frame *frame = zxc_reel_at(reel, reel->end);
    frame->sample = *sample;
    frame->excused = false;
    zxc_pins idle = reel->level == ZXC_LEVEL_BUS ? ZXC_INPUTS_IDLE & ~ZXC_RESET_N : reel->inferred;
    /* Strobes during a bus grant are another master's. */
    zxc_pins pins = sample->pins | sample->unknown;
    zxc_bus_kind kind = pins & ZXC_BUSAK_N ? zxc_transfer_after(reel->transfer, pins) : ZXC_BUS_NONE;
    frame->inputs = (sample->pins & (ZXC_CLK | ZXC_INPUTS_IDLE)) | idle | take_data(reel, sample, kind);
    frame->begins = (uint8_t)(kind == reel->transfer ? ZXC_BUS_NONE : kind);
    reel->transfer = kind;
    bool held = ~sample->pins & (ZXC_WAIT_N | ZXC_BUSRQ_N);
    reel->silent_edges = frame->begins || held ? 0 : reel->silent_edges + 1;
    frame->hung = reel->silent_edges > LONGEST_SILENCE;
    if (reel->inferred) {
        note_requests(reel, sample->pins);
    }
    if (frame->begins != ZXC_BUS_NONE) {
        begin_transfer(reel, kind);
    }
    reel->end++;
    reel->ready = first_unready(reel);
}
