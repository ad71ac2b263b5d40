/* The zxnDMA, and its Z80 DMA mode. dma_registers.c takes its port; dma.c is the bus master.
 *
 *   the CPU's clock and speed -->+-----+--> BUSRQ
 *   BUSAK, WAIT, held_back ----->| DMA |--> address, data and strobes
 *   the data bus --------------->|     |<-> ports $6B and $0B
 *                                +-----+
 *
 * docs/next-timing.md states its behaviour. */
#pragma once

#include "model/next/bus.h"

typedef enum { ZXC_DMA_UNSELECTED, ZXC_DMA_ZXN_PORT, ZXC_DMA_Z80_PORT } zxc_dma_select;

typedef struct {
    zxc_next_bus bus;
    uint8_t select; /* the zxc_dma_select of the port that the bus addresses with IORQ low */
    uint8_t data;   /* offered to a reader */
    uint8_t speed;  /* zxc_next_speed */
    bool wait;
    bool held_back; /* by an interrupt */
    uint32_t quirks;
} zxc_dma_inputs;

typedef enum {
    ZXC_DMA_IDLE,
    ZXC_DMA_ASKING,   /* about to ask for the bus */
    ZXC_DMA_AWAITING, /* BUSAK */
    ZXC_DMA_READING,
    ZXC_DMA_WRITING,
    ZXC_DMA_PACING, /* for the prescaler */
    ZXC_DMA_FINISHED
} zxc_dma_state;

enum { ZXC_DMA_A, ZXC_DMA_B };
enum { ZXC_DMA_DOWN, ZXC_DMA_UP };

typedef struct {
    uint16_t start;
    bool is_io;
    uint8_t direction; /* ZXC_DMA_DOWN, ZXC_DMA_UP, or else fixed */
    uint8_t timing;    /* 0, 1 or 2 for cycles of 4, 3 or 2 clocks */
} zxc_dma_port;

typedef struct {
    /* As programmed. */
    zxc_dma_port port[2];
    uint16_t length;
    uint8_t prescaler;
    uint8_t source; /* ZXC_DMA_A or ZXC_DMA_B */
    bool burst;
    bool restart;
    bool z80_mode;   /* it moves one byte more */
    uint16_t follow; /* the parameter bytes still to come */
    bool hung;       /* it takes no more writes */
    uint8_t read_mask;
    uint8_t next_read;
    uint8_t read_value;
    bool port_selected;

    /* The transfer. */
    uint8_t state; /* zxc_dma_state */
    uint8_t clock; /* within a read or a write */
    uint16_t from, to, count;
    uint16_t pace; /* ticks of 28 MHz since the read began */
    bool ready;    /* WAIT was high at the last falling edge */
    bool moved, ended;

    bool holds_bus; /* input: BUSAK is low */
    bool bus_request;
    zxc_next_bus bus; /* what it drives while it holds the bus */
} zxc_dma;

void zxc_dma_reset(zxc_dma *dma);

/* While this is true, and its port is not selected, edges change nothing that shows. */
static inline bool zxc_dma_idle(const zxc_dma *dma) {
    return !dma->state && !dma->bus_request && !dma->moved && !dma->port_selected && !dma->bus.strobes;
}

/* The edges of the CPU's clock. */
void zxc_dma_rise(zxc_dma *dma, const zxc_dma_inputs *in);
void zxc_dma_fall(zxc_dma *dma, const zxc_dma_inputs *in);

static inline bool zxc_dma_reads_port(const zxc_dma *dma) {
    return dma->state == ZXC_DMA_READING && dma->port[dma->source].is_io;
}

/* What dma.c calls of dma_registers.c. A read leaves the next byte of the read sequence in read_value. */
void zxc_dma_load(zxc_dma *dma);
void zxc_dma_write(zxc_dma *dma, uint8_t value, uint32_t quirks);
void zxc_dma_read(zxc_dma *dma);
