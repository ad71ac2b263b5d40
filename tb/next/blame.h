/* Which part of the machine a wrong signal points to, judged from the model's state at that tick. */
#pragma once

#include "tb/next/signals.h"

typedef struct {
    zxc_next_part part;
    zxc_next_parts others; /* whose fault could look the same */
    char register_name[64];
    char reason[128]; /* what the model is doing */
} zxc_next_blame;

/* `before` is the model's bus step before this one; `expected` and `actual` are the signal's values. */
zxc_next_blame zxc_next_assign_blame(const zxc_next *m, const zxc_signal *signal, zxc_pins before, unsigned expected,
                                     unsigned actual);
