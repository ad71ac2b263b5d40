/* A program: all that one run needs besides the two sides that run it. Every loader and the assembler
 * fill this struct; the lockstep loops only read it. */
#pragma once

#include <zxcosim/cpu.h>

#include "tb/program/events.h"

enum {
    ZXC_PROGRAM_MEMORY_SIZE = 0x10000,
    ZXC_PROGRAM_PAGE_SIZE = 0x2000,
    ZXC_PROGRAM_PAGES = 224, /* the 8 KB RAM pages of a 2 MB Next */
    ZXC_PROGRAM_MAX_ROM = 0x10000
};

typedef struct {
    const char *name;
    int32_t value;
    bool is_label; /* an address in the program, as against an EQU or DEFL */
} zxc_symbol;

typedef struct {
    uint16_t address;
    uint32_t size;
    const char *file;
    uint32_t line;
    const char *text;
} zxc_source_line;

/* An I/O write that puts the machine in the state that a snapshot or a .nex file describes. */
typedef struct {
    uint16_t port;
    uint8_t value;
} zxc_port_write;

typedef struct {
    char *name;    /* the path that it came from, or the name given to its source */
    char *machine; /* "flat", "cpm" or "next" where the file implies or names one; else NULL */

    /* The 64 KB that the CPU sees at the start; zero where nothing was loaded. */
    uint8_t memory[ZXC_PROGRAM_MEMORY_SIZE];
    uint8_t loaded[ZXC_PROGRAM_MEMORY_SIZE / 8]; /* see zxc_program_is_loaded */

    /* A ROM, or NULL. Its first `rom_end` bytes are in `memory` too, and writes below `rom_end` are lost. */
    GBytes *rom;
    uint32_t rom_end;

    /* For the Next: RAM pages (NULL where the program gives none), and the zxc_port_write to do, in order, before the
     * first fetch. A program with any page has all its bytes in pages; `memory` then only shows those paged in. */
    uint8_t *pages[ZXC_PROGRAM_PAGES];
    GArray *setup;
    GBytes *nex;         /* the .nex file that it was loaded from, or that its source saves; else NULL */
    bool black_palettes; /* leave them as at power-on, not as the firmware does */

    zxc_registers registers; /* at the first fetch; WZ and Q cannot be given */
    bool entry_given;        /* a file or a statement named the PC */
    GArray *events;          /* zxc_event */

    GArray *symbols;       /* zxc_symbol, in order of definition */
    GArray *lines;         /* zxc_source_line: each line that made bytes */
    GPtrArray *inputs;     /* the path of each file that was read: no output may overwrite one */
    GPtrArray *notes;      /* what its user should be told of how it was loaded */
    GStringChunk *strings; /* owns the text of symbols, lines, inputs and notes */
} zxc_program;

/* An empty program. Its registers are those of zxc_default_registers. */
zxc_program *zxc_program_new(const char *name);
zxc_program *zxc_program_copy(const zxc_program *program);
void zxc_program_free(zxc_program *program);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_program, zxc_program_free)

/* AF and SP are $FFFF and all else is zero. */
zxc_registers zxc_default_registers(void);

/* Stores bytes and marks them as loaded. Addresses wrap at 64 KB. */
void zxc_program_store(zxc_program *program, uint16_t address, const uint8_t *bytes, size_t size);
bool zxc_program_is_loaded(const zxc_program *program, uint16_t address);
/* The lowest and highest loaded addresses. False if nothing is loaded. */
bool zxc_program_extent(const zxc_program *program, uint16_t *lowest, uint16_t *highest);
/* A RAM page to write to, made and zeroed on first use. */
uint8_t *zxc_program_page(zxc_program *program, unsigned page);
void zxc_program_add_event(zxc_program *program, zxc_event event);
/* Records a file as read. Returns a copy of the path that lasts as long as the program. */
const char *zxc_program_add_input(zxc_program *program, const char *path);

/* Copies the line's file and text. */
void zxc_program_add_line(zxc_program *program, zxc_source_line line);
void zxc_program_add_note(zxc_program *program, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Writes them to standard error. */
void zxc_program_print_notes(const zxc_program *program);

/* For findings and waveforms. These search, so keep them out of the clock loop. An address at which several pages have
 * code has no line and no label. */
const zxc_symbol *zxc_program_symbol(const zxc_program *program, const char *name);
const zxc_source_line *zxc_program_line_at(const zxc_program *program, uint16_t address);
/* "loop" or "loop+3" for an address in assembled code; else NULL. Free it with g_free. */
char *zxc_program_describe_address(const zxc_program *program, uint16_t address);

/* Assembles source text (docs/assembler.md), with the events in its ";!" comments (docs/events.md).
 * `name` stands in messages, and INCLUDE looks beside it. */
zxc_program *zxc_assemble(const char *name, const char *source, GError **error);

typedef struct {
    bool has_origin; /* --org: where a raw binary goes, and starts */
    uint16_t origin;
    const char *rom;     /* --rom, or NULL */
    const char *events;  /* --events, or NULL for the .events file beside the program, if there is one */
    const char *machine; /* --machine, or NULL for the one that the file implies */
    const char *symbols; /* the path of a .sym, SLD or .map file, or NULL */
    bool events_only;    /* the file is not read: a system on the machine will load it */
} zxc_load_options;

/* Loads source or any format of docs/programs.md. With a NULL path, the ROM alone is the program. */
zxc_program *zxc_program_load(const char *path, const zxc_load_options *options, GError **error);

/* Appends the ";!" lines that give the program's version, machine, registers and events. Appended to source
 * that makes the same bytes, they make a file that replays the program exactly. */
void zxc_program_write_events(const zxc_program *program, GString *out);
/* Appends one event as it is written after ";!", with no line end. */
void zxc_event_write(const zxc_event *event, GString *out);
