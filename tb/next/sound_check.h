/* Says which voice is wrong when a device's sound differs. */
#pragma once

#include "model/next/machine.h"
#include "tb/next/blame.h"

typedef struct {
    zxc_next_parts parts;   /* those that the device has */
    uint64_t excused_ticks; /* differences while a part that it lacks was sounding */

    /* The model's voices, with the ticks at which each last changed. */
    zxc_voice voices[ZXC_VOICES], voices_before[ZXC_VOICES];
    uint64_t changed[ZXC_VOICES];
} zxc_sound_check;

/* Call this after each tick in which the model's sound is settling. */
void zxc_sound_check_note_voices(zxc_sound_check *check, const zxc_next *m);
/* Whether a sample that differs cannot be judged. */
bool zxc_sound_check_excuse(zxc_sound_check *check, const zxc_next *m);

/* For the tick at which a sample is wrong. The voice, such as "AY 1 channel B", stands as the register's name. */
zxc_next_blame zxc_sound_check_blame(const zxc_sound_check *check, const zxc_next *m, const zxc_next_outputs *device);
