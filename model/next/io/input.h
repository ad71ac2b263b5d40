/* The keyboard, the tape input, the joysticks and the mouse. */
#pragma once

#include "model/next/ports.h"

/* A joystick's switch reads 1 while it pulls its pin low. */
enum { ZXC_JOYSTICK_PIN6 = 1 << 4, ZXC_JOYSTICK_PIN9 = 1 << 5 };

void zxc_next_input_reset(zxc_next *m);
/* False if the port is not one of these, or does not answer. */
bool zxc_next_input_read_port(const zxc_next *m, zxc_next_port port, uint8_t *value);
void zxc_next_input_write_register(zxc_next *m, uint8_t number, uint8_t value);
/* NextREGs $B0 to $B2; `value` for any other. */
uint8_t zxc_next_input_read_register(const zxc_next *m, uint8_t number, uint8_t value);

/* The joystick that NextREG $0B gives a UART's lines to, or NULL. */
const uint16_t *zxc_next_uart_joystick(const zxc_next *m, unsigned uart);
/* Drives pin 7 in I/O mode. */
void zxc_next_joystick_clock(zxc_next *m);
