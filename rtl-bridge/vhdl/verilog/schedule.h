/* Turns logic back into statements. A netlist works out both inputs of every multiplexer; here multiplexers with the
 * same key become one branch, and logic that only one arm needs moves into that arm. */
#pragma once

#include "rtl-bridge/vhdl/netlist/graph.h"

/* An always block. */
typedef struct {
    zxc_node *clock; /* NULL: combinational */
    bool rising;
    uint64_t sources;  /* combinational: a bit for each clock, and so on, on which it depends */
    GPtrArray *nodes;  /* those that it works out, highest id first */
    GPtrArray *states; /* those that it sets, each with the value at the same index of `values` */
    GPtrArray *values;
} zxc_block;

typedef struct {
    zxc_graph *graph;
    zxc_block **home; /* by id; NULL for a node that takes no working out */
    bool *exported;   /* by id: read outside its home */
    GString *declarations;
} zxc_layout;

/* Whether the node can be read anywhere as it is: it is a constant, an input, a state or a slice of one. */
bool zxc_is_at_hand(const zxc_node *node);
/* For a node that is at hand or exported. */
void zxc_write_value(GString *text, const zxc_node *node);

void zxc_write_block(GString *text, zxc_layout *layout, const zxc_block *block);
