/* Stand-ins for the memories of Xilinx's core generator, which are told by their ports. */
#pragma once

#include "rtl-bridge/vhdl/source/design.h"

/* Sets `*architecture` to the declarations and statements of one for the component declared at `keyword`, or to NULL if
 * its ports are not a memory's. `wrapper` is as for zxc_xilinx_options_find. The caller frees the text. */
bool zxc_xilinx_memory(const zxc_vhdl_design *design, const zxc_vhdl_file *file, unsigned keyword, const char *wrapper,
                       char **architecture, GError **error);
