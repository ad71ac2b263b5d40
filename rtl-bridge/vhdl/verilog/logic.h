/* The two ways to write a graph's logic. Both leave each tap's value readable through zxc_write_value. */
#pragma once

#include "rtl-bridge/vhdl/netlist/graph.h"

/* One statement for each node and each register: the yardstick for speed, and a second witness in the tests. */
void zxc_write_plain_logic(GString *text, zxc_graph *graph);

/* Few blocks, in which only the logic that matters at the moment is worked out. */
void zxc_write_fast_logic(GString *text, zxc_graph *graph);
