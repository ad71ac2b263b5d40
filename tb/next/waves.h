/* The machine's waveform, and a GTKWave save file with a group for each part. */
#pragma once

#include "rtl-bridge/sim.h"
#include "tb/next/signals.h"

typedef struct zxc_next_waves zxc_next_waves;

/* With no `device_parts` only the model is written. The inner signals, if any, are read at each tick. */
zxc_next_waves *zxc_next_waves_open(const char *path, zxc_next_parts device_parts, zxc_quirks quirks,
                                    const zxc_inner_signal *inner, size_t inner_count, GError **error);
/* The marker goes where `mismatch` first rises. */
void zxc_next_waves_add(zxc_next_waves *waves, const zxc_next_sample *sample, bool mismatch);

/* Both free it. The groups of `opened` start unfolded. */
bool zxc_next_waves_finish(zxc_next_waves *waves, zxc_next_parts opened, GError **error);
void zxc_next_waves_discard(zxc_next_waves *waves);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_next_waves, zxc_next_waves_discard)
