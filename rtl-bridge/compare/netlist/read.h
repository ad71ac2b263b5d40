/* From HDL to a netlist: VHDL through GHDL, Verilog through Verilator's preprocessor and Yosys. The tools' work is
 * cached. */
#pragma once

#include "rtl-bridge/compare/netlist/netlist.h"
#include "rtl-bridge/sources/sources.h"

enum { ZXC_LEVELS = 2 };

/* Each gives a netlist for each level of X, which the caller frees even after a failure. The second stays NULL if the
 * design has no X. */
bool zxc_netlists_from_vhdl(const zxc_sources *sources, zxc_netlist *netlists[ZXC_LEVELS], GError **error);
bool zxc_netlists_from_verilog(const zxc_sources *sources, zxc_netlist *netlists[ZXC_LEVELS], GError **error);
