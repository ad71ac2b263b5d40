#include "rtl-bridge/vhdl/source/repairs.h"

#include "rtl-bridge/vhdl/source/constants.h"

#include <string.h>

#define LOGIC "ieee.std_logic_1164."
#define NUMERIC "ieee.numeric_std."
#define ARITH "ieee.std_logic_arith."

static const char *const vector_types[] = {LOGIC "std_logic_vector", NUMERIC "unsigned", NUMERIC "signed",
                                           ARITH "unsigned", ARITH "signed"};

/* A function declared in the unit hides the library's, and GHDL works it out statement by statement. */
static bool declare_once(zxc_unit *unit, const char *name, const char *declarations) {
    bool can_declare = unit->kind == ZXC_UNIT_ARCHITECTURE || unit->kind == ZXC_UNIT_PACKAGE_BODY;
    if (!can_declare || !g_hash_table_add(unit->repairs, g_strdup(name)))
        return false;
    zxc_unit_append(unit, unit->is, declarations);
    return true;
}

static void repair_negative_unsigned(zxc_unit *unit, unsigned index) {
    const char *function = "function zxc_to_unsigned(n : integer; size : natural) return " NUMERIC "unsigned is begin "
                           "return " NUMERIC "unsigned(" NUMERIC "to_signed(n, size)); end;";
    declare_once(unit, "to_unsigned", function);
    if (g_hash_table_contains(unit->repairs, "to_unsigned"))
        zxc_unit_replace(unit, index, index + 1, "zxc_to_unsigned");
}

void zxc_repair_vendor_habits(zxc_vhdl_design *design) {
    for (unsigned u = 0; u < design->units->len; u++) {
        zxc_unit *unit = design->units->pdata[u];
        for (unsigned i = unit->is; i < unit->end; i++)
            if (zxc_tokens_match(unit->file, i, "to_unsigned ( -") && !zxc_tokens_match(unit->file, i - 1, "."))
                repair_negative_unsigned(unit, i);
            else if (zxc_tokens_match(unit->file, i, ": work . ? generic|port map"))
                zxc_unit_append(unit, i, "entity");
            else if (zxc_tokens_match(unit->file, i, "file ? : ? is in"))
                zxc_unit_replace(unit, i + 4, i + 6, "open read_mode is"); /* VHDL-87's way to open a file */
    }
}

/* The shorter operand is extended with zeros, or with its sign. */
bool zxc_repair_unequal_lengths(zxc_unit *unit, unsigned index) {
    if (!zxc_tokens_match(unit->file, index, "and|or|xor|nand|nor|xnor"))
        return false;
    static const struct {
        const char *type, *package, *number;
    } types[] = {{LOGIC "std_logic_vector", LOGIC, NUMERIC "unsigned"},
                 {NUMERIC "unsigned", NUMERIC, NUMERIC "unsigned"},
                 {NUMERIC "signed", NUMERIC, NUMERIC "signed"}};
    const char *op = zxc_token_at(unit->file, index)->word;
    g_autoptr(GString) text = g_string_new(NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(types); i++) {
        g_string_append_printf(
            text,
            "function \"%1$s\"(l, r : %2$s) return %2$s is "
            "constant n : natural := l'length + boolean'pos(r'length > l'length) * (r'length - l'length); "
            "begin return %2$s(" NUMERIC "\"%1$s\"(" NUMERIC "resize(%3$s(l), n), " NUMERIC
            "resize(%3$s(r), n))); end; ",
            op, types[i].type, types[i].number);
    }
    return declare_once(unit, op, text->str);
}

static bool repair_element_concatenation(zxc_unit *unit) {
    g_autoptr(GString) text = g_string_new(NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(vector_types); i++) {
        g_string_append_printf(text,
                               "function \"&\"(l, r : " LOGIC "std_ulogic) return %s is variable v : %s(0 to 1); "
                               "begin v(0) := l; v(1) := r; return v; end; ",
                               vector_types[i], vector_types[i]);
    }
    return declare_once(unit, "&", text->str);
}

/* How GHDL names an operand's type, and how to make it a numeric_std.signed of the same value. */
static bool describe_operand(const char *package, const char *code, const char *name, GString *type, GString *number) {
    bool is_signed = g_str_equal(code, "SGN") || g_str_equal(package, "STD_LOGIC_SIGNED");
    if (g_str_equal(code, "NAT") || g_str_equal(code, "INT")) {
        g_string_assign(type, "integer");
        g_string_printf(number, NUMERIC "to_signed(%s, 32)", name);
        return true;
    }
    if (g_str_equal(code, "SLV")) {
        g_string_assign(type, vector_types[0]);
    } else if (g_str_equal(code, "UNS") || g_str_equal(code, "SGN")) {
        g_string_printf(type, "%s%s", g_str_equal(package, "NUMERIC_STD") ? NUMERIC : ARITH,
                        is_signed ? "signed" : "unsigned");
    } else {
        return false;
    }
    if (is_signed) {
        g_string_printf(number, NUMERIC "signed(%s)", name);
    } else {
        g_string_printf(number, NUMERIC "signed(" NUMERIC "resize(" NUMERIC "unsigned(%s), %s'length + 1))", name,
                        name);
    }
    return true;
}

/* GHDL can work out few operators on constants, but it has those of numeric_std.signed. */
static bool repair_arithmetic(zxc_unit *unit, const char *message) {
    static const struct {
        const char *code, *symbol, *prefix, *used;
    } operators[] = {{"EQ", "=", "", "="}, {"NE", "/=", "not ", "="}, {"LT", "<", "", "<"},    {"LE", "<=", "", "<="},
                     {"GT", ">", "", ">"}, {"GE", ">=", "", ">="},    {"ADD", "+", NULL, "+"}, {"SUB", "-", NULL, "-"}};
    g_autoptr(GRegex) regex =
        g_regex_new("IEEE_(NUMERIC_STD|STD_LOGIC_[A-Z]+)_([A-Z]+)_([A-Z]{3})_([A-Z]{3})(?:_([A-Z]{3}))?$", 0, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    if (!g_regex_match(regex, message, 0, &match))
        return false;
    g_auto(GStrv) part = g_match_info_fetch_all(match);
    g_autoptr(GString) left = g_string_new(NULL), right = g_string_new(NULL);
    g_autoptr(GString) l = g_string_new(NULL), r = g_string_new(NULL);
    size_t i = 0;
    while (i < G_N_ELEMENTS(operators) && !g_str_equal(operators[i].code, part[2]))
        i++;
    if (i == G_N_ELEMENTS(operators) || !describe_operand(part[1], part[3], "l", left, l) ||
        !describe_operand(part[1], part[4], "r", right, r))
        return false;
    bool left_is_vector = !g_str_equal(left->str, "integer"), right_is_vector = !g_str_equal(right->str, "integer");
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text, "function \"%s\"(l : %s; r : %s) return ", operators[i].symbol, left->str, right->str);
    if (operators[i].prefix) {
        g_string_append_printf(text, "boolean is begin return %s" NUMERIC "\"%s\"(%s, %s); end;", operators[i].prefix,
                               operators[i].used, l->str, r->str);
    } else if (left_is_vector && right_is_vector && !g_str_equal(left->str, right->str)) {
        return false;
    } else {
        const char *type =
            part[5] && g_str_equal(part[5], "SLV") ? vector_types[0] : (left_is_vector ? left : right)->str;
        const char *a = left_is_vector ? "l" : "r", *b = right_is_vector ? "r" : "l";
        g_string_append_printf(text,
                               "%1$s is constant n : natural := %2$s'length + boolean'pos(%3$s'length > %2$s'length) * "
                               "(%3$s'length - %2$s'length); begin return %1$s(" NUMERIC "resize(" NUMERIC
                               "unsigned(" NUMERIC "\"%4$s\"(%5$s, %6$s)), n)); end;",
                               type, a, b, operators[i].used, l->str, r->str);
    }
    return declare_once(unit, part[0], text->str);
}

bool zxc_repair_static_operator(zxc_unit *unit, const char *message) {
    if (strstr(message, "unhandled IIR_PREDEFINED_ELEMENT_ELEMENT_CONCAT"))
        return repair_element_concatenation(unit);
    return strstr(message, "synth_static_dyadic_predefined: unhandled") && repair_arithmetic(unit, message);
}

static unsigned count_uses(const zxc_vhdl_design *design, const zxc_unit *package, const char *name) {
    unsigned count = 0;
    for (unsigned u = 0; u < design->units->len; u++) {
        const zxc_unit *unit = design->units->pdata[u];
        bool declared_again = false;
        unsigned uses = 0;
        for (unsigned i = unit->is; i < unit->end; i++) {
            if (g_str_equal(zxc_token_at(unit->file, i)->word, name)) {
                declared_again = declared_again || (unit != package && zxc_tokens_match(unit->file, i + 1, ":"));
                uses++;
            }
        }
        count += declared_again ? 0 : uses;
    }
    return count;
}

/* GHDL refuses a signal in a package. If one that is dropped was needed after all, GHDL says so. */
static void drop_unused_signal(const zxc_vhdl_design *design, zxc_unit *package, unsigned index) {
    unsigned end = zxc_tokens_find(package->file, index, package->end, ";");
    for (unsigned i = index + 1; i < zxc_tokens_find(package->file, index, end, ":"); i += 2)
        if (count_uses(design, package, zxc_token_at(package->file, i)->word) > 1)
            return;
    zxc_unit_replace(package, index, end + 1, "");
}

/* GHDL crashes on a shared variable with no initial value, so it gets the one that it would have anyway. */
static void initialise_shared_variable(zxc_unit *unit, unsigned index) {
    const zxc_vhdl_file *file = unit->file;
    unsigned end = zxc_tokens_find(file, index, unit->end, ";|:=");
    unsigned type = zxc_tokens_find(file, index, end, ":") + 1;
    if (zxc_tokens_match(file, end, ";") && type < end) {
        g_autofree char *subtype = zxc_tokens_text(file, type, end);
        g_autofree char *function = g_strdup_printf("subtype zxc_type_%1$u is %2$s; function zxc_initial_%1$u return "
                                                    "zxc_type_%1$u is variable v : zxc_type_%1$u; "
                                                    "begin return v; end;",
                                                    index, subtype);
        g_autofree char *value = g_strdup_printf(" := zxc_initial_%u", index);
        zxc_unit_prepend(unit, index, function);
        zxc_unit_prepend(unit, end, value);
    }
}

void zxc_repair_for_synthesis(zxc_vhdl_design *design, bool hides_constants) {
    for (unsigned u = 0; u < design->units->len; u++) {
        zxc_unit *unit = design->units->pdata[u];
        for (unsigned i = unit->is; i < unit->end; i = MAX(i, zxc_token_at(unit->file, i)->partner) + 1)
            if (unit->kind == ZXC_UNIT_PACKAGE && zxc_tokens_match(unit->file, i - 1, ";|is signal"))
                drop_unused_signal(design, unit, i);
            else if (unit->kind == ZXC_UNIT_ARCHITECTURE && zxc_tokens_match(unit->file, i, "shared variable"))
                initialise_shared_variable(unit, i);
        if (hides_constants)
            zxc_hide_constants(unit);
    }
}

bool zxc_has_shared_variable(const zxc_vhdl_design *design) {
    for (unsigned u = 0; u < design->units->len; u++) {
        const zxc_unit *unit = design->units->pdata[u];
        if (zxc_tokens_find(unit->file, unit->is, unit->end, "shared variable") < unit->end)
            return true;
    }
    return false;
}
