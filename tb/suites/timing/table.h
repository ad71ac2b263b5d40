/* The machine cycles of every opcode: from the instruction table, measured at a CPU's pins, or read from a baseline. */
#pragma once

#include "model/cpu/instructions.h"
#include "support/error.h"

enum { ZXC_TIMING_MOST_CYCLES = 16, ZXC_TIMING_TEXT_SIZE = 12 * ZXC_TIMING_MOST_CYCLES };

/* With no cycles, the CPU never came to its next fetch. */
typedef struct zxc_cycles {
    unsigned count;
    zxc_machine_cycle of[ZXC_TIMING_MOST_CYCLES];
} zxc_cycles;

typedef struct zxc_timing_row {
    zxc_page page;
    uint8_t opcode;
    bool is_short; /* the condition fails, or the block ends */
    zxc_cycles cycles;
} zxc_timing_row;

typedef struct zxc_timing_table {
    zxc_quirks quirks;
    bool measured; /* so each idle T-state counts with the bus cycle before it */
    GArray *rows;  /* of zxc_timing_row, sorted */
} zxc_timing_table;

zxc_timing_table *zxc_timing_new(zxc_quirks quirks, bool measured);
void zxc_timing_free(zxc_timing_table *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_timing_table, zxc_timing_free)

zxc_timing_table *zxc_timing_of_model(zxc_quirks quirks);

static inline zxc_timing_row *zxc_timing_at(const zxc_timing_table *table, unsigned index) {
    return &g_array_index(table->rows, zxc_timing_row, index);
}

/* The order of rows, for g_array_sort. */
int zxc_timing_order(const void *a, const void *b);

/* The row of the same opcode and case; NULL if there is none. */
const zxc_timing_row *zxc_timing_find(const zxc_timing_table *table, const zxc_timing_row *like);

unsigned zxc_cycles_total(const zxc_cycles *cycles);
bool zxc_cycles_equal(const zxc_cycles *a, const zxc_cycles *b);
/* As the pins show them. */
zxc_cycles zxc_cycles_without_idle(const zxc_cycles *cycles);

typedef struct zxc_timing_text {
    char text[ZXC_TIMING_TEXT_SIZE];
} zxc_timing_text;

zxc_timing_text zxc_timing_opcode(const zxc_timing_row *row);                         /* "DD CB 46" */
zxc_timing_text zxc_timing_instruction(const zxc_timing_row *row, zxc_quirks quirks); /* "BIT 0,(IX+d)" */
/* "taken", "not taken", "repeats", "ends", or "" for an opcode with one row. */
const char *zxc_timing_case(const zxc_timing_row *row, zxc_quirks quirks);
zxc_timing_text zxc_cycles_lengths(const zxc_cycles *cycles); /* "4,4,3,5,5"; "none" */
zxc_timing_text zxc_cycles_kinds(const zxc_cycles *cycles);   /* "fetch,fetch,read,write,idle"; "none" */

/* Reads what the functions above write. */
bool zxc_timing_parse_row(const char *opcode, const char *which_case, const char *lengths, const char *kinds,
                          zxc_timing_row *row, GError **error);
