/* Where an address leads, and the memory cycles of the machine's bus. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <zxcosim/next.h>

/* The map of the SRAM, in pages of 8 KB. */
enum {
    ZXC_NEXT_PAGE_SIZE = 0x2000,
    ZXC_SRAM_ROM = 0,
    ZXC_SRAM_DIVMMC_ROM = 8,
    ZXC_SRAM_MULTIFACE = 10, /* its ROM, then its RAM */
    ZXC_SRAM_ALT_ROM = 12,   /* the 128K one, then the 48K one */
    ZXC_SRAM_DIVMMC_RAM = 16,
    ZXC_SRAM_RAM = 32,
    ZXC_SRAM_PAGES = 256,
};

/* MMU pages. The screens are in the FPGA's own memory, and not in the SRAM. */
enum { ZXC_NEXT_BANK5_PAGE = 10, ZXC_NEXT_BANK7_PAGE = 14, ZXC_NEXT_RAM_PAGES = 224, ZXC_NEXT_ROM_PAGE = 255 };

typedef enum { ZXC_MEMORY_NONE, ZXC_MEMORY_SRAM, ZXC_MEMORY_BANK5, ZXC_MEMORY_BANK7 } zxc_next_memory_kind;

typedef struct {
    uint32_t offset; /* within that memory */
    uint8_t kind;    /* zxc_next_memory_kind */
    bool read_only;
    uint8_t part;    /* the zxc_next_part that chose it */
    uint8_t nextreg; /* the register that chose it, or 0 */
    const char *name;
} zxc_next_place;

typedef struct {
    uint8_t page;   /* the MMU's, held for the length of a cycle */
    uint8_t layer2; /* likewise the first bank of Layer 2's window */
    uint8_t alt_rom;
    zxc_next_place place; /* of the last access */
    uint8_t delay;        /* ticks before this cycle may make its access */
    bool strobed;         /* RD or WR is low, with MREQ */
    bool due;             /* the next rising edge makes the access */
    bool wait;
    uint8_t sram_data; /* the last byte read from the SRAM */
    uint8_t data;      /* what the bus reads */
} zxc_next_memory;

/* MREQ has fallen. */
void zxc_next_memory_start(zxc_next *m);
/* The bus has changed: asks for an access if a strobe has fallen. */
void zxc_next_memory_follow(zxc_next *m);
/* At the rising edge of the 28 MHz clock for which an access is due. */
void zxc_next_memory_access(zxc_next *m);

/* Whether the 48K BASIC ROM is what a read from the bottom 16 KB would reach. */
bool zxc_next_basic_rom_visible(const zxc_next *m);
/* What a read would give now, with no side effect. */
uint8_t zxc_next_peek(const zxc_next *m, uint16_t address);
