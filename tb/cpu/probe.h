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

/* The profile under which the fewest trials diverge, of those that have the `needed` quirks. */
const zxc_quirk_set *zxc_probe_profile(const zxc_terms *terms, zxc_quirks needed);

/* Whether the device does better in the trials without the Z80N's opcodes than with them. */
bool zxc_probe_lacks_next_opcodes(const zxc_terms *terms);

/* A program that runs these bytes from the registers' PC, and stops at the first instruction boundary. */
zxc_program *zxc_single_instruction(const zxc_registers *registers, const uint8_t *bytes, size_t size);

/* Sets of registers with no two bytes alike. The first two have every bit each way; each has its own interrupt mode. */
enum { ZXC_PATTERNS = 3 };
zxc_registers zxc_pattern_registers(unsigned pattern);
