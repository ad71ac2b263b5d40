/* Arithmetic and logic, with their flags. */
#pragma once

#include "model/cpu/registers.h"

static inline unsigned sign_zero_35(unsigned byte) {
    return (byte & (FLAG_S | FLAGS_35)) | (byte & 0xFF ? 0 : FLAG_Z);
}

static inline unsigned parity(unsigned byte) {
    enum { EVEN_NIBBLES = 0x9669 };
    return (EVEN_NIBBLES >> ((byte ^ byte >> 4) & 15) & 1) * FLAG_PV;
}

static inline unsigned logic_flags(unsigned byte) {
    return sign_zero_35(byte) | parity(byte);
}

static inline unsigned carry(const zxc_cpu *cpu) {
    return get(cpu, F) & FLAG_C;
}

/* Bit n of a ^ b ^ result is the carry or borrow into bit n. Overflow is a carry into the sign but not out of it, or
 * the reverse. */
static inline unsigned arithmetic_flags(unsigned a, unsigned b, unsigned result) {
    unsigned carries = a ^ b ^ result;
    return sign_zero_35(result) | (carries & FLAG_H) | ((carries >> 5 ^ carries >> 6) & FLAG_PV) |
           (carries >> 8 & FLAG_C);
}

static inline unsigned add(zxc_cpu *cpu, unsigned a, unsigned b, unsigned carry_in) {
    unsigned sum = a + b + carry_in;
    set_flags(cpu, arithmetic_flags(a, b, sum));
    return sum & 0xFF;
}

static inline unsigned subtract(zxc_cpu *cpu, unsigned a, unsigned b, unsigned borrow_in) {
    unsigned difference = a - b - borrow_in;
    set_flags(cpu, arithmetic_flags(a, b, difference) | FLAG_N);
    return difference & 0xFF;
}

/* Replaces the flags in `which`. */
static inline void amend_flags(zxc_cpu *cpu, unsigned which, unsigned flags) {
    set_flags(cpu, (get(cpu, F) & ~which) | (flags & which));
}

/* RLC, RRC, RL, RR, SLA, SRA, SLL or SRL. Bit 8 of the result is the carry. */
static inline unsigned shift(unsigned kind, unsigned byte, unsigned carry_in) {
    const unsigned entering[8] = {byte >> 7, byte & 1, carry_in, carry_in, 0, byte >> 7, 1, 0};
    return kind & 1 ? (byte & 1) << 8 | entering[kind] << 7 | byte >> 1 : byte << 1 | entering[kind];
}
