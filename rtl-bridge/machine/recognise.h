/* Tells from their names, directions and widths what a machine's ports are. */
#pragma once

#include "rtl-bridge/ports/recognise.h"

/* As zxc_recognise_ports. Of the inputs that are no terminal, only those that the official core has are tied. */
zxc_attachment *zxc_recognise_machine(const char *top, const zxc_port *ports, size_t port_count,
                                      const zxc_configuration *configuration, GError **error);

/* The ports, less the outputs of the official core that the board never reads. The caller frees the array. */
GArray *zxc_machine_ports_of_interest(const zxc_port *ports, size_t port_count);
