/* Settles what must be known of a machine before it is built, and builds it. */
#pragma once

#include "rtl-bridge/machine/boot_rom.h"
#include "rtl-bridge/machine/identity.h"

typedef struct {
    zxc_identity identity;
    zxc_pins cpu_only; /* as in zxc_machine_info */
} zxc_machine_plan;

/* Adds to the configuration's [pins] the inner signals that were found. */
zxc_design *zxc_machine_build_as(const zxc_sim_request *request, const zxc_boot_rom_choice *boot_rom,
                                 zxc_configuration *configuration, zxc_machine_plan *plan, GError **error);
