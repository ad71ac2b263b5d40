/* Chooses how many clocks pass with a core's enables low before each edge of the Z80's clock. The gaps are irregular,
 * yet they depend only on the address of the last fetch and the edges since. So an instruction meets the same gaps in a
 * shrunk program as in the case that it came from. */
#pragma once

#include <zxcosim/pins.h>

#include "support/random.h"

typedef struct {
    zxc_random random;
    zxc_pins last; /* the last step */
} zxc_gaps;

/* Call after each edge. */
static inline void zxc_gaps_follow(zxc_gaps *gaps, zxc_pins step) {
    if (!(step & ZXC_RESET_N))
        gaps->random.state = 0;
    else if (gaps->last & ~step & ZXC_M1_N)
        gaps->random.state = zxc_address(step);
    gaps->last = step;
}

/* Half are 0, most others 1 or 2, and one in 256 is long. */
static inline int zxc_gaps_next(zxc_gaps *gaps) {
    enum { SHORTEST_LONG_GAP = 17, LONG_GAPS = 32 };
    static const uint8_t short_gaps[] = {0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 2, 2, 3};
    const uint64_t bits = zxc_random_next(&gaps->random);
    if ((uint8_t)bits == 0)
        return SHORTEST_LONG_GAP + (int)((bits >> 8) % LONG_GAPS);
    return short_gaps[(bits >> 8) % sizeof short_gaps];
}
