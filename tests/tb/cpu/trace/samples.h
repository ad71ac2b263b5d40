/* Traces for the tests, made by running the model on random bytes under random requests. */
#pragma once

#include "support/random.h"
#include "tb/cpu/trace/checker.h"

typedef struct trace_recipe {
    zxc_quirks quirks;
    uint64_t seed;
    unsigned edges;
    zxc_pins requests; /* the inputs that move */
    bool from_reset;   /* else it begins in mid-program */
} trace_recipe;

enum { HALF_CLOCK_NS = 125 };

/* An array of zxc_sample. The registers start random, with values such as 0 and 1 made likely. */
GArray *make_trace(const trace_recipe *recipe);

/* The same, but it first loads every register. `loaded` is the first sample after that; recipe->edges follow. */
GArray *make_loaded_trace(const trace_recipe *recipe, unsigned *loaded);

/* Random registers, with the values that instructions test for made likely. */
zxc_registers random_registers(zxc_random *random);

/* Hides the pins that are not present, and checks what is left. */
zxc_verdict *check_trace(const GArray *samples, zxc_level level, zxc_quirks quirks, zxc_pins present);

static inline zxc_sample *sample_at(const GArray *samples, unsigned index) {
    return &g_array_index(samples, zxc_sample, index);
}
