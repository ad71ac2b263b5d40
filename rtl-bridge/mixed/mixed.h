/* VHDL entities inside a Verilog design.
 *
 * Each instantiation of an entity gets a Verilog module of its own, which spells the ports and generics as that
 * instantiation does. Verilator first elaborates the design with these modules empty, and each reports the values of
 * its generics. The entity is translated once for each set of values, and the module then chooses among the
 * translations. */
#pragma once

#include "rtl-bridge/sources/sources.h"

/* Rewrites and extends `sources->verilog`, if it instantiates any entity or any vendor's part that has a stand-in.
 * `exposed` is the request's, and each name in it that leads into an entity is replaced with the one to use instead. */
bool zxc_mix_languages(zxc_sources *sources, const zxc_sim_request *request, char **exposed, GError **error);
