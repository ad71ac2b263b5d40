/* What attaching a machine and running one need of each other. */
#pragma once

#include "rtl-bridge/machine/machine.h"

/* zxc_machine_power_on, for any attachment. */
zxc_machine *zxc_machine_open_as(const zxc_design *design, const zxc_attachment *attachment, GError **error);

/* All parts but those whose ports are missing. */
zxc_next_parts zxc_machine_wired_parts(const zxc_attachment *attachment);
