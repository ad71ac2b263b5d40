/* The steps round a mismatch, and what they say of it. */
#pragma once

#include "tb/cpu/monitor.h"

typedef struct zxc_excerpt {
    const zxc_comparison *comparison;
    const zxc_comparator *history;
    uint64_t first_number; /* of the step with index 0 */
    unsigned count;
    int mark;         /* the index of the mismatch */
    uint64_t edge;    /* the reference's own count of edges there */
    uint64_t padding; /* the number of the step that began the NOP after a stop */
    zxc_cycle_mismatch mismatch;
} zxc_excerpt;

static inline const zxc_step *zxc_excerpt_step(const zxc_excerpt *excerpt, int index) {
    return zxc_history_at(excerpt->history, excerpt->first_number + (unsigned)index);
}

zxc_symptom zxc_excerpt_symptom(const zxc_excerpt *excerpt);
/* The caller frees each. */
char *zxc_excerpt_message(const zxc_excerpt *excerpt);
zxc_finding *zxc_explain(const zxc_excerpt *excerpt);
