/* Carries the state that the model has reached into a machine at power-on. The code is first rehearsed on a second
 * model, to time it so that the program goes on at the same place in the frame, and to see what does not arrive. */
#pragma once

#include "support/error.h"
#include "tb/next/board/state_code.h"

/* No vital obstacle may be under way (see zxc_state_obstacle). Appends what is not carried to `lost`, in words. */
bool zxc_carry_state(const zxc_next *model, uint64_t cpu_quirks, zxc_start_code *code, GString *lost, GError **error);
