/* Quartus's .qsf and .qip files. They are Tcl, of which this knows the little that such files use. */
#include <string.h>

#include "rtl-bridge/sources/collect.h"

enum { DEEPEST_NESTING = 32, FOLDERS_SEARCHED = 4, LONGEST_WORD = 1 << 16 };

#define LIST_SEPARATOR "\x1F"

typedef struct {
    zxc_collection *collection;
    const char *path, *folder;
    GHashTable *variables;
    const char *at;
    unsigned depth;
    bool is_unknown; /* the command being read has a part that could not be worked out */
} script;

static GStrv read_command(script *in, char closer);

static char *evaluate_file(char **words) {
    if (strcmp(words[0], "join") == 0) {
        char **from = words + 1;
        for (char **word = from; *word; word++)
            from = g_path_is_absolute(*word) ? word : from;
        return g_build_filenamev(from);
    }
    if (strcmp(words[0], "dirname") == 0)
        return g_path_get_dirname(words[1]);
    return strcmp(words[0], "normalize") == 0 ? g_strdup(words[1]) : NULL;
}

/* NULL if the command is not known. */
static char *evaluate(const script *in, char **words) {
    const guint count = g_strv_length(words);
    if (count >= 3 && strcmp(words[0], "file") == 0)
        return evaluate_file(words + 1);
    if (count == 2 && strcmp(words[0], "info") == 0 && strcmp(words[1], "script") == 0)
        return g_strdup(in->path);
    if (count >= 1 && strcmp(words[0], "list") == 0)
        return g_strjoinv(LIST_SEPARATOR, words + 1);
    if (count == 3 && strcmp(words[0], "join") == 0) {
        g_auto(GStrv) items = g_strsplit(words[1], LIST_SEPARATOR, -1);
        return g_strjoinv(words[2], items);
    }
    return NULL;
}

static void substitute_command(script *in, GString *word) {
    if (in->depth == DEEPEST_NESTING) {
        in->is_unknown = true;
        return;
    }
    in->depth++;
    g_auto(GStrv) words = read_command(in, ']');
    in->depth--;
    in->at += *in->at == ']';
    g_autofree char *result = evaluate(in, words);
    in->is_unknown |= !result || word->len > LONGEST_WORD;
    g_string_append(word, in->is_unknown ? "" : result);
}

/* $name, ${name} or $::name(index) */
static void substitute_variable(script *in, GString *word) {
    const bool is_braced = *in->at == '{';
    const char *start = in->at + is_braced;
    const char *end =
        start + (is_braced ? strcspn(start, "}\n") : strspn(start, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_:"));
    if (*end == '(')
        end += strcspn(end, ")\n");
    end += *end == ')';
    in->at = end + (is_braced && *end == '}');
    start += MIN(strspn(start, ":"), (size_t)(end - start));
    g_autofree char *name = g_strndup(start, (gsize)(end - start));
    const char *value = g_hash_table_lookup(in->variables, name);
    if (g_str_has_prefix(name, "env(") && g_str_has_suffix(name, ")"))
        value = g_getenv(g_strdelimit(name, ")", '\0') + strlen("env("));
    in->is_unknown |= !value || word->len > LONGEST_WORD;
    g_string_append(word, in->is_unknown ? "" : value);
}

static char *read_braces(script *in) {
    const char *start = ++in->at;
    for (int open = 1; *in->at && (open += (*in->at == '{') - (*in->at == '}'));)
        in->at++;
    char *word = g_strndup(start, (gsize)(in->at - start));
    in->at += *in->at == '}';
    return word;
}

static char *read_word(script *in, char closer) {
    if (*in->at == '{')
        return read_braces(in);
    const bool is_quoted = *in->at == '"';
    GString *word = g_string_new("");
    for (in->at += is_quoted; *in->at && *in->at != '\n';) {
        const char letter = *in->at;
        if (is_quoted
                ? letter == '"'
                : g_ascii_isspace(letter) || letter == ';' || letter == closer || g_str_has_prefix(in->at, "\\\n"))
            break;
        in->at++;
        if (letter == '[')
            substitute_command(in, word);
        else if (letter == '$')
            substitute_variable(in, word);
        else if (letter == '\\' && *in->at && strchr("\"[]$\\ ", *in->at))
            g_string_append_c(word, *in->at++);
        else
            g_string_append_c(word, letter);
    }
    in->at += is_quoted && *in->at == '"';
    return g_string_free(word, FALSE);
}

static GStrv read_command(script *in, char closer) {
    g_autoptr(GStrvBuilder) words = g_strv_builder_new();
    while (*in->at && *in->at != '\n' && *in->at != ';' && *in->at != closer) {
        if (g_str_has_prefix(in->at, "\\\n")) {
            in->at += 2;
        } else if (g_ascii_isspace(*in->at)) {
            in->at++;
        } else if (*in->at == '#') {
            in->at += strcspn(in->at, "\n");
        } else {
            g_autofree char *word = read_word(in, closer);
            g_strv_builder_add(words, word);
        }
    }
    return g_strv_builder_end(words);
}

/* A relative path starts from the project. A .qip that is read alone does not say where that is. */
static char *locate(const script *in, const char *name) {
    g_autofree char *first = zxc_windows_path(in->collection->project_folder, name);
    g_autofree char *folder = g_strdup(in->folder);
    for (unsigned i = 0; i < FOLDERS_SEARCHED && !g_file_test(first, G_FILE_TEST_EXISTS); i++) {
        g_autofree char *path = zxc_windows_path(folder, name);
        if (g_file_test(path, G_FILE_TEST_EXISTS))
            return zxc_moved_path(in->collection->moved, path);
        g_autofree char *child = folder;
        folder = g_path_get_dirname(child);
    }
    return zxc_moved_path(in->collection->moved, first);
}

/* The value of the option -name, and the one word that belongs to no option. */
static bool split_assignment(char **words, const char **name, const char **value) {
    *name = *value = NULL;
    for (char **word = words + 1; *word; word++) {
        if (strcmp(*word, "-remove") == 0 || strcmp(*word, "-disable") == 0 || strcmp(*word, "-to") == 0)
            return false;
        if (**word != '-' || !g_ascii_isalpha((*word)[1]) || !word[1])
            *value = *word;
        else if (strcmp(*word++, "-name") == 0)
            *name = *word;
    }
    return *name && *value;
}

static bool take_script(const script *in, const char *name, GError **error) {
    g_autofree char *path = locate(in, name);
    if (g_file_test(path, G_FILE_TEST_EXISTS))
        return zxc_collect_list(in->collection, path, zxc_parse_quartus, error);
    g_ptr_array_add(in->collection->missing, g_steal_pointer(&path));
    return true;
}

static bool names_source(const char *name) {
    return g_regex_match_simple("^(VHDL|(SYSTEM)?VERILOG|VERILOG_INCLUDE|SOURCE|QIP|MIF|HEX)_FILE$", name,
                                G_REGEX_CASELESS | G_REGEX_RAW, 0);
}

static bool take_assignment(const script *in, const char *name, const char *value, GError **error) {
    zxc_collection *collection = in->collection;
    if (g_ascii_strcasecmp(name, "SOURCE_TCL_SCRIPT_FILE") == 0)
        return take_script(in, value, error);
    if (g_ascii_strcasecmp(name, "VERILOG_MACRO") == 0) {
        g_ptr_array_add(collection->defines, g_strdup(value));
    } else if (g_ascii_strcasecmp(name, "TOP_LEVEL_ENTITY") == 0) {
        g_free(collection->top);
        collection->top = g_strdup(value);
    } else if (g_ascii_strcasecmp(name, "SEARCH_PATH") == 0) {
        g_autofree char *folder = locate(in, value);
        return !g_file_test(folder, G_FILE_TEST_IS_DIR) ||
               (zxc_collect_include_folder(collection, folder, error) && zxc_collect(collection, folder, error));
    } else if (names_source(name)) {
        g_autofree char *path = locate(in, value);
        return zxc_collect_member(collection, path, error);
    }
    return true;
}

static bool take_command(const script *in, char **words, GError **error) {
    const guint count = g_strv_length(words);
    const char *name = NULL, *value = NULL;
    if (count == 3 && strcmp(words[0], "set") == 0)
        g_hash_table_insert(in->variables, g_strdup(words[1]), g_strdup(words[2]));
    else if (count == 2 && strcmp(words[0], "source") == 0)
        return take_script(in, words[1], error);
    else if (count && strcmp(words[0], "set_global_assignment") == 0 && split_assignment(words, &name, &value))
        return take_assignment(in, name, value, error);
    else if (count == 4 && strcmp(words[0], "set_parameter") == 0 && split_assignment(words, &name, &value))
        g_ptr_array_add(in->collection->top_parameters, g_strconcat(name, "=", value, NULL));
    return true;
}

static unsigned line_at(const char *text, const char *place) {
    unsigned line = 1;
    for (; text < place; text++)
        line += *text == '\n';
    return line;
}

static void note_passed_over(const script *in, unsigned line) {
    g_autofree char *note =
        g_strdup_printf("%s:%u is passed over: only Quartus can tell which files it names\n", in->path, line);
    if (!strstr(in->collection->notes->str, note))
        g_string_append(in->collection->notes, note);
}

static bool run_script(script *in, const char *text, GError **error) {
    for (; *in->at; in->at += *in->at != '\0') {
        const char *start = in->at;
        in->is_unknown = false;
        g_auto(GStrv) words = read_command(in, '\0');
        const bool is_passed_over =
            in->is_unknown || (*words && g_strv_contains((const char *[]){"if", "foreach", "switch", NULL}, *words));
        if (is_passed_over && g_strstr_len(start, in->at - start, "_FILE"))
            note_passed_over(in, line_at(text, start));
        if (!is_passed_over && !take_command(in, words, error)) {
            g_prefix_error(error, "%s:%u: ", in->path, line_at(text, start));
            return false;
        }
    }
    return true;
}

bool zxc_parse_quartus(zxc_collection *collection, const char *path, const char *text, GError **error) {
    g_autofree char *absolute = g_canonicalize_filename(path, NULL), *folder = g_path_get_dirname(absolute);
    g_autoptr(GHashTable) variables = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    g_hash_table_insert(variables, g_strdup("quartus(qip_path)"), g_strconcat(folder, "/", NULL));
    script in = {.collection = collection, .path = absolute, .folder = folder, .variables = variables, .at = text};
    const char *outer = collection->project_folder;
    collection->project_folder = outer ? outer : folder;
    const bool ran = run_script(&in, text, error);
    collection->project_folder = outer;
    return ran;
}
