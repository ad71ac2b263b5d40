/* Tells from their names, directions and widths what a core's ports are. */
#pragma once

#include "rtl-bridge/ports/configuration.h"

/* What the configuration says, and a guess for the rest. If a pin is in doubt, the error drafts a configuration.
 * Inputs that are no pin are not yet tied. */
zxc_attachment *zxc_recognise_ports(const char *top, const zxc_port *ports, size_t port_count,
                                    const zxc_configuration *configuration, GError **error);

/* Fails with a draft of a configuration. `doubts` is as for zxc_configuration_draft. */
bool zxc_ask_for_configuration(const char *top, const zxc_attachment *attachment, char *const *doubts,
                               const zxc_port *ports, size_t port_count, GError **error);

/* Ties each input that is not wired: high if its source or its name says that high is idle, else low. `design` may be
 * NULL. */
void zxc_tie_spare_inputs(zxc_attachment *attachment, const zxc_port *ports, size_t port_count,
                          const zxc_design *design);
