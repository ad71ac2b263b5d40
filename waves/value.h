/* Up to 64 bits of four-state logic. */
#pragma once

#include <stdint.h>

enum { ZXC_WAVE_WORD_BITS = 64 };

typedef struct {
    uint64_t bits;
    uint64_t unknown;  /* x, whatever `bits` says */
    uint64_t floating; /* z, whatever `bits` and `unknown` say */
} zxc_wave_value;

/* The lowest `width` bits, for a width from 1 to 64. */
static inline uint64_t zxc_wave_mask(unsigned width) {
    return UINT64_MAX >> (ZXC_WAVE_WORD_BITS - width);
}
