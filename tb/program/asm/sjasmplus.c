/* Hands a source that the built-in assembler cannot take to sjasmplus, and loads what that writes. All its output goes
 * to a temporary folder. */
#include <string.h>

#include "support/folder.h"
#include "support/process.h"
#include "support/text.h"
#include "tb/program/asm/assembly.h"
#include "tb/program/formats.h"

enum { TIMEOUT_SECONDS = 120, MOST_RUNS = 8, MAX_LISTING = 256 << 20, HEX = 16 };

typedef struct {
    const char *name;
    char *folder;
    GString *messages;
} hand_over;

static char *path_in(const hand_over *h, const char *name) {
    return g_build_filename(h->folder, name, NULL);
}

/* A source may name a file in a folder that its project has, and ours lacks. Its complaint gives the path. */
static bool make_missing_folder(const hand_over *h) {
    const char *start = strstr(h->messages->str, h->folder);
    g_autofree char *path = start ? g_strndup(start, strcspn(start, "\r\n")) : NULL;
    g_autofree char *parent = path ? g_path_get_dirname(path) : NULL;
    g_autofree char *real = parent ? g_canonicalize_filename(parent, NULL) : NULL;
    return real && g_str_has_prefix(real, h->folder) && !g_file_test(real, G_FILE_TEST_EXISTS) &&
           g_mkdir_with_parents(real, 0700) == 0;
}

static bool run_sjasmplus(const hand_over *h, GError **error) {
    /* The depth leaves room for a path that begins with "..". */
    static const char *const outputs[][2] = {
        {"--outprefix=", "a/b/c/d/"}, {"--raw=", "raw"}, {"--lst=", "lst"}, {"--sym=", "sym"}, {"--sld=", "sld"}};
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_add_many(builder, "sjasmplus", "--nologo", "--msg=war", "--fullpath", "--zxnext", NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(outputs); i++) {
        g_autofree char *option = g_strconcat(outputs[i][0], h->folder, "/", outputs[i][1], NULL);
        g_strv_builder_add(builder, option);
    }
    g_autofree char *source = g_strconcat(*h->name == '-' ? "./" : "", h->name, NULL),
                    *prefix = path_in(h, outputs[0][1]);
    g_strv_builder_add(builder, source);
    g_auto(GStrv) argv = g_strv_builder_end(builder);
    g_mkdir_with_parents(prefix, 0700);
    zxc_process process = {.argv = (const char *const *)argv, .timeout_seconds = TIMEOUT_SECONDS, .err = h->messages};
    for (unsigned runs = 0; runs == 0 || (runs < MOST_RUNS && process.status != 0 && make_missing_folder(h)); runs++) {
        g_string_truncate(h->messages, 0);
        if (!zxc_process_run(&process, error))
            return false;
    }
    g_autofree char *messages = g_utf8_make_valid(h->messages->str, -1);
    g_string_assign(h->messages, g_strchomp(messages));
    return process.status == 0 || zxc_fail(error, "sjasmplus could not assemble %s:\n%s", h->name, messages);
}

static void find_outputs(const char *folder, const char *extension, GPtrArray *found) {
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    for (const char *name; listing && (name = g_dir_read_name(listing));) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        if (zxc_has_extension(name, extension))
            g_ptr_array_add(found, g_steal_pointer(&path));
        else
            find_outputs(path, extension, found);
    }
}

/* The raw output is the bytes in the order of their lines, and the listing has each line's address. A line that makes
 * many bytes lists a few or none, so it ends where the next line begins. */
static bool place_bytes(zxc_program *program, zxc_file raw, const char *listing) {
    g_autoptr(GRegex) row = g_regex_new("^ *\\d+\\+* *([0-9A-F]{4}) (?:~|((?:[0-9A-F]{2}[ .])*)([^;\\n]*))",
                                        G_REGEX_MULTILINE | G_REGEX_RAW, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    size_t used = 0;
    long open = -1; /* the address of the line before, if it made bytes */
    for (g_regex_match(row, listing, 0, &match); g_match_info_matches(match); g_match_info_next(match, NULL)) {
        g_auto(GStrv) parts = g_match_info_fetch_all(match);
        const char *bytes = parts[2] ? parts[2] : "", *text = parts[2] && parts[3] ? parts[3] : "";
        uint16_t address = (uint16_t)g_ascii_strtoull(parts[1], NULL, HEX);
        size_t size = open < 0 ? 0 : (uint16_t)(address - open);
        if (size > raw.size - used || g_regex_match_simple("\\s\\.?(disp|phase|mmu|page|textarea)\\s|\\sorg\\s.*,",
                                                           text, G_REGEX_CASELESS | G_REGEX_RAW, 0))
            return false;
        zxc_program_store(program, (uint16_t)open, raw.bytes + used, size);
        used += size;
        if (*bytes && (used == raw.size || raw.bytes[used] != g_ascii_strtoull(bytes, NULL, HEX)))
            return false;
        if (*bytes && used == 0)
            program->registers.pc = address;
        open =
            *bytes || g_regex_match_simple("\\s\\.?(incbin|binary|insert)\\s", text, G_REGEX_CASELESS | G_REGEX_RAW, 0)
                ? address
                : -1;
    }
    if (open >= 0)
        zxc_program_store(program, (uint16_t)open, raw.bytes + used, raw.size - used);
    program->registers.pc = zxc_program_is_loaded(program, 0) ? 0 : program->registers.pc;
    return open >= 0 || used == raw.size;
}

static bool take_end_address(zxc_program *program, const char *listing, GError **error) {
    g_auto(GStrv) parts =
        g_regex_split_simple("^ *\\d+\\+* *[0-9A-F]{4}  [^;\\n]*\\s\\.?end[ \\t]+([^\\s;][^;\\r\\n]*)", listing,
                             G_REGEX_CASELESS | G_REGEX_MULTILINE | G_REGEX_RAW, 0);
    if (g_strv_length(parts) < 2)
        return true;
    const zxc_symbol *start = zxc_program_symbol(program, g_strchomp(parts[1]));
    program->registers.pc = start ? (uint16_t)start->value : 0;
    return start || zxc_fail(error, "%s needs sjasmplus, so END must name a plain label", program->name);
}

static zxc_program *load_outputs(const hand_over *h, const zxc_asm_job *job, GError **error) {
    g_autoptr(zxc_program) program = zxc_program_new(h->name);
    g_autoptr(GPtrArray) saved = g_ptr_array_new_with_free_func(g_free);
    if (job->goal != ZXC_ASM_TO_IMAGE)
        find_outputs(h->folder, ".nex", saved);
    bool is_nex = saved->len > 0;
    if (job->goal == ZXC_ASM_TO_RUN && !is_nex)
        find_outputs(h->folder, ".sna", saved);
    if (saved->len > 1) {
        zxc_fail(error, "%s saves %u programs; assemble it with sjasmplus, and choose one", h->name, saved->len);
        return NULL;
    }
    g_autofree char *raw = path_in(h, "raw"), *lst = path_in(h, "lst"), *sym = path_in(h, "sym"),
                    *sld = path_in(h, "sld");
    g_autoptr(GBytes) bytes = zxc_read_bytes(saved->len ? saved->pdata[0] : raw, ZXC_MAX_PROGRAM_FILE, error);
    g_autofree char *listing = bytes ? zxc_read_text(lst, MAX_LISTING, error) : NULL;
    if (!listing)
        return NULL;
    zxc_file file = {g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes)};
    if (saved->len && !(is_nex ? zxc_read_nex : zxc_read_sna)(file, program, error))
        return NULL;
    if (!saved->len && !place_bytes(program, file, listing)) {
        zxc_fail(error,
                 "%s needs sjasmplus, and its bytes do not lie at the addresses in its listing; save them with SAVENEX "
                 "or SAVESNA",
                 h->name);
        return NULL;
    }
    /* SLD tells labels from constants, but is empty without DEVICE. A program may have no symbols at all. */
    if (job->goal != ZXC_ASM_TO_RUN || !zxc_program_read_symbols(program, sld, NULL))
        zxc_program_read_symbols(program, sym, NULL);
    if (job->listing)
        g_string_append(job->listing, listing);

    return saved->len || take_end_address(program, listing, error) ? g_steal_pointer(&program) : NULL;
}

static const char *obstacle(const zxc_assembly *a) {
    g_autofree char *installed = g_find_program_in_path("sjasmplus");
    if (a->has_events)
        return "sjasmplus would drop the ;! lines, so move them to an .events file";
    if (a->runs_commands)
        return "a source with SHELLEXEC is not handed to sjasmplus; assemble it yourself";
    if (!g_file_test(a->program->name, G_FILE_TEST_IS_REGULAR))
        return "only a source in a file can be handed to sjasmplus";
    return installed ? NULL : "sjasmplus takes more than the built-in assembler, but is not on the PATH";
}

zxc_program *zxc_asm_hand_over(const zxc_assembly *a, const zxc_asm_job *job, const char *problem, GError **error) {
    g_autoptr(GString) messages = g_string_new(NULL);
    g_autoptr(GError) failure = NULL;
    bool meant = a->foreign || a->in_dialect, possible = job->may_hand_over && !a->gave_up;
    const char *hindrance = possible ? obstacle(a) : NULL;
    g_autofree char *folder = possible && !hindrance ? g_dir_make_tmp("zxcosim-XXXXXX", NULL) : NULL;
    hand_over h = {a->program->name, folder, messages};
    /* Source that shows no sign of the dialect may just be wrong, so there a warning is enough to keep our errors. */
    bool assembled = folder && run_sjasmplus(&h, &failure) && (meant || messages->len == 0);
    zxc_program *program = assembled ? load_outputs(&h, job, error) : NULL;
    if (folder)
        zxc_remove_tree(folder);
    if (program) {
        zxc_program_add_note(program, "assembled by sjasmplus, because of %.*s%s%s", (int)strcspn(problem, "\n"),
                             problem, messages->len ? "\n" : "", messages->str);
        if (a->device == ZXC_DEVICE_NEXT && !program->machine)
            program->machine = g_strdup("next");
        for (guint i = 0; i < a->program->inputs->len; i++)
            zxc_program_add_input(program, a->program->inputs->pdata[i]);
    } else if (!assembled) {
        bool explained = meant && hindrance;
        zxc_fail(error, "%s%s%s", a->foreign && failure ? failure->message : problem, explained ? "\n" : "",
                 explained ? hindrance : "");
    }
    return program;
}
