#include "tb/cpu/trace/cursor.h"

enum { LONGEST_SEARCH = 64 };

#define VALUES (ZXC_A | ZXC_D_OUT | ZXC_NEXTREG_NUM)
#define REFRESH_REGISTERS (ZXC_CELL_I | ZXC_CELL_R)

static zxc_pins wrong_values(const zxc_sample_ring *ring, zxc_pins pins, const zxc_sample *sample, zxc_pins values) {
    return (pins ^ sample->pins) & ~sample->unknown & values & ring->present;
}

/* Pairs the transfer that the model begins with the trace's next one, which must begin before `limit`. */
static zxc_pins match_transfer(zxc_cursor *c, zxc_sample_ring *ring, zxc_bus_kind kind, uint64_t limit) {
    while (c->matched < limit && zxc_ring_at(ring, c->matched)->begins == ZXC_BUS_NONE)
        c->matched++;
    if (c->matched >= limit)
        return ZXC_STROBES;
    const zxc_ring_entry *entry = zxc_ring_at(ring, c->matched++);
    if (entry->begins != kind)
        return ZXC_STROBES;
    zxc_pins wrong = wrong_values(ring, c->pins, &entry->sample, ZXC_A);
    if (kind != ZXC_BUS_WRITE && kind != ZXC_BUS_OUT)
        return wrong;
    /* As in the comparison, the address counts as the strobe begins, and the data as it ends. */
    uint64_t last = c->matched - 1;
    while (last + 1 < ring->end && !(zxc_ring_at(ring, last + 1)->sample.pins & ZXC_WR_N))
        last++;
    return wrong | wrong_values(ring, c->pins, &zxc_ring_at(ring, last)->sample, ZXC_D_OUT);
}

/* The first sample with these pins at those levels, from the start of the latest paired transfer to just past the next.
 */
static const zxc_sample *find_level(const zxc_cursor *c, zxc_sample_ring *ring, zxc_pins pins, zxc_pins levels) {
    uint64_t limit = MIN(ring->end, MAX(c->at, c->matched) + LONGEST_SEARCH);
    for (uint64_t at = c->matched - 1; at < limit; at++) {
        const zxc_ring_entry *entry = zxc_ring_at(ring, at);
        if ((entry->sample.pins & pins) == levels)
            return &entry->sample;
        if (at >= c->matched && entry->begins != ZXC_BUS_NONE)
            limit = MIN(limit, at + 1);
    }
    return NULL;
}

/* A refresh's address is settled once MREQ falls, if the core lowers it at all. */
static const zxc_sample *find_refresh(const zxc_cursor *c, zxc_sample_ring *ring) {
    const zxc_sample *strobed = find_level(c, ring, ZXC_RFSH_N | ZXC_MREQ_N | ZXC_RD_N, ZXC_RD_N);
    return strobed ? strobed : find_level(c, ring, ZXC_RFSH_N, 0);
}

/* A refresh and a write to a NextREG show registers too. */
static zxc_pins match_side_effects(zxc_cursor *c, zxc_sample_ring *ring, zxc_pins before) {
    const zxc_sample *sample = NULL;
    if ((before & ~c->pins & ZXC_RFSH_N) && (sample = find_refresh(c, ring))) {
        c->hidden &= sample->unknown & ZXC_A ? ZXC_CELLS_ALL : ~REFRESH_REGISTERS;
        return wrong_values(ring, c->pins, sample, ZXC_A);
    }
    if ((~before & c->pins & ZXC_NEXTREG_WE) && (sample = find_level(c, ring, ZXC_NEXTREG_WE, ZXC_NEXTREG_WE)))
        return wrong_values(ring, c->pins, sample, ZXC_D_OUT);
    return 0;
}

static zxc_bus_kind beginning(const zxc_sample_ring *ring, zxc_pins before, zxc_pins after) {
    zxc_bus_kind kind = zxc_visible_transfer(after, ring->present);
    return kind == zxc_visible_transfer(before, ring->present) ? ZXC_BUS_NONE : kind;
}

static zxc_pins fit_tstate(zxc_cursor *c, zxc_sample_ring *ring, zxc_pins before) {
    zxc_pins wrong = 0;
    for (; c->matched + ZXC_STROBE_REACH < c->at; c->matched++)
        wrong |= zxc_ring_at(ring, c->matched)->begins != ZXC_BUS_NONE ? ZXC_STROBES : 0;
    zxc_bus_kind kind = beginning(ring, before, c->pins);
    if (kind != ZXC_BUS_NONE)
        wrong |= match_transfer(c, ring, kind, MIN(ring->end, c->at + ZXC_STROBE_REACH - 1));
    return wrong | match_side_effects(c, ring, before);
}

/* Whichever side first comes to its next transfer waits there for the other. */
static zxc_pins advance_bus(zxc_cursor *c, zxc_sample_ring *ring, zxc_step *step) {
    zxc_pins before = c->pins;
    /* The entry before the first may still be in reset, where the model would then wait for ever. */
    zxc_pins inputs = (zxc_ring_at(ring, c->at - 1)->inputs & ~ZXC_CLK) | ZXC_RESET_N | (~before & ZXC_CLK);
    zxc_cpu moved = c->cpu;
    zxc_pins after = zxc_cpu_edge(&moved, inputs) | inputs;
    zxc_bus_kind kind = beginning(ring, before, after);
    bool trace_begins = zxc_ring_at(ring, c->at)->begins != ZXC_BUS_NONE;
    step->paused[ZXC_EXPECTED] = kind != ZXC_BUS_NONE && !trace_begins && !zxc_ring_at(ring, c->at)->hung;
    step->paused[ZXC_ACTUAL] = kind == ZXC_BUS_NONE && trace_begins;
    c->at += !step->paused[ZXC_ACTUAL];
    if (step->paused[ZXC_EXPECTED])
        return 0;
    c->cpu = moved;
    c->pins = after;
    zxc_pins wrong = kind == ZXC_BUS_NONE ? 0 : match_transfer(c, ring, kind, c->at);
    return wrong | match_side_effects(c, ring, before);
}

static void fill_step(const zxc_cursor *c, const zxc_sample_ring *ring, const zxc_sample *sample, zxc_step *step) {
    step->pins[ZXC_EXPECTED] = c->pins;
    step->pins[ZXC_ACTUAL] = sample->pins;
    step->unknown = sample->unknown & ZXC_OUTPUTS;
    step->unjudged = 0;
    step->time = sample->time;
    /* A trace that cannot show floating strobes shows those of whoever has the bus. */
    bool granted = ring->level == ZXC_LEVEL_EDGE ? !(c->pins & ZXC_STROBE_OE) : !(sample->pins & ZXC_BUSAK_N);
    if (granted && !(ring->present & ZXC_STROBE_OE)) {
        step->pins[ZXC_ACTUAL] |= ZXC_STROBES;
        step->unknown &= ~ZXC_STROBES;
    }
}

bool zxc_cursor_advance(zxc_cursor *c, zxc_sample_ring *ring, zxc_step *step, zxc_discrepancy *discrepancy) {
    zxc_pins before = c->pins, wrong = 0;
    if (ring->level == ZXC_LEVEL_BUS) {
        wrong = advance_bus(c, ring, step);
    } else {
        zxc_pins inputs = zxc_ring_at(ring, c->at++)->inputs;
        c->pins = zxc_cpu_edge(&c->cpu, inputs) | inputs;
        step->paused[ZXC_EXPECTED] = step->paused[ZXC_ACTUAL] = false;
    }
    const zxc_sample *sample = &zxc_ring_at(ring, c->at - 1)->sample;
    fill_step(c, ring, sample, step);
    if (ring->level == ZXC_LEVEL_EDGE) {
        wrong = (c->pins ^ step->pins[ZXC_ACTUAL]) &
                zxc_judged_outputs(c->pins, ring->present & ~(sample->unknown & VALUES));
        c->hidden &= (c->pins & ZXC_RFSH_N) || (sample->unknown & ZXC_A) ? ZXC_CELLS_ALL : ~REFRESH_REGISTERS;
    } else if (ring->level == ZXC_LEVEL_TSTATE) {
        wrong = fit_tstate(c, ring, before);
    }
    *discrepancy = (zxc_discrepancy){wrong, c->pins ^ wrong};
    return wrong == 0;
}
