#include "model/next/io/uart.h"

#include <stddef.h>

enum { PRESCALER_115200 = 243, FRAME_8N1 = 0x18, NEARLY_FULL = ZXC_UART_RX_CAPACITY * 3 / 4, BREAK_BITS = 20 };
enum { SELECT_PI = 0x40, SELECT_PRESCALER = 0x10, PRESCALER_TOP = 0x07 };
enum { PRESCALER_PIECE = 0x7F, PIECE_BITS = 7, UPPER_PIECE = 0x80 };
enum { AFTER_ERROR = 0x100 /* beside a byte in the queue */, TX_QUEUE_TICKS = 2 };
enum {
    STATUS_AVAILABLE = 0x01,
    STATUS_TX_FULL = 0x02,
    STATUS_OVERFLOW = 0x04,
    STATUS_NEARLY_FULL = 0x08,
    STATUS_TX_EMPTY = 0x10,
    STATUS_AFTER_ERROR = 0x20,
    STATUS_FRAMING_ERROR = 0x40,
    STATUS_BREAK = 0x80
};

static void clear(zxc_uart *uart) {
    zxc_uart_transmitter_reset(&uart->tx, uart->format);
    zxc_uart_receiver_reset(&uart->rx);
    uart->rx_count = uart->tx_count = 0;
    uart->holding = uart->storing = uart->framing_error = uart->overflow = false;
}

void zxc_uarts_power_on(zxc_uarts *uarts, bool preset) {
    *uarts = (zxc_uarts){0};
    uarts->uart[0].format = uarts->uart[1].format = (zxc_uart_format){preset ? PRESCALER_115200 : 0, FRAME_8N1};
}

void zxc_uarts_reset(zxc_uarts *uarts) {
    uarts->selected = 0;
    uarts->asleep = false;
    for (unsigned i = 0; i < ZXC_UARTS; i++) {
        clear(&uarts->uart[i]);
        uarts->uart[i].rx_request = uarts->uart[i].tx_request = false;
    }
}

static void send(zxc_uart *uart) {
    const uint8_t *next = uart->tx_count ? &uart->tx_queue[uart->tx_first] : NULL;
    if (zxc_uart_transmit(&uart->tx, uart->format, uart->clear_to_send, next)) {
        uart->tx_first = (uint8_t)((uart->tx_first + 1U) % ZXC_UART_TX_CAPACITY);
        uart->tx_count--;
    }
    if (uart->tx_arriving && --uart->tx_arriving == 0 && uart->tx_count < ZXC_UART_TX_CAPACITY)
        uart->tx_queue[(uart->tx_first + uart->tx_count++) % ZXC_UART_TX_CAPACITY] = uart->written;
}

/* The queue stands still while the CPU reads it or its status. */
static void receive(zxc_uart *uart, bool line, bool being_read) {
    if (uart->storing && !being_read) {
        uart->rx_queue[(uart->rx_first + uart->rx_count++) % ZXC_UART_RX_CAPACITY] = uart->held;
        uart->holding = false;
    }
    uart->storing = uart->holding && uart->rx_count < ZXC_UART_RX_CAPACITY;
    uint8_t byte = uart->rx.byte;
    zxc_uart_outcome outcome = zxc_uart_receive(&uart->rx, uart->format, line);
    if (outcome == ZXC_UART_FRAMING_ERROR) {
        uart->framing_error = true;
    } else if (outcome == ZXC_UART_BYTE && uart->holding) {
        uart->overflow = true;
    } else if (outcome == ZXC_UART_BYTE) {
        uart->held = uart->overflow || uart->framing_error ? AFTER_ERROR | byte : byte;
        uart->holding = true;
    }
}

/* Returns true if more ticks would change nothing. */
static bool clock_uart(zxc_uart *uart, const zxc_uart_inputs *in, unsigned index, bool being_read) {
    const unsigned frame = uart->format.frame;
    const unsigned queued = uart->rx_count + uart->tx_count;
    uart->rx_request = uart->rx_count >= (in->uart[index].batched ? NEARLY_FULL : 1);
    uart->tx_request = uart->tx_count == 0;
    uart->not_ready =
        frame & ZXC_UART_FLOW_CONTROL && (uart->rx_count == ZXC_UART_RX_CAPACITY || frame & ZXC_UART_RESET);

    send(uart);
    receive(uart, in->uart[index].rx, being_read);
    if (uart->resetting)
        clear(uart);
    uart->resetting = frame & ZXC_UART_RESET;
    if (uart->resetting)
        uart->rx_count = uart->tx_count = 0; /* the queues empty a tick before the lines stop */
    uart->clear_to_send = in->uart[index].clear_to_send || !(frame & ZXC_UART_FLOW_CONTROL);
    return queued == uart->rx_count && !(uart->tx.bits | uart->tx_count | uart->tx_arriving) && !uart->holding &&
           !uart->resetting && zxc_uart_receiver_at_rest(&uart->rx);
}

void zxc_uarts_tick(zxc_uarts *uarts, const zxc_uart_inputs *in) {
    uarts->asleep = true;
    for (unsigned i = 0; i < ZXC_UARTS; i++)
        uarts->asleep &= clock_uart(&uarts->uart[i], in, i, in->being_read && i == uarts->selected);
}

static void set_prescaler_bits(zxc_uart *uart, unsigned mask, unsigned shift, unsigned value) {
    uart->format.prescaler = (uart->format.prescaler & ~(mask << shift)) | (value & mask) << shift;
}

void zxc_uarts_write(zxc_uarts *uarts, zxc_next_ports ports, uint8_t value) {
    if (!(ports & (ZXC_PORT(UART_TX) | ZXC_PORT(UART_RX) | ZXC_PORT(UART_SELECT) | ZXC_PORT(UART_FRAME))))
        return;
    uarts->asleep = false;
    if (ports & ZXC_PORT(UART_SELECT))
        uarts->selected = value & SELECT_PI ? 1 : 0;
    zxc_uart *uart = &uarts->uart[uarts->selected];
    if ((ports & ZXC_PORT(UART_SELECT)) && (value & SELECT_PRESCALER)) {
        set_prescaler_bits(uart, PRESCALER_TOP, 2 * PIECE_BITS, value);
    } else if (ports & ZXC_PORT(UART_RX)) {
        set_prescaler_bits(uart, PRESCALER_PIECE, value & UPPER_PIECE ? PIECE_BITS : 0, value);
    } else if (ports & ZXC_PORT(UART_FRAME)) {
        uart->format.frame = value;
    } else if (ports & ZXC_PORT(UART_TX)) {
        uart->written = value;
        uart->tx_arriving = TX_QUEUE_TICKS;
    }
}

void zxc_uarts_end_read(zxc_uarts *uarts, zxc_next_ports ports) {
    zxc_uart *uart = &uarts->uart[uarts->selected];
    if (ports & ZXC_PORT(UART_TX)) {
        uart->overflow = uart->framing_error = false;
    } else if ((ports & ZXC_PORT(UART_RX)) && uart->rx_count) {
        uart->rx_first = (uint16_t)((uart->rx_first + 1U) % ZXC_UART_RX_CAPACITY);
        uart->rx_count--;
        uarts->asleep = false;
    }
}

static uint8_t status_of(const zxc_uart *uart, bool break_unseen) {
    bool sent_all = !uart->tx_count && zxc_uart_transmitter_done(&uart->tx) && !uart->resetting;
    bool after_error = uart->rx_count && (uart->rx_queue[uart->rx_first] & AFTER_ERROR);
    bool broken = uart->rx.low_ticks > BREAK_BITS * uart->format.prescaler && !break_unseen;
    unsigned status = zxc_bits_if(uart->rx_count, STATUS_AVAILABLE);
    status |= zxc_bits_if(uart->tx_count == ZXC_UART_TX_CAPACITY, STATUS_TX_FULL);
    status |= zxc_bits_if(uart->overflow, STATUS_OVERFLOW);
    status |= zxc_bits_if(uart->rx_count >= NEARLY_FULL, STATUS_NEARLY_FULL);
    status |= zxc_bits_if(sent_all, STATUS_TX_EMPTY);
    status |= zxc_bits_if(after_error, STATUS_AFTER_ERROR);
    status |= zxc_bits_if(uart->framing_error, STATUS_FRAMING_ERROR);
    status |= zxc_bits_if(broken, STATUS_BREAK);
    return (uint8_t)status;
}

uint8_t zxc_uarts_read(const zxc_uarts *uarts, zxc_next_port port, bool break_unseen) {
    const zxc_uart *uart = &uarts->uart[uarts->selected];
    switch (port) {
    case ZXC_PORT_UART_RX: return uart->rx_count ? (uint8_t)uart->rx_queue[uart->rx_first] : 0;
    case ZXC_PORT_UART_SELECT:
        return (uint8_t)(zxc_bits_if(uarts->selected, SELECT_PI) | uart->format.prescaler >> 2 * PIECE_BITS);
    case ZXC_PORT_UART_FRAME: return uart->format.frame;
    default: return status_of(uart, break_unseen);
    }
}
