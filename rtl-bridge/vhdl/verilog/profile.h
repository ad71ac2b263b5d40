/* Which of a design's signals move, and which move together, as seen in a rough simulation. It needs no stimulus: each
 * of a few short runs starts with random values in the registers. A wrong profile costs only speed. */
#pragma once

#include "rtl-bridge/vhdl/netlist/graph.h"

enum { ZXC_PROFILE_RUNS = 32 };

/* A set of moments: a word for each run, and a bit for each half clock in it. */
typedef struct {
    uint64_t runs[ZXC_PROFILE_RUNS];
} zxc_profile_moments;

typedef struct {
    zxc_profile_moments changes;
    zxc_profile_moments high; /* of its lowest bit */
} zxc_profile;

/* By id. A memory's updates must have the form of zxc_sink. The caller frees the result. */
zxc_profile *zxc_profile_graph(const zxc_graph *graph, const bool *live);

/* The share of all moments that are in either set. */
float zxc_share_of_either(const zxc_profile_moments *a, const zxc_profile_moments *b);

static inline float zxc_share_of(const zxc_profile_moments *moments) {
    return zxc_share_of_either(moments, moments);
}

void zxc_moments_add(zxc_profile_moments *moments, const zxc_profile_moments *more);

/* Moves each moment to the next of the clock's edges. */
void zxc_moments_delay(zxc_profile_moments *moments, const zxc_profile *clock, bool rising);
