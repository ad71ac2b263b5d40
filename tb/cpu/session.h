/* One run in lockstep, as lockstep.c (its course) and advance.c (its clock edges) share it. */
#pragma once

#include "tb/cpu/lockstep.h"
#include "tb/cpu/recorder.h"

/* The model runs a block of edges, and then the device does: each keeps the processor's caches to itself. */
enum { ZXC_BLOCK_EDGES = 512, ZXC_KEPT_BLOCKS = 16 };

/* A T-state lasts 100 ns in waveforms, so that a time reads as a T-state. */
enum { ZXC_WAVE_TIMESCALE = -9, ZXC_EDGE_TIME = 50 };

typedef struct zxc_block {
    zxc_cpu cpu; /* before the first step; or after it, in the block that a load of registers began */
    bool resumed;
    uint64_t first_edge;
    unsigned count, device_count;
    zxc_pins expected[ZXC_BLOCK_EDGES], actual[ZXC_BLOCK_EDGES];
} zxc_block;

typedef struct zxc_session {
    const zxc_rig *rig;
    const zxc_trial *trial;
    zxc_comparison comparison;
    zxc_system *system;
    zxc_fed_cpu device;
    const zxc_device_status *status;

    /* At the edge level there is no monitor until there is something to explain. */
    zxc_monitor *monitor;
    bool explained;     /* the monitor has seen enough of a divergence */
    uint64_t edge;      /* the number of the model's next edge */
    uint64_t stalls;    /* steps at which the model has waited for the device */
    zxc_pins masks[32]; /* the outputs that count, for each state of the enables */

    zxc_recorder *recorder;
    bool wave_armed, wave_begun;
    uint64_t wave_origin;

    /* At the bus level. */
    zxc_pins device_inputs;
    zxc_step last_step;

    unsigned block_count;
    zxc_block blocks[ZXC_KEPT_BLOCKS];
} zxc_session;

/* Takes the edge at which both sides began a fetch after their registers were loaded. */
void zxc_session_resume(zxc_session *session, zxc_pins model_step);

/* Runs a block of at most so many of the model's edges. */
void zxc_session_advance(zxc_session *session, unsigned most);

bool zxc_session_diverged(const zxc_session *session);

/* Makes sure that there is a monitor, which has seen the last steps. */
void zxc_session_watch(zxc_session *session);

zxc_tape *zxc_session_tape(const zxc_session *session);
