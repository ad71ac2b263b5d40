/* Values are cut to 64 bits, and memories hold noise. Each run gives each clock one of two rates, so that logic on
 * different clocks is not thought to move together. */
#include "rtl-bridge/vhdl/verilog/profile.h"

#include "support/random.h"

enum { WARMING_STEPS = 24, RECORDED_STEPS = 64 };

typedef enum { INPUT_STEADY, INPUT_BUSY, INPUT_FAST_CLOCK, INPUT_SLOW_CLOCK } input_kind;

/* A node that is worked out, with what most need close at hand. */
typedef struct {
    const zxc_node *node;
    zxc_op op;
    unsigned id, first, last; /* of itself and of two operands */
    unsigned middle;          /* of the other arm of a choice between two, or else 0 */
    unsigned offset;
    uint64_t mask;
} gate;

/* The last moments of a node are in the high bits. */
typedef struct {
    uint64_t value, changes, highs;
} history;

typedef struct {
    GPtrArray *inputs, *states; /* the live nodes of each sort */
    GArray *gates;
    zxc_random random;
    /* By id: */
    history *signals;
    bool *is_clock;
    input_kind *kinds;
} simulation;

static uint64_t cut(uint64_t value, unsigned width) {
    return width < ZXC_WIDEST_NUMBER ? value & ((UINT64_C(1) << width) - 1) : value;
}

static void advance(history *to, uint64_t value) {
    *to = (history){value, to->changes >> 1 | (uint64_t)(value != to->value) << (RECORDED_STEPS - 1),
                    to->highs >> 1 | value << (RECORDED_STEPS - 1)};
}

static uint64_t evaluate_any(const zxc_node *node, const history *signals, const uint64_t *operands) {
    uint64_t result = operands[0];
    if (node->op == ZXC_OP_CASE)
        return signals[node->operands[1 + operands[0]]->id].value;
    if (node->op == ZXC_OP_CONCATENATE) {
        for (unsigned i = 1; i < node->count; i++)
            result = result << node->operands[i]->width % ZXC_WIDEST_NUMBER ^ signals[node->operands[i]->id].value;
        return result;
    }
    if (node->operands[0]->width <= ZXC_WIDEST_NUMBER && zxc_node_evaluate(node, operands, &result))
        return result;
    return zxc_random_next(&(zxc_random){operands[0] * 3 + operands[1] + node->id});
}

static uint64_t evaluate(const gate *g, const history *signals) {
    const uint64_t first = signals[g->first].value, last = signals[g->last].value;
    if (g->middle)
        return signals[first ? g->last : g->middle].value;
    switch (g->op) {
    case ZXC_OP_SLICE: return first >> g->offset;
    case ZXC_OP_NOT: return ~first;
    case ZXC_OP_AND: return first & last;
    case ZXC_OP_OR: return first | last;
    case ZXC_OP_EQUAL: return first == last;
    default: return evaluate_any(g->node, signals, (uint64_t[]){first, last});
    }
}

/* A one-bit input is mostly left at the level that its name suggests lets the design run. */
static void start_input(simulation *s, const zxc_node *input) {
    const bool coin = zxc_random_below(&s->random, 2);
    if (input->width > 1) {
        s->kinds[input->id] = coin ? INPUT_BUSY : INPUT_STEADY;
    } else if (s->is_clock[input->id]) {
        s->kinds[input->id] = coin ? INPUT_FAST_CLOCK : INPUT_SLOW_CLOCK;
    } else {
        const bool rests_high = g_regex_match_simple("_[nbl]$|^n|ce|en", input->name, G_REGEX_RAW, 0);
        s->signals[input->id].value = rests_high ^ !zxc_random_below(&s->random, 16);
    }
}

static uint64_t input_value(simulation *s, const zxc_node *input, unsigned step) {
    const input_kind kind = s->kinds[input->id];
    if (kind == INPUT_FAST_CLOCK || kind == INPUT_SLOW_CLOCK)
        return step >> (kind == INPUT_SLOW_CLOCK) & 1;
    if (kind == INPUT_BUSY && !zxc_random_below(&s->random, 8))
        return cut(zxc_random_next(&s->random), input->width);
    return s->signals[input->id].value;
}

/* A memory's value is the last write asked of it. */
static uint64_t next_value(const simulation *s, const zxc_state *state) {
    uint64_t value = s->signals[state->feedback ? state->feedback->id : state->node->id].value;
    for (unsigned i = 0; i < state->updates->len; i++) {
        const zxc_update *update = &g_array_index(state->updates, zxc_update, i);
        const history *clock = &s->signals[update->clock->id];
        const uint64_t next = s->signals[update->next->id].value;
        if (clock->value == update->rising && clock->changes >> (RECORDED_STEPS - 1) && (next || !state->word_width))
            value = next;
    }
    return value;
}

static void run(simulation *s) {
    zxc_node **inputs = (zxc_node **)s->inputs->pdata, **states = (zxc_node **)s->states->pdata;
    const gate *gates = (const gate *)(void *)s->gates->data;
    history *signals = s->signals;
    g_autofree uint64_t *next = g_new(uint64_t, s->states->len + 1);
    for (unsigned i = 0; i < s->inputs->len; i++)
        start_input(s, inputs[i]);
    for (unsigned i = 0; i < s->states->len; i++)
        next[i] = cut(zxc_random_next(&s->random), states[i]->width);
    for (unsigned step = 0; step < WARMING_STEPS + RECORDED_STEPS; step++) {
        for (unsigned i = 0; i < s->inputs->len; i++)
            advance(&signals[inputs[i]->id], input_value(s, inputs[i], step));
        for (unsigned i = 0; i < s->states->len; i++)
            advance(&signals[states[i]->id], next[i]);
        for (const gate *g = gates, *end = gates + s->gates->len; g < end; g++)
            advance(&signals[g->id], evaluate(g, signals) & g->mask);
        for (unsigned i = 0; i < s->states->len; i++)
            next[i] = next_value(s, states[i]->state);
    }
}

static void add_node(simulation *s, zxc_node *node) {
    if (node->op == ZXC_OP_CONSTANT) {
        s->signals[node->id].value = zxc_constant_value(node);
    } else if (node->count) {
        const gate added = {node,
                            node->op,
                            node->id,
                            node->operands[0]->id,
                            node->operands[node->count - 1]->id,
                            node->op == ZXC_OP_CASE && node->count == 3 ? node->operands[1]->id : 0,
                            node->offset % ZXC_WIDEST_NUMBER,
                            cut(UINT64_MAX, node->width)};
        g_array_append_val(s->gates, added);
    } else {
        g_ptr_array_add(node->op == ZXC_OP_INPUT ? s->inputs : s->states, node);
    }
    if (node->op != ZXC_OP_REGISTER || !node->state->updates->len)
        return;
    /* A later update is a reset. A gated clock is taken to be the first input of its gates. */
    const zxc_node *clock = g_array_index(node->state->updates, zxc_update, 0).clock;
    while (clock->count)
        clock = clock->operands[0];
    s->is_clock[clock->id] = true;
}

zxc_profile *zxc_profile_graph(const zxc_graph *graph, const bool *live) {
    const unsigned count = graph->nodes->len;
    g_autoptr(GPtrArray) inputs = g_ptr_array_new(), states = g_ptr_array_new();
    g_autoptr(GArray) gates = g_array_new(false, false, sizeof(gate));
    g_autofree history *signals = g_new0(history, count);
    g_autofree bool *is_clock = g_new0(bool, count);
    g_autofree input_kind *kinds = g_new0(input_kind, count);
    simulation s = {inputs, states, gates, {1}, signals, is_clock, kinds};
    for (unsigned id = 0; id < count; id++)
        if (live[id])
            add_node(&s, zxc_graph_node(graph, id));
    zxc_profile *profile = g_new0(zxc_profile, count);
    for (unsigned i = 0; i < ZXC_PROFILE_RUNS; i++) {
        run(&s);
        for (unsigned id = 0; id < count; id++) {
            profile[id].changes.runs[i] = signals[id].changes;
            profile[id].high.runs[i] = signals[id].highs;
        }
    }
    return profile;
}

float zxc_share_of_either(const zxc_profile_moments *a, const zxc_profile_moments *b) {
    int count = 0;
    for (unsigned i = 0; i < ZXC_PROFILE_RUNS; i++)
        count += __builtin_popcountll(a->runs[i] | b->runs[i]);
    return (float)count / (ZXC_PROFILE_RUNS * RECORDED_STEPS);
}

void zxc_moments_add(zxc_profile_moments *moments, const zxc_profile_moments *more) {
    for (unsigned i = 0; i < ZXC_PROFILE_RUNS; i++)
        moments->runs[i] |= more->runs[i];
}

/* A carry runs from each moment, through those that are not edges, to the next that is. */
void zxc_moments_delay(zxc_profile_moments *moments, const zxc_profile *clock, bool rising) {
    for (unsigned i = 0; i < ZXC_PROFILE_RUNS; i++) {
        const uint64_t edges = clock->changes.runs[i] & (rising ? clock->high.runs[i] : ~clock->high.runs[i]);
        moments->runs[i] = (((moments->runs[i] & ~edges) + ~edges) | moments->runs[i]) & edges;
    }
}
