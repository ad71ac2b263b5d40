/* A CPU's case as fragments for the shrinker: takes from a short program all that a difference can do without. */
#pragma once

#include "tb/cpu/survey.h"

typedef struct zxc_goal {
    const zxc_terms *terms;
    const zxc_sighting *sighting;
    bool loosely;         /* a cycle that is late may be so by any amount */
    uint64_t max_tstates; /* as for a survey */
} zxc_goal;

/* The sighting that meets the goal; NULL if there is none. */
const zxc_sighting *zxc_goal_sighting(const zxc_goal *goal, const zxc_survey *survey);

/* Removes each kind of pin event that is not needed. */
void zxc_drop_needless_inputs(const zxc_goal *goal, zxc_program *program);

/* A copy without each event, register and byte that is not needed. */
zxc_program *zxc_shrink_program(const zxc_goal *goal, const zxc_program *program);
