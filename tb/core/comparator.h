/* The one comparison. It keeps a history of steps, and tells a target's explainer of each stretch of them in which a
 * signal is wrong. It never stops by itself: the explainer decides what a mismatch means. */
#pragma once

#include "tb/core/signals.h"

typedef enum zxc_manner {
    ZXC_MANNER_WRONG,
    ZXC_MANNER_LATE, /* the device follows a change of the reference's within a few steps */
    ZXC_MANNER_EARLY,
    ZXC_MANNER_UNKNOWN /* X */
} zxc_manner;

/* Steps in a row in which a signal is wrong, and neither side's value moves. */
typedef struct zxc_mismatch {
    const zxc_signal *signal;
    unsigned word;
    unsigned slot; /* below ZXC_MOST_SIGNALS, and the same for each mismatch of this signal */
    uint64_t first, length;
    zxc_bits values[ZXC_SIDES], wrong; /* each in its place in the word */
    bool moved[ZXC_SIDES];             /* at the first step */
    zxc_manner manner;                 /* known once it has ended */
} zxc_mismatch;

typedef struct zxc_comparator zxc_comparator;

/* Each may be NULL. */
typedef struct zxc_explainer {
    void (*begins)(zxc_comparator *comparator, const zxc_mismatch *mismatch);
    void (*ends)(zxc_comparator *comparator, const zxc_mismatch *mismatch);
    /* Each step, after its mismatches, while `watching` is set. */
    void (*sees)(zxc_comparator *comparator, uint64_t number);
} zxc_explainer;

/* An explainer embeds this as its first member. */
struct zxc_comparator {
    const zxc_signal_table *table;
    const zxc_explainer *explainer;
    bool by_signal; /* false: the explainer compares by other means, such as whole bus cycles */
    bool watching;
    uint64_t diverged_at; /* the step from which the explainer holds the sides to have parted; else UINT64_MAX */

    /* The history: a ring that holds the steps from `first` to before `next`, or the latest `capacity` of them. */
    char *steps;
    unsigned capacity;
    uint64_t first, next;

    zxc_bits open[ZXC_MOST_WORDS]; /* the signals that have a mismatch under way */
    bool any_open;
    zxc_mismatch mismatches[ZXC_MOST_SIGNALS];
};

/* The capacity is a power of two. */
void zxc_comparator_init(zxc_comparator *comparator, const zxc_signal_table *table, const zxc_explainer *explainer,
                         unsigned capacity);
void zxc_comparator_clear(zxc_comparator *comparator);

/* Forgets the history and any mismatch under way. The next step has that number. */
void zxc_comparator_restart(zxc_comparator *comparator, uint64_t number);

static inline void *zxc_history_at(const zxc_comparator *comparator, uint64_t number) {
    return comparator->steps + (number & (comparator->capacity - 1)) * comparator->table->step_size;
}

static inline uint64_t zxc_history_oldest(const zxc_comparator *comparator) {
    return comparator->next - MIN(comparator->next - comparator->first, comparator->capacity);
}

/* How many steps can be written in a row at zxc_history_at(next). */
static inline unsigned zxc_history_room(const zxc_comparator *comparator) {
    return comparator->capacity - (unsigned)(comparator->next & (comparator->capacity - 1));
}

/* A copy of the steps from `from` to before `to`. The caller frees it. */
void *zxc_history_copy(const zxc_comparator *comparator, uint64_t from, uint64_t to);

/* Takes so many steps that have been written at zxc_history_at(next), and compares them. */
void zxc_compare(zxc_comparator *comparator, unsigned count);

/* Ends each mismatch that is under way, as when the steps run out. */
void zxc_comparator_flush(zxc_comparator *comparator);

/* Whether the step is one to mark in a waveform. */
bool zxc_step_differs(const zxc_comparator *comparator, uint64_t number);
