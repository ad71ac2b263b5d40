/* What translating a design teaches about it, which GHDL's simulator needs too. */
#pragma once

#include "rtl-bridge/backend.h"
#include "rtl-bridge/vhdl/netlist/dump.h"
#include "rtl-bridge/vhdl/source/design.h"

/* The design as it is to be simulated: with no edit but those that make it legal. `standard` is for zxc_ghdl_command,
 * and the caller frees it. `key` gets what zxc_vhdl_load gives it. */
zxc_vhdl_design *zxc_vhdl_load_legal(const zxc_sources *sources, const zxc_sim_request *request, GChecksum *key,
                                     char **standard, GError **error);

/* GHDL's netlist, with the location of each gate. A gate's `unit` counts in the `units` of `*design`, which the caller
 * frees. Fails, with the reason, for a design that GHDL cannot synthesise. */
zxc_dump *zxc_vhdl_netlist(const zxc_sources *sources, zxc_vhdl_design **design, GError **error);
