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
    bool slow;     /* the clock of 3.5 MHz */
    uint8_t speed; /* the one adopted */
} zxc_cpu_clock;

/* A rising edge of 28 MHz. Returns the level of the CPU's clock after it. */
static inline bool zxc_cpu_clock_tick(zxc_cpu_clock *clock, const zxc_cpu_clock_inputs *in) {
    if (in->tick % 4 == 0) {
        clock->slow = !in->phase || (clock->slow && in->contend);
        clock->speed = in->speed;
    }
    if (clock->speed != in->speed)
        return true;
    switch (clock->speed) {
    case ZXC_NEXT_3MHZ5: return clock->slow;
    case ZXC_NEXT_7MHZ: return in->tick % 4 < 2;
    case ZXC_NEXT_14MHZ: return in->tick % 2 == 0;
    default: return true;
    }
}

/* A falling edge of 28 MHz, with the speed as it now stands. Returns true if the CPU's clock falls too. */
static inline bool zxc_cpu_clock_falls(zxc_cpu_clock *clock, unsigned speed) {
    return clock->speed == ZXC_NEXT_28MHZ && speed == ZXC_NEXT_28MHZ;
}
