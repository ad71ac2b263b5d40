/* Start-up code that puts a machine in the state that the model has reached. It knows only the Next's ports and
 * NextREGs, so it serves any RTL. The SRAM is the caller's to copy. */
#pragma once

#include <zxcosim/next.h>

#include "tb/next/board/start_code.h"

/* What is under way in the model that the code could not set up, in words; NULL if nothing is. With `*vital` set,
 * the program could not go on without it. The model must have just begun an instruction. */
const char *zxc_state_obstacle(const zxc_next *model, bool *vital);

/* `delay` is for zxc_start_delay. It comes before the timers and interrupts are set going. */
zxc_start_code zxc_start_code_of_state(const zxc_next *model, unsigned delay);
/* The registers that it gives the CPU. A halted CPU is put back at its HALT. */
zxc_registers zxc_state_registers(const zxc_next *model);
