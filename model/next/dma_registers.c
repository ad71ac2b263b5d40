#include "model/next/machine.h"

/* The bytes that may follow a base byte, in the order in which they come. */
typedef enum {
    A_LOW,
    A_HIGH,
    LENGTH_LOW,
    LENGTH_HIGH,
    A_TIMING,
    B_TIMING,
    PRESCALER,
    MASK,
    MATCH,
    B_LOW,
    B_HIGH,
    READ_MASK
} parameter;

enum {
    RESET = 0xC3,
    RESET_A_TIMING = 0xC7,
    RESET_B_TIMING = 0xCB,
    LOAD = 0xCF,
    CONTINUE = 0xD3,
    READ_STATUS = 0xBF,
    REINITIALISE_STATUS = 0x8B,
    START_READ_SEQUENCE = 0xA7,
    ENABLE = 0x87,
    DISABLE = 0x83,
    READ_MASK_FOLLOWS = 0xBB,
};

enum { STANDARD_TIMING = 1, PRESCALER_FOLLOWS = 0x20, READABLE = 7, ALL_READABLE = (1 << READABLE) - 1 };
enum { STATUS_FIXED = 0x1A, STATUS_NOT_ENDED = 0x20, STATUS_MOVED = 0x01 };

static void reset_settings(zxc_next_dma *dma) {
    dma->state = ZXC_DMA_IDLE;
    dma->port[ZXC_DMA_A].timing = dma->port[ZXC_DMA_B].timing = STANDARD_TIMING;
    dma->prescaler = 0;
    dma->restart = dma->moved = dma->ended = false;
}

void zxc_next_dma_reset(zxc_next *m) {
    zxc_next_dma *dma = &m->dma;
    reset_settings(dma);
    dma->burst = dma->z80_mode = dma->bus_request = dma->holds_bus = false;
    dma->follow = dma->count = dma->pace = 0;
    dma->strobes = dma->next_read = dma->read_value = 0;
    dma->read_mask = ALL_READABLE;
}

/* The first register from `first` on, going round, that the mask selects; with none, the status. */
static uint8_t next_readable(const zxc_next_dma *dma, unsigned first) {
    for (unsigned i = 0; i < READABLE; i++) {
        if (dma->read_mask >> (first + i) % READABLE & 1) {
            return (uint8_t)((first + i) % READABLE);
        }
    }
    return 0;
}

static void set_byte(uint16_t *word, bool high, uint8_t value) {
    *word = (uint16_t)(high ? (*word & 0x00FF) | value << 8 : (*word & 0xFF00) | value);
}

static void expect(zxc_next_dma *dma, parameter first, unsigned flags) {
    dma->follow |= (uint16_t)(flags << first);
}

static void write_parameter(zxc_next_dma *dma, uint8_t value) {
    parameter which = A_LOW;
    while (!(dma->follow >> which & 1)) {
        which++;
    }
    dma->follow &= (uint16_t)(dma->follow - 1);
    switch (which) {
    case A_LOW:
    case A_HIGH: set_byte(&dma->port[ZXC_DMA_A].start, which == A_HIGH, value); break;
    case B_LOW:
    case B_HIGH: set_byte(&dma->port[ZXC_DMA_B].start, which == B_HIGH, value); break;
    case LENGTH_LOW:
    case LENGTH_HIGH: set_byte(&dma->length, which == LENGTH_HIGH, value); break;
    case A_TIMING: dma->port[ZXC_DMA_A].timing = value & 3; break;
    case B_TIMING:
        dma->port[ZXC_DMA_B].timing = value & 3;
        expect(dma, PRESCALER, value & PRESCALER_FOLLOWS ? 1 : 0);
        break;
    case PRESCALER: dma->prescaler = value; break;
    case READ_MASK:
        dma->read_mask = value;
        dma->next_read = next_readable(dma, 0);
        break;
    default: break; /* it cannot search */
    }
}

static void restart_count(zxc_next_dma *dma) {
    dma->count = dma->z80_mode ? UINT16_MAX : 0;
}

void zxc_next_dma_load(zxc_next_dma *dma) {
    dma->from = dma->port[dma->source].start;
    dma->to = dma->port[!dma->source].start;
    restart_count(dma);
}

static void command(zxc_next_dma *dma, uint8_t value) {
    switch (value) {
    case RESET: reset_settings(dma); break;
    case RESET_A_TIMING: dma->port[ZXC_DMA_A].timing = STANDARD_TIMING; break;
    case RESET_B_TIMING: dma->port[ZXC_DMA_B].timing = STANDARD_TIMING; break;
    case LOAD:
        zxc_next_dma_load(dma);
        dma->ended = false;
        break;
    case CONTINUE:
        restart_count(dma);
        dma->ended = false;
        break;
    case READ_STATUS: dma->next_read = 0; break;
    case REINITIALISE_STATUS: dma->ended = dma->moved = false; break;
    case START_READ_SEQUENCE: dma->next_read = next_readable(dma, 0); break;
    case ENABLE: dma->state = ZXC_DMA_ASKING; break;
    case DISABLE: dma->state = ZXC_DMA_IDLE; break;
    case READ_MASK_FOLLOWS: expect(dma, READ_MASK, 1); break;
    default: break;
    }
}

static void describe_port(zxc_next_dma *dma, unsigned port, uint8_t value) {
    dma->port[port].is_io = value & 0x08;
    dma->port[port].direction = value >> 4 & 3;
    expect(dma, port == ZXC_DMA_A ? A_TIMING : B_TIMING, value >> 6 & 1U);
}

void zxc_next_dma_write_port(zxc_next_dma *dma, uint8_t value) {
    if (dma->follow) {
        write_parameter(dma, value);
    } else if ((value & 0x83) == 0x00) { /* WR1 and WR2 */
        describe_port(dma, value & 0x04 ? ZXC_DMA_A : ZXC_DMA_B, value);
    } else if ((value & 0x80) == 0x00) { /* WR0 */
        dma->source = value & 0x04 ? ZXC_DMA_A : ZXC_DMA_B;
        expect(dma, A_LOW, value >> 3 & 0x0FU);
    } else if ((value & 0x83) == 0x80) { /* WR3 */
        expect(dma, MASK, value >> 3 & 3U);
        if (value & 0x40) {
            dma->state = ZXC_DMA_ASKING;
        }
    } else if ((value & 0x83) == 0x81) { /* WR4 */
        dma->burst = (value >> 5 & 3) == 2;
        expect(dma, B_LOW, value >> 2 & 3U);
    } else if ((value & 0xC7) == 0x82) { /* WR5 */
        dma->restart = value & 0x20;
    } else if ((value & 0x83) == 0x83) { /* WR6 */
        command(dma, value);
    }
}

void zxc_next_dma_read_port(zxc_next_dma *dma) {
    uint16_t a = dma->source == ZXC_DMA_A ? dma->from : dma->to;
    uint16_t b = dma->source == ZXC_DMA_A ? dma->to : dma->from;
    const unsigned readable[READABLE] = {STATUS_FIXED | (dma->ended ? 0U : STATUS_NOT_ENDED) |
                                             (dma->moved ? STATUS_MOVED : 0U),
                                         dma->count,
                                         dma->count >> 8,
                                         a,
                                         a >> 8,
                                         b,
                                         b >> 8};
    dma->read_value = (uint8_t)readable[dma->next_read];
    dma->next_read = next_readable(dma, dma->next_read + 1U);
}
