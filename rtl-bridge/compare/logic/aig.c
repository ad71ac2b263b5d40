#include "rtl-bridge/compare/logic/aig.h"

enum { FIRST_ROOM = 1 << 10, MOST_NODES = 1 << 25 };

static uint32_t *find_slot(const zxc_aig *aig, zxc_literal left, zxc_literal right) {
    const uint32_t mask = 2 * aig->room - 1;
    uint32_t at = (uint32_t)(((uint64_t)left << 32 | right) * UINT64_C(0x9E3779B97F4A7C15) >> 36) & mask;
    while (aig->table[at] && (aig->nodes[aig->table[at]].left != left || aig->nodes[aig->table[at]].right != right))
        at = (at + 1) & mask;
    return &aig->table[at];
}

static void make_room(zxc_aig *aig) {
    if (aig->count < aig->room)
        return;
    aig->room = MAX(2 * aig->room, FIRST_ROOM);
    aig->nodes = g_renew(zxc_aig_node, aig->nodes, aig->room);
    g_free(aig->table);
    aig->table = g_new0(uint32_t, 2 * (gsize)aig->room);
    for (uint32_t node = 1; node < aig->count; node++)
        if (!zxc_aig_is_variable(aig, node))
            *find_slot(aig, aig->nodes[node].left, aig->nodes[node].right) = node;
}

zxc_aig *zxc_aig_new(void) {
    zxc_aig *aig = g_new0(zxc_aig, 1);
    aig->storage = g_ptr_array_new_with_free_func(g_free);
    make_room(aig);
    aig->nodes[aig->count++] = (zxc_aig_node){ZXC_LOW, ZXC_LOW};
    return aig;
}

void zxc_aig_free(zxc_aig *aig) {
    if (!aig)
        return;
    g_ptr_array_unref(aig->storage);
    g_free(aig->nodes);
    g_free(aig->table);
    g_free(aig);
}

zxc_literal zxc_aig_variable(zxc_aig *aig, uint32_t tag) {
    make_room(aig);
    aig->nodes[aig->count] = (zxc_aig_node){ZXC_NO_LITERAL, tag};
    return 2 * aig->count++;
}

zxc_literal zxc_and(zxc_aig *aig, zxc_literal a, zxc_literal b) {
    const zxc_literal left = MIN(a, b), right = MAX(a, b);
    if (left == ZXC_LOW || left == zxc_not(right))
        return ZXC_LOW;
    if (left == ZXC_HIGH || left == right)
        return right;
    if (aig->count >= MOST_NODES) {
        aig->is_too_big = true;
        return ZXC_LOW;
    }
    make_room(aig);
    uint32_t *slot = find_slot(aig, left, right);
    if (!*slot) {
        *slot = aig->count++;
        aig->nodes[*slot] = (zxc_aig_node){left, right};
    }
    return 2 * *slot;
}

zxc_literal zxc_or(zxc_aig *aig, zxc_literal a, zxc_literal b) {
    return zxc_not(zxc_and(aig, zxc_not(a), zxc_not(b)));
}

zxc_literal zxc_xor(zxc_aig *aig, zxc_literal a, zxc_literal b) {
    return zxc_mux(aig, a, zxc_not(b), b);
}

zxc_literal zxc_mux(zxc_aig *aig, zxc_literal select, zxc_literal then, zxc_literal otherwise) {
    if (then == otherwise)
        return then;
    if (then == ZXC_HIGH || otherwise == ZXC_HIGH)
        return then == ZXC_HIGH ? zxc_or(aig, select, otherwise) : zxc_or(aig, zxc_not(select), then);
    const zxc_literal chosen = zxc_and(aig, select, then);
    return zxc_or(aig, chosen, zxc_and(aig, zxc_not(select), otherwise));
}

void zxc_aig_simulate(const zxc_aig *aig, uint64_t *values) {
    values[0] = 0;
    for (uint32_t node = 1; node < aig->count; node++) {
        const zxc_aig_node gate = aig->nodes[node];
        if (gate.left != ZXC_NO_LITERAL)
            values[node] = (values[gate.left >> 1] ^ (0 - (uint64_t)(gate.left & 1))) &
                           (values[gate.right >> 1] ^ (0 - (uint64_t)(gate.right & 1)));
    }
}

void zxc_aig_mark_cones(const zxc_aig *aig, bool *marks) {
    for (uint32_t node = aig->count; node-- > 1;)
        if (marks[node] && !zxc_aig_is_variable(aig, node))
            marks[zxc_node_of(aig->nodes[node].left)] = marks[zxc_node_of(aig->nodes[node].right)] = true;
}
