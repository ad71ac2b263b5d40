#include "model/next/sound/i2s.h"

#include "model/next/registers.h"

enum { SIGN = 0x8000, WORD_BITS = 16, SOUND_BITS = 13, LEVEL_BITS = 10, LOW_BITS = 2 };

static unsigned unsigned_top(unsigned sample, unsigned bits) {
    return (sample ^ SIGN) >> (WORD_BITS - bits);
}

void zxc_i2s_follow_pins(zxc_i2s *i2s, const zxc_i2s_inputs *in) {
    if (in->sck && !i2s->sck_level) {
        i2s->ws_changed = in->ws != i2s->ws;
        i2s->ws = in->ws;
    }
    i2s->sck_level = in->sck;
}

uint16_t zxc_i2s_level(const zxc_i2s *i2s, uint8_t control, unsigned side) {
    static const uint8_t enable[] = {ZXC_I2S_LEFT, ZXC_I2S_RIGHT};
    static const uint8_t mute[] = {ZXC_I2S_MUTE_LEFT, ZXC_I2S_MUTE_RIGHT};
    if (!(control & ZXC_I2S_ON) || (control & (mute[side] | ZXC_I2S_TO_EAR)))
        return ZXC_I2S_SILENCE;
    return (uint16_t)unsigned_top(i2s->samples[control & enable[side] ? side : !side], LEVEL_BITS);
}

uint8_t zxc_i2s_read(const zxc_i2s *i2s, uint8_t control, uint8_t number) {
    if (number == ZXC_NR_DAC_AD)
        return (uint8_t)(i2s->low_bits << (8 - LOW_BITS));
    return (uint8_t)(zxc_i2s_level(i2s, control, number == ZXC_NR_DAC_C) >> LOW_BITS);
}

/* It goes high in the top quarter of the range, and low in the bottom one. */
static bool next_ear(const zxc_i2s *i2s, uint8_t control) {
    enum { QUARTER_BITS = 2, TOP_QUARTER = 3 };
    unsigned quarter = unsigned_top(i2s->samples[0], QUARTER_BITS) | unsigned_top(i2s->samples[1], QUARTER_BITS);
    return (control & ZXC_I2S_ON) && (control & ZXC_I2S_TO_EAR) && (i2s->ear ? quarter != 0 : quarter == TOP_QUARTER);
}

/* When it is switched on, it is one bit into a word of zeros each way. */
static void rest(zxc_i2s *i2s) {
    i2s->sck = false;
    i2s->bits = 1;
    i2s->incoming = i2s->words[0] = i2s->words[1] = 0;
    i2s->outgoing = SIGN;
}

static void take_bit(zxc_i2s *i2s, bool bit) {
    i2s->incoming = (uint16_t)((i2s->bits ? i2s->incoming : 0U) | zxc_bits_if(bit, (unsigned)SIGN >> i2s->bits));
    i2s->bits = (uint8_t)(i2s->bits + (i2s->bits < WORD_BITS));
}

static void give_bit(zxc_i2s *i2s, const zxc_i2s_inputs *in) {
    if (!i2s->ws_changed) {
        i2s->outgoing = (uint16_t)(i2s->outgoing << 1);
        return;
    }
    i2s->words[!in->ws] = i2s->incoming;
    i2s->outgoing = (uint16_t)(in->sound[in->ws] << (WORD_BITS - SOUND_BITS) ^ SIGN);
    i2s->bits = 0;
}

bool zxc_i2s_tick(zxc_i2s *i2s, const zxc_i2s_inputs *in) {
    const bool on = in->control & ZXC_I2S_ON, ear = next_ear(i2s, in->control);
    const bool changes =
        ear != i2s->ear || in->sck != i2s->sck || i2s->samples[0] != i2s->words[0] || i2s->samples[1] != i2s->words[1];
    if (in->selected == ZXC_NR_DAC_B || in->selected == ZXC_NR_DAC_C)
        i2s->low_bits = zxc_i2s_level(i2s, in->control, in->selected == ZXC_NR_DAC_C) % (1 << LOW_BITS);
    i2s->ear = ear;
    i2s->samples[0] = i2s->words[0];
    i2s->samples[1] = i2s->words[1];
    if (!on || !i2s->started)
        rest(i2s);
    i2s->started = on;
    if (in->sck && !i2s->sck)
        take_bit(i2s, in->data);
    else if (!in->sck && i2s->sck)
        give_bit(i2s, in);
    i2s->sck = in->sck;
    return changes;
}

bool zxc_i2s_data(const zxc_i2s *i2s) {
    return !i2s->started || (i2s->outgoing & SIGN);
}
