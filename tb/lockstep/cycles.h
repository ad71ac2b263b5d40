/* Bus cycles, read from one side's pins alone. The tstate and bus levels compare these. */
#pragma once

#include "tb/lockstep/step.h"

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

/* A core that uses one clock edge cannot put a strobe in the middle of a T-state, so it puts it in that T-state or
 * the next. For each kind of cycle it must always do the same. */
typedef struct zxc_strobe_style {
    bool known[ZXC_BUS_KINDS];
    int delay[ZXC_BUS_KINDS]; /* in T-states, of the actual side */
} zxc_strobe_style;
