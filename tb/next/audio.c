#include "tb/next/audio.h"

#include "model/next/sound/sound.h"

/* The largest that keeps the loudest sound, with every voice at its peak, inside 16 bits. */
enum { GAIN = 8 };

void zxc_audio_write_sample(zxc_audio *audio) {
    int16_t frame[2];
    for (unsigned side = 0; side < 2; side++) {
        frame[side] = (int16_t)((int)(audio->sums[side] * GAIN / audio->ticks) - ZXC_SOUND_SILENCE * GAIN);
        audio->sums[side] = 0;
    }
    zxc_wav_add(audio->file, frame, 1);
    audio->ticks = 0;
    audio->phase -= ZXC_NEXT_TICKS_PER_SECOND;
}
