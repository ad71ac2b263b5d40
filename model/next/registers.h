/* The NextREG file, and the queue through which it is written.
 *
 *   writes by the CPU and the DMA -->+----------+--> the write that is due, for the chips that own registers
 *   writes by the copper ----------->| NextREGs |--> `reg`, the plain values
 *   port $243B <-------------------->+----------+--> config_mode, boot_rom
 *
 * The caller keeps `reg`, an array of ZXC_NR_COUNT bytes. */
#pragma once

#include <zxcosim/next_pins.h>

#include "model/next/bus.h"

enum {
    ZXC_NR_MACHINE_ID = 0x00,
    ZXC_NR_VERSION = 0x01,
    ZXC_NR_RESET = 0x02,
    ZXC_NR_MACHINE = 0x03,
    ZXC_NR_CONFIG_BANK = 0x04,
    ZXC_NR_PERIPHERAL1 = 0x05,
    ZXC_NR_PERIPHERAL2 = 0x06,
    ZXC_NR_SPEED = 0x07,
    ZXC_NR_PERIPHERAL3 = 0x08,
    ZXC_NR_PERIPHERAL4 = 0x09,
    ZXC_NR_PERIPHERAL5 = 0x0A,
    ZXC_NR_JOYSTICK_IO = 0x0B,
    ZXC_NR_SUB_VERSION = 0x0E,
    ZXC_NR_BOARD = 0x0F,
    ZXC_NR_CORE_BOOT = 0x10,
    ZXC_NR_VIDEO_TIMING = 0x11,
    ZXC_NR_LAYER2_BANK = 0x12,
    ZXC_NR_LAYER2_SHADOW_BANK = 0x13,
    ZXC_NR_LINE_HIGH = 0x1E,
    ZXC_NR_LINE_LOW = 0x1F,
    ZXC_NR_RAISE_INTERRUPT = 0x20,
    ZXC_NR_LINE_INTERRUPT = 0x22,
    ZXC_NR_LINE_INTERRUPT_LOW = 0x23,
    ZXC_NR_KEYMAP_HIGH = 0x28,
    ZXC_NR_KEYMAP_LOW = 0x29,
    ZXC_NR_KEYMAP_DATA = 0x2B,
    ZXC_NR_DAC_B = 0x2C,
    ZXC_NR_DAC_AD = 0x2D,
    ZXC_NR_DAC_C = 0x2E,
    ZXC_NR_MMU0 = 0x50,
    ZXC_NR_COPPER_DATA = 0x60,
    ZXC_NR_COPPER_ADDRESS = 0x61,
    ZXC_NR_COPPER_CONTROL = 0x62,
    ZXC_NR_COPPER_WORD = 0x63,
    ZXC_NR_LINE_OFFSET = 0x64,
    ZXC_NR_ULA_CONTROL = 0x68,
    ZXC_NR_DISPLAY = 0x69,
    ZXC_NR_USER = 0x7F,
    ZXC_NR_EXPANSION = 0x80,
    ZXC_NR_EXPANSION_CONTROL = 0x81,
    ZXC_NR_PORT_ENABLES = 0x82,
    ZXC_NR_EXPANSION_ENABLES = 0x86,
    ZXC_NR_PROPAGATE = 0x8A,
    ZXC_NR_ALT_ROM = 0x8C,
    ZXC_NR_PAGING = 0x8E,
    ZXC_NR_PAGING_MODE = 0x8F,
    ZXC_NR_GPIO_ENABLE = 0x90,
    ZXC_NR_GPIO = 0x98,
    ZXC_NR_PI_PERIPHERALS = 0xA0,
    ZXC_NR_I2S = 0xA2,
    ZXC_NR_ESP_GPIO_ENABLE = 0xA8,
    ZXC_NR_ESP_GPIO = 0xA9,
    ZXC_NR_EXTENDED_KEYS0 = 0xB0,
    ZXC_NR_EXTENDED_KEYS1 = 0xB1,
    ZXC_NR_PAD_BUTTONS = 0xB2,
    ZXC_NR_DIVMMC_RESTARTS = 0xB8,
    ZXC_NR_DIVMMC_ALWAYS = 0xB9,
    ZXC_NR_DIVMMC_INSTANT = 0xBA,
    ZXC_NR_DIVMMC_TRAPS = 0xBB,
    ZXC_NR_INTERRUPT_CONTROL = 0xC0,
    ZXC_NR_NMI_RETURN_LOW = 0xC2,
    ZXC_NR_NMI_RETURN_HIGH = 0xC3,
    ZXC_NR_INTERRUPT_ENABLE = 0xC4, /* three registers each: video, CTC, UARTs */
    ZXC_NR_INTERRUPT_STATUS = 0xC8,
    ZXC_NR_INTERRUPT_DMA = 0xCC,
    ZXC_NR_IO_TRAPS = 0xD8,
    ZXC_NR_IO_TRAP_DATA = 0xD9,
    ZXC_NR_IO_TRAP_CAUSE = 0xDA,
    ZXC_NR_COUNT = 0x100
};

/* Their bits. */
enum {
    ZXC_NR02_SOFT_RESET = 0x01,
    ZXC_NR02_HARD_RESET = 0x02,
    ZXC_NR02_DIVMMC = 0x04,
    ZXC_NR02_MULTIFACE = 0x08,
    ZXC_NR02_TRAP = 0x10,
    ZXC_NR02_PERIPHERALS = 0x80,
    ZXC_NR03_MODEL = 0x07,
    ZXC_NR03_TIMING_SHIFT = 4,
    ZXC_NR03_SECOND_PALETTE_BYTE = 0x80,
    ZXC_NR05_SCANDOUBLER = 0x01,
    ZXC_NR05_60HZ = 0x04,
    ZXC_NR06_SOUND_CHIP = 0x03,
    ZXC_NR06_MULTIFACE_NMI = 0x08,
    ZXC_NR06_DIVMMC_NMI = 0x10,
    ZXC_NR06_BEEPER_TO_SPEAKER = 0x40,
    ZXC_NR07_ACTUAL_SHIFT = 4,
    ZXC_NR08_ISSUE2 = 0x01,
    ZXC_NR08_THREE_AYS = 0x02,
    ZXC_NR08_TIMEX_READ = 0x04,
    ZXC_NR08_DACS = 0x08,
    ZXC_NR08_SPEAKER = 0x10,
    ZXC_NR08_ACB = 0x20,
    ZXC_NR08_NO_CONTENTION = 0x40,
    ZXC_NR08_UNLOCK = 0x80,
    ZXC_NR09_SCANLINES = 0x03,
    ZXC_NR09_CLEAR_MAPRAM = 0x08,
    ZXC_NR09_MONO_SHIFT = 5,
    ZXC_NR0A_AUTOMAP = 0x10,
    ZXC_NR0A_MULTIFACE_SHIFT = 6,
    ZXC_NR10_MULTIFACE_BUTTON = 0x01,
    ZXC_NR10_DIVMMC_BUTTON = 0x02,
    ZXC_NR22_LINE_HIGH = 0x01,
    ZXC_NR22_LINE_ENABLE = 0x02,
    ZXC_NR22_NO_ULA = 0x04,
    ZXC_NR22_PULSE = 0x80,
    ZXC_NR68_CANCEL_KEYS = 0x10,
    ZXC_NR69_SHADOW_SCREEN = 0x40,
    ZXC_NR69_LAYER2 = 0x80,
    ZXC_NR80_NO_MEMORY = 0x10,
    ZXC_NR80_NO_IO = 0x20,
    ZXC_NR80_ROM_IN_SRAM = 0x40,
    ZXC_NR80_ENABLE = 0x80,
    ZXC_NR81_CLOCK = 0x10,
    ZXC_NR81_NO_DEBOUNCE = 0x20,
    ZXC_NR81_ULA_OVERRIDE = 0x40,
    ZXC_NR81_ROMCS = 0x80,
    ZXC_NRA9_GPIO0 = 0x01,
    ZXC_NRA9_GPIO2 = 0x04,
    ZXC_NRC4_EXPANSION = 0x80,
    ZXC_NRC6_NEARLY_FULL = 0x02,
    ZXC_NRC6_UART1_SHIFT = 4,
    ZXC_NRCC_NMI = 0x80,
};

typedef struct {
    zxc_next_register_write cpu, copper;
} zxc_next_register_inputs;

typedef struct {
    uint8_t selected; /* port $243B */
    bool config_mode;
    bool boot_rom;
    uint64_t soft_resets;                          /* since power-on */
    zxc_next_register_write from_cpu, from_copper; /* queued: each is stored at the next tick, the copper's first */
    zxc_next_register_write last;                  /* stored, for reports */
} zxc_next_registers;

/* `quirks` is a set of those in quirks.h. */
void zxc_next_registers_power_on(zxc_next_registers *file, uint8_t *reg);
void zxc_next_registers_reset(zxc_next_registers *file, uint8_t *reg, uint32_t quirks);

/* The queued write that the next tick stores. */
static inline zxc_next_register_write zxc_next_registers_due(const zxc_next_registers *file) {
    return file->from_copper.valid ? file->from_copper : file->from_cpu;
}

/* Moves the queue on. The write that was due leaves it, and the caller stores that. */
void zxc_next_registers_tick(zxc_next_registers *file, const zxc_next_register_inputs *in);
void zxc_next_registers_store(zxc_next_registers *file, uint8_t *reg, uint32_t quirks, uint8_t number, uint8_t value);

/* NextREG $02 bits 1:0, as they read. */
unsigned zxc_next_reset_cause(const zxc_next_registers *file, uint32_t quirks);

/* What the documents say of a register. */
typedef struct {
    const char *name; /* NULL if there is no such register */
    uint8_t part;     /* zxc_next_part */
    uint8_t stored;   /* the bits of a write that the file keeps */
    uint8_t initial;
    uint8_t soft_reset;  /* the bits that a soft reset returns to `initial` */
    uint8_t config_only; /* the stored bits that change only in configuration mode */
} zxc_next_register_info;

const zxc_next_register_info *zxc_next_describe_register(uint8_t number);
