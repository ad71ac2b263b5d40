/* One edge of a CPU's clock on both sides. Live devices, recorded traces and passive checkers all come down to these.
 */
#pragma once

#include <zxcosim/cpu.h>

#include "tb/core/signals.h"

/* Strictest first. */
typedef enum zxc_level { ZXC_LEVEL_EDGE, ZXC_LEVEL_TSTATE, ZXC_LEVEL_BUS } zxc_level;

static inline const char *zxc_level_name(zxc_level level) {
    return level == ZXC_LEVEL_EDGE ? "edge" : level == ZXC_LEVEL_TSTATE ? "tstate" : "bus";
}

/* The first five words are as tb/core/signals.h lays down. */
typedef struct zxc_step {
    zxc_pins pins[ZXC_SIDES];
    zxc_pins unknown;      /* outputs of the actual side that are X: wrong wherever they count */
    zxc_pins unjudged;     /* bits that cannot be judged at this edge, such as those of a register not yet learnt */
    uint64_t time;         /* in the unit of the waveform; never goes back */
    zxc_position position; /* of the reference after the edge; all zero if it is not known */
    /* At the bus level the side that is ahead may stand still, and its word is then a copy of its last. */
    bool paused[ZXC_SIDES];
} zxc_step;

typedef enum zxc_bus_kind {
    ZXC_BUS_NONE,
    ZXC_BUS_FETCH,
    ZXC_BUS_READ,
    ZXC_BUS_WRITE,
    ZXC_BUS_IN,
    ZXC_BUS_OUT,
    ZXC_BUS_ACKNOWLEDGE,
    /* These move no data over the bus, and may overlap the cycles that do. */
    ZXC_BUS_REFRESH,
    ZXC_BUS_GRANT,
    ZXC_BUS_NEXTREG,
    ZXC_BUS_KINDS
} zxc_bus_kind;

/* The transfer whose strobes are active in this word. */
static inline zxc_bus_kind zxc_transfer_of(zxc_pins pins) {
    if (!(pins & ZXC_IORQ_N)) {
        if (!(pins & ZXC_M1_N))
            return ZXC_BUS_ACKNOWLEDGE;
        return !(pins & ZXC_WR_N) ? ZXC_BUS_OUT : !(pins & ZXC_RD_N) ? ZXC_BUS_IN : ZXC_BUS_NONE;
    }
    if (pins & ZXC_MREQ_N)
        return ZXC_BUS_NONE;
    if (!(pins & ZXC_WR_N))
        return ZXC_BUS_WRITE;
    return pins & ZXC_RD_N ? ZXC_BUS_NONE : pins & ZXC_M1_N ? ZXC_BUS_READ : ZXC_BUS_FETCH;
}

/* The transfer under way, given the one at the last edge. M1 may end before the strobes of its fetch do. */
static inline zxc_bus_kind zxc_transfer_after(zxc_bus_kind last, zxc_pins pins) {
    const zxc_bus_kind kind = zxc_transfer_of(pins);
    return last == ZXC_BUS_FETCH && kind == ZXC_BUS_READ ? last : kind;
}
