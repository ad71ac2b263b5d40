/* The Next's sound: three AYs, four 8-bit DACs, the beeper and the mixer that sums them into two 13-bit outputs. */
#pragma once

#include <zxcosim/next.h>

#include "model/next/ports.h"
#include "model/next/sound/ay.h"

enum { ZXC_SOUND_AYS = 3, ZXC_SOUND_DACS = 4 };
enum { ZXC_SOUND_SILENCE = 1536 /* at the outputs: the DACs and the Pi's I2S rest at their middles */ };
enum { ZXC_SOUND_LEFT = 1, ZXC_SOUND_RIGHT = 2, ZXC_SOUND_BOTH = 3 };

/* Each thing that the mixer adds: the AYs' channels, chip by chip, then the DACs, then the beeper's two bits. */
enum {
    ZXC_VOICE_DACS = ZXC_SOUND_AYS * ZXC_AY_CHANNELS,
    ZXC_VOICE_EAR = ZXC_VOICE_DACS + ZXC_SOUND_DACS,
    ZXC_VOICE_MIC,
    ZXC_VOICES
};

typedef struct {
    uint16_t level;
    uint8_t sides; /* ZXC_SOUND_LEFT and ZXC_SOUND_RIGHT */
} zxc_voice;

typedef struct {
    zxc_ay ay[ZXC_SOUND_AYS];
    uint8_t active; /* the AY that the ports reach */
    uint8_t sides[ZXC_SOUND_AYS];
    bool tape; /* the EAR input */
    uint8_t dac[ZXC_SOUND_DACS];

    /* The stages on the way to the outputs, each a tick after the last. */
    uint8_t converted[ZXC_SOUND_AYS][ZXC_AY_CHANNELS];
    zxc_voice panned[ZXC_VOICE_DACS];
    zxc_voice summed[ZXC_VOICE_EAR];
    zxc_voice mixed[ZXC_VOICES]; /* these make up the outputs */
    uint8_t settling;            /* the ticks for which a change may still be on its way */
} zxc_next_sound;

void zxc_next_sound_power_on(zxc_next *m);
void zxc_next_sound_reset(zxc_next *m);
/* What a voice adds while its wave is high, and what it adds when it is silent. */
unsigned zxc_next_voice_peak(const zxc_next *m, unsigned voice);
unsigned zxc_next_voice_silence(unsigned voice);

void zxc_next_sound_clock(zxc_next *m);
/* The I/O write in m->io. */
void zxc_next_sound_write_port(zxc_next *m);
bool zxc_next_sound_read_port(const zxc_next *m, zxc_next_port port, uint8_t *value);
void zxc_next_sound_write_register(zxc_next *m, uint8_t number, uint8_t value);
