/* Compares a device's two audio outputs with the model's, at every tick of 28 MHz, and says which voice is wrong. */
#pragma once

#include "model/next/machine.h"
#include "tb/next/blame.h"

typedef struct {
    zxc_next_parts parts;   /* those that the device has */
    uint64_t excused_ticks; /* differences while a part that it lacks, or the Pi's I2S, was sounding */

    /* The model's voices, with the ticks at which each last changed. */
    zxc_voice voices[ZXC_VOICES], voices_before[ZXC_VOICES];
    uint64_t changed[ZXC_VOICES];
} zxc_sound_check;

void zxc_sound_check_note_voices(zxc_sound_check *check, const zxc_next *m);
bool zxc_sound_check_excuse(zxc_sound_check *check, const zxc_next *m);

/* Call this after both sides have taken a tick. It returns false if the device's sound is wrong. */
static inline bool zxc_sound_check_tick(zxc_sound_check *check, const zxc_next *m, const zxc_next_outputs *device) {
    if (m->sound.settling) {
        zxc_sound_check_note_voices(check, m);
    }
    return (m->out.audio_left == device->audio_left && m->out.audio_right == device->audio_right) ||
           zxc_sound_check_excuse(check, m);
}

/* For the tick at which the check failed. The voice, such as "AY 1 channel B", stands as the register's name. */
zxc_next_blame zxc_sound_check_blame(const zxc_sound_check *check, const zxc_next *m, const zxc_next_outputs *device);
