#include "rtl-bridge/vhdl/verilog/module.h"

#include "rtl-bridge/vhdl/verilog/expression.h"
#include "rtl-bridge/vhdl/verilog/logic.h"

#include <string.h>

/* An asynchronous reset becomes a second clock. If its value can vary, it ticks again each time that differs. */
static void lower_reset(zxc_graph *graph, zxc_state *state) {
    for (unsigned i = 0; i < state->updates->len; i++) {
        zxc_node **next = &g_array_index(state->updates, zxc_update, i).next;
        *next = zxc_node_if(graph, state->reset, state->reset_value, *next);
    }
    zxc_update update = {state->reset, true, state->reset_value};
    if (state->reset_value->op != ZXC_OP_CONSTANT) {
        zxc_node *same = zxc_node_binary(graph, ZXC_OP_EQUAL, state->node, state->reset_value);
        update.clock = zxc_node_binary(graph, ZXC_OP_AND, state->reset, zxc_node_not(graph, same));
    } else if (state->reset->op == ZXC_OP_NOT) {
        update = (zxc_update){state->reset->operands[0], false, state->reset_value};
    }
    g_array_append_val(state->updates, update);
    state->reset = state->reset_value = NULL;
}

static void prepare_state(zxc_graph *graph, zxc_state *state) {
    if (state->reset)
        lower_reset(graph, state);
    for (unsigned i = state->updates->len; i-- > 0;)
        if (g_array_index(state->updates, zxc_update, i).clock->op == ZXC_OP_CONSTANT)
            g_array_remove_index(state->updates, i);
}

/* The word that most of the memory starts with, if there is one: Boyer and Moore's vote. */
static zxc_node *commonest_word(zxc_graph *graph, const zxc_state *state) {
    zxc_node *leader = NULL;
    for (unsigned i = 0, lead = 0; i < state->node->width / state->word_width; i++) {
        zxc_node *value = zxc_node_slice(graph, state->initial, i * state->word_width, state->word_width);
        leader = lead ? leader : value;
        lead = value == leader ? lead + 1 : lead - 1;
    }
    return leader;
}

static void write_memory(GString *text, zxc_graph *graph, const zxc_state *state) {
    unsigned id = state->node->id, word = state->word_width, words = state->node->width / word;
    unsigned size = 1U << zxc_address_width(state);
    zxc_node *fill = commonest_word(graph, state);
    g_string_append_printf(text, "reg [%u:0] _n%u [0:%u];\ninitial begin\nfor (int _i = 0; _i < %u; _i++) _n%u[_i] = ",
                           word - 1, id, size - 1, size, id);
    zxc_write_reference(text, fill);
    g_string_append(text, ";\n");
    for (unsigned i = 0; i * word < state->node->width; i++) {
        zxc_node *value = zxc_node_slice(graph, state->initial, i * word, i < words ? word : state->node->width % word);
        if (value != fill) {
            g_string_append_printf(text, "_n%u[%u] = ", id, i);
            zxc_write_reference(text, value);
            g_string_append(text, ";\n");
        }
    }
    g_string_append(text, "end\n");
}

static void write_states(GString *text, zxc_graph *graph) {
    g_autofree bool *live = zxc_graph_live_nodes(graph);
    for (unsigned i = 0; i < graph->states->len; i++) {
        const zxc_state *state = graph->states->pdata[i];
        if (live[state->node->id] && state->word_width) {
            write_memory(text, graph, state);
        } else if (live[state->node->id]) {
            zxc_write_declaration(text, "bit", state->node);
            if (!zxc_is_all(state->initial, false))
                zxc_write_reference(g_string_append(text, " = "), state->initial);
            g_string_append(text, ";\n");
        }
    }
}

static const zxc_net_tap *find_tap(const GArray *taps, const char *name) {
    for (unsigned i = 0; i < taps->len; i++)
        if (!g_ascii_strcasecmp(g_array_index(taps, zxc_net_tap, i).name, name))
            return &g_array_index(taps, zxc_net_tap, i);
    return NULL;
}

static bool is_copy(const zxc_graph *graph, const zxc_module_port *port) {
    return port->direction == ZXC_PORT_OUTPUT &&
           zxc_is_all(find_tap(graph->outputs, port->name_in_graph)->driven, true);
}

static bool has_loop(const zxc_graph *graph) {
    g_autofree bool *live = zxc_graph_live_nodes(graph);
    for (unsigned i = 0; i < graph->states->len; i++) {
        const zxc_state *state = graph->states->pdata[i];
        if (state->feedback && live[state->node->id])
            return true;
    }
    return false;
}

static void write_header(GString *text, const zxc_graph *graph, const zxc_module_request *request) {
    static const char *const directions[] = {
        [ZXC_PORT_INPUT] = "input", [ZXC_PORT_OUTPUT] = "output", [ZXC_PORT_INOUT] = "inout"};
    static const char *const harmless[] = {"CMPCONST", "MULTIDRIVEN", "SYMRSVDWORD",
                                           "UNSIGNED", "WIDTH",       "ALWCOMBORDER"};
    for (size_t i = 0; i < G_N_ELEMENTS(harmless); i++)
        g_string_append_printf(text, "/* verilator lint_off %s */\n", harmless[i]);
    /* This also tells the build that the inputs must settle before a clock moves. */
    if (has_loop(graph))
        g_string_append(text, "/* verilator lint_off LATCH */\n");
    g_string_append_printf(text, "module \\%s (", request->name);
    for (unsigned i = 0; i < request->ports->len; i++) {
        const zxc_module_port *port = &g_array_index(request->ports, zxc_module_port, i);
        g_string_append_printf(text, "%s\n%s %s ", i ? "," : "", directions[port->direction],
                               is_copy(graph, port) ? "logic" : "wire");
        if (port->width > 1)
            g_string_append_printf(text, "[%u:0] ", port->width - 1);
        g_string_append_printf(text, "\\%s ", port->name);
    }
    g_string_append(text, "\n);\n");
    for (unsigned i = 0; i < request->ports->len; i++) {
        const zxc_module_port *port = &g_array_index(request->ports, zxc_module_port, i);
        if (port->direction != ZXC_PORT_OUTPUT) {
            g_string_append_printf(text, "wire [%u:0] \\_in_%s = \\%s ;\n", port->width - 1, port->name_in_graph,
                                   port->name);
        }
    }
}

static void write_wire(GString *text, const char *prefix, const char *name, const zxc_node *value) {
    g_string_append_printf(text, "wire [%u:0] %s%s = ", value->width - 1, prefix, name);
    zxc_write_value(text, value);
    g_string_append(text, ";\n");
}

static void write_output(GString *text, const char *name, const zxc_net_tap *tap) {
    write_wire(text, "_out_", name, tap->value);
    write_wire(text, "_driven_", name, tap->driven);
    for (unsigned bit = 0; bit < tap->value->width; bit++) {
        g_string_append_printf(text, "assign \\%s ", name);
        if (tap->value->width > 1)
            g_string_append_printf(text, "[%u]", bit);
        g_string_append_printf(text, " = _driven_%s[%u] ? _out_%s[%u] : 1'bz;\n", name, bit, name, bit);
    }
}

static int compare_taps(const void *a, const void *b) {
    return strcmp(((const zxc_net_tap *)a)->name, ((const zxc_net_tap *)b)->name);
}

static bool is_port(const zxc_module_request *request, const char *name) {
    for (unsigned i = 0; i < request->ports->len; i++)
        if (!g_ascii_strcasecmp(g_array_index(request->ports, zxc_module_port, i).name_in_graph, name))
            return true;
    return false;
}

static void write_scopes(GString *text, GArray *signals, const zxc_module_request *request) {
    g_array_sort(signals, compare_taps);
    g_auto(GStrv) open = g_new0(char *, 1);
    unsigned depth = 0;
    for (unsigned i = 0; i < signals->len; i++) {
        const zxc_net_tap *tap = &g_array_index(signals, zxc_net_tap, i);
        g_autofree char *clean = g_strcanon(g_strdup(tap->name), G_CSET_a_2_z G_CSET_DIGITS "_.", '_');
        char **path = g_strsplit(clean, ".", -1);
        unsigned common = 0;
        while (common < depth && path[common + 1] && g_str_equal(open[common], path[common]))
            common++;
        for (; depth > common; depth--)
            g_string_append(text, "end\n");
        for (; path[depth + 1]; depth++)
            g_string_append_printf(text, "if (1) begin : \\%s \n", path[depth]);
        if (!is_port(request, tap->name))
            write_wire(text, "\\", path[depth], tap->value);
        g_strfreev(open);
        open = path;
    }
    for (; depth; depth--)
        g_string_append(text, "end\n");
}

static void clear_copy(void *copy) {
    g_free(((zxc_copy *)copy)->name);
}

/* The outputs that are always driven, and the exposed signals, which are declared here. */
static GArray *list_copies(GString *text, const zxc_graph *graph, const zxc_module_request *request) {
    GArray *copies = g_array_new(false, false, sizeof(zxc_copy));
    g_array_set_clear_func(copies, clear_copy);
    for (unsigned i = 0; i < request->ports->len; i++) {
        const zxc_module_port *port = &g_array_index(request->ports, zxc_module_port, i);
        if (is_copy(graph, port)) {
            zxc_copy copy = {g_strdup_printf("\\%s ", port->name), find_tap(graph->outputs, port->name_in_graph)};
            g_array_append_val(copies, copy);
        }
    }
    for (unsigned i = 0; request->exposed && request->exposed[i]; i++) {
        const zxc_net_tap *tap = find_tap(graph->signals, request->exposed[i]);
        if (tap) {
            zxc_copy copy = {g_strdup_printf("zxc_exposed_%u", i), tap};
            g_string_append_printf(text, "logic [%u:0] %s;\n", tap->value->width - 1, copy.name);
            g_array_append_val(copies, copy);
        }
    }
    return copies;
}

char *zxc_write_module(zxc_graph *graph, const zxc_module_request *request) {
    for (unsigned i = 0; i < graph->states->len; i++)
        prepare_state(graph, graph->states->pdata[i]);
    GString *text = g_string_new(NULL);
    write_header(text, graph, request);
    write_states(text, graph);
    g_autoptr(GArray) copies = list_copies(text, graph, request);
    (request->plain ? zxc_write_plain_logic : zxc_write_fast_logic)(text, graph, copies);
    for (unsigned i = 0; i < request->ports->len; i++) {
        const zxc_module_port *port = &g_array_index(request->ports, zxc_module_port, i);
        if (port->direction != ZXC_PORT_INPUT && !is_copy(graph, port))
            write_output(text, port->name, find_tap(graph->outputs, port->name_in_graph));
    }
    if (request->scopes)
        write_scopes(text, graph->signals, request);
    return g_string_free(g_string_append(text, "endmodule\n"), false);
}
