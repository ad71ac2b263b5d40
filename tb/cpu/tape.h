/* A tape read as instructions, any run of which can be cut out as a program of its own. */
#pragma once

#include "tb/cpu/lockstep.h"

/* An instruction, with any interrupt response or time in HALT that follows it. */
typedef struct zxc_tape_entry {
    unsigned step, access; /* its first of each */
    zxc_registers registers;
} zxc_tape_entry;

typedef struct zxc_tape_access {
    zxc_bus_kind kind;
    uint16_t address;
    uint8_t byte;
    bool ignored; /* as the opcode is that is fetched in HALT or for an NMI */
} zxc_tape_access;

typedef struct zxc_tape_index {
    const zxc_tape *tape;
    GArray *entries, *accesses;
    unsigned count; /* of the entries that begin by the given edge */
    bool junk;      /* the data bus changed between reads */
} zxc_tape_index;

zxc_tape_index zxc_index_tape(const zxc_tape *tape, uint64_t last_edge);
void zxc_tape_index_clear(zxc_tape_index *index);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(zxc_tape_index, zxc_tape_index_clear)

/* A program that repeats entries `first` to `last` and stops. If they read one address twice and got two bytes, it
 * is exact only when run from a zxc_tape_source. */
zxc_program *zxc_cut_tape(const zxc_tape_index *index, unsigned first, unsigned last);

/* The tape as it would have run with WAIT or BUSRQ high throughout: each other input moves at the same point of the
 * same instruction as before. The caller frees it. */
zxc_tape *zxc_tape_without(const zxc_tape *tape, zxc_pins pin);

typedef struct zxc_tape_source {
    zxc_byte_source source;
    const GArray *accesses;
    unsigned first, next;
} zxc_tape_source;

zxc_tape_source zxc_tape_source_new(const zxc_tape_index *index, unsigned first_entry);
