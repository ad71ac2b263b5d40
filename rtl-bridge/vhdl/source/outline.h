/* The outline of a VHDL entity's architecture. */
#pragma once

#include "rtl-bridge/sources/outline.h"
#include "rtl-bridge/vhdl/source/design.h"

/* NULL if the design's files have no such entity. `user` is as for zxc_vhdl_design_find. Names are in lower case. */
zxc_outline *zxc_outline_vhdl(const zxc_vhdl_design *design, const char *entity, const char *user);
