/* Frames of the Next's video as pictures. */
#pragma once

#include "model/next/video/video.h"
#include "support/error.h"

enum { ZXC_FRAME_COLUMNS = 912, ZXC_FRAME_LINES = 320 }; /* the largest of any timing */

/* RRRGGGBBB, by the column and line of zxc_video_output. */
typedef struct {
    uint16_t rgb[ZXC_FRAME_LINES][ZXC_FRAME_COLUMNS];
} zxc_frame;

/* Each line is drawn twice, so that the pixels of the paper come out square. */
GBytes *zxc_frame_png(const zxc_frame *frame, const zxc_video_geometry *geometry, bool with_blanking, GError **error);
