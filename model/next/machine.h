/* The whole machine: its chips, and the wires between them.
 *
 * Only this header and the five machine*.c files know the whole machine. Every other file of this folder is a chip,
 * which sees its own state and its inputs, and nothing else. A tick has four phases:
 *
 *   1. Sample  What the edge takes from the bus and the chips is worked out. No chip has moved yet.
 *   2. Clock   Each chip takes the edge, in any order. Its inputs come from the sample, the bus, the NextREGs and
 *              `wires`, and none of those changes in this phase.
 *   3. Write   A port, a NextREG or a byte of memory is written, after the edge has used its old value.
 *   4. Settle  The chips' new outputs go to the bus, to `wires` and to the pins.
 *
 * A chip that has nothing to do is left asleep. */
#pragma once

#include <zxcosim/cpu.h>
#include <zxcosim/next.h>

#include "model/next/board_controls.h"
#include "model/next/bus_mode.h"
#include "model/next/contention.h"
#include "model/next/copper.h"
#include "model/next/cpu_clock.h"
#include "model/next/ctc.h"
#include "model/next/divmmc.h"
#include "model/next/dma.h"
#include "model/next/expansion.h"
#include "model/next/floating_bus.h"
#include "model/next/hotkeys.h"
#include "model/next/interrupts.h"
#include "model/next/io/gpio.h"
#include "model/next/io/i2c.h"
#include "model/next/io/joystick.h"
#include "model/next/io/keyboard.h"
#include "model/next/io/mouse.h"
#include "model/next/io/spi.h"
#include "model/next/io/uart.h"
#include "model/next/io_cycle.h"
#include "model/next/memory.h"
#include "model/next/multiface.h"
#include "model/next/nmi.h"
#include "model/next/nmi_return.h"
#include "model/next/paging.h"
#include "model/next/quirks.h"
#include "model/next/raster.h"
#include "model/next/registers.h"
#include "model/next/reti_decoder.h"
#include "model/next/sound/sound.h"
#include "model/next/video/video.h"

/* Port $FF. */
enum { ZXC_FF_MODE = 0x3F, ZXC_FF_NO_INTERRUPT = 0x40 };

/* The chips that need the next tick, of those that mostly sleep. */
enum {
    ZXC_AWAKE_IO = 1 << 0,
    ZXC_AWAKE_REGISTERS = 1 << 1,
    ZXC_AWAKE_COPPER = 1 << 2,
    ZXC_AWAKE_CTC = 1 << 3,
    ZXC_AWAKE_INTERRUPTS = 1 << 4,
    ZXC_AWAKE_NMI = 1 << 5,
    ZXC_AWAKE_UARTS = 1 << 6,
    ZXC_AWAKE_JOYSTICKS = 1 << 7,
    ZXC_AWAKE_NMI_RETURN = 1 << 8,
    ZXC_AWAKE_EXPANSION = 1 << 9,
    ZXC_AWAKE_I2S = 1 << 10,
    ZXC_AWAKE_HOTKEYS = 1 << 11,
};

/* What the chips show each other, as it stood before the edge. */
typedef struct {
    /* The inputs of single chips. */
    zxc_raster_inputs raster;
    zxc_port_decoder_inputs decoder;
    zxc_memory_map map;
    zxc_divmmc_inputs divmmc;
    zxc_multiface_inputs multiface;
    zxc_interrupt_inputs interrupts;
    zxc_sound_inputs sound;
    zxc_uart_inputs uarts;
    zxc_joystick_inputs joysticks;
    zxc_gpio_inputs gpio;
    zxc_expansion_inputs expansion;
    zxc_i2s_inputs i2s;
    zxc_video_inputs video;

    zxc_next_ports addressed; /* by the bus, while IORQ is low */
    zxc_pins cpu_low;         /* those of RESET, NMI, INT and the expansion bus's WAIT that are low */
    zxc_bus_mode wanted_mode, mode;
    bool mode_waits; /* they differ */
    uint16_t line, ula_column, ula_line;
    uint8_t contended_slots; /* a bit for each of the MMU's */
    zxc_next_register_write copper_move;
    bool expansion_nmi;
    bool int_from_expansion; /* the CPU's INT is the connector's */
    bool interrupt_holds_dma, spi_holds_dma;
} zxc_next_wires;

struct zxc_next {
    uint64_t tick; /* the number of the one in progress */
    zxc_next_quirks quirks;
    zxc_next_inputs in;
    zxc_next_outputs out;

    zxc_next_wires wires;
    unsigned awake;
    uint8_t speed; /* zxc_next_speed, as the machine asks the board for it */

    zxc_cpu_clock clock;
    bool cpu_clock; /* its level */
    zxc_cpu cpu;
    zxc_pins cpu_pins;      /* its outputs */
    bool began_instruction; /* at its last rising edge */
    zxc_next_bus bus;
    bool nextreg_strobe; /* the CPU's, as the last tick saw it */

    /* A testbench can make the model follow a device. Before each tick it stores the device's steps of that tick. */
    zxc_pins device_bus[2];
    /* Of CLK, WAIT_N, INT_N, NMI_N, BUSRQ_N and D_IN, those that the CPU takes from the device. out.bus still shows
     * what the model offers, but for CLK. The DMA follows CLK and WAIT_N too, and keeps the model's byte. */
    zxc_pins taken;
    zxc_next_parts absent; /* a read of one of these parts gives the device's byte */

    uint8_t port_fe, port_ff;
    bool keys_cancelled; /* NextREG $68 bit 4 */
    zxc_next_registers registers;
    zxc_bus_mode mode;
    zxc_io_cycle io;
    zxc_memory_controller memory;
    zxc_paging paging;
    zxc_divmmc divmmc;
    zxc_multiface multiface;
    zxc_raster raster;
    zxc_contention contention;
    zxc_floating_bus floating_bus;
    zxc_reti_decoder reti_decoder;
    zxc_interrupts interrupts;
    zxc_nmi nmi;
    zxc_nmi_return nmi_return;
    zxc_dma dma;
    zxc_ctc ctc;
    zxc_spi_master spi;
    zxc_i2c_master i2c;
    zxc_joysticks joysticks;
    zxc_hotkeys hotkeys;
    zxc_board_controls board;
    zxc_expansion expansion;
    zxc_i2s i2s;
    zxc_sound sound;
    uint8_t reg[ZXC_NR_COUNT];
    zxc_copper copper;
    zxc_uarts uarts;
    zxc_video video;

    uint8_t boot_rom[ZXC_NEXT_PAGE_SIZE];
    uint8_t bank5[2 * ZXC_NEXT_PAGE_SIZE];
    uint8_t bank7[ZXC_NEXT_PAGE_SIZE];
    uint8_t sram[ZXC_NEXT_SRAM_SIZE];
};

/* Sets some of the ZXC_NEXT_OUT_ lines. */
static inline void zxc_next_drive(zxc_next *m, uint32_t line, bool level) {
    m->out.lines = level ? m->out.lines | line : m->out.lines & ~line;
}

/* Whether the I/O cycle in m->io is for this port. */
static inline bool zxc_next_selects(const zxc_next *m, zxc_next_port port) {
    return m->io.ports & ZXC_PORT_BIT(port);
}

/* The display timing as programmed. What is in force is m->raster.timing. */
static inline uint8_t zxc_next_timing(const zxc_next *m) {
    return m->reg[ZXC_NR_MACHINE] >> ZXC_NR03_TIMING_SHIFT & ZXC_NR03_MODEL;
}

static inline bool zxc_next_in_im2(const zxc_next *m) {
    return m->reti_decoder.mode == 2;
}

static inline zxc_overlay zxc_next_overlay(const zxc_next *m) {
    if (m->multiface.mapped)
        return ZXC_OVERLAY_MULTIFACE;
    return zxc_divmmc_mapped(&m->divmmc, &m->wires.divmmc) ? ZXC_OVERLAY_DIVMMC : ZXC_OVERLAY_NONE;
}

static inline zxc_memories zxc_next_memories(zxc_next *m) {
    return (zxc_memories){m->sram, m->bank5, m->bank7, m->registers.boot_rom ? m->boot_rom : NULL};
}

/* Part of the settle phase, for the falling edge too. */
static inline void zxc_next_settle_int(zxc_next *m) {
    /* A device that lacks the connector's outputs cannot send its own INT by way of them. */
    bool direct = !m->wires.int_from_expansion || (m->absent & ZXC_NEXT_PART_BIT(ZXC_NEXT_PART_EXPANSION));
    bool low = (direct && zxc_interrupts_line(&m->interrupts, zxc_next_in_im2(m))) ||
               (m->wires.int_from_expansion && zxc_expansion_interrupt(&m->expansion, &m->wires.expansion));
    m->wires.cpu_low = (m->wires.cpu_low & ~ZXC_INT_N) | (low ? ZXC_INT_N : 0);
}

/* The bits of NextREG $80 that wait for a gap between bus cycles. */
static inline uint8_t zxc_next_expansion_mode(const zxc_next *m) {
    return m->reg[ZXC_NR_EXPANSION] & (ZXC_NR80_ENABLE | ZXC_NR80_NO_IO | ZXC_NR80_NO_MEMORY);
}

/* The levels on the Pi's pins, whoever drives them. */
static inline uint32_t zxc_next_gpio_levels(const zxc_next *m) {
    return (m->out.gpio | (m->in.gpio & ~m->out.gpio_enable)) & ZXC_GPIO_PINS;
}

/* machine_wires.c: the settle phase. Each of these includes those after it. */
void zxc_next_settle_settings(zxc_next *m);  /* after a write that sets something, or a change of the inputs */
void zxc_next_settle_serial(zxc_next *m);    /* after the UARTs or SPI have moved */
void zxc_next_settle_requests(zxc_next *m);  /* after any chip that sleeps has moved */
void zxc_next_settle_expansion(zxc_next *m); /* its pins, at the end of a tick; apart from the others */
zxc_floating_bus_inputs zxc_next_floating_bus_inputs(const zxc_next *m);

/* machine_ports.c: the ports. A write returns true if it may have changed a setting. */
zxc_next_register_write zxc_next_register_write_by_port(const zxc_next *m);
bool zxc_next_write_ports(zxc_next *m);
bool zxc_next_write_ula(zxc_next *m);
void zxc_next_start_read(zxc_next *m);
/* Most ports show the bus what they offered at the last falling edge of the CPU's clock. */
void zxc_next_latch_ports(zxc_next *m);
/* What an I/O read or an acknowledge finds on the bus. */
uint8_t zxc_next_port_data(const zxc_next *m);
/* Else port $FF shows the floating bus. */
bool zxc_next_timex_readable(const zxc_next *m);

/* machine_registers.c: the NextREGs. Returns true if the write may have changed a setting. */
bool zxc_next_write_register(zxc_next *m, uint8_t number, uint8_t value);
/* As NextREG $C4 shows them. */
unsigned zxc_next_video_interrupt_enables(const zxc_next *m);

/* machine_queries.c: what a testbench asks, with no side effect. */
uint8_t zxc_next_peek(const zxc_next *m, uint16_t address);
/* Of the ports that the I/O cycle in m->io selects, the first that can be read; else ZXC_PORT_COUNT. */
zxc_next_port zxc_next_answering_port(const zxc_next *m);
/* The part whose state that read shows. */
zxc_next_part zxc_next_answering_part(const zxc_next *m);
/* The source that the chain puts on INT, or ZXC_INTERRUPT_SOURCES. */
zxc_next_interrupt zxc_next_chain_request(const zxc_next *m);
uint8_t zxc_next_ctc_interrupt_enables(const zxc_next *m);
zxc_pi_uart_pins zxc_next_pi_uart_pins(const zxc_next *m);
unsigned zxc_next_voice_peak(const zxc_next *m, unsigned voice);
