#include "model/next/io/uart.h"

#include <stddef.h>

#include "model/next/machine.h"

enum { PRESCALER_115200 = 243, FRAME_8N1 = 0x18, NEARLY_FULL = ZXC_UART_RX_CAPACITY * 3 / 4, BREAK_BITS = 20 };
enum { SELECT_PI = 0x40, SELECT_PRESCALER = 0x10, PRESCALER_TOP = 0x07 };
enum { PRESCALER_PIECE = 0x7F, PIECE_BITS = 7, UPPER_PIECE = 0x80 };
enum { NR_UART_INTERRUPTS = 0xC6, NRC6_NEARLY_FULL = 0x02, NRC6_UART1_SHIFT = 4 };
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

static const zxc_next_ports UART_PORTS = ZXC_PORT_BIT(ZXC_PORT_UART_TX) | ZXC_PORT_BIT(ZXC_PORT_UART_RX) |
                                         ZXC_PORT_BIT(ZXC_PORT_UART_SELECT) | ZXC_PORT_BIT(ZXC_PORT_UART_FRAME);

static void clear(zxc_uart *uart) {
    zxc_uart_transmitter_reset(&uart->tx, uart->format);
    zxc_uart_receiver_reset(&uart->rx);
    uart->rx_count = uart->tx_count = 0;
    uart->holding = uart->storing = uart->framing_error = uart->overflow = false;
}

void zxc_next_uarts_power_on(zxc_next *m) {
    uint32_t prescaler = m->quirks & ZXC_NEXT_QUIRK_UART_RATE_PRESET ? PRESCALER_115200 : 0;
    m->uarts.uart[0].format = m->uarts.uart[1].format = (zxc_uart_format){prescaler, FRAME_8N1};
}

void zxc_next_uarts_reset(zxc_next *m) {
    m->uarts.selected = 0;
    m->uarts.asleep = false;
    clear(&m->uarts.uart[0]);
    clear(&m->uarts.uart[1]);
}

typedef struct {
    bool rx, clear_to_send;
} uart_lines;

static uart_lines lines_of(const zxc_next *m, unsigned index) {
    const uint16_t *joystick = zxc_next_uart_joystick(m, index);
    if (joystick) {
        return (uart_lines){!(*joystick & ZXC_JOYSTICK_PIN9), *joystick & ZXC_JOYSTICK_PIN6};
    }
    if (index == 0) {
        return (uart_lines){m->in.lines & ZXC_NEXT_IN_UART0_RX, !(m->in.lines & ZXC_NEXT_IN_UART0_CTS_N)};
    }
    zxc_pi_uart_pins pins = zxc_next_pi_uart_pins(m);
    uint32_t levels = zxc_next_gpio_levels(m);
    return (uart_lines){!pins.rx || levels & pins.rx, !(levels & pins.cts)};
}

static void send(zxc_uart *uart, uint8_t written) {
    const uint8_t *next = uart->tx_count ? &uart->tx_queue[uart->tx_first] : NULL;
    if (zxc_uart_transmit(&uart->tx, uart->format, uart->clear_to_send, next)) {
        uart->tx_first = (uint8_t)((uart->tx_first + 1U) % ZXC_UART_TX_CAPACITY);
        uart->tx_count--;
    }
    if (uart->tx_arriving && --uart->tx_arriving == 0 && uart->tx_count < ZXC_UART_TX_CAPACITY) {
        uart->tx_queue[(uart->tx_first + uart->tx_count++) % ZXC_UART_TX_CAPACITY] = written;
    }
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
static bool clock_uart(zxc_next *m, unsigned index) {
    zxc_uart *uart = &m->uarts.uart[index];
    const unsigned frame = uart->format.frame;
    const unsigned queued = uart->rx_count + uart->tx_count;
    const uart_lines lines = lines_of(m, index);
    bool batched = m->reg[NR_UART_INTERRUPTS] >> index * NRC6_UART1_SHIFT & NRC6_NEARLY_FULL;
    zxc_next_request(m, ZXC_INTERRUPT_UART0_RX + index, uart->rx_count >= (batched ? NEARLY_FULL : 1));
    zxc_next_request(m, ZXC_INTERRUPT_UART0_TX + index, uart->tx_count == 0);
    uart->not_ready =
        frame & ZXC_UART_FLOW_CONTROL && (uart->rx_count == ZXC_UART_RX_CAPACITY || frame & ZXC_UART_RESET);

    send(uart, m->io.written);
    receive(uart, lines.rx,
            m->io.reading && index == m->uarts.selected &&
                (zxc_next_selects(m, ZXC_PORT_UART_RX) || zxc_next_selects(m, ZXC_PORT_UART_TX)));
    if (uart->resetting) {
        clear(uart);
    }
    uart->resetting = frame & ZXC_UART_RESET;
    if (uart->resetting) {
        uart->rx_count = uart->tx_count = 0; /* the queues empty a tick before the lines stop */
    }
    uart->clear_to_send = lines.clear_to_send || !(frame & ZXC_UART_FLOW_CONTROL);
    return queued == uart->rx_count && !(uart->tx.bits | uart->tx_count | uart->tx_arriving) && !uart->holding &&
           !uart->resetting && zxc_uart_receiver_at_rest(&uart->rx);
}

static void drive_pins(zxc_next *m) {
    bool redirected = zxc_next_uart_joystick(m, 0);
    zxc_next_drive(m, ZXC_NEXT_OUT_UART0_TX, redirected || m->uarts.uart[0].tx.line);
    zxc_next_drive(m, ZXC_NEXT_OUT_UART0_RTR_N, redirected || m->uarts.uart[0].not_ready);
}

void zxc_next_uarts_clock(zxc_next *m) {
    zxc_next_uarts *uarts = &m->uarts;
    if (uarts->asleep && uarts->lines == m->in.lines && uarts->gpio == m->in.gpio &&
        uarts->joystick[0] == m->in.joystick[0] && uarts->joystick[1] == m->in.joystick[1]) {
        return;
    }
    uarts->asleep = clock_uart(m, 0);
    uarts->asleep &= clock_uart(m, 1);
    uarts->lines = m->in.lines;
    uarts->gpio = m->in.gpio;
    uarts->joystick[0] = m->in.joystick[0];
    uarts->joystick[1] = m->in.joystick[1];
    drive_pins(m);
}

void zxc_next_uarts_reroute(zxc_next *m) {
    m->uarts.asleep = false;
    drive_pins(m);
}

static void set_prescaler_bits(zxc_uart *uart, unsigned mask, unsigned shift, unsigned value) {
    uart->format.prescaler = (uart->format.prescaler & ~(mask << shift)) | (value & mask) << shift;
}

void zxc_next_uarts_write_port(zxc_next *m) {
    uint8_t value = m->io.written;
    m->uarts.asleep &= !(m->io.ports & UART_PORTS);
    if (zxc_next_selects(m, ZXC_PORT_UART_SELECT)) {
        m->uarts.selected = value & SELECT_PI ? 1 : 0;
    }
    zxc_uart *uart = &m->uarts.uart[m->uarts.selected];
    if (zxc_next_selects(m, ZXC_PORT_UART_SELECT) && value & SELECT_PRESCALER) {
        set_prescaler_bits(uart, PRESCALER_TOP, 2 * PIECE_BITS, value);
    } else if (zxc_next_selects(m, ZXC_PORT_UART_RX)) {
        set_prescaler_bits(uart, PRESCALER_PIECE, value & UPPER_PIECE ? PIECE_BITS : 0, value);
    } else if (zxc_next_selects(m, ZXC_PORT_UART_FRAME)) {
        uart->format.frame = value;
    } else if (zxc_next_selects(m, ZXC_PORT_UART_TX)) {
        uart->tx_arriving = TX_QUEUE_TICKS;
    }
}

void zxc_next_uarts_end_read(zxc_next *m) {
    zxc_uart *uart = &m->uarts.uart[m->uarts.selected];
    if (zxc_next_selects(m, ZXC_PORT_UART_TX)) {
        uart->overflow = uart->framing_error = false;
    } else if (zxc_next_selects(m, ZXC_PORT_UART_RX) && uart->rx_count) {
        uart->rx_first = (uint16_t)((uart->rx_first + 1U) % ZXC_UART_RX_CAPACITY);
        uart->rx_count--;
        m->uarts.asleep = false;
    }
}

static unsigned when(bool condition, unsigned bits) {
    return condition ? bits : 0;
}

static uint8_t status_of(const zxc_uart *uart, zxc_next_quirks quirks) {
    bool broken =
        uart->rx.low_ticks > BREAK_BITS * uart->format.prescaler && !(quirks & ZXC_NEXT_QUIRK_UART_BREAK_UNSEEN);
    return (
        uint8_t)(when(uart->rx_count, STATUS_AVAILABLE) | when(uart->tx_count == ZXC_UART_TX_CAPACITY, STATUS_TX_FULL) |
                 when(uart->overflow, STATUS_OVERFLOW) | when(uart->rx_count >= NEARLY_FULL, STATUS_NEARLY_FULL) |
                 when(!uart->tx_count && zxc_uart_transmitter_done(&uart->tx) && !uart->resetting, STATUS_TX_EMPTY) |
                 when(uart->rx_count && uart->rx_queue[uart->rx_first] & AFTER_ERROR, STATUS_AFTER_ERROR) |
                 when(uart->framing_error, STATUS_FRAMING_ERROR) | when(broken, STATUS_BREAK));
}

uint8_t zxc_next_uarts_read_port(const zxc_next *m, zxc_next_port port) {
    const zxc_uart *uart = &m->uarts.uart[m->uarts.selected];
    switch (port) {
    case ZXC_PORT_UART_RX: return uart->rx_count ? (uint8_t)uart->rx_queue[uart->rx_first] : 0;
    case ZXC_PORT_UART_SELECT:
        return (uint8_t)(when(m->uarts.selected, SELECT_PI) | uart->format.prescaler >> 2 * PIECE_BITS);
    case ZXC_PORT_UART_FRAME: return uart->format.frame;
    default: return status_of(uart, m->quirks);
    }
}
