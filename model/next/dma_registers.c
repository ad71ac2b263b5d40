#include "model/next/dma.h"

#include "model/next/quirks.h"

/* The bytes that may follow a base byte, in the order in which they come. */
typedef enum {
    A_LOW,
    A_HIGH,
    LENGTH_LOW,
    LENGTH_HIGH,
    A_TIMING,
    A_PRESCALER,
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

/* A base byte's fixed bits say which of the write registers WR0 to WR6 it is for. */
enum {
    GROUP = 0x83,
    WR1_OR_WR2 = 0x00,
    NOT_WR0 = 0x80,
    WR3 = 0x80,
    WR4 = 0x81,
    WR5_MASK = 0xC7,
    WR5 = 0x82,
    WR6 = 0x83
};
/* Their fields. Those named FOLLOW have a bit for each parameter that is to come. */
enum { WR0_A_TO_B = 0x04, WR0_FOLLOW = 0x78 };
enum { WR1_PORT_A = 0x04, WR1_IS_IO = 0x08, WR1_DIRECTION = 0x30, WR1_FOLLOW = 0x40, TIMING_LENGTH = 0x03 };
enum { WR3_FOLLOW = 0x18, WR3_ENABLE = 0x40 };
enum { WR4_FOLLOW = 0x0C, WR4_INTERRUPTS = 0x10, WR4_MODE = 0x60, WR4_BURST = 0x40 };
enum { WR5_RESTART = 0x20 };

enum { STANDARD_TIMING = 1, PRESCALER_FOLLOWS = 0x20, READABLE = 7, ALL_READABLE = (1 << READABLE) - 1 };
enum { STATUS_FIXED = 0x1A, STATUS_NOT_ENDED = 0x20, STATUS_MOVED = 0x01 };

static void reset_settings(zxc_dma *dma) {
    dma->state = ZXC_DMA_IDLE;
    dma->port[ZXC_DMA_A].timing = dma->port[ZXC_DMA_B].timing = STANDARD_TIMING;
    dma->prescaler = 0;
    dma->restart = dma->moved = dma->ended = false;
}

void zxc_dma_reset(zxc_dma *dma) {
    reset_settings(dma);
    dma->burst = dma->z80_mode = dma->bus_request = dma->holds_bus = dma->hung = false;
    dma->follow = dma->count = dma->pace = 0;
    dma->bus.strobes = dma->next_read = dma->read_value = 0;
    dma->read_mask = ALL_READABLE;
}

/* The first register from `first` on, going round, that the mask selects; with none, the status. */
static uint8_t next_readable(const zxc_dma *dma, unsigned first) {
    for (unsigned i = 0; i < READABLE; i++)
        if (dma->read_mask >> (first + i) % READABLE & 1)
            return (uint8_t)((first + i) % READABLE);
    return 0;
}

static void set_byte(uint16_t *word, bool high, uint8_t value) {
    *word = (uint16_t)(high ? (*word & 0x00FF) | value << 8 : (*word & 0xFF00) | value);
}

static uint8_t field(uint8_t value, unsigned mask) {
    return (uint8_t)((value & mask) / zxc_lowest_bit(mask));
}

static void expect(zxc_dma *dma, parameter first, unsigned flags) {
    dma->follow |= (uint16_t)(flags << first);
}

static void write_parameter(zxc_dma *dma, uint8_t value, uint32_t quirks) {
    parameter which = A_LOW;
    while (!(dma->follow >> which & 1))
        which++;
    dma->follow &= (uint16_t)(dma->follow - 1);
    switch (which) {
    case A_LOW:
    case A_HIGH: set_byte(&dma->port[ZXC_DMA_A].start, which == A_HIGH, value); break;
    case B_LOW:
    case B_HIGH: set_byte(&dma->port[ZXC_DMA_B].start, which == B_HIGH, value); break;
    case LENGTH_LOW:
    case LENGTH_HIGH: set_byte(&dma->length, which == LENGTH_HIGH, value); break;
    case A_TIMING:
        dma->port[ZXC_DMA_A].timing = value & TIMING_LENGTH;
        expect(dma, A_PRESCALER, (quirks & ZXC_NEXT_QUIRK_DMA_A_PRESCALER) && (value & PRESCALER_FOLLOWS));
        break;
    case B_TIMING:
        dma->port[ZXC_DMA_B].timing = value & TIMING_LENGTH;
        expect(dma, PRESCALER, field(value, PRESCALER_FOLLOWS));
        break;
    case PRESCALER: dma->prescaler = value; break;
    case READ_MASK:
        dma->read_mask = value;
        dma->next_read = next_readable(dma, 0);
        break;
    default: break; /* it cannot search, and port A has no prescaler */
    }
}

static void restart_count(zxc_dma *dma) {
    dma->count = dma->z80_mode ? UINT16_MAX : 0;
}

void zxc_dma_load(zxc_dma *dma) {
    dma->from = dma->port[dma->source].start;
    dma->to = dma->port[!dma->source].start;
    restart_count(dma);
}

static void command(zxc_dma *dma, uint8_t value) {
    switch (value) {
    case RESET: reset_settings(dma); break;
    case RESET_A_TIMING: dma->port[ZXC_DMA_A].timing = STANDARD_TIMING; break;
    case RESET_B_TIMING: dma->port[ZXC_DMA_B].timing = STANDARD_TIMING; break;
    case LOAD:
        zxc_dma_load(dma);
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

static void describe_port(zxc_dma *dma, unsigned port, uint8_t value) {
    dma->port[port].is_io = value & WR1_IS_IO;
    dma->port[port].direction = field(value, WR1_DIRECTION);
    expect(dma, port == ZXC_DMA_A ? A_TIMING : B_TIMING, field(value, WR1_FOLLOW));
}

void zxc_dma_write(zxc_dma *dma, uint8_t value, uint32_t quirks) {
    if (dma->hung)
        return;
    if (dma->follow) {
        write_parameter(dma, value, quirks);
    } else if ((value & GROUP) == WR1_OR_WR2) {
        describe_port(dma, value & WR1_PORT_A ? ZXC_DMA_A : ZXC_DMA_B, value);
    } else if (!(value & NOT_WR0)) {
        dma->source = value & WR0_A_TO_B ? ZXC_DMA_A : ZXC_DMA_B;
        expect(dma, A_LOW, field(value, WR0_FOLLOW));
    } else if ((value & GROUP) == WR3) {
        expect(dma, MASK, field(value, WR3_FOLLOW));
        if (value & WR3_ENABLE)
            dma->state = ZXC_DMA_ASKING;
    } else if ((value & GROUP) == WR4) {
        dma->burst = (value & WR4_MODE) == WR4_BURST;
        expect(dma, B_LOW, field(value, WR4_FOLLOW));
        dma->hung =
            (quirks & ZXC_NEXT_QUIRK_DMA_WR4_HANGS) && (value & (WR4_FOLLOW | WR4_INTERRUPTS)) == WR4_INTERRUPTS;
    } else if ((value & WR5_MASK) == WR5) {
        dma->restart = value & WR5_RESTART;
    } else if ((value & GROUP) == WR6) {
        command(dma, value);
    }
}

void zxc_dma_read(zxc_dma *dma) {
    uint16_t a = dma->source == ZXC_DMA_A ? dma->from : dma->to;
    uint16_t b = dma->source == ZXC_DMA_A ? dma->to : dma->from;
    unsigned status = STATUS_FIXED | zxc_bits_if(!dma->ended, STATUS_NOT_ENDED) | zxc_bits_if(dma->moved, STATUS_MOVED);
    const unsigned readable[READABLE] = {status, dma->count, dma->count >> 8, a, a >> 8, b, b >> 8};
    dma->read_value = (uint8_t)readable[dma->next_read];
    dma->next_read = next_readable(dma, dma->next_read + 1U);
}
