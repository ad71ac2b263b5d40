/* Verilog to C++. */
#pragma once

#include "rtl-bridge/sources/sources.h"

/* Where in the entry the C++ goes: with each X as 0, and, only if that makes a difference, with each X as 1. */
#define ZXC_GENERATED_FOLDER "generated"
#define ZXC_TWIN_FOLDER "twin"

/* Adds all that zxc_verilate's result depends on. */
bool zxc_verilate_key(GChecksum *key, const zxc_sources *sources, const zxc_sim_request *request, GError **error);

/* Leaves in `folder` the design's interface and, in the folders above, its C++ and the shim's ports.inc. */
bool zxc_verilate(const char *folder, const zxc_sources *sources, const zxc_sim_request *request, bool savable,
                  GError **error);

/* What Verilator prints as it elaborates the design, which is cached. The caller frees it. */
char *zxc_verilator_elaborate(const zxc_sources *sources, GError **error);
