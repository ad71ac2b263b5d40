/* The machine's bus and its clock speeds, which most chips share. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <zxcosim/pins.h>

typedef enum { ZXC_NEXT_3MHZ5, ZXC_NEXT_7MHZ, ZXC_NEXT_14MHZ, ZXC_NEXT_28MHZ } zxc_next_speed;

/* NextREG $03: the display timing in bits 6:4, and the machine type in bits 2:0. */
typedef enum { ZXC_NEXT_48K = 1, ZXC_NEXT_128K, ZXC_NEXT_PLUS3, ZXC_NEXT_PENTAGON } zxc_next_model;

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
    ZXC_FETCH_STROBES = ZXC_BUS_M1 | ZXC_BUS_MREQ,
};

enum { ZXC_NEXT_NMI_ADDRESS = 0x66, ZXC_NEXT_IDLE_DATA = 0xFF };

/* As the CPU or the DMA drives it. */
typedef struct {
    uint16_t address;
    uint8_t data; /* being written */
    uint8_t strobes;
} zxc_next_bus;

enum { ZXC_STROBES_SHIFT = 24 /* of M1_N in zxc_pins */ };

static inline zxc_pins zxc_pins_of_bus(zxc_next_bus bus) {
    return bus.address | (zxc_pins)bus.data << ZXC_D_OUT_SHIFT |
           (zxc_pins)(bus.strobes ^ ZXC_BUS_ALL) << ZXC_STROBES_SHIFT;
}

/* A write to a NextREG. */
typedef struct {
    bool valid;
    uint8_t number, value;
} zxc_next_register_write;

static inline bool zxc_all_set(unsigned word, unsigned bits) {
    return (word & bits) == bits;
}

static inline unsigned zxc_bits_if(bool condition, unsigned bits) {
    return condition ? bits : 0;
}

static inline void zxc_next_set_bits(uint8_t *byte, unsigned mask, unsigned value) {
    *byte = (uint8_t)((*byte & ~mask) | (value & mask));
}

static inline unsigned zxc_lowest_bit(unsigned set) {
    return set & (0U - set);
}
