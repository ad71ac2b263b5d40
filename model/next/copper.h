/* The copper: 1,024 instructions that wait for the raster and write NextREGs, at 28 MHz. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <zxcosim/next.h>

enum { ZXC_COPPER_INSTRUCTIONS = 1024, ZXC_COPPER_MODE_SHIFT = 6 };

typedef struct {
    uint8_t mode; /* NextREG $62 bits 7:6, once it has been noticed */
    uint16_t pc;
    bool moving; /* the second tick of a MOVE */
    uint16_t move;
    uint8_t high_byte; /* of NextREG $63 */
    uint16_t list[ZXC_COPPER_INSTRUCTIONS];
} zxc_next_copper;

void zxc_next_copper_reset(zxc_next *m);
/* NextREGs $60 and $63. */
void zxc_next_copper_write(zxc_next *m, uint8_t number, uint8_t value);
void zxc_next_copper_clock(zxc_next *m);
