/* Where a program has been, so that one which has crashed does not look like a good test when its run meets a limit. */
#pragma once

#include "model/next/machine.h"
#include "tb/core/verdict.h"
#include "tb/program/program.h"

enum { ZXC_RECENT_INSTRUCTIONS = 256, ZXC_LONGEST_NOP_RUN = 1024, ZXC_RST_38 = 0x38 };

/* All zero at first. */
typedef struct zxc_whereabouts {
    uint64_t count;
    uint16_t recent[ZXC_RECENT_INSTRUCTIONS]; /* addresses */
    bool opcode_is_blank;                     /* the latest; set by the caller */
    uint64_t run, empty;        /* blank instructions: in a row now, and in all runs that were too long to be meant */
    uint16_t left_from, run_at; /* of the first long run: the instruction before it, and its own start */
} zxc_whereabouts;

/* Empty memory runs as NOP or RST $38. */
static inline bool zxc_is_blank_opcode(uint8_t opcode) {
    return opcode == 0 || opcode == UINT8_MAX;
}

/* An instruction begins at `address`. */
static inline void zxc_whereabouts_add(zxc_whereabouts *w, uint16_t address) {
    const uint16_t last = w->recent[(w->count - 1) % ZXC_RECENT_INSTRUCTIONS];
    w->run = w->count && w->opcode_is_blank ? w->run + 1 : 0;
    /* An interrupt may take the program from its own NOPs to empty memory. */
    if (w->empty == 0 && (w->run == 0 || (address != (uint16_t)(last + 1) && address != ZXC_RST_38))) {
        w->left_from = last;
        w->run_at = address;
    }
    w->empty += w->run < ZXC_LONGEST_NOP_RUN ? 0 : w->run == ZXC_LONGEST_NOP_RUN ? w->run : 1;
    w->recent[w->count++ % ZXC_RECENT_INSTRUCTIONS] = address;
}

/* Adds notes that say where the program is, and whether it seems to have crashed. */
void zxc_whereabouts_tell(const zxc_whereabouts *w, const zxc_next *model, zxc_quirks quirks,
                          const zxc_program *program, zxc_verdict *verdict);
