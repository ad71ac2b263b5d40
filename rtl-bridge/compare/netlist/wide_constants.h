/* GHDL 2.0 takes a constant for zero if its width is a multiple of 32 and only its top 32 bits are set. Its netlist
 * does not show whether that has happened, so an edit to such a constant could pass for no change. */
#pragma once

#include "rtl-bridge/compare/netlist/netlist.h"
#include "rtl-bridge/vhdl/netlist/dump.h"
#include "rtl-bridge/vhdl/source/design.h"

/* Lists in the netlist's `doubts` the literals and aggregates that could be such a constant, if there is a wide zero.
 */
void zxc_note_wide_constants(const zxc_vhdl_design *design, const zxc_dump *dump, zxc_netlist *netlist);
