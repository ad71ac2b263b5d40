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
    bool pushed, pushed_high; /* the CPU's last machine cycle was one of the two pushes */
} zxc_nmi_return;

/* After each edge of the CPU's clock from an NMI to its RETN. */
void zxc_nmi_return_follow(zxc_nmi_return *chip, const zxc_nmi_return_inputs *in);

/* The quirk dma-spoils-nmi-return: what the DMA writes in a bus grant after a push is taken for the pushed byte. */
static inline void zxc_nmi_return_follow_dma(zxc_nmi_return *chip, const zxc_next_bus *bus) {
    if (chip->pushed && (bus->strobes & ZXC_BUS_WR))
        chip->address[chip->pushed_high] = bus->data;
}
