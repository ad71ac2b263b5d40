/* The steps round a divergence, and how they become a finding. */
#pragma once

#include "tb/cpu/monitor.h"

typedef struct zxc_excerpt {
    const zxc_comparison *comparison;
    const zxc_step *steps;
    unsigned count;
    uint64_t first_number; /* that of steps[0], as the mismatch counts */
    uint64_t tstate;       /* of the divergence */
    unsigned mark;         /* the index of the divergence */
    zxc_mismatch mismatch;
} zxc_excerpt;

zxc_finding *zxc_explain(const zxc_excerpt *excerpt, zxc_symptom *symptom);

/* Shows `pins` for both sides, and any input that is active. */
void zxc_draw_diagram(const zxc_excerpt *excerpt, zxc_pins pins, zxc_diagram *diagram);
