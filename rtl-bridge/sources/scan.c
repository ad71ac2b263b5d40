#include "rtl-bridge/sources/scan.h"

#include <string.h>

typedef enum { TOKEN_END, TOKEN_WORD, TOKEN_STRING, TOKEN_OTHER } token_kind;

typedef struct {
    token_kind kind;
    const char *start;
    size_t length;
} token;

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
    if (scan == NULL) {
        return;
    }
    g_ptr_array_unref(scan->units);
    g_ptr_array_unref(scan->packages);
    g_hash_table_unref(scan->uses);
    g_hash_table_unref(scan->macros_defined);
    g_hash_table_unref(scan->macros_used);
    g_array_unref(scan->references);
    g_hash_table_unref(scan->high_inputs);
    g_free(scan);
}

static bool is(token word, const char *text) {
    return word.kind != TOKEN_STRING && strlen(text) == word.length && strncmp(word.start, text, word.length) == 0;
}

static bool is_any_case(token word, const char *text) {
    return word.kind != TOKEN_STRING && strlen(text) == word.length &&
           g_ascii_strncasecmp(word.start, text, word.length) == 0;
}

static char *text_of(token word) {
    return g_strndup(word.start, word.length);
}

static char *lower_text_of(token word) {
    return g_ascii_strdown(word.start, (gssize)word.length);
}

static const char *skip_blanks_and_comments(const char *at, const char line_comment[2]) {
    for (;;) {
        if (g_ascii_isspace(*at)) {
            at++;
        } else if (at[0] == line_comment[0] && at[1] == line_comment[1]) {
            at += strcspn(at, "\n");
        } else if (at[0] == '/' && at[1] == '*') {
            const char *end = strstr(at + 2, "*/");
            at = end != NULL ? end + 2 : at + strlen(at);
        } else {
            return at;
        }
    }
}

static bool is_word_letter(char letter) {
    return g_ascii_isalnum(letter) || letter == '_' || letter == '$';
}

// A string that is never closed ends with its line.
static token read_string(const char **cursor, bool has_escapes) {
    const char *start = *cursor + 1;
    const char *at = start;
    while (*at != '\0' && *at != '"' && *at != '\n') {
        at += has_escapes && at[0] == '\\' && at[1] != '\0' ? 2 : 1;
    }
    *cursor = *at == '"' ? at + 1 : at;
    return (token){TOKEN_STRING, start, (size_t)(at - start)};
}

static token read_word_or_symbol(const char **cursor) {
    const char *start = *cursor;
    if (*start == '\0') {
        return (token){TOKEN_END, start, 0};
    }
    const char *at = start + 1;
    const bool is_word = is_word_letter(*start) || *start == '`';
    while (is_word && is_word_letter(*at)) {
        at++;
    }
    *cursor = at;
    return (token){is_word ? TOKEN_WORD : TOKEN_OTHER, start, (size_t)(at - start)};
}

static token next_verilog_token(const char **cursor) {
    *cursor = skip_blanks_and_comments(*cursor, "//");
    if (**cursor == '"') {
        return read_string(cursor, true);
    }
    if (**cursor == '\\') { // an escaped name, which runs to the next blank
        const token name = {TOKEN_WORD, *cursor + 1, strcspn(*cursor + 1, " \t\r\n")};
        *cursor = name.start + name.length;
        return name;
    }
    return read_word_or_symbol(cursor);
}

static token next_vhdl_token(const char **cursor) {
    const char *at = skip_blanks_and_comments(*cursor, "--");
    *cursor = at;
    if (*at == '"') {
        return read_string(cursor, false);
    }
    if (at[0] == '\'' && at[1] != '\0' && at[2] == '\'') {
        *cursor = at + 3;
        return (token){TOKEN_STRING, at + 1, 1};
    }
    return read_word_or_symbol(cursor);
}

// `recent` holds the last three tokens, newest first.
static void note_reference(zxc_scan *scan, const char *text, const token recent[3]) {
    zxc_file_reference reference = {(size_t)(recent[0].start - text), recent[0].length, ZXC_NAMES_HEADER};
    if (is(recent[2], "`define")) {
        reference.kind = ZXC_NAMES_MACRO_VALUE;
    } else if (is(recent[2], "$readmemh") || is(recent[2], "$readmemb")) {
        reference.kind = ZXC_NAMES_MEMORY_IMAGE;
    } else if (!is(recent[1], "`include")) {
        return;
    }
    g_array_append_val(scan->references, reference);
}

static void note_verilog_word(zxc_scan *scan, const token recent[3]) {
    const token word = recent[0];
    const bool after_lifetime = is(recent[1], "automatic") || is(recent[1], "static");
    const token keyword = after_lifetime ? recent[2] : recent[1];
    if (is(word, "automatic") || is(word, "static")) {
        return;
    }
    if (word.start[0] == '`') {
        g_hash_table_add(scan->macros_used, g_strndup(word.start + 1, word.length - 1));
    } else if (is(keyword, "`define")) {
        g_hash_table_add(scan->macros_defined, text_of(word));
    } else if (is(keyword, "`ifdef") || is(keyword, "`ifndef") || is(keyword, "`elsif")) {
        g_hash_table_add(scan->macros_used, text_of(word));
    } else if (is(keyword, "module") || is(keyword, "macromodule") || is(keyword, "interface") ||
               is(keyword, "primitive")) {
        g_ptr_array_add(scan->units, text_of(word));
    } else if (is(keyword, "package")) {
        g_ptr_array_add(scan->packages, text_of(word));
    }
}

// A unit is used as "name instance", "name #(", "name::item" or "name.modport port", or through a
// macro that stands for its name.
static void note_verilog_use(zxc_scan *scan, const token recent[3]) {
    const token after = recent[0];
    const bool is_end_label = is(recent[2], ":") && (is(after, "module") || after.start[0] == '`');
    if (recent[1].kind != TOKEN_WORD || is(recent[2], "module") || is_end_label) {
        return;
    }
    if (after.kind == TOKEN_WORD || is(after, "#") || is(after, ".") || (is(after, ":") && after.start[1] == ':')) {
        g_hash_table_add(scan->uses, text_of(recent[1]));
    }
}

static void shift(token recent[3], token newest) {
    recent[2] = recent[1];
    recent[1] = recent[0];
    recent[0] = newest;
}

zxc_scan *zxc_scan_verilog(const char *text) {
    zxc_scan *scan = new_scan();
    token recent[3] = {{TOKEN_END, text, 0}, {TOKEN_END, text, 0}, {TOKEN_END, text, 0}};
    const char *cursor = text;
    do {
        shift(recent, next_verilog_token(&cursor));
        note_verilog_use(scan, recent);
        if (recent[0].kind == TOKEN_STRING) {
            note_reference(scan, text, recent);
        } else if (recent[0].kind == TOKEN_WORD) {
            note_verilog_word(scan, recent);
            if (is(recent[2], "`define")) {
                g_hash_table_add(scan->uses, text_of(recent[0]));
            }
        }
    } while (recent[0].kind != TOKEN_END);
    return scan;
}

// Reads "a, b : in std_logic := '1'" and the like, up to the entity's "end".
static void read_entity(zxc_scan *scan, token entity, const char **cursor) {
    g_autofree char *prefix = lower_text_of(entity);
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    enum { NAMES, TYPE, DEFAULT } part = NAMES;
    for (token word = next_vhdl_token(cursor); word.kind != TOKEN_END && !is_any_case(word, "end");
         word = next_vhdl_token(cursor)) {
        if (is(word, ";") || is_any_case(word, "port")) {
            g_ptr_array_set_size(names, 0);
            part = NAMES;
        } else if (is(word, ":")) {
            part = part == NAMES ? TYPE : DEFAULT;
        } else if (part == NAMES && word.kind == TOKEN_WORD) {
            g_autofree char *name = lower_text_of(word);
            g_ptr_array_add(names, g_strconcat(prefix, ".", name, NULL));
        } else if (part == DEFAULT && word.kind == TOKEN_STRING && word.length > 0 &&
                   strspn(word.start, "1H") >= word.length) {
            while (names->len > 0) {
                g_hash_table_add(scan->high_inputs, g_ptr_array_steal_index(names, names->len - 1));
            }
        }
    }
}

zxc_scan *zxc_scan_vhdl(const char *text) {
    zxc_scan *scan = new_scan();
    token recent[3] = {{TOKEN_END, text, 0}, {TOKEN_END, text, 0}, {TOKEN_END, text, 0}};
    const char *cursor = text;
    do {
        shift(recent, next_vhdl_token(&cursor));
        if (recent[1].kind != TOKEN_WORD) {
            continue;
        }
        if (is_any_case(recent[2], "entity") && is_any_case(recent[0], "is")) {
            g_ptr_array_add(scan->units, text_of(recent[1]));
            read_entity(scan, recent[1], &cursor);
        } else if ((is(recent[2], ":") || is(recent[2], ".") || is_any_case(recent[2], "component")) &&
                   (is_any_case(recent[0], "port") || is_any_case(recent[0], "generic") || is(recent[0], "("))) {
            g_hash_table_add(scan->uses, lower_text_of(recent[1]));
        }
    } while (recent[0].kind != TOKEN_END);
    return scan;
}
