/* The zxnDMA, and its Z80 DMA mode. dma_registers.c takes its port; dma.c is the bus master. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <zxcosim/next.h>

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

typedef struct {
    uint16_t start;
    bool is_io;
    uint8_t direction; /* 0 down, 1 up, else fixed */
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

    bool bus_request;
    bool holds_bus;
    uint16_t address;

    uint8_t data;
    uint8_t strobes;
} zxc_next_dma;

void zxc_next_dma_reset(zxc_next *m);
bool zxc_next_dma_reads_port(const zxc_next_dma *dma);
/* At an edge of the CPU's clock, with the byte on the data bus and whether WAIT is low. */
void zxc_next_dma_rise(zxc_next *m, uint8_t data);
void zxc_next_dma_fall(zxc_next *m, uint8_t data, bool wait);
/* Starts the counters again from what is programmed. */
void zxc_next_dma_load(zxc_next_dma *dma);

void zxc_next_dma_write_port(zxc_next_dma *dma, uint8_t value);
/* Puts the next byte of the read sequence in read_value. */
void zxc_next_dma_read_port(zxc_next_dma *dma);
