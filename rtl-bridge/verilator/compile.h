/* Verilator's C++ to a shared object. */
#pragma once

#include "rtl-bridge/sim.h"
#include "support/error.h"

#define ZXC_LIBRARY_NAME "design.so"
#define ZXC_TWIN_LIBRARY_NAME "twin.so"

/* Adds all that zxc_compile_design's result depends on, other than the generated code. */
bool zxc_compile_key(GChecksum *key, bool systemc, GError **error);

/* Turns the entry's generated code into ZXC_LIBRARY_NAME, and its twin's, if there is one, into ZXC_TWIN_LIBRARY_NAME.
 * Verilator's runtime is compiled once, as an entry of its own. `top` is for the progress line. */
bool zxc_compile_design(const char *folder, const char *top, const zxc_sim_request *request, bool savable,
                        GError **error);
