/* Shortens the program of a machine's finding. */
#pragma once

#include "tb/sources/bench.h"

/* Removes lines of the finding's source while the difference still shows and the model still reaches the end, and names
 * the registers in those that are left. Returns the finding of that program, or NULL if it has none. The work is taken
 * from `ticks`, so the result does not depend on the host's speed. */
zxc_finding *zxc_next_shrink(zxc_bench *bench, const zxc_finding *finding, uint64_t aimed_at, uint64_t *ticks);
