#include "rtl-bridge/vhdl/verilog/expression.h"
#include "rtl-bridge/vhdl/verilog/logic.h"

static void write_operand(GString *text, zxc_node *node, bool needs_name, void *context) {
    (void)needs_name;
    (void)context;
    zxc_write_value(text, node);
}

static void write_case(GString *text, const zxc_node *node) {
    bool written[1 + (1 << ZXC_WIDEST_KEY)] = {false};
    const zxc_node *last = node->operands[node->count - 1];
    zxc_write_declaration(text, "reg", node);
    g_string_append(text, ";\nalways @* case (");
    zxc_write_value(text, node->operands[0]);
    g_string_append(text, ")\n");
    for (unsigned arm = 1; arm < node->count; arm++) {
        if (written[arm] || node->operands[arm] == last)
            continue;
        for (unsigned i = arm; i < node->count; i++) {
            if (node->operands[i] == node->operands[arm]) {
                g_string_append_printf(text, "%s%u'd%u", i == arm ? "" : ", ", node->operands[0]->width, i - 1);
                written[i] = true;
            }
        }
        g_string_append_printf(text, ": _n%u = ", node->id);
        zxc_write_value(text, node->operands[arm]);
        g_string_append(text, ";\n");
    }
    g_string_append_printf(text, "default: _n%u = ", node->id);
    zxc_write_value(text, last);
    g_string_append(text, ";\nendcase\n");
}

static bool is_store(const zxc_node *node) {
    const zxc_node *leaf = node->op == ZXC_OP_CASE ? node->operands[1] : node;
    return leaf->op == ZXC_OP_STORE || leaf->op == ZXC_OP_NO_STORE;
}

static void write_update(GString *text, const zxc_state *state, const zxc_node *next) {
    if (state->word_width && next->op == ZXC_OP_CASE) {
        g_string_append(text, "if (");
        zxc_write_value(text, next->operands[0]);
        g_string_append(text, ") ");
        write_update(text, state, next->operands[2]);
        g_string_append(text, " else ");
        write_update(text, state, next->operands[1]);
        return;
    }
    if (next->op == ZXC_OP_STORE) {
        g_string_append_printf(text, "_n%u[", state->node->id);
        zxc_write_value(text, next->operands[0]);
        g_string_append(text, "] <= ");
        zxc_write_value(text, next->operands[1]);
    } else if (next->op != ZXC_OP_NO_STORE) {
        g_string_append_printf(text, "_n%u %s ", state->node->id, state->feedback ? "=" : "<=");
        zxc_write_value(text, next);
    }
    g_string_append_c(text, ';');
}

static void write_state(GString *text, const zxc_state *state) {
    for (unsigned i = 0; i < state->updates->len; i++) {
        const zxc_update *update = &g_array_index(state->updates, zxc_update, i);
        g_string_append_printf(text, "always @(%s ", update->rising ? "posedge" : "negedge");
        zxc_write_value(text, update->clock);
        g_string_append(text, ") ");
        write_update(text, state, update->next);
        g_string_append_c(text, '\n');
    }
    if (state->feedback) {
        g_string_append(text, "always @* ");
        write_update(text, state, state->feedback);
        g_string_append_c(text, '\n');
    }
}

void zxc_write_plain_logic(GString *text, zxc_graph *graph, const GArray *copies) {
    g_autofree bool *live = zxc_graph_live_nodes(graph);
    for (unsigned id = 0; id < graph->nodes->len; id++) {
        zxc_node *node = zxc_graph_node(graph, id);
        if (!live[id] || zxc_is_at_hand(node) || is_store(node))
            continue;
        if (node->op == ZXC_OP_CASE && node->operands[0]->width > 1) {
            write_case(text, node);
        } else {
            zxc_write_declaration(text, "wire", node);
            g_string_append(text, " = ");
            zxc_write_expression(text, node, write_operand, NULL);
            g_string_append(text, ";\n");
        }
    }
    for (unsigned i = 0; i < graph->states->len; i++) {
        const zxc_state *state = graph->states->pdata[i];
        if (live[state->node->id])
            write_state(text, state);
    }
    for (unsigned i = 0; i < copies->len; i++) {
        const zxc_copy *copy = &g_array_index(copies, zxc_copy, i);
        g_string_append_printf(text, "assign %s = ", copy->name);
        zxc_write_value(text, copy->tap->value);
        g_string_append(text, ";\n");
    }
}
