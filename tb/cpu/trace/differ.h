/* Compares two traces edge by edge, whatever their timescales. Both are taken from their first fetch, and again from
 * the first fetch after each reset. */
#pragma once

#include "tb/core/verdict.h"
#include "tb/cpu/signals.h"
#include "tb/sources/trace/recording.h"

typedef struct zxc_diff_setup {
    zxc_level level;
    uint64_t most_tstates; /* 0: no limit */
    const char *folder;    /* for the waveforms of findings; NULL: write none */
    const char *wave;      /* a waveform of all that is compared; NULL: none */
} zxc_diff_setup;

/* Fails only if it cannot begin. A damaged trace is trouble in the verdict. */
bool zxc_diff_recordings(zxc_recording *const recordings[ZXC_SIDES], const zxc_diff_setup *setup, zxc_verdict *verdict,
                         GError **error);
