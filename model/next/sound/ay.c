#include "model/next/sound/ay.h"

#include <string.h>

enum {
    TONE_PERIODS = 0,
    NOISE_PERIOD = 6,
    MIXER = 7,
    VOLUMES = 8,
    ENVELOPE_PERIOD = 11,
    ENVELOPE_SHAPE = 13,
    PORT_A = 14
};
enum { TONE_MASK = 0x0FFF, NOISE_MASK = 0x1F, MIXER_NOISE_SHIFT = 3, MIXER_PORT_A_OUTPUT = 0x40 };
enum { VOLUME_MASK = 0x0F, VOLUME_ENVELOPE = 0x10, LOUDEST = 31 };
enum { SHAPE_HOLD = 1, SHAPE_ALTERNATE = 2, SHAPE_ATTACK = 4, SHAPE_CONTINUE = 8 };
enum { NOISE_TOP_BIT = 16 };

/* The two converters' curves. The figures are those of MikeJ's YM2149 (fpgaarcade.com), as the official Next core has
 * them: see docs/provenance.md. */
static const uint8_t ym_levels[LOUDEST + 1] = {0,  1,  1,  2,  2,  3,  3,  4,  6,  7,   9,   10,  12,  14,  17,  19,
                                               23, 27, 32, 37, 44, 53, 62, 71, 84, 102, 119, 136, 161, 192, 224, 255};
static const uint8_t ay_levels[VOLUME_MASK + 1] = {0, 3, 4, 6, 10, 15, 21, 34, 40, 65, 91, 114, 144, 181, 215, 255};

static unsigned period_at(const zxc_ay *ay, unsigned first) {
    return (unsigned)ay->reg[first + 1] << 8 | ay->reg[first];
}

static void restart_envelope(zxc_ay *ay) {
    ay->rising = ay->reg[ENVELOPE_SHAPE] & SHAPE_ATTACK;
    ay->envelope = ay->rising ? 0 : LOUDEST;
    ay->envelope_count = 0;
    ay->holding = false;
    ay->envelope_due = true;
    ay->settled = false;
}

void zxc_ay_power_on(zxc_ay *ay) {
    /* The envelope's first step takes it to the top of a fall. */
    *ay = (zxc_ay){.envelope = LOUDEST + 1};
}

void zxc_ay_reset(zxc_ay *ay) {
    ay->selected = 0;
    memset(ay->reg, 0, sizeof ay->reg);
    ay->reg[MIXER] = UINT8_MAX;
    memset(ay->output, 0, sizeof ay->output);
    ay->settled = false;
}

void zxc_ay_write(zxc_ay *ay, uint8_t value) {
    ay->settled = false;
    if (ay->selected < ZXC_AY_REGISTERS)
        ay->reg[ay->selected] = value;
}

void zxc_ay_hold_write(zxc_ay *ay) {
    if (ay->selected == ENVELOPE_SHAPE)
        restart_envelope(ay);
}

uint8_t zxc_ay_read(const zxc_ay *ay, bool ym) {
    static const uint8_t used_bits[ZXC_AY_REGISTERS] = {0xFF, 0x0F, 0xFF, 0x0F, 0xFF, 0x0F, 0x1F, 0xFF,
                                                        0x1F, 0x1F, 0x1F, 0xFF, 0xFF, 0x0F, 0xFF, 0xFF};
    unsigned number = ay->selected % ZXC_AY_REGISTERS;
    if (ym && ay->selected >= ZXC_AY_REGISTERS)
        return UINT8_MAX;
    if (number >= PORT_A && !(ay->reg[MIXER] & MIXER_PORT_A_OUTPUT << (number - PORT_A)))
        return UINT8_MAX; /* an input with nothing on it */
    return ym ? ay->reg[number] : ay->reg[number] & used_bits[number];
}

/* Counts one step. A period of 0 is as short as one of 1. */
static bool period_ends(uint16_t *count, unsigned period) {
    bool ends = *count + 1U >= period;
    *count = ends ? 0 : (uint16_t)(*count + 1);
    return ends;
}

static void step_envelope(zxc_ay *ay) {
    unsigned shape = ay->reg[ENVELOPE_SHAPE];
    if (ay->envelope != (ay->rising ? LOUDEST : 0)) {
        ay->envelope = (uint8_t)(ay->rising ? ay->envelope + 1 : ay->envelope - 1);
        return;
    }
    ay->holding = !(shape & SHAPE_CONTINUE) || shape & SHAPE_HOLD;
    if (!(shape & SHAPE_CONTINUE))
        ay->envelope = 0;
    else if (!(shape & SHAPE_HOLD) == !(shape & SHAPE_ALTERNATE))
        ay->envelope = (uint8_t)(LOUDEST - ay->envelope);
    else if (shape & SHAPE_ALTERNATE)
        ay->rising = !ay->rising;
}

void zxc_ay_step(zxc_ay *ay, bool with_noise) {
    for (unsigned channel = 0; channel < ZXC_AY_CHANNELS; channel++)
        if (period_ends(&ay->tone_count[channel], period_at(ay, TONE_PERIODS + 2 * channel) & TONE_MASK))
            ay->tones ^= (uint8_t)(1U << channel);
    if (with_noise && period_ends(&ay->noise_count, ay->reg[NOISE_PERIOD] & NOISE_MASK)) {
        unsigned feedback = ((ay->noise ^ ay->noise >> 2) & 1) | (ay->noise == 0);
        ay->noise = ay->noise >> 1 | feedback << NOISE_TOP_BIT;
    }
    ay->envelope_due = period_ends(&ay->envelope_count, period_at(ay, ENVELOPE_PERIOD));
    ay->settled = false;
}

bool zxc_ay_clock(zxc_ay *ay) {
    bool changed = false;
    for (unsigned channel = 0; channel < ZXC_AY_CHANNELS; channel++) {
        unsigned off = (unsigned)ay->reg[MIXER] >> channel;
        bool high = (off | (unsigned)ay->tones >> channel) & (off >> MIXER_NOISE_SHIFT | ay->noise) & 1;
        uint8_t output = high ? zxc_ay_volume(ay, channel) : 0;
        changed |= output != ay->output[channel];
        ay->output[channel] = output;
    }
    ay->settled = !ay->envelope_due || ay->holding;
    if (!ay->settled)
        step_envelope(ay);
    ay->envelope_due = false;
    return changed;
}

uint8_t zxc_ay_volume(const zxc_ay *ay, unsigned channel) {
    unsigned volume = ay->reg[VOLUMES + channel];
    unsigned fixed = volume & VOLUME_MASK ? (volume & VOLUME_MASK) * 2 + 1 : 0;
    return volume & VOLUME_ENVELOPE ? ay->envelope : (uint8_t)fixed;
}

uint8_t zxc_ay_amplitude(uint8_t volume, bool ym) {
    return ym ? ym_levels[volume] : ay_levels[volume / 2];
}
