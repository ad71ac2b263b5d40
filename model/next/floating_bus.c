#include "model/next/machine.h"

enum {
    ATTRIBUTES = 0x1800,
    SECOND_SCREEN = 0x2000,
    TIMEX_SECOND_SCREEN = 0x01,
    TIMEX_HI_COLOUR = 0x02,
    NR_ULA_X_SCROLL = 0x26,
    NR_ULA_Y_SCROLL = 0x27,
    FIRST_FETCH = 9, /* of each 16 clocks: pixels, attribute, pixels, attribute, two clocks each */
};

static uint8_t screen_byte(const zxc_next *m, unsigned column, bool attribute) {
    bool shadow = m->paging.port_7ffd & ZXC_7FFD_SHADOW_SCREEN;
    unsigned mode = shadow ? 0 : m->port_ff;
    unsigned x = (column + zxc_next_register(m, NR_ULA_X_SCROLL) / 8U) % 32;
    unsigned y = (m->raster.ula_line + (unsigned)zxc_next_register(m, NR_ULA_Y_SCROLL)) % ZXC_NEXT_SCREEN_LINES;
    unsigned screen = mode & TIMEX_SECOND_SCREEN ? SECOND_SCREEN : 0;
    unsigned pixels = (y & 0xC0) << 5 | (y & 0x07) << 8 | (y & 0x38) << 2 | x;
    unsigned offset = screen | pixels;
    if (attribute) {
        offset = mode & TIMEX_HI_COLOUR ? SECOND_SCREEN | pixels : screen | ATTRIBUTES | y / 8 * 32 | x;
    }
    return shadow ? m->bank7[offset] : m->bank5[offset];
}

void zxc_next_floating_clock(zxc_next *m) {
    zxc_next_floating_bus *floating = &m->floating_bus;
    unsigned column = m->raster.ula_column;
    if (m->raster.ula_line >= ZXC_NEXT_SCREEN_LINES || column >= ZXC_NEXT_SCREEN_WIDTH || column % 16 == 1) {
        floating->fetching = false;
    } else if (column % 16 >= FIRST_FETCH && column % 2) {
        unsigned fetch = (column % 16 - FIRST_FETCH) / 2;
        floating->fetching = true;
        floating->fetched = screen_byte(m, column / 16 * 2 + fetch / 2, fetch % 2);
    }
}

void zxc_next_floating_see(zxc_next *m, uint8_t value) {
    if (zxc_next_memory_contended(m)) {
        m->floating_bus.last_contended = value;
    }
}

uint8_t zxc_next_floating_read(const zxc_next *m) {
    bool shows = m->raster.timing == ZXC_NEXT_48K || m->raster.timing == ZXC_NEXT_128K;
    return shows && m->floating_bus.fetching ? m->floating_bus.fetched : 0xFF;
}

uint8_t zxc_next_floating_read_plus3(const zxc_next *m) {
    const zxc_next_floating_bus *floating = &m->floating_bus;
    if (zxc_next_paging_locked(m)) {
        return 0xFF;
    }
    if (m->raster.timing != ZXC_NEXT_PLUS3) {
        return floating->fetching ? floating->fetched : 0xFF;
    }
    return floating->fetching ? floating->fetched | 1 : floating->last_contended;
}
