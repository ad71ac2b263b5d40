#include "rtl-bridge/compare/netlist/yosys.h"

#include <string.h>
#include <sys/stat.h>

#include "rtl-bridge/cache.h"
#include "rtl-bridge/verilator/wrapper.h"
#include "support/intern.h"
#include "support/process.h"

#define SOURCE_FILE "design.v"
#define NETLIST_FILE "design.json"
#define NAME_CHARACTERS G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_$"

enum { TOOL_SECONDS = 1200, FOLDERS_SEARCHED = 4, DECIMAL = 10 };

/* No pass here takes an X as a don't-care. A register is named after the wire that it drives. */
static const char script[] = "-defer -nopp -noblackbox " SOURCE_FILE "; hierarchy -check -top " ZXC_YOSYS_WRAPPER
                             "; proc -norom; memory_collect; rename -wire t:$*dff* t:$*latch*; opt_clean; setattr "
                             "-unset src w:*; write_json " NETLIST_FILE;

typedef struct {
    const zxc_sources *sources;
    const char *text;
} job;

static bool write_text(const char *folder, const char *name, const char *text, GError **error) {
    g_autofree char *path = g_build_filename(folder, name, NULL);
    return g_file_set_contents_full(path, text, -1, G_FILE_SET_CONTENTS_NONE, DEFFILEMODE, error);
}

static bool refuse(const zxc_sources *sources, const char *tool, const char *log, GError **error) {
    const char *first = strstr(log, "ERROR: ");
    while (first && first > log && first[-1] != '\n')
        first--;
    g_autofree char *restored = zxc_sources_restore_paths(sources, first ? first : log);
    return zxc_fail(error, "%s cannot read %s:\n%s%s", tool, sources->top, g_strchomp(restored),
                    strstr(restored, "is not part of the design")
                        ? "\nEvery module must be Verilog here. If that one is VHDL, compare it by itself with --top."
                        : "");
}

static bool preprocess(const char *folder, void *context, GError **error) {
    const zxc_sources *sources = ((const job *)context)->sources;
    g_autoptr(GStrvBuilder) words = g_strv_builder_new();
    g_strv_builder_add_many(words, "verilator", "-E", "-Wno-fatal", NULL);
    for (guint i = 0; i < sources->defines->len; i++) {
        g_autofree char *flag = g_strconcat("-D", sources->defines->pdata[i], NULL);
        g_strv_builder_add(words, flag);
    }
    for (guint i = 0; i < sources->verilog->len; i++) {
        const zxc_verilog_copy *copy = sources->verilog->pdata[i];
        if (!write_text(folder, copy->name, copy->text, error))
            return false;
        if (!copy->is_header)
            g_strv_builder_add(words, copy->name);
    }
    g_auto(GStrv) argv = g_strv_builder_end(words);
    g_autoptr(GString) out = g_string_new(NULL), err = g_string_new(NULL);
    zxc_process verilator = {.argv = (const char *const *)argv,
                             .folder = folder,
                             .package = "verilator",
                             .timeout_seconds = TOOL_SECONDS,
                             .out = out,
                             .err = err};
    return zxc_process_run(&verilator, error) && (!verilator.status || refuse(sources, "Verilator", err->str, error)) &&
           write_text(folder, SOURCE_FILE, out->str, error);
}

static char *preprocessed_text(const zxc_sources *sources, GError **error) {
    g_autoptr(GChecksum) key = zxc_cache_key_new();
    for (guint i = 0; i < sources->defines->len; i++)
        zxc_cache_key_add_text(key, sources->defines->pdata[i]);
    for (guint i = 0; i < sources->verilog->len; i++) {
        const zxc_verilog_copy *copy = sources->verilog->pdata[i];
        zxc_cache_key_add_text(key, copy->is_header ? "" : copy->name);
        zxc_cache_key_add_text(key, copy->text);
    }
    if (!zxc_cache_key_add_tool(key, "verilator", "verilator", error))
        return NULL;
    g_autofree char *folder = zxc_cache_entry("preprocessed", key, preprocess, &(job){sources, NULL}, error);
    g_autofree char *path = folder ? g_build_filename(folder, SOURCE_FILE, NULL) : NULL;
    char *text = NULL;
    return path && g_file_get_contents(path, &text, NULL, error) ? text : NULL;
}

typedef struct {
    const zxc_sources *sources;
    GHashTable *texts;
    GChecksum *key;
    GString *for_yosys;
    bool reads_files, is_at_name;
    zxc_hdl_line place;
    zxc_statements *module;
} scanner;

static size_t token_length(const char *at) {
    if (*at == '"') {
        size_t length = 1;
        while (at[length] && at[length] != '"' && at[length] != '\n')
            length += at[length] == '\\' && at[length + 1] ? 2 : 1;
        return length + (at[length] == '"');
    }
    if (*at == '\\')
        return strcspn(at, " \t\n");
    if (strchr(NAME_CHARACTERS "'", *at))
        return 1 + strspn(at + 1, NAME_CHARACTERS);
    if (strchr("<>=!", *at) && at[1] == '=')
        return at[2] == '=' ? 3 : 2;
    return strchr("&|", *at) && at[1] == *at ? 2 : 1;
}

/* `line NUMBER "FILE" LEVEL names the line after it. */
static void take_line_directive(scanner *s, const char *at) {
    char *end = NULL;
    s->place.line = (unsigned)g_ascii_strtoull(at + strlen("`line"), &end, DECIMAL) - 1;
    if (g_str_has_prefix(end, " \"")) {
        g_autofree char *name = g_strndup(end + 2, strcspn(end + 2, "\"\n"));
        g_autofree char *path = zxc_sources_restore_paths(s->sources, name);
        s->place.file = zxc_interned(path);
    }
}

/* Yosys runs in the cache, so a memory image that reaches $readmem through a parameter gets its full path too. */
static char *data_file(const scanner *s, const char *literal) {
    g_autofree char *inside = g_strndup(literal + 1, MAX(strlen(literal), 2) - 2);
    g_autofree char *name = g_strcompress(inside);
    g_autofree char *folder = g_path_get_dirname(s->place.file ? s->place.file : ".");
    for (unsigned i = 0; i < FOLDERS_SEARCHED; i++) {
        g_autofree char *path = g_canonicalize_filename(name, folder);
        if (g_file_test(path, G_FILE_TEST_IS_REGULAR) && zxc_cache_key_add_file(s->key, path, NULL)) {
            g_autofree char *escaped = g_strescape(path, NULL);
            return g_strdup_printf("\"%s\"", escaped);
        }
        char *parent = g_path_get_dirname(folder);
        g_free(folder);
        folder = parent;
    }
    return NULL;
}

/* What only a synthesiser heeds in a case statement is taken out, so that it means what it does in simulation. */
static void write_for_yosys(scanner *s, const char *word, const char *rest) {
    g_autofree char *path = *word == '"' && s->reads_files ? data_file(s, word) : NULL;
    rest += strspn(rest, " \t\n");
    if (g_strv_contains((const char *[]){"full_case", "parallel_case", NULL}, word))
        g_string_append(s->for_yosys, "zxc_");
    if (!g_strv_contains((const char *[]){"unique", "unique0", "priority", NULL}, word) ||
        !(g_str_has_prefix(rest, "case") || g_str_has_prefix(rest, "if")))
        g_string_append(s->for_yosys, path ? path : word);
}

static void take_token(scanner *s, const char *word) {
    if (s->is_at_name && !g_hash_table_contains(s->texts, zxc_interned(word))) {
        s->module = zxc_statements_new(false);
        g_hash_table_insert(s->texts, (char *)zxc_interned(word), s->module);
        zxc_statements_add(s->module, "module", s->place);
    }
    s->is_at_name = g_str_equal(word, "module");
    if (s->module && g_str_equal(word, "endmodule"))
        zxc_statements_finish(g_steal_pointer(&s->module));
    if (s->module)
        zxc_statements_add(s->module, word + (*word == '\\'), s->place);
}

static void scan(scanner *s, const char *at) {
    for (size_t length; *at; at += length) {
        if (g_ascii_isspace(*at)) {
            length = 1;
            s->place.line += *at == '\n';
            g_string_append_c(s->for_yosys, *at);
        } else if (g_str_has_prefix(at, "/*") && strstr(at + 2, "*/")) {
            length = (size_t)(strstr(at + 2, "*/") + 2 - at);
            g_string_append_c(s->for_yosys, ' ');
        } else if (*at == '`') {
            length = strcspn(at, "\n");
            if (g_str_has_prefix(at, "`line ")) {
                take_line_directive(s, at);
                g_string_append_len(s->for_yosys, at, (gssize)length);
            }
        } else {
            length = token_length(at);
            g_autofree char *word = g_strndup(at, length);
            write_for_yosys(s, word, at + length);
            take_token(s, word);
        }
    }
}

static void append_wrapper(GString *text, const zxc_sources *sources) {
    g_string_append_printf(text, "\nmodule " ZXC_YOSYS_WRAPPER "; (* keep *) \\%s ", sources->top);
    for (guint i = 0; i < sources->parameters->len; i++) {
        const char *setting = sources->parameters->pdata[i], *equals = strchr(setting, '=');
        g_string_append_printf(text, "%s.%.*s(%s)", i ? ", " : "#(", (int)(equals - setting), setting, equals + 1);
    }
    g_string_append_printf(text, "%s " ZXC_YOSYS_WRAPPER " (); endmodule\n", sources->parameters->len ? ")" : "");
}

static bool run_yosys(const job *work, const char *folder, const char *dialect, GString *log, bool *accepted,
                      GError **error) {
    g_autofree char *commands = g_strconcat("read_verilog ", dialect, script, NULL);
    g_autofree char *progress = g_strdup_printf("elaborating %s", work->sources->top);
    zxc_process yosys = {.argv = (const char *[]){"yosys", "-qq", "-p", commands, NULL},
                         .folder = folder,
                         .package = "yosys",
                         .progress = progress,
                         .timeout_seconds = TOOL_SECONDS,
                         .out = log,
                         .err = log};
    const bool ran = zxc_process_run(&yosys, error);
    *accepted = yosys.status == 0;
    return ran;
}

/* Older Verilog may use SystemVerilog's keywords as names. */
static bool elaborate(const char *folder, void *context, GError **error) {
    const job *work = context;
    g_autoptr(GString) log = g_string_new(NULL);
    bool accepted = false;
    return write_text(folder, SOURCE_FILE, work->text, error) &&
           run_yosys(work, folder, "-sv ", log, &accepted, error) &&
           (accepted || run_yosys(work, folder, "", NULL, &accepted, error)) &&
           (accepted || refuse(work->sources, "Yosys", log->str, error));
}

json_t *zxc_yosys_elaborate(const zxc_sources *sources, GHashTable *texts, GError **error) {
    g_autofree char *text =
        zxc_check_verilog_parameters(sources->parameters, error) ? preprocessed_text(sources, error) : NULL;
    g_autoptr(GChecksum) key = zxc_cache_key_new();
    if (!text || !zxc_cache_key_add_tool(key, "yosys", "yosys", error))
        return NULL;
    g_autoptr(GString) for_yosys = g_string_new(NULL);
    scan(&(scanner){sources, texts, key, for_yosys, .reads_files = strstr(text, "$readmem") != NULL}, text);
    append_wrapper(for_yosys, sources);
    zxc_cache_key_add_text(key, script);
    zxc_cache_key_add_text(key, for_yosys->str);
    g_autofree char *folder = zxc_cache_entry("yosys", key, elaborate, &(job){sources, for_yosys->str}, error);
    g_autofree char *path = folder ? g_build_filename(folder, NETLIST_FILE, NULL) : NULL;
    json_error_t problem;
    json_t *design = path ? json_load_file(path, 0, &problem) : NULL;
    if (path && !design)
        zxc_fail(error, "Yosys's netlist of %s cannot be read: %s", sources->top, problem.text);
    return design;
}
