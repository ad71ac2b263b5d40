/* An and-inverter graph: logic as two-input ANDs, in which equal gates are made only once. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* Twice the number of a node, plus one if it is inverted. Node 0 is the constant. */
typedef uint32_t zxc_literal;

#define ZXC_LOW ((zxc_literal)0)
#define ZXC_HIGH ((zxc_literal)1)
#define ZXC_NO_LITERAL UINT32_MAX

/* A node comes after its operands. A variable has ZXC_NO_LITERAL on the left and its tag on the right. */
typedef struct {
    zxc_literal left, right;
} zxc_aig_node;

typedef struct {
    zxc_aig_node *nodes;
    uint32_t count;
    bool is_too_big; /* gates have been dropped, so the graph means nothing */
    uint32_t room, *table;
    GPtrArray *storage; /* freed with the graph */
} zxc_aig;

zxc_aig *zxc_aig_new(void);
void zxc_aig_free(zxc_aig *aig);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_aig, zxc_aig_free)

zxc_literal zxc_aig_variable(zxc_aig *aig, uint32_t tag);
zxc_literal zxc_and(zxc_aig *aig, zxc_literal a, zxc_literal b);
zxc_literal zxc_or(zxc_aig *aig, zxc_literal a, zxc_literal b);
zxc_literal zxc_xor(zxc_aig *aig, zxc_literal a, zxc_literal b);
zxc_literal zxc_mux(zxc_aig *aig, zxc_literal select, zxc_literal then, zxc_literal otherwise);

static inline zxc_literal zxc_not(zxc_literal a) {
    return a ^ 1;
}

static inline uint32_t zxc_node_of(zxc_literal a) {
    return a >> 1;
}

static inline bool zxc_aig_is_variable(const zxc_aig *aig, uint32_t node) {
    return aig->nodes[node].left == ZXC_NO_LITERAL;
}

/* Works out every gate for 64 cases at once. `values` has a word for each node, and holds the variables'. */
void zxc_aig_simulate(const zxc_aig *aig, uint64_t *values);

static inline uint64_t zxc_aig_value(const uint64_t *values, zxc_literal a) {
    return a & 1 ? ~values[a >> 1] : values[a >> 1];
}

/* Marks, by node, all that the marked nodes read through gates. */
void zxc_aig_mark_cones(const zxc_aig *aig, bool *marks);
