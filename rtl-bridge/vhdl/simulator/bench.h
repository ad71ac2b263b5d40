/* The VHDL testbench through which a design in GHDL's simulator is driven, a line of text at a time.
 *
 * It reads one line for each eval: a 0 or 1 for each bit of each input and inout, in order, leftmost bit first. It
 * answers with a line that begins ZXC_BENCH_MARK and has one of "01ZX" for each bit of each output, inout and inner
 * signal. Its first line, before any eval, gives instead for each port i, o, b (both) or n (inner), and its width. */
#pragma once

#include "rtl-bridge/vhdl/source/design.h"

#define ZXC_BENCH_MARK "@zxc "
#define ZXC_BENCH_ENTITY "zxc_bench"

/* Whether the testbench can tell the top's clock, and so lets the other inputs settle before it moves. */
bool zxc_bench_knows_clock(const zxc_vhdl_design *design);

/* Adds the testbench to the design's units, and to its top a port for each of the `exposed` signals. `names` gets a
 * new string for each port that the testbench carries; it leaves out an output of a type that it cannot. */
bool zxc_add_bench(zxc_vhdl_design *design, const char *const *exposed, GPtrArray *names, GError **error);
