/* One clock edge of a CPU that is only watched: in a recorded trace, or by a passive checker. */
#pragma once

#include <stdbool.h>
#include <zxcosim/pins.h>

typedef struct zxc_sample {
    /* As pins.h describes a step. An absent pin has its inactive level, and an absent enable is high. */
    zxc_pins pins;
    zxc_pins unknown; /* outputs and bits of D_IN that are X */
    uint64_t time;
    bool after_gap; /* edges are missing before this one, as after $dumpoff */
} zxc_sample;
