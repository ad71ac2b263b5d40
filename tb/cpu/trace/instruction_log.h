/* Writes the instructions of a trace, one a line, each with the registers after it as far as they are known. */
#pragma once

#include <stdio.h>

#include "tb/cpu/trace/follower.h"

/* Set `out` and `quirks`, and leave the rest zero. */
typedef struct zxc_instruction_log {
    FILE *out;
    zxc_quirks quirks;
    uint64_t sample, start; /* the next, and the first of the instruction under way */
    zxc_position position;
    bool headed, open, address_known;
} zxc_instruction_log;

/* These take what the follower hands on. */
void zxc_log_begin(zxc_instruction_log *log, uint64_t sample, bool from_reset);
void zxc_log_boundary(zxc_instruction_log *log, const zxc_boundary *boundary, const zxc_step *next);
void zxc_log_step(zxc_instruction_log *log, const zxc_step *step);
