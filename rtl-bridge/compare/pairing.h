/* Two versions of a design, and which flip-flop, memory and signal of one stands for which of the other. A pairing is
 * only a guess: a proof holds whatever it is, and a bad one can only keep a proof from being found. */
#pragma once

#include "rtl-bridge/compare/netlist/netlist.h"

enum { ZXC_NEWER, ZXC_OLDER, ZXC_VERSIONS };

typedef struct {
    const zxc_netlist *netlist[ZXC_VERSIONS];
    /* By index: the partner's, or ZXC_NO_INDEX. */
    uint32_t *flops[ZXC_VERSIONS], *memories[ZXC_VERSIONS], *signals[ZXC_VERSIONS];
} zxc_pairing;

/* Pairs by name, unless `trusts_names` is false, and what is left by its logic and by what reads it. Two memories are
 * paired only if they are of one size. */
zxc_pairing *zxc_pair(const zxc_netlist *newer, const zxc_netlist *older, bool trusts_names);
void zxc_pairing_free(zxc_pairing *pairing);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_pairing, zxc_pairing_free)
