/* A stimulus that takes any core through every opcode, with no model and no memory: the core is fed instructions on
 * its data bus, whatever their address, and made to push its registers. */
#pragma once

#include "rtl-bridge/device.h"

typedef struct zxc_opcode_tour {
    GArray *steps;     /* zxc_pins, from power-on */
    unsigned unjudged; /* how many of the first are spent on reset and on loading the registers */
    bool is_whole;     /* false if the core stopped fetching */
} zxc_opcode_tour;

/* The device must be at power-on. */
zxc_opcode_tour zxc_take_opcode_tour(zxc_device *device);
void zxc_opcode_tour_clear(zxc_opcode_tour *tour);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(zxc_opcode_tour, zxc_opcode_tour_clear)
