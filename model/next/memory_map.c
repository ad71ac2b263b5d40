#include "model/next/memory_map.h"

#include "model/next/divmmc.h"
#include "model/next/registers.h"

enum { ALT_ROM_ENABLE = 0x80, ALT_ROM_ON_WRITES = 0x40, ALT_ROM_LOCK_48K = 0x20, ALT_ROM_LOCK_128K = 0x10 };
enum { LAYER2_ALL_THIRDS = 3, LAYER2_BANKS = 128, DIVMMC_MAPRAM_BANK = 3 };

static void in_sram(zxc_next_place *place, unsigned page, uint16_t address, zxc_next_part part, const char *name) {
    place->kind = page < ZXC_SRAM_PAGES ? ZXC_MEMORY_SRAM : ZXC_MEMORY_NONE;
    place->offset = page * ZXC_NEXT_PAGE_SIZE + address % ZXC_NEXT_PAGE_SIZE;
    place->read_only = false;
    place->part = (uint8_t)part;
    place->nextreg = 0;
    place->name = name;
}

/* Which half of a 16 KB bank. */
static unsigned half(uint16_t address) {
    return address / ZXC_NEXT_PAGE_SIZE % 2;
}

void zxc_map_ram(unsigned page, uint16_t address, zxc_next_place *place) {
    in_sram(place, ZXC_SRAM_RAM + page, address, ZXC_NEXT_PART_PAGING, "RAM, through the MMU");
    place->nextreg = (uint8_t)(ZXC_NR_MMU0 + address / ZXC_NEXT_PAGE_SIZE);
    if (page / 2 == ZXC_NEXT_BANK5_PAGE / 2) {
        place->kind = ZXC_MEMORY_BANK5;
        place->offset %= 2 * ZXC_NEXT_PAGE_SIZE;
    } else if (page == ZXC_NEXT_BANK7_PAGE) {
        place->kind = ZXC_MEMORY_BANK7;
        place->offset %= ZXC_NEXT_PAGE_SIZE;
    }
}

static void map_multiface(uint16_t address, zxc_next_place *place) {
    in_sram(place, ZXC_SRAM_MULTIFACE + half(address), address, ZXC_NEXT_PART_MULTIFACE, "Multiface memory");
    place->read_only = !half(address);
}

static void map_divmmc(unsigned control, uint16_t address, zxc_next_place *place) {
    bool mapram = control & ZXC_DIVMMC_MAPRAM;
    unsigned bank = half(address) ? control & ZXC_DIVMMC_BANK : DIVMMC_MAPRAM_BANK;
    unsigned page = half(address) || mapram ? ZXC_SRAM_DIVMMC_RAM + bank : ZXC_SRAM_DIVMMC_ROM;
    in_sram(place, page, address, ZXC_NEXT_PART_DIVMMC, "DivMMC memory");
    place->read_only = !half(address) || (mapram && bank == DIVMMC_MAPRAM_BANK);
}

static bool layer2_covers(const zxc_memory_map *map, uint16_t address, bool write) {
    unsigned port = map->paging.port_123b;
    unsigned thirds = port >> ZXC_123B_THIRD_SHIFT == LAYER2_ALL_THIRDS ? 3 : 1;
    return (port & (write ? ZXC_123B_WRITE : ZXC_123B_READ)) && address < thirds * ZXC_NEXT_ROM_END;
}

/* Layer 2 lives in the SRAM alone, even under the screen banks. */
static void map_layer2(const zxc_paging *paging, unsigned first_bank, uint16_t address, zxc_next_place *place) {
    unsigned third = (unsigned)paging->port_123b >> ZXC_123B_THIRD_SHIFT;
    if (third == LAYER2_ALL_THIRDS)
        third = address / ZXC_NEXT_ROM_END;
    unsigned page = 2 * ((first_bank + third + paging->layer2_offset) % LAYER2_BANKS) + half(address);
    in_sram(place, ZXC_SRAM_RAM + page, address, ZXC_NEXT_PART_PAGING, "Layer 2 mapping");
    place->nextreg = paging->port_123b & ZXC_123B_SHADOW ? ZXC_NR_LAYER2_SHADOW_BANK : ZXC_NR_LAYER2_BANK;
}

static bool rom_is_locked(uint8_t alt_rom) {
    return alt_rom & (ALT_ROM_LOCK_48K | ALT_ROM_LOCK_128K);
}

/* Whether the ports and the locks choose 48K BASIC, of two ROMs. */
static bool chooses_48k(const zxc_memory_map *map, uint8_t alt_rom) {
    if (rom_is_locked(alt_rom))
        return alt_rom & ALT_ROM_LOCK_48K;
    return map->model == ZXC_NEXT_48K || (map->paging.port_7ffd & ZXC_7FFD_ROM);
}

/* The last of a model's ROMs is 48K BASIC. */
static unsigned last_rom(const zxc_memory_map *map) {
    return map->model == ZXC_NEXT_48K ? 0 : map->model == ZXC_NEXT_PLUS3 ? 3 : 1;
}

static unsigned selected_rom(const zxc_memory_map *map, uint8_t alt_rom) {
    if (map->model != ZXC_NEXT_PLUS3)
        return chooses_48k(map, alt_rom) ? last_rom(map) : 0;
    if (rom_is_locked(alt_rom))
        return zxc_bits_if(alt_rom & ALT_ROM_LOCK_48K, 2) | zxc_bits_if(alt_rom & ALT_ROM_LOCK_128K, 1);
    return zxc_bits_if(map->paging.port_1ffd & ZXC_1FFD_ROM, 2) | zxc_bits_if(map->paging.port_7ffd & ZXC_7FFD_ROM, 1);
}

static bool alt_rom_answers(uint8_t alt_rom, bool write) {
    return (alt_rom & ALT_ROM_ENABLE) && write == (bool)(alt_rom & ALT_ROM_ON_WRITES);
}

static void map_rom(const zxc_memory_map *map, const zxc_held_mapping *held, uint16_t address, bool write,
                    zxc_next_place *place) {
    const zxc_next_part part = ZXC_NEXT_PART_PAGING;
    const uint8_t alt_rom = held->alt_rom;
    if (map->config_mode) {
        in_sram(place, 2U * map->config_bank + half(address), address, part, "configuration mapping");
        place->nextreg = ZXC_NR_CONFIG_BANK;
    } else if (held->romcs) {
        in_sram(place, ZXC_SRAM_CARD_ROM + half(address), address, ZXC_NEXT_PART_EXPANSION, "the expansion bus's ROM");
        place->nextreg = ZXC_NR_EXPANSION;
        place->read_only = true;
    } else if (alt_rom_answers(alt_rom, write)) {
        unsigned page = ZXC_SRAM_ALT_ROM + 2U * chooses_48k(map, alt_rom) + half(address);
        in_sram(place, page, address, part, "alternative ROM");
        place->nextreg = ZXC_NR_ALT_ROM;
    } else {
        in_sram(place, ZXC_SRAM_ROM + 2 * selected_rom(map, alt_rom) + half(address), address, part, "ROM");
        place->read_only = true;
    }
}

/* In the order of priority that the Next's nextreg.txt and ports.txt give. */
void zxc_map_locate(const zxc_memory_map *map, const zxc_held_mapping *held, zxc_overlay overlay, uint16_t address,
                    bool write, zxc_next_place *place) {
    bool bottom = address < ZXC_NEXT_ROM_END;
    if (bottom && overlay == ZXC_OVERLAY_MULTIFACE)
        map_multiface(address, place);
    else if (bottom && overlay == ZXC_OVERLAY_DIVMMC)
        map_divmmc(map->divmmc, address, place);
    else if (layer2_covers(map, address, write))
        map_layer2(&map->paging, held->layer2_bank, address, place);
    else if (bottom && held->page >= ZXC_NEXT_RAM_PAGES)
        map_rom(map, held, address, write, place);
    else
        zxc_map_ram(held->page, address, place);
}

bool zxc_map_reaches_rom(const zxc_memory_map *map, const zxc_held_mapping *held, zxc_overlay overlay, uint16_t address,
                         bool write) {
    return address < ZXC_NEXT_ROM_END && overlay == ZXC_OVERLAY_NONE && held->page >= ZXC_NEXT_RAM_PAGES &&
           !map->config_mode && !layer2_covers(map, address, write);
}

bool zxc_map_shows_basic(const zxc_memory_map *map, const zxc_held_mapping *held) {
    if (held->romcs || !zxc_map_reaches_rom(map, held, ZXC_OVERLAY_NONE, 0, false))
        return false;
    if (alt_rom_answers(held->alt_rom, false))
        return chooses_48k(map, held->alt_rom);
    return selected_rom(map, held->alt_rom) == last_rom(map);
}
