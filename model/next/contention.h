/* The ULA's claim on the bus at 3.5 MHz. The 48K and 128K stop the CPU's clock; the +3 uses WAIT.
 *
 *   MREQ, a contended page or port -->+------------+--> hold_clock
 *   the ULA's column and line ------->| contention |--> wait
 *   display timing ------------------>+------------+
 */
#pragma once

#include "model/next/raster.h"

typedef struct {
    bool enabled; /* the speed is 3.5 MHz, and NextREG $08 allows it */
    bool mreq;
    bool shared_page; /* the address lies in a page that the ULA shares */
    bool shared_port; /* IORQ is low at a contended port */
    uint8_t timing;   /* zxc_next_model */
    uint16_t ula_column, ula_line;
} zxc_contention_inputs;

typedef struct {
    bool memory_passed; /* MREQ was low at the CPU's last rising edge: the cycle has had its delay */
    bool io_passed;     /* likewise for IORQ to a contended port */
    bool hold_clock, wait;
} zxc_contention;

/* Whether the ULA shares an MMU page in a display timing. */
bool zxc_page_is_contended(unsigned page, unsigned timing);

/* A rising edge of the CPU's clock. */
static inline void zxc_contention_rise(zxc_contention *contention, bool mreq, bool shared_port) {
    contention->memory_passed = mreq;
    contention->io_passed = shared_port;
}

/* The outputs follow the inputs with no clock between. */
void zxc_contention_settle(zxc_contention *contention, const zxc_contention_inputs *in);
