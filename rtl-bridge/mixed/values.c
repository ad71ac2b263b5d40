#include "rtl-bridge/mixed/values.h"

#include <stdint.h>
#include <string.h>

enum { BINARY = 2, INTEGER_BITS = 32, WIDEST_NUMBER = 64 };

static bool is_one_of(const char *type, const char *choices) {
    g_auto(GStrv) names = g_strsplit(choices, " ", -1);
    return g_strv_contains((const char *const *)names, type);
}

zxc_generic_form zxc_generic_kind(const zxc_vhdl_file *file, const zxc_interface_item *generic) {
    const char *type = zxc_interface_type(file, generic);
    return strcmp(type, "string") == 0 ? ZXC_GENERIC_STRING
           : strcmp(type, "real") == 0 ? ZXC_GENERIC_REAL
                                       : ZXC_GENERIC_BITS;
}

static guint64 number_of(const char *bits) {
    return g_ascii_strtoull(bits + strlen(bits) - MIN(strlen(bits), WIDEST_NUMBER), NULL, BINARY);
}

/* Verilog gives a boolean or an enumeration as a number, or as a string, which arrives as its bytes. NULL if these bits
 * do not spell a word. */
static char *word_of(const char *bits) {
    g_autoptr(GString) word = g_string_new("");
    for (size_t at = 0; strlen(bits) % CHAR_BIT == 0 && at < strlen(bits); at += CHAR_BIT) {
        g_autofree char *byte = g_strndup(bits + at, CHAR_BIT);
        if (word->len || number_of(byte))
            g_string_append_c(word, (char)number_of(byte));
    }
    return strlen(word->str) == word->len &&
                   g_regex_match_simple("^[a-z]\\w+$", word->str, G_REGEX_CASELESS | G_REGEX_RAW, 0)
               ? g_strdup(word->str)
               : NULL;
}

/* A Verilog number has a width of its own, and VHDL insists on the generic's. */
static char *vector_of(const zxc_vhdl_file *file, const zxc_interface_item *generic, const char *bits) {
    const char *type = zxc_interface_type(file, generic);
    unsigned bracket = generic->type;
    while (bracket < generic->value && !zxc_tokens_match(file, bracket, "("))
        bracket++;
    const unsigned close = zxc_token_at(file, bracket)->partner,
                   direction = zxc_tokens_find(file, bracket + 1, close, "to|downto");
    if (bracket == generic->value || direction == close)
        return g_strdup_printf("\"%s\"", bits);
    g_autofree char *left = zxc_tokens_text(file, bracket + 1, direction),
                    *right = zxc_tokens_text(file, direction + 1, close);
    if (strcmp(type, "bit_vector") == 0)
        return g_strdup_printf(
            "bit_vector(ieee.numeric_bit.resize(ieee.numeric_bit.unsigned'(\"%s\"), abs((%s) - (%s)) + 1))", bits, left,
            right);
    return g_strdup_printf("%s(ieee.numeric_std.resize(ieee.numeric_std.unsigned'(\"%s\"), abs((%s) - (%s)) + 1))",
                           type, bits, left, right);
}

char *zxc_value_in_vhdl(const zxc_vhdl_file *file, const zxc_interface_item *generic, const char *value) {
    const char *type = zxc_interface_type(file, generic);
    if (strcmp(type, "string") == 0) {
        g_autoptr(GString) text = g_string_new(value);
        g_string_replace(text, "\"", "\"\"", 0);
        return g_strdup_printf("\"%s\"", *value ? text->str : " ");
    }
    g_autofree char *bits = g_strdelimit(g_strdup(value), "xzXZ", '0'), *word = word_of(bits);
    const guint64 number = number_of(bits);
    if (strcmp(type, "real") == 0) {
        double real = 0;
        char text[G_ASCII_DTOSTR_BUF_SIZE];
        memcpy(&real, &number, sizeof real);
        return g_strdup(g_ascii_formatd(text, sizeof text, "%.17e", real));
    }
    if (is_one_of(type, "integer natural positive"))
        return g_strdup_printf("%" G_GINT64_FORMAT,
                               strlen(bits) == INTEGER_BITS ? (gint64)(int32_t)number : (gint64)number);
    if (is_one_of(type, "bit std_logic std_ulogic"))
        return g_strdup(number & 1 ? "'1'" : "'0'");
    if (is_one_of(type, "bit_vector std_logic_vector std_ulogic_vector signed unsigned"))
        return vector_of(file, generic, bits);
    if (word)
        return g_steal_pointer(&word);
    return strcmp(type, "boolean") == 0 ? g_strdup(number ? "true" : "false")
                                        : g_strdup_printf("%s'val(%" G_GUINT64_FORMAT ")", type, number);
}

char *zxc_default_in_verilog(const zxc_vhdl_file *file, const zxc_interface_item *port) {
    static const char *const forms[][2] = {{"^$|^false$|^\\( ?others ?=> ?'[0LUXZ-]' ?\\)$|^'[0LUXZ-]'$", "'0"},
                                           {"^true$|^\\( ?others ?=> ?'[1H]' ?\\)$|^'[1H]'$", "'1"},
                                           {"^b?\"([01]+)\"$", "'b\\1"},
                                           {"^x\"([0-9a-f_]+)\"$", "'h\\1"},
                                           {"^(-?[0-9]+)$", "\\1"}};
    g_autofree char *text = zxc_tokens_text(file, port->value + 1, port->end);
    for (size_t i = 0; i < G_N_ELEMENTS(forms); i++) {
        g_autoptr(GRegex) regex = g_regex_new(forms[i][0], G_REGEX_CASELESS | G_REGEX_RAW, 0, NULL);
        g_autoptr(GMatchInfo) match = NULL;
        if (g_regex_match(regex, text, 0, &match))
            return g_match_info_expand_references(match, forms[i][1], NULL);
    }
    return NULL;
}
