// What a Verilated design's shared object offers to the testbench.
//
// The files of this folder are data: they are compiled, with the user's own Verilator, when a
// design is built.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define ZXC_SHIM_SYMBOL "zxc_shim_functions"

// Each port has three places, in this order.
enum { ZXC_SHIM_IN, ZXC_SHIM_OUT, ZXC_SHIM_FLOATING, ZXC_SHIM_PLACES };

typedef void (*zxc_shim_visitor)(void *context, const char *scope, const char *name, unsigned width, void *value);

typedef struct {
    // `*activity` counts up as each eval begins and ends, so it is odd while the design's code runs.
    void *(*create)(volatile uint32_t *activity);
    void (*destroy)(void *instance);
    bool (*eval)(void *instance);
    const char *(*fault)(void *instance);
    // ZXC_SHIM_PLACES pointers for each port; NULL for a place that the port lacks.
    void *const *(*storage)(void *instance);
    // Visits each signal that was made public, and each word of a small memory.
    void (*visit_signals)(void *instance, zxc_shim_visitor visit, void *context);
    bool (*write_coverage)(void *instance, const char *path);
    // NULL unless the design was Verilated with --savable.
    bool (*save)(void *instance, const char *path);
    bool (*restore)(void *instance, const char *path);
} zxc_shim;
