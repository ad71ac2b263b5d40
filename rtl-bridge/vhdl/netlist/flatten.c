/* Nets are built on demand, starting from the outputs, so logic that nothing uses is never looked at. A demand is for a
 * range of bits: a vector that feeds its own other bits is then no loop. */
#include "rtl-bridge/vhdl/netlist/flatten.h"

#include "rtl-bridge/vhdl/netlist/operators.h"
#include "rtl-bridge/vhdl/source/branches.h"

enum { DEEPEST_LOGIC = 6000, DEEPEST_HIERARCHY = 200, WIDEST_SIGNAL = 256 };

/* Four-state nets become two planes of bits: the value, with Z as 0, and whether the bit is driven. */
typedef enum { VALUE, DRIVE, PLANES } plane;

typedef struct {
    zxc_node *node[PLANES];
    bool busy[PLANES];
    zxc_state *feedback;
    bool writes_memory; /* the edge in this gate's enable has been taken as its memory's clock */
} built_net;

typedef struct scope {
    const zxc_module *module;
    struct scope *parent;
    const zxc_gate *instance; /* in the parent */
    GHashTable *children;     /* by instance */
    built_net *nets;
} scope;

/* A register whose inputs have yet to be built. */
typedef struct {
    scope *in;
    const zxc_net *net;
    plane plane;
    zxc_state *state;
} open_register;

typedef struct {
    const zxc_dump *dump;
    zxc_graph *graph;
    GArray *open_registers;
    GHashTable *case_tables;
    unsigned depth;
    const char *module; /* the last that was looked at, for messages */
    GError *error;
} builder;

static zxc_node *build_bits(builder *b, scope *in, const zxc_net *net, plane plane, unsigned offset, unsigned width);

static zxc_node *build(builder *b, scope *in, const zxc_net *net, plane plane) {
    return build_bits(b, in, net, plane, 0, net ? net->width : 1);
}

static zxc_node *refuse(builder *b, const zxc_net *net, const char *what) {
    if (!b->error)
        zxc_fail(&b->error, "in %s, %s (%s)", b->module, what, net->gate->kind);
    return zxc_node_number(b->graph, net->width, 0);
}

static void free_scope(void *data) {
    scope *in = data;
    g_hash_table_unref(in->children);
    g_free(in->nets);
    g_free(in);
}

static scope *new_scope(const zxc_module *module, scope *parent, const zxc_gate *instance) {
    scope *in = g_new(scope, 1);
    *in = (scope){module, parent, instance, g_hash_table_new_full(NULL, NULL, NULL, free_scope),
                  g_new0(built_net, module->net_count)};
    return in;
}

/* NULL if the gate is built in, or a black box. */
static scope *child_scope(builder *b, scope *in, const zxc_gate *gate) {
    const zxc_module *module = zxc_dump_module(b->dump, gate->kind);
    if (!module || zxc_is_black_box(module))
        return NULL;
    if (!g_hash_table_contains(in->children, gate))
        g_hash_table_insert(in->children, (void *)gate, new_scope(module, in, gate));
    return g_hash_table_lookup(in->children, gate);
}

static bool is_signal(const zxc_gate *gate) {
    return zxc_gate_is(gate, "$signal") || zxc_gate_is(gate, "$isignal");
}

static bool is_inout(const zxc_gate *gate) {
    return zxc_gate_is(gate, "$inout") || zxc_gate_is(gate, "$iinout");
}

static bool is_wire(const zxc_gate *gate) {
    static const char *const kinds[] = {"$signal", "$isignal", "$output", "$ioutput", "$port", "$nop", "$enable", NULL};
    return g_strv_contains(kinds, gate->kind);
}

static bool is_edge(const zxc_net *net) {
    return net && (zxc_gate_is(net->gate, "$posedge") || zxc_gate_is(net->gate, "$negedge"));
}

/* The clock edge that is one of the terms of an AND, or NULL. */
static const zxc_net *edge_in(const zxc_net *net) {
    if (!net || !zxc_gate_is(net->gate, "$and"))
        return is_edge(net) ? net : NULL;
    const zxc_net *edge = edge_in(zxc_gate_input(net->gate, 0));
    return edge ? edge : edge_in(zxc_gate_input(net->gate, 1));
}

static zxc_node *build_without_edge(builder *b, scope *in, const zxc_net *net) {
    if (!edge_in(net))
        return build(b, in, net, VALUE);
    if (is_edge(net))
        return zxc_node_number(b->graph, 1, 1);
    return zxc_node_binary(b->graph, ZXC_OP_AND, build_without_edge(b, in, zxc_gate_input(net->gate, 0)),
                           build_without_edge(b, in, zxc_gate_input(net->gate, 1)));
}

/* In a design with shared variables, GHDL before 5 gives a RAM no flip-flop: the clock is in the enable of each write.
 * GHDL 5 gives one to each process that writes. */
static const zxc_net *write_clock(const zxc_net *net) {
    return net && zxc_gate_is(net->gate, "$dyn_insert_en") ? edge_in(zxc_gate_input(net->gate, 3)) : NULL;
}

static bool is_ram_signal(const zxc_gate *gate) {
    const zxc_net *input = zxc_gate_input(gate, 0);
    return is_signal(gate) && input && (write_clock(input) || zxc_gate_is(input->gate, "$mem_multiport"));
}

static void mark_writes(scope *in, const zxc_net *net) {
    if (net && zxc_gate_is(net->gate, "$mem_multiport")) {
        mark_writes(in, zxc_gate_input(net->gate, 0));
        mark_writes(in, zxc_gate_input(net->gate, 1));
        return;
    }
    for (const zxc_net *edge = write_clock(net); edge && write_clock(net) == edge; net = zxc_gate_input(net->gate, 0))
        in->nets[net->index].writes_memory = true;
}

static void add_update(builder *b, const open_register *open, const zxc_net *edge, const zxc_net *next) {
    if (!is_edge(edge)) {
        refuse(b, open->net, "a register has no clock edge");
        return;
    }
    zxc_update update = {build(b, open->in, zxc_gate_input(edge->gate, 0), VALUE), zxc_gate_is(edge->gate, "$posedge"),
                         build(b, open->in, next, open->plane)};
    if (update.clock->op == ZXC_OP_NOT) {
        update.clock = update.clock->operands[0];
        update.rising = !update.rising;
    }
    if (update.clock->op != ZXC_OP_CONSTANT)
        g_array_append_val(open->state->updates, update);
}

static void add_write_ports(builder *b, const open_register *open, const zxc_net *net) {
    if (net && zxc_gate_is(net->gate, "$mem_multiport")) {
        open->state->has_ports = true;
        add_write_ports(b, open, zxc_gate_input(net->gate, 0));
        add_write_ports(b, open, zxc_gate_input(net->gate, 1));
    } else if (net && (zxc_gate_is(net->gate, "$dff") || zxc_gate_is(net->gate, "$idff"))) {
        add_update(b, open, zxc_gate_input(net->gate, 0), zxc_gate_input(net->gate, 1));
    } else {
        add_update(b, open, write_clock(net), net);
    }
}

static void close_register(builder *b, const open_register *open) {
    const zxc_gate *gate = open->net->gate;
    zxc_state *state = open->state;
    b->module = open->in->module->name;
    if (is_signal(gate))
        add_write_ports(b, open, zxc_gate_input(gate, 0));
    else if (zxc_gate_is(gate, "$mdff") || zxc_gate_is(gate, "$midff"))
        refuse(b, open->net, "a register has two clocks");
    else
        add_update(b, open, zxc_gate_input(gate, 0), zxc_gate_input(gate, 1));
    if (g_str_has_suffix(gate->kind, "adff")) {
        state->reset = build(b, open->in, zxc_gate_input(gate, 2), VALUE);
        state->reset_value = build(b, open->in, zxc_gate_input(gate, 3), open->plane);
        /* Verilator sees no edge in a reset that is active from the start. */
        state->initial = state->reset_value->op == ZXC_OP_CONSTANT ? state->reset_value : state->initial;
    }
    if (g_str_has_prefix(gate->kind, "$i")) {
        zxc_node *initial = build(b, open->in, zxc_gate_input(gate, gate->inputs->len - 1), open->plane);
        state->initial = initial->op == ZXC_OP_CONSTANT ? initial : refuse(b, open->net, "an initial value varies");
    }
}

static zxc_state *add_state(builder *b, const scope *in, const zxc_net *net, zxc_op op) {
    g_autoptr(GString) path = g_string_new(NULL);
    for (; in->parent; in = in->parent)
        g_string_prepend(g_string_prepend_c(path, '.'), in->instance->name);
    zxc_state *state = zxc_graph_add_state(b->graph, op, net->width);
    state->net = net;
    state->instance = g_string_chunk_insert_const(b->graph->names, path->str);
    return state;
}

static zxc_node *open_new_register(builder *b, scope *in, const zxc_net *net, plane plane) {
    if (plane == DRIVE && (!in->module->has_z || is_signal(net->gate)))
        return zxc_node_ones(b->graph, net->width);
    open_register open = {in, net, plane, add_state(b, in, net, ZXC_OP_REGISTER)};
    if (plane == DRIVE) {
        open.state->net = NULL;
        open.state->initial = zxc_node_ones(b->graph, net->width);
    }
    if (is_signal(net->gate))
        mark_writes(in, zxc_gate_input(net->gate, 0));
    g_array_append_val(b->open_registers, open);
    return open.state->node;
}

static zxc_node *top_port(builder *b, const char *name, unsigned width) {
    name = g_string_chunk_insert_const(b->graph->names, name);
    return zxc_graph_share(b->graph, &(zxc_node){.op = ZXC_OP_INPUT, .width = width, .name = name});
}

/* The net on which a driver ends up, once it has been resolved with the others. */
static const zxc_net *resolved_net(const zxc_module *module, const zxc_net *net) {
    for (unsigned i = 1; i < module->gates->len; i++) {
        const zxc_gate *gate = module->gates->pdata[i];
        bool ends = is_signal(gate) || is_inout(gate);
        if ((ends || is_wire(gate) || zxc_gate_is(gate, "$resolver")) && g_ptr_array_find(gate->inputs, net, NULL))
            return ends ? gate->outputs->pdata[0] : resolved_net(module, gate->outputs->pdata[0]);
    }
    return NULL;
}

/* GHDL connects an inout port outwards only, but its reader must see every driver. */
static zxc_node *read_inout(builder *b, scope *in, const zxc_net *net) {
    unsigned port = 0;
    if (net->gate->outputs->len < 2 ||
        !g_ptr_array_find(in->module->ports->inputs, net->gate->outputs->pdata[1], &port))
        return refuse(b, net, "an inout port is a record");
    if (!in->parent)
        return top_port(b, in->module->output_names->pdata[port], net->width);
    const zxc_net *outer = in->instance->outputs->pdata[port];
    const zxc_net *resolved = resolved_net(in->parent->module, outer);
    return build(b, in->parent, resolved ? resolved : outer, VALUE);
}

/* A 0 wins over a 1, which is right for a pull-up. */
static zxc_node *resolve(builder *b, scope *in, const zxc_gate *gate, plane plane) {
    zxc_node *drive[2], *low[2];
    for (unsigned i = 0; i < 2; i++) {
        drive[i] = build(b, in, zxc_gate_input(gate, i), DRIVE);
        zxc_node *value = plane == VALUE ? build(b, in, zxc_gate_input(gate, i), VALUE) : drive[i];
        low[i] = zxc_node_binary(b->graph, ZXC_OP_XOR, drive[i], value);
    }
    return zxc_node_binary(b->graph, ZXC_OP_XOR, zxc_node_binary(b->graph, ZXC_OP_OR, drive[0], drive[1]),
                           zxc_node_binary(b->graph, ZXC_OP_OR, low[0], low[1]));
}

/* What the first comparison among a case's choices tests. */
static const zxc_net *case_key(const zxc_net *choice) {
    while (choice && choice->gate->inputs->len >= 2 &&
           (g_str_has_prefix(choice->gate->kind, "$concat") || zxc_gate_is(choice->gate, "$or") ||
            zxc_gate_is(choice->gate, "$and")))
        choice = zxc_gate_input(choice->gate, 0);
    return choice && choice->gate->kind[0] == '$' && choice->gate->inputs->len == 2 ? zxc_gate_input(choice->gate, 0)
                                                                                    : NULL;
}

static zxc_node *build_multiplexer(builder *b, scope *in, const zxc_net *net, plane plane) {
    const zxc_gate *gate = net->gate;
    bool one_hot = zxc_gate_is(gate, "$pmux");
    unsigned count = gate->inputs->len;
    g_autofree zxc_node **inputs = g_new(zxc_node *, count);
    inputs[0] = build(b, in, zxc_gate_input(gate, 0), VALUE);
    if (!one_hot && zxc_is_number(inputs[0])) {
        return build_bits(b, in, zxc_gate_input(gate, 1 + (unsigned)zxc_constant_value(inputs[0])), plane, 0,
                          net->width);
    }
    for (unsigned i = 1; i < count; i++)
        inputs[i] = build_bits(b, in, zxc_gate_input(gate, i), plane, 0, net->width);
    if (!one_hot) {
        return zxc_graph_make(b->graph,
                              &(zxc_node){.op = ZXC_OP_CASE, .width = net->width, .count = count, .operands = inputs});
    }
    const zxc_net *key = case_key(zxc_gate_input(gate, 0));
    return zxc_one_hot_case(b->graph, b->case_tables, key ? build(b, in, key, VALUE) : NULL, inputs[0], inputs + 2,
                            inputs[1]);
}

static zxc_node *build_operator(builder *b, scope *in, const zxc_net *net) {
    const zxc_gate *gate = net->gate;
    g_autofree zxc_node **inputs = g_new(zxc_node *, gate->inputs->len + 1);
    for (unsigned i = 0; i < gate->inputs->len; i++) {
        const zxc_net *input = zxc_gate_input(gate, i);
        bool clocked = i == 3 && in->nets[net->index].writes_memory;
        inputs[i] = clocked ? build_without_edge(b, in, input) : build(b, in, input, VALUE);
    }
    zxc_node *node = zxc_operator_gate(b->graph, net, inputs);
    return node ? node : refuse(b, net, is_edge(net) ? "a clock edge is used as data" : "this gate is not known");
}

static zxc_node *build_gate(builder *b, scope *in, const zxc_net *net, plane plane) {
    const zxc_gate *gate = net->gate;
    zxc_node *constant = zxc_constant_gate(b->graph, net, plane == DRIVE);
    if (constant)
        return constant;
    if (gate->kind[0] != '$' && gate != in->module->ports) {
        if (!b->error) {
            g_set_error(&b->error, ZXC_ERROR, ZXC_ERROR_MISSING_PART,
                        "in %s, the component %s has no VHDL source, and there is no stand-in for it", in->module->name,
                        gate->kind);
        }
        return zxc_node_number(b->graph, net->width, 0);
    }
    if (gate != in->module->ports && (g_str_has_suffix(gate->kind, "dff") || is_signal(gate)))
        return open_new_register(b, in, net, plane);
    if (zxc_gate_is(gate, "$mux2") || zxc_gate_is(gate, "$mux4") || zxc_gate_is(gate, "$pmux"))
        return build_multiplexer(b, in, net, plane);
    if (zxc_gate_is(gate, "$dlatch")) {
        return zxc_node_if(b->graph, build(b, in, zxc_gate_input(gate, 1), VALUE),
                           build(b, in, zxc_gate_input(gate, 0), plane), build(b, in, net, plane));
    }
    if (zxc_gate_is(gate, "$resolver"))
        return resolve(b, in, gate, plane);
    if (zxc_gate_is(gate, "$tri")) {
        return zxc_node_if(b->graph, build(b, in, zxc_gate_input(gate, 0), VALUE),
                           build(b, in, zxc_gate_input(gate, 1), plane), zxc_node_number(b->graph, net->width, 0));
    }
    if (plane == DRIVE)
        return zxc_node_ones(b->graph, net->width);
    if (gate == in->module->ports)
        return top_port(b, net->name, net->width);
    return is_inout(gate) ? read_inout(b, in, net) : build_operator(b, in, net);
}

static zxc_node *build_gate_once(builder *b, scope *in, const zxc_net *net, plane plane) {
    built_net *built = &in->nets[net->index];
    if (built->node[plane])
        return built->node[plane];
    if (built->busy[plane]) {
        if (plane == DRIVE)
            return zxc_node_ones(b->graph, net->width);
        built->feedback = built->feedback ? built->feedback : add_state(b, in, net, ZXC_OP_FEEDBACK);
        return built->feedback->node;
    }
    built->busy[plane] = true;
    zxc_node *node = build_gate(b, in, net, plane);
    if (plane == VALUE && built->feedback) {
        built->feedback->feedback = node;
        node = built->feedback->node;
    }
    return built->node[plane] = node;
}

static zxc_node *build_parts(builder *b, scope *in, const zxc_net *net, plane plane, unsigned offset, unsigned width) {
    g_autofree zxc_node **parts = g_new(zxc_node *, net->gate->inputs->len);
    unsigned count = 0, top = net->width;
    for (unsigned i = 0; i < net->gate->inputs->len; i++) {
        const zxc_net *part = zxc_gate_input(net->gate, i);
        unsigned bottom = top - (part ? part->width : 0);
        unsigned low = MAX(bottom, offset), high = MIN(top, offset + width);
        if (low < high)
            parts[count++] = build_bits(b, in, part, plane, low - bottom, high - low);
        top = bottom;
    }
    return zxc_node_concatenate(b->graph, parts, count);
}

/* Looks through whatever only routes bits. */
static zxc_node *follow_bits(builder *b, scope *in, const zxc_net *net, plane plane, unsigned offset, unsigned width) {
    const zxc_gate *gate = net->gate;
    const zxc_net *first = zxc_gate_input(gate, 0);
    if (gate == in->module->ports) {
        if (in->parent)
            return build_bits(b, in->parent, zxc_gate_input(in->instance, net->output), plane, offset, width);
    } else if (child_scope(b, in, gate)) {
        scope *child = child_scope(b, in, gate);
        return build_bits(b, child, zxc_gate_input(child->module->ports, net->output), plane, offset, width);
    } else if ((is_wire(gate) && !is_ram_signal(gate)) || (is_inout(gate) && net->output == 1)) {
        return build_bits(b, in, first ? first : zxc_gate_input(gate, 1), plane, offset, width);
    } else if (zxc_gate_is(gate, "$extract")) {
        return build_bits(b, in, first, plane, offset + zxc_gate_parameter(gate, 0), width);
    } else if (g_str_has_prefix(gate->kind, "$concat")) {
        return build_parts(b, in, net, plane, offset, width);
    }
    zxc_node *whole = build_gate_once(b, in, net, plane);
    /* A bit position is wider in the graph than in the netlist. */
    return offset == 0 && width == net->width ? whole : zxc_node_slice(b->graph, whole, offset, width);
}

static zxc_node *build_bits(builder *b, scope *in, const zxc_net *net, plane plane, unsigned offset, unsigned width) {
    if (net && (b->depth == DEEPEST_LOGIC || offset + width > net->width))
        refuse(b, net, b->depth == DEEPEST_LOGIC ? "the logic is too deep, or a wire drives itself" : "widths differ");
    if (!net || !width || b->error)
        return zxc_node_number(b->graph, width, 0);
    b->depth++;
    b->module = in->module->name;
    zxc_node *node = follow_bits(b, in, net, plane, offset, width);
    b->depth--;
    return node;
}

typedef struct {
    const char *const *wanted;
    bool all;
    GHashTable *seen;
} signal_choice;

static void add_signal(builder *b, scope *in, const zxc_net *net, const char *prefix, const char *name,
                       const signal_choice *choice) {
    g_autofree char *path = g_strconcat(prefix, name, NULL);
    bool wanted = choice->all && !strchr(name, '%') && !g_str_has_prefix(name, "zxc_");
    /* The copies that a `generate` makes of a branch's signal may have one name. */
    if (strstr(name, ZXC_BRANCH_SIGNAL)) {
        zxc_net_tap tap = {g_string_chunk_insert_const(b->graph->names, name), build(b, in, net, VALUE), NULL};
        g_array_append_val(b->graph->signals, tap);
        return;
    }
    for (unsigned i = 0; choice->wanted && choice->wanted[i]; i++)
        wanted = wanted || !g_ascii_strcasecmp(choice->wanted[i], path);
    if (wanted && net && net->width && net->width <= WIDEST_SIGNAL && !g_hash_table_contains(choice->seen, path)) {
        zxc_net_tap tap = {g_string_chunk_insert_const(b->graph->names, path), build(b, in, net, VALUE), NULL};
        g_hash_table_add(choice->seen, (void *)tap.name);
        g_array_append_val(b->graph->signals, tap);
    }
}

static void add_signals(builder *b, scope *in, const char *prefix, const signal_choice *choice, unsigned depth) {
    const zxc_gate *ports = in->module->ports;
    for (unsigned i = 0; i < ports->outputs->len; i++) {
        const zxc_net *net = ports->outputs->pdata[i];
        add_signal(b, in, net, prefix, net->name, choice);
    }
    for (unsigned i = 0; i < MIN(ports->inputs->len, in->module->output_names->len); i++)
        add_signal(b, in, zxc_gate_input(ports, i), prefix, in->module->output_names->pdata[i], choice);
    for (unsigned i = 1; i < in->module->gates->len; i++) {
        const zxc_gate *gate = in->module->gates->pdata[i];
        scope *child = child_scope(b, in, gate);
        if (is_signal(gate)) {
            add_signal(b, in, gate->outputs->pdata[0], prefix, gate->name, choice);
        } else if (child && depth < DEEPEST_HIERARCHY) {
            g_autofree char *inner = g_strconcat(prefix, gate->name, ".", NULL);
            add_signals(b, child, inner, choice, depth + 1);
        }
    }
}

zxc_graph *zxc_flatten(const zxc_dump *dump, const char *const *wanted, bool all_signals, GError **error) {
    g_autoptr(zxc_graph) graph = zxc_graph_new();
    g_autoptr(GArray) open_registers = g_array_new(false, false, sizeof(open_register));
    g_autoptr(GHashTable) case_tables = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    builder b = {.dump = dump,
                 .graph = graph,
                 .open_registers = open_registers,
                 .case_tables = case_tables,
                 .module = dump->top->name};
    scope *top = new_scope(dump->top, NULL, NULL);
    for (unsigned i = 0; i < dump->top->output_names->len; i++) {
        const zxc_net *net = zxc_gate_input(dump->top->ports, i);
        zxc_net_tap tap = {g_string_chunk_insert_const(graph->names, dump->top->output_names->pdata[i]),
                           build(&b, top, net, VALUE), build(&b, top, net, DRIVE)};
        g_array_append_val(graph->outputs, tap);
    }
    add_signals(&b, top, "", &(signal_choice){wanted, all_signals, seen}, 0);
    for (unsigned i = 0; !b.error && wanted && wanted[i]; i++) {
        g_autofree char *name = g_ascii_strdown(wanted[i], -1);
        if (!g_hash_table_contains(seen, name)) {
            g_set_error(&b.error, ZXC_ERROR, ZXC_ERROR_MISSING_PART, "%s has no signal %s, or nothing uses it",
                        dump->top->name, wanted[i]);
        }
    }
    for (unsigned i = 0; i < open_registers->len; i++) {
        open_register open = g_array_index(open_registers, open_register, i);
        close_register(&b, &open);
    }
    free_scope(top);
    if (b.error) {
        g_propagate_error(error, b.error);
        return NULL;
    }
    return g_steal_pointer(&graph);
}
