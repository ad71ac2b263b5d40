#include "rtl-bridge/verilator/verilate.h"

#include <string.h>
#include <sys/stat.h>

#include "rtl-bridge/backend.h"
#include "rtl-bridge/cache.h"
#include "rtl-bridge/sources/missing_module.h"
#include "rtl-bridge/verilator/generated.h"
#include "rtl-bridge/verilator/release.h"
#include "rtl-bridge/verilator/wrapper.h"
#include "support/folder.h"
#include "support/process.h"

enum { MAX_ERROR_LINES = 30, TIMEOUT_SECONDS = 3600 };

/* From this release on, the syntax tree is read as JSON. Earlier ones may have only XML, and the latest have none. */
enum { FIRST_WITH_JSON = 5028 };

#define LOG_FILE "elaboration.log"
#define TREE_FILE ZXC_GENERATED_FOLDER "/design.tree"

/* Raise this when the wrapper or the saved interface changes. */
static const char entry_version[] = "3";

/* Delays are dropped, as synthesis drops them, and what synthesis tools accept is not refused as bad style. */
static const char *const common_flags[] = {
    "--no-timing",     "--assert",         "-Wno-fatal",     "-Wno-lint", "-Wno-style",
    "-Wno-BLKANDNBLK", "-Wno-PROCASSWIRE", "--unroll-count", "1024",      NULL};

/* Registers with no initial value start at 0, as in an FPGA. */
static const char *const generating_flags[] = {
    "-O3",   "--x-initial", "0", "--prefix", "Vdesign", "--top-module", ZXC_WRAPPER_MODULE, "--output-split",
    "20000", NULL};

/* A fast translation is one long process, already in order. These passes would take most of Verilator's time to leave
 * it as it is, and as one function it would take most of the compiler's. */
static const char *const translation_flags[] = {"-fno-reorder", "-fno-life",  "-fno-life-post", "-fno-merge-cond",
                                                "-fno-dfg",     "-fno-table", "-fno-combine",   "--output-split-cfuncs",
                                                "6000",         NULL};

typedef struct {
    const char *folder;
    const zxc_sources *sources;
    const zxc_sim_request *request;
    unsigned version; /* Verilator's */
    bool savable;
    bool is_verilog_2005; /* how .v files are read */
} verilation;

static void add_mode_flags(GStrvBuilder *flags, const zxc_sim_request *request) {
    g_strv_builder_addv(flags, (const char **)generating_flags);
    g_strv_builder_add(flags, request->systemc ? "--sc" : "--cc");
    /* When 5.006 splits a block that calls a task, it counts the hits of one branch on another. */
    if (request->keep_blocks || request->line_coverage)
        g_strv_builder_add(flags, "-fno-split");
    if (request->keep_blocks && !zxc_wants_plain_build())
        g_strv_builder_addv(flags, (const char **)translation_flags);
    else
        g_strv_builder_add_many(flags, "--output-split-cfuncs", "0", NULL);
    if (request->line_coverage)
        g_strv_builder_add(flags, "--coverage-line");
}

static void add_prefixed(GStrvBuilder *flags, const char *prefix, const GPtrArray *settings) {
    for (guint i = 0; i < settings->len; i++) {
        g_autofree char *flag = g_strconcat(prefix, settings->pdata[i], NULL);
        g_strv_builder_add(flags, flag);
    }
}

bool zxc_verilate_key(GChecksum *key, const zxc_sources *sources, const zxc_sim_request *request, GError **error) {
    g_autofree char *configuration = zxc_wrapper_configuration(request, request->inner_waves);
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_add_many(builder, entry_version, sources->top, configuration, request->x_is_zero ? "X is 0" : "",
                            NULL);
    g_strv_builder_addv(builder, (const char **)common_flags);
    add_mode_flags(builder, request);
    add_prefixed(builder, "-D", sources->defines);
    add_prefixed(builder, "-G", sources->parameters);
    g_auto(GStrv) settings = g_strv_builder_end(builder);
    for (char **setting = settings; *setting; setting++)
        zxc_cache_key_add_text(key, *setting);
    for (guint i = 0; i < sources->verilog->len; i++) {
        const zxc_verilog_copy *copy = sources->verilog->pdata[i];
        zxc_cache_key_add_text(key, copy->is_header ? "" : copy->name);
        zxc_cache_key_add_text(key, copy->text);
    }
    return zxc_check_verilog_parameters(sources->parameters, error);
}

static bool write_text(const verilation *job, const char *name, const char *text, GError **error) {
    g_autofree char *path = g_build_filename(job->folder, name, NULL);
    return g_file_set_contents_full(path, text, -1, G_FILE_SET_CONTENTS_NONE, DEFFILEMODE, error);
}

/* True if Verilator ran; `*accepted` says whether it took the design. */
static bool run_verilator(const verilation *job, GStrvBuilder *flags, GString *log, bool *accepted, GError **error) {
    g_strv_builder_addv(flags, (const char **)common_flags);
    /* This must follow -Wno-lint. A translation's latches are loops of gates, of which Verilator warns anyway. */
    if (!job->request->keep_blocks)
        g_strv_builder_add(flags, "-Wwarn-LATCH");
    if (job->is_verilog_2005)
        g_strv_builder_add(flags, "+1364-2005ext+v");
    add_prefixed(flags, "-D", job->sources->defines);
    for (guint i = 0; i < job->sources->verilog->len; i++) {
        const zxc_verilog_copy *copy = job->sources->verilog->pdata[i];
        if (!copy->is_header)
            g_strv_builder_add(flags, copy->name);
    }
    g_auto(GStrv) argv = g_strv_builder_end(flags);
    g_autofree char *progress = g_strdup_printf("Verilating %s", job->sources->top);
    /* A Verilator that was built without SystemC refuses --sc unless it has these, for a makefile that is never run. */
    g_auto(GStrv) environment = g_environ_setenv(g_get_environ(), "SYSTEMC_INCLUDE", "unused", FALSE);
    environment = g_environ_setenv(environment, "SYSTEMC_LIBDIR", "unused", FALSE);
    zxc_process verilator = {.argv = (const char *const *)argv,
                             .environment = (const char *const *)environment,
                             .folder = job->folder,
                             .package = "verilator",
                             .progress = progress,
                             .timeout_seconds = TIMEOUT_SECONDS,
                             .out = log,
                             .err = log};
    const bool ran = zxc_process_run(&verilator, error);
    *accepted = verilator.status == 0;
    return ran;
}

/* Lines about Verilator's own command and search path, which the user did not write. */
static bool is_noise(const char *line) {
    return g_str_has_prefix(line, "%Error: Exiting due to") || g_str_has_prefix(line, "%Error: Command Failed") ||
           strstr(line, "This may be because there's no search path") || strstr(line, "... Looked in:") ||
           strstr(line, "... For error description");
}

/* Quotes Verilator's errors, without its warnings. */
static bool refuse(const verilation *job, const GString *log, GError **error) {
    g_autofree char *restored = zxc_sources_restore_paths(job->sources, log->str);
    g_auto(GStrv) lines = g_strsplit(restored, "\n", -1);
    g_autoptr(GString) shown = g_string_new("");
    bool is_in_error = !strstr(restored, "%Error");
    int count = 0;
    for (char **line = lines; *line && count < MAX_ERROR_LINES; line++) {
        if (**line == '%' || is_noise(*line))
            is_in_error = g_str_has_prefix(*line, "%Error") && !is_noise(*line);
        if (is_in_error && **line) {
            g_string_append_printf(shown, "\n%s", *line);
            count++;
        }
    }
    zxc_draft_missing_module(job->sources, restored, shown);
    if (strstr(restored, "Cannot find include file"))
        g_string_append(shown, "\nName the header's folder with --include.");
    return zxc_fail(error, "Verilator cannot compile %s:%s", job->sources->top, shown->str);
}

static bool describe(const verilation *job, GString *log, bool *accepted, GError **error) {
    g_autoptr(GStrvBuilder) flags = g_strv_builder_new();
    g_strv_builder_add_many(flags, "verilator", "--Mdir", ZXC_GENERATED_FOLDER, "--top-module", job->sources->top,
                            NULL);
    if (job->request->keep_blocks)
        g_strv_builder_add(flags, "-D" ZXC_PORTS_ONLY);
    if (job->version >= FIRST_WITH_JSON)
        g_strv_builder_add_many(flags, "--json-only", "--json-only-output", TREE_FILE, NULL);
    else
        g_strv_builder_add_many(flags, "--xml-only", "--xml-output", TREE_FILE, NULL);
    add_prefixed(flags, "-G", job->sources->parameters);
    return run_verilator(job, flags, log, accepted, error);
}

/* A .v file may hold SystemVerilog, or be old enough to have a signal named `do` or `bit`. Both readings are tried. */
static zxc_interface *find_interface(verilation *job, GString *log, GError **error) {
    g_autoptr(GString) old_log = g_string_new("");
    bool accepted = false;
    if (!describe(job, log, &accepted, error))
        return NULL;
    job->is_verilog_2005 = !accepted;
    if (!accepted && !describe(job, old_log, &accepted, error))
        return NULL;
    if (!accepted) {
        const bool is_old = strstr(log->str, "SystemVerilog keyword") ||
                            (strstr(log->str, "syntax error") && !strstr(old_log->str, "syntax error"));
        refuse(job, is_old ? old_log : log, error);
        return NULL;
    }
    if (job->is_verilog_2005)
        g_string_assign(log, old_log->str);
    g_autofree char *tree = g_build_filename(job->folder, TREE_FILE, NULL);
    return zxc_interface_from_tree(tree, error);
}

static bool mentions(const verilation *job, const char *words) {
    for (guint i = 0; i < job->sources->verilog->len; i++)
        if (strstr(((const zxc_verilog_copy *)job->sources->verilog->pdata[i])->text, words))
            return true;
    return false;
}

/* Verilator warns of a latch or a loop of gates, unless the source declares the latch or turns the warning off. */
static bool may_have_latches(const verilation *job, const GString *log) {
    return mentions(job, "always_latch") || mentions(job, "lint_off LATCH") || mentions(job, "lint_off UNOPTFLAT") ||
           strstr(log->str, "-LATCH") || strstr(log->str, "-UNOPTFLAT");
}

/* A configuration that keeps every signal also keeps genvars, for which older releases write C++ that does not compile.
 * The flag passes over them, but it makes signals writable, and so the design slower. */
static bool needs_public_flag(const verilation *job) {
    return job->request->inner_waves && mentions(job, "genvar");
}

/* An `include that a macro spells out as a full path escapes the copies, and so the cache would miss an edit to it. */
static bool read_only_copies(const verilation *job, GError **error) {
    g_autofree char *path = g_build_filename(job->folder, ZXC_GENERATED_FOLDER, "Vdesign__verFiles.dat", NULL);
    g_autofree char *list = NULL;
    if (!g_file_get_contents(path, &list, NULL, error))
        return false;
    for (char *rest = list, *line; (line = strsep(&rest, "\n"));) {
        const char *slash = strrchr(line, '/');
        if (line[0] == 'S' && slash && !g_str_has_prefix(slash, "/verilat"))
            return zxc_fail(error,
                            "%s is included by a name that is not in the source, so edits to it could be missed; "
                            "name it in the `include, or in a `define",
                            strchr(line, '"'));
    }
    return true;
}

/* Fills `subfolder` with C++ in which each X has the value `x`. */
static bool generate_code(const verilation *job, const zxc_interface *interface, const char *subfolder, const char *x,
                          GString *log, GError **error) {
    g_autoptr(GStrvBuilder) flags = g_strv_builder_new();
    g_strv_builder_add_many(flags, "verilator", "wrapper.vlt", "wrapper.sv", "--Mdir", subfolder, "--x-assign", x,
                            job->savable ? "--savable" : NULL, NULL);
    add_mode_flags(flags, job->request);
    if (needs_public_flag(job))
        g_strv_builder_add(flags, "--public-flat-rw");
    bool accepted = false;
    if (!run_verilator(job, flags, log, &accepted, error))
        return false;
    g_autofree char *port_list = zxc_wrapper_port_list(interface);
    g_autofree char *list_name = g_build_filename(subfolder, "ports.inc", NULL);
    return accepted ? write_text(job, list_name, port_list, error) : refuse(job, log, error);
}

static bool generate_twin(const verilation *job, zxc_interface *interface, GError **error) {
    g_autoptr(GString) log = g_string_new("");
    if (!generate_code(job, interface, ZXC_TWIN_FOLDER, "1", log, error))
        return false;
    g_autofree char *generated = g_build_filename(job->folder, ZXC_GENERATED_FOLDER, NULL);
    g_autofree char *twin = g_build_filename(job->folder, ZXC_TWIN_FOLDER, NULL);
    interface->has_x = !zxc_generated_equal(generated, twin);
    if (!interface->has_x)
        zxc_remove_tree(twin);
    return true;
}

static bool generate(const verilation *job, zxc_interface *interface, GError **error) {
    g_autofree char *wrapper = zxc_wrapper_verilog(interface, job->sources);
    g_autofree char *configuration =
        zxc_wrapper_configuration(job->request, job->request->inner_waves && !needs_public_flag(job));
    g_autoptr(GString) log = g_string_new("");
    if (!write_text(job, "wrapper.sv", wrapper, error) || !write_text(job, "wrapper.vlt", configuration, error) ||
        !generate_code(job, interface, ZXC_GENERATED_FOLDER, "0", log, error))
        return false;
    interface->has_latches = may_have_latches(job, log);
    return read_only_copies(job, error) && (job->request->x_is_zero || generate_twin(job, interface, error)) &&
           zxc_interface_save(interface, job->folder, error);
}

static zxc_interface *elaborate(verilation *job, GString *log, GError **error) {
    job->version = zxc_verilator_version(error);
    if (job->version == 0)
        return NULL;
    for (guint i = 0; i < job->sources->verilog->len; i++) {
        const zxc_verilog_copy *copy = job->sources->verilog->pdata[i];
        if (!write_text(job, copy->name, copy->text, error))
            return NULL;
    }
    return find_interface(job, log, error);
}

bool zxc_verilate(const char *folder, const zxc_sources *sources, const zxc_sim_request *request, bool savable,
                  GError **error) {
    verilation job = {folder, sources, request, .savable = savable};
    g_autoptr(GString) log = g_string_new("");
    g_autoptr(zxc_interface) interface = elaborate(&job, log, error);
    return interface && generate(&job, interface, error);
}

static bool keep_log(const char *folder, void *context, GError **error) {
    verilation *job = context;
    job->folder = folder;
    g_autoptr(GString) log = g_string_new("");
    g_autoptr(zxc_interface) interface = elaborate(job, log, error);
    return interface && write_text(job, LOG_FILE, log->str, error);
}

char *zxc_verilator_elaborate(const zxc_sources *sources, GError **error) {
    verilation job = {.sources = sources, .request = &(zxc_sim_request){0}};
    g_autoptr(GChecksum) key = zxc_cache_key_new();
    if (!zxc_verilate_key(key, sources, job.request, error) ||
        !zxc_cache_key_add_tool(key, "verilator", "verilator", error))
        return NULL;
    g_autofree char *folder = zxc_cache_entry("elaborated", key, keep_log, &job, error);
    g_autofree char *path = folder ? g_build_filename(folder, LOG_FILE, NULL) : NULL;
    char *log = NULL;
    return path && g_file_get_contents(path, &log, NULL, error) ? log : NULL;
}
