/* A target's signals, and the steps that hold their values.
 *
 * A step is a struct of the target's own. It begins with four rows of `words` words each: the reference's pins, the
 * device's, the device's bits that are X, and the bits that are not judged at this step. The step's time comes next,
 * and after it any words of the model's inner state. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

typedef uint64_t zxc_bits;

/* The expected side is the reference: the model, earlier RTL, or the first of two traces. */
typedef enum zxc_side { ZXC_EXPECTED, ZXC_ACTUAL, ZXC_SIDES } zxc_side;

enum { ZXC_ROW_UNKNOWN = ZXC_SIDES, ZXC_ROW_UNJUDGED, ZXC_ROWS };
enum { ZXC_MOST_WORDS = 12, ZXC_MOST_SIGNALS = 128 };

/* A pin or a bus, under the name that reports and waveforms give it. */
typedef struct zxc_signal {
    const char *name;
    zxc_bits mask;
    unsigned word; /* from the table's `words` up: a word of inner state, which only the model has */
    unsigned part;
} zxc_signal;

typedef struct zxc_signal_table {
    const zxc_signal *signals; /* in the order in which they best explain a difference; ends with a NULL name */
    unsigned words, state_words;
    size_t step_size;
    unsigned second_half; /* if not 0, the word that holds word 0's signals again, half a step later */
    unsigned part_count;
    const char *(*part_title)(unsigned part);
} zxc_signal_table;

static inline zxc_bits zxc_step_word(const zxc_signal_table *table, const void *step, unsigned row, unsigned word) {
    const zxc_bits *words = step;
    return word < table->words ? words[row * table->words + word] : words[(ZXC_ROWS - 1) * table->words + 1 + word];
}

static inline uint64_t zxc_step_time(const zxc_signal_table *table, const void *step) {
    return ((const zxc_bits *)step)[ZXC_ROWS * table->words];
}

/* The comparison itself: the bits of a word that are judged, and are different or X. */
static inline zxc_bits zxc_wrong_bits(const void *step, unsigned words, unsigned word) {
    const zxc_bits *at = (const zxc_bits *)step + word;
    return ((at[0] ^ at[words]) | at[ZXC_ROW_UNKNOWN * words]) & ~at[ZXC_ROW_UNJUDGED * words];
}

static inline unsigned zxc_signal_shift(const zxc_signal *signal) {
    return (unsigned)__builtin_ctzll(signal->mask);
}

static inline unsigned zxc_signal_width(const zxc_signal *signal) {
    return (unsigned)__builtin_popcountll(signal->mask);
}

static inline unsigned zxc_signal_value(const zxc_signal *signal, zxc_bits word) {
    return (unsigned)((word & signal->mask) >> zxc_signal_shift(signal));
}

/* The pin of that name; NULL if there is none. */
const zxc_signal *zxc_signal_named(const zxc_signal_table *table, const char *name);

/* The first signal with a bit in the mask, which must not be empty. */
const zxc_signal *zxc_first_signal(const zxc_signal_table *table, unsigned word, zxc_bits mask);

/* The pins with a bit in the masks, which are one for each word: "rfsh_n, busak_n". The caller frees it. */
char *zxc_name_signals(const zxc_signal_table *table, const zxc_bits *masks);

/* Appends "a is $9001, expected $9000". */
void zxc_append_values(GString *text, const zxc_signal *signal, zxc_bits expected, zxc_bits actual, zxc_bits unknown);

/* Appends an entry to a list, after the separator unless it is the first. */
void zxc_append_entry(GString *list, const char *separator, const char *entry);
