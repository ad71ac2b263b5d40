#include "model/next/machine.h"

enum {
    ROM_END = 0x4000,
    LAYER2_ALL_THIRDS = 3,
    ALT_ROM_ENABLE = 0x80,
    ALT_ROM_ON_WRITES = 0x40,
    ALT_ROM_LOCK_48K = 0x20,
    ALT_ROM_LOCK_128K = 0x10,
    DIVMMC_MAPRAM_BANK = 3,
};

static zxc_next_place in_sram(unsigned page, uint16_t address, zxc_next_part part, const char *name) {
    return (zxc_next_place){
        .kind = page < ZXC_SRAM_PAGES ? ZXC_MEMORY_SRAM : ZXC_MEMORY_NONE,
        .offset = page * ZXC_NEXT_PAGE_SIZE + address % ZXC_NEXT_PAGE_SIZE,
        .part = (uint8_t)part,
        .name = name,
    };
}

/* Which half of a 16 KB bank. */
static unsigned half(uint16_t address) {
    return address / ZXC_NEXT_PAGE_SIZE % 2;
}

static zxc_next_place ram_place(unsigned page, uint16_t address) {
    zxc_next_place place = in_sram(ZXC_SRAM_RAM + page, address, ZXC_NEXT_PART_PAGING, "RAM, through the MMU");
    place.nextreg = (uint8_t)(ZXC_NR_MMU0 + address / ZXC_NEXT_PAGE_SIZE);
    if (page / 2 == ZXC_NEXT_BANK5_PAGE / 2) {
        place.kind = ZXC_MEMORY_BANK5;
        place.offset %= 2 * ZXC_NEXT_PAGE_SIZE;
    } else if (page == ZXC_NEXT_BANK7_PAGE) {
        place.kind = ZXC_MEMORY_BANK7;
        place.offset %= ZXC_NEXT_PAGE_SIZE;
    }
    return place;
}

static zxc_next_place multiface_place(uint16_t address) {
    zxc_next_place place =
        in_sram(ZXC_SRAM_MULTIFACE + half(address), address, ZXC_NEXT_PART_MULTIFACE, "Multiface memory");
    place.read_only = !half(address);
    return place;
}

static zxc_next_place divmmc_place(const zxc_next *m, uint16_t address) {
    bool mapram = m->divmmc.control & ZXC_DIVMMC_MAPRAM;
    unsigned bank = half(address) ? m->divmmc.control & ZXC_DIVMMC_BANK : DIVMMC_MAPRAM_BANK;
    unsigned page = half(address) || mapram ? ZXC_SRAM_DIVMMC_RAM + bank : ZXC_SRAM_DIVMMC_ROM;
    zxc_next_place place = in_sram(page, address, ZXC_NEXT_PART_DIVMMC, "DivMMC memory");
    place.read_only = !half(address) || (mapram && bank == DIVMMC_MAPRAM_BANK);
    return place;
}

static bool layer2_covers(const zxc_next *m, uint16_t address, bool write) {
    unsigned port = m->paging.port_123b;
    unsigned end = port >> ZXC_123B_THIRD_SHIFT == LAYER2_ALL_THIRDS ? 3 * ROM_END : ROM_END;
    return (port & (write ? ZXC_123B_WRITE : ZXC_123B_READ)) && address < end;
}

static uint8_t layer2_register(const zxc_next *m) {
    return m->paging.port_123b & ZXC_123B_SHADOW ? ZXC_NR_LAYER2_SHADOW_BANK : ZXC_NR_LAYER2_BANK;
}

/* Layer 2 lives in the SRAM alone, even under the screen banks. */
static zxc_next_place layer2_place(const zxc_next *m, unsigned first_bank, uint16_t address) {
    unsigned third = (unsigned)m->paging.port_123b >> ZXC_123B_THIRD_SHIFT;
    if (third == LAYER2_ALL_THIRDS) {
        third = address / ROM_END;
    }
    unsigned page = 2 * ((first_bank + third + m->paging.layer2_offset) % 128) + half(address);
    zxc_next_place place = in_sram(ZXC_SRAM_RAM + page, address, ZXC_NEXT_PART_PAGING, "Layer 2 mapping");
    place.nextreg = layer2_register(m);
    return place;
}

/* Which of the four ROMs the ports and the locks select. */
static unsigned selected_rom(const zxc_next *m, uint8_t alt_rom) {
    unsigned locks = alt_rom >> 4 & 3U;
    unsigned low = m->paging.port_7ffd & ZXC_7FFD_ROM ? 1 : 0;
    switch (m->reg[ZXC_NR_MACHINE] & ZXC_NR03_MODEL) {
    case ZXC_NEXT_48K: return 0;
    case ZXC_NEXT_PLUS3: return locks ? locks : low | (m->paging.port_1ffd & ZXC_1FFD_ROM ? 2 : 0);
    default: return locks ? locks >> 1 : low;
    }
}

/* Whether the alternative ROM would be the 48K one. */
static bool alt_rom_is_48k(const zxc_next *m, uint8_t alt_rom) {
    if (alt_rom & (ALT_ROM_LOCK_48K | ALT_ROM_LOCK_128K)) {
        return alt_rom & ALT_ROM_LOCK_48K;
    }
    return (m->reg[ZXC_NR_MACHINE] & ZXC_NR03_MODEL) == ZXC_NEXT_48K || (m->paging.port_7ffd & ZXC_7FFD_ROM);
}

static bool alt_rom_answers(uint8_t alt_rom, bool write) {
    return (alt_rom & ALT_ROM_ENABLE) && write == (bool)(alt_rom & ALT_ROM_ON_WRITES);
}

static zxc_next_place rom_place(const zxc_next *m, uint8_t alt_rom, uint16_t address, bool write) {
    zxc_next_place place;
    if (m->registers.config_mode) {
        place = in_sram(2U * m->reg[ZXC_NR_CONFIG_BANK] + half(address), address, ZXC_NEXT_PART_PAGING,
                        "configuration mapping");
        place.nextreg = ZXC_NR_CONFIG_BANK;
    } else if (alt_rom_answers(alt_rom, write)) {
        place = in_sram(ZXC_SRAM_ALT_ROM + 2U * alt_rom_is_48k(m, alt_rom) + half(address), address,
                        ZXC_NEXT_PART_PAGING, "alternative ROM");
        place.nextreg = ZXC_NR_ALT_ROM;
    } else {
        place =
            in_sram(ZXC_SRAM_ROM + 2 * selected_rom(m, alt_rom) + half(address), address, ZXC_NEXT_PART_PAGING, "ROM");
        place.read_only = true;
    }
    return place;
}

/* The overlays, from the one that wins down. */
static zxc_next_place locate(const zxc_next *m, const zxc_next_memory *held, uint16_t address, bool write) {
    bool bottom = address < ROM_END;
    if (bottom && zxc_next_multiface_mapped(m)) {
        return multiface_place(address);
    }
    if (bottom && zxc_next_divmmc_mapped(m)) {
        return divmmc_place(m, address);
    }
    if (layer2_covers(m, address, write)) {
        return layer2_place(m, held->layer2, address);
    }
    if (bottom && held->page >= ZXC_NEXT_RAM_PAGES) {
        return rom_place(m, held->alt_rom, address, write);
    }
    return ram_place(held->page, address);
}

static void hold_mapping(const zxc_next *m, zxc_next_memory *held, uint16_t address) {
    held->page = m->reg[ZXC_NR_MMU0 + address / ZXC_NEXT_PAGE_SIZE];
    held->layer2 = m->reg[layer2_register(m)];
    held->alt_rom = m->reg[ZXC_NR_ALT_ROM];
}

bool zxc_next_basic_rom_visible(const zxc_next *m) {
    const zxc_next_memory *held = &m->memory;
    if (held->page < ZXC_NEXT_RAM_PAGES || m->registers.config_mode || layer2_covers(m, 0, false)) {
        return false;
    }
    if (alt_rom_answers(held->alt_rom, false)) {
        return alt_rom_is_48k(m, held->alt_rom);
    }
    switch (m->reg[ZXC_NR_MACHINE] & ZXC_NR03_MODEL) {
    case ZXC_NEXT_48K: return true;
    case ZXC_NEXT_PLUS3: return selected_rom(m, held->alt_rom) == 3;
    default: return selected_rom(m, held->alt_rom) == 1;
    }
}

void zxc_next_memory_start(zxc_next *m) {
    /* A slow cycle leaves the expansion bus time to claim the address. */
    static const uint8_t ticks_to_wait[] = {
        [ZXC_NEXT_3MHZ5] = 6, [ZXC_NEXT_7MHZ] = 2, [ZXC_NEXT_14MHZ] = 0, [ZXC_NEXT_28MHZ] = 0};
    hold_mapping(m, &m->memory, m->bus.address);
    m->memory.delay = ticks_to_wait[m->speed];
}

void zxc_next_memory_follow(zxc_next *m) {
    zxc_next_memory *memory = &m->memory;
    bool write = m->bus.strobes & ZXC_BUS_WR;
    bool strobed = !memory->delay && (m->bus.strobes & ZXC_BUS_MREQ) && (m->bus.strobes & (ZXC_BUS_RD | ZXC_BUS_WR));
    if (strobed && !memory->strobed) {
        memory->place = locate(m, memory, m->bus.address, write);
        memory->due = !(write && memory->place.read_only);
        if (memory->due && memory->place.kind == ZXC_MEMORY_SRAM) {
            m->out.lines |= ZXC_NEXT_OUT_RAM_REQUEST;
            zxc_next_drive(m, ZXC_NEXT_OUT_RAM_WRITE, write);
            m->out.ram_address = memory->place.offset;
            m->out.ram_data = m->bus.data;
        }
    }
    memory->strobed = strobed;
}

static uint8_t read_place(const zxc_next *m, const zxc_next_place *place, uint16_t address) {
    static const uint8_t boot_rom[] = {0xED, 0x91, ZXC_NR_MACHINE, 0xB0};
    if (m->registers.boot_rom && address < ROM_END) {
        address %= ZXC_NEXT_PAGE_SIZE;
        return address < sizeof boot_rom ? boot_rom[address] : 0;
    }
    switch (place->kind) {
    case ZXC_MEMORY_SRAM: return m->sram[place->offset];
    case ZXC_MEMORY_BANK5: return m->bank5[place->offset];
    case ZXC_MEMORY_BANK7: return m->bank7[place->offset];
    default: return m->memory.sram_data;
    }
}

static void write_place(zxc_next *m, const zxc_next_place *place, uint8_t value) {
    if (place->kind == ZXC_MEMORY_SRAM) {
        m->sram[place->offset] = value;
    } else if (place->kind == ZXC_MEMORY_BANK5) {
        m->bank5[place->offset] = value;
    } else if (place->kind == ZXC_MEMORY_BANK7) {
        m->bank7[place->offset] = value;
    }
}

void zxc_next_memory_access(zxc_next *m) {
    zxc_next_memory *memory = &m->memory;
    const zxc_next_place *place = &memory->place;
    memory->due = false;
    m->out.lines &= ~(uint32_t)(ZXC_NEXT_OUT_RAM_REQUEST | ZXC_NEXT_OUT_RAM_WRITE);
    if (m->bus.strobes & ZXC_BUS_WR) {
        write_place(m, place, m->bus.data);
        zxc_next_floating_see(m, m->bus.data);
        return;
    }
    memory->data = read_place(m, place, m->bus.address);
    zxc_next_floating_see(m, memory->data);
    if (place->kind == ZXC_MEMORY_SRAM) {
        memory->sram_data = m->sram[place->offset];
    }
    /* At 28 MHz only bank 7 has a port to itself that answers in time. */
    memory->wait = m->speed == ZXC_NEXT_28MHZ && (place->kind == ZXC_MEMORY_SRAM || place->kind == ZXC_MEMORY_BANK5);
}

uint8_t zxc_next_peek(const zxc_next *m, uint16_t address) {
    zxc_next_memory held;
    hold_mapping(m, &held, address);
    zxc_next_place place = locate(m, &held, address, false);
    return read_place(m, &place, address);
}

uint8_t *zxc_next_sram(zxc_next *next) {
    return next->sram;
}

uint8_t *zxc_next_page(zxc_next *next, unsigned page) {
    zxc_next_place place = ram_place(page, 0);
    if (page >= ZXC_NEXT_RAM_PAGES) {
        return NULL;
    }
    if (place.kind == ZXC_MEMORY_SRAM) {
        return next->sram + place.offset;
    }
    return (place.kind == ZXC_MEMORY_BANK5 ? next->bank5 : next->bank7) + place.offset;
}
