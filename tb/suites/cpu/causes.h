/* Guesses, from the outside, which divergences come of one fault. */
#pragma once

#include "tb/cpu/lockstep.h"

/* The loosest comparison that sees a divergence. */
typedef enum zxc_depth { ZXC_DEPTH_VALUE, ZXC_DEPTH_TIME, ZXC_DEPTH_SHAPE } zxc_depth;

/* Adds the causes of a shrunk program's outcome to a finding. With no program, pin events are not blamed. */
void zxc_add_causes(zxc_finding *finding, const zxc_program *program, const zxc_outcome *outcome, zxc_depth depth,
                    zxc_quirks quirks);

/* The input without which the program does not diverge, such as "wait"; NULL if it has no pin event. */
const char *zxc_trigger_of(const zxc_program *program);
