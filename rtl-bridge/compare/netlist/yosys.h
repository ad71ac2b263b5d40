/* Verilog as Yosys elaborates it. Verilator preprocesses it first, so that both tools see the same text. */
#pragma once

#include <jansson.h>

#include "rtl-bridge/compare/netlist/statements.h"
#include "rtl-bridge/sources/sources.h"
#include "support/error.h"

/* A module that holds only an instance of the top, of the same name, with the parameters given. */
#define ZXC_YOSYS_WRAPPER "zxc_wrapper"

/* Yosys's JSON, not flattened and not optimised. `texts` gets a zxc_statements for each module, by its interned name.
 */
json_t *zxc_yosys_elaborate(const zxc_sources *sources, GHashTable *texts, GError **error);
