/* From the user's files to the design that GHDL is given, whether to translate or to simulate. */
#pragma once

#include "rtl-bridge/sources/sources.h"
#include "rtl-bridge/vhdl/source/design.h"

/* The design, with its generics set and the vendors' habits repaired. Everything that decides what GHDL makes of it is
 * added to `key`, unless that is NULL. */
zxc_vhdl_design *zxc_vhdl_load(const zxc_sources *sources, GChecksum *key, GError **error);

/* All the VHDL files, with no unit chosen yet. */
zxc_vhdl_design *zxc_vhdl_read(const zxc_sources *sources, GError **error);
