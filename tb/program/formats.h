/* The readers of program files. To add a format, write its reader and add a row to the table in load.c. */
#pragma once

#include "support/error.h"
#include "tb/program/program.h"

enum {
    ZXC_MAX_PROGRAM_FILE = 16 << 20,
    ZXC_MAX_SYMBOL_LINE = 4096,
    ZXC_BANK_SIZE = 2 * ZXC_PROGRAM_PAGE_SIZE,
    ZXC_PORT_BORDER = 0x00FE,
    ZXC_PORT_128K_PAGING = 0x7FFD,
    ZXC_PORT_PLUS3_PAGING = 0x1FFD,
    /* What BASIC leaves in these registers, and programs started from it rely on. */
    ZXC_BASIC_IY = 0x5C3A,
    ZXC_BASIC_I = 0x3F
};

typedef struct {
    const uint8_t *bytes;
    size_t size;
} zxc_file;

/* Each fills an empty program, whose name stands in messages. */
bool zxc_read_hex(zxc_file file, zxc_program *program, GError **error);
bool zxc_read_sna(zxc_file file, zxc_program *program, GError **error);
bool zxc_read_z80(zxc_file file, zxc_program *program, GError **error);
bool zxc_read_tap(zxc_file file, zxc_program *program, GError **error);
bool zxc_read_nex(zxc_file file, zxc_program *program, GError **error);

/* A .nex file of the program's RAM, PC and SP. */
GBytes *zxc_write_nex(const zxc_program *program, GError **error);
/* The same under a given header, which is told of the banks. */
GBytes *zxc_write_nex_with_header(const zxc_program *program, const uint8_t *header);

/* Adds the labels and lines in sjasmplus's .sym or SLD, or in z88dk's .map. The second has the file's text at hand. */
bool zxc_program_read_symbols(zxc_program *program, const char *path, GError **error);
bool zxc_program_parse_symbols(zxc_program *program, const char *path, const char *text, GError **error);

/* zxc_program_load for a file that is already in memory. It looks for no events file beside it. */
zxc_program *zxc_program_parse(const char *name, zxc_file file, const zxc_load_options *options, GError **error);

static inline uint16_t zxc_word_at(const uint8_t *bytes) {
    return (uint16_t)(bytes[0] | bytes[1] << 8);
}

/* banks.c: for the formats that hold 16 KB banks. */
void zxc_program_store_bank(zxc_program *program, unsigned bank, size_t offset, const uint8_t *bytes, size_t size);
/* Copies a bank into the quarter of `memory` in which the CPU sees it. */
void zxc_program_show_bank(zxc_program *program, unsigned quarter, unsigned bank);
/* Sets IY, I and the interrupt mode as BASIC leaves them. */
void zxc_program_start_from_basic(zxc_program *program);
void zxc_program_add_setup(zxc_program *program, uint16_t port, uint8_t value);
void zxc_program_add_nextreg(zxc_program *program, uint8_t number, uint8_t value);
