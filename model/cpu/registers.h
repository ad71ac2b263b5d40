/* The register file, for the files of model/cpu. */
#pragma once

#include <zxcosim/cpu.h>

#include "model/cpu/quirks.h"

/* The first four are in the order of an opcode's pair field. DATA holds what an instruction reads and writes. */
enum pair { BC, DE, HL, SP, AF, IX, IY, WZ, PC, IR, DATA, BUS, BC_ALT, DE_ALT, HL_ALT, AF_ALT };

/* Twice the pair, plus 1 for its high byte. */
enum half {
    C = 2 * BC,
    B,
    E,
    D,
    L,
    H,
    F = 2 * AF,
    A,
    Z = 2 * WZ,
    W,
    PC_LOW,
    PC_HIGH,
    R,
    I,
    LOW, /* of DATA */
    HIGH
};

enum flag {
    FLAG_C = 0x01,
    FLAG_N = 0x02,
    FLAG_PV = 0x04,
    FLAG_3 = 0x08,
    FLAG_H = 0x10,
    FLAG_5 = 0x20,
    FLAG_Z = 0x40,
    FLAG_S = 0x80,
    FLAGS_35 = FLAG_3 | FLAG_5
};

static inline bool has(const zxc_cpu *cpu, zxc_quirks quirk) {
    return cpu->mode & quirk;
}

/* Where a half lies among the bytes of the pairs, in the host's byte order. */
static inline unsigned byte_of(unsigned half) {
    return half ^ *(const uint8_t *)&(const uint16_t){0x0100};
}

static inline unsigned get(const zxc_cpu *cpu, unsigned half) {
    return ((const uint8_t *)cpu->pairs)[byte_of(half)];
}

static inline void set(zxc_cpu *cpu, unsigned half, unsigned value) {
    ((uint8_t *)cpu->pairs)[byte_of(half)] = (uint8_t)value;
}

static inline void set_pair(zxc_cpu *cpu, unsigned pair, unsigned value) {
    cpu->pairs[pair] = (uint16_t)value;
}

static inline void add_to_pair(zxc_cpu *cpu, unsigned pair, int amount) {
    cpu->pairs[pair] = (uint16_t)(cpu->pairs[pair] + amount);
}

/* Flags that come from the ALU are also left in Q. */
static inline void set_flags(zxc_cpu *cpu, unsigned flags) {
    set(cpu, F, flags);
    cpu->q = (uint8_t)flags;
}

/* An opcode's fields: xx yyy zzz, with yyy also read as pp q. */
static inline unsigned field_y(unsigned opcode) {
    return opcode >> 3 & 7;
}

static inline unsigned field_z(unsigned opcode) {
    return opcode & 7;
}

static inline unsigned field_p(unsigned opcode) {
    return opcode >> 4 & 3;
}

/* The register that a three-bit field names, where `hl` is the pair that stands for HL. Field 6 is the byte in
 * memory, which is in LOW. */
static inline unsigned half_named(unsigned field, unsigned hl) {
    static const uint8_t halves[][8] = {
        [HL] = {B, C, D, E, H, L, LOW, A},
        [IX] = {B, C, D, E, 2 * IX + 1, 2 * IX, LOW, A},
        [IY] = {B, C, D, E, 2 * IY + 1, 2 * IY, LOW, A},
    };
    return halves[hl][field];
}
