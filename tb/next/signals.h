/* A machine's signals, and how its waveforms show them. */
#pragma once

#include "tb/sources/next_sources.h"

extern const zxc_signal_table zxc_next_table;

/* A tick lasts this many picoseconds in waveforms. */
enum { ZXC_NEXT_TICK_TIME = 35714 };

void zxc_next_sample_state(zxc_next_step *step, const zxc_next *model);

/* The style for sides of these names, which have those parts. `opened` are the groups to show first. */
zxc_wave_style zxc_next_wave_style(const char *const names[ZXC_SIDES], zxc_next_parts parts, zxc_next_parts opened,
                                   zxc_quirks cpu_quirks);
