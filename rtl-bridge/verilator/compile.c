#include "rtl-bridge/verilator/compile.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "rtl-bridge/backend.h"
#include "rtl-bridge/cache.h"
#include "rtl-bridge/verilator/generated.h"
#include "rtl-bridge/verilator/release.h"
#include "rtl-bridge/verilator/verilate.h"
#include "support/folder.h"
#include "support/process.h"

enum { MAX_MESSAGE_BYTES = 3000, BYTES_IN_ONE_UNIT = 1 << 20 };

static const char *const shim_files[] = {"abi.h", "instance.h", "instance.cpp", "plain.cpp", "systemc.cpp"};

/* The files of Verilator's own that are compiled once. A design that needs another compiles it for itself. */
static const char *const runtime_files[] = {"verilated.cpp",     "verilated_threads.cpp", "verilated_cov.cpp",
                                            "verilated_dpi.cpp", "verilated_save.cpp",    NULL};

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

/* In a fast translation, following values through memory takes a quarter of the time and finds little. Inlining helps
 * Verilator's own loop, which is much of what is left to run. */
static const char *const translation_flags[] = {"-fno-ipa-modref",
                                                "-fno-tree-pta",
                                                "-fno-tree-dse",
                                                "-fno-dse",
                                                "--param=sccvn-max-alias-queries-per-access=20",
                                                "-finline-small-functions",
                                                "-finline-functions",
                                                "--param=max-inline-insns-auto=120",
                                                NULL};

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
    for (const char *const *flag = translation_flags; *flag; flag++)
        zxc_cache_key_add_text(key, *flag);
    for (const char *const *name = runtime_files; *name; name++)
        zxc_cache_key_add_text(key, *name);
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
    g_autofree char *headers = zxc_verilator_headers(error);
    if (!headers)
        return false;
    g_autofree char *link = g_build_filename(folder, "include", NULL);
    return symlink(headers, link) == 0 || zxc_fail_errno(error, "cannot make %s", link);
}

/* Nothing in the runtime is on the path of a clock edge, so it is not worth the wait to optimise it. */
static bool build_runtime(const char *folder, void *context, GError **error) {
    const bool systemc = *(const bool *)context;
    g_autoptr(GString) support_text = g_string_new("#include \"instance.cpp\"\n");
    /* The first is as large as the rest together, and is compiled beside them. */
    for (const char *const *name = runtime_files + 1; *name; name++)
        g_string_append_printf(support_text, "#include \"%s\"\n", *name);
    g_autofree char *support = g_build_filename(folder, "support.cpp", NULL);
    if (!copy_shim(folder, error) || !link_verilator_headers(folder, error) ||
        !g_file_set_contents(support, support_text->str, -1, error))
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

/* The C++ of a design or of its twin, on its way to a shared object. */
typedef struct {
    const char *subfolder, *name;
    char *folder;
    GPtrArray *units; /* the text of each translation unit */
} library;

/* Appends units that include these files. Few large units compile faster than many small ones, and let the compiler
 * inline; but a large design should use every processor. */
static void group_files(library *code, char **names, const char *first_lines, const char *every_unit) {
    GString *unit = g_string_new(first_lines);
    g_string_append(unit, every_unit);
    gint64 size = 0;
    for (char **name = names; *name; name++) {
        if (size > BYTES_IN_ONE_UNIT) {
            g_ptr_array_add(code->units, g_string_free(unit, FALSE));
            unit = g_string_new(every_unit);
            size = 0;
        }
        g_autofree char *path = g_build_filename(code->folder, *name, NULL);
        struct stat status;
        size += stat(path, &status) == 0 ? status.st_size : 0;
        g_string_append_printf(unit, "#include \"%s\"\n", *name);
    }
    g_ptr_array_add(code->units, g_string_free(unit, FALSE));
}

static bool plan_units(library *code, const char *shim_lines, GError **error) {
    g_auto(GStrv) hot = zxc_generated_files(code->folder, ZXC_GENERATED_HOT, error);
    g_auto(GStrv) cold = hot ? zxc_generated_files(code->folder, ZXC_GENERATED_COLD, error) : NULL;
    g_auto(GStrv) runtime = cold ? zxc_generated_files(code->folder, ZXC_GENERATED_RUNTIME, error) : NULL;
    if (!runtime)
        return false;
    group_files(code, hot, shim_lines, "");
    /* Code that runs once at power-on is not optimised. The pragma leaves the precompiled header usable. */
    group_files(code, cold, "", "#pragma GCC optimize(\"O0\")\n");
    for (char **name = runtime; *name; name++)
        if (!g_strv_contains(runtime_files, *name))
            g_ptr_array_add(code->units, g_strdup_printf("#include \"%s\"\n", *name));
    return true;
}

/* From the entry's folder. */
static char *unit_path(const library *code, guint index, const char *suffix) {
    return g_strdup_printf("%s/unit%u.%s", code->subfolder, index, suffix);
}

static bool add_compilations(GPtrArray *commands, const char *folder, const library *code, const char *runtime,
                             const zxc_sim_request *request, GError **error) {
    for (guint i = 0; i < code->units->len; i++) {
        g_autofree char *source = unit_path(code, i, "cpp");
        g_autofree char *object = unit_path(code, i, "o");
        g_autofree char *path = g_build_filename(folder, source, NULL);
        if (!g_file_set_contents_full(path, code->units->pdata[i], -1, G_FILE_SET_CONTENTS_NONE, DEFFILEMODE, error))
            return false;
        g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
        g_strv_builder_add_many(builder, optimisation(), "-I", code->subfolder, "-include", "instance.h", "-c", source,
                                "-o", object, NULL);
        if (request->keep_blocks && !zxc_wants_plain_build())
            g_strv_builder_addv(builder, (const char **)translation_flags);
        g_auto(GStrv) more = g_strv_builder_end(builder);
        g_ptr_array_add(commands, compiler_command(runtime, request->systemc, (const char *const *)more));
    }
    return true;
}

static char **link_command(const library *code, const char *runtime, bool systemc) {
    g_autoptr(GStrvBuilder) argv = g_strv_builder_new();
    g_strv_builder_add_many(argv, "g++", "-shared", "-s", "-Wl,--gc-sections,-z,defs", "-o", code->name, NULL);
    for (guint i = 0; i < code->units->len; i++) {
        g_autofree char *object = unit_path(code, i, "o");
        g_strv_builder_add(argv, object);
    }
    g_autofree char *verilated = g_build_filename(runtime, "verilated.o", NULL);
    g_autofree char *support = g_build_filename(runtime, "support.o", NULL);
    g_strv_builder_add_many(argv, verilated, support, "-pthread", systemc ? "-lsystemc" : NULL, NULL);
    return g_strv_builder_end(argv);
}

bool zxc_compile_design(const char *folder, const char *top, const zxc_sim_request *request, bool savable,
                        GError **error) {
    const bool systemc = request->systemc;
    g_autofree char *runtime = find_runtime(systemc, error);
    if (!runtime)
        return false;
    const char *shim_lines = systemc   ? "#include \"systemc.cpp\"\n"
                             : savable ? "#define ZXC_SAVABLE\n#include \"plain.cpp\"\n"
                                       : "#include \"plain.cpp\"\n";
    library libraries[] = {{ZXC_GENERATED_FOLDER, .name = ZXC_LIBRARY_NAME},
                           {ZXC_TWIN_FOLDER, .name = ZXC_TWIN_LIBRARY_NAME}};
    g_autoptr(GPtrArray) compilations = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);
    g_autoptr(GPtrArray) links = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);
    bool is_sound = true;
    for (library *code = libraries; code < libraries + G_N_ELEMENTS(libraries); code++) {
        code->folder = g_build_filename(folder, code->subfolder, NULL);
        code->units = g_ptr_array_new_with_free_func(g_free);
        if (!is_sound || !g_file_test(code->folder, G_FILE_TEST_IS_DIR))
            continue;
        is_sound = plan_units(code, shim_lines, error) &&
                   add_compilations(compilations, folder, code, runtime, request, error);
        g_ptr_array_add(links, link_command(code, runtime, systemc));
    }
    g_autofree char *progress = g_strdup_printf("compiling %s", top);
    is_sound = is_sound && run_batch(folder, compilations, progress, error) && run_batch(folder, links, NULL, error);
    for (library *code = libraries; code < libraries + G_N_ELEMENTS(libraries); code++) {
        zxc_remove_tree(code->folder);
        g_free(code->folder);
        g_ptr_array_unref(code->units);
    }
    return is_sound;
}
