/* Maskable interrupts: the Spectrum's pulse, and the hardware IM 2 daisy chain. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <zxcosim/next.h>

/* In order of priority, and numbered as in the vector. */
typedef enum {
    ZXC_INTERRUPT_LINE,
    ZXC_INTERRUPT_UART0_RX,
    ZXC_INTERRUPT_UART1_RX,
    ZXC_INTERRUPT_CTC0,
    ZXC_INTERRUPT_ULA = ZXC_INTERRUPT_CTC0 + 8,
    ZXC_INTERRUPT_UART0_TX,
    ZXC_INTERRUPT_UART1_TX,
    ZXC_INTERRUPT_SOURCES
} zxc_next_interrupt;

enum { ZXC_NRC0_HARDWARE_IM2 = 0x01, ZXC_NRC0_STACKLESS_NMI = 0x08, ZXC_NRC0_VECTOR = 0xE0 };

/* What the opcodes fetched so far add up to. */
typedef enum {
    ZXC_WATCH_PLAIN,
    ZXC_WATCH_CB,
    ZXC_WATCH_INDEX,
    ZXC_WATCH_ED,
    ZXC_WATCH_RETI,
    ZXC_WATCH_RETN,
    ZXC_WATCH_RETURNING,
    ZXC_WATCH_RETURNED
} zxc_next_watch;

/* Each uint16_t has a bit for each source. */
typedef struct {
    uint16_t levels, levels_before;
    uint16_t forced; /* by NextREG $20, for one tick */
    uint16_t status;
    uint16_t pending; /* from the request until its RETI */
    uint16_t requesting, acknowledged, in_service;

    bool pulse;
    uint8_t pulse_clocks;
    uint8_t pulse_source;

    /* Like any Z80 peripheral, the chain learns of RETI by watching the fetches. */
    uint8_t watch; /* zxc_next_watch */
    bool in_fetch;
    uint8_t opcode;
    uint8_t mode; /* of the last IM instruction */
    bool holds_dma;
} zxc_next_interrupts;

/* At a rising edge of the 28 MHz clock, if a level has changed, before the sources take that edge. */
void zxc_next_interrupts_latch(zxc_next *m);
/* At a falling edge of the 28 MHz clock. */
void zxc_next_interrupts_pulse(zxc_next *m);
/* At a rising edge of the CPU's clock, with the byte on the data bus. */
void zxc_next_interrupts_clock(zxc_next *m, uint8_t data);

/* At a falling edge of the CPU's clock: an IM instruction counts from T3 of its second fetch. */
void zxc_next_interrupts_watch_mode(zxc_next *m);

/* The source that the chain puts on INT, or ZXC_INTERRUPT_SOURCES. */
zxc_next_interrupt zxc_next_chain_request(const zxc_next *m);
uint8_t zxc_next_interrupt_vector(const zxc_next *m);

void zxc_next_interrupts_write_register(zxc_next *m, uint8_t number, uint8_t value);
/* `value` is what m->reg holds. */
uint8_t zxc_next_interrupts_read_register(const zxc_next *m, uint8_t number, uint8_t value);
/* The sources that a write to NextREG $20 raises. */
uint16_t zxc_next_forced_sources(uint8_t value);
