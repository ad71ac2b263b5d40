/* Some differences show only at one moment of something that runs by itself, such as noise or the raster. A line before
 * that moment can go only if a pause of the same length takes its place. */
#pragma once

#include "tb/next/session.h"

typedef struct {
    uint32_t tstates;
    bool at_28mhz; /* where each read of memory takes one more */
} zxc_pause;

/* Runs a new session for so many ticks. Element N is how long it stayed on line N + 1 of its program's source, the
 * first time that it came there. The caller frees it. */
zxc_pause *zxc_time_lines(zxc_next_session *session, unsigned lines, uint64_t ticks);

/* One line that takes that long and changes A, F and DE, or nothing. Below 32 T-states it may fall a little short. */
void zxc_append_pause(GString *source, zxc_pause pause);
bool zxc_is_pause(const char *line);
