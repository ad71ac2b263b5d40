/* The first contents of Intel's memories, which a design names by a generic. */
#pragma once

#include "rtl-bridge/vhdl/source/design.h"

/* If the chosen units use the package zxc_contents, adds its body, with each .mif and .hex file that they name. A file
 * that is missing gives zeros, as it does in Quartus, and a line in `notes`. */
void zxc_add_intel_contents(zxc_vhdl_design *design, GString *notes);
