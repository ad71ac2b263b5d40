/* Scenes: programs that put the video units through their modes, for `verify --machine next`. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <zxcosim/next_pins.h>

typedef struct {
    const char *name;     /* "sprites-mid-line" */
    zxc_next_part part;   /* the one that it is aimed at */
    zxc_next_parts needs; /* all that the device must have */
    bool is_random;       /* else the seed makes no difference */
    bool is_survey;       /* it goes through every mode of its part */
} zxc_video_scene;

/* Each scene ends with DI and HALT within this many ticks of its start. */
enum { ZXC_VIDEO_SCENE_MAX_TICKS = 12000000 };

size_t zxc_video_scene_count(void);
zxc_video_scene zxc_video_scene_at(size_t index);

/* Assembler source. The caller frees it with g_free. */
char *zxc_video_scene_source(size_t index, uint64_t seed);
