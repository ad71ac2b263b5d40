/* In each register that is not yet known, the model holds some value that fits the trace so far. When a step does not
 * fit, this searches for other values. Only if there are none is the trace at fault. */
#pragma once

#include "tb/cpu/trace/cursor.h"

/* Changes unknown registers at `boundary`, the start of an instruction, so that the model fits every entry before
 * `until`. False, with nothing changed, if no values do that. */
bool zxc_solve_registers(zxc_cursor *boundary, zxc_cells unknown, zxc_sample_ring *ring, uint64_t until);
