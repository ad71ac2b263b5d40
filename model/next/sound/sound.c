#include "model/next/sound/sound.h"

#include <string.h>

#include "model/next/registers.h"

enum { CONTROL_MARK = 0x9C, CONTROL_LEFT = 0x40, CONTROL_RIGHT = 0x20, CONTROL_CHIP = 0x03, REGISTER_NUMBER = 0x1F };
enum { DAC_A, DAC_B, DAC_C, DAC_D, DAC_SILENCE = 0x80, DAC_GAIN = 4, EAR_LEVEL = 512, MIC_LEVEL = 128 };
enum { ENABLES_PER_STEP = 8, STEP_PHASE = 1, STAGES = 5, INFO_CHIP_SHIFT = 6 };

static bool is_ym(const zxc_sound_inputs *in) {
    return !(in->chip & ZXC_SOUND_AY);
}

static void reset_ays(zxc_sound *sound) {
    sound->active = 0;
    memset(sound->converted, 0, sizeof sound->converted);
    for (unsigned chip = 0; chip < ZXC_SOUND_AYS; chip++) {
        zxc_ay_reset(&sound->ay[chip]);
        sound->sides[chip] = ZXC_SOUND_BOTH;
    }
}

void zxc_sound_power_on(zxc_sound *sound) {
    *sound = (zxc_sound){0};
    for (unsigned chip = 0; chip < ZXC_SOUND_AYS; chip++)
        zxc_ay_power_on(&sound->ay[chip]);
}

void zxc_sound_wake(zxc_sound *sound) {
    sound->settling = STAGES;
}

void zxc_sound_reset(zxc_sound *sound) {
    reset_ays(sound);
    memset(sound->dac, DAC_SILENCE, sizeof sound->dac);
    zxc_sound_wake(sound);
}

static void mix(zxc_sound *sound, const zxc_sound_inputs *in) {
    memcpy(sound->mixed, sound->summed, sizeof sound->summed);
    uint8_t sides = in->beeper_diverted ? 0 : ZXC_SOUND_BOTH;
    sound->mixed[ZXC_VOICE_EAR] = (zxc_voice){in->ear ? EAR_LEVEL : 0, sides};
    sound->mixed[ZXC_VOICE_MIC] = (zxc_voice){in->mic ? MIC_LEVEL : 0, sides};
    sound->mixed[ZXC_VOICE_I2S_LEFT] = (zxc_voice){in->i2s[0], ZXC_SOUND_LEFT};
    sound->mixed[ZXC_VOICE_I2S_RIGHT] = (zxc_voice){in->i2s[1], ZXC_SOUND_RIGHT};
    unsigned left = 0;
    unsigned right = 0;
    for (unsigned i = 0; i < ZXC_VOICES; i++) {
        left += sound->mixed[i].sides & ZXC_SOUND_LEFT ? sound->mixed[i].level : 0;
        right += sound->mixed[i].sides & ZXC_SOUND_RIGHT ? sound->mixed[i].level : 0;
    }
    sound->left = (uint16_t)left;
    sound->right = (uint16_t)right;
}

static void sum(zxc_sound *sound) {
    for (unsigned i = 0; i < ZXC_VOICE_DACS; i++) {
        sound->summed[i] = sound->panned[i];
        sound->summed[i].sides &= sound->sides[i / ZXC_AY_CHANNELS];
    }
    for (unsigned dac = 0; dac < ZXC_SOUND_DACS; dac++) {
        uint16_t level = sound->dac[dac] * DAC_GAIN;
        sound->summed[ZXC_VOICE_DACS + dac] = (zxc_voice){level, dac <= DAC_B ? ZXC_SOUND_LEFT : ZXC_SOUND_RIGHT};
    }
}

static void pan_and_convert(zxc_sound *sound, const zxc_sound_inputs *in) {
    static const uint8_t abc[] = {ZXC_SOUND_LEFT, ZXC_SOUND_BOTH, ZXC_SOUND_RIGHT};
    static const uint8_t acb[] = {ZXC_SOUND_LEFT, ZXC_SOUND_RIGHT, ZXC_SOUND_BOTH};
    for (unsigned chip = 0; chip < ZXC_SOUND_AYS; chip++) {
        const zxc_ay *ay = &sound->ay[chip];
        bool heard = chip == sound->active || in->three_ays;
        bool mono = in->mono >> chip & 1;
        for (unsigned channel = 0; channel < ZXC_AY_CHANNELS; channel++) {
            uint8_t sides = mono ? ZXC_SOUND_BOTH : (in->acb ? acb : abc)[channel];
            sound->panned[chip * ZXC_AY_CHANNELS + channel] =
                (zxc_voice){sound->converted[chip][channel], heard ? sides : 0};
            sound->converted[chip][channel] = zxc_ay_amplitude(ay->output[channel], is_ym(in));
        }
    }
}

static void clock_ays(zxc_sound *sound, unsigned phase) {
    for (unsigned chip = 0; chip < ZXC_SOUND_AYS; chip++) {
        zxc_ay *ay = &sound->ay[chip];
        if (!ay->settled && zxc_ay_clock(ay))
            zxc_sound_wake(sound);
        if (phase % ENABLES_PER_STEP == STEP_PHASE)
            zxc_ay_step(ay, phase != STEP_PHASE);
    }
}

void zxc_sound_tick(zxc_sound *sound, const zxc_sound_inputs *in, uint8_t tick) {
    if (sound->settling) {
        /* From the last stage to the first, so that each takes what the one before it held. */
        sound->settling--;
        mix(sound, in);
        sum(sound);
        pan_and_convert(sound, in);
        if (!in->dacs)
            memset(sound->dac, DAC_SILENCE, sizeof sound->dac);
    }
    if (tick % ZXC_SOUND_ENABLE_PERIOD == ZXC_SOUND_ENABLE_PERIOD - 1)
        clock_ays(sound, tick / ZXC_SOUND_ENABLE_PERIOD);
    if (in->chip == ZXC_SOUND_HELD)
        reset_ays(sound);
}

unsigned zxc_sound_voice_peak(const zxc_sound *sound, const zxc_sound_inputs *in, unsigned voice) {
    if (voice < ZXC_VOICE_DACS)
        return zxc_ay_amplitude(zxc_ay_volume(&sound->ay[voice / ZXC_AY_CHANNELS], voice % ZXC_AY_CHANNELS), is_ym(in));
    if (voice < ZXC_VOICE_EAR)
        return sound->dac[voice - ZXC_VOICE_DACS] * DAC_GAIN;
    if (voice >= ZXC_VOICE_I2S_LEFT)
        return in->i2s[voice - ZXC_VOICE_I2S_LEFT];
    return voice == ZXC_VOICE_EAR ? EAR_LEVEL : MIC_LEVEL;
}

unsigned zxc_next_voice_silence(unsigned voice) {
    if (voice >= ZXC_VOICE_I2S_LEFT)
        return ZXC_I2S_SILENCE;
    return voice >= ZXC_VOICE_DACS && voice < ZXC_VOICE_EAR ? DAC_SILENCE * DAC_GAIN : 0;
}

static void write_control(zxc_sound *sound, const zxc_sound_inputs *in, uint8_t value) {
    static const uint8_t chips[] = {0, 2, 1, 0};
    if (value <= REGISTER_NUMBER) {
        sound->ay[sound->active].selected = value;
    } else if ((value & CONTROL_MARK) == CONTROL_MARK && in->three_ays) {
        sound->active = chips[value & CONTROL_CHIP];
        sound->sides[sound->active] =
            (value & CONTROL_LEFT ? ZXC_SOUND_LEFT : 0) | (value & CONTROL_RIGHT ? ZXC_SOUND_RIGHT : 0);
        zxc_sound_wake(sound);
    }
}

static void write_dac(zxc_sound *sound, const zxc_sound_inputs *in, unsigned dac, uint8_t value) {
    sound->dac[dac] = in->dacs ? value : DAC_SILENCE;
    zxc_sound_wake(sound);
}

void zxc_sound_write_port(zxc_sound *sound, const zxc_sound_inputs *in, zxc_next_ports ports, uint8_t value) {
    if ((ports & ZXC_PORT(AY_SELECT)) && in->chip != ZXC_SOUND_HELD)
        write_control(sound, in, value);
    if ((ports & ZXC_PORT(AY_DATA)) && in->chip != ZXC_SOUND_HELD)
        zxc_ay_write(&sound->ay[sound->active], value);
    for (unsigned dac = 0; dac < ZXC_SOUND_DACS; dac++)
        if (ports & ZXC_PORT_BIT(ZXC_PORT_DAC_A + dac))
            write_dac(sound, in, dac, value);
}

void zxc_sound_hold_write(zxc_sound *sound, zxc_next_ports ports) {
    if (ports & ZXC_PORT(AY_DATA))
        zxc_ay_hold_write(&sound->ay[sound->active]);
}

uint8_t zxc_sound_read(const zxc_sound *sound, const zxc_sound_inputs *in, bool info) {
    const zxc_ay *ay = &sound->ay[sound->active];
    return (uint8_t)(info ? (CONTROL_CHIP - sound->active) << INFO_CHIP_SHIFT | ay->selected
                          : zxc_ay_read(ay, is_ym(in)));
}

void zxc_sound_write_register(zxc_sound *sound, const zxc_sound_inputs *in, uint8_t number, uint8_t value) {
    if (number == ZXC_NR_DAC_AD) {
        write_dac(sound, in, DAC_A, value);
        write_dac(sound, in, DAC_D, value);
    } else {
        write_dac(sound, in, number == ZXC_NR_DAC_B ? DAC_B : DAC_C, value);
    }
}
