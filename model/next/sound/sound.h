/* The Next's sound: three AYs, four 8-bit DACs, the beeper and the mixer that sums them into two 13-bit outputs.
 *
 *   the enable, EAR, MIC, I2S ---->+-------+--> left
 *   NextREGs $06, $08, $09 ------->| sound |--> right
 *   the AYs' and DACs' ports <---->+-------+
 */
#pragma once

#include "model/next/ports.h"
#include "model/next/sound/ay.h"
#include "model/next/sound/i2s.h"

enum { ZXC_SOUND_ENABLE_PERIOD = 16 };
enum { ZXC_SOUND_AYS = 3, ZXC_SOUND_DACS = 4 };
enum { ZXC_SOUND_SILENCE = 1536 /* at the outputs: the DACs and the Pi's I2S rest at their middles */ };
enum { ZXC_SOUND_LEFT = 1, ZXC_SOUND_RIGHT = 2, ZXC_SOUND_BOTH = 3 };

/* Each thing that the mixer adds: the AYs' channels, chip by chip, then the DACs, the beeper's two bits, and the Pi's
 * two sides. */
enum {
    ZXC_VOICE_DACS = ZXC_SOUND_AYS * ZXC_AY_CHANNELS,
    ZXC_VOICE_EAR = ZXC_VOICE_DACS + ZXC_SOUND_DACS,
    ZXC_VOICE_MIC,
    ZXC_VOICE_I2S_LEFT,
    ZXC_VOICE_I2S_RIGHT,
    ZXC_VOICES
};

typedef struct {
    uint16_t level;
    uint8_t sides; /* ZXC_SOUND_LEFT and ZXC_SOUND_RIGHT */
} zxc_voice;

/* NextREG $06 bits 1:0. The fourth value is the AY too, held in reset. */
typedef enum { ZXC_SOUND_YM, ZXC_SOUND_AY, ZXC_SOUND_HELD = 3 } zxc_sound_chip;

/* Call zxc_sound_wake when one of these changes. */
typedef struct {
    uint16_t i2s[2]; /* left, right */
    uint8_t chip;    /* zxc_sound_chip */
    uint8_t mono;    /* a bit for each AY */
    bool three_ays, acb, dacs;
    bool ear, mic;
    bool beeper_diverted; /* to the internal speaker alone */
} zxc_sound_inputs;

typedef struct {
    zxc_ay ay[ZXC_SOUND_AYS];
    uint8_t active; /* the AY that the ports reach */
    uint8_t sides[ZXC_SOUND_AYS];
    uint8_t dac[ZXC_SOUND_DACS];

    /* The stages on the way to the outputs, each a tick after the last. */
    uint8_t converted[ZXC_SOUND_AYS][ZXC_AY_CHANNELS];
    zxc_voice panned[ZXC_VOICE_DACS];
    zxc_voice summed[ZXC_VOICE_EAR];
    zxc_voice mixed[ZXC_VOICES]; /* these make up the outputs */
    uint16_t left, right;
    uint8_t settling; /* the ticks for which a change may still be on its way */
} zxc_sound;

void zxc_sound_power_on(zxc_sound *sound);
void zxc_sound_reset(zxc_sound *sound);
void zxc_sound_wake(zxc_sound *sound);

/* `tick` is the low byte of the tick's number: the AYs divide the sound enable from power-on, and no reset disturbs
 * that. Only the ticks that are due change anything. */
void zxc_sound_tick(zxc_sound *sound, const zxc_sound_inputs *in, uint8_t tick);

static inline bool zxc_sound_due(const zxc_sound *sound, uint8_t tick) {
    return sound->settling || tick % ZXC_SOUND_ENABLE_PERIOD == ZXC_SOUND_ENABLE_PERIOD - 1;
}

/* An I/O write to a set of ports, of which it ignores those that are not its own: at its first tick, and at each later
 * one. */
void zxc_sound_write_port(zxc_sound *sound, const zxc_sound_inputs *in, zxc_next_ports ports, uint8_t value);
void zxc_sound_hold_write(zxc_sound *sound, zxc_next_ports ports);
/* The selected register of the active AY, or with `info` port $BFF5. */
uint8_t zxc_sound_read(const zxc_sound *sound, const zxc_sound_inputs *in, bool info);
/* NextREGs $2C to $2E. */
void zxc_sound_write_register(zxc_sound *sound, const zxc_sound_inputs *in, uint8_t number, uint8_t value);

/* What a voice adds while its wave is high, and what it adds when it is silent. */
unsigned zxc_sound_voice_peak(const zxc_sound *sound, const zxc_sound_inputs *in, unsigned voice);
unsigned zxc_next_voice_silence(unsigned voice);
