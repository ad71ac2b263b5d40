/* A short program that sets the video units as they stand at one tick, and then waits. Most wrong pixels need no more,
 * and each line of it can be removed alone. */
#pragma once

#include "model/next/machine.h"

/* Memories hold a pattern, not their own bytes. `part` is the one at fault. The palettes are the firmware's, in which
 * many entries are alike, unless it recolours them. The caller frees it. */
char *zxc_still_source(const zxc_next *m, zxc_next_part part, bool recolours);
