/* The NMI's return address, which can be kept in NextREGs in place of the stack.
 *
 *   the CPU's bus and machine cycle -->+------------+--> diverted: MREQ is kept from memory
 *   NextREG $C0 bit 3 ---------------->| NMI return |<-> NextREGs $C2 and $C3
 *                                      +------------+
 */
#pragma once

#include <zxcosim/cpu.h>

#include "model/next/bus.h"

typedef struct {
    zxc_next_bus bus;
    zxc_position position;
    bool stackless;
} zxc_nmi_return_inputs;

/* All zeros is the state after a reset. */
typedef struct {
    uint8_t address[2]; /* low, high */
    bool pending;       /* the next RETN takes it from here. Leaving the stackless mode clears this. */
    bool diverted;      /* in this memory cycle */
    bool high;          /* the byte that the cycle is for */
    bool popping;
} zxc_nmi_return;

/* After each edge of the CPU's clock from an NMI to its RETN. */
void zxc_nmi_return_follow(zxc_nmi_return *chip, const zxc_nmi_return_inputs *in);
