/* Values are cut to 64 bits, and memories hold noise. Each run gives each clock one of two rates, so that logic on
 * different clocks is not thought to move together. */
#include "rtl-bridge/vhdl/verilog/profile.h"

#include "support/random.h"

enum { WARMING_STEPS = 24, RECORDED_STEPS = 64 };

typedef enum { INPUT_STEADY, INPUT_BUSY, INPUT_FAST_CLOCK, INPUT_SLOW_CLOCK } input_kind;

typedef struct {
    GPtrArray *inputs, *states, *logic; /* the live nodes of each sort */
    zxc_random random;
    /* By id: */
    uint64_t *values, *last_values;
    bool *is_clock;
    input_kind *kinds;
} simulation;

static uint64_t cut(uint64_t value, unsigned width) {
    return width < ZXC_WIDEST_NUMBER ? value & ((UINT64_C(1) << width) - 1) : value;
}

static uint64_t noise(const zxc_node *node, uint64_t value) {
    return zxc_random_next(&(zxc_random){value + node->id});
}

static uint64_t evaluate(const zxc_node *node, const uint64_t *values) {
    const uint64_t first = values[node->operands[0]->id];
    if (node->op == ZXC_OP_CASE)
        return values[node->operands[1 + first]->id];
    if (node->op == ZXC_OP_SLICE)
        return cut(first >> node->offset % ZXC_WIDEST_NUMBER, node->width);
    uint64_t result = first;
    if (node->op == ZXC_OP_CONCATENATE) {
        for (unsigned i = 1; i < node->count; i++)
            result = result << node->operands[i]->width % ZXC_WIDEST_NUMBER ^ values[node->operands[i]->id];
        return result;
    }
    const uint64_t operands[] = {first, values[node->operands[node->count - 1]->id]};
    if (node->operands[0]->width <= ZXC_WIDEST_NUMBER && zxc_node_evaluate(node, operands, &result))
        return result;
    return cut(noise(node, operands[0] * 3 + operands[1]), node->width);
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
        s->values[input->id] = rests_high ^ !zxc_random_below(&s->random, 16);
    }
}

static void drive_input(simulation *s, const zxc_node *input, unsigned step) {
    const input_kind kind = s->kinds[input->id];
    if (kind == INPUT_FAST_CLOCK || kind == INPUT_SLOW_CLOCK)
        s->values[input->id] = step >> (kind == INPUT_SLOW_CLOCK) & 1;
    else if (kind == INPUT_BUSY && !zxc_random_below(&s->random, 8))
        s->values[input->id] = cut(zxc_random_next(&s->random), input->width);
}

/* A memory's value is the last write asked of it. */
static uint64_t next_value(const simulation *s, const zxc_state *state) {
    uint64_t value = s->values[state->feedback ? state->feedback->id : state->node->id];
    for (unsigned i = 0; i < state->updates->len; i++) {
        const zxc_update *update = &g_array_index(state->updates, zxc_update, i);
        const uint64_t level = s->values[update->clock->id], next = s->values[update->next->id];
        if (level == update->rising && level != s->last_values[update->clock->id] && (next || !state->word_width))
            value = next;
    }
    return value;
}

static void record(simulation *s, const GPtrArray *nodes, uint64_t *changes, uint64_t *highs) {
    for (unsigned i = 0; i < nodes->len; i++) {
        const unsigned id = ((const zxc_node *)nodes->pdata[i])->id;
        changes[id] = changes[id] >> 1 | (uint64_t)(s->values[id] != s->last_values[id]) << (RECORDED_STEPS - 1);
        highs[id] = highs[id] >> 1 | s->values[id] << (RECORDED_STEPS - 1);
        s->last_values[id] = s->values[id];
    }
}

static void run(simulation *s, uint64_t *changes, uint64_t *highs) {
    zxc_node **inputs = (zxc_node **)s->inputs->pdata, **states = (zxc_node **)s->states->pdata;
    zxc_node **logic = (zxc_node **)s->logic->pdata;
    g_autofree uint64_t *next = g_new(uint64_t, s->states->len + 1);
    for (unsigned i = 0; i < s->inputs->len; i++)
        start_input(s, inputs[i]);
    for (unsigned i = 0; i < s->states->len; i++)
        next[i] = cut(zxc_random_next(&s->random), states[i]->width);
    for (unsigned step = 0; step < WARMING_STEPS + RECORDED_STEPS; step++) {
        for (unsigned i = 0; i < s->inputs->len; i++)
            drive_input(s, inputs[i], step);
        for (unsigned i = 0; i < s->states->len; i++)
            s->values[states[i]->id] = next[i];
        for (unsigned i = 0; i < s->logic->len; i++)
            s->values[logic[i]->id] = evaluate(logic[i], s->values);
        for (unsigned i = 0; i < s->states->len; i++)
            next[i] = next_value(s, states[i]->state);
        record(s, s->inputs, changes, highs);
        record(s, s->states, changes, highs);
        record(s, s->logic, changes, highs);
    }
}

static void sort_node(simulation *s, zxc_node *node) {
    if (node->op == ZXC_OP_CONSTANT)
        s->values[node->id] = zxc_number_of(node);
    else
        g_ptr_array_add(node->op == ZXC_OP_INPUT ? s->inputs : node->count ? s->logic : s->states, node);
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
    g_autoptr(GPtrArray) inputs = g_ptr_array_new(), states = g_ptr_array_new(), logic = g_ptr_array_new();
    g_autofree uint64_t *values = g_new0(uint64_t, count), *last_values = g_new0(uint64_t, count);
    g_autofree uint64_t *changes = g_new0(uint64_t, count), *highs = g_new0(uint64_t, count);
    g_autofree bool *is_clock = g_new0(bool, count);
    g_autofree input_kind *kinds = g_new0(input_kind, count);
    simulation s = {inputs, states, logic, {1}, values, last_values, is_clock, kinds};
    for (unsigned id = 0; id < count; id++)
        if (live[id])
            sort_node(&s, zxc_graph_node(graph, id));
    zxc_profile *profile = g_new0(zxc_profile, count);
    for (unsigned i = 0; i < ZXC_PROFILE_RUNS; i++) {
        run(&s, changes, highs);
        for (unsigned id = 0; id < count; id++) {
            if (live[id]) {
                profile[id].changes.runs[i] = changes[id];
                profile[id].high.runs[i] = highs[id];
            }
        }
    }
    return profile;
}

float zxc_share_of_either(const zxc_moments *a, const zxc_moments *b) {
    int count = 0;
    for (unsigned i = 0; i < ZXC_PROFILE_RUNS; i++)
        count += __builtin_popcountll(a->runs[i] | b->runs[i]);
    return (float)count / (ZXC_PROFILE_RUNS * RECORDED_STEPS);
}

void zxc_moments_add(zxc_moments *moments, const zxc_moments *more) {
    for (unsigned i = 0; i < ZXC_PROFILE_RUNS; i++)
        moments->runs[i] |= more->runs[i];
}

/* A carry runs from each moment, through those that are not edges, to the next that is. */
void zxc_moments_delay(zxc_moments *moments, const zxc_profile *clock, bool rising) {
    for (unsigned i = 0; i < ZXC_PROFILE_RUNS; i++) {
        const uint64_t edges = clock->changes.runs[i] & (rising ? clock->high.runs[i] : ~clock->high.runs[i]);
        moments->runs[i] = (((moments->runs[i] & ~edges) + ~edges) | moments->runs[i]) & edges;
    }
}
