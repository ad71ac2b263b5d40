#include "tb/trace/tape.h"

enum { NMI_HANDLER = 0x66, LONGEST_SILENCE = 256, LONGEST_LOOK_AHEAD = ZXC_TAPE_LENGTH / 8 };

zxc_tape *zxc_tape_new(zxc_level level, zxc_pins present) {
    zxc_tape *tape = g_new0(zxc_tape, 1);
    tape->level = level;
    tape->present = present;
    tape->inferred = (ZXC_INT_N | ZXC_NMI_N) & (level == ZXC_LEVEL_BUS ? ZXC_INPUTS : ~present);
    return tape;
}

static bool is_read(zxc_bus_kind kind) {
    return kind != ZXC_BUS_NONE && kind != ZXC_BUS_WRITE && kind != ZXC_BUS_OUT;
}

/* Rewrites some inputs of the frames from the start of one of the latest transfers until `to`. */
static void rewrite(zxc_tape *tape, unsigned age, uint64_t to, zxc_pins mask, zxc_pins value) {
    uint64_t oldest = tape->end - MIN(tape->end, ZXC_TAPE_LENGTH - 1);
    for (uint64_t i = MAX(tape->starts[age], oldest); i < to; i++) {
        zxc_frame *frame = zxc_tape_at(tape, i);
        frame->inputs = (frame->inputs & ~mask) | value;
    }
}

static bool is_nmi_response(zxc_tape *tape) {
    const zxc_frame *handler = zxc_tape_at(tape, tape->starts[0]), *low = zxc_tape_at(tape, tape->starts[1]);
    const zxc_frame *high = zxc_tape_at(tape, tape->starts[2]), *fetch = zxc_tape_at(tape, tape->starts[3]);
    uint16_t pushed = (uint16_t)(zxc_data_out(high->sample.pins) << 8 | zxc_data_out(low->sample.pins));
    return zxc_address(handler->sample.pins) == NMI_HANDLER &&
           (handler->begins == ZXC_BUS_FETCH || handler->begins == ZXC_BUS_ACKNOWLEDGE) &&
           low->begins == ZXC_BUS_WRITE && high->begins == ZXC_BUS_WRITE && fetch->begins == ZXC_BUS_FETCH &&
           pushed == zxc_address(fetch->sample.pins);
}

/* A request is put in the last transfer before the response. It must have a cause, where the pin is there to tell. */
static void infer_interrupts(zxc_tape *tape, zxc_bus_kind kind) {
    bool int_asked = !(tape->present & ZXC_INT_N) || tape->int_seen > tape->starts[ZXC_NMI_CYCLES];
    if ((tape->inferred & ZXC_INT_N) && kind == ZXC_BUS_ACKNOWLEDGE && int_asked) {
        rewrite(tape, 1, tape->end, ZXC_INT_N, 0);
    }
    bool nmi_asked = !(tape->present & ZXC_NMI_N) || tape->nmi_seen;
    if ((tape->inferred & ZXC_NMI_N) && nmi_asked && is_nmi_response(tape)) {
        rewrite(tape, ZXC_NMI_CYCLES, tape->starts[ZXC_NMI_CYCLES - 1], ZXC_NMI_N, 0);
    }
}

static void note_requests(zxc_tape *tape, zxc_pins pins) {
    tape->int_seen = pins & ZXC_INT_N ? tape->int_seen : tape->end + 1;
    tape->nmi_seen |= !(pins & ZXC_NMI_N);
}

static void begin_transfer(zxc_tape *tape, zxc_bus_kind kind) {
    for (unsigned age = ZXC_NMI_CYCLES; age > 0; age--) {
        tape->starts[age] = tape->starts[age - 1];
    }
    tape->starts[0] = tape->end;
    infer_interrupts(tape, kind);
}

/* D_IN is from just before the edge, and so belongs to the transfer of the frame before. */
static zxc_pins take_data(zxc_tape *tape, const zxc_sample *sample, zxc_bus_kind kind) {
    bool reading = is_read(tape->transfer), ends = reading && kind != tape->transfer;
    /* Nothing answers an interrupt in mode 1, and a bus that nothing drives is pulled up. */
    zxc_pins data = (sample->pins | sample->unknown) & ZXC_D_IN;
    tape->data_unknown = ends && (sample->unknown & ZXC_D_IN) && tape->transfer != ZXC_BUS_ACKNOWLEDGE;
    tape->held_data = reading ? data : tape->held_data;
    if (ends && tape->level == ZXC_LEVEL_BUS) {
        rewrite(tape, 0, tape->end, ZXC_D_IN, data);
    }
    return tape->level == ZXC_LEVEL_EDGE ? data : tape->held_data;
}

static uint64_t first_unready(const zxc_tape *tape) {
    if (tape->level == ZXC_LEVEL_EDGE && !tape->inferred) {
        return tape->end - 1; /* the next sample may show that RESET fell during this one */
    }
    if (tape->silent_edges > LONGEST_SILENCE) {
        return tape->end - ZXC_STROBE_REACH; /* the core has hung, and no transfer is to be waited for */
    }
    uint64_t waiting = tape->starts[tape->inferred & ZXC_NMI_N ? ZXC_NMI_CYCLES - 1 : 1];
    bool too_long = tape->level != ZXC_LEVEL_BUS && tape->end - waiting >= LONGEST_LOOK_AHEAD;
    return too_long ? tape->end - LONGEST_LOOK_AHEAD : waiting;
}

void zxc_tape_add(zxc_tape *tape, const zxc_sample *sample) {
    zxc_frame *frame = zxc_tape_at(tape, tape->end);
    frame->sample = *sample;
    frame->excused = false;
    zxc_pins idle = tape->level == ZXC_LEVEL_BUS ? ZXC_INPUTS_IDLE & ~ZXC_RESET_N : tape->inferred;
    /* Strobes during a bus grant are another master's. */
    zxc_pins pins = sample->pins | sample->unknown;
    zxc_bus_kind kind = pins & ZXC_BUSAK_N ? zxc_transfer_after(tape->transfer, pins) : ZXC_BUS_NONE;
    frame->inputs = (sample->pins & (ZXC_CLK | ZXC_INPUTS_IDLE)) | idle | take_data(tape, sample, kind);
    frame->begins = (uint8_t)(kind == tape->transfer ? ZXC_BUS_NONE : kind);
    tape->transfer = kind;
    bool held = ~sample->pins & (ZXC_WAIT_N | ZXC_BUSRQ_N);
    tape->silent_edges = frame->begins || held ? 0 : tape->silent_edges + 1;
    frame->hung = tape->silent_edges > LONGEST_SILENCE;
    if (tape->inferred) {
        note_requests(tape, sample->pins);
    }
    if (frame->begins != ZXC_BUS_NONE) {
        begin_transfer(tape, kind);
    }
    tape->end++;
    tape->ready = first_unready(tape);
}
