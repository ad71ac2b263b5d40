/* Both versions side by side from power-on, with the same inputs, as one machine that ABC can search.
 *
 * A frame has two moments. In the first, any input but a clock may change; in the second, any clock. An edge that the
 * design makes for itself, or a latch that opens, takes effect a moment later; until all is still, the inputs wait
 * and the outputs are not compared. */
#pragma once

#include "rtl-bridge/compare/changes.h"

enum { ZXC_FRAME_MOMENTS = 2, ZXC_SHARED_INPUT = ZXC_VERSIONS };

typedef struct {
    const char *name;                                               /* the new version's */
    unsigned version;                                               /* or ZXC_SHARED_INPUT */
    bool is_output;                                                 /* the old version's follows the new one's */
    zxc_vector value[ZXC_FRAME_MOMENTS], driven[ZXC_FRAME_MOMENTS]; /* `driven` is only for an output */
    zxc_literal differs[ZXC_FRAME_MOMENTS];                         /* only for the new version's output */
} zxc_product_signal;

typedef struct {
    zxc_literal variable;
    zxc_literal last; /* for a clock, its level in the frame before; else ZXC_NO_LITERAL */
    bool is_alone;    /* the only bit of its port */
} zxc_product_input;

typedef struct {
    zxc_aig *aig;
    GArray *latches; /* of zxc_aig_latch */
    GArray *inputs;  /* of zxc_product_input */
    GArray *signals; /* of zxc_product_signal: the ports, and the signals of the changes */
    zxc_literal differs;
    bool is_partial; /* only a few writes to each large memory are followed */
} zxc_product;

zxc_product *zxc_product_new(const zxc_logic_diff *diff);
void zxc_product_free(zxc_product *product);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_product, zxc_product_free)
