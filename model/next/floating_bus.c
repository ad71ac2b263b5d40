#include "model/next/machine.h"

/* Of each 16 clocks: pixels, attribute, pixels and attribute, for two clocks each. */
enum { FIRST_FETCH = 9 };

static bool beside_paper(const zxc_next *m) {
    return m->raster.ula_line >= ZXC_NEXT_SCREEN_LINES || m->raster.ula_column >= ZXC_NEXT_SCREEN_WIDTH;
}

static bool shows_screen(const zxc_next *m) {
    return m->floating_bus.fetching && !beside_paper(m);
}

void zxc_next_floating_clock(zxc_next *m) {
    zxc_next_floating_bus *floating = &m->floating_bus;
    unsigned column = m->raster.ula_column;
    if (beside_paper(m) || column % 16 == 1) {
        floating->fetching = false;
    } else if (column % 16 >= FIRST_FETCH && column % 2) {
        unsigned fetch = (column % 16 - FIRST_FETCH) / 2;
        const zxc_ula_cell *cell = &m->video.ula.fetching[fetch / 2];
        floating->fetching = true;
        floating->fetched = fetch % 2 ? cell->attributes[0] : cell->pixels[0];
    }
}

void zxc_next_floating_see(zxc_next *m, uint8_t value) {
    if (zxc_next_memory_contended(m)) {
        m->floating_bus.last_contended = value;
    }
}

uint8_t zxc_next_floating_read(const zxc_next *m) {
    bool shows = m->raster.timing == ZXC_NEXT_48K || m->raster.timing == ZXC_NEXT_128K;
    return shows && shows_screen(m) ? m->floating_bus.fetched : 0xFF;
}

uint8_t zxc_next_floating_read_plus3(const zxc_next *m) {
    const zxc_next_floating_bus *floating = &m->floating_bus;
    if (zxc_next_paging_locked(m)) {
        return 0xFF;
    }
    if (m->raster.timing != ZXC_NEXT_PLUS3) {
        return shows_screen(m) ? floating->fetched : 0xFF;
    }
    return shows_screen(m) ? floating->fetched | 1 : floating->last_contended;
}
