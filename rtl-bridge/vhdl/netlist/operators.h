/* The meaning of those gates of GHDL's whose output is a plain function of their inputs. */
#pragma once

#include "rtl-bridge/vhdl/netlist/dump.h"
#include "rtl-bridge/vhdl/netlist/graph.h"

/* The value of a constant gate, with X and Z as 0; or, with `drive`, its bits that are not Z. NULL for another gate. */
zxc_node *zxc_constant_gate(zxc_graph *graph, const zxc_net *output, bool drive);

/* `inputs` holds the value of each of the gate's. NULL if the gate is not known. */
zxc_node *zxc_operator_gate(zxc_graph *graph, const zxc_net *output, zxc_node **inputs);

/* A case statement, which GHDL gives as one-hot `choices`, least significant first, with an arm for each. `key` is a
 * guess at what the statement tests, or NULL. `tables` remembers work between calls: it has strings for keys, and frees
 * keys and values. */
zxc_node *zxc_one_hot_case(zxc_graph *graph, GHashTable *tables, zxc_node *key, zxc_node *choices, zxc_node **arms,
                           zxc_node *otherwise);
