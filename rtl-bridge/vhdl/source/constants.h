/* When a vector is given a constant, and on another path through the process only some of its bits are assigned,
 * GHDL cuts the constant from the wrong end. Nothing in the netlist shows this, so it is prevented in the source. */
#pragma once

#include "rtl-bridge/vhdl/source/units.h"

/* Rewrites each assignment that could be such a constant's, so that GHDL does not see it as constant. */
void zxc_hide_constants(zxc_unit *unit);
