#include "rtl-bridge/vhdl/verilog/expression.h"

static void write_constant(GString *text, const zxc_node *node) {
    enum { WORDS_IN_A_LITERAL = 64 }; /* Verilator limits the width of one */
    if (node->width <= ZXC_WIDEST_NUMBER) {
        g_string_append_printf(text, "%u'h%" G_GINT64_MODIFIER "x", node->width, (guint64)zxc_constant_value(node));
        return;
    }
    unsigned top = (node->width - 1) / 32;
    g_string_append_printf(text, "{%u'h", node->width - (top - top % WORDS_IN_A_LITERAL) * 32);
    for (unsigned word = top + 1; word-- > 0;) {
        g_string_append_printf(text, word == top ? "%x" : "%08x", node->words[word]);
        if (word && word % WORDS_IN_A_LITERAL == 0)
            g_string_append_printf(text, ",\n%u'h", WORDS_IN_A_LITERAL * 32);
    }
    g_string_append_c(text, '}');
}

void zxc_write_reference(GString *text, const zxc_node *node) {
    if (node->op == ZXC_OP_CONSTANT)
        write_constant(text, node);
    else if (node->op == ZXC_OP_INPUT)
        g_string_append_printf(text, "\\_in_%s ", node->name);
    else
        g_string_append_printf(text, "_n%u", node->id);
}

bool zxc_is_at_hand(const zxc_node *node) {
    return node->op == ZXC_OP_SLICE ? !node->operands[0]->count : !node->count;
}

const zxc_node *zxc_variable_of(const zxc_node *node) {
    return node->op == ZXC_OP_SLICE && zxc_is_at_hand(node) ? node->operands[0] : node;
}

void zxc_write_value(GString *text, const zxc_node *node) {
    zxc_write_reference(text, zxc_variable_of(node));
    if (zxc_variable_of(node) != node)
        g_string_append_printf(text, "[%u:%u]", node->offset + node->width - 1, node->offset);
}

void zxc_write_declaration(GString *text, const char *keyword, const zxc_node *node) {
    g_string_append_printf(text, "%s [%u:0] _n%u", keyword, node->width - 1, node->id);
}

/* In a pattern, a digit stands for that operand. */
static const char *const patterns[] = {
    [ZXC_OP_NOT] = "(~0)",
    [ZXC_OP_AND] = "(0 & 1)",
    [ZXC_OP_OR] = "(0 | 1)",
    [ZXC_OP_XOR] = "(0 ^ 1)",
    [ZXC_OP_ADD] = "(0 + 1)",
    [ZXC_OP_SUBTRACT] = "(0 - 1)",
    [ZXC_OP_MULTIPLY] = "(0 * 1)",
    [ZXC_OP_DIVIDE] = "(0 / 1)",
    [ZXC_OP_REMAINDER] = "(0 % 1)",
    [ZXC_OP_DIVIDE_SIGNED] = "{$signed(0) / $signed(1)}",
    [ZXC_OP_REMAINDER_SIGNED] = "{$signed(0) % $signed(1)}",
    [ZXC_OP_SHIFT_LEFT] = "(0 << 1)",
    [ZXC_OP_SHIFT_RIGHT] = "(0 >> 1)",
    [ZXC_OP_SHIFT_RIGHT_SIGNED] = "{$signed(0) >>> 1}",
    [ZXC_OP_EQUAL] = "(0 == 1)",
    [ZXC_OP_LESS] = "(0 < 1)",
    [ZXC_OP_LESS_SIGNED] = "{$signed(0) < $signed(1)}",
    [ZXC_OP_PARITY] = "(^0)",
    [ZXC_OP_CASE] = "(0 ? 2 : 1)",
};

static void write_insertion(GString *text, zxc_node *node, zxc_operand_writer operand, void *context) {
    g_autoptr(GString) position = g_string_new("{");
    operand(position, node->operands[1], true, context);
    g_string_append_printf(position, " + 32'd%u}", node->offset);
    g_string_append_c(text, '{');
    operand(text, node->operands[0], false, context);
    g_string_append_printf(text, " & ~(%u'({%u{1'b1}}) << %s) | %u'({", node->width, node->operands[2]->width,
                           position->str, node->width);
    operand(text, node->operands[2], false, context);
    g_string_append_printf(text, "}) << %s}", position->str);
}

void zxc_write_expression(GString *text, zxc_node *node, zxc_operand_writer operand, void *context) {
    switch (node->op) {
    case ZXC_OP_CONCATENATE:
        for (unsigned i = 0; i < node->count; i++) {
            g_string_append(text, !i ? "{" : i % 8 ? ", " : ",\n");
            operand(text, node->operands[i], false, context);
        }
        g_string_append_c(text, '}');
        break;
    case ZXC_OP_SLICE:
        operand(text, node->operands[0], true, context);
        g_string_append_printf(text, "[%u:%u]", node->offset + node->width - 1, node->offset);
        break;
    case ZXC_OP_SCALE:
        g_string_append(text, "{32'({");
        operand(text, node->operands[0], false, context);
        g_string_append_printf(text, "}) * 32'd%u}", node->offset);
        break;
    case ZXC_OP_EXTRACT:
        g_string_append_printf(text, "{%u'({", node->width);
        operand(text, node->operands[0], false, context);
        g_string_append(text, " >> {");
        operand(text, node->operands[1], false, context);
        g_string_append_printf(text, " + 32'd%u}})}", node->offset);
        break;
    case ZXC_OP_INSERT: write_insertion(text, node, operand, context); break;
    case ZXC_OP_LOAD:
        g_string_append_printf(text, "_n%u[", node->state->node->id);
        operand(text, node->operands[0], false, context);
        g_string_append_c(text, ']');
        break;
    default:
        for (const char *c = patterns[node->op]; *c; c++)
            if (g_ascii_isdigit(*c))
                operand(text, node->operands[*c - '0'], false, context);
            else
                g_string_append_c(text, *c);
    }
}
