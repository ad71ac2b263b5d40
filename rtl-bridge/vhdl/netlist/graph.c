#include "rtl-bridge/vhdl/netlist/graph.h"

#include <string.h>

static guint hash_node(const void *key) {
    const zxc_node *node = key;
    guint hash = (node->op * 31 + node->width) * 31 + node->offset + (node->state ? node->state->node->id : 0);
    for (unsigned i = 0; i < node->count; i++)
        hash = hash * 1000003 + node->operands[i]->id;
    for (unsigned i = 0; node->words && i < zxc_words_for(node->width); i++)
        hash = hash * 1000003 + node->words[i];
    return hash;
}

static gboolean equal_nodes(const void *left, const void *right) {
    const zxc_node *a = left, *b = right;
    return a->op == b->op && a->width == b->width && a->offset == b->offset && a->state == b->state &&
           a->name == b->name && a->count == b->count &&
           (!a->count || !memcmp(a->operands, b->operands, a->count * sizeof *a->operands)) &&
           (!a->words || !memcmp(a->words, b->words, zxc_words_for(a->width) * sizeof *a->words));
}

static void free_node(void *data) {
    zxc_node *node = data;
    g_free(node->operands);
    g_free(node->words);
    g_free(node);
}

static void free_state(void *data) {
    zxc_state *state = data;
    g_array_unref(state->updates);
    g_free(state);
}

zxc_graph *zxc_graph_new(void) {
    zxc_graph *graph = g_new0(zxc_graph, 1);
    graph->nodes = g_ptr_array_new_with_free_func(free_node);
    graph->states = g_ptr_array_new_with_free_func(free_state);
    graph->shared = g_hash_table_new(hash_node, equal_nodes);
    graph->outputs = g_array_new(false, false, sizeof(zxc_net_tap));
    graph->signals = g_array_new(false, false, sizeof(zxc_net_tap));
    graph->names = g_string_chunk_new(4096);
    return graph;
}

void zxc_graph_free(zxc_graph *graph) {
    g_hash_table_unref(graph->shared);
    g_ptr_array_unref(graph->nodes);
    g_ptr_array_unref(graph->states);
    g_array_unref(graph->outputs);
    g_array_unref(graph->signals);
    g_string_chunk_free(graph->names);
    g_free(graph);
}

static zxc_node *add_node(zxc_graph *graph, const zxc_node *shape) {
    zxc_node *node = g_memdup2(shape, sizeof *shape);
    node->id = graph->nodes->len;
    node->operands = g_memdup2(shape->operands, shape->count * sizeof *shape->operands);
    node->words = g_memdup2(shape->words, zxc_words_for(shape->width) * sizeof *shape->words);
    g_ptr_array_add(graph->nodes, node);
    return node;
}

zxc_node *zxc_graph_share(zxc_graph *graph, const zxc_node *shape) {
    zxc_node *node = g_hash_table_lookup(graph->shared, shape);
    if (!node) {
        node = add_node(graph, shape);
        g_hash_table_add(graph->shared, node);
    }
    return node;
}

zxc_state *zxc_graph_add_state(zxc_graph *graph, zxc_op op, unsigned width) {
    zxc_state *state = g_new0(zxc_state, 1);
    state->updates = g_array_new(false, false, sizeof(zxc_update));
    state->initial = zxc_node_number(graph, width, 0);
    state->node = add_node(graph, &(zxc_node){.op = op, .width = width, .state = state});
    g_ptr_array_add(graph->states, state);
    return state;
}

void zxc_state_each_input(zxc_state *state, void (*visit)(zxc_node **input, void *context), void *context) {
    for (unsigned i = 0; i < state->updates->len; i++) {
        zxc_update *update = &g_array_index(state->updates, zxc_update, i);
        visit(&update->clock, context);
        visit(&update->next, context);
    }
    if (state->reset) {
        visit(&state->reset, context);
        visit(&state->reset_value, context);
    }
    if (state->feedback)
        visit(&state->feedback, context);
}

static void push_node(zxc_node **node, void *stack) {
    if (*node)
        g_ptr_array_add(stack, *node);
}

bool *zxc_graph_live_nodes(const zxc_graph *graph) {
    bool *live = g_new0(bool, graph->nodes->len + 1);
    g_autoptr(GPtrArray) stack = g_ptr_array_new();
    const GArray *lists[] = {graph->outputs, graph->signals};
    for (size_t list = 0; list < G_N_ELEMENTS(lists); list++) {
        for (unsigned i = 0; i < lists[list]->len; i++) {
            push_node(&g_array_index(lists[list], zxc_net_tap, i).value, stack);
            push_node(&g_array_index(lists[list], zxc_net_tap, i).driven, stack);
        }
    }
    while (stack->len) {
        zxc_node *node = g_ptr_array_steal_index(stack, stack->len - 1);
        if (live[node->id])
            continue;
        live[node->id] = true;
        for (unsigned i = 0; i < node->count; i++)
            push_node(&node->operands[i], stack);
        if (node->state && node->state->node == node)
            zxc_state_each_input(node->state, push_node, stack);
        else if (node->state)
            push_node(&node->state->node, stack);
    }
    return live;
}

zxc_node *zxc_node_number(zxc_graph *graph, unsigned width, uint64_t value) {
    g_autofree uint32_t *words = g_new0(uint32_t, zxc_words_for(width) + 1);
    if (width < ZXC_WIDEST_NUMBER)
        value &= (UINT64_C(1) << width) - 1;
    words[0] = (uint32_t)value;
    words[1] = (uint32_t)(value >> 32);
    return zxc_graph_share(graph, &(zxc_node){.op = ZXC_OP_CONSTANT, .width = width, .words = words});
}

zxc_node *zxc_node_ones(zxc_graph *graph, unsigned width) {
    g_autofree uint32_t *words = g_new(uint32_t, zxc_words_for(width));
    memset(words, 0xFF, width / 32 * sizeof *words);
    words[width / 32] = (UINT32_C(1) << width % 32) - 1;
    return zxc_graph_share(graph, &(zxc_node){.op = ZXC_OP_CONSTANT, .width = width, .words = words});
}

bool zxc_is_all(const zxc_node *node, bool level) {
    if (node->op != ZXC_OP_CONSTANT)
        return false;
    for (unsigned bit = 0; bit < node->width; bit++)
        if (zxc_constant_bit(node, bit) != level)
            return false;
    return true;
}

zxc_node *zxc_node_not(zxc_graph *graph, zxc_node *operand) {
    return zxc_graph_make(graph,
                          &(zxc_node){.op = ZXC_OP_NOT, .width = operand->width, .count = 1, .operands = &operand});
}

zxc_node *zxc_node_binary(zxc_graph *graph, zxc_op op, zxc_node *left, zxc_node *right) {
    bool compares = op == ZXC_OP_EQUAL || op == ZXC_OP_LESS || op == ZXC_OP_LESS_SIGNED;
    zxc_node *operands[] = {left, right};
    return zxc_graph_make(graph,
                          &(zxc_node){.op = op, .width = compares ? 1 : left->width, .count = 2, .operands = operands});
}

zxc_node *zxc_node_slice(zxc_graph *graph, zxc_node *vector, unsigned offset, unsigned width) {
    return zxc_graph_make(
        graph, &(zxc_node){.op = ZXC_OP_SLICE, .width = width, .offset = offset, .count = 1, .operands = &vector});
}

zxc_node *zxc_node_concatenate(zxc_graph *graph, zxc_node **parts, unsigned count) {
    unsigned width = 0;
    for (unsigned i = 0; i < count; i++)
        width += parts[i]->width;
    return zxc_graph_make(graph,
                          &(zxc_node){.op = ZXC_OP_CONCATENATE, .width = width, .count = count, .operands = parts});
}

zxc_node *zxc_node_if(zxc_graph *graph, zxc_node *condition, zxc_node *then, zxc_node *otherwise) {
    zxc_node *operands[] = {condition, otherwise, then};
    return zxc_graph_make(graph,
                          &(zxc_node){.op = ZXC_OP_CASE, .width = then->width, .count = 3, .operands = operands});
}

zxc_node *zxc_node_resize(zxc_graph *graph, zxc_node *operand, unsigned width, bool is_signed) {
    if (width <= operand->width)
        return zxc_node_slice(graph, operand, 0, width);
    unsigned added = width - operand->width;
    zxc_node *parts[] = {zxc_node_number(graph, added, 0), operand};
    if (is_signed && operand->width) {
        zxc_node *sign = zxc_node_slice(graph, operand, operand->width - 1, 1);
        parts[0] = zxc_node_binary(graph, ZXC_OP_SUBTRACT, parts[0], zxc_node_resize(graph, sign, added, false));
    }
    return zxc_node_concatenate(graph, parts, 2);
}
