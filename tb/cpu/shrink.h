/* From a divergence anywhere to a program of a few instructions that shows it. Such a program ends with a stop event,
 * so its registers are read out, and a wrong result is pinned on the instruction that made it. */
#pragma once

#include "tb/cpu/lockstep.h"

/* In T-states. A shrunk program stops by itself; the limit is for one that a change has sent astray. */
enum { ZXC_LONGEST_TRIAL = 20000 };

/* Whether the sides diverge on a short program. A device that faults does not count; it stays faulty, and the next
 * zxc_lockstep reports that. */
bool zxc_diverges(const zxc_rig *rig, const zxc_program *program, zxc_outcome *outcome);
/* The same for a trial's program, source and limit. */
bool zxc_trial_diverges(const zxc_rig *rig, const zxc_trial *trial, zxc_outcome *outcome);

/* The fewest instructions and pin events, from just before the divergence, that still diverge. NULL if none do. */
zxc_program *zxc_shrink(const zxc_rig *rig, const zxc_outcome *divergence);

/* Removes each pin event that the program can diverge without. */
void zxc_drop_needless_events(const zxc_rig *rig, zxc_program *program);

/* Clears each register and byte of memory that the program can diverge without, in the same way. */
void zxc_clear_needless_values(const zxc_rig *rig, zxc_program *program);
