/* The assembler of docs/assembler.md. tb/program/program.h has the short form, zxc_assemble. */
#pragma once

#include "tb/program/program.h"

enum {
    ZXC_ASM_MAX_SOURCE_SIZE = 16 << 20, /* in bytes, of one file, and of all included files together */
    ZXC_ASM_MAX_LINE_LENGTH = 4096,
    ZXC_ASM_MAX_LINES = 500000, /* with each repetition and inclusion counted */
    ZXC_ASM_MAX_NESTING = 16,   /* of INCLUDE, DUP and macros together */
    ZXC_ASM_MAX_PASSES = 32
};

typedef enum {
    ZXC_ASM_TO_RUN,   /* `memory` is what the CPU sees at the start */
    ZXC_ASM_TO_IMAGE, /* `memory` has every byte at its own address; fails if two pages share one */
    ZXC_ASM_TO_NEX,   /* the first of those if the source has SAVENEX, and else the second */
} zxc_asm_goal;

typedef struct {
    zxc_asm_goal goal;
    bool may_hand_over; /* the name is the source's path, which sjasmplus may be given */
    GString *listing;   /* is appended to; may be NULL */

} zxc_asm_job;

/* `source` is UTF-8 with LF, as support/text.h gives it. */
zxc_program *zxc_assemble_job(const char *name, const char *source, const zxc_asm_job *job, GError **error);

/* Appends a line "name EQU value" for each symbol, sorted by name, so that another source can include them. */
void zxc_write_symbols(const zxc_program *program, GString *out);
