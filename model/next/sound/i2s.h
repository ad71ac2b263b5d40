/* The I2S interface to the Raspberry Pi, which gives the clocks.
 *
 *   SCK, WS, the Pi's data -->+-----+--> the Next's data
 *   the Next's sound -------->| I2S |--> the Pi's sound for the mixer, or as EAR
 *   NextREG $A2 ------------->+-----+--> NextREGs $2C to $2E
 *
 * docs/next-timing.md states its behaviour. */
#pragma once

#include "model/next/bus.h"

/* NextREG $A2. */
enum {
    ZXC_I2S_TO_EAR = 0x01,
    ZXC_I2S_MUTE_RIGHT = 0x04,
    ZXC_I2S_MUTE_LEFT = 0x08,
    ZXC_I2S_REVERSED = 0x10, /* the Pi's data comes on GPIO 21 */
    ZXC_I2S_RIGHT = 0x40,
    ZXC_I2S_LEFT = 0x80,
    ZXC_I2S_ON = ZXC_I2S_LEFT | ZXC_I2S_RIGHT,
};

enum { ZXC_I2S_SILENCE = 512 };

typedef struct {
    uint8_t control;    /* NextREG $A2 */
    bool sck, ws, data; /* low while it is off */
    uint16_t sound[2];  /* left, right: 13 bits */
    uint8_t selected;   /* the NextREG */
} zxc_i2s_inputs;

/* Samples are signed, with their top bit in bit 15. All zeros is the state after a reset. */
typedef struct {
    bool sck_level, ws, ws_changed; /* the last two as of SCK's last rise */
    bool sck;                       /* as the last tick saw it */
    uint8_t bits;                   /* of the word that is coming in; 0 before its first */
    uint16_t incoming, outgoing;
    uint16_t words[2], samples[2]; /* left, right; the second pair is a tick later */
    bool started, ear;
    uint8_t low_bits; /* NextREG $2D */
} zxc_i2s;

/* After a change of the pins: WS is taken as SCK rises, with no tick between. */
void zxc_i2s_follow_pins(zxc_i2s *i2s, const zxc_i2s_inputs *in);

/* While this is true, ticks change nothing. */
static inline bool zxc_i2s_idle(const zxc_i2s *i2s, const zxc_i2s_inputs *in) {
    return !(in->control & ZXC_I2S_ON) && !i2s->started && !i2s->samples[0] && !i2s->samples[1] && !i2s->low_bits;
}

/* Returns true if an output may have changed. */
bool zxc_i2s_tick(zxc_i2s *i2s, const zxc_i2s_inputs *in);

bool zxc_i2s_data(const zxc_i2s *i2s);
/* What the mixer adds to a side, 0 or 1: from 0 to 1,023. */
uint16_t zxc_i2s_level(const zxc_i2s *i2s, uint8_t control, unsigned side);
/* NextREGs $2C to $2E. */
uint8_t zxc_i2s_read(const zxc_i2s *i2s, uint8_t control, uint8_t number);
