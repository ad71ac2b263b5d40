/* Outputs mean nothing during a reset, with one exception. The chip asks for three clocks of RESET, and a write that
 * comes after those would spoil memory. */
#pragma once

#include "tb/core/finding.h"
#include "tb/cpu/signals.h"

typedef struct zxc_reset_watch {
    unsigned edges;   /* for which RESET has been low */
    unsigned seen_at; /* the count of edges at the first such write; 0 if there has been none */
    zxc_pins write;   /* the pins then */
} zxc_reset_watch;

/* Takes each step. Pins that are X make no write. */
static inline void zxc_watch_reset(zxc_reset_watch *watch, zxc_pins pins, zxc_pins unknown) {
    enum { GRACE_EDGES = 6 };
    const zxc_pins low = ~pins & ~unknown;
    watch->edges = low & ZXC_RESET_N ? watch->edges + 1 : 0;
    if (watch->edges > GRACE_EDGES && !watch->seen_at && (low & ZXC_WR_N) && (low & (ZXC_MREQ_N | ZXC_IORQ_N))) {
        watch->seen_at = watch->edges;
        watch->write = pins;
    }
}

/* For a watch that has seen a write. `who` is "the core" or "the trace". */
zxc_finding *zxc_reset_write_finding(const zxc_reset_watch *watch, const char *who);
zxc_difference zxc_reset_write_difference(const zxc_reset_watch *watch);
