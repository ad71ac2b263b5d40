/* The one loop of lockstep, and the interfaces that it joins:
 *
 *     board -> { reference, device } -> comparator -> recorder
 */
#pragma once

#include "tb/core/comparator.h"
#include "tb/core/recorder.h"

/* One side of a comparison: the model, or RTL. */
typedef struct zxc_source zxc_source;
struct zxc_source {
    /* Reads the inputs of each step, and writes the outputs into the row of that side. */
    void (*run)(zxc_source *source, void *steps, unsigned count, zxc_side side);
    /* The whole state. Saving fails, with the reason, for a simulator that cannot. */
    GBytes *(*save)(zxc_source *source, GError **error);
    bool (*restore)(zxc_source *source, GBytes *state, GError **error);
    void (*close)(zxc_source *source);
    zxc_sim *sim; /* NULL for the model */
};

static inline void zxc_source_close(zxc_source *source) {
    source->close(source);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_source, zxc_source_close)

/* Why the source has stopped working; NULL while all is well, and for no source. */
static inline const char *zxc_source_fault(const zxc_source *source) {
    return source && source->sim ? zxc_sim_fault(source->sim) : NULL;
}

/* Makes the inputs from the reference's pins, so it steps the reference itself: before the device if it can run ahead,
 * or after it if the reference is to take the device's values. It also marks the bits that are not judged. */
typedef struct zxc_board zxc_board;
struct zxc_board {
    /* Fills at least one step and at most `most`. Returns how many. */
    unsigned (*lead)(zxc_board *board, void *steps, unsigned most);
    /* After the device has taken them. May be NULL. */
    void (*follow)(zxc_board *board, void *steps, unsigned count);
};

typedef struct zxc_loop zxc_loop;

/* Looks inside the two sides, which then go one step at a time. */
typedef struct zxc_watcher zxc_watcher;
struct zxc_watcher {
    /* After each step. True if any waveform is to hold the step, whatever the board says. */
    bool (*see)(zxc_watcher *watcher, zxc_loop *loop, uint64_t number);
};

struct zxc_loop {
    zxc_board *board;
    zxc_source *device; /* NULL: the reference runs alone, and the board leaves every bit unjudged */
    zxc_comparator *comparator;
    zxc_recorder *recorder; /* NULL: no waveform */
    zxc_watcher *watcher;   /* may be NULL */
    bool recording;         /* the board sets it for the steps that the waveform is to hold */
    bool paused;            /* the board or the explainer sets it, to end zxc_loop_run early */
};

/* Runs so many steps, or until the loop is paused. */
void zxc_loop_run(zxc_loop *loop, unsigned steps);
