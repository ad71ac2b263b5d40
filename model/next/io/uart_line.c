#include "model/next/io/uart_line.h"

enum { SHORTEST_BYTE = 5 };
/* The receiver believes a level once it has lasted five ticks, and hears of it two ticks later. */
enum { NOISE_WINDOW = 0x1F << 1 };

static unsigned data_bits(zxc_uart_format format) {
    return SHORTEST_BYTE + ((unsigned)(format.frame & ZXC_UART_LENGTH) >> ZXC_UART_LENGTH_SHIFT);
}

/* The whole frame that carries a byte: a start bit, the data, perhaps a parity bit, and the stop bits. */
static uint16_t frame_of(zxc_uart_format format, unsigned byte) {
    unsigned length = data_bits(format);
    unsigned bits = byte & ((1U << length) - 1);
    if (format.frame & ZXC_UART_PARITY) {
        unsigned parity = format.frame & ZXC_UART_ODD ? 1 : 0;
        for (unsigned rest = bits; rest; rest >>= 1)
            parity ^= rest & 1;
        bits |= parity << length++;
    }
    return (uint16_t)((bits | (format.frame & ZXC_UART_TWO_STOP_BITS ? 3U : 1U) << length) << 1);
}

void zxc_uart_transmitter_reset(zxc_uart_transmitter *tx, zxc_uart_format format) {
    *tx = (zxc_uart_transmitter){.line = !(format.frame & ZXC_UART_SEND_BREAK)};
}

bool zxc_uart_transmit(zxc_uart_transmitter *tx, zxc_uart_format format, bool clear_to_send, const uint8_t *byte) {
    bool breaking = format.frame & ZXC_UART_SEND_BREAK;
    bool takes = byte && !tx->bits && tx->line && !breaking;
    if (takes) {
        *tx = (zxc_uart_transmitter){
            .prescaler = format.prescaler, .bits = frame_of(format, *byte), .waiting = !clear_to_send};
    } else if (tx->waiting) {
        tx->waiting = !clear_to_send;
    } else if (tx->bits && ++tx->timer >= tx->prescaler) {
        tx->timer = 0;
        tx->bits >>= 1;
    }
    tx->line = tx->bits ? tx->waiting || tx->bits & 1 : !breaking;
    return takes;
}

bool zxc_uart_transmitter_done(const zxc_uart_transmitter *tx) {
    return tx->line && (tx->bits == 0 || (tx->bits == 1 && tx->timer + 1 >= tx->prescaler));
}

void zxc_uart_receiver_reset(zxc_uart_receiver *rx) {
    rx->state = ZXC_UART_AWAITING_HIGH;
    rx->complete = false;
}

/* A wrong parity or stop bit ends the frame at once. Returns false for one. */
static bool take_bit(zxc_uart_receiver *rx) {
    rx->timer = rx->format.prescaler;
    rx->centred = false;
    rx->bits |= (uint16_t)(rx->line << rx->bit++);
    rx->byte = (uint8_t)(rx->bits >> 1 & ((1U << data_bits(rx->format)) - 1));
    unsigned expected = frame_of(rx->format, rx->byte);
    if ((rx->bits ^ expected) & ((1U << rx->bit) - 1)) {
        rx->state = ZXC_UART_AWAITING_HIGH;
        return false;
    }
    rx->complete = expected >> rx->bit == 0;
    rx->state = rx->complete ? ZXC_UART_IDLE : ZXC_UART_RECEIVING;
    return true;
}

/* Returns false at a framing error. */
static bool follow_line(zxc_uart_receiver *rx, zxc_uart_format format) {
    bool false_start = rx->state == ZXC_UART_RECEIVING && rx->bit == 0 && rx->line;
    if (rx->state == ZXC_UART_AWAITING_HIGH || false_start) {
        rx->state = rx->line ? ZXC_UART_IDLE : rx->state;
    } else if (rx->state == ZXC_UART_IDLE) {
        rx->state = rx->line ? ZXC_UART_IDLE : ZXC_UART_RECEIVING;
        rx->format = format;
        rx->timer = format.prescaler / 2;
        rx->bits = rx->bit = 0;
        rx->centred = false;
    } else if (rx->timer-- <= 1) {
        return take_bit(rx);
    } else if (rx->line != rx->line_before && !rx->centred) {
        /* So it follows a sender whose rate is a little off. */
        rx->timer = rx->format.prescaler / 2;
        rx->centred = true;
    }
    return true;
}

zxc_uart_outcome zxc_uart_receive(zxc_uart_receiver *rx, zxc_uart_format format, bool line) {
    zxc_uart_outcome outcome = rx->complete ? ZXC_UART_BYTE : ZXC_UART_NOTHING;
    rx->complete = false;
    if (!follow_line(rx, format))
        outcome = ZXC_UART_FRAMING_ERROR;
    unsigned recent = rx->history & NOISE_WINDOW;
    rx->line_before = rx->line;
    rx->line = recent == NOISE_WINDOW || (recent != 0 && rx->line);
    rx->history = (uint8_t)(rx->history << 1 | line);
    rx->low_ticks = rx->line ? 0 : rx->low_ticks + (rx->low_ticks < UINT32_MAX);
    return outcome;
}

bool zxc_uart_receiver_at_rest(const zxc_uart_receiver *rx) {
    return rx->state == ZXC_UART_IDLE && rx->history == UINT8_MAX && rx->line_before && !rx->complete;
}
