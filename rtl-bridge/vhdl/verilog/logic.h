/* The two ways to write a graph's logic. Both leave each tap's value readable through zxc_write_value. */
#pragma once

#include "rtl-bridge/vhdl/netlist/graph.h"

/* A variable, declared by the caller, that must always hold a tap's value. */
typedef struct {
    char *name;
    const zxc_net_tap *tap;
} zxc_copy;

/* One statement for each node and each register: the yardstick for speed, and a second opinion in the tests. */
void zxc_write_plain_logic(GString *text, zxc_graph *graph, const GArray *copies);

/* One process, in which logic is worked out only when what it reads has changed. Its copies change at once, so no
 * logic outside the module may be clocked. */
void zxc_write_fast_logic(GString *text, zxc_graph *graph, const GArray *copies);
