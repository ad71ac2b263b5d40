/* What is known of narrow signals, such as an opcode or a state, at some place in the logic. */
#pragma once

#include "rtl-bridge/vhdl/netlist/graph.h"

enum { ZXC_KEY_VALUES = 1 << ZXC_WIDEST_KEY, ZXC_MOST_FACTS = 6 };

/* The key has one of these values. */
typedef struct {
    zxc_node *key;
    uint64_t values[ZXC_KEY_VALUES / 64];
} zxc_fact;

/* All of these hold. Any fact may be forgotten. */
typedef struct {
    unsigned count;
    zxc_fact facts[ZXC_MOST_FACTS];
} zxc_facts;

static inline bool zxc_fact_allows(const zxc_fact *fact, unsigned value) {
    return fact->values[value / 64] >> value % 64 & 1;
}

static inline void zxc_fact_allow(zxc_fact *fact, unsigned value) {
    fact->values[value / 64] |= UINT64_C(1) << value % 64;
}

/* Adds the fact, and for a key of one bit, what follows from it. */
void zxc_facts_learn(zxc_facts *known, const zxc_fact *fact);

/* Keeps what is true whichever of the two holds. */
void zxc_facts_weaken(zxc_facts *known, const zxc_facts *other);

/* The share, from 0 to 1, of the key's values that `known` allows and the fact allows too. */
double zxc_fact_likelihood(const zxc_fact *fact, const zxc_facts *known);
