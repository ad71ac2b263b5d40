/* GHDL's simulator as a witness for a machine that runs translated from VHDL. */
#pragma once

#include "tb/next/bench.h"

/* Runs the program of a bench that diverged again in the simulator, if it diverged soon enough, and says so in the
 * finding. Fails if the simulator does not diverge at the same tick. Does nothing for a device in Verilog. */
bool zxc_next_confirm(const zxc_next_bench *bench, zxc_finding *finding, GError **error);
