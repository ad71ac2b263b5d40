#include "tb/cpu/trace/cursor.h"

enum { LONGEST_SEARCH = 64 };

#define VALUES (ZXC_A | ZXC_D_OUT | ZXC_NEXTREG_NUM)
#define REFRESH_REGISTERS (ZXC_CELL_I | ZXC_CELL_R)

static zxc_pins wrong_values(const zxc_reel *reel, zxc_pins pins, const zxc_sample *sample, zxc_pins values) {
    return (pins ^ sample->pins) & ~sample->unknown & values & reel->present;
}

/* Pairs the transfer that the model begins with the trace's next one, which must begin before `limit`. */
static zxc_pins match_transfer(zxc_cursor *c, zxc_reel *reel, zxc_bus_kind kind, uint64_t limit) {
    while (c->matched < limit && zxc_reel_at(reel, c->matched)->begins == ZXC_BUS_NONE) {
        c->matched++;
    }
    if (c->matched >= limit) {
        return ZXC_STROBES;
    }
    const zxc_frame *frame = zxc_reel_at(reel, c->matched++);
    if (frame->begins != kind) {
        return ZXC_STROBES;
    }
    zxc_pins wrong = wrong_values(reel, c->pins, &frame->sample, ZXC_A);
    if (kind != ZXC_BUS_WRITE && kind != ZXC_BUS_OUT) {
        return wrong;
    }
    /* As in the comparison, the address counts as the strobe begins, and the data as it ends. */
    uint64_t last = c->matched - 1;
    while (last + 1 < reel->end && !(zxc_reel_at(reel, last + 1)->sample.pins & ZXC_WR_N)) {
        last++;
    }
    return wrong | wrong_values(reel, c->pins, &zxc_reel_at(reel, last)->sample, ZXC_D_OUT);
}

/* The first sample with these pins at those levels, from the start of the latest paired transfer to just past the next.
 */
static const zxc_sample *find_level(const zxc_cursor *c, zxc_reel *reel, zxc_pins pins, zxc_pins levels) {
    uint64_t limit = MIN(reel->end, MAX(c->at, c->matched) + LONGEST_SEARCH);
    for (uint64_t at = c->matched - 1; at < limit; at++) {
        const zxc_frame *frame = zxc_reel_at(reel, at);
        if ((frame->sample.pins & pins) == levels) {
            return &frame->sample;
        }
        if (at >= c->matched && frame->begins != ZXC_BUS_NONE) {
            limit = MIN(limit, at + 1);
        }
    }
    return NULL;
}

/* A refresh's address is settled once MREQ falls, if the core lowers it at all. */
static const zxc_sample *find_refresh(const zxc_cursor *c, zxc_reel *reel) {
    const zxc_sample *strobed = find_level(c, reel, ZXC_RFSH_N | ZXC_MREQ_N | ZXC_RD_N, ZXC_RD_N);
    return strobed ? strobed : find_level(c, reel, ZXC_RFSH_N, 0);
}

/* A refresh and a write to a NextREG show registers too. */
static zxc_pins match_side_effects(zxc_cursor *c, zxc_reel *reel, zxc_pins before) {
    const zxc_sample *sample = NULL;
    if ((before & ~c->pins & ZXC_RFSH_N) && (sample = find_refresh(c, reel))) {
        c->hidden &= sample->unknown & ZXC_A ? ZXC_CELLS_ALL : ~REFRESH_REGISTERS;
        return wrong_values(reel, c->pins, sample, ZXC_A);
    }
    if ((~before & c->pins & ZXC_NEXTREG_WE) && (sample = find_level(c, reel, ZXC_NEXTREG_WE, ZXC_NEXTREG_WE))) {
        return wrong_values(reel, c->pins, sample, ZXC_D_OUT);
    }
    return 0;
}

static zxc_bus_kind beginning(const zxc_reel *reel, zxc_pins before, zxc_pins after) {
    zxc_bus_kind kind = zxc_visible_transfer(after, reel->present);
    return kind == zxc_visible_transfer(before, reel->present) ? ZXC_BUS_NONE : kind;
}

static zxc_pins fit_tstate(zxc_cursor *c, zxc_reel *reel, zxc_pins before) {
    zxc_pins wrong = 0;
    for (; c->matched + ZXC_STROBE_REACH < c->at; c->matched++) {
        wrong |= zxc_reel_at(reel, c->matched)->begins != ZXC_BUS_NONE ? ZXC_STROBES : 0;
    }
    zxc_bus_kind kind = beginning(reel, before, c->pins);
    if (kind != ZXC_BUS_NONE) {
        wrong |= match_transfer(c, reel, kind, MIN(reel->end, c->at + ZXC_STROBE_REACH - 1));
    }
    return wrong | match_side_effects(c, reel, before);
}

/* Whichever side first comes to its next transfer waits there for the other. */
static zxc_pins advance_bus(zxc_cursor *c, zxc_reel *reel, zxc_step *step) {
    zxc_pins before = c->pins;
    zxc_pins inputs = (zxc_reel_at(reel, c->at - 1)->inputs & ~ZXC_CLK) | (~before & ZXC_CLK);
    zxc_cpu moved = c->cpu;
    zxc_pins after = zxc_cpu_edge(&moved, inputs) | inputs;
    zxc_bus_kind kind = beginning(reel, before, after);
    bool trace_begins = zxc_reel_at(reel, c->at)->begins != ZXC_BUS_NONE;
    step->paused[ZXC_EXPECTED] = kind != ZXC_BUS_NONE && !trace_begins && !zxc_reel_at(reel, c->at)->hung;
    step->paused[ZXC_ACTUAL] = kind == ZXC_BUS_NONE && trace_begins;
    c->at += !step->paused[ZXC_ACTUAL];
    if (step->paused[ZXC_EXPECTED]) {
        return 0;
    }
    c->cpu = moved;
    c->pins = after;
    zxc_pins wrong = kind == ZXC_BUS_NONE ? 0 : match_transfer(c, reel, kind, c->at);
    return wrong | match_side_effects(c, reel, before);
}

static void fill_step(const zxc_cursor *c, const zxc_reel *reel, const zxc_sample *sample, zxc_step *step) {
    step->pins[ZXC_EXPECTED] = c->pins;
    step->pins[ZXC_ACTUAL] = sample->pins;
    step->unknown = sample->unknown & ZXC_OUTPUTS;
    step->unjudged = 0;
    step->time = sample->time;
    /* A trace that cannot show floating strobes shows those of whoever has the bus. */
    bool lent = reel->level == ZXC_LEVEL_EDGE ? !(c->pins & ZXC_STROBE_OE) : !(sample->pins & ZXC_BUSAK_N);
    if (lent && !(reel->present & ZXC_STROBE_OE)) {
        step->pins[ZXC_ACTUAL] |= ZXC_STROBES;
        step->unknown &= ~ZXC_STROBES;
    }
}

bool zxc_cursor_advance(zxc_cursor *c, zxc_reel *reel, zxc_step *step, zxc_misfit *misfit) {
    zxc_pins before = c->pins, wrong = 0;
    if (reel->level == ZXC_LEVEL_BUS) {
        wrong = advance_bus(c, reel, step);
    } else {
        zxc_pins inputs = zxc_reel_at(reel, c->at++)->inputs;
        c->pins = zxc_cpu_edge(&c->cpu, inputs) | inputs;
        step->paused[ZXC_EXPECTED] = step->paused[ZXC_ACTUAL] = false;
    }
    const zxc_sample *sample = &zxc_reel_at(reel, c->at - 1)->sample;
    fill_step(c, reel, sample, step);
    if (reel->level == ZXC_LEVEL_EDGE) {
        wrong = zxc_wrong_outputs(c->pins, step->pins[ZXC_ACTUAL], 0, reel->present & ~(sample->unknown & VALUES));
        c->hidden &= (c->pins & ZXC_RFSH_N) || (sample->unknown & ZXC_A) ? ZXC_CELLS_ALL : ~REFRESH_REGISTERS;
    } else if (reel->level == ZXC_LEVEL_TSTATE) {
        wrong = fit_tstate(c, reel, before);
    }
    *misfit = (zxc_misfit){wrong, c->pins ^ wrong};
    return wrong == 0;
}
