/* The CPU model and a CPU in RTL, as sources of zxc_step. Each reads its inputs from its own row. As the reference,
 * each also gives the step's position. */
#pragma once

#include "rtl-bridge/device.h"
#include "tb/core/loop.h"
#include "tb/sources/cpu_step.h"

typedef struct zxc_cpu_source {
    zxc_source source;
    zxc_device *device; /* NULL: the model. It stays the caller's. */
    zxc_cpu model;

    /* Where RTL stands, as far as its pins show. They do not tell an NMI's response from an instruction. */
    zxc_position position;
    zxc_pins last;
    zxc_bus_kind transfer;
    bool at_boundary, interrupts_enabled;
} zxc_cpu_source;

void zxc_cpu_source_init(zxc_cpu_source *cpu, zxc_device *device, zxc_quirks quirks);

/* Takes an edge that the CPU has already made, and that began an instruction. */
void zxc_cpu_source_resume(zxc_cpu_source *cpu, zxc_pins step, bool interrupts_enabled);

static inline bool zxc_cpu_source_at_boundary(const zxc_cpu_source *cpu) {
    return cpu->device ? cpu->at_boundary : zxc_cpu_at_boundary(&cpu->model);
}

static inline zxc_position zxc_cpu_source_position(const zxc_cpu_source *cpu) {
    return cpu->device ? cpu->position : zxc_cpu_position(&cpu->model);
}
