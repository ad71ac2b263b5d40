#include "rtl-bridge/verilator/compile.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "rtl-bridge/backend.h"
#include "rtl-bridge/cache.h"
#include "rtl-bridge/verilator/verilate.h"
#include "support/folder.h"
#include "support/process.h"

enum { MAX_MESSAGE_BYTES = 3000, BYTES_IN_ONE_UNIT = 1 << 20 };

static const char *const shim_files[] = {"abi.h", "instance.h", "instance.cpp", "plain.cpp", "systemc.cpp"};

static const char *const compiler_flags[] = {"g++",
                                             "-std=gnu++17",
                                             "-fPIC",
                                             "-fvisibility=hidden",
                                             "-fcf-protection=none",
                                             "-fno-stack-protector",
                                             "-faligned-new",
                                             "-pipe",
                                             "-w",
                                             "-ffunction-sections",
                                             NULL};
/* On Verilated cores -O1 runs as fast as -O2, and takes from a half to a fifth of the time to compile. */
static const char *optimisation(void) {
    return zxc_wants_plain_build() ? "-O2" : "-O1";
}

/* Commands that may run side by side. */
typedef struct {
    const char *folder;
    GPtrArray *commands; /* of argument vectors */
    gint next;
    GError *error; /* the first */
} batch;

static bool run_command(const char *folder, char **argv, const char *progress, GError **error) {
    g_autoptr(GString) log = g_string_new("");
    zxc_process compiler = {.argv = (const char *const *)argv,
                            .folder = folder,
                            .package = "g++",
                            .progress = progress,
                            .out = log,
                            .err = log};
    if (!zxc_process_run(&compiler, error))
        return false;
    if (compiler.status != 0 && strstr(log->str, "systemc.h: No such file"))
        return zxc_fail(error, "this needs SystemC, which is not installed: apt install libsystemc-dev");
    return compiler.status == 0 ||
           zxc_fail(error, "g++ cannot build the Verilated design:\n%.*s", MAX_MESSAGE_BYTES, g_strchomp(log->str));
}

static void work(batch *jobs, const char *progress) {
    for (guint index; (index = (guint)g_atomic_int_add(&jobs->next, 1)) < jobs->commands->len;) {
        GError *error = NULL;
        if (g_atomic_pointer_get(&jobs->error) ||
            run_command(jobs->folder, jobs->commands->pdata[index], progress, &error))
            continue;
        if (!g_atomic_pointer_compare_and_exchange(&jobs->error, NULL, error))
            g_error_free(error);
    }
}

static gpointer work_quietly(gpointer jobs) {
    work(jobs, NULL);
    return NULL;
}

static bool run_batch(const char *folder, GPtrArray *commands, const char *progress, GError **error) {
    batch jobs = {.folder = folder, .commands = commands};
    g_autoptr(GPtrArray) threads = g_ptr_array_new();
    for (guint i = 1; i < MIN(g_get_num_processors(), commands->len); i++)
        g_ptr_array_add(threads, g_thread_new("compile", work_quietly, &jobs));
    work(&jobs, progress);
    for (guint i = 0; i < threads->len; i++)
        g_thread_join(threads->pdata[i]);
    if (jobs.error)
        g_propagate_error(error, jobs.error);
    return !jobs.error;
}

/* `runtime` is the runtime's entry, in which "include" leads to Verilator's headers. `more` ends with NULL. */
static char **compiler_command(const char *runtime, bool systemc, const char *const *more) {
    g_autofree char *headers = g_build_filename(runtime, "include", NULL);
    g_autofree char *standard_headers = g_build_filename(headers, "vltstd", NULL);
    g_autoptr(GStrvBuilder) argv = g_strv_builder_new();
    g_strv_builder_addv(argv, (const char **)compiler_flags);
    g_strv_builder_add_many(argv, "-I", runtime, "-I", headers, "-I", standard_headers,
                            systemc ? "-DVM_SC=1" : "-DVM_SC=0", NULL);
    g_strv_builder_addv(argv, (const char **)more);
    return g_strv_builder_end(argv);
}

bool zxc_compile_key(GChecksum *key, bool systemc, GError **error) {
    g_autofree char *shim = zxc_data_path("shim", error);
    if (!shim || !zxc_cache_key_add_tool(key, "verilator", "verilator", error) ||
        !zxc_cache_key_add_tool(key, "g++", "g++", error))
        return false;
    /* "verilator" is only a script that finds this. */
    zxc_cache_key_add_tool(key, "verilator_bin", "verilator", NULL);
    zxc_cache_key_add_text(key, g_getenv("VERILATOR_ROOT"));
    zxc_cache_key_add_text(key, systemc ? "systemc" : "plain");
    zxc_cache_key_add_text(key, optimisation());
    for (const char *const *flag = compiler_flags; *flag; flag++)
        zxc_cache_key_add_text(key, *flag);
    for (size_t i = 0; i < G_N_ELEMENTS(shim_files); i++) {
        g_autofree char *path = g_build_filename(shim, shim_files[i], NULL);
        if (!zxc_cache_key_add_file(key, path, error))
            return false;
    }
    return true;
}

static bool copy_shim(const char *folder, GError **error) {
    g_autofree char *shim = zxc_data_path("shim", error);
    for (size_t i = 0; shim && i < G_N_ELEMENTS(shim_files); i++) {
        g_autofree char *from = g_build_filename(shim, shim_files[i], NULL);
        g_autofree char *to = g_build_filename(folder, shim_files[i], NULL);
        g_autofree char *text = NULL;
        if (!g_file_get_contents(from, &text, NULL, error) || !g_file_set_contents(to, text, -1, error))
            return false;
    }
    return shim != NULL;
}

static bool link_verilator_headers(const char *folder, GError **error) {
    g_autoptr(GString) root = g_string_new("");
    zxc_process verilator = {
        .argv = (const char *[]){"verilator", "--getenv", "VERILATOR_ROOT", NULL}, .package = "verilator", .out = root};
    if (!zxc_process_run(&verilator, error))
        return false;
    g_autofree char *headers = g_build_filename(g_strchomp(root->str), "include", NULL);
    g_autofree char *link = g_build_filename(folder, "include", NULL);
    return symlink(headers, link) == 0 || zxc_fail_errno(error, "cannot make %s", link);
}

/* Nothing in the runtime is on the path of a clock edge, so it is not worth the wait to optimise it. */
static bool build_runtime(const char *folder, void *context, GError **error) {
    const bool systemc = *(const bool *)context;
    static const char support_text[] = "#include \"instance.cpp\"\n#include \"verilated_threads.cpp\"\n"
                                       "#include \"verilated_cov.cpp\"\n#include \"verilated_dpi.cpp\"\n";
    g_autofree char *support = g_build_filename(folder, "support.cpp", NULL);
    if (!copy_shim(folder, error) || !link_verilator_headers(folder, error) ||
        !g_file_set_contents(support, support_text, -1, error))
        return false;
    const char *const *const jobs[] = {
        (const char *[]){"-include", "instance.h", "-c", "include/verilated.cpp", "-o", "verilated.o", NULL},
        (const char *[]){"-c", "support.cpp", "-o", "support.o", NULL},
    };
    g_autoptr(GPtrArray) commands = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);
    for (size_t i = 0; i < G_N_ELEMENTS(jobs); i++)
        g_ptr_array_add(commands, compiler_command(folder, systemc, jobs[i]));
    g_auto(GStrv) precompile = compiler_command(
        folder, systemc,
        (const char *[]){optimisation(), "-x", "c++-header", "instance.h", "-o", "instance.h.gch", NULL});
    static const char progress[] = "compiling Verilator's runtime (once)";
    return run_batch(folder, commands, progress, error) && run_command(folder, precompile, progress, error);
}

static char *find_runtime(bool systemc, GError **error) {
    g_autoptr(GChecksum) key = zxc_cache_key_new();
    return zxc_compile_key(key, systemc, error) ? zxc_cache_entry("runtime", key, build_runtime, &systemc, error)
                                                : NULL;
}

/* Appends the texts of translation units that include the hot or the cold files. Few large units compile faster than
 * many small ones, and let the compiler inline; but a large design should use every processor. */
static void group_files(const char *generated, bool cold, const char *first_lines, GPtrArray *units) {
    g_autoptr(GDir) entries = g_dir_open(generated, 0, NULL);
    GList *names = NULL;
    for (const char *name; entries && (name = g_dir_read_name(entries));)
        if (g_str_has_suffix(name, ".cpp") && cold == (strstr(name, "__Slow") || strstr(name, "__Syms")))
            names = g_list_insert_sorted(names, g_strdup(name), (GCompareFunc)strcmp);
    /* Code that runs once at power-on is not optimised. The pragma leaves the precompiled header usable. */
    const char *pragma = cold ? "#pragma GCC optimize(\"O0\")\n" : "";
    GString *unit = g_string_new(first_lines);
    g_string_append(unit, pragma);
    gint64 size = 0;
    for (const GList *name = names; name; name = name->next) {
        if (size > BYTES_IN_ONE_UNIT) {
            g_ptr_array_add(units, g_string_free(unit, FALSE));
            unit = g_string_new(pragma);
            size = 0;
        }
        g_autofree char *path = g_build_filename(generated, name->data, NULL);
        struct stat status;
        size += stat(path, &status) == 0 ? status.st_size : 0;
        g_string_append_printf(unit, "#include \"%s\"\n", (const char *)name->data);
    }
    g_ptr_array_add(units, g_string_free(unit, FALSE));
    g_list_free_full(names, g_free);
}

static bool link_design(const char *generated, const char *runtime, guint unit_count, bool systemc, GError **error) {
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_add_many(builder, "g++", "-shared", "-s", "-Wl,--gc-sections,-z,defs", "-o", "../" ZXC_LIBRARY_NAME,
                            NULL);
    for (guint i = 0; i < unit_count; i++) {
        g_autofree char *object = g_strdup_printf("unit%u.o", i);
        g_strv_builder_add(builder, object);
    }
    g_autofree char *verilated = g_build_filename(runtime, "verilated.o", NULL);
    g_autofree char *support = g_build_filename(runtime, "support.o", NULL);
    g_strv_builder_add_many(builder, verilated, support, "-pthread", systemc ? "-lsystemc" : NULL, NULL);
    g_auto(GStrv) argv = g_strv_builder_end(builder);
    return run_command(generated, argv, NULL, error);
}

bool zxc_compile_design(const char *folder, const char *top, bool systemc, GError **error) {
    g_autofree char *runtime = find_runtime(systemc, error);
    if (!runtime)
        return false;
    g_autofree char *generated = g_build_filename(folder, ZXC_GENERATED_FOLDER, NULL);
    g_autoptr(GPtrArray) units = g_ptr_array_new_with_free_func(g_free);
    group_files(generated, false, systemc ? "#include \"systemc.cpp\"\n" : "#include \"plain.cpp\"\n", units);
    group_files(generated, true, "", units);
    g_autoptr(GPtrArray) commands = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);
    for (guint i = 0; i < units->len; i++) {
        g_autofree char *name = g_strdup_printf("unit%u.cpp", i);
        g_autofree char *path = g_build_filename(generated, name, NULL);
        if (!g_file_set_contents_full(path, units->pdata[i], -1, G_FILE_SET_CONTENTS_NONE, DEFFILEMODE, error))
            return false;
        const char *const more[] = {optimisation(), "-I.", "-include", "instance.h", "-c", name, NULL};
        g_ptr_array_add(commands, compiler_command(runtime, systemc, more));
    }
    g_autofree char *progress = g_strdup_printf("compiling %s", top);
    if (!run_batch(generated, commands, progress, error) ||
        !link_design(generated, runtime, units->len, systemc, error))
        return false;
    zxc_remove_tree(generated);
    return true;
}
