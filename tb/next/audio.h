/* --audio: the machine's two outputs as a WAV file. Each sample is the mean of the ticks that it spans. */
#pragma once

#include <zxcosim/next_pins.h>

#include "waves/wav.h"

enum { ZXC_AUDIO_RATE = 48000 };

typedef struct {
    zxc_wav_writer *file; /* NULL where none was asked for */
    uint32_t phase;       /* a sample is due when this reaches ZXC_NEXT_TICKS_PER_SECOND */
    uint32_t ticks;
    uint32_t sums[2];
} zxc_audio;

void zxc_audio_write_sample(zxc_audio *audio);

static inline void zxc_audio_tick(zxc_audio *audio, const zxc_next_outputs *outputs) {
    audio->sums[0] += outputs->audio_left;
    audio->sums[1] += outputs->audio_right;
    audio->ticks++;
    audio->phase += ZXC_AUDIO_RATE;
    if (audio->phase >= ZXC_NEXT_TICKS_PER_SECOND)
        zxc_audio_write_sample(audio);
}
