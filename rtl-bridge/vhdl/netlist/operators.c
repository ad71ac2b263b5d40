#include "rtl-bridge/vhdl/netlist/operators.h"

/* One word of a constant, in GHDL's code: where `undefined` is set, a 0 in `value` is Z and a 1 is X. */
static bool constant_word(const zxc_gate *gate, unsigned word, uint32_t *value, uint32_t *undefined) {
    *value = *undefined = 0;
    if (zxc_gate_is(gate, "$const_ub32") || zxc_gate_is(gate, "$const_bit")) {
        *value = zxc_gate_parameter(gate, word);
    } else if (zxc_gate_is(gate, "$const_sb32")) {
        *value = word ? 0 - (zxc_gate_parameter(gate, 0) >> 31) : zxc_gate_parameter(gate, 0);
    } else if (zxc_gate_is(gate, "$const_ul32") || zxc_gate_is(gate, "$const_log")) {
        *value = zxc_gate_parameter(gate, 2 * word);
        *undefined = zxc_gate_parameter(gate, 2 * word + 1);
    } else if (zxc_gate_is(gate, "$const_x")) {
        *value = *undefined = UINT32_MAX;
    } else if (zxc_gate_is(gate, "$const_z")) {
        *undefined = UINT32_MAX;
    } else {
        return false;
    }
    return true;
}

zxc_node *zxc_constant_gate(zxc_graph *graph, const zxc_net *output, bool drive) {
    if (!g_str_has_prefix(output->gate->kind, "$const_"))
        return NULL;
    unsigned width = output->width;
    g_autofree uint32_t *words = g_new(uint32_t, zxc_words_for(width));
    for (unsigned i = 0; i < zxc_words_for(width); i++) {
        uint32_t value = 0, undefined = 0;
        if (!constant_word(output->gate, i, &value, &undefined))
            return NULL;
        words[i] = drive ? value | ~undefined : value & ~undefined;
    }
    words[width / 32] &= (UINT32_C(1) << width % 32) - 1;
    return zxc_graph_share(graph, &(zxc_node){.op = ZXC_OP_CONSTANT, .width = width, .words = words});
}

enum { SWAP = 1, INVERT = 2, SIGNED = 4, PICK = 8, SHIFT = 16 };

static const struct {
    const char *kind;
    zxc_op op;
    unsigned how;
} binary_gates[] = {
    {"$and", ZXC_OP_AND, 0},
    {"$nand", ZXC_OP_AND, INVERT},
    {"$or", ZXC_OP_OR, 0},
    {"$nor", ZXC_OP_OR, INVERT},
    {"$xor", ZXC_OP_XOR, 0},
    {"$xnor", ZXC_OP_XOR, INVERT},
    {"$add", ZXC_OP_ADD, 0},
    {"$addidx", ZXC_OP_ADD, 0},
    {"$sub", ZXC_OP_SUBTRACT, 0},
    {"$umul", ZXC_OP_MULTIPLY, 0},
    {"$smul", ZXC_OP_MULTIPLY, SIGNED},
    {"$udiv", ZXC_OP_DIVIDE, 0},
    {"$umod", ZXC_OP_REMAINDER, 0},
    {"$sdiv", ZXC_OP_DIVIDE_SIGNED, SIGNED},
    {"$srem", ZXC_OP_REMAINDER_SIGNED, SIGNED},
    {"$lsl", ZXC_OP_SHIFT_LEFT, SHIFT},
    {"$lsr", ZXC_OP_SHIFT_RIGHT, SHIFT},
    {"$asr", ZXC_OP_SHIFT_RIGHT_SIGNED, SHIFT},
    {"$eq", ZXC_OP_EQUAL, 0},
    {"$ne", ZXC_OP_EQUAL, INVERT},
    {"$ult", ZXC_OP_LESS, 0},
    {"$uge", ZXC_OP_LESS, INVERT},
    {"$ugt", ZXC_OP_LESS, SWAP},
    {"$ule", ZXC_OP_LESS, SWAP | INVERT},
    {"$slt", ZXC_OP_LESS_SIGNED, SIGNED},
    {"$sge", ZXC_OP_LESS_SIGNED, SIGNED | INVERT},
    {"$sgt", ZXC_OP_LESS_SIGNED, SIGNED | SWAP},
    {"$sle", ZXC_OP_LESS_SIGNED, SIGNED | SWAP | INVERT},
    {"$umin", ZXC_OP_LESS, PICK},
    {"$umax", ZXC_OP_LESS, PICK | INVERT},
    {"$smin", ZXC_OP_LESS_SIGNED, SIGNED | PICK},
    {"$smax", ZXC_OP_LESS_SIGNED, SIGNED | PICK | INVERT},
};

static zxc_node *table_gate(zxc_graph *graph, const zxc_net *output, zxc_node **inputs) {
    for (size_t i = 0; i < G_N_ELEMENTS(binary_gates); i++) {
        if (!zxc_gate_is(output->gate, binary_gates[i].kind))
            continue;
        unsigned how = binary_gates[i].how;
        zxc_node *left = inputs[how & SWAP ? 1 : 0], *right = inputs[how & SWAP ? 0 : 1];
        if (!(how & SHIFT)) {
            unsigned width = MAX(MAX(left->width, right->width), output->width);
            left = zxc_node_resize(graph, left, width, how & SIGNED);
            right = zxc_node_resize(graph, right, width, how & SIGNED);
        }
        zxc_node *result = zxc_node_binary(graph, binary_gates[i].op, left, right);
        result = how & INVERT ? zxc_node_not(graph, result) : result;
        result = how & PICK ? zxc_node_if(graph, result, left, right) : result;
        return zxc_gate_is(output->gate, "$addidx") ? result : zxc_node_resize(graph, result, output->width, false);
    }
    return NULL;
}

static zxc_node *sign_of(zxc_graph *graph, zxc_node *value) {
    return zxc_node_slice(graph, value, value->width - 1, 1);
}

static zxc_node *is_zero(zxc_graph *graph, zxc_node *value) {
    return zxc_node_binary(graph, ZXC_OP_EQUAL, value, zxc_node_number(graph, value->width, 0));
}

/* VHDL's mod takes the sign of the divisor, and Verilog's % that of the dividend. */
static zxc_node *signed_modulo(zxc_graph *graph, zxc_node *dividend, zxc_node *divisor) {
    zxc_node *rest = zxc_node_binary(graph, ZXC_OP_REMAINDER_SIGNED, dividend, divisor);
    zxc_node *signs_differ = zxc_node_binary(graph, ZXC_OP_XOR, sign_of(graph, rest), sign_of(graph, divisor));
    zxc_node *wrong = zxc_node_binary(graph, ZXC_OP_AND, signs_differ, zxc_node_not(graph, is_zero(graph, rest)));
    return zxc_node_if(graph, wrong, zxc_node_binary(graph, ZXC_OP_ADD, rest, divisor), rest);
}

static zxc_node *rotate(zxc_graph *graph, zxc_node *value, zxc_node *amount, bool left) {
    unsigned width = value->width, amount_width = MAX(amount->width, ZXC_POSITION_WIDTH);
    amount = zxc_node_binary(graph, ZXC_OP_REMAINDER, zxc_node_resize(graph, amount, amount_width, false),
                             zxc_node_number(graph, amount_width, width));
    zxc_node *twice = zxc_node_concatenate(graph, (zxc_node *[]){value, value}, 2);
    zxc_node *shifted = zxc_node_binary(graph, left ? ZXC_OP_SHIFT_LEFT : ZXC_OP_SHIFT_RIGHT, twice, amount);
    return zxc_node_slice(graph, shifted, left ? width : 0, width);
}

static zxc_node *unary_gate(zxc_graph *graph, const zxc_net *output, zxc_node *input) {
    const zxc_gate *gate = output->gate;
    if (zxc_gate_is(gate, "$not"))
        return zxc_node_not(graph, input);
    if (zxc_gate_is(gate, "$neg") || zxc_gate_is(gate, "$abs")) {
        zxc_node *negated = zxc_node_binary(graph, ZXC_OP_SUBTRACT, zxc_node_number(graph, input->width, 0), input);
        return zxc_gate_is(gate, "$neg") ? negated : zxc_node_if(graph, sign_of(graph, input), negated, input);
    }
    if (zxc_gate_is(gate, "$red_or"))
        return zxc_node_not(graph, is_zero(graph, input));
    if (zxc_gate_is(gate, "$red_and"))
        return zxc_node_binary(graph, ZXC_OP_EQUAL, input, zxc_node_ones(graph, input->width));
    if (zxc_gate_is(gate, "$red_xor"))
        return zxc_graph_make(graph, &(zxc_node){.op = ZXC_OP_PARITY, .width = 1, .count = 1, .operands = &input});
    if (zxc_gate_is(gate, "$memidx")) {
        return zxc_graph_make(graph, &(zxc_node){.op = ZXC_OP_SCALE,
                                                 .width = ZXC_POSITION_WIDTH,
                                                 .offset = zxc_gate_parameter(gate, 0),
                                                 .count = 1,
                                                 .operands = &input});
    }
    if (g_str_has_suffix(gate->kind, "trunc") || g_str_has_suffix(gate->kind, "extend"))
        return zxc_node_resize(graph, input, output->width, zxc_gate_is(gate, "$sextend"));
    return NULL;
}

zxc_node *zxc_operator_gate(zxc_graph *graph, const zxc_net *output, zxc_node **inputs) {
    const zxc_gate *gate = output->gate;
    unsigned count = gate->inputs->len;
    zxc_node indexed = {.width = output->width, .offset = zxc_gate_parameter(gate, 0)};
    if (count == 1)
        return unary_gate(graph, output, inputs[0]);
    if (count >= 3 && g_str_has_prefix(gate->kind, "$dyn_insert")) {
        indexed.op = ZXC_OP_INSERT;
        indexed.count = 3;
        zxc_node *operands[] = {inputs[0], zxc_node_resize(graph, inputs[2], ZXC_POSITION_WIDTH, false), inputs[1]};
        indexed.operands = operands;
        zxc_node *inserted = zxc_graph_make(graph, &indexed);
        return count > 3 ? zxc_node_if(graph, inputs[3], inserted, inputs[0]) : inserted;
    }
    if (count != 2)
        return NULL;
    if (zxc_gate_is(gate, "$dyn_extract")) {
        indexed.op = ZXC_OP_EXTRACT;
        indexed.count = 2;
        zxc_node *operands[] = {inputs[0], zxc_node_resize(graph, inputs[1], ZXC_POSITION_WIDTH, false)};
        indexed.operands = operands;
        return zxc_graph_make(graph, &indexed);
    }
    if (zxc_gate_is(gate, "$rol") || zxc_gate_is(gate, "$ror"))
        return rotate(graph, inputs[0], inputs[1], zxc_gate_is(gate, "$rol"));
    return zxc_gate_is(gate, "$smod") ? signed_modulo(graph, inputs[0], inputs[1]) : table_gate(graph, output, inputs);
}

/* The node's value when `key` has the given one. False if it depends on anything else. */
static bool value_for_key(const zxc_node *node, const zxc_node *key, uint64_t value, uint64_t *result) {
    if (node == key || zxc_is_number(node)) {
        *result = node == key ? value : zxc_constant_value(node);
        return true;
    }
    uint64_t operands[2] = {0};
    if (node->op < ZXC_OP_NOT || node->op > ZXC_OP_CONCATENATE || node->count > 2 || node->width > ZXC_WIDEST_NUMBER)
        return false;
    for (unsigned i = 0; i < node->count; i++)
        if (!value_for_key(node->operands[i], key, value, &operands[i]))
            return false;
    if (node->op == ZXC_OP_CONCATENATE) {
        *result = operands[0] << node->operands[1]->width | operands[1];
        return true;
    }
    return zxc_node_evaluate(node, operands, result);
}

/* For each value of the key, the number of the choice that is true, or else the number of choices. */
static unsigned *tabulate_choices(zxc_graph *graph, const zxc_node *key, zxc_node *choices) {
    unsigned values = 1U << key->width;
    g_autofree unsigned *table = g_new(unsigned, values);
    for (unsigned value = 0; value < values; value++)
        table[value] = choices->width;
    for (unsigned i = 0; i < choices->width; i++) {
        zxc_node *choice = zxc_node_slice(graph, choices, i, 1);
        for (unsigned value = 0; value < values; value++) {
            uint64_t chosen = 0;
            if (!value_for_key(choice, key, value, &chosen))
                return NULL;
            table[value] = chosen ? i : table[value];
        }
    }
    return g_steal_pointer(&table);
}

static const unsigned *remembered_table(zxc_graph *graph, GHashTable *tables, zxc_node *key, zxc_node *choices) {
    char *pair = g_strdup_printf("%u %u", key->id, choices->id);
    unsigned *table = g_hash_table_lookup(tables, pair);
    if (table) {
        g_free(pair);
        return table;
    }
    table = tabulate_choices(graph, key, choices);
    g_hash_table_insert(tables, pair, table);
    return table;
}

zxc_node *zxc_one_hot_case(zxc_graph *graph, GHashTable *tables, zxc_node *key, zxc_node *choices, zxc_node **arms,
                           zxc_node *otherwise) {
    if (key && key->op == ZXC_OP_CONCATENATE && key->operands[0]->op == ZXC_OP_CONSTANT)
        key = zxc_node_slice(graph, key, 0, key->width - key->operands[0]->width);
    bool can_tabulate = key && key->op != ZXC_OP_CONSTANT && key->width <= ZXC_WIDEST_KEY && choices->width > 1;
    const unsigned *table = can_tabulate ? remembered_table(graph, tables, key, choices) : NULL;
    if (!table) {
        for (unsigned i = choices->width; i-- > 0;) {
            zxc_node *choice = zxc_node_slice(graph, choices, i, 1);
            otherwise = zxc_node_if(graph, choice, arms[i], otherwise);
        }
        return otherwise;
    }
    zxc_node *operands[1 + (1 << ZXC_WIDEST_KEY)] = {key};
    unsigned values = 1U << key->width;
    for (unsigned value = 0; value < values; value++)
        operands[1 + value] = table[value] < choices->width ? arms[table[value]] : otherwise;
    return zxc_graph_make(
        graph, &(zxc_node){.op = ZXC_OP_CASE, .width = otherwise->width, .count = 1 + values, .operands = operands});
}
