/* The copper: 1,024 instructions that wait for the raster and write NextREGs, at 28 MHz.
 *
 *   the raster's line and column -->+--------+--> move
 *   NextREGs $60 to $63 <---------->| copper |
 *                                   +--------+
 *
 * docs/next-timing.md states its behaviour. */
#pragma once

#include "model/next/bus.h"

enum { ZXC_COPPER_INSTRUCTIONS = 1024, ZXC_COPPER_MODE_SHIFT = 6 };

typedef struct {
    uint16_t line, ula_column;
} zxc_copper_inputs;

typedef struct {
    zxc_next_register_write move; /* output, valid for one tick */
    uint8_t mode;                 /* NextREG $62 bits 7:6 */
    uint16_t pc;
    bool stalled;           /* the next tick executes nothing */
    bool asleep;            /* ticks change nothing until the next line or the next write */
    uint16_t write_address; /* in bytes */
    uint8_t high_byte;      /* of NextREG $63 */
    uint16_t list[ZXC_COPPER_INSTRUCTIONS];
} zxc_copper;

/* The list is kept. */
void zxc_copper_reset(zxc_copper *copper);
void zxc_copper_tick(zxc_copper *copper, const zxc_copper_inputs *in);
/* NextREGs $60 to $63. */
void zxc_copper_write(zxc_copper *copper, uint8_t number, uint8_t value);
uint8_t zxc_copper_read(const zxc_copper *copper, uint8_t number);
