#include "model/next/machine.h"

enum { BANKS_OF_128K = 8, FETCH_PERIOD = 16 };

/* A bit for each clock of the ULA's fetch period, set where the CPU must wait. */
enum { BUSY_CLOCKS = 0x7FF8, BUSY_CLOCKS_PLUS3 = 0xFFF9 };

bool zxc_next_memory_contended(const zxc_next *m) {
    unsigned bank = m->reg[ZXC_NR_MMU0 + m->bus.address / ZXC_NEXT_PAGE_SIZE] / 2U;
    if (bank >= BANKS_OF_128K) {
        return false;
    }
    switch (m->raster.timing) {
    case ZXC_NEXT_48K: return bank == 5;
    case ZXC_NEXT_128K: return bank % 2;
    case ZXC_NEXT_PLUS3: return bank >= 4;
    default: return false;
    }
}

static bool io_contended(const zxc_next *m) {
    const zxc_next_ports contended =
        ZXC_PORT_BIT(ZXC_PORT_ULA) | ZXC_PORT_BIT(ZXC_PORT_ULAPLUS_SELECT) | ZXC_PORT_BIT(ZXC_PORT_ULAPLUS_DATA) |
        (m->raster.timing == ZXC_NEXT_128K || m->raster.timing == ZXC_NEXT_PLUS3 ? ZXC_PORT_BIT(ZXC_PORT_7FFD) : 0);
    return (m->bus.strobes & ZXC_BUS_IORQ) && (zxc_next_decode(m, m->bus.address) & contended);
}

void zxc_next_contention_clock(zxc_next *m) {
    zxc_next_contention *contention = &m->contention;
    contention->memory_passed = m->bus.strobes & ZXC_BUS_MREQ;
    contention->io_passed = io_contended(m);
}

static bool ula_busy(const zxc_next *m) {
    const zxc_next_raster *raster = &m->raster;
    unsigned busy = raster->timing == ZXC_NEXT_PLUS3 ? BUSY_CLOCKS_PLUS3 : BUSY_CLOCKS;
    return m->speed == ZXC_NEXT_3MHZ5 && !m->contention.disabled && raster->timing != ZXC_NEXT_PENTAGON &&
           raster->ula_line < ZXC_NEXT_SCREEN_LINES && raster->ula_column < ZXC_NEXT_SCREEN_WIDTH &&
           (busy >> raster->ula_column % FETCH_PERIOD & 1);
}

void zxc_next_contention_settle(zxc_next *m) {
    zxc_next_contention *contention = &m->contention;
    bool hold_clock = false;
    contention->wait = false;
    if (ula_busy(m)) {
        bool memory = zxc_next_memory_contended(m);
        if (m->raster.timing == ZXC_NEXT_PLUS3) {
            contention->wait = memory && (m->bus.strobes & ZXC_BUS_MREQ);
        } else {
            hold_clock = (memory && !contention->memory_passed) || (io_contended(m) && !contention->io_passed);
        }
    }
    zxc_next_drive(m, ZXC_NEXT_OUT_CONTEND, hold_clock);
}
