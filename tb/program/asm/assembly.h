/* The state of one assembly, shared by the parts of the assembler and by nothing else.
 *
 * Each pass reads all the source into a fresh program. Passes go on until one changes no symbol, and only that
 * one's errors are real: in the others a symbol may be missing or stale. */
#pragma once

#include "model/cpu/instructions.h"
#include "tb/program/asm/assembler.h"
#include "tb/program/asm/operands.h"

enum { ZXC_ASM_SLOTS = ZXC_PROGRAM_MEMORY_SIZE / ZXC_PROGRAM_PAGE_SIZE, ZXC_NEX_HEADER_SIZE = 512 };

/* A line on which a directive or a macro steers the assembly is cut at its colons, into lines of one number. */
typedef struct {
    char *path;
    GPtrArray *lines;
    GArray *numbers; /* uint32_t */
} zxc_asm_file;

typedef struct {
    const zxc_asm_file *file;
    uint32_t begin, end;
} zxc_asm_span;

typedef struct {
    GStrv parameters;
    zxc_asm_span body;
} zxc_macro;

typedef struct zxc_macro_call {
    const zxc_macro *macro;
    GStrv arguments;
    unsigned number; /* sets its local labels apart */
    zxc_scanner place;
    struct zxc_macro_call *outer;
} zxc_macro_call;

typedef enum { ZXC_DEVICE_NONE, ZXC_DEVICE_48K, ZXC_DEVICE_128K, ZXC_DEVICE_NEXT } zxc_asm_device;
typedef enum { ZXC_SYMBOL_LABEL, ZXC_SYMBOL_CONSTANT, ZXC_SYMBOL_VARIABLE } zxc_symbol_kind;

typedef struct {
    /* What lasts from pass to pass. */
    GHashTable *symbols; /* by name */
    GHashTable *by_lower_case;
    GHashTable *files;    /* zxc_asm_file by path */
    GHashTable *binaries; /* GBytes by path */
    size_t included_size;
    unsigned pass;
    zxc_asm_device device; /* it holds for the lines before DEVICE too */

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

    /* This pass, in sjasmplus's dialect. */
    GHashTable *defines, *macros; /* text and zxc_macro, by name */
    zxc_macro_call *call;         /* the innermost, or NULL */
    unsigned calls, open_ifs;
    enum { ZXC_SKIP_NOTHING, ZXC_SKIP_BRANCH, ZXC_SKIP_TO_ENDIF } skip;
    GString *passed_over; /* the names of directives */
    char *foreign;        /* the first error that only sjasmplus can mend */
    bool in_dialect, has_events, runs_commands;
    bool whole_words, plain_commas; /* its --syntax=s and --syntax=a */
    struct {
        uint8_t pages[ZXC_ASM_SLOTS];
        bool wraps[ZXC_ASM_SLOTS];
        unsigned slot;     /* in the device's own numbering */
        GByteArray *taken; /* a flag for each byte of each page */
        bool out_of_view, overlaps;
        int32_t entry, entry_bank; /* from a SAVE directive; else -1 and 0 */
        uint8_t nex[ZXC_NEX_HEADER_SIZE];
    } memory;

    /* This line. */
    zxc_scanner scanner;
    zxc_expression_scope scope;
    zxc_asm_word label, operation;
    bool met_undefined;
    uint32_t line_address, line_size;
    unsigned tstates, short_tstates;
    bool has_value; /* an EQU, whose value the listing shows */
    int32_t value;
    zxc_asm_span insertion; /* an included file or a macro's body, to be read after this line */
    zxc_macro_call *new_call;
    zxc_macro *new_macro; /* whose body is the block that this line opens */
    int32_t repeat;       /* how often to read that block, or -1 if it opens none */
} zxc_assembly;

/* symbols.c */
void zxc_asm_begin_symbols(zxc_assembly *a);
bool zxc_asm_define(zxc_assembly *a, zxc_asm_word name, zxc_symbol_kind kind, int32_t value);
bool zxc_asm_look_up(void *assembly, zxc_scanner *scanner, zxc_asm_word name, int32_t *value);
/* At the end of a pass: a symbol that only the pass before defined has changed too. */
void zxc_asm_note_lost_symbols(zxc_assembly *a);

/* directives.c */
enum {
    ZXC_TAKES_LABEL = 1, /* gives the line's label a value of its own */
    ZXC_DIALECT = 2,     /* belongs to sjasmplus or another assembler, so the word may also be a label */
    ZXC_TAKES_NAME = 4,  /* its operand is a name, which no DEFINE replaces */
    ZXC_OPENS_BLOCK = 8,
    ZXC_CLOSES_BLOCK = 16,
    ZXC_OPENS_IF = 32,
    ZXC_IS_ELSE = 64,
    ZXC_CLOSES_IF = 128,
    ZXC_STEERS = ZXC_OPENS_BLOCK | ZXC_CLOSES_BLOCK | ZXC_OPENS_IF | ZXC_IS_ELSE | ZXC_CLOSES_IF,
};

typedef struct {
    const char *names;            /* separated by blanks; NULL ends a table */
    bool (*run)(zxc_assembly *a); /* NULL: it is not built in */
    unsigned traits;
} zxc_directive;

const zxc_directive *zxc_find_directive(zxc_asm_word word);
bool zxc_asm_read_in_range(zxc_assembly *a, const char *what, int32_t lowest, int32_t highest, int32_t *value);
/* Refuses the line's operation as one that needs sjasmplus. */
bool zxc_asm_refuse(zxc_assembly *a);

/* memory.c */
extern const zxc_directive zxc_memory_directives[];
void zxc_asm_begin_memory(zxc_assembly *a);
/* With NULL for `bytes`, stores `size` times `fill`, as space that cannot be the program's start. */
bool zxc_asm_store(zxc_assembly *a, const uint8_t *bytes, uint8_t fill, size_t size);
/* Reads a page, and maps it at that address. */
bool zxc_asm_set_page(zxc_assembly *a, unsigned address);
/* Chooses the start, and arranges the memory as the goal asks. */
bool zxc_asm_finish_memory(zxc_assembly *a, const zxc_asm_job *job, GError **error);

/* macros.c */
extern const zxc_directive zxc_macro_directives[];
void zxc_macro_free(void *macro);
const zxc_macro *zxc_asm_find_macro(const zxc_assembly *a, zxc_asm_word name);
bool zxc_asm_call_macro(zxc_assembly *a, const zxc_macro *macro);
/* The line with the call's arguments and all definitions put in; NULL if that has no end. The caller frees it. */
char *zxc_asm_expand(zxc_assembly *a, const char *line);

/* statement.c */
zxc_asm_file *zxc_asm_file_new(const char *path, const char *text);
void zxc_asm_file_free(void *data);
/* Assembles the line in a->scanner. */
bool zxc_asm_line(zxc_assembly *a);
/* The traits of the directive with which a line begins, or 0. */
unsigned zxc_asm_line_traits(const char *line);

/* listing.c */
void zxc_asm_list_line(const zxc_assembly *a);

/* sjasmplus.c */
/* For an assembly that has failed with `problem`. */
zxc_program *zxc_asm_hand_over(const zxc_assembly *a, const zxc_asm_job *job, const char *problem, GError **error);
