#include "model/next/sound/sound.h"

#include <string.h>

#include "model/next/machine.h"

enum { NR06_CHIP = 0x03, CHIP_AY = 1, CHIP_HELD_IN_RESET = 3, NR06_BEEPER_TO_SPEAKER = 0x40 };
enum { NR08_ACB = 0x20, NR08_SPEAKER = 0x10, NR08_DACS = 0x08, NR08_THREE_AYS = 0x02, NR09_AY0_MONO = 0x20 };
enum { NR_DAC_B = 0x2C, NR_DAC_AD = 0x2D, NR_DAC_C = 0x2E };
enum { CONTROL_MARK = 0x9C, CONTROL_LEFT = 0x40, CONTROL_RIGHT = 0x20, CONTROL_CHIP = 0x03, REGISTER_NUMBER = 0x1F };
enum {
    DAC_A,
    DAC_B,
    DAC_C,
    DAC_D,
    DAC_SILENCE = 0x80,
    DAC_GAIN = 4,
    EAR_LEVEL = 512,
    MIC_LEVEL = 128,
    I2S_SILENCE = 512
};
enum { TICKS_PER_ENABLE = 16, ENABLES_PER_STEP = 8, STEP_PHASE = 1, STAGES = 5, INFO_CHIP_SHIFT = 6 };

static bool is_ym(const zxc_next *m) {
    return !(m->reg[ZXC_NR_PERIPHERAL2] & CHIP_AY);
}

static bool has(const zxc_next *m, unsigned peripheral3_bit) {
    return m->reg[ZXC_NR_PERIPHERAL3] & peripheral3_bit;
}

static bool ays_held(const zxc_next *m) {
    return (m->reg[ZXC_NR_PERIPHERAL2] & NR06_CHIP) == CHIP_HELD_IN_RESET;
}

static void reset_ays(zxc_next_sound *sound) {
    sound->active = 0;
    memset(sound->converted, 0, sizeof sound->converted);
    for (unsigned chip = 0; chip < ZXC_SOUND_AYS; chip++) {
        zxc_ay_reset(&sound->ay[chip]);
        sound->sides[chip] = ZXC_SOUND_BOTH;
    }
}

/* The tape's input is heard through MIC. */
static void drive_beeper(zxc_next *m) {
    m->sound.tape = m->in.lines & ZXC_NEXT_IN_EAR;
    zxc_next_drive(m, ZXC_NEXT_OUT_EAR, m->port_fe & ZXC_FE_EAR);
    zxc_next_drive(m, ZXC_NEXT_OUT_MIC, !!(m->port_fe & ZXC_FE_MIC) != m->sound.tape);
    m->sound.settling = STAGES;
}

void zxc_next_sound_power_on(zxc_next *m) {
    for (unsigned chip = 0; chip < ZXC_SOUND_AYS; chip++) {
        zxc_ay_power_on(&m->sound.ay[chip]);
    }
}

void zxc_next_sound_reset(zxc_next *m) {
    reset_ays(&m->sound);
    memset(m->sound.dac, DAC_SILENCE, sizeof m->sound.dac);
    drive_beeper(m);
}

static void mix(zxc_next *m) {
    zxc_next_sound *sound = &m->sound;
    memcpy(sound->mixed, sound->summed, sizeof sound->summed);
    bool diverted = m->reg[ZXC_NR_PERIPHERAL2] & NR06_BEEPER_TO_SPEAKER && has(m, NR08_SPEAKER);
    uint8_t sides = diverted ? 0 : ZXC_SOUND_BOTH;
    sound->mixed[ZXC_VOICE_EAR] = (zxc_voice){m->out.lines & ZXC_NEXT_OUT_EAR ? EAR_LEVEL : 0, sides};
    sound->mixed[ZXC_VOICE_MIC] = (zxc_voice){m->out.lines & ZXC_NEXT_OUT_MIC ? MIC_LEVEL : 0, sides};
    unsigned left = I2S_SILENCE;
    unsigned right = I2S_SILENCE;
    for (unsigned i = 0; i < ZXC_VOICES; i++) {
        left += sound->mixed[i].sides & ZXC_SOUND_LEFT ? sound->mixed[i].level : 0;
        right += sound->mixed[i].sides & ZXC_SOUND_RIGHT ? sound->mixed[i].level : 0;
    }
    m->out.audio_left = (uint16_t)left;
    m->out.audio_right = (uint16_t)right;
}

static void sum(zxc_next_sound *sound) {
    for (unsigned i = 0; i < ZXC_VOICE_DACS; i++) {
        sound->summed[i] = sound->panned[i];
        sound->summed[i].sides &= sound->sides[i / ZXC_AY_CHANNELS];
    }
    for (unsigned dac = 0; dac < ZXC_SOUND_DACS; dac++) {
        uint16_t level = sound->dac[dac] * DAC_GAIN;
        sound->summed[ZXC_VOICE_DACS + dac] = (zxc_voice){level, dac <= DAC_B ? ZXC_SOUND_LEFT : ZXC_SOUND_RIGHT};
    }
}

static void pan_and_convert(zxc_next *m) {
    static const uint8_t abc[] = {ZXC_SOUND_LEFT, ZXC_SOUND_BOTH, ZXC_SOUND_RIGHT};
    static const uint8_t acb[] = {ZXC_SOUND_LEFT, ZXC_SOUND_RIGHT, ZXC_SOUND_BOTH};
    zxc_next_sound *sound = &m->sound;
    for (unsigned chip = 0; chip < ZXC_SOUND_AYS; chip++) {
        const zxc_ay *ay = &sound->ay[chip];
        bool heard = chip == sound->active || has(m, NR08_THREE_AYS);
        bool mono = m->reg[ZXC_NR_PERIPHERAL4] & NR09_AY0_MONO << chip;
        for (unsigned channel = 0; channel < ZXC_AY_CHANNELS; channel++) {
            uint8_t sides = mono ? ZXC_SOUND_BOTH : (has(m, NR08_ACB) ? acb : abc)[channel];
            sound->panned[chip * ZXC_AY_CHANNELS + channel] =
                (zxc_voice){sound->converted[chip][channel], heard ? sides : 0};
            sound->converted[chip][channel] = zxc_ay_amplitude(ay->output[channel], is_ym(m));
        }
    }
}

/* The AYs' clock is the sound enable. They divide it from power-on, and no reset disturbs that. */
static void clock_ays(zxc_next *m) {
    unsigned phase = (unsigned)(m->tick / TICKS_PER_ENABLE) % (2 * ENABLES_PER_STEP);
    for (unsigned chip = 0; chip < ZXC_SOUND_AYS; chip++) {
        if (zxc_ay_clock(&m->sound.ay[chip])) {
            m->sound.settling = STAGES;
        }
        if (phase % ENABLES_PER_STEP == STEP_PHASE) {
            zxc_ay_step(&m->sound.ay[chip], phase != STEP_PHASE);
        }
    }
}

void zxc_next_sound_clock(zxc_next *m) {
    zxc_next_sound *sound = &m->sound;
    if (sound->tape != !!(m->in.lines & ZXC_NEXT_IN_EAR)) {
        drive_beeper(m);
    }
    if (sound->settling) {
        /* From the last stage to the first, so that each takes what the one before it held. */
        sound->settling--;
        mix(m);
        sum(sound);
        pan_and_convert(m);
        if (!has(m, NR08_DACS)) {
            memset(sound->dac, DAC_SILENCE, sizeof sound->dac);
        }
    }
    if (m->tick % TICKS_PER_ENABLE == TICKS_PER_ENABLE - 1) {
        clock_ays(m);
    }
    if (m->io.writing && zxc_next_selects(m, ZXC_PORT_AY_DATA)) {
        zxc_ay_hold_write(&sound->ay[sound->active]);
    }
    if (ays_held(m)) {
        reset_ays(sound);
    }
}

unsigned zxc_next_voice_peak(const zxc_next *m, unsigned voice) {
    if (voice < ZXC_VOICE_DACS) {
        return zxc_ay_amplitude(zxc_ay_volume(&m->sound.ay[voice / ZXC_AY_CHANNELS], voice % ZXC_AY_CHANNELS),
                                is_ym(m));
    }
    if (voice < ZXC_VOICE_EAR) {
        return m->sound.dac[voice - ZXC_VOICE_DACS] * DAC_GAIN;
    }
    return voice == ZXC_VOICE_EAR ? EAR_LEVEL : MIC_LEVEL;
}

unsigned zxc_next_voice_silence(unsigned voice) {
    return voice >= ZXC_VOICE_DACS && voice < ZXC_VOICE_EAR ? DAC_SILENCE * DAC_GAIN : 0;
}

static void write_control(zxc_next *m, uint8_t value) {
    static const uint8_t chips[] = {0, 2, 1, 0};
    zxc_next_sound *sound = &m->sound;
    if (value <= REGISTER_NUMBER) {
        sound->ay[sound->active].selected = value;
    } else if ((value & CONTROL_MARK) == CONTROL_MARK && has(m, NR08_THREE_AYS)) {
        sound->active = chips[value & CONTROL_CHIP];
        sound->sides[sound->active] =
            (value & CONTROL_LEFT ? ZXC_SOUND_LEFT : 0) | (value & CONTROL_RIGHT ? ZXC_SOUND_RIGHT : 0);
    }
}

static void write_dac(zxc_next *m, unsigned dac, uint8_t value) {
    m->sound.dac[dac] = has(m, NR08_DACS) ? value : DAC_SILENCE;
}

void zxc_next_sound_write_port(zxc_next *m) {
    uint8_t value = m->io.written;
    if (zxc_next_selects(m, ZXC_PORT_AY_SELECT) && !ays_held(m)) {
        write_control(m, value);
    }
    if (zxc_next_selects(m, ZXC_PORT_AY_DATA) && !ays_held(m)) {
        zxc_ay_write(&m->sound.ay[m->sound.active], value);
    }
    for (unsigned dac = 0; dac < ZXC_SOUND_DACS; dac++) {
        if (zxc_next_selects(m, ZXC_PORT_DAC_A + dac)) {
            write_dac(m, dac, value);
        }
    }
    drive_beeper(m);
}

bool zxc_next_sound_read_port(const zxc_next *m, zxc_next_port port, uint8_t *value) {
    const zxc_ay *ay = &m->sound.ay[m->sound.active];
    bool info = zxc_next_selects(m, ZXC_PORT_AY_INFO);
    *value = (uint8_t)(info ? (CONTROL_CHIP - m->sound.active) << INFO_CHIP_SHIFT | ay->selected
                            : zxc_ay_read(ay, is_ym(m)));
    return port != ZXC_PORT_AY_DATA || zxc_next_timing(m) == ZXC_NEXT_PLUS3;
}

void zxc_next_sound_write_register(zxc_next *m, uint8_t number, uint8_t value) {
    if (number == NR_DAC_B) {
        write_dac(m, DAC_B, value);
    } else if (number == NR_DAC_C) {
        write_dac(m, DAC_C, value);
    } else if (number == NR_DAC_AD) {
        write_dac(m, DAC_A, value);
        write_dac(m, DAC_D, value);
    }
    m->sound.settling = STAGES;
}
