/* One AY-3-8910 or YM2149: three tone generators, a noise generator and an envelope, mixed into three channels.
 *
 *   its clock ------------>+----+
 *   sixteen registers <--->| AY |--> three volumes
 *                          +----+
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum { ZXC_AY_CHANNELS = 3, ZXC_AY_REGISTERS = 16 };

typedef struct {
    uint8_t selected;
    uint8_t reg[ZXC_AY_REGISTERS];

    uint16_t tone_count[ZXC_AY_CHANNELS];
    uint8_t tones; /* a bit for each channel */
    uint16_t noise_count;
    uint32_t noise; /* the shift register; bit 0 is the output */

    uint16_t envelope_count;
    uint8_t envelope; /* 0 to 31 */
    bool rising, holding, envelope_due;

    uint8_t output[ZXC_AY_CHANNELS]; /* each a volume, 0 to 31 */
    bool settled;                    /* clocks change nothing until a step or a write */
} zxc_ay;

void zxc_ay_power_on(zxc_ay *ay);
/* The generators run on through a reset. */
void zxc_ay_reset(zxc_ay *ay);
void zxc_ay_write(zxc_ay *ay, uint8_t value);
/* For each later tick of that write. The envelope stays at its start until a write to its shape ends. */
void zxc_ay_hold_write(zxc_ay *ay);
/* An AY reads a register's unused bits as 0, and a YM as they were written. */
uint8_t zxc_ay_read(const zxc_ay *ay, bool ym);

/* One cycle of the chip's clock. Returns true if an output has changed. */
bool zxc_ay_clock(zxc_ay *ay);
/* One step of the generators, at an eighth of the chip's clock. The noise takes every other one. */
void zxc_ay_step(zxc_ay *ay, bool with_noise);

/* A channel's volume, 0 to 31, while its tone and noise are high. */
uint8_t zxc_ay_volume(const zxc_ay *ay, unsigned channel);
/* What the converter makes of a volume: 0 to 255. */
uint8_t zxc_ay_amplitude(uint8_t volume, bool ym);
