/* The Verilog files that a top needs. */
#pragma once

#include "rtl-bridge/sources/sources.h"
#include "rtl-bridge/sources/units.h"

/* A copy is named by this, its index in zxc_sources.verilog, and ".v" or ".sv". */
#define ZXC_COPY_PREFIX "zxc_source_"

/* Fills in `sources->verilog`. */
bool zxc_gather_verilog(zxc_collection *collection, const zxc_units *units, zxc_hdl_file *top, zxc_sources *sources,
                        GError **error);
