/* The floating bus: a port that nothing answers shows what the ULA is fetching.
 *
 *   the ULA's column, line and bytes -->+--------------+--> port $FF of the 48K and 128K
 *   bytes of contended memory --------->| floating bus |--> the +3's ports 0000 xxxx xxxx xx01
 *   display timing -------------------->+--------------+
 */
#pragma once

#include "model/next/raster.h"

enum { ZXC_FLOATING_FETCHES = 4 };

typedef struct {
    uint16_t ula_column, ula_line;
    uint8_t timing;                      /* zxc_next_model */
    uint8_t bytes[ZXC_FLOATING_FETCHES]; /* pixels, attribute, pixels and attribute of these 16 clocks */
} zxc_floating_bus_inputs;

typedef struct {
    bool fetching;
    uint8_t fetched;
    uint8_t last_contended; /* input: the +3's bus keeps the last byte to or from contended memory */
} zxc_floating_bus;

/* Whether a clock at this place would change anything. */
static inline bool zxc_floating_bus_due(const zxc_floating_bus *bus, unsigned ula_column, unsigned ula_line) {
    return zxc_raster_on_screen(ula_column, ula_line) ? ula_column % 2 : bus->fetching;
}

/* A falling edge of the 7 MHz clock. */
void zxc_floating_bus_clock(zxc_floating_bus *bus, const zxc_floating_bus_inputs *in);
uint8_t zxc_floating_bus_read(const zxc_floating_bus *bus, const zxc_floating_bus_inputs *in);
uint8_t zxc_floating_bus_read_plus3(const zxc_floating_bus *bus, const zxc_floating_bus_inputs *in);
