/* The two joystick connectors.
 *
 *   their switches ------------>+-----------+--> ports $1F and $37, NextREG $B2
 *   NextREGs $05 and $0B ------>| joysticks |--> pin 7, in I/O mode
 *   the UARTs' TX, CTC 3 ------>+-----------+--> a UART's RX and CTS
 */
#pragma once

#include "model/next/bus.h"

/* A joystick's switch reads 1 while it pulls its pin low. */
enum { ZXC_JOYSTICK_PIN6 = 1 << 4, ZXC_JOYSTICK_PIN9 = 1 << 5 };

/* NextREG $0B. */
enum {
    ZXC_NR0B_PARAMETER = 0x01,
    ZXC_NR0B_CLOCK = 0x10, /* without UART */
    ZXC_NR0B_RIGHT = 0x10, /* with it */
    ZXC_NR0B_UART = 0x20,
    ZXC_NR0B_ENABLE = 0x80,
};

typedef struct {
    uint16_t switches[2]; /* left, right */
    uint8_t modes;        /* NextREG $05 */
    uint8_t io_mode;      /* NextREG $0B */
    bool uart_tx[2];
    bool ctc_zero; /* of channel 3 */
} zxc_joystick_inputs;

typedef struct {
    bool pin7;
} zxc_joysticks;

/* What pin 7 becomes at the next tick. */
bool zxc_joysticks_next_pin7(const zxc_joysticks *joysticks, const zxc_joystick_inputs *in);

static inline void zxc_joysticks_tick(zxc_joysticks *joysticks, const zxc_joystick_inputs *in) {
    joysticks->pin7 = zxc_joysticks_next_pin7(joysticks, in);
}

/* From 0 to 7, as NextREG $05 sets it. */
unsigned zxc_joystick_mode(uint8_t modes, unsigned stick);
/* Port $1F, or with `second` port $37. False if neither joystick answers there. */
bool zxc_joysticks_read(const zxc_joystick_inputs *in, bool second, uint8_t *value);
/* NextREG $B2. */
uint8_t zxc_joysticks_read_register(const zxc_joystick_inputs *in);
/* The switches of the joystick that NextREG $0B gives a UART's lines to, or NULL. */
const uint16_t *zxc_joystick_of_uart(const zxc_joystick_inputs *in, unsigned uart);
