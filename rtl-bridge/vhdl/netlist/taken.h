/* The signals that show which branches of the VHDL are taken, gathered into words that can be exposed. */
#pragma once

#include "rtl-bridge/vhdl/netlist/graph.h"

/* Puts words in the place of those signals, with a bit for each branch in any of its instances. Appends the words'
 * names to `names`, and leaves in `branches` one zxc_branch for each bit. A branch that constants rule out, such as
 * generics or tied inputs, gets none. */
void zxc_gather_taken(zxc_graph *graph, GArray *branches, GStrvBuilder *names);
