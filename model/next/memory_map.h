/* Where an address leads. It has no state.
 *
 *   address, write ----------------->+------------+--> which memory, and where in it
 *   MMU, paging ports, NextREGs ---->| memory map |--> read_only
 *   Multiface and DivMMC overlays -->+------------+--> whether the BASIC ROM shows
 */
#pragma once

#include <zxcosim/next_pins.h>

#include "model/next/paging.h"

/* The map of the SRAM, in pages of 8 KB. */
enum {
    ZXC_NEXT_PAGE_SIZE = 0x2000,
    ZXC_SRAM_ROM = 0,
    ZXC_SRAM_DIVMMC_ROM = 8,
    ZXC_SRAM_MULTIFACE = 10, /* its ROM, then its RAM */
    ZXC_SRAM_ALT_ROM = 12,   /* the 128K one, then the 48K one */
    ZXC_SRAM_DIVMMC_RAM = 16,
    ZXC_SRAM_CARD_ROM = 30, /* the last two pages of that, in place of a ROM on the expansion bus */
    ZXC_SRAM_RAM = 32,
    ZXC_SRAM_PAGES = 256,
};

/* MMU pages. The screens are in the FPGA's own memory, and not in the SRAM. */
enum { ZXC_NEXT_BANK5_PAGE = 10, ZXC_NEXT_BANK7_PAGE = 14, ZXC_NEXT_RAM_PAGES = 224 };
enum { ZXC_NEXT_ROM_END = 0x4000 };

typedef struct {
    uint8_t mmu[ZXC_MMU_SLOTS];
    zxc_paging paging;
    uint8_t layer2_bank; /* NextREG $12 or $13, as port $123B chooses */
    uint8_t alt_rom;     /* NextREG $8C */
    uint8_t config_bank; /* NextREG $04 */
    uint8_t model;       /* zxc_next_model */
    uint8_t divmmc;      /* port $E3 */
    bool config_mode;
} zxc_memory_map;

/* The part of the map that a memory cycle keeps from its start, whatever the copper does meanwhile. */
typedef struct {
    uint8_t page, layer2_bank, alt_rom;
    bool romcs; /* a card takes the ROM's place. It has until the access is asked for to say so. */
} zxc_held_mapping;

/* The interface that has mapped itself over the bottom 16 KB. */
typedef enum { ZXC_OVERLAY_NONE, ZXC_OVERLAY_MULTIFACE, ZXC_OVERLAY_DIVMMC } zxc_overlay;

typedef enum { ZXC_MEMORY_NONE, ZXC_MEMORY_SRAM, ZXC_MEMORY_BANK5, ZXC_MEMORY_BANK7 } zxc_next_memory_kind;

typedef struct {
    uint32_t offset; /* within that memory */
    uint8_t kind;    /* zxc_next_memory_kind */
    bool read_only;
    uint8_t part;    /* the zxc_next_part that chose it */
    uint8_t nextreg; /* the register that chose it, or 0 */
    const char *name;
} zxc_next_place;

static inline zxc_held_mapping zxc_map_hold(const zxc_memory_map *map, uint16_t address) {
    return (zxc_held_mapping){map->mmu[address / ZXC_NEXT_PAGE_SIZE], map->layer2_bank, map->alt_rom, false};
}

void zxc_map_locate(const zxc_memory_map *map, const zxc_held_mapping *held, zxc_overlay overlay, uint16_t address,
                    bool write, zxc_next_place *place);

/* Where an address leads if the MMU holds this page of RAM for it. */
void zxc_map_ram(unsigned page, uint16_t address, zxc_next_place *place);

/* Whether an address reaches the ROM, or what stands in its place. */
bool zxc_map_reaches_rom(const zxc_memory_map *map, const zxc_held_mapping *held, zxc_overlay overlay, uint16_t address,
                         bool write);

/* Whether the 48K BASIC ROM is what a read from the bottom 16 KB would reach with no overlay. */
bool zxc_map_shows_basic(const zxc_memory_map *map, const zxc_held_mapping *held);
