/* Two UARTs behind one set of ports: 0 is the ESP's, and 1 the Raspberry Pi's. */
#pragma once

#include "model/next/io/uart_line.h"
#include "model/next/ports.h"

enum { ZXC_UART_TX_CAPACITY = 64, ZXC_UART_RX_CAPACITY = 512 };

typedef struct {
    zxc_uart_format format;
    zxc_uart_transmitter tx;
    zxc_uart_receiver rx;
    /* These three follow their causes by a tick. */
    bool resetting, clear_to_send, not_ready;

    uint8_t tx_queue[ZXC_UART_TX_CAPACITY];
    uint8_t tx_first, tx_count;
    uint8_t tx_arriving; /* ticks until the byte just written is in the queue */

    uint16_t rx_queue[ZXC_UART_RX_CAPACITY];
    uint16_t rx_first, rx_count;
    /* A byte waits here for its place in the queue, so that the 514th is the first to be lost. */
    uint16_t held;
    bool holding, storing;
    bool framing_error, overflow;
} zxc_uart;

typedef struct {
    zxc_uart uart[2];
    uint8_t selected;
    /* While nothing is under way, the UARTs need no clock until a port, a register or one of these inputs changes. */
    bool asleep;
    uint32_t lines, gpio;
    uint16_t joystick[2];
} zxc_next_uarts;

void zxc_next_uarts_power_on(zxc_next *m);
void zxc_next_uarts_reset(zxc_next *m);
void zxc_next_uarts_clock(zxc_next *m);
/* After a write to a NextREG, which may have routed their lines anew. */
void zxc_next_uarts_reroute(zxc_next *m);

/* The I/O cycle in m->io. */
void zxc_next_uarts_write_port(zxc_next *m);
void zxc_next_uarts_end_read(zxc_next *m);
uint8_t zxc_next_uarts_read_port(const zxc_next *m, zxc_next_port port);
