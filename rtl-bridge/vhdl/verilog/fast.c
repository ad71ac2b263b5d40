/* Shares the nodes out among always blocks. Logic that feeds only the registers of one clock edge goes into that
 * edge's block. The rest is grouped by what can change it, since Verilator runs a whole block whenever any of its
 * inputs may have changed. */
#include "rtl-bridge/vhdl/verilog/logic.h"
#include "rtl-bridge/vhdl/verilog/schedule.h"

enum { SOURCE_BITS = 64, NARROWEST_DECODER = 6, FEWEST_DECODED = 12 };

typedef struct {
    zxc_layout layout;
    GPtrArray *blocks;
    uint64_t *sources;  /* by id */
    zxc_block **reader; /* by id: the first block found to read it */
    bool *shared;       /* by id: something else reads it too */
    unsigned source_count;
} planner;

static void free_block(void *data) {
    zxc_block *block = data;
    g_ptr_array_unref(block->nodes);
    g_ptr_array_unref(block->states);
    g_ptr_array_unref(block->values);
    g_free(block);
}

/* Bit 0 stands for the inputs. When the bits run out they are shared, which costs only speed. */
static uint64_t new_source(planner *plan) {
    return UINT64_C(2) << plan->source_count++ % (SOURCE_BITS - 1);
}

static zxc_block *find_block(planner *plan, zxc_node *clock, bool rising, uint64_t sources) {
    for (unsigned i = 0; i < plan->blocks->len; i++) {
        zxc_block *block = plan->blocks->pdata[i];
        if (block->clock == clock && (clock ? block->rising == rising : block->sources == sources)) {
            return block;
        }
    }
    zxc_block *block = g_new(zxc_block, 1);
    *block = (zxc_block){
        clock, rising, clock ? new_source(plan) : sources, g_ptr_array_new(), g_ptr_array_new(), g_ptr_array_new()};
    g_ptr_array_add(plan->blocks, block);
    return block;
}

/* With no block, the reader is outside them all. */
static void note_reader(planner *plan, const zxc_node *node, zxc_block *block) {
    plan->shared[node->id] |= !block || (plan->reader[node->id] && plan->reader[node->id] != block);
    plan->reader[node->id] = block;
}

static void add_state(planner *plan, zxc_block *block, zxc_state *state, zxc_node *value) {
    g_ptr_array_add(block->states, state);
    g_ptr_array_add(block->values, value);
    note_reader(plan, value, block);
}

static void place_register(planner *plan, zxc_state *state) {
    for (unsigned i = 0; i < state->updates->len; i++) {
        const zxc_update *update = &g_array_index(state->updates, zxc_update, i);
        zxc_block *block = find_block(plan, update->clock, update->rising, 0);
        note_reader(plan, update->clock, NULL);
        add_state(plan, block, state, update->next);
        /* A second update is a reset, too rare to be worth dividing the logic by. */
        plan->sources[state->node->id] |= !i || state->word_width ? block->sources : 0;
    }
}

static void find_sources(planner *plan, zxc_node *node) {
    uint64_t *sources = &plan->sources[node->id];
    if (node->op == ZXC_OP_INPUT) {
        *sources = 1;
    } else if (node->op == ZXC_OP_FEEDBACK) {
        *sources = new_source(plan);
    } else if (node->op == ZXC_OP_LOAD) {
        *sources = plan->sources[node->state->node->id];
    }
    for (unsigned i = 0; i < node->count; i++) {
        *sources |= plan->sources[node->operands[i]->id];
    }
}

static void place_node(planner *plan, zxc_node *node) {
    zxc_block *home = plan->reader[node->id];
    uint64_t sources = plan->sources[node->id];
    if (plan->shared[node->id] || (!home->clock && home->sources != sources)) {
        home = find_block(plan, NULL, false, sources);
        plan->layout.exported[node->id] = true;
    }
    plan->layout.home[node->id] = home;
    g_ptr_array_add(home->nodes, node);
    for (unsigned i = 0; i < node->count; i++) {
        note_reader(plan, node->operands[i], home);
    }
}

static void note_taps(planner *plan, const GArray *taps) {
    for (unsigned i = 0; i < taps->len; i++) {
        const zxc_tap *tap = &g_array_index(taps, zxc_tap, i);
        note_reader(plan, tap->value, NULL);
        note_reader(plan, tap->driven ? tap->driven : tap->value, NULL);
    }
}

/* A case that works out a signal from a wide key, and does not merely pick a register to load. */
static bool is_decoding(const zxc_node *node) {
    if (node->op != ZXC_OP_CASE || node->operands[0]->width < NARROWEST_DECODER) {
        return false;
    }
    unsigned registers = 0;
    for (unsigned i = 1; i < node->count; i++) {
        registers += node->operands[i]->op == ZXC_OP_REGISTER;
    }
    return registers < node->count / 2;
}

static bool chooses_decoding(const zxc_node *node, const unsigned *decodings) {
    for (unsigned i = 1; node->op == ZXC_OP_CASE && i < node->count; i++) {
        if (is_decoding(node->operands[i]) && decodings[node->operands[i]->operands[0]->id] >= FEWEST_DECODED) {
            return true;
        }
    }
    return false;
}

/* An instruction decoder gives dozens of signals from one jump. Moving each to where it is read would cost a jump
 * apiece, so they are all worked out together, along with the choice among decoders that encloses them. */
static void keep_decoders_whole(planner *plan, const bool *live) {
    zxc_graph *graph = plan->layout.graph;
    g_autofree unsigned *decodings = g_new0(unsigned, graph->nodes->len); /* by the id of a key */
    g_autofree unsigned *choices = g_new0(unsigned, graph->nodes->len);
    for (unsigned id = 0; id < graph->nodes->len; id++) {
        if (live[id] && is_decoding(zxc_graph_node(graph, id))) {
            decodings[zxc_graph_node(graph, id)->operands[0]->id]++;
        }
    }
    for (unsigned id = 0; id < graph->nodes->len; id++) {
        if (live[id] && chooses_decoding(zxc_graph_node(graph, id), decodings)) {
            choices[zxc_graph_node(graph, id)->operands[0]->id]++;
        }
    }
    for (unsigned id = 0; id < graph->nodes->len; id++) {
        const zxc_node *node = zxc_graph_node(graph, id);
        plan->shared[id] |=
            live[id] && chooses_decoding(node, decodings) && choices[node->operands[0]->id] >= FEWEST_DECODED;
    }
}

static void place_all(planner *plan) {
    zxc_graph *graph = plan->layout.graph;
    g_autofree bool *live = zxc_graph_live_nodes(graph);
    for (unsigned id = 0; id < graph->nodes->len; id++) {
        if (live[id] && zxc_graph_node(graph, id)->op == ZXC_OP_REGISTER) {
            place_register(plan, zxc_graph_node(graph, id)->state);
        }
    }
    for (unsigned id = 0; id < graph->nodes->len; id++) {
        if (live[id]) {
            find_sources(plan, zxc_graph_node(graph, id));
        }
    }
    for (unsigned i = 0; i < graph->states->len; i++) {
        zxc_state *state = graph->states->pdata[i];
        if (live[state->node->id] && state->feedback) {
            add_state(plan, find_block(plan, NULL, false, plan->sources[state->feedback->id]), state, state->feedback);
        }
    }
    keep_decoders_whole(plan, live);
    note_taps(plan, graph->outputs);
    note_taps(plan, graph->signals);
    for (unsigned id = graph->nodes->len; id-- > 0;) {
        if (live[id] && !zxc_is_at_hand(zxc_graph_node(graph, id))) {
            place_node(plan, zxc_graph_node(graph, id));
        }
    }
}

void zxc_write_fast_logic(GString *text, zxc_graph *graph) {
    unsigned count = graph->nodes->len + 1;
    g_autofree zxc_block **home = g_new0(zxc_block *, count);
    g_autofree zxc_block **reader = g_new0(zxc_block *, count);
    g_autofree bool *exported = g_new0(bool, count);
    g_autofree bool *shared = g_new0(bool, count);
    g_autofree uint64_t *sources = g_new0(uint64_t, count);
    g_autoptr(GPtrArray) blocks = g_ptr_array_new_with_free_func(free_block);
    planner plan = {{graph, home, exported, text}, blocks, sources, reader, shared, 0};
    place_all(&plan);
    g_autoptr(GString) logic = g_string_new(NULL);
    for (unsigned i = 0; i < blocks->len; i++) {
        const zxc_block *block = blocks->pdata[i];
        if (block->clock) {
            g_string_append_printf(logic, "always @(%s ", block->rising ? "posedge" : "negedge");
            zxc_write_value(logic, block->clock);
        }
        g_string_append(logic, block->clock ? ") begin\n" : "always_comb begin\n");
        zxc_write_block(logic, &plan.layout, block);
        g_string_append(logic, "end\n");
    }
    g_string_append(text, logic->str);
}
