#include "rtl-bridge/sources/scan.h"

#include <string.h>

#include "rtl-bridge/sources/lexemes.h"

static GHashTable *new_set(void) {
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
}

static zxc_scan *new_scan(void) {
    zxc_scan *scan = g_new0(zxc_scan, 1);
    scan->units = g_ptr_array_new_with_free_func(g_free);
    scan->packages = g_ptr_array_new_with_free_func(g_free);
    scan->uses = new_set();
    scan->macros_defined = new_set();
    scan->macros_used = new_set();
    scan->references = g_array_new(FALSE, FALSE, sizeof(zxc_file_reference));
    scan->high_inputs = new_set();
    return scan;
}

void zxc_scan_free(zxc_scan *scan) {
    if (scan == NULL)
        return;
    g_ptr_array_unref(scan->units);
    g_ptr_array_unref(scan->packages);
    g_hash_table_unref(scan->uses);
    g_hash_table_unref(scan->macros_defined);
    g_hash_table_unref(scan->macros_used);
    g_array_unref(scan->references);
    g_hash_table_unref(scan->high_inputs);
    g_free(scan);
}

// `recent` holds the last three tokens, newest first.
static void note_reference(zxc_scan *scan, const char *text, const zxc_lexeme recent[3]) {
    zxc_file_reference reference = {(size_t)(recent[0].start - text), recent[0].length, ZXC_NAMES_HEADER};
    if (zxc_lexeme_is(recent[2], "`define"))
        reference.kind = ZXC_NAMES_MACRO_VALUE;
    else if (zxc_lexeme_is(recent[2], "$readmemh") || zxc_lexeme_is(recent[2], "$readmemb"))
        reference.kind = ZXC_NAMES_MEMORY_IMAGE;
    else if (!zxc_lexeme_is(recent[1], "`include"))
        return;
    g_array_append_val(scan->references, reference);
}

static void note_verilog_word(zxc_scan *scan, const zxc_lexeme recent[3]) {
    const zxc_lexeme word = recent[0];
    const bool after_lifetime = zxc_lexeme_is(recent[1], "automatic") || zxc_lexeme_is(recent[1], "static");
    const zxc_lexeme keyword = after_lifetime ? recent[2] : recent[1];
    if (zxc_lexeme_is(word, "automatic") || zxc_lexeme_is(word, "static"))
        return;
    if (word.start[0] == '`')
        g_hash_table_add(scan->macros_used, g_strndup(word.start + 1, word.length - 1));
    else if (zxc_lexeme_is(keyword, "`define"))
        g_hash_table_add(scan->macros_defined, zxc_lexeme_text(word));
    else if (zxc_lexeme_is(keyword, "`ifdef") || zxc_lexeme_is(keyword, "`ifndef") || zxc_lexeme_is(keyword, "`elsif"))
        g_hash_table_add(scan->macros_used, zxc_lexeme_text(word));
    else if (zxc_lexeme_is(keyword, "module") || zxc_lexeme_is(keyword, "macromodule") ||
             zxc_lexeme_is(keyword, "interface") || zxc_lexeme_is(keyword, "primitive"))
        g_ptr_array_add(scan->units, zxc_lexeme_text(word));
    else if (zxc_lexeme_is(keyword, "package"))
        g_ptr_array_add(scan->packages, zxc_lexeme_text(word));
}

// A unit is used as "name instance", "name #(", "name::item" or "name.modport port", or through a
// macro that stands for its name.
static void note_verilog_use(zxc_scan *scan, const zxc_lexeme recent[3]) {
    const zxc_lexeme after = recent[0];
    const bool is_end_label =
        zxc_lexeme_is(recent[2], ":") && (zxc_lexeme_is(after, "module") || after.start[0] == '`');
    if (recent[1].kind != ZXC_LEXEME_WORD || zxc_lexeme_is(recent[2], "module") || is_end_label)
        return;
    if (after.kind == ZXC_LEXEME_WORD || zxc_lexeme_is(after, "#") || zxc_lexeme_is(after, ".") ||
        (zxc_lexeme_is(after, ":") && after.start[1] == ':'))
        g_hash_table_add(scan->uses, zxc_lexeme_text(recent[1]));
}

static void shift(zxc_lexeme recent[3], zxc_lexeme newest) {
    recent[2] = recent[1];
    recent[1] = recent[0];
    recent[0] = newest;
}

zxc_scan *zxc_scan_verilog(const char *text) {
    zxc_scan *scan = new_scan();
    zxc_lexeme recent[3] = {{ZXC_LEXEME_END, text, 0}, {ZXC_LEXEME_END, text, 0}, {ZXC_LEXEME_END, text, 0}};
    const char *cursor = text;
    do {
        shift(recent, zxc_next_verilog_lexeme(&cursor));
        note_verilog_use(scan, recent);
        if (recent[0].kind == ZXC_LEXEME_STRING) {
            note_reference(scan, text, recent);
        } else if (recent[0].kind == ZXC_LEXEME_WORD) {
            note_verilog_word(scan, recent);
            if (zxc_lexeme_is(recent[2], "`define"))
                g_hash_table_add(scan->uses, zxc_lexeme_text(recent[0]));
        }
    } while (recent[0].kind != ZXC_LEXEME_END);
    return scan;
}

// Reads "a, b : in std_logic := '1'" and the like, up to the entity's "end".
static void read_entity(zxc_scan *scan, zxc_lexeme entity, const char **cursor) {
    g_autofree char *prefix = zxc_lexeme_lower_text(entity);
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    enum { NAMES, TYPE, DEFAULT } part = NAMES;
    for (zxc_lexeme word = zxc_next_vhdl_lexeme(cursor);
         word.kind != ZXC_LEXEME_END && !zxc_lexeme_is_any_case(word, "end"); word = zxc_next_vhdl_lexeme(cursor)) {
        if (zxc_lexeme_is(word, ";") || zxc_lexeme_is_any_case(word, "port")) {
            g_ptr_array_set_size(names, 0);
            part = NAMES;
        } else if (zxc_lexeme_is(word, ":")) {
            part = part == NAMES ? TYPE : DEFAULT;
        } else if (part == NAMES && word.kind == ZXC_LEXEME_WORD) {
            g_autofree char *name = zxc_lexeme_lower_text(word);
            g_ptr_array_add(names, g_strconcat(prefix, ".", name, NULL));
        } else if (part == DEFAULT && word.kind == ZXC_LEXEME_STRING && word.length > 0 &&
                   strspn(word.start, "1H") >= word.length) {
            while (names->len > 0)
                g_hash_table_add(scan->high_inputs, g_ptr_array_steal_index(names, names->len - 1));
        }
    }
}

zxc_scan *zxc_scan_vhdl(const char *text) {
    zxc_scan *scan = new_scan();
    zxc_lexeme recent[3] = {{ZXC_LEXEME_END, text, 0}, {ZXC_LEXEME_END, text, 0}, {ZXC_LEXEME_END, text, 0}};
    const char *cursor = text;
    do {
        shift(recent, zxc_next_vhdl_lexeme(&cursor));
        if (recent[1].kind != ZXC_LEXEME_WORD)
            continue;
        if (zxc_lexeme_is_any_case(recent[2], "entity") && zxc_lexeme_is_any_case(recent[0], "is")) {
            g_ptr_array_add(scan->units, zxc_lexeme_text(recent[1]));
            read_entity(scan, recent[1], &cursor);
        } else if ((zxc_lexeme_is(recent[2], ":") || zxc_lexeme_is(recent[2], ".") ||
                    zxc_lexeme_is_any_case(recent[2], "component")) &&
                   (zxc_lexeme_is_any_case(recent[0], "port") || zxc_lexeme_is_any_case(recent[0], "generic") ||
                    zxc_lexeme_is(recent[0], "("))) {
            g_hash_table_add(scan->uses, zxc_lexeme_lower_text(recent[1]));
        }
    } while (recent[0].kind != ZXC_LEXEME_END);
    return scan;
}
