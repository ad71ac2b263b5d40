/* Where in the VHDL each gate comes from. */
#pragma once

#include "rtl-bridge/vhdl/netlist/dump.h"

/* Sets `unit` and `line` of each gate for which GHDL has a location. `listing` is what `ghdl --synth --out=dump` prints
 * for the same scratch copies: unlike the raw netlist it has locations, and it numbers the gates alike. A signal's line
 * is that of its declaration, a register's that of its clock edge, and a multiplexer's that of its `if` or `case`. */
void zxc_dump_locate(zxc_dump *dump, const char *listing);
