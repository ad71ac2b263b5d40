#include "rtl-bridge/vhdl/netlist/rewrite.h"

static zxc_node *remake(zxc_graph *graph, zxc_node *node, zxc_node **replaced) {
    g_autofree zxc_node **operands = g_new(zxc_node *, node->count + 1);
    bool changed = false;
    for (unsigned i = 0; i < node->count; i++) {
        operands[i] = replaced[node->operands[i]->id];
        changed = changed || operands[i] != node->operands[i];
    }
    zxc_node shape = *node;
    shape.operands = operands;
    return changed ? zxc_graph_make(graph, &shape) : node;
}

static void redirect(zxc_node **node, void *context) {
    zxc_node **replaced = context;
    if (*node)
        *node = replaced[(*node)->id];
}

static void redirect_taps(GArray *taps, zxc_node **replaced) {
    for (unsigned i = 0; i < taps->len; i++) {
        redirect(&g_array_index(taps, zxc_net_tap, i).value, replaced);
        redirect(&g_array_index(taps, zxc_net_tap, i).driven, replaced);
    }
}

void zxc_graph_rewrite(zxc_graph *graph, zxc_replacer replace, void *context) {
    unsigned count = graph->nodes->len;
    g_autofree bool *live = zxc_graph_live_nodes(graph);
    g_autofree zxc_node **replaced = g_new0(zxc_node *, count + 1);
    for (unsigned id = 0; id < count; id++) {
        if (live[id]) {
            zxc_node *node = zxc_graph_node(graph, id), *replacement = replace(graph, node, replaced, context);
            replaced[id] = replacement ? replacement : remake(graph, node, replaced);
        }
    }
    redirect_taps(graph->outputs, replaced);
    redirect_taps(graph->signals, replaced);
    for (unsigned i = 0; i < graph->states->len; i++) {
        zxc_state *state = graph->states->pdata[i];
        if (state->node->id < count && live[state->node->id])
            zxc_state_each_input(state, redirect, replaced);
    }
}

static bool keeps_initial_value(const zxc_state *state, zxc_node *next, GHashTable *seen) {
    if (next == state->node || next == state->initial || !g_hash_table_add(seen, next))
        return true;
    for (unsigned i = 1; next->op == ZXC_OP_CASE && i < next->count; i++)
        if (!keeps_initial_value(state, next->operands[i], seen))
            return false;
    return next->op == ZXC_OP_CASE;
}

static zxc_node *fold_register(zxc_graph *graph, zxc_node *node, zxc_node **replaced, void *context) {
    (void)graph;
    (void)replaced;
    zxc_state *state = node->state;
    if (node->op != ZXC_OP_REGISTER)
        return NULL;
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    bool constant =
        !state->reset || zxc_is_all(state->reset, false) || keeps_initial_value(state, state->reset_value, seen);
    for (unsigned i = 0; constant && i < state->updates->len; i++)
        constant = keeps_initial_value(state, g_array_index(state->updates, zxc_update, i).next, seen);
    *(bool *)context |= constant;
    return constant ? state->initial : NULL;
}

void zxc_graph_fold_registers(zxc_graph *graph) {
    enum { MOST_ROUNDS = 8 };
    bool changed = true;
    for (unsigned round = 0; changed && round < MOST_ROUNDS; round++) {
        changed = false;
        zxc_graph_rewrite(graph, fold_register, &changed);
    }
}

enum { MOST_TERMS_DEEP = 6 };

typedef struct {
    unsigned *guarded; /* by id: how many different conditions have the node as a term */
    zxc_node **replaced;
} nester;

/* An enable: a choice that, when its condition fails, needs nothing worked out. */
static bool is_enable(const zxc_node *node) {
    return node->op == ZXC_OP_CASE && node->count == 3 && !node->operands[1]->count;
}

static void count_terms(nester *nest, const zxc_node *condition, unsigned depth) {
    nest->guarded[condition->id]++;
    for (unsigned i = 0; condition->op == ZXC_OP_AND && depth < MOST_TERMS_DEEP && i < condition->count; i++)
        count_terms(nest, condition->operands[i], depth + 1);
}

static unsigned commonest_term(const nester *nest, const zxc_node *condition, unsigned depth) {
    unsigned most = nest->guarded[condition->id];
    for (unsigned i = 0; condition->op == ZXC_OP_AND && depth < MOST_TERMS_DEEP && i < condition->count; i++) {
        unsigned count = commonest_term(nest, condition->operands[i], depth + 1);
        most = MAX(most, count);
    }
    return most;
}

static zxc_node *nest_terms(zxc_graph *graph, const nester *nest, const zxc_node *condition, zxc_node *then,
                            zxc_node *otherwise, unsigned depth) {
    if (condition->op != ZXC_OP_AND || depth == MOST_TERMS_DEEP ||
        commonest_term(nest, condition, depth) <= nest->guarded[condition->id] + 1)
        return zxc_node_if(graph, nest->replaced[condition->id], then, otherwise);
    zxc_node *const *terms = condition->operands;
    bool outer = commonest_term(nest, terms[1], depth + 1) > commonest_term(nest, terms[0], depth + 1);
    return nest_terms(graph, nest, terms[outer], zxc_node_if(graph, nest->replaced[terms[!outer]->id], then, otherwise),
                      otherwise, depth + 1);
}

static zxc_node *nest_condition(zxc_graph *graph, zxc_node *node, zxc_node **replaced, void *context) {
    nester *nest = context;
    nest->replaced = replaced;
    return is_enable(node) ? nest_terms(graph, nest, node->operands[0], replaced[node->operands[2]->id],
                                        replaced[node->operands[1]->id], 0)
                           : NULL;
}

void zxc_graph_nest_conditions(zxc_graph *graph) {
    g_autofree bool *live = zxc_graph_live_nodes(graph);
    g_autofree bool *counted = g_new0(bool, graph->nodes->len + 1);
    g_autofree unsigned *guarded = g_new0(unsigned, graph->nodes->len + 1);
    nester nest = {.guarded = guarded};
    for (unsigned id = 0; id < graph->nodes->len; id++) {
        const zxc_node *node = zxc_graph_node(graph, id);
        if (live[id] && is_enable(node) && !counted[node->operands[0]->id]) {
            counted[node->operands[0]->id] = true;
            count_terms(&nest, node->operands[0], 0);
        }
    }
    zxc_graph_rewrite(graph, nest_condition, &nest);
}
