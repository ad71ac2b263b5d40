/* The CTC: four channels of a Zilog Z8430 at 28 MHz, each triggered by the one before it.
 *
 *   ports $183B to $1F3B <-->+-----+--> zero, the four ZC/TO outputs
 *   NextREG $C5 <----------->| CTC |--> the four interrupt enables
 *                            +-----+
 */
#pragma once

#include "model/next/bus.h"

enum { ZXC_CTC_CHANNELS = 4 };

/* The control word. */
enum {
    ZXC_CTC_IS_CONTROL = 0x01,
    ZXC_CTC_SOFT_RESET = 0x02,
    ZXC_CTC_CONSTANT_FOLLOWS = 0x04,
    ZXC_CTC_WAIT_FOR_TRIGGER = 0x08,
    ZXC_CTC_RISING_EDGE = 0x10,
    ZXC_CTC_DIVIDE_BY_256 = 0x20,
    ZXC_CTC_COUNTER = 0x40,
    ZXC_CTC_INTERRUPT = 0x80,
};

typedef struct {
    bool zero_at_start; /* the quirk ctc-zero-at-start */
} zxc_ctc_inputs;

typedef enum { ZXC_CTC_STOPPED, ZXC_CTC_ARMED, ZXC_CTC_RUNNING } zxc_ctc_state;

typedef struct {
    uint8_t control;
    uint8_t constant;
    uint8_t count;
    uint8_t prescaler; /* less the ticks slept */
    uint8_t state;     /* zxc_ctc_state */
    bool wants_constant;
    bool trigger; /* its level at the last tick */
    bool reload;  /* the count has just reached zero */
    bool moved;   /* the count changed in this tick, and cannot do so twice */
} zxc_ctc_channel;

/* All zeros is the state after a reset. */
typedef struct {
    zxc_ctc_channel channel[ZXC_CTC_CHANNELS];
    uint8_t zero; /* output: a bit for each channel, high for one tick */
    /* Between two counts only the prescalers move, so the ticks are just counted. */
    uint8_t quiet, slept;
} zxc_ctc;

/* Takes the place of a tick if that tick would only move the prescalers, and says whether it did. */
static inline bool zxc_ctc_sleep(zxc_ctc *ctc) {
    if (ctc->slept == ctc->quiet)
        return false;
    ctc->slept++;
    return true;
}

void zxc_ctc_tick(zxc_ctc *ctc, const zxc_ctc_inputs *in);

/* Address bits 10:8 choose one of eight channels, of which the last four do not exist. */
void zxc_ctc_write(zxc_ctc *ctc, uint16_t address, uint8_t value);
uint8_t zxc_ctc_read(const zxc_ctc *ctc, uint16_t address);

/* NextREG $C5: bit 7 of each control word. */
uint8_t zxc_ctc_interrupt_enables(const zxc_ctc *ctc);
void zxc_ctc_enable_interrupts(zxc_ctc *ctc, uint8_t enables);
