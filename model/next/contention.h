/* The ULA's claim on the bus at 3.5 MHz. The 48K and 128K stop the CPU's clock; the +3 uses WAIT. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <zxcosim/next.h>

typedef struct {
    bool disabled;      /* NextREG $08 bit 6, once it has taken effect */
    bool memory_passed; /* MREQ was low at the CPU's last rising edge: the cycle has had its delay */
    bool io_passed;     /* likewise for IORQ to a contended port */
    bool wait;
} zxc_next_contention;

/* Whether the MMU page at the bus's address is one that the ULA shares. */
bool zxc_next_memory_contended(const zxc_next *m);
/* At a rising edge of the CPU's clock. */
void zxc_next_contention_clock(zxc_next *m);
/* Sets the CONTEND pin and the wait from the bus and the raster as they now stand. */
void zxc_next_contention_settle(zxc_next *m);
