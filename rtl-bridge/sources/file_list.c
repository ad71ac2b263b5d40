/* The .f lists that Verilator and the commercial simulators read: paths and options, separated by blanks. */
#include <string.h>

#include "rtl-bridge/sources/collect.h"

typedef struct {
    zxc_collection *collection;
    char *folder;
    const char *at;
    unsigned line;
} list_reader;

static void skip_to_word(list_reader *reader) {
    for (const char *end = reader->at;; reader->at = end) {
        const char *at = reader->at;
        if (g_ascii_isspace(*at))
            end = at + 1;
        else if (*at == '#' || strncmp(at, "//", 2) == 0)
            end = at + strcspn(at, "\n");
        else if (strncmp(at, "/*", 2) == 0)
            end = strstr(at + 2, "*/") ? strstr(at + 2, "*/") + 2 : at + strlen(at);
        else
            return;
        for (; at < end; at++)
            reader->line += *at == '\n';
    }
}

/* Appends the value of $NAME, ${NAME} or $(NAME). One that is not set stays as written, since a path may hold a $. */
static const char *expand_variable(const char *dollar, GString *word) {
    const bool is_bracketed = dollar[1] == '{' || dollar[1] == '(';
    const char *start = dollar + (is_bracketed ? 2 : 1);
    const char *end = start;
    while (g_ascii_isalnum(*end) || *end == '_')
        end++;
    g_autofree char *name = g_strndup(start, (gsize)(end - start));
    const char *value = *name ? g_getenv(name) : NULL;
    if (!value || (is_bracketed && *end != '}' && *end != ')')) {
        g_string_append_c(word, '$');
        return dollar + 1;
    }
    g_string_append(word, value);
    return is_bracketed ? end + 1 : end;
}

/* NULL at the end of the list. */
static char *next_word(list_reader *reader) {
    skip_to_word(reader);
    const char *at = reader->at;
    if (!*at)
        return NULL;
    GString *word = g_string_new("");
    bool is_quoted = false;
    while (*at && *at != '\n' && (is_quoted || !g_ascii_isspace(*at))) {
        if (*at == '"') {
            is_quoted = !is_quoted;
            at++;
        } else if (*at == '$') {
            at = expand_variable(at, word);
        } else {
            at += at[0] == '\\' && at[1] && strchr("\" $", at[1]);
            g_string_append_c(word, *at++);
        }
    }
    reader->at = at;
    return g_string_free(word, FALSE);
}

/* Tools differ on what a relative path starts from, so the list's own folder is tried, then the current one. */
static char *locate(const list_reader *reader, const char *path) {
    g_autofree char *here = zxc_moved_path(reader->collection->moved, path);
    g_autofree char *beside = g_path_is_absolute(path) ? g_strdup(here) : g_build_filename(reader->folder, path, NULL);
    if (!g_file_test(beside, G_FILE_TEST_EXISTS) && g_file_test(here, G_FILE_TEST_EXISTS))
        return g_steal_pointer(&here);
    return g_steal_pointer(&beside);
}

static void undefine(GPtrArray *defines, const char *name) {
    for (guint i = defines->len; i-- > 0;)
        if (g_str_has_prefix(defines->pdata[i], name) && strcspn(defines->pdata[i], "=") == strlen(name))
            g_ptr_array_remove_index(defines, i);
}

/* `option` is a letter: one of -I -D -U -G -f -y -v, or t for the top. */
static bool apply(list_reader *reader, char option, const char *value, GError **error) {
    zxc_collection *collection = reader->collection;
    g_autofree char *path = locate(reader, value);
    switch (option) {
    case 'I': return zxc_collect_include_folder(collection, path, error);
    case 'D': g_ptr_array_add(collection->defines, g_strdup(value)); return true;
    case 'U': undefine(collection->defines, value); return true;
    case 'G': g_ptr_array_add(collection->parameters, g_strdup(value)); return true;
    case 'f': return zxc_collect_list(collection, path, zxc_parse_file_list, error);
    case 'y': return zxc_collect(collection, path, error) && zxc_collect_include_folder(collection, path, error);
    case 't':
        g_free(collection->top);
        collection->top = g_strdup(value);
        return true;
    default: return zxc_collect(collection, path, error);
    }
}

static bool apply_each(list_reader *reader, char option, const char *joined_by_plus, GError **error) {
    g_auto(GStrv) values = g_strsplit(joined_by_plus, "+", -1);
    for (char **value = values; *value; value++)
        if (**value && !apply(reader, option, *value, error))
            return false;
    return true;
}

static bool matches(const char *pattern, const char *option) {
    g_autofree char *whole = g_strconcat("^(", pattern, ")$", NULL);
    return g_regex_match_simple(whole, option, G_REGEX_RAW, 0);
}

/* Options that choose warnings, a dialect, or what Verilator makes and how. The build settles those for itself. */
static bool pass_over(list_reader *reader, const char *word, GError **error) {
    static const char with_value[] =
        "CFLAGS|LDFLAGS|MAKEFLAGS|Mdir|o|make|compiler|(no-)?clk|(default-)?language|(mod-)?prefix|(build|verilate)-"
        "jobs|"
        "(converge|error|expand|reloop|unroll)-limit|unroll-(count|stmts)|output-(split.*|groups)|inline-mult|"
        "gate-stmts|if-depth|max-num-width|l2-name|lib-create|pins-bv|threads(-dpi|-max-mtasks)?|timescale(-override)?|"
        "trace-(depth|max-array|max-width|threads)|coverage-max-width|x-(assign|initial)|(xml|waiver)-output|"
        "(debugi|dumpi).*|unused-regexp|comp-limit-.*";
    static const char alone[] =
        "W.*|O[0-9a-zA-Z]*|fno-.*|j[0-9]*|sv|sverilog|timescale=.*|MMD|MP|"
        "(no-?)?(assert.*|autoflush|bbox-.*|binary|build|cc|sc|exe|main|coverage.*|debug.*|decoration|dump-.*|flatten|"
        "hierarchical|lint-only|(json|xml)-only|pins.*|private|prof-.*|public.*|quiet.*|relative-includes|"
        "report-unoptflat|savable|skip-identical|stats.*|structs-packed|timing|trace.*|vpi|x-initial-edge)|"
        "\\+(libext\\+.*|[-0-9a-z]*ext\\+.*|v2k|notimingchecks|nospecify|librescan|verilator\\+.*)";
    const char *option = word + MIN(2, strspn(word, "-"));
    if (strcmp(option, "j") == 0) {
        skip_to_word(reader);
        reader->at += strspn(reader->at, G_CSET_DIGITS);
    } else if (matches(with_value, option)) {
        g_autofree char *value = next_word(reader);
        return value || zxc_fail(error, "%s needs a value", word);
    }
    return matches(alone, option) || zxc_fail(error, "the option %s is not supported in a file list", word);
}

/* zxcosim is the testbench, so the list's own is not wanted. */
static bool is_testbench(const char *path) {
    return matches(".*\\.(c|cc|cpp|cxx|o|a|so)", path) && !g_file_test(path, G_FILE_TEST_IS_DIR);
}

static bool take_word(list_reader *reader, const char *word, GError **error) {
    static const struct {
        const char *spelling;
        char option;
    } with_value[] = {{"-f", 'f'},   {"-F", 'f'},      {"-y", 'y'},          {"-v", 'v'},
                      {"-I", 'I'},   {"-incdir", 'I'}, {"-FI", 'v'},         {"-top-module", 't'},
                      {"-top", 't'}, {"--top", 't'},   {"--top-module", 't'}};
    for (size_t i = 0; i < G_N_ELEMENTS(with_value); i++) {
        if (strcmp(word, with_value[i].spelling) != 0)
            continue;
        g_autofree char *value = next_word(reader);
        return value && *value ? apply(reader, with_value[i].option, value, error)
                               : zxc_fail(error, "%s needs a value", word);
    }
    if (g_str_has_prefix(word, "+incdir+"))
        return apply_each(reader, 'I', word + strlen("+incdir+"), error);
    if (g_str_has_prefix(word, "+define+"))
        return apply_each(reader, 'D', word + strlen("+define+"), error);
    if (g_str_has_prefix(word, "-pvalue+"))
        return apply(reader, 'G', word + strlen("-pvalue+"), error);
    if (word[0] == '-' && word[1] && strchr("IDUG", word[1]) && word[2])
        return apply(reader, word[1], word + 2, error);
    if (word[0] == '-' || word[0] == '+')
        return pass_over(reader, word, error);
    return !*word || is_testbench(word) || apply(reader, 'v', word, error);
}

bool zxc_parse_file_list(zxc_collection *collection, const char *path, const char *text, GError **error) {
    g_autofree char *folder = g_path_get_dirname(path);
    list_reader reader = {collection, folder, text, 1};
    for (;;) {
        g_autofree char *word = next_word(&reader);
        if (!word)
            return true;
        if (!take_word(&reader, word, error)) {
            g_prefix_error(error, "%s:%u: ", path, reader.line);
            return false;
        }
    }
}
