/* What must be known of a Verilog top before it can be wrapped, and after it has been built. */
#pragma once

#include "rtl-bridge/sim.h"

typedef struct {
    GArray *ports;      /* of zxc_port, with only name, direction and width set */
    bool has_tristates; /* something in the design can drive Z */
    bool has_latches;
    bool has_x; /* its code depends on the value that stands for X, so it has a twin */
} zxc_interface;

/* From Verilator's dump of the syntax tree. A port that is not a plain vector is left out, and so unconnected. */
zxc_interface *zxc_interface_from_tree(const char *path, GError **error);

/* In a cache entry. */
bool zxc_interface_save(const zxc_interface *interface, const char *folder, GError **error);
zxc_interface *zxc_interface_load(const char *folder, GError **error);

void zxc_interface_free(zxc_interface *interface);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_interface, zxc_interface_free)
