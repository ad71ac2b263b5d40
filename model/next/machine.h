/* The state of the whole machine, which every module of it is handed as `m`. */
#pragma once

#include <zxcosim/cpu.h>
#include <zxcosim/next.h>

#include "model/next/contention.h"
#include "model/next/copper.h"
#include "model/next/ctc.h"
#include "model/next/divmmc.h"
#include "model/next/dma.h"
#include "model/next/floating_bus.h"
#include "model/next/interrupts.h"
#include "model/next/io/gpio.h"
#include "model/next/io/i2c.h"
#include "model/next/io/input.h"
#include "model/next/io/spi.h"
#include "model/next/io/uart.h"
#include "model/next/memory.h"
#include "model/next/multiface.h"
#include "model/next/nmi.h"
#include "model/next/paging.h"
#include "model/next/ports.h"
#include "model/next/quirks.h"
#include "model/next/raster.h"
#include "model/next/registers.h"
#include "model/next/sound/sound.h"
#include "model/next/video/video.h"

typedef enum { ZXC_NEXT_3MHZ5, ZXC_NEXT_7MHZ, ZXC_NEXT_14MHZ, ZXC_NEXT_28MHZ } zxc_next_speed;

/* A set bit is an active strobe. They lie in the order of the CPU's pins. */
enum {
    ZXC_BUS_M1 = 1 << 0,
    ZXC_BUS_MREQ = 1 << 1,
    ZXC_BUS_IORQ = 1 << 2,
    ZXC_BUS_RD = 1 << 3,
    ZXC_BUS_WR = 1 << 4,
    ZXC_BUS_RFSH = 1 << 5,
    ZXC_BUS_HALT = 1 << 6,
    ZXC_BUS_ALL = (1 << 7) - 1,
};

/* As the CPU or the DMA drives it. */
typedef struct {
    uint16_t address;
    uint8_t data; /* being written */
    uint8_t strobes;
} zxc_next_bus;

enum { ZXC_FE_BORDER = 0x07, ZXC_FE_MIC = 0x08, ZXC_FE_EAR = 0x10 };
enum { ZXC_FF_MODE = 0x3F, ZXC_FF_NO_INTERRUPT = 0x40 };

struct zxc_next {
    uint64_t tick; /* the number of the one in progress */
    zxc_next_quirks quirks;
    zxc_next_inputs in;
    zxc_next_outputs out;

    /* The board's clocks. */
    bool slow_clock;
    bool cpu_clock;
    uint8_t board_speed;
    uint8_t speed; /* zxc_next_speed, as the machine asks the board for it */

    zxc_cpu cpu;
    zxc_pins cpu_pins;      /* its outputs */
    bool began_instruction; /* at its last rising edge */
    zxc_next_bus bus;
    bool nextreg_strobe; /* the CPU's, as the last rising edge of the 28 MHz clock saw it */

    /* A testbench whose device lacks some parts lends the model what the device reads from them. */
    bool has_device;
    zxc_next_parts absent;
    uint8_t lent[2]; /* for each half of the coming tick */

    uint8_t reg[ZXC_NR_COUNT];
    uint8_t port_fe, port_ff;
    zxc_next_registers registers;
    zxc_next_io io;
    zxc_next_memory memory;
    zxc_next_paging paging;
    zxc_next_divmmc divmmc;
    zxc_next_multiface multiface;
    zxc_next_raster raster;
    zxc_next_contention contention;
    zxc_next_floating_bus floating_bus;
    zxc_next_interrupts interrupts;
    zxc_next_nmi nmi;
    zxc_next_dma dma;
    zxc_next_ctc ctc;
    zxc_next_copper copper;

    zxc_next_sound sound;
    zxc_next_uarts uarts;
    zxc_next_spi spi;

    zxc_video video;
    uint8_t video_read; /* what its port gave at the start of this I/O cycle */

    uint8_t bank5[2 * ZXC_NEXT_PAGE_SIZE];
    uint8_t bank7[ZXC_NEXT_PAGE_SIZE];
    uint8_t sram[ZXC_NEXT_SRAM_SIZE];
};

/* Sets one of the ZXC_NEXT_OUT_ lines. */
static inline void zxc_next_drive(zxc_next *m, uint32_t line, bool level) {
    m->out.lines = level ? m->out.lines | line : m->out.lines & ~line;
}

/* Sets the level of a source's interrupt request. Its rise is what counts. */
static inline void zxc_next_request(zxc_next *m, zxc_next_interrupt source, bool level) {
    unsigned others = m->interrupts.levels & ~(1U << source);
    m->interrupts.levels = (uint16_t)(others | (unsigned)level << source);
}

/* Whether the I/O cycle in m->io is for this port. */
static inline bool zxc_next_selects(const zxc_next *m, zxc_next_port port) {
    return m->io.ports & ZXC_PORT_BIT(port);
}

static inline bool zxc_next_strobed(const zxc_next *m, unsigned strobes) {
    return (m->bus.strobes & strobes) == strobes;
}

/* The display timing as programmed. What is in force is m->raster.timing. */
static inline uint8_t zxc_next_timing(const zxc_next *m) {
    return m->reg[ZXC_NR_MACHINE] >> ZXC_NR03_TIMING_SHIFT & ZXC_NR03_MODEL;
}

static inline void zxc_next_set_bits(uint8_t *byte, unsigned mask, unsigned value) {
    *byte = (uint8_t)((*byte & ~mask) | (value & mask));
}

/* The expansion bus's inputs reach the CPU only while it is enabled. */
static inline bool zxc_next_bus_asks(const zxc_next *m, uint32_t active_low_line) {
    return m->registers.expansion_bus && !(m->in.lines & active_low_line);
}
