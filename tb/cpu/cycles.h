/* Bus cycles, read from one side's pins alone. The tstate and bus levels compare these. */
#pragma once

#include "tb/core/comparator.h"
#include "tb/cpu/signals.h"

/* A core that uses one clock edge cannot put a strobe in the middle of a T-state, so it puts it in that T-state or
 * the next. For each kind of cycle it must always do the same. */
typedef struct zxc_strobe_style {
    bool known[ZXC_BUS_KINDS];
    int delay[ZXC_BUS_KINDS]; /* in T-states, of the actual side */
} zxc_strobe_style;

typedef struct zxc_bus_cycle {
    zxc_bus_kind kind;
    uint64_t onset;       /* the number of the step that began it */
    zxc_pins first, last; /* the pins at that step, and at the latest with its strobe active */
    zxc_pins moved;       /* for a write: the pins when its address first changed; else 0 */
    zxc_pins unknown, unjudged;
    bool open;
} zxc_bus_cycle;

typedef enum zxc_symptom_kind {
    ZXC_SYMPTOM_NONE,
    ZXC_SYMPTOM_SHAPE,   /* the cycles agree, but a pin does not */
    ZXC_SYMPTOM_UNKNOWN, /* a pin is X */
    ZXC_SYMPTOM_CYCLE,   /* a cycle of another kind, or none */
    ZXC_SYMPTOM_TIME,
    ZXC_SYMPTOM_ADDRESS,
    ZXC_SYMPTOM_DATA,
    ZXC_SYMPTOM_HALT,
    ZXC_SYMPTOM_STUCK,   /* a cycle that does not end */
    ZXC_SYMPTOM_REGISTER /* found by reading the registers out */
} zxc_symptom_kind;

static inline bool zxc_breaks_step(zxc_symptom_kind kind) {
    return kind == ZXC_SYMPTOM_UNKNOWN || kind == ZXC_SYMPTOM_CYCLE || kind == ZXC_SYMPTOM_TIME ||
           kind == ZXC_SYMPTOM_STUCK;
}

typedef struct zxc_cycle_mismatch {
    zxc_symptom_kind kind;
    zxc_bus_cycle cycles[ZXC_SIDES]; /* of kind ZXC_BUS_NONE for a side that has none */
    zxc_pins wrong;
    uint64_t step; /* where it first shows */
    int lateness;  /* of the actual side, in T-states */
    /* For one that the comparator found, signal by signal. */
    zxc_manner manner;
    uint64_t length;
} zxc_cycle_mismatch;

enum { ZXC_LANE_TRANSFER, ZXC_LANE_REFRESH, ZXC_LANE_GRANT, ZXC_LANE_NEXTREG, ZXC_LANES, ZXC_LANE_DEPTH = 8 };

/* One side's cycles that the other has yet to match. */
typedef struct zxc_lane {
    zxc_bus_cycle cycles[ZXC_LANE_DEPTH];
    unsigned head, tail;
    zxc_bus_kind active;
} zxc_lane;

/* Pairs the two sides' cycles. At the edge level, where it only serves to explain, half a clock is not late. */
typedef struct zxc_matcher {
    zxc_level level;
    zxc_pins compared;
    zxc_strobe_style style;
    uint64_t matched;
    uint64_t in_step_at; /* the onset of the latest transfer that began alike on both sides */

    zxc_lane lanes[ZXC_LANES][ZXC_SIDES];
    unsigned unmatched_edges[ZXC_LANES];
    zxc_pins last[ZXC_SIDES];
    uint64_t m1_fell[ZXC_SIDES];
    bool halt_outstayed;
} zxc_matcher;

zxc_matcher zxc_matcher_new(zxc_level level, zxc_pins compared, zxc_strobe_style style);

/* Steps are numbered in turn, with rising edges even. Returns false, and fills the mismatch, if the sides differ.
 * After a wrong address, wrong data or a wrong HALT they are still in step, and it can be given more. */
bool zxc_matcher_push(zxc_matcher *matcher, const zxc_step *step, uint64_t number, zxc_cycle_mismatch *mismatch);

/* Returns false if, with no more steps to come, a cycle has gone unmatched for longer than any style explains. */
bool zxc_matcher_end(zxc_matcher *matcher, zxc_cycle_mismatch *mismatch);

/* Whether a side has begun a transfer that the other has not. */
bool zxc_matcher_is_ahead(const zxc_matcher *matcher, zxc_side side);

/* Of the outputs that both sides have, those that a level looks at. */
zxc_pins zxc_outputs_at_level(zxc_pins outputs, zxc_level level);
