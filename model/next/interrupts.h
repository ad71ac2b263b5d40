/* Maskable interrupts: the Spectrum's pulse, and the hardware IM 2 daisy chain.
 *
 *   the sources' requests, NextREG $20 -->+------------+--> INT, the vector
 *   their enables, NextREG $C0 ---------->| interrupts |--> holds_dma
 *   M1, IORQ, the CPU's clock ----------->|            |<-> NextREGs $C8 to $CA
 *   RETI, the CPU's interrupt mode ------>+------------+
 */
#pragma once

#include "model/next/bus.h"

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

enum { ZXC_NRC0_HARDWARE_IM2 = 0x01, ZXC_NRC0_MODE_SHIFT = 1, ZXC_NRC0_STACKLESS_NMI = 0x08, ZXC_NRC0_VECTOR = 0xE0 };

/* The enable, status and DMA registers come in threes, laid out alike. */
typedef enum { ZXC_VIDEO_GROUP, ZXC_CTC_GROUP, ZXC_UART_GROUP, ZXC_INTERRUPT_GROUPS } zxc_interrupt_group;
enum { ZXC_VIDEO_GROUP_ULA = 0x01, ZXC_VIDEO_GROUP_LINE = 0x02 };

/* Here and in the state, each uint16_t has a bit for each source. */
typedef struct {
    uint16_t requests; /* levels: the rise is what counts */
    uint16_t forced;   /* by NextREG $20, for one tick */
    uint16_t enabled;
    uint16_t stop_dma;  /* those that hold the DMA back */
    bool nmi_stops_dma; /* and there is one */
    uint8_t control;    /* NextREG $C0 */
    uint8_t timing;     /* zxc_next_model */
} zxc_interrupt_inputs;

/* What it sees of the CPU. */
typedef struct {
    bool rises; /* the CPU's clock, at this tick */
    uint8_t strobes;
    bool in_im2;
    bool reti;      /* from the end of its fetch to the next rising edge */
    bool returning; /* from the RETI decoder */
} zxc_interrupt_cpu_inputs;

/* All zeros is the state after a reset. */
typedef struct {
    uint16_t requests; /* as the last tick saw them */
    uint16_t status;
    uint16_t pending; /* from the request until the first tick of its RETI */
    uint16_t requesting, acknowledged, in_service;

    bool pulse;
    uint8_t pulse_clocks;
    uint8_t pulse_source;
    bool holds_dma;
    bool reti; /* as the last tick saw it */
} zxc_interrupts;

/* While this is true, neither edge changes anything. */
static inline bool zxc_interrupts_idle(const zxc_interrupts *chip, const zxc_interrupt_inputs *in) {
    return in->requests == chip->requests &&
           !(in->forced | in->nmi_stops_dma | chip->pending | chip->requesting | chip->acknowledged | chip->in_service |
             chip->pulse | chip->pulse_clocks | chip->holds_dma | chip->reti);
}

/* The rising and the falling edge of the 28 MHz clock. */
void zxc_interrupts_tick(zxc_interrupts *chip, const zxc_interrupt_inputs *in, const zxc_interrupt_cpu_inputs *cpu);
void zxc_interrupts_fall(zxc_interrupts *chip, const zxc_interrupt_inputs *in, bool in_im2);

/* The source that the chain puts on INT, or ZXC_INTERRUPT_SOURCES. */
zxc_next_interrupt zxc_interrupts_chain_request(const zxc_interrupts *chip, bool in_im2);

/* Whether it pulls INT low. */
static inline bool zxc_interrupts_line(const zxc_interrupts *chip, bool in_im2) {
    return chip->pulse || (chip->requesting && zxc_interrupts_chain_request(chip, in_im2) != ZXC_INTERRUPT_SOURCES);
}

/* The end of the chain. A source that only waits lets it through while the CPU may be fetching RETI. */
static inline bool zxc_interrupts_ieo(const zxc_interrupts *chip, bool after_ed) {
    return !chip->acknowledged && !chip->in_service && (!chip->requesting || after_ed);
}

uint8_t zxc_interrupts_vector(const zxc_interrupts *chip, const zxc_interrupt_inputs *in, bool in_im2);

/* NextREGs $C0 and $C8 to $CA. Reading also takes $20. */
void zxc_interrupts_write(zxc_interrupts *chip, uint8_t number, uint8_t value);
uint8_t zxc_interrupts_read(const zxc_interrupts *chip, uint8_t number);

/* The sources that a value stands for in a register of a group, and in NextREG $20. */
uint16_t zxc_interrupt_sources(zxc_interrupt_group group, unsigned value);
uint16_t zxc_forced_sources(uint8_t value);
