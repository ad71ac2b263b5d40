/* Finds, in a machine's source, the inner signals that carry the CPU's bus. */
#pragma once

#include "rtl-bridge/ports/configuration.h"
#include "rtl-bridge/sources/sources.h"
#include "rtl-bridge/vhdl/source/design.h"

/* Adds to the configuration's [pins] each inner terminal that it can find: by its standard name, or else from the CPU's
 * instance. `vhdl` holds the VHDL among the sources. Returns the signals that the build must expose, which the caller
 * frees with g_strfreev. `cpu_only` is as in zxc_machine_info. */
char **zxc_find_cpu_bus(const zxc_sources *sources, const zxc_vhdl_design *vhdl, zxc_configuration *configuration,
                        zxc_pins *cpu_only, GError **error);
