/* Looks inside two versions of the RTL as they run in lockstep: whether they ever differ where their logic does, and
 * which inner signal is the first to differ. */
#pragma once

#include "rtl-bridge/compare/version.h"
#include "tb/core/loop.h"
#include "tb/core/verdict.h"

typedef struct zxc_inspector zxc_inspector;

/* Compares the logic of two designs that were built with inner signals. `own` is as for zxc_describe_versions. If the
 * logic cannot be compared, the inspector sees nothing, and tells each verdict why. */
zxc_inspector *zxc_inspector_new(const zxc_design *const designs[ZXC_SIDES], const zxc_version *own,
                                 const zxc_version *reference, double seconds);
void zxc_inspector_free(zxc_inspector *inspector);

/* Lists the changes in a verdict. */
void zxc_inspector_describe(const zxc_inspector *inspector, zxc_verdict *verdict);
/* The higher, the likelier it is that the test of this name reaches them. */
unsigned zxc_inspector_rank(const zxc_inspector *inspector, const char *test);

/* In the rest, the inspector may be NULL. */

/* Turns to two sims that have just been opened. Returns what to give their loops, which may be NULL. `tstates` counts
 * the T-states of the run; with NULL, a step is half of one. */
zxc_watcher *zxc_inspector_attach(zxc_inspector *inspector, zxc_sim *const sims[ZXC_SIDES], const uint64_t *tstates);
/* Moves into the verdict's coverage the steps at which each change has differed. */
void zxc_inspector_account(zxc_inspector *inspector, zxc_verdict *verdict);

/* To trace a finding: seek, run its program, conclude, and run the program again for its waveform, which then holds
 * the signal that was found. Seeking returns false if there is nothing to look for. */
bool zxc_inspector_seek(zxc_inspector *inspector);
void zxc_inspector_conclude(zxc_inspector *inspector, zxc_finding *finding);
