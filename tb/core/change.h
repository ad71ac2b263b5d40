/* A register, a memory or a port whose logic differs between two versions of the RTL, as the reports show it. */
#pragma once

#include "tb/core/difference.h"

/* Every string is interned. All but the first three may be NULL. */
typedef struct zxc_change {
    const char *kind;  /* "register", "memory", "output", "input" or "source" */
    const char *name;  /* "uart.fifo.stored" */
    const char *state; /* "changed", "added", "removed" or "undecided" */
    const char *old_name;
    const char *place, *old_place;     /* "fifo.vhd:127" */
    const char *how;                   /* "the next value of bit 0 is 1, and was 0" */
    const char *values;                /* that show it: "stored = $04, rd = 1" */
    const char *origin, *origin_place; /* the signal before it at which the difference begins */
} zxc_change;

extern const zxc_text_field zxc_change_fields[];

/* A kind of coverage with a bin for each change that is watched. A hit is a step at which the versions differed there.
 */
#define ZXC_CHANGE_COVERAGE "changed logic"
