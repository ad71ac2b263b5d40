/* What the model did in lockstep with the device, counted in bins. */
#pragma once

#include "model/cpu/instructions.h"
#include "tb/core/verdict.h"
#include "tb/cpu/lockstep.h"

enum { ZXC_COVERED_CYCLES = ZXC_CYCLE_NMI_ACK + 1, ZXC_COVERED_TSTATES = 3, ZXC_RESPONSES = 4, ZXC_CONTEXTS = 6 };
enum { ZXC_WATCHED_INPUTS = 5, ZXC_OPCODES = 256 };

typedef struct zxc_bins {
    zxc_observer observer;
    uint32_t opcodes[ZXC_PAGE_COUNT][ZXC_OPCODES];
    uint32_t outcomes[ZXC_PAGE_COUNT][ZXC_OPCODES][2];
    uint32_t falls[ZXC_WATCHED_INPUTS][ZXC_COVERED_CYCLES][ZXC_COVERED_TSTATES][2];
    uint32_t stretched[ZXC_COVERED_CYCLES], granted[ZXC_COVERED_CYCLES];
    uint32_t responses[ZXC_RESPONSES][ZXC_CONTEXTS];

    /* The case under way. */
    int im; /* negative if the program may change it */
    uint64_t edge, reset_edge;
    zxc_pins last_pins;
    zxc_position last;
    bool after_ei, last_after_ei;
} zxc_bins;

/* The caller frees it with g_free. */
zxc_bins *zxc_bins_new(void);

/* Call before each case. Only a program whose `mode_is_fixed` counts towards the bins of interrupt modes. */
void zxc_bins_begin_case(zxc_bins *bins, const zxc_program *program, bool mode_is_fixed);

/* Adds the hits to the verdict. With `declare`, every bin that the terms can reach is listed, hit or not. */
void zxc_bins_report(const zxc_bins *bins, const zxc_terms *terms, bool declare, zxc_verdict *verdict);
