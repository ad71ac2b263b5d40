/* Writes steps as a waveform with a scope for each side, and a GTKWave save file that shows the signals in pairs. */
#pragma once

#include "rtl-bridge/sim.h"
#include "tb/core/signals.h"
#include "waves/writer.h"

typedef struct zxc_wave_style zxc_wave_style;

/* What a target adds to its signals: lines of text, such as the instruction under way. */
typedef struct zxc_captions {
    const char *scope;
    const char *const *names; /* ends with NULL */
    size_t cache_size;
    /* A caption may stand from the first step of a group, yet be known only at the last. So steps are held back. */
    bool (*begins_group)(const void *step);
    /* `last` is the group's last step if this is its first, else NULL. The cache starts as zeros. */
    void (*write)(const zxc_wave_style *style, const void *step, const void *last, zxc_wave_writer *writer,
                  const unsigned *handles, void *cache);
    /* The bits of word 0 to draw as floating. May be NULL. */
    zxc_bits (*floating)(const zxc_wave_style *style, zxc_bits word);
} zxc_captions;

struct zxc_wave_style {
    const zxc_signal_table *table;
    const zxc_captions *captions;
    const char *names[ZXC_SIDES]; /* the scopes; with no second, only the reference is written */
    zxc_bits shown[ZXC_SIDES][ZXC_MOST_WORDS];
    zxc_bits inputs; /* of word 0. They stood before their step, so each is drawn from the step before. */
    zxc_bits shared; /* of word 0: the same on both sides, and written once */
    int timescale;
    const char *clock; /* if steps have two halves: the name of a clock that is high in the first */
    uint64_t half_step;
    uint64_t open_parts; /* the groups of the layout that start unfolded; `leading_parts` come first */
    uint64_t leading_parts;
    /* A regular expression for the inner signals that are likely to belong to a part. May be NULL. */
    const char *(*inner_names)(unsigned part);
    unsigned steps_in_view;
    const void *program; /* these two are for the captions */
    uint64_t quirks;
};

typedef struct zxc_recorder zxc_recorder;

/* `sims` may be NULL. The inner signals of each sim given are read at every step. */
zxc_recorder *zxc_recorder_open(const char *path, const zxc_wave_style *style, zxc_sim *const sims[ZXC_SIDES],
                                GError **error);
bool zxc_recorder_reads_inner_signals(const zxc_recorder *recorder);

/* `mismatch` is the signal of that name. The marker goes where it first rises. */
void zxc_recorder_add(zxc_recorder *recorder, const void *step, bool mismatch);
bool zxc_recorder_is_empty(const zxc_recorder *recorder);
/* The layout opens with this inner signal of each side, and has a marker at the step. The names must outlast it. */
void zxc_recorder_lead_with(zxc_recorder *recorder, const char *const names[ZXC_SIDES], unsigned width,
                            const void *step);

/* Both free the recorder. */
bool zxc_recorder_finish(zxc_recorder *recorder, GError **error);
void zxc_recorder_discard(zxc_recorder *recorder);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_recorder, zxc_recorder_discard)
