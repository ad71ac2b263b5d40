/* The expansion bus: what a card sees of the machine's bus, and what it can take over.
 *
 *   the bus, its ports and memory -->+-----------+--> the connector's pins
 *   NextREGs $80, $81, $8A --------->| expansion |--> ROMCS, IORQULA and INT, as they act
 *   ROMCS, IORQULA, INT, data ------>+-----------+--> the card's byte
 *
 * docs/next-timing.md states its behaviour. */
#pragma once

#include "model/next/ports.h"

typedef struct {
    uint8_t mode;      /* NextREG $80 bits 7, 5 and 4, as they are in force */
    bool clock_on;     /* NextREG $81 bit 4, likewise */
    uint8_t control;   /* NextREG $81 */
    uint8_t propagate; /* NextREG $8A */
    uint32_t lines;    /* of zxc_next_inputs */
} zxc_expansion_inputs;

/* The machine's side of the connector. */
typedef struct {
    zxc_next_bus bus;
    zxc_next_ports ports; /* the machine's own that the address selects */
    bool own_memory;      /* the address is in the bottom 16 KB, and does not reach the ROM */
    bool interrupt, ieo;
} zxc_expansion_cycle;

typedef struct {
    bool ula_taken;      /* IORQULA, as it stood when IORQ was last high */
    uint8_t interrupted; /* the machine's INT at the last two ticks: the board brings it back from the connector */
} zxc_expansion;

bool zxc_expansion_has_memory(const zxc_expansion_inputs *in);
bool zxc_expansion_has_io(const zxc_expansion_inputs *in);
bool zxc_expansion_takes_rom(const zxc_expansion_inputs *in);
/* Whether a card keeps the ULA from an I/O cycle at this address. */
bool zxc_expansion_takes_ula(const zxc_expansion_inputs *in, uint16_t address);
uint8_t zxc_expansion_data(const zxc_expansion_inputs *in);
/* What a read of the ULA's port gives, if the keyboard gives `keys`. */
uint8_t zxc_expansion_read_ula(const zxc_expansion_inputs *in, uint16_t address, uint8_t keys);
/* Whether the connector's INT is low. */
bool zxc_expansion_interrupt(const zxc_expansion *expansion, const zxc_expansion_inputs *in);

/* `pins` are those of the end of the last tick. */
void zxc_expansion_tick(zxc_expansion *expansion, const zxc_expansion_inputs *in, const zxc_next_bus *bus,
                        zxc_pins pins);

/* As zxc_next_outputs.expansion. `cycle` is not read while the bus is off. */
zxc_pins zxc_expansion_pins(const zxc_expansion *expansion, const zxc_expansion_inputs *in,
                            const zxc_expansion_cycle *cycle);
