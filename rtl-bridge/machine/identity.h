/* A machine's ID, version and board issue, and the generics or ports through which it is given them. */
#pragma once

#include "rtl-bridge/ports/configuration.h"
#include "rtl-bridge/sources/sources.h"
#include "rtl-bridge/vhdl/source/design.h"

typedef struct {
    uint8_t values[ZXC_IDENTITY_FIELDS];
    /* The device was given the value, or the configuration states it. Otherwise it is only the usual one, and the
     * device is to be asked. */
    bool is_settled[ZXC_IDENTITY_FIELDS];
} zxc_identity;

/* Lists all the top's parameters: the user's, and a value for each of zxnext's generics that needs one. */
void zxc_settle_generics(const zxc_sources *sources, const zxc_vhdl_design *vhdl,
                         const zxc_configuration *configuration, zxc_identity *identity, GStrvBuilder *parameters);

/* Some forks take these values on input ports, which have the names of the generics. */
void zxc_tie_identity(zxc_attachment *attachment, const zxc_port *ports, size_t port_count,
                      const zxc_configuration *configuration, zxc_identity *identity);
