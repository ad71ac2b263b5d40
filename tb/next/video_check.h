/* Compares a device's colours, syncs and blanking with the model's, at every tick of 28 MHz.
 *
 * A wrong pixel does not disturb the rest of the machine, so the run can go on to the end of that frame: the finding
 * then counts the frame's wrong pixels and shows them all.
 */
#pragma once

#include <zxcosim/next_pins.h>

#include "tb/next/picture.h"

enum { ZXC_VIDEO_LINES = ZXC_NEXT_OUT_HSYNC_N | ZXC_NEXT_OUT_VSYNC_N | ZXC_NEXT_OUT_CSYNC_N | ZXC_NEXT_OUT_BLANK_N };

typedef struct zxc_video_damage zxc_video_damage;

typedef struct {
    zxc_next_parts parts; /* those that the device has */
    uint32_t line_mask;   /* the pins that are judged */
    uint16_t rgb_mask;
    uint64_t ticks;
    uint64_t excused_ticks; /* differences in pixels that a part the device lacks had a hand in */
    unsigned frame;         /* from 0 */
    uint16_t line;
    bool complete; /* the frame with a wrong pixel in it has ended */
    zxc_video_damage *damage;
    zxc_frame model;
} zxc_video_check;

zxc_video_check *zxc_video_check_new(zxc_next_parts device_parts);
void zxc_video_check_free(zxc_video_check *check);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_video_check, zxc_video_check_free)

void zxc_video_check_differ(zxc_video_check *check, const zxc_video_output *pixel, const zxc_next_outputs *model,
                            const zxc_next_outputs *device);

/* Call this after both sides have taken a tick, with the model's video.out. It returns false when the run should
 * stop, because the finding is complete. If the run ends sooner, ask for the finding all the same. */
static inline bool zxc_video_check_tick(zxc_video_check *check, const zxc_video_output *pixel,
                                        const zxc_next_outputs *model, const zxc_next_outputs *device) {
    if (pixel->line < check->line) {
        check->complete = check->damage != NULL;
        check->frame++;
    }
    if (check->complete) {
        return false;
    }
    check->line = pixel->line;
    check->ticks++;
    check->model.rgb[pixel->line][pixel->column] = model->rgb;
    if (((model->lines ^ device->lines) & check->line_mask) | ((model->rgb ^ device->rgb) & check->rgb_mask)) {
        zxc_video_check_differ(check, pixel, model, device);
    }
    return true;
}

/* True from the first wrong tick on: the moment to keep the waveform's history. */
static inline bool zxc_video_check_failed(const zxc_video_check *check) {
    return check->damage != NULL;
}

enum { ZXC_PICTURE_MODEL, ZXC_PICTURE_DEVICE, ZXC_PICTURE_DIFFERENCE, ZXC_PICTURES };

typedef struct {
    zxc_next_part part; /* the likeliest to be at fault */
    uint64_t tick;      /* of the first wrong pixel, counted in calls of zxc_video_check_tick */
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

/* For a check that has failed. */
zxc_video_finding *zxc_video_check_finding(const zxc_video_check *check, GError **error);
void zxc_video_finding_free(zxc_video_finding *finding);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_video_finding, zxc_video_finding_free)

/* Writes STEM-model.png, STEM-rtl.png and STEM-difference.png. Returns their paths, for g_strfreev. */
char **zxc_video_finding_write_pictures(const zxc_video_finding *finding, const char *stem, GError **error);
