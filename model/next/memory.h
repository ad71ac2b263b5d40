/* The memory controller, which runs the memory cycles of the machine's bus.
 *
 *   the bus, the speed -->+--------+--> the SRAM's request: `due`, and `place`
 *   the memory map ------>| memory |--> data, wait
 *   the overlay --------->+--------+<-> the SRAM, banks 5 and 7
 *
 * docs/next-timing.md states its behaviour. */
#pragma once

#include <stddef.h>

#include "model/next/memory_map.h"

typedef struct {
    uint8_t *sram, *bank5, *bank7;
    const uint8_t *boot_rom; /* one page, over the bottom 16 KB; NULL once it is left */
} zxc_memories;

typedef struct {
    zxc_next_bus bus;
    uint8_t speed; /* zxc_next_speed */
    bool reset;
    zxc_memories memories;
} zxc_memory_inputs;

typedef struct {
    zxc_next_place place; /* of the last access */
    uint8_t delay;        /* ticks before this cycle may make its access */
    bool due;             /* the next tick makes it */
    bool wait;
    bool arriving; /* the board registers the SRAM's byte, so it arrives a tick after the access */
    bool awaited;  /* the bus is to show that byte */
    bool strobed;  /* the cycle has asked for its access */
    zxc_held_mapping held;
    uint8_t sram_output;
    uint8_t sram_data; /* the last byte that has arrived */
    uint8_t data;      /* what the bus reads */
} zxc_memory_controller;

/* MREQ has fallen. */
static inline void zxc_memory_start(zxc_memory_controller *memory, const zxc_memory_map *map, uint16_t address,
                                    unsigned speed) {
    /* A slow cycle leaves the expansion bus time to claim the address. */
    memory->delay = speed == ZXC_NEXT_3MHZ5 ? 6 : speed == ZXC_NEXT_7MHZ ? 2 : 0;
    memory->held = zxc_map_hold(map, address);
}

/* The strobes have changed, or the delay has run out. Returns true if the cycle's access must now be asked for. */
static inline bool zxc_memory_follow(zxc_memory_controller *memory, unsigned strobes) {
    bool before = memory->strobed;
    memory->strobed = !memory->delay && (strobes & ZXC_BUS_MREQ) && (strobes & (ZXC_BUS_RD | ZXC_BUS_WR));
    return memory->strobed && !before;
}

static inline void zxc_memory_ask(zxc_memory_controller *memory, const zxc_memory_map *map, zxc_overlay overlay,
                                  const zxc_next_bus *bus) {
    bool write = bus->strobes & ZXC_BUS_WR;
    zxc_map_locate(map, &memory->held, overlay, bus->address, write, &memory->place);
    memory->due = !(write && memory->place.read_only);
}

/* While this is true, ticks change nothing. */
static inline bool zxc_memory_idle(const zxc_memory_controller *memory) {
    return !memory->delay && !memory->due && !memory->wait && !memory->arriving;
}

/* A rising edge of the 28 MHz clock. Returns true if the delay runs out. */
static inline bool zxc_memory_tick(zxc_memory_controller *memory) {
    if (memory->arriving) {
        memory->sram_data = memory->sram_output;
        memory->data = memory->awaited ? memory->sram_output : memory->data;
        memory->arriving = memory->awaited = false;
    }
    memory->wait = false;
    return memory->delay && --memory->delay == 0;
}

/* After a tick at which `due` is set. */
void zxc_memory_access(zxc_memory_controller *memory, const zxc_memory_inputs *in);

/* The byte at a place, or NULL if no memory is there. */
static inline uint8_t *zxc_memory_cell(const zxc_memories *memories, const zxc_next_place *place) {
    switch (place->kind) {
    case ZXC_MEMORY_SRAM: return memories->sram + place->offset;
    case ZXC_MEMORY_BANK5: return memories->bank5 + place->offset;
    case ZXC_MEMORY_BANK7: return memories->bank7 + place->offset;
    default: return NULL;
    }
}

/* The byte of the last read, even if it has not reached the bus yet. */
static inline uint8_t zxc_memory_fresh_data(const zxc_memory_controller *memory) {
    return memory->awaited ? memory->sram_output : memory->data;
}

static inline bool zxc_boot_rom_covers(const zxc_memories *memories, uint16_t address) {
    return memories->boot_rom && address < ZXC_NEXT_ROM_END;
}

/* What a read of an address gives, if its place holds `byte`. */
static inline uint8_t zxc_memory_or_boot_rom(const zxc_memories *memories, uint16_t address, uint8_t byte) {
    return zxc_boot_rom_covers(memories, address) ? memories->boot_rom[address % ZXC_NEXT_PAGE_SIZE] : byte;
}
