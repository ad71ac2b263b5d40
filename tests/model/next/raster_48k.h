/* The raster counters of the 48K timing, for tests that run the video units with no machine. */
#pragma once

#include "model/next/video/video.h"

enum { LINE_TICKS = 4 * 448, FRAME_TICKS = 312 * LINE_TICKS };

static inline void set_raster(zxc_video_inputs *in, unsigned tick) {
    enum { ULA_START = 64 * LINE_TICKS + 4 * (128 - 11) };
    unsigned ula_tick = (tick + FRAME_TICKS - ULA_START) % FRAME_TICKS;
    in->hc = (uint16_t)(tick % LINE_TICKS / 4);
    in->vc = (uint16_t)(tick % FRAME_TICKS / LINE_TICKS);
    in->ula_column = (uint16_t)(ula_tick % LINE_TICKS / 4);
    in->ula_line = (uint16_t)(ula_tick / LINE_TICKS);
    in->phase = tick % 4;
    in->timing = ZXC_VIDEO_TIMING_48K;
}
