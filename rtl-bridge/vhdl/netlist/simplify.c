/* The rules by which a node is replaced with a simpler one. Each returns NULL if it does not apply. */
#include "rtl-bridge/vhdl/netlist/graph.h"

static uint64_t mask_of(unsigned width) {
    return width < ZXC_WIDEST_NUMBER ? (UINT64_C(1) << width) - 1 : UINT64_MAX;
}

bool zxc_node_evaluate(const zxc_node *node, const uint64_t *operands, uint64_t *result) {
    uint64_t a = operands[0], b = node->count > 1 ? operands[1] : 0;
    unsigned width = node->operands[0]->width;
    uint64_t sign = width ? UINT64_C(1) << (width - 1) : 0;
    switch (node->op) {
    case ZXC_OP_NOT: *result = ~a; break;
    case ZXC_OP_AND: *result = a & b; break;
    case ZXC_OP_OR: *result = a | b; break;
    case ZXC_OP_XOR: *result = a ^ b; break;
    case ZXC_OP_ADD: *result = a + b; break;
    case ZXC_OP_SUBTRACT: *result = a - b; break;
    case ZXC_OP_MULTIPLY: *result = a * b; break;
    case ZXC_OP_SHIFT_LEFT: *result = b < width ? a << b : 0; break;
    case ZXC_OP_SHIFT_RIGHT: *result = b < width ? a >> b : 0; break;
    case ZXC_OP_EQUAL: *result = a == b; break;
    case ZXC_OP_LESS: *result = a < b; break;
    case ZXC_OP_LESS_SIGNED: *result = (a ^ sign) < (b ^ sign); break;
    case ZXC_OP_PARITY: *result = (uint64_t)__builtin_parityll(a); break;
    default: return false;
    }
    *result &= mask_of(node->width);
    return true;
}

static zxc_node *fold_numbers(zxc_graph *graph, const zxc_node *shape) {
    uint64_t operands[2] = {0}, result = 0;
    if (!shape->count || shape->count > G_N_ELEMENTS(operands))
        return NULL;
    for (unsigned i = 0; i < shape->count; i++) {
        if (!zxc_is_number(shape->operands[i]))
            return NULL;
        operands[i] = zxc_constant_value(shape->operands[i]);
    }
    return zxc_node_evaluate(shape, operands, &result) ? zxc_node_number(graph, shape->width, result) : NULL;
}

static void copy_bits(uint32_t *words, unsigned to, const zxc_node *constant, unsigned from, unsigned count) {
    for (unsigned i = 0; i < count; i++)
        words[(to + i) / 32] |= (uint32_t)zxc_constant_bit(constant, from + i) << (to + i) % 32;
}

static zxc_node *slice_parts(zxc_graph *graph, const zxc_node *whole, unsigned offset, unsigned width) {
    g_autofree zxc_node **parts = g_new(zxc_node *, whole->count);
    unsigned count = 0, top = whole->width;
    for (unsigned i = 0; i < whole->count; i++) {
        unsigned bottom = top - whole->operands[i]->width;
        unsigned low = MAX(bottom, offset), high = MIN(top, offset + width);
        if (low < high)
            parts[count++] = zxc_node_slice(graph, whole->operands[i], low - bottom, high - low);
        top = bottom;
    }
    return zxc_node_concatenate(graph, parts, count);
}

static zxc_node *simplify_slice(zxc_graph *graph, const zxc_node *shape) {
    zxc_node *whole = shape->operands[0];
    if (shape->width == whole->width)
        return whole;
    if (whole->op == ZXC_OP_CONSTANT) {
        g_autofree uint32_t *words = g_new0(uint32_t, zxc_words_for(shape->width));
        copy_bits(words, 0, whole, shape->offset, shape->width);
        return zxc_graph_share(graph, &(zxc_node){.op = ZXC_OP_CONSTANT, .width = shape->width, .words = words});
    }
    if (whole->op == ZXC_OP_SLICE)
        return zxc_node_slice(graph, whole->operands[0], whole->offset + shape->offset, shape->width);
    return whole->op == ZXC_OP_CONCATENATE ? slice_parts(graph, whole, shape->offset, shape->width) : NULL;
}

static zxc_node *join_neighbours(zxc_graph *graph, zxc_node *high, zxc_node *low) {
    unsigned width = high->width + low->width;
    if (high->op == ZXC_OP_CONSTANT && low->op == ZXC_OP_CONSTANT) {
        g_autofree uint32_t *words = g_new0(uint32_t, zxc_words_for(width));
        copy_bits(words, 0, low, 0, low->width);
        copy_bits(words, low->width, high, 0, high->width);
        return zxc_graph_share(graph, &(zxc_node){.op = ZXC_OP_CONSTANT, .width = width, .words = words});
    }
    if (high->op == ZXC_OP_SLICE && low->op == ZXC_OP_SLICE && high->operands[0] == low->operands[0] &&
        high->offset == low->offset + low->width)
        return zxc_node_slice(graph, low->operands[0], low->offset, width);
    return NULL;
}

static void append_part(zxc_graph *graph, GPtrArray *parts, zxc_node *part) {
    if (part->op == ZXC_OP_CONCATENATE) {
        for (unsigned i = 0; i < part->count; i++)
            append_part(graph, parts, part->operands[i]);
        return;
    }
    zxc_node *joined = parts->len ? join_neighbours(graph, parts->pdata[parts->len - 1], part) : NULL;
    if (joined)
        parts->pdata[parts->len - 1] = joined;
    else if (part->width)
        g_ptr_array_add(parts, part);
}

static zxc_node *simplify_concatenation(zxc_graph *graph, const zxc_node *shape) {
    g_autoptr(GPtrArray) parts = g_ptr_array_new();
    for (unsigned i = 0; i < shape->count; i++)
        append_part(graph, parts, shape->operands[i]);
    if (parts->len == 1)
        return parts->pdata[0];
    zxc_node flat = *shape;
    flat.count = parts->len;
    flat.operands = (zxc_node **)parts->pdata;
    return zxc_graph_share(graph, &flat);
}

static zxc_node *simplify_bitwise(zxc_graph *graph, zxc_op op, zxc_node *left, zxc_node *right) {
    if (op == ZXC_OP_XOR)
        return zxc_is_all(right, false) ? left : zxc_is_all(right, true) ? zxc_node_not(graph, left) : NULL;
    bool neutral = op == ZXC_OP_AND;
    if (left == right || zxc_is_all(right, neutral))
        return left;
    return zxc_is_all(right, !neutral) ? right : NULL;
}

static zxc_node *simplify_equal(zxc_graph *graph, zxc_node *left, zxc_node *right) {
    if (left == right || right->op != ZXC_OP_CONSTANT)
        return left == right ? zxc_node_number(graph, 1, 1) : NULL;
    if (left->width == 1)
        return zxc_constant_value(right) ? left : zxc_node_not(graph, left);
    if (left->op != ZXC_OP_CONCATENATE || left->operands[0]->op != ZXC_OP_CONSTANT)
        return NULL;
    unsigned rest = left->width - left->operands[0]->width;
    if (zxc_node_slice(graph, right, rest, left->width - rest) != left->operands[0])
        return zxc_node_number(graph, 1, 0);
    return zxc_node_binary(graph, ZXC_OP_EQUAL, zxc_node_slice(graph, left, 0, rest),
                           zxc_node_slice(graph, right, 0, rest));
}

static zxc_node *simplify_commutative(zxc_graph *graph, const zxc_node *shape) {
    zxc_node *left = shape->operands[0], *right = shape->operands[1];
    if (left->op == ZXC_OP_CONSTANT && right->op != ZXC_OP_CONSTANT)
        return zxc_node_binary(graph, shape->op, right, left);
    if (shape->op == ZXC_OP_ADD)
        return zxc_is_all(right, false) ? left : NULL;
    return shape->op == ZXC_OP_EQUAL ? simplify_equal(graph, left, right)
                                     : simplify_bitwise(graph, shape->op, left, right);
}

static zxc_node *simplify_case(zxc_graph *graph, const zxc_node *shape) {
    zxc_node *key = shape->operands[0];
    if (key->op == ZXC_OP_CONSTANT)
        return shape->operands[1 + zxc_constant_value(key)];
    if (key->op == ZXC_OP_NOT && key->width == 1)
        return zxc_node_if(graph, key->operands[0], shape->operands[1], shape->operands[2]);
    g_autofree zxc_node **operands = g_memdup2(shape->operands, shape->count * sizeof *operands);
    bool all_equal = true;
    for (unsigned i = 1; i < shape->count; i++) {
        if (operands[i]->op == ZXC_OP_CASE && operands[i]->operands[0] == key)
            operands[i] = operands[i]->operands[i];
        all_equal = all_equal && operands[i] == operands[1];
    }
    if (all_equal)
        return operands[1];
    if (key->width == 1 && shape->width == 1 && zxc_is_number(operands[1]) && zxc_is_number(operands[2]))
        return zxc_constant_value(operands[2]) ? key : zxc_node_not(graph, key);
    zxc_node flat = *shape;
    flat.operands = operands;
    return zxc_graph_share(graph, &flat);
}

/* An array whose elements are separate signals need not be gathered to have one picked. */
static zxc_node *simplify_extract(zxc_graph *graph, const zxc_node *shape) {
    zxc_node *vector = shape->operands[0], *position = shape->operands[1];
    if (position->op != ZXC_OP_SCALE)
        return NULL;
    zxc_node *index = position->operands[0];
    bool scattered = vector->op == ZXC_OP_CONCATENATE && vector->width > ZXC_WIDEST_NUMBER;
    if (index->width > ZXC_WIDEST_KEY || !(scattered || index->op == ZXC_OP_CONSTANT))
        return NULL;
    zxc_node *operands[1 + (1 << ZXC_WIDEST_KEY)] = {index};
    unsigned arms = 1U << index->width;
    for (unsigned i = 0; i < arms; i++) {
        uint64_t offset = (uint64_t)i * position->offset + shape->offset;
        operands[1 + i] = offset + shape->width <= vector->width
                              ? zxc_node_slice(graph, vector, (unsigned)offset, shape->width)
                              : zxc_node_number(graph, shape->width, 0);
    }
    return zxc_graph_make(
        graph, &(zxc_node){.op = ZXC_OP_CASE, .width = shape->width, .count = 1 + arms, .operands = operands});
}

static zxc_node *simplify(zxc_graph *graph, const zxc_node *shape) {
    switch (shape->op) {
    case ZXC_OP_NOT: return shape->operands[0]->op == ZXC_OP_NOT ? shape->operands[0]->operands[0] : NULL;
    case ZXC_OP_AND:
    case ZXC_OP_OR:
    case ZXC_OP_XOR:
    case ZXC_OP_ADD:
    case ZXC_OP_EQUAL: return simplify_commutative(graph, shape);
    case ZXC_OP_CONCATENATE: return simplify_concatenation(graph, shape);
    case ZXC_OP_SLICE: return simplify_slice(graph, shape);
    case ZXC_OP_CASE: return simplify_case(graph, shape);
    case ZXC_OP_EXTRACT: return simplify_extract(graph, shape);
    default: return NULL;
    }
}

zxc_node *zxc_graph_make(zxc_graph *graph, const zxc_node *shape) {
    if (!shape->width)
        return zxc_node_number(graph, 0, 0);
    zxc_node *simpler = fold_numbers(graph, shape);
    simpler = simpler ? simpler : simplify(graph, shape);
    return simpler ? simpler : zxc_graph_share(graph, shape);
}
