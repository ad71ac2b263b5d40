/* Seeded random numbers (SplitMix64). Stored seeds must replay, so the sequence can never change.
 * Draw once in an expression: compilers differ in the order in which they evaluate operands and arguments. */
#pragma once

#include <stdint.h>

typedef struct zxc_random {
    uint64_t state; /* any value is a seed */
} zxc_random;

static inline uint64_t zxc_random_next(zxc_random *random) {
    uint64_t z = random->state += UINT64_C(0x9E3779B97F4A7C15);
    z = (z ^ z >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    z = (z ^ z >> 27) * UINT64_C(0x94D049BB133111EB);
    return z ^ z >> 31;
}

static inline uint32_t zxc_random_below(zxc_random *random, uint32_t bound) {
    return (uint32_t)((zxc_random_next(random) >> 32) * bound >> 32);
}

/* One of many independent sequences of a seed, so that work can be split without changing it. */
static inline zxc_random zxc_random_stream(uint64_t seed, uint64_t stream) {
    zxc_random random = {seed};
    random.state = zxc_random_next(&random) ^ stream;
    random.state = zxc_random_next(&random);
    return random;
}
