/* The NextREG file. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <zxcosim/next.h>

enum {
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
    ZXC_NR_CORE_BOOT = 0x10,
    ZXC_NR_VIDEO_TIMING = 0x11,
    ZXC_NR_LAYER2_BANK = 0x12,
    ZXC_NR_LAYER2_SHADOW_BANK = 0x13,
    ZXC_NR_LINE_HIGH = 0x1E,
    ZXC_NR_LINE_LOW = 0x1F,
    ZXC_NR_RAISE_INTERRUPT = 0x20,
    ZXC_NR_LINE_INTERRUPT = 0x22,
    ZXC_NR_LINE_INTERRUPT_LOW = 0x23,
    ZXC_NR_MMU0 = 0x50,
    ZXC_NR_COPPER_DATA = 0x60,
    ZXC_NR_COPPER_ADDRESS = 0x61,
    ZXC_NR_COPPER_CONTROL = 0x62,
    ZXC_NR_COPPER_WORD = 0x63,
    ZXC_NR_LINE_OFFSET = 0x64,
    ZXC_NR_DISPLAY = 0x69,
    ZXC_NR_EXPANSION = 0x80,
    ZXC_NR_EXPANSION_CONTROL = 0x81,
    ZXC_NR_PORT_ENABLES = 0x82,
    ZXC_NR_EXPANSION_ENABLES = 0x86,
    ZXC_NR_ALT_ROM = 0x8C,
    ZXC_NR_PAGING = 0x8E,
    ZXC_NR_PAGING_MODE = 0x8F,
    ZXC_NR_GPIO_ENABLE = 0x90,
    ZXC_NR_GPIO = 0x98,
    ZXC_NR_PI_PERIPHERALS = 0xA0,
    ZXC_NR_I2S = 0xA2,
    ZXC_NR_ESP_GPIO_ENABLE = 0xA8,
    ZXC_NR_ESP_GPIO = 0xA9,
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

/* Bits that more than one module reads. */
enum {
    ZXC_NR03_TIMING_SHIFT = 4,
    ZXC_NR03_MODEL = 0x07,
    ZXC_NR05_60HZ = 0x04,
    ZXC_NR05_SCANDOUBLER = 0x01,
    ZXC_NR08_NO_CONTENTION = 0x40,
    ZXC_NR08_TIMEX_READ = 0x04,
    ZXC_NR09_SCANLINES = 0x03,
    ZXC_NR0A_MULTIFACE_SHIFT = 6,
    ZXC_NR22_LINE_ENABLE = 0x02,
    ZXC_NR80_ENABLE = 0x80,
};

/* A write on its way to the file. */
typedef struct {
    bool waiting;
    uint8_t number, value;
} zxc_next_register_write;

typedef struct {
    uint8_t selected; /* port $243B */
    bool config_mode;
    bool boot_rom;
    bool expansion_bus;   /* NextREG $80 bit 7, once it has taken effect */
    uint64_t soft_resets; /* since power-on */
    zxc_next_register_write from_cpu;
    zxc_next_register_write from_copper; /* goes first */
    zxc_next_register_write last;        /* for reports */
} zxc_next_registers;

void zxc_next_registers_power_on(zxc_next *m);
void zxc_next_registers_reset(zxc_next *m);
/* A write by the CPU or the DMA. The file takes it at the next tick in which the copper is silent. */
void zxc_next_queue_write(zxc_next *m, uint8_t number, uint8_t value);
/* Removes the write that this tick's rising edge is to store, if there is one. */
zxc_next_register_write zxc_next_due_write(zxc_next *m);
void zxc_next_write_register(zxc_next *m, uint8_t number, uint8_t value);

/* What the documents say of a register. */
typedef struct {
    const char *name; /* NULL if there is no such register */
    uint8_t part;     /* zxc_next_part */
    uint8_t stored;   /* the bits of a write that m->reg keeps */
    uint8_t initial;
    uint8_t soft_reset;  /* the bits that a soft reset returns to `initial` */
    uint8_t config_only; /* the stored bits that change only in configuration mode */
} zxc_next_register_info;

const zxc_next_register_info *zxc_next_describe_register(uint8_t number);
