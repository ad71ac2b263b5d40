/* The CTC: four channels of a Zilog Z8430 at 28 MHz, each triggered by the one before it. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <zxcosim/next.h>

enum { ZXC_CTC_CHANNELS = 4 };

typedef enum { ZXC_CTC_STOPPED, ZXC_CTC_ARMED, ZXC_CTC_RUNNING } zxc_ctc_state;

typedef struct {
    uint8_t control;
    uint8_t constant;
    uint8_t count;
    uint8_t prescaler;
    uint8_t state; /* zxc_ctc_state */
    bool wants_constant;
    bool trigger; /* its level at the last tick */

    bool reload; /* the count has just reached zero */
    bool moved;  /* the count changed in this tick, and cannot do so twice */
} zxc_ctc_channel;

typedef struct {
    zxc_ctc_channel channel[ZXC_CTC_CHANNELS];
    uint8_t zero; /* the ZC/TO outputs, a bit for each channel, high for one tick */
    bool used;    /* until then it needs no clock */
} zxc_next_ctc;

void zxc_next_ctc_clock(zxc_next *m);
/* The I/O cycle in m->io. */
void zxc_next_ctc_write_port(zxc_next *m);
uint8_t zxc_next_ctc_read_port(const zxc_next *m);
/* NextREG $C5: bit 7 of each control word. */
uint8_t zxc_next_ctc_interrupt_enables(const zxc_next *m);
void zxc_next_ctc_enable_interrupts(zxc_next *m, uint8_t enables);
