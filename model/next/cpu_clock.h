/* The board's clock for the CPU.
 *
 *   tick, speed -------->+-----------+
 *   CLOCK_PHASE -------->| CPU clock |--> the CPU's clock, after each edge of 28 MHz
 *   CONTEND ------------>+-----------+
 *
 * <zxcosim/next_pins.h> states its behaviour. */
#pragma once

#include "model/next/bus.h"

typedef struct {
    uint8_t tick;  /* the low bits of its number */
    uint8_t speed; /* zxc_next_speed */
    bool phase, contend;
} zxc_cpu_clock_inputs;

typedef struct {
    bool divided; /* the clock of 3.5, 7 or 14 MHz */
    bool parked;  /* the CPU's clock is not that one: it has not risen since the speed was 28 MHz */
    bool fast;    /* the CPU's clock is that of 28 MHz */
} zxc_cpu_clock;

/* A rising edge of 28 MHz. Returns the level of the CPU's clock after it. */
static inline bool zxc_cpu_clock_tick(zxc_cpu_clock *clock, const zxc_cpu_clock_inputs *in) {
    const bool before = clock->divided;
    if (in->speed >= ZXC_NEXT_14MHZ)
        clock->divided = in->tick % 2 == 0;
    else if (in->speed == ZXC_NEXT_7MHZ)
        clock->divided = in->tick % 4 < 2;
    else if (in->tick % 4 == 0)
        clock->divided = !in->phase || (before && in->contend);
    if (in->speed == ZXC_NEXT_28MHZ)
        return clock->fast = clock->parked = true;
    if (!clock->parked)
        return clock->divided;
    clock->fast = false;
    clock->parked = before || !clock->divided;
    return true;
}

/* A falling edge of 28 MHz, with the speed as it now stands. Returns true if the CPU's clock falls too. */
static inline bool zxc_cpu_clock_falls(const zxc_cpu_clock *clock, unsigned speed) {
    return clock->fast && speed == ZXC_NEXT_28MHZ;
}
