/* Runs VHDL translated and in GHDL's simulator, side by side. */
#pragma once

#include "rtl-bridge/sim.h"

/* Drives an input `clk` and gives the others random values, changing one input at a time. Fails the test unless the
 * design was translated, and each output agrees whenever the simulator knows it, does so mostly, and changes. */
void assert_twins_agree(const zxc_sim_request *request, unsigned clocks);

/* Ends the test program as skipped unless GHDL is installed. */
void need_ghdl(void);

/* Holds the fast translation against the plain one, after every eval. Inputs rest for long, so that logic falls asleep
 * and must be woken, and they change in the same eval as the clocks, whose names begin with "clk". */
void assert_fast_equals_plain(const zxc_sim_request *request, unsigned evals);
