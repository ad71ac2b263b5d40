/* From GHDL's hierarchy of gates to one graph. */
#pragma once

#include "rtl-bridge/vhdl/netlist/dump.h"
#include "rtl-bridge/vhdl/netlist/graph.h"

enum { ZXC_ERROR_MISSING_PART = 1 }; /* the error's code, when not even a simulator could run the design */

/* The graph's signals are those of `wanted` (dotted paths, ending with NULL; may be NULL) and with
 * `all_signals` every one that is not a memory. Names are in lower case. The error says what cannot be translated. */
zxc_graph *zxc_flatten(const zxc_dump *dump, const char *const *wanted, bool all_signals, GError **error);
