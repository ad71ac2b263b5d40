/* The model holds some value in each register that is not yet known: a witness that the trace so far is possible.
 * When a step does not fit, another witness may. Only if none does is the trace at fault. */
#pragma once

#include "tb/cpu/trace/cursor.h"

/* Changes unknown registers at `boundary`, the start of an instruction, so that the model fits every frame before
 * `until`. False, with nothing changed, if no values do that. */
bool zxc_find_witness(zxc_cursor *boundary, zxc_cells unknown, zxc_reel *reel, uint64_t until);
