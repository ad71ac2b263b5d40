/* Passes over a whole graph. */
#pragma once

#include "rtl-bridge/vhdl/netlist/graph.h"
#include "support/error.h"

/* Returns what is to stand for `node`, or NULL to keep it. `replaced` holds, by id, what stands for each of its
 * operands and for every other live node below it. */
typedef zxc_node *(*zxc_replacer)(zxc_graph *graph, zxc_node *node, zxc_node **replaced, void *context);

/* Remakes each live node from the replacements of its operands, and points the taps and states at the results. */
void zxc_graph_rewrite(zxc_graph *graph, zxc_replacer replace, void *context);

/* Replaces registers that can never change with constants. */
void zxc_graph_fold_registers(zxc_graph *graph);

/* Turns "if a and b" into "if a then if b" where other conditions have the term a too, so that one test of it can
 * stand for them all. */
void zxc_graph_nest_conditions(zxc_graph *graph);

/* Turns wide registers and constants that are only ever indexed into memories. GHDL's own pass for this gives wrong
 * read ports. */
bool zxc_graph_find_memories(zxc_graph *graph, GError **error);
