/* Gathers the wrong pixels of a frame, so that a finding can count them, show them all, and name the layer at fault. */
#pragma once

#include <zxcosim/next_pins.h>

#include "tb/core/finding.h"
#include "tb/next/picture.h"

typedef struct zxc_video_damage zxc_video_damage;

typedef struct {
    zxc_next_parts parts;   /* those that the device has */
    uint64_t excused_ticks; /* differences in pixels that a part the device lacks had a hand in */
    unsigned frame;         /* from 0 */
    uint16_t line;
    bool complete; /* the frame has ended */
    zxc_video_damage *damage;
    zxc_frame model;
} zxc_video_check;

zxc_video_check *zxc_video_check_new(zxc_next_parts device_parts);
void zxc_video_check_free(zxc_video_check *check);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_video_check, zxc_video_check_free)

bool zxc_video_check_differ(zxc_video_check *check, const zxc_video_output *pixel, uint16_t actual);

/* Call both after each tick, with the model's video.out. Once a frame has ended, take its finding and forget it. */
static inline bool zxc_video_check_ends_frame(zxc_video_check *check, const zxc_video_output *pixel) {
    check->complete = pixel->line < check->line;
    check->frame += check->complete;
    return check->complete;
}

/* False if the pixel is wrong, and can be judged. */
static inline bool zxc_video_check_tick(zxc_video_check *check, const zxc_video_output *pixel, uint16_t expected,
                                        uint16_t actual) {
    check->line = pixel->line;
    check->model.rgb[pixel->line][pixel->column] = expected;
    return expected == actual || !zxc_video_check_differ(check, pixel, actual);
}

void zxc_video_check_forget(zxc_video_check *check);

/* "frame 1, line 70, column 300 (paper x 22, y 6)". The caller frees it. */
char *zxc_video_place(unsigned frame, const zxc_video_output *pixel);

typedef struct {
    zxc_next_part part; /* the likeliest to be at fault */
    uint64_t digest;    /* of the wrong pixels */
    unsigned frame, line, column;
    uint16_t model_rgb, device_rgb;
    zxc_video_layer layer; /* what the model drew there */
    unsigned wrong_pixels;

    /* The same in words, each a single line. */
    char *where;  /* "frame 1, line 70, column 300 (paper x 22, y 6)" */
    char *what;   /* "rgb is 7,0,0, expected 0,7,0: the model draws a sprite there" */
    char *extent; /* "1,204 wrong pixels in lines 70 to 85 ..." */

    GBytes *png[ZXC_PICTURES];
} zxc_video_finding;

/* For a frame with a wrong pixel. */
zxc_video_finding *zxc_video_check_finding(const zxc_video_check *check, bool with_pictures);
void zxc_video_finding_free(zxc_video_finding *finding);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_video_finding, zxc_video_finding_free)
