/* Behavioural VHDL for vendors' parts that come with no source. */
#pragma once

#include "rtl-bridge/vhdl/source/units.h"

/* An entity for the component declared at `keyword`, if its ports are those of one of Xilinx's generated RAMs; else
 * NULL. The caller frees it. */
char *zxc_ram_stand_in(const zxc_unit *unit, unsigned keyword);

/* The text of a vendor's package or primitive, or NULL if there is no stand-in of that name. */
const char *zxc_vendor_unit(const char *name);
