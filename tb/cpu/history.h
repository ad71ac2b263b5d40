/* A history read as instructions, any run of which can be cut out as a program of its own. */
#pragma once

#include "tb/cpu/lockstep.h"

/* An instruction, with any interrupt response or time in HALT that follows it. */
typedef struct zxc_history_entry {
    unsigned step, access; /* its first of each */
    zxc_registers registers;
    zxc_position instruction, last; /* at the end of the instruction, and of the entry */
} zxc_history_entry;

typedef struct zxc_history_access {
    zxc_bus_kind kind;
    uint16_t address;
    uint8_t byte;
    bool ignored; /* as the opcode is that is fetched in HALT or for an NMI */
} zxc_history_access;

typedef struct zxc_history_index {
    const zxc_history *history;
    GArray *entries, *accesses;
    unsigned count; /* of the entries that are whole, and come before any stop */
    bool junk;      /* the data bus changed between reads */
} zxc_history_index;

/* The end of a trial as the model runs it alone. The caller frees it. */
zxc_history *zxc_model_history(const zxc_terms *terms, const zxc_trial *trial);

zxc_history_index zxc_index_history(const zxc_history *history);
void zxc_history_index_clear(zxc_history_index *index);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(zxc_history_index, zxc_history_index_clear)

/* A program that repeats entries `first` to `last` and stops. If they read one address twice and got two bytes, it
 * is exact only when run from a zxc_history_source. */
zxc_program *zxc_cut_history(const zxc_history_index *index, unsigned first, unsigned last);

/* The same for the instruction alone, with no pin event. */
zxc_program *zxc_cut_instruction(const zxc_history_index *index, unsigned entry);

/* The history as it would have run with WAIT or BUSRQ high throughout: each other input moves at the same point of the
 * same instruction as before. The caller frees it. */
zxc_history *zxc_history_without(const zxc_history *history, zxc_pins pin);

typedef struct zxc_history_source {
    zxc_byte_source source;
    const GArray *accesses;
    unsigned first, next;
} zxc_history_source;

zxc_history_source zxc_history_source_new(const zxc_history_index *index, unsigned first_entry);
