#include "model/next/floating_bus.h"

/* Of each 16 clocks, the four fetches take two each. */
enum { PERIOD = 16, FIRST_FETCH = 9, END_OF_FETCHES = 1 };
enum { PLUS3_ALWAYS_SET = 0x01 };

void zxc_floating_bus_clock(zxc_floating_bus *bus, const zxc_floating_bus_inputs *in) {
    unsigned clock = in->ula_column % PERIOD;
    if (!zxc_raster_on_screen(in->ula_column, in->ula_line) || clock == END_OF_FETCHES) {
        bus->fetching = false;
    } else if (clock >= FIRST_FETCH && clock % 2) {
        bus->fetching = true;
        bus->fetched = in->bytes[(clock - FIRST_FETCH) / 2];
    }
}

static bool shows_screen(const zxc_floating_bus *bus, const zxc_floating_bus_inputs *in) {
    return bus->fetching && zxc_raster_on_screen(in->ula_column, in->ula_line);
}

uint8_t zxc_floating_bus_read(const zxc_floating_bus *bus, const zxc_floating_bus_inputs *in) {
    bool has_it = in->timing == ZXC_NEXT_48K || in->timing == ZXC_NEXT_128K;
    return has_it && shows_screen(bus, in) ? bus->fetched : ZXC_NEXT_IDLE_DATA;
}

uint8_t zxc_floating_bus_read_plus3(const zxc_floating_bus *bus, const zxc_floating_bus_inputs *in) {
    if (in->timing != ZXC_NEXT_PLUS3)
        return shows_screen(bus, in) ? bus->fetched : ZXC_NEXT_IDLE_DATA;
    return shows_screen(bus, in) ? bus->fetched | PLUS3_ALWAYS_SET : bus->last_contended;
}
