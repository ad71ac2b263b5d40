/* Looks for inputs that, from power-on, make an output of two versions differ. */
#pragma once

#include "rtl-bridge/compare/product.h"

/* Up to 64 bits of a signal. A wider one comes in parts, named as "bus[127:64]". */
typedef struct {
    const char *name; /* interned */
    unsigned version; /* or ZXC_SHARED_INPUT */
    unsigned width;
    bool is_output;
} zxc_shown_signal;

typedef struct {
    uint64_t bits, floating;
} zxc_shown_value;

typedef struct {
    GArray *signals;          /* of zxc_shown_signal */
    GArray *values;           /* of zxc_shown_value: each signal's in the first moment, then in the second, and so on */
    unsigned moments;         /* the last is that of the difference */
    guint port[ZXC_VERSIONS]; /* among the signals: an output that differs */
} zxc_counterexample;

void zxc_counterexample_free(zxc_counterexample *example);

static inline zxc_shown_value zxc_counterexample_value(const zxc_counterexample *example, unsigned moment,
                                                       guint signal) {
    return g_array_index(example->values, zxc_shown_value, moment * example->signals->len + signal);
}

typedef enum {
    ZXC_SEARCH_FAILED, /* the error is set */
    ZXC_SEARCH_FOUND,
    ZXC_SEARCH_OUT_OF_TIME,
    ZXC_SEARCH_EXHAUSTED, /* no inputs of the kind that is searched can do it */
} zxc_search_result;

zxc_search_result zxc_search_ports(const zxc_logic_diff *diff, double seconds, zxc_counterexample **example,
                                   GError **error);
