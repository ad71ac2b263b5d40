#include "model/next/contention.h"

enum { BANKS_OF_128K = 8, SCREEN_BANK = 5, FIRST_PLUS3_BANK = 4, FETCH_PERIOD = 16 };

/* A bit for each clock of the ULA's fetch period, set where the CPU must wait. */
enum { BUSY_CLOCKS = 0x7FF8, BUSY_CLOCKS_PLUS3 = 0xFFF9 };

bool zxc_page_is_contended(unsigned page, unsigned timing) {
    unsigned bank = page / 2;
    if (bank >= BANKS_OF_128K)
        return false;
    switch (timing) {
    case ZXC_NEXT_48K: return bank == SCREEN_BANK;
    case ZXC_NEXT_128K: return bank % 2;
    case ZXC_NEXT_PLUS3: return bank >= FIRST_PLUS3_BANK;
    default: return false;
    }
}

void zxc_contention_settle(zxc_contention *contention, const zxc_contention_inputs *in) {
    bool plus3 = in->timing == ZXC_NEXT_PLUS3;
    unsigned clocks = plus3 ? BUSY_CLOCKS_PLUS3 : BUSY_CLOCKS;
    bool busy = in->enabled && in->timing != ZXC_NEXT_PENTAGON && zxc_raster_on_screen(in->ula_column, in->ula_line) &&
                (clocks >> in->ula_column % FETCH_PERIOD & 1);
    contention->wait = busy && plus3 && in->shared_page && in->mreq;
    contention->hold_clock =
        busy && !plus3 &&
        ((in->shared_page && !contention->memory_passed) || (in->shared_port && !contention->io_passed));
}
