/* What an FPGA's registers hold at power-on, for a simulator in which they would hold 'U'. */
#pragma once

#include "rtl-bridge/vhdl/source/design.h"

/* Gives zeros to each signal and output port that is a bit or a vector and has no initial value. */
void zxc_start_at_zero(zxc_vhdl_design *design);
