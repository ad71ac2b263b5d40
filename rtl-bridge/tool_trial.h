/* What a verdict rests on is tried on a tiny design, the first time that a version of a tool is met. A pass is kept in
 * the cache. A failure names the version and what it got wrong, and is not kept. */
#pragma once

#include "rtl-bridge/sim.h"

/* Edges, X, Z, latches, assertions, inner signals and snapshots; and line coverage, if the request asks for it. */
bool zxc_try_verilator(const zxc_sim_request *request, GError **error);
/* GHDL's netlist, as translated. Verilator must have passed. */
bool zxc_try_translation(GError **error);
bool zxc_try_ghdl_simulator(GError **error);

/* zxc_design_build without the trials, for their own designs. */
zxc_design *zxc_design_build_untried(const zxc_sim_request *request, GError **error);
