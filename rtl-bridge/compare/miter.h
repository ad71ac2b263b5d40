/* Both versions in one graph, with the same inputs and with paired flip-flops and memories holding the same. If no
 * obligation's `differs` can be high, the two start alike and stay alike, and so do their outputs. */
#pragma once

#include "rtl-bridge/compare/pairing.h"

typedef enum { ZXC_PART_OUTPUT, ZXC_PART_REGISTER, ZXC_PART_MEMORY, ZXC_PART_INPUT, ZXC_PART_TEXT } zxc_part_kind;

typedef struct {
    unsigned position;                /* in its signal */
    zxc_literal differs, newer;       /* in the miter */
    zxc_literal source[ZXC_VERSIONS]; /* in each netlist: the logic that is compared */
} zxc_compared_bit;

/* One aspect of one signal. Bits whose gates are the same in both versions are not listed. */
typedef struct {
    zxc_part_kind kind;
    uint32_t signal[ZXC_VERSIONS]; /* may be ZXC_NO_INDEX */
    const char *port;              /* of an output */
    const char *aspect;            /* "next value", "clock" and so on */
    GArray *bits;                  /* of zxc_compared_bit */
    zxc_literal differs;
} zxc_obligation;

/* A variable's tag is the index of its label. */
typedef struct {
    const char *name;
    zxc_vector bits, address; /* `address` is that of a word of a memory */
} zxc_variable_label;

typedef struct {
    const zxc_pairing *pairing;
    zxc_aig *aig;
    zxc_copier copier[ZXC_VERSIONS];
    GArray *obligations, *labels;
    /* Each enumeration holds one of its values. That may be assumed once it is proved that `leaves_range` is never
     * high. */
    zxc_literal in_range, leaves_range;
    GArray *reads;
    GHashTable *by_aspect;
} zxc_miter;

zxc_miter *zxc_miter_new(const zxc_pairing *pairing);
void zxc_miter_free(zxc_miter *miter);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_miter, zxc_miter_free)

/* The index of the signal that is this port of the top, or ZXC_NO_INDEX. */
uint32_t zxc_port_signal(const zxc_netlist *netlist, const char *port);
