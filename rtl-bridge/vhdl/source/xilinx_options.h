/* The options with which one of Xilinx's cores was generated: ISE's .xco, or Vivado's .xci, alone or inside an .xcix.
 */
#pragma once

#include "support/error.h"

typedef struct {
    char *path;         /* NULL if the core has no such file */
    GHashTable *values; /* by the option's name; the names are in lower case */
} zxc_xilinx_options;

/* Takes the file named after the core: beside its wrapper, if `wrapper` is not NULL, or else the first of `known`. */
zxc_xilinx_options *zxc_xilinx_options_find(const char *core, const char *wrapper, const GPtrArray *known,
                                            GError **error);
void zxc_xilinx_options_free(zxc_xilinx_options *options);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_xilinx_options, zxc_xilinx_options_free)

const char *zxc_xilinx_option(const zxc_xilinx_options *options, const char *name, const char *otherwise);
bool zxc_xilinx_option_is(const zxc_xilinx_options *options, const char *name, const char *value);
