/* The graph that the translation is written from, as bits. The names and their source come from GHDL's netlist. */
#include <string.h>

#include "rtl-bridge/compare/netlist/read.h"
#include "rtl-bridge/compare/netlist/wide_constants.h"
#include "rtl-bridge/tool_trial.h"
#include "rtl-bridge/vhdl/netlist/flatten.h"
#include "rtl-bridge/vhdl/netlist/operators.h"
#include "rtl-bridge/vhdl/netlist/rewrite.h"
#include "rtl-bridge/vhdl/translate.h"
#include "support/intern.h"

enum { DEEPEST_HIERARCHY = 200 };

/* Part of a signal. */
typedef struct {
    uint32_t signal, offset;
    const zxc_net *initial; /* of the whole signal, if it has one */
} piece;

typedef struct {
    const zxc_vhdl_design *design;
    zxc_dump *dump;
    zxc_netlist *netlist;
    GHashTable *texts;   /* by module */
    GHashTable *signals; /* one more than the index, by GHDL's path */
    GHashTable *pieces;  /* by instance and net */
    GHashTable *states;  /* one more than the index of the memory, or of the first flip-flop */
    zxc_vector *values;  /* by node */
    zxc_graph *graph;
    GError *error;
} reader;

static bool is_signal(const zxc_gate *gate) {
    return zxc_gate_is(gate, "$signal") || zxc_gate_is(gate, "$isignal");
}

static void raise_unknown_bits(reader *r, zxc_gate *gate) {
    guint32 *words = (guint32 *)(void *)gate->parameters->data;
    const unsigned width = gate->outputs->len ? ((zxc_net *)gate->outputs->pdata[0])->width : 0;
    if (zxc_gate_is(gate, "$const_x") && zxc_netlist_unknown(r->netlist) == ZXC_HIGH) {
        gate->kind = "$const_bit";
        for (unsigned i = 0; i < zxc_words_for(width); i++)
            g_array_append_vals(gate->parameters, &(guint32){UINT32_MAX}, 1);
    } else if (zxc_gate_is(gate, "$const_ul32") || zxc_gate_is(gate, "$const_log")) {
        for (unsigned i = 0; i + 1 < gate->parameters->len; i += 2)
            if (words[i] & words[i + 1] && zxc_netlist_unknown(r->netlist) == ZXC_HIGH)
                words[i + 1] &= ~words[i];
    }
}

/* The flattener takes X as 0, so for the other level each X is made a 1 first. The X that GHDL gives a complete case
 * statement as its default is never chosen. */
static void raise_unknowns(reader *r, const zxc_module *module) {
    g_autoptr(GHashTable) unused = g_hash_table_new(NULL, NULL);
    for (unsigned i = 0; i < module->gates->len; i++) {
        const zxc_gate *gate = module->gates->pdata[i];
        const zxc_net *otherwise = zxc_gate_is(gate, "$pmux") ? zxc_gate_input(gate, 1) : NULL;
        if (otherwise && zxc_gate_is(otherwise->gate, "$const_x"))
            g_hash_table_add(unused, otherwise->gate);
    }
    for (unsigned i = 0; i < module->gates->len; i++)
        if (!g_hash_table_contains(unused, module->gates->pdata[i]))
            raise_unknown_bits(r, module->gates->pdata[i]);
}

/* A module's name is its entity's, and then perhaps its generics. Its gates say which of several is meant. */
static const char *entity_of(const reader *r, const zxc_module *module) {
    const GPtrArray *units = r->design->units;
    for (unsigned i = 0; i < module->gates->len; i++) {
        const zxc_gate *gate = module->gates->pdata[i];
        const zxc_unit *unit = gate->line && gate->unit < units->len ? units->pdata[gate->unit] : NULL;
        if (unit && unit->kind == ZXC_UNIT_ARCHITECTURE && g_str_has_prefix(module->name, unit->name))
            return unit->name;
    }
    const char *longest = "";
    for (unsigned i = 0; i < units->len; i++) {
        const zxc_unit *unit = units->pdata[i];
        if (g_str_has_prefix(module->name, unit->name) && strlen(unit->name) > strlen(longest))
            longest = unit->name;
    }
    return longest;
}

static const zxc_statements *text_of(reader *r, const zxc_module *module) {
    const char *entity = entity_of(r, module);
    zxc_statements *text = g_hash_table_lookup(r->texts, entity);
    if (text)
        return text;
    text = zxc_statements_new(true);
    for (unsigned i = 0; i < r->design->units->len; i++) {
        const zxc_unit *unit = r->design->units->pdata[i];
        const char *file = zxc_interned(unit->file->path);
        for (unsigned at = unit->is; g_str_equal(unit->name, entity) && at < unit->end; at++) {
            const zxc_token *token = zxc_token_at(unit->file, at);
            zxc_statements_add(text, token->word, (zxc_hdl_line){file, token->line});
        }
    }
    zxc_statements_finish(text);
    g_ptr_array_add(r->netlist->texts, text);
    g_hash_table_insert(r->texts, (char *)entity, text);
    return text;
}

/* The number of literals of the enumeration of this name, the largest if there are several; else 0. */
static unsigned count_literals(const reader *r, const char *type) {
    g_autofree char *pattern = g_strdup_printf("type %s is (", type);
    unsigned most = 0;
    for (unsigned i = 0; i < r->design->units->len; i++) {
        const zxc_unit *unit = r->design->units->pdata[i];
        for (unsigned at = unit->is; at < unit->end; at++)
            if (g_str_equal(zxc_token_at(unit->file, at)->word, "type") && zxc_tokens_match(unit->file, at, pattern))
                most = MAX(most, (zxc_token_at(unit->file, at + 3)->partner - (at + 3)) / 2);
    }
    return most;
}

static char *piece_key(const char *instance, const zxc_net *net) {
    return g_strdup_printf("%s%u", instance, net->index);
}

/* Notes which bits of the signal each gate behind it makes. */
static void note_pieces(reader *r, const char *path, const zxc_net *net, piece part) {
    if (!net)
        return;
    g_autofree char *key = piece_key(path, net);
    if (g_hash_table_contains(r->pieces, key))
        return;
    g_hash_table_insert(r->pieces, g_steal_pointer(&key), g_memdup2(&part, sizeof part));
    const zxc_gate *gate = net->gate;
    if (g_str_has_suffix(gate->kind, "output") || zxc_gate_is(gate, "$nop"))
        note_pieces(r, path, zxc_gate_input(gate, 0), part);
    for (unsigned i = gate->inputs->len; g_str_has_prefix(gate->kind, "$concat") && i-- > 0;) {
        const zxc_net *input = zxc_gate_input(gate, i);
        if (input && !is_signal(input->gate))
            note_pieces(r, path, input, part);
        part.offset += input ? input->width : 0;
    }
}

/* GHDL numbers unlabelled processes ("%50.v"), which an edit anywhere changes, and the turns of a generate ("g.%1.s").
 * The first are dropped, and the second spelt as in a waveform. */
static char *steady_name(const char *name) {
    if (*name == '%' && strchr(name, '.'))
        name = strchr(name, '.') + 1;
    return g_strdelimit(g_strdup(name), "%", '_');
}

static uint32_t add_signal(reader *r, const zxc_netlist_instance *instance, const char *path, const char *name,
                           const zxc_net *net) {
    g_autofree char *steady = steady_name(name);
    const uint32_t index = zxc_netlist_add_signal(r->netlist, instance, steady, net ? net->width : 0);
    g_hash_table_insert(r->signals, g_strconcat(path, name, NULL), GUINT_TO_POINTER(index + 1));
    return index;
}

static void add_instance(reader *r, const zxc_module *module, const zxc_netlist_instance *parent, const char *label,
                         const char *path, unsigned depth) {
    g_autofree char *steady = steady_name(label);
    const zxc_netlist_instance *instance = zxc_netlist_add_instance(r->netlist, parent, steady, text_of(r, module));
    const zxc_gate *ports = module->ports;
    for (unsigned i = 0; i < ports->outputs->len; i++) {
        const zxc_net *net = ports->outputs->pdata[i];
        const uint32_t index = add_signal(r, instance, path, net->name, net);
        ZXC_SIGNAL_AT(r->netlist, index)->is_input = true;
    }
    for (unsigned i = 1; i < module->gates->len; i++) {
        const zxc_gate *gate = module->gates->pdata[i];
        const zxc_module *child = zxc_dump_module(r->dump, gate->kind);
        if (is_signal(gate)) {
            const piece whole = {add_signal(r, instance, path, gate->name, gate->outputs->pdata[0]), 0,
                                 zxc_gate_input(gate, 1)};
            const zxc_net *input = zxc_gate_input(gate, 0);
            note_pieces(r, path, gate->outputs->pdata[0], whole);
            note_pieces(r, path, input && !is_signal(input->gate) ? input : NULL, whole);
        } else if (child && !zxc_is_black_box(child) && depth < DEEPEST_HIERARCHY) {
            g_autofree char *inner = g_strconcat(path, gate->name, ".", NULL);
            add_instance(r, child, instance, gate->name, inner, depth + 1);
        }
    }
    for (unsigned i = 0; i < MIN(ports->inputs->len, module->output_names->len); i++) {
        const zxc_net *net = zxc_gate_input(ports, i);
        note_pieces(r, path, net,
                    (piece){add_signal(r, instance, path, module->output_names->pdata[i], net), 0,
                            net && zxc_gate_is(net->gate, "$ioutput") ? zxc_gate_input(net->gate, 1) : NULL});
    }
}

static piece piece_of(const reader *r, const zxc_state *state) {
    g_autofree char *key = state->net ? piece_key(state->instance, state->net) : NULL;
    const piece *found = key ? g_hash_table_lookup(r->pieces, key) : NULL;
    return found ? *found : (piece){.signal = ZXC_NO_INDEX};
}

/* With no initial value, a type that has no U starts at its first value. */
static bool starts_unknown(reader *r, const zxc_state *state, piece part) {
    static const char *const definite[] = {"integer", "natural", "positive", "boolean", "bit", "bit_vector", NULL};
    static const char *const usual[] = {"std_logic", "std_logic_vector", "unsigned", "signed", "", NULL};
    const char *type = "";
    if (part.signal != ZXC_NO_INDEX) {
        zxc_netlist_signal *signal = ZXC_SIGNAL_AT(r->netlist, part.signal);
        type = zxc_statements_type(signal->instance->text, signal->local);
        signal->values = g_strv_contains(usual, type) ? 0 : count_literals(r, type);
        if (signal->values)
            return false;
    }
    const zxc_net *net = state->net;
    const bool has_none =
        state->feedback ? !part.initial
                        : net && g_str_has_suffix(net->gate->kind, "dff") && !g_str_has_prefix(net->gate->kind, "$i");
    return has_none && !g_strv_contains(definite, type);
}

static zxc_vector constant_of(zxc_aig *aig, const zxc_node *node) {
    const zxc_vector result = zxc_vector_filled(aig, node->width, ZXC_LOW);
    for (unsigned i = 0; i < node->width; i++)
        result.bits[i] = zxc_constant_bit(node, i);
    return result;
}

static unsigned count_clocks(const zxc_state *state) {
    const zxc_update *updates = (const zxc_update *)(void *)state->updates->data;
    for (unsigned i = 1; i < state->updates->len; i++)
        if (updates[i].clock != updates[0].clock || updates[i].rising != updates[0].rising)
            return 2;
    return MIN(state->updates->len, 1);
}

static uint32_t index_of_state(reader *r, zxc_state *state) {
    zxc_netlist *netlist = r->netlist;
    uint32_t index = GPOINTER_TO_UINT(g_hash_table_lookup(r->states, state));
    if (index)
        return index - 1;
    const piece part = piece_of(r, state);
    zxc_vector initial = constant_of(netlist->aig, state->initial);
    /* A latch has no gate that holds its initial value, but its signal has. */
    const zxc_node *declared =
        state->feedback && part.initial ? zxc_constant_gate(r->graph, part.initial, false) : NULL;
    if (declared && part.offset + initial.width <= declared->width)
        initial = zxc_vector_slice(constant_of(netlist->aig, declared), part.offset, initial.width);
    if (starts_unknown(r, state, part) && zxc_netlist_unknown(netlist) == ZXC_HIGH)
        initial = zxc_vector_filled(netlist->aig, initial.width, ZXC_HIGH);
    if (state->word_width) {
        index = zxc_netlist_add_memory(netlist, part.signal, state->word_width, initial, count_clocks(state));
    } else {
        index = netlist->flops->len;
        for (unsigned i = 0; i < initial.width; i++)
            zxc_netlist_add_flop(netlist, part.signal, part.offset + i, initial.bits[i] == ZXC_HIGH);
    }
    g_hash_table_insert(r->states, state, GUINT_TO_POINTER(index + 1));
    return index;
}

static zxc_vector value_of_state(reader *r, zxc_state *state) {
    const uint32_t first = index_of_state(r, state);
    const zxc_vector result = zxc_vector_filled(r->netlist->aig, state->word_width ? 0 : state->node->width, ZXC_LOW);
    for (unsigned i = 0; i < result.width; i++)
        result.bits[i] = ZXC_FLOP_AT(r->netlist, first + i)->value;
    return result;
}

static zxc_vector operand(const reader *r, const zxc_node *node, unsigned index) {
    return index < node->count ? r->values[node->operands[index]->id] : (zxc_vector){0};
}

static zxc_vector concatenation(const reader *r, const zxc_node *node) {
    const zxc_vector result = zxc_vector_filled(r->netlist->aig, node->width, ZXC_LOW);
    for (unsigned i = node->count, at = 0; i-- > 0; at += operand(r, node, i).width)
        memcpy(result.bits + at, operand(r, node, i).bits, operand(r, node, i).width * sizeof *result.bits);
    return result;
}

/* The arms from `first` on that the lowest `key_bits` of the key choose among. */
static zxc_vector choice(const reader *r, const zxc_node *node, unsigned first, unsigned key_bits) {
    if (!key_bits--)
        return operand(r, node, 1 + first);
    const zxc_vector low = choice(r, node, first, key_bits), high = choice(r, node, first + (1U << key_bits), key_bits);
    return zxc_vector_mux(r->netlist->aig, operand(r, node, 0).bits[key_bits], high, low);
}

static zxc_vector position_of(const reader *r, const zxc_node *node) {
    zxc_aig *aig = r->netlist->aig;
    return zxc_vector_add(aig, zxc_vector_resize(aig, operand(r, node, 1), ZXC_POSITION_WIDTH, false),
                          zxc_vector_number(aig, ZXC_POSITION_WIDTH, node->offset));
}

static zxc_vector insertion(const reader *r, const zxc_node *node) {
    zxc_aig *aig = r->netlist->aig;
    const zxc_vector data = operand(r, node, 2), position = position_of(r, node);
    const zxc_vector ones = zxc_vector_filled(aig, data.width, ZXC_HIGH);
    const zxc_vector mask = zxc_vector_shift_left(aig, ones, position, node->width, ZXC_LOW);
    const zxc_vector result = zxc_vector_shift_left(aig, data, position, node->width, ZXC_LOW);
    for (unsigned i = 0; i < node->width; i++)
        result.bits[i] = zxc_mux(aig, mask.bits[i], result.bits[i], operand(r, node, 0).bits[i]);
    return result;
}

static zxc_vector value_of_input(reader *r, const zxc_node *node) {
    g_autofree char *name = g_strdelimit(g_strdup(node->name), ".", '_');
    return (zxc_vector){zxc_netlist_find_port(r->netlist, name)->in, node->width};
}

static zxc_vector value_of(reader *r, const zxc_node *node) {
    zxc_aig *aig = r->netlist->aig;
    const zxc_vector a = operand(r, node, 0), b = operand(r, node, 1);
    const unsigned width = node->width;
    switch (node->op) {
    case ZXC_OP_CONSTANT: return constant_of(aig, node);
    case ZXC_OP_INPUT: return value_of_input(r, node);
    case ZXC_OP_REGISTER:
    case ZXC_OP_FEEDBACK: return value_of_state(r, node->state);
    case ZXC_OP_NOT: return zxc_vector_not(aig, a);
    case ZXC_OP_AND: return zxc_vector_bitwise(aig, zxc_and, a, b);
    case ZXC_OP_OR: return zxc_vector_bitwise(aig, zxc_or, a, b);
    case ZXC_OP_XOR: return zxc_vector_bitwise(aig, zxc_xor, a, b);
    case ZXC_OP_ADD: return zxc_vector_add(aig, a, b);
    case ZXC_OP_SUBTRACT: return zxc_vector_subtract(aig, a, b);
    case ZXC_OP_MULTIPLY: return zxc_vector_multiply(aig, a, b);
    case ZXC_OP_DIVIDE: return zxc_vector_divide(aig, a, b, false, false, ZXC_LOW);
    case ZXC_OP_REMAINDER: return zxc_vector_divide(aig, a, b, false, true, ZXC_LOW);
    case ZXC_OP_DIVIDE_SIGNED: return zxc_vector_divide(aig, a, b, true, false, ZXC_LOW);
    case ZXC_OP_REMAINDER_SIGNED: return zxc_vector_divide(aig, a, b, true, true, ZXC_LOW);
    case ZXC_OP_SHIFT_LEFT: return zxc_vector_shift_left(aig, a, b, width, ZXC_LOW);
    case ZXC_OP_SHIFT_RIGHT: return zxc_vector_shift_right(aig, a, b, width, ZXC_LOW);
    case ZXC_OP_SHIFT_RIGHT_SIGNED: return zxc_vector_shift_right(aig, a, b, width, a.bits[a.width - 1]);
    case ZXC_OP_EQUAL: return zxc_vector_filled(aig, 1, zxc_vector_equal(aig, a, b));
    case ZXC_OP_LESS: return zxc_vector_filled(aig, 1, zxc_vector_less(aig, a, b, false));
    case ZXC_OP_LESS_SIGNED: return zxc_vector_filled(aig, 1, zxc_vector_less(aig, a, b, true));
    case ZXC_OP_PARITY: return zxc_vector_filled(aig, 1, zxc_vector_reduce(aig, zxc_xor, a));
    case ZXC_OP_CONCATENATE: return concatenation(r, node);
    case ZXC_OP_SLICE: return zxc_vector_slice(a, node->offset, width);
    case ZXC_OP_CASE: return choice(r, node, 0, a.width);
    case ZXC_OP_SCALE:
        return zxc_vector_multiply(aig, zxc_vector_resize(aig, a, width, false),
                                   zxc_vector_number(aig, width, node->offset));
    case ZXC_OP_EXTRACT: return zxc_vector_shift_right(aig, a, position_of(r, node), width, ZXC_LOW);
    case ZXC_OP_INSERT: return insertion(r, node);
    case ZXC_OP_LOAD: return zxc_netlist_load(r->netlist, index_of_state(r, node->state), a);
    case ZXC_OP_STORE:
    case ZXC_OP_NO_STORE: return zxc_vector_filled(aig, width, ZXC_LOW);
    }
    g_assert_not_reached();
}

static void add_stores(reader *r, zxc_state *memory, zxc_literal clock, const zxc_node *node, zxc_literal condition) {
    zxc_aig *aig = r->netlist->aig;
    if (node->op == ZXC_OP_STORE) {
        zxc_netlist_store(r->netlist, index_of_state(r, memory),
                          (zxc_memory_write){clock, zxc_vector_filled(aig, memory->word_width, condition),
                                             operand(r, node, 0), operand(r, node, 1)});
    } else if (node->op == ZXC_OP_CASE) {
        for (unsigned i = 1; i < node->count; i++)
            add_stores(r, memory, clock, node->operands[i],
                       zxc_and(aig, condition, zxc_vector_is(aig, operand(r, node, 0), i - 1)));
    } else if (node->op != ZXC_OP_NO_STORE && !r->error) {
        zxc_fail(&r->error, "a memory of %s is written in a way that is not understood", r->netlist->top);
    }
}

static void connect_state(reader *r, zxc_state *state) {
    const uint32_t first = index_of_state(r, state);
    if (!state->word_width && state->updates->len > 1 && !r->error)
        zxc_fail(&r->error, "a register of %s has two clocks, which cannot be compared", r->netlist->top);
    for (unsigned u = 0; u < state->updates->len; u++) {
        const zxc_update *update = &g_array_index(state->updates, zxc_update, u);
        const zxc_literal clock = r->values[update->clock->id].bits[0] ^ !update->rising;
        if (state->word_width)
            add_stores(r, state, clock, update->next, ZXC_HIGH);
        for (unsigned i = 0; !state->word_width && i < state->node->width; i++) {
            ZXC_FLOP_AT(r->netlist, first + i)->clock = clock;
            ZXC_FLOP_AT(r->netlist, first + i)->next = r->values[update->next->id].bits[i];
        }
    }
    const zxc_node *loaded = state->feedback ? state->feedback : state->reset ? state->reset_value : NULL;
    for (unsigned i = 0; loaded && i < state->node->width; i++) {
        ZXC_FLOP_AT(r->netlist, first + i)->load = state->feedback ? ZXC_HIGH : r->values[state->reset->id].bits[0];
        ZXC_FLOP_AT(r->netlist, first + i)->loaded = r->values[loaded->id].bits[i];
    }
}

static void add_ports(reader *r, const zxc_graph *graph) {
    const GPtrArray *inputs = r->dump->top->ports->outputs;
    for (unsigned i = 0; i < inputs->len; i++) {
        const zxc_net *net = inputs->pdata[i];
        g_autofree char *name = g_strdelimit(g_strdup(net->name), ".", '_');
        zxc_netlist_add_port(r->netlist, name, ZXC_PORT_INPUT, net->width);
    }
    for (unsigned i = 0; i < graph->outputs->len; i++) {
        const zxc_net_tap *tap = &g_array_index(graph->outputs, zxc_net_tap, i);
        const zxc_net *net = zxc_gate_input(r->dump->top->ports, i);
        g_autofree char *name = g_strdelimit(g_strdup(tap->name), ".", '_');
        const bool is_inout = net && g_str_has_suffix(net->gate->kind, "inout");
        zxc_netlist_add_port(r->netlist, name, is_inout ? ZXC_PORT_INOUT : ZXC_PORT_OUTPUT, tap->value->width);
    }
}

static void take_graph(reader *r, const zxc_graph *graph) {
    zxc_netlist *netlist = r->netlist;
    g_autofree bool *live = zxc_graph_live_nodes(graph);
    g_autofree zxc_vector *values = r->values = g_new0(zxc_vector, graph->nodes->len + 1);
    add_ports(r, graph);
    for (unsigned id = 0; id < graph->nodes->len; id++)
        if (live[id])
            values[id] = value_of(r, zxc_graph_node(graph, id));
    for (unsigned i = 0; i < graph->states->len; i++)
        if (live[((zxc_state *)graph->states->pdata[i])->node->id])
            connect_state(r, graph->states->pdata[i]);
    for (unsigned i = 0; i < graph->outputs->len; i++) {
        const zxc_net_tap *tap = &g_array_index(graph->outputs, zxc_net_tap, i);
        zxc_netlist_port *port = ZXC_PORT_AT(netlist, netlist->ports->len - graph->outputs->len + i);
        port->driven = values[tap->driven->id].bits;
        port->out = zxc_vector_bitwise(netlist->aig, zxc_and, values[tap->value->id], values[tap->driven->id]).bits;
    }
    for (unsigned i = 0; i < graph->signals->len; i++) {
        const zxc_net_tap *tap = &g_array_index(graph->signals, zxc_net_tap, i);
        const uint32_t found = GPOINTER_TO_UINT(g_hash_table_lookup(r->signals, tap->name));
        if (found && ZXC_SIGNAL_AT(netlist, found - 1)->width == values[tap->value->id].width)
            ZXC_SIGNAL_AT(netlist, found - 1)->bits = values[tap->value->id].bits;
    }
}

static zxc_netlist *read_at_level(const zxc_sources *sources, const zxc_vhdl_design *design, zxc_dump *dump,
                                  bool unknown_level, GError **error) {
    g_autoptr(zxc_netlist) netlist = zxc_netlist_new(sources->top, true, unknown_level);
    g_autoptr(GHashTable) texts = g_hash_table_new(g_str_hash, g_str_equal), states = g_hash_table_new(NULL, NULL);
    g_autoptr(GHashTable) signals = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GHashTable) pieces = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    reader r = {design, dump, netlist, texts, signals, pieces, states, NULL, NULL, NULL};
    for (unsigned i = 0; i < dump->modules->len; i++)
        raise_unknowns(&r, dump->modules->pdata[i]);
    /* Logic that no output uses may be untranslatable, and then only the signals' values are lost. */
    g_autoptr(zxc_graph) graph = zxc_flatten(dump, NULL, true, NULL);
    if (!graph)
        graph = zxc_flatten(dump, NULL, false, error);
    if (!graph || !zxc_graph_find_memories(graph, error))
        return NULL;
    add_instance(&r, dump->top, NULL, "", "", 0);
    take_graph(&r, r.graph = graph);
    if (!unknown_level)
        zxc_note_wide_constants(design, dump, netlist);
    if (r.error) {
        g_propagate_error(error, r.error);
        return NULL;
    }
    return zxc_netlist_finish(netlist, error) ? g_steal_pointer(&netlist) : NULL;
}

bool zxc_netlists_from_vhdl(const zxc_sources *sources, zxc_netlist *netlists[ZXC_LEVELS], GError **error) {
    g_autoptr(zxc_vhdl_design) design = NULL;
    g_autoptr(zxc_dump) dump = zxc_try_translation(error) ? zxc_vhdl_netlist(sources, &design, error) : NULL;
    return dump && (netlists[0] = read_at_level(sources, design, dump, false, error)) &&
           (!netlists[0]->has_unknown || (netlists[1] = read_at_level(sources, design, dump, true, error)));
}
