/* The floating bus: a port that nothing answers shows what the ULA is fetching. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <zxcosim/next.h>

typedef struct {
    bool fetching;
    uint8_t fetched;
    uint8_t last_contended; /* the +3's bus keeps the last byte of contended memory */
} zxc_next_floating_bus;

/* At a falling edge of the 7 MHz clock. */
void zxc_next_floating_clock(zxc_next *m);
/* A byte has gone to or from the memory at the bus's address. */
void zxc_next_floating_see(zxc_next *m, uint8_t value);
/* Port $FF of the 48K and 128K. */
uint8_t zxc_next_floating_read(const zxc_next *m);
/* The ports of the +3 that match 0000 xxxx xxxx xx01. */
uint8_t zxc_next_floating_read_plus3(const zxc_next *m);
