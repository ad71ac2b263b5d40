/* The state of one assembly, shared by the parts of the assembler and by nothing else.
 *
 * Each pass reads all the source into a fresh program. Passes go on until one changes no symbol, and only that
 * one's errors are real: in the others a symbol may be missing or stale. */
#pragma once

#include "model/cpu/instructions.h"
#include "tb/program/asm/assembler.h"
#include "tb/program/asm/expression.h"

typedef struct {
    char *path;
    char **lines;
    uint32_t line_count;
} zxc_source;

typedef enum { ZXC_SYMBOL_LABEL, ZXC_SYMBOL_CONSTANT, ZXC_SYMBOL_VARIABLE } zxc_symbol_kind;

typedef struct {
    /* What lasts from pass to pass. */
    GHashTable *symbols; /* by name */
    GHashTable *by_lower_case;
    GHashTable *sources;  /* zxc_source by path */
    GHashTable *binaries; /* GBytes by path */
    size_t included_size;
    unsigned pass;

    /* This pass. */
    zxc_program *program;
    GString *listing; /* or NULL */
    GString *errors;
    unsigned error_count;
    char *unsettled; /* the first symbol whose value changed, or NULL */
    GString *parent; /* the label to which local labels belong */
    uint32_t pc;
    int32_t first_byte; /* the address of the first instruction or datum, or -1 */
    size_t work;
    unsigned nesting;
    bool listing_off, ended, gave_up;

    /* This line. */
    zxc_scanner scanner;
    zxc_expression_scope scope;
    zxc_word label;
    bool met_undefined;
    uint32_t line_address, line_size;
    unsigned tstates, short_tstates;
    bool has_value; /* an EQU, whose value the listing shows */
    int32_t value;
    const zxc_source *include; /* to be read after this line */
    int32_t repeat;            /* how often to read the block that this line opens, or -1 */
} zxc_assembly;

/* symbols.c */
void zxc_asm_begin_symbols(zxc_assembly *a);
bool zxc_asm_define(zxc_assembly *a, zxc_word name, zxc_symbol_kind kind, int32_t value);
bool zxc_asm_look_up(void *assembly, zxc_scanner *scanner, zxc_word name, int32_t *value);

/* directives.c */
typedef struct {
    const char *name;
    bool (*run)(zxc_assembly *a);
    bool takes_label; /* gives the line's label a value of its own */
} zxc_directive;

const zxc_directive *zxc_find_directive(zxc_word word);
/* 1 if the directive opens a repeated block, -1 if it closes one, else 0. It may be NULL. */
int zxc_directive_block_change(const zxc_directive *directive);
/* Whether other assemblers know the word as a directive. */
bool zxc_is_foreign_directive(zxc_word word);
bool zxc_asm_emit(zxc_assembly *a, const uint8_t *bytes, size_t size);
zxc_source *zxc_source_new(const char *path, const char *text);
void zxc_source_free(void *source);

/* statement.c */
/* Assembles the line in a->scanner. */
bool zxc_asm_line(zxc_assembly *a);
/* zxc_directive_block_change for the first statement of a line. */
int zxc_asm_block_change(const char *line);

/* listing.c */
void zxc_asm_list_line(const zxc_assembly *a);
