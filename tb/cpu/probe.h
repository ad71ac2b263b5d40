/* Short trials that settle the terms on which a device is compared. None of them can excuse a difference: they choose
 * among ways of looking, and what they leave out is reported. */
#pragma once

#include "tb/cpu/lockstep.h"

/* Whether RFSH ever falls. Some cores have the port, but tie it high. */
bool zxc_probe_refresh(zxc_device *device);

/* Sets the terms' feeding and strobe style, and the items of a read-out that are wrong even after a NOP. Fails if the
 * device faults or never fetches. */
bool zxc_probe_feeding(zxc_terms *terms, GError **error);

/* The items that are wrong after a NOP; all of them if the registers cannot be loaded or read. */
bool zxc_probe_wrong_items(const zxc_terms *terms, uint32_t *items, GError **error);

/* How many of a set of telling opcodes diverge, by weight. */
unsigned zxc_probe_opcode_distance(const zxc_terms *terms);

/* The profile under which the fewest trials diverge. */
const zxc_quirk_set *zxc_probe_profile(const zxc_terms *terms);

/* A program that runs these bytes from the registers' PC, and stops at the first instruction boundary. */
zxc_program *zxc_single_instruction(const zxc_registers *registers, const uint8_t *bytes, size_t size);

/* Two sets of registers that have every bit each way, and no two bytes alike. */
zxc_registers zxc_pattern_registers(bool inverted);
