/* The assembler of docs/assembler.md. tb/program/program.h has the short form, zxc_assemble. */
#pragma once

#include "tb/program/program.h"

enum {
    ZXC_ASM_MAX_SOURCE_SIZE = 16 << 20, /* in bytes, of one file, and of all included files together */
    ZXC_ASM_MAX_LINE_LENGTH = 4096,
    ZXC_ASM_MAX_LINES = 500000, /* with each repetition and inclusion counted */
    ZXC_ASM_MAX_NESTING = 16,   /* of INCLUDE and DUP together */
    ZXC_ASM_MAX_PASSES = 32
};

/* `source` is UTF-8 with LF, as support/text.h gives it. A listing is appended to `listing` unless that is NULL. */
zxc_program *zxc_assemble_with_listing(const char *name, const char *source, GString *listing, GError **error);

/* Appends a line "name EQU value" for each symbol, sorted by name, so that another source can include them. */
void zxc_write_symbols(const zxc_program *program, GString *out);
