/* A waveform's moments as the pins had them. The start of the waveform is surveyed to learn two things that it does not
 * state: which end of a bus with an ascending range is bit 0, and whether a clock has to be supplied. */
#pragma once

#include <zxcosim/pins.h>

#include "waves/reader.h"

/* Pins go straight to their places in the first word of a moment. The second holds what has to be worked on. */
enum { ZXC_WORD_PINS, ZXC_WORD_EXTRAS };

typedef struct zxc_moments {
    /* Set by the caller, before the survey. */
    zxc_wave_reader *reader;
    zxc_pins watched, inverted;
    GArray *ascending; /* zxc_pins: the place of each signal with such a range; emptied if they need no turning */
    bool has_enable;

    /* With no clock: the time between samples, each of which becomes one clock. Times are then doubled. */
    uint64_t period;
    bool late; /* the samples were taken in the second half of a T-state */

    GArray *ahead;
    guint ahead_used;
    GError *failure; /* met while reading ahead */
    bool ended, plain;
    zxc_wave_moment made, held, coming;
    bool has_coming;
    uint64_t halves, half; /* of the samples that `held` stands for */
    zxc_pins last_levels;
} zxc_moments;

bool zxc_moments_survey(zxc_moments *moments, GError **error);
void zxc_moments_clear(zxc_moments *moments);

const zxc_wave_moment *zxc_moments_make(zxc_moments *moments, GError **error);

/* As zxc_wave_next and zxc_wave_last_time. */
static inline const zxc_wave_moment *zxc_moments_next(zxc_moments *moments, GError **error) {
    return moments->plain ? zxc_wave_next(moments->reader, error) : zxc_moments_make(moments, error);
}

static inline uint64_t zxc_moments_last_time(const zxc_moments *moments) {
    return zxc_wave_last_time(moments->reader) * (moments->period ? 2 : 1);
}
