/* The two halves of a UART that face the wire, clocked at 28 MHz.
 *
 *   byte, CTS -->+-------------+--> line       line -->+----------+--> byte
 *   format ----->| transmitter |             format -->| receiver |--> framing error
 *                +-------------+                       +----------+
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* Port $163B. */
enum {
    ZXC_UART_TWO_STOP_BITS = 0x01,
    ZXC_UART_ODD = 0x02,
    ZXC_UART_PARITY = 0x04,
    ZXC_UART_LENGTH = 0x18,
    ZXC_UART_LENGTH_SHIFT = 3,
    ZXC_UART_FLOW_CONTROL = 0x20,
    ZXC_UART_SEND_BREAK = 0x40,
    ZXC_UART_RESET = 0x80
};

/* Each frame keeps the format with which it began. */
typedef struct {
    uint32_t prescaler; /* ticks to a bit */
    uint8_t frame;
} zxc_uart_format;

typedef struct {
    uint32_t prescaler, timer;
    uint16_t bits; /* of the frame, lowest first; 0 when idle */
    bool waiting;  /* for CTS */
    bool line;
} zxc_uart_transmitter;

void zxc_uart_transmitter_reset(zxc_uart_transmitter *tx, zxc_uart_format format);
/* One tick. `byte` is the next to send, or NULL; the result says whether it was taken. */
bool zxc_uart_transmit(zxc_uart_transmitter *tx, zxc_uart_format format, bool clear_to_send, const uint8_t *byte);
/* True from the last tick of the stop bit. */
bool zxc_uart_transmitter_done(const zxc_uart_transmitter *tx);

typedef enum { ZXC_UART_IDLE, ZXC_UART_RECEIVING, ZXC_UART_AWAITING_HIGH } zxc_uart_state;
typedef enum { ZXC_UART_NOTHING, ZXC_UART_BYTE, ZXC_UART_FRAMING_ERROR } zxc_uart_outcome;

typedef struct {
    uint8_t history;        /* the line at the last ticks, newest in bit 0 */
    bool line, line_before; /* with its noise removed */
    uint8_t state;          /* zxc_uart_state */
    zxc_uart_format format;
    uint32_t timer; /* ticks to the middle of the next bit */
    bool centred;   /* an edge has set the timer since the last bit */
    uint8_t bit;
    uint16_t bits;
    uint8_t byte;
    bool complete;
    uint32_t low_ticks;
} zxc_uart_receiver;

void zxc_uart_receiver_reset(zxc_uart_receiver *rx);
/* One tick. With ZXC_UART_BYTE, rx->byte has it. */
zxc_uart_outcome zxc_uart_receive(zxc_uart_receiver *rx, zxc_uart_format format, bool line);
/* Whether more ticks with the line high would change nothing. */
bool zxc_uart_receiver_at_rest(const zxc_uart_receiver *rx);
