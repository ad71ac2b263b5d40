/* Verilog to C++. */
#pragma once

#include "rtl-bridge/sources/sources.h"

/* Where in the entry the C++ goes. */
#define ZXC_GENERATED_FOLDER "generated"

/* Adds all that zxc_verilate's result depends on. */
bool zxc_verilate_key(GChecksum *key, const zxc_sources *sources, const zxc_sim_request *request, GError **error);

/* Leaves in `folder` the design's interface and, in ZXC_GENERATED_FOLDER, its C++ and the shim's ports.inc. */
bool zxc_verilate(const char *folder, const zxc_sources *sources, const zxc_sim_request *request, GError **error);
