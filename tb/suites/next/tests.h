/* The tests of `verify --machine next`. Each is a generator of assembler source.
 *
 * A test checks nothing itself: whatever it reads crosses the bus, where it is compared. To add a group, write a table
 * like zxc_next_dma_tests and list it in suite.c. */
#pragma once

#include "support/random.h"
#include "tb/next/parts.h"

/* The source so far. It begins at $8000 with interrupts off and SP at $C000, and DI and HALT are added to it. */
typedef struct {
    GString *code;
    GString *data; /* goes after the HALT: handlers, tables, and anything with an ORG of its own */
    zxc_random random;
    unsigned variant;
    zxc_next_parts parts; /* those of the device */
    unsigned labels;
} zxc_asm_text;

/* A test with variants runs once for each; the variant's name is added to its own. */
typedef enum {
    ZXC_ONCE,
    ZXC_AT_EACH_SPEED,  /* the CPU is at that speed when it begins */
    ZXC_IN_EACH_MODEL,  /* 48K, 128K, +3 and Pentagon timing: see zxc_emit_timing */
    ZXC_IN_EACH_TIMING, /* those, then the first three at 60 Hz */
    ZXC_ON_EACH_PAGE,   /* of opcodes: the variant is a zxc_page */
    ZXC_FOUR_TIMES      /* with other random numbers */
} zxc_variants;

typedef struct {
    const char *name; /* "dma/prescaler"; NULL ends a table */
    void (*write)(zxc_asm_text *source);
    zxc_variants variants;
    zxc_next_parts aimed_at;
    zxc_next_parts also_needs;
} zxc_next_test;

extern const zxc_next_test zxc_next_register_tests[], zxc_next_memory_tests[], zxc_next_overlay_tests[],
    zxc_next_timing_tests[], zxc_next_dma_tests[], zxc_next_interrupt_tests[], zxc_next_copper_tests[],
    zxc_next_cpu_tests[];
extern const zxc_next_test zxc_next_tour;

/* The suffixes, ending with NULL. */
const char *const *zxc_variant_names(zxc_variants variants);
/* The caller frees it. */
char *zxc_next_test_source(const zxc_next_test *test, unsigned variant, uint64_t seed, zxc_next_parts parts);

/* One line, indented unless it begins with a label and its colon. */
void zxc_emit(zxc_asm_text *source, const char *format, ...) G_GNUC_PRINTF(2, 3);
void zxc_emit_data(zxc_asm_text *source, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Begins a round: lines that need only what comes before the test's first round. */
#define ZXC_ROUND_MARK "\n; round\n"
static inline void zxc_begin_round(zxc_asm_text *source) {
    g_string_append(source->code, &ZXC_ROUND_MARK[1]);
}

/* These change A, F and BC at most. */
void zxc_emit_nextreg(zxc_asm_text *source, unsigned number, unsigned value);
void zxc_emit_read_nextreg(zxc_asm_text *source, unsigned number); /* into A; nothing if the device lacks its part */
void zxc_emit_out(zxc_asm_text *source, unsigned port, unsigned value);
void zxc_emit_in(zxc_asm_text *source, unsigned port);
/* Reads and writes a byte near the end of an MMU slot, where no code lies. It changes HL. */
void zxc_emit_touch(zxc_asm_text *source, unsigned slot);
/* For about that many T-states. */
void zxc_emit_delay(zxc_asm_text *source, unsigned tstates);
/* Up to a few instructions that take time and change nothing that matters. */
void zxc_emit_jitter(zxc_asm_text *source);
/* Sets the variant's display timing, and waits until it is in force and the ULA's first line is near. */
void zxc_emit_timing(zxc_asm_text *source);
/* Until the low byte of the video line has that value. */
void zxc_emit_wait_for_line(zxc_asm_text *source, unsigned line);
/* A table at $BE00 that sends each vector to the label. Sets I and IM 2. */
void zxc_emit_vectors(zxc_asm_text *source, const char *handler);
/* Loads the copper's list from address 0, and ends it with a wait that never ends. */
void zxc_emit_copper_list(zxc_asm_text *source, const uint16_t *list, size_t count);

unsigned zxc_pick(zxc_asm_text *source, unsigned bound);
unsigned zxc_pick_byte(zxc_asm_text *source);
#define ZXC_PICK_FROM(source, array) ((array)[zxc_pick(source, G_N_ELEMENTS(array))])
/* A number for a label that no other has. */
unsigned zxc_new_label(zxc_asm_text *source);
