/* Two UARTs behind one set of ports: 0 is the ESP's, and 1 the Raspberry Pi's.
 *
 *   RX, CTS ------------------>+-------+--> tx.line, not_ready
 *   ports $133B to $163B <---->| UARTs |--> rx_request, tx_request
 *   NextREG $C6 -------------->+-------+
 */
#pragma once

#include "model/next/io/uart_line.h"
#include "model/next/ports.h"

enum { ZXC_UARTS = 2 };

typedef struct {
    struct {
        bool rx, clear_to_send;
        bool batched; /* it asks for an interrupt only when its queue is nearly full */
    } uart[ZXC_UARTS];
    bool being_read; /* the receiver's port or the status */
} zxc_uart_inputs;

enum { ZXC_UART_TX_CAPACITY = 64, ZXC_UART_RX_CAPACITY = 512 };

typedef struct {
    zxc_uart_format format;
    zxc_uart_transmitter tx;
    zxc_uart_receiver rx;
    /* These follow their causes by a tick. */
    bool resetting, clear_to_send, not_ready, rx_request, tx_request;

    uint8_t tx_queue[ZXC_UART_TX_CAPACITY];
    uint8_t tx_first, tx_count;
    uint8_t written;
    uint8_t tx_arriving; /* ticks until the byte just written is in the queue */

    uint16_t rx_queue[ZXC_UART_RX_CAPACITY];
    uint16_t rx_first, rx_count;
    /* A byte waits here for its place in the queue, so that the 514th is the first to be lost. */
    uint16_t held;
    bool holding, storing;
    bool framing_error, overflow;
} zxc_uart;

typedef struct {
    zxc_uart uart[ZXC_UARTS];
    uint8_t selected;
    /* Ticks change nothing until a port is used, or until the caller clears this because an input has changed. */
    bool asleep;
} zxc_uarts;

/* `preset` is the quirk uart-rate-preset. */
void zxc_uarts_power_on(zxc_uarts *uarts, bool preset);
void zxc_uarts_reset(zxc_uarts *uarts);
void zxc_uarts_tick(zxc_uarts *uarts, const zxc_uart_inputs *in);

/* Each takes a set of ports, and ignores those that are not its own. */
void zxc_uarts_write(zxc_uarts *uarts, zxc_next_ports ports, uint8_t value);
void zxc_uarts_end_read(zxc_uarts *uarts, zxc_next_ports ports);
/* `break_unseen` is the quirk uart-break-unseen. */
uint8_t zxc_uarts_read(const zxc_uarts *uarts, zxc_next_port port, bool break_unseen);
