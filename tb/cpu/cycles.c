#include "tb/cpu/cycles.h"

#include <stdlib.h>

/* How long a cycle may wait for its partner, in edges without WAIT or BUSRQ. */
enum { PATIENCE_IN_STEP = 32, PATIENCE_IN_ORDER = 256, LONGEST_STROBE_DELAY = 8 };

zxc_pins zxc_outputs_at_level(zxc_pins outputs, zxc_level level) {
    if (level != ZXC_LEVEL_EDGE)
        outputs &= ~(ZXC_A_OE | ZXC_STROBE_OE);
    if (level == ZXC_LEVEL_BUS)
        outputs &= ~(ZXC_RFSH_N | ZXC_BUSAK_N);
    return outputs;
}

zxc_matcher zxc_matcher_new(zxc_level level, zxc_pins compared, zxc_strobe_style style) {
    return (zxc_matcher){.level = level,
                         .compared = zxc_outputs_at_level(compared, level),
                         .style = style,
                         .last = {ZXC_CONTROLS, ZXC_CONTROLS}};
}

/* Pins that are not compared read as inactive on both sides, except that a missing MREQ is implied by the rest. */
static zxc_pins visible_pins(zxc_pins pins, zxc_pins compared) {
    pins = (pins | (ZXC_CONTROLS & ~compared)) & ~(ZXC_NEXTREG_WE & ~compared);
    return compared & ZXC_MREQ_N ? pins : pins & ~ZXC_MREQ_N;
}

static void follow_lane(zxc_lane *lane, zxc_bus_kind kind, const zxc_bus_cycle *now) {
    zxc_bus_cycle *newest = &lane->cycles[(lane->tail - 1) % ZXC_LANE_DEPTH];
    if (kind != lane->active) {
        newest->open = false;
        lane->active = kind;
        if (kind != ZXC_BUS_NONE) {
            newest = &lane->cycles[lane->tail++ % ZXC_LANE_DEPTH];
            *newest = *now;
            newest->kind = kind;
        }
    } else if (kind == ZXC_BUS_REFRESH) {
        /* RFSH falls before its address need be valid, so that counts as it ends. */
        const uint64_t onset = newest->onset;
        *newest = *now;
        newest->kind = kind;
        newest->onset = onset;
    } else if (kind != ZXC_BUS_NONE) {
        /* The address counts as the strobe begins, and the data as it ends. */
        const zxc_pins data = ZXC_D_OUT | ZXC_D_IN | ZXC_HALT_N | ZXC_D_OE;
        const zxc_pins address = ZXC_A & ~(newest->unknown | newest->unjudged | now->unjudged);
        if (!newest->moved && !(now->last & ZXC_WR_N) && ((newest->first ^ now->last) & address))
            newest->moved = now->last;
        newest->last = now->last;
        newest->unknown = (newest->unknown & ~data) | (now->unknown & data);
        newest->unjudged = (newest->unjudged & ~data) | (now->unjudged & data);
    }
}

static void follow_side(zxc_matcher *matcher, zxc_side side, const zxc_step *step, uint64_t number) {
    const zxc_pins pins = visible_pins(step->pins[side], matcher->compared);
    zxc_bus_cycle now = {.onset = number,
                         .first = pins,
                         .last = pins,
                         .unknown = side == ZXC_ACTUAL ? step->unknown : 0,
                         .unjudged = step->unjudged,
                         .open = true};
    if (matcher->last[side] & ~pins & ZXC_M1_N)
        matcher->m1_fell[side] = number;
    matcher->last[side] = pins;
    follow_lane(&matcher->lanes[ZXC_LANE_REFRESH][side], pins & ZXC_RFSH_N ? ZXC_BUS_NONE : ZXC_BUS_REFRESH, &now);
    follow_lane(&matcher->lanes[ZXC_LANE_GRANT][side], pins & ZXC_BUSAK_N ? ZXC_BUS_NONE : ZXC_BUS_GRANT, &now);
    follow_lane(&matcher->lanes[ZXC_LANE_NEXTREG][side], pins & ZXC_NEXTREG_WE ? ZXC_BUS_NEXTREG : ZXC_BUS_NONE, &now);
    zxc_lane *transfers = &matcher->lanes[ZXC_LANE_TRANSFER][side];
    const zxc_bus_kind kind = zxc_transfer_after(transfers->active, pins);
    /* M1 marks the start of its cycles more exactly than any strobe. */
    if (kind == ZXC_BUS_FETCH || kind == ZXC_BUS_ACKNOWLEDGE)
        now.onset = matcher->m1_fell[side];
    follow_lane(transfers, kind, &now);
}

static zxc_pins differing(const zxc_matcher *matcher, const zxc_bus_cycle *expected, const zxc_bus_cycle *actual,
                          bool at_end) {
    const zxc_pins changed = at_end ? expected->last ^ actual->last : expected->first ^ actual->first;
    return (changed | actual->unknown) & matcher->compared & ~(expected->unjudged | actual->unjudged);
}

static int lateness_of(zxc_matcher *matcher, const zxc_bus_cycle *expected, const zxc_bus_cycle *actual) {
    const zxc_bus_kind kind = expected->kind;
    const int clocks = (int)((int64_t)(actual->onset - expected->onset) / 2);
    /* A strobe that is a clock off in every cycle of its kind is a matter of that pin alone. */
    if (matcher->level == ZXC_LEVEL_EDGE)
        return clocks == matcher->style.delay[kind] ? 0 : clocks;
    if (matcher->level == ZXC_LEVEL_BUS || kind == ZXC_BUS_NEXTREG)
        return 0;
    const int delay = (int)(int64_t)(actual->onset / 2 - expected->onset / 2);
    if (kind == ZXC_BUS_FETCH || kind == ZXC_BUS_ACKNOWLEDGE)
        return delay;
    if (!matcher->style.known[kind] && abs(delay) <= 1) {
        matcher->style.known[kind] = true;
        matcher->style.delay[kind] = delay;
    }
    return delay - matcher->style.delay[kind];
}

static zxc_symptom_kind compare_starts(zxc_matcher *matcher, const zxc_bus_cycle *expected, const zxc_bus_cycle *actual,
                                       zxc_cycle_mismatch *mismatch) {
    if (expected->kind != actual->kind)
        return ZXC_SYMPTOM_CYCLE;
    const zxc_pins address = expected->kind == ZXC_BUS_NEXTREG ? ZXC_NEXTREG_NUM
                             : expected->kind == ZXC_BUS_GRANT ? 0
                                                               : ZXC_A;
    const bool settled = expected->kind != ZXC_BUS_REFRESH || (!expected->open && !actual->open);
    mismatch->wrong = settled ? differing(matcher, expected, actual, false) & address : 0;
    if (mismatch->wrong)
        return ZXC_SYMPTOM_ADDRESS;
    mismatch->lateness = lateness_of(matcher, expected, actual);
    return mismatch->lateness ? ZXC_SYMPTOM_TIME : ZXC_SYMPTOM_NONE;
}

static zxc_symptom_kind compare_ends(zxc_matcher *matcher, const zxc_bus_cycle *expected, const zxc_bus_cycle *actual,
                                     zxc_cycle_mismatch *mismatch) {
    static const zxc_pins data[ZXC_BUS_KINDS] = {
        [ZXC_BUS_FETCH] = ZXC_D_IN,  [ZXC_BUS_READ] = ZXC_D_IN,     [ZXC_BUS_IN] = ZXC_D_IN,
        [ZXC_BUS_WRITE] = ZXC_D_OUT, [ZXC_BUS_NEXTREG] = ZXC_D_OUT, [ZXC_BUS_ACKNOWLEDGE] = ZXC_D_IN,
        [ZXC_BUS_OUT] = ZXC_D_OUT,
    };
    const zxc_pins wrong = differing(matcher, expected, actual, true);
    mismatch->wrong = wrong & data[expected->kind];
    if (mismatch->wrong)
        return ZXC_SYMPTOM_DATA;
    if (matcher->level == ZXC_LEVEL_TSTATE && actual->moved && !expected->moved) {
        mismatch->wrong = (expected->first ^ actual->moved) & matcher->compared & ZXC_A;
        if (mismatch->wrong)
            return ZXC_SYMPTOM_ADDRESS;
    }
    /* The bus must be driven as a write ends, and free as a read does. */
    mismatch->wrong = matcher->level != ZXC_LEVEL_EDGE && expected->kind != ZXC_BUS_NEXTREG && data[expected->kind]
                          ? wrong & ZXC_D_OE
                          : 0;
    if (mismatch->wrong)
        return ZXC_SYMPTOM_SHAPE;
    if (expected->kind != ZXC_BUS_FETCH)
        return ZXC_SYMPTOM_NONE;
    /* Cores release HALT at different points of the cycle that ends it, so it may outstay one fetch. */
    mismatch->wrong = wrong & ZXC_HALT_N;
    const bool excused = (expected->last & ZXC_HALT_N) && !matcher->halt_outstayed;
    matcher->halt_outstayed = mismatch->wrong;
    return mismatch->wrong && !excused ? ZXC_SYMPTOM_HALT : ZXC_SYMPTOM_NONE;
}

static const zxc_bus_cycle *oldest(const zxc_lane *lane) {
    static const zxc_bus_cycle none = {.onset = UINT64_MAX};
    return lane->head == lane->tail ? &none : &lane->cycles[lane->head % ZXC_LANE_DEPTH];
}

static bool is_overdue(zxc_matcher *matcher, unsigned lane, zxc_pins inputs) {
    const zxc_lane *sides = matcher->lanes[lane];
    const bool held = !(inputs & ZXC_WAIT_N) || !(inputs & ZXC_BUSRQ_N);
    const bool both_open = oldest(&sides[ZXC_EXPECTED])->open && oldest(&sides[ZXC_ACTUAL])->open;
    matcher->unmatched_edges[lane] += !held && !both_open;
    const unsigned backlog =
        MAX(sides[ZXC_EXPECTED].tail - sides[ZXC_EXPECTED].head, sides[ZXC_ACTUAL].tail - sides[ZXC_ACTUAL].head);
    return backlog == ZXC_LANE_DEPTH ||
           matcher->unmatched_edges[lane] > (matcher->level == ZXC_LEVEL_BUS ? PATIENCE_IN_ORDER : PATIENCE_IN_STEP);
}

/* A core that ties RFSH high is still in step. */
static bool is_missed(const zxc_matcher *matcher, const zxc_bus_cycle *expected, const zxc_bus_cycle *actual) {
    return matcher->level == ZXC_LEVEL_TSTATE && expected->kind && !expected->open && !actual->kind &&
           matcher->in_step_at > expected->onset;
}

static bool match_lane(zxc_matcher *matcher, unsigned lane, zxc_pins inputs, zxc_cycle_mismatch *mismatch) {
    zxc_lane *sides = matcher->lanes[lane];
    const zxc_bus_cycle *expected = oldest(&sides[ZXC_EXPECTED]), *actual = oldest(&sides[ZXC_ACTUAL]);
    if (!expected->kind && !actual->kind)
        return true;
    const bool paired = expected->kind && actual->kind;
    mismatch->lateness = 0;
    mismatch->wrong = 0;
    mismatch->kind = paired ? compare_starts(matcher, expected, actual, mismatch) : ZXC_SYMPTOM_NONE;
    if (!mismatch->kind && paired && lane == ZXC_LANE_TRANSFER)
        matcher->in_step_at = expected->onset;
    if (mismatch->kind == ZXC_SYMPTOM_ADDRESS) {
        sides[ZXC_EXPECTED].cycles[sides[ZXC_EXPECTED].head % ZXC_LANE_DEPTH].unjudged |= mismatch->wrong;
    } else if (!mismatch->kind && paired && !expected->open && !actual->open) {
        mismatch->kind = compare_ends(matcher, expected, actual, mismatch);
        sides[ZXC_EXPECTED].head++;
        sides[ZXC_ACTUAL].head++;
        matcher->unmatched_edges[lane] = 0;
        matcher->matched += !mismatch->kind && lane == ZXC_LANE_TRANSFER;
    } else if (lane == ZXC_LANE_REFRESH && is_missed(matcher, expected, actual)) {
        *mismatch =
            (zxc_cycle_mismatch){ZXC_SYMPTOM_SHAPE, {*expected, *expected}, ZXC_RFSH_N, .step = expected->onset};
        mismatch->cycles[ZXC_ACTUAL].last |= ZXC_RFSH_N;
        sides[ZXC_EXPECTED].head++;
        matcher->unmatched_edges[lane] = 0;
        return false;
    } else if (!mismatch->kind && is_overdue(matcher, lane, inputs)) {
        mismatch->kind = paired ? ZXC_SYMPTOM_STUCK : ZXC_SYMPTOM_CYCLE;
    }
    if (!mismatch->kind)
        return true;
    mismatch->cycles[ZXC_EXPECTED] = *expected;
    mismatch->cycles[ZXC_ACTUAL] = *actual;
    const bool in_content = mismatch->kind == ZXC_SYMPTOM_ADDRESS || mismatch->kind == ZXC_SYMPTOM_DATA;
    /* At the bus level the first side waits for the second, and nothing is amiss until that comes. */
    const bool at_second = in_content || (paired && matcher->level == ZXC_LEVEL_BUS);
    mismatch->step = at_second ? MAX(expected->onset, actual->onset) : MIN(expected->onset, actual->onset);
    if (mismatch->kind == ZXC_SYMPTOM_SHAPE)
        mismatch->step = expected->onset;
    if (mismatch->kind == ZXC_SYMPTOM_ADDRESS && actual->moved &&
        !((expected->first ^ actual->first) & mismatch->wrong))
        mismatch->cycles[ZXC_ACTUAL].first = actual->moved;
    return false;
}

bool zxc_matcher_push(zxc_matcher *matcher, const zxc_step *step, uint64_t number, zxc_cycle_mismatch *mismatch) {
    const zxc_pins unknown = step->unknown & ~step->unjudged & matcher->compared & ZXC_CONTROLS;
    if (unknown) {
        *mismatch = (zxc_cycle_mismatch){.kind = ZXC_SYMPTOM_UNKNOWN, .wrong = unknown, .step = number};
        return false;
    }
    for (zxc_side side = ZXC_EXPECTED; side < ZXC_SIDES; side++)
        if (!step->paused[side])
            follow_side(matcher, side, step, number);
    for (unsigned lane = 0; lane < ZXC_LANES; lane++)
        if (!match_lane(matcher, lane, step->pins[ZXC_ACTUAL], mismatch))
            return false;
    return true;
}

bool zxc_matcher_end(zxc_matcher *matcher, zxc_cycle_mismatch *mismatch) {
    for (unsigned lane = 0; lane < ZXC_LANES && matcher->level != ZXC_LEVEL_BUS; lane++) {
        if (matcher->unmatched_edges[lane] <= LONGEST_STROBE_DELAY || lane == ZXC_LANE_NEXTREG)
            continue;
        matcher->unmatched_edges[lane] = PATIENCE_IN_STEP + 1;
        if (!match_lane(matcher, lane, ZXC_INPUTS_IDLE, mismatch))
            return false;
    }
    return true;
}

bool zxc_matcher_is_ahead(const zxc_matcher *matcher, zxc_side side) {
    const zxc_lane *sides = matcher->lanes[ZXC_LANE_TRANSFER];
    return sides[side].tail > sides[side == ZXC_EXPECTED ? ZXC_ACTUAL : ZXC_EXPECTED].tail;
}
