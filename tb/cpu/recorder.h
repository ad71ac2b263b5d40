/* Writes steps as a waveform with a scope for each side, and a GTKWave save file that shows the pins in pairs. */
#pragma once

#include "rtl-bridge/sim.h"
#include "tb/cpu/monitor.h"

typedef struct zxc_recorder zxc_recorder;

/* If the actual side has no name, only the expected one is written. The inner signals, if any, are read at each
 * step. */
zxc_recorder *zxc_recorder_open(const char *path, const zxc_comparison *comparison, const zxc_inner_signal *inner,
                                size_t inner_count, GError **error);

/* `mismatch` is the signal of that name: pass zxc_monitor_diverged. The marker goes where it first rises. */
void zxc_recorder_add(zxc_recorder *recorder, const zxc_step *step, bool mismatch);

/* Both free the recorder. */
bool zxc_recorder_finish(zxc_recorder *recorder, GError **error);
void zxc_recorder_discard(zxc_recorder *recorder);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_recorder, zxc_recorder_discard)
