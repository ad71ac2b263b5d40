/* How a Next comes to run a program: by the testbench's loader, or by booting from its card.
 *
 *     loader:    start-up code -> program
 *     firmware:  start-up code -> TBBLUE.FW -> the system -> program, if there is one
 *     boot ROM:  boot ROM -> whatever the card holds -> program, if there is one
 */
#pragma once

#include "rtl-bridge/machine/boot_rom.h"
#include "support/disk.h"
#include "tb/program/program.h"

typedef struct {
    const char *card;           /* an image or a folder; NULL for none */
    bool boot;                  /* from a boot ROM */
    const char *boot_rom;       /* its file; NULL for the design's own */
    const zxc_sim_request *rtl; /* that design */
    const char *path;           /* of the program; NULL for none */
    zxc_load_options load;
} zxc_route_request;

typedef struct zxc_route {
    zxc_disk *disk;        /* NULL with no card */
    uint8_t *boot_rom;     /* NULL for the usual one, which leaves at once */
    bool designs_own;      /* that ROM is the design's */
    zxc_program *firmware; /* what the loader starts in the program's place, or NULL */
    bool boots;            /* by either route */
    /* The user's, with its events. When the machine boots it may hold no bytes. NULL if there is nothing to run. */
    zxc_program *program;
    GBytes *installed; /* the file that the system is to load, or NULL */
} zxc_route;

zxc_route *zxc_route_new(const zxc_route_request *request, GError **error);
void zxc_route_free(zxc_route *route);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_route, zxc_route_free)
