#include "tb/cli/conclude.h"

#include "support/output.h"
#include "support/text.h"
#include "tb/report/report.h"

#include <string.h>

typedef enum report_kind { JSON, JUNIT, HTML, REPORT_KINDS } report_kind;

static const char *const option_names[REPORT_KINDS] = {"json", "junit", "html"};

static zxc_judgement *judgement;

const zxc_judgement *zxc_chosen_judgement(void) {
    return judgement;
}

/* A link is left alone: it may be /dev/stdout. */
static bool is_old_report(const char *path) {
    enum { START = 128 };
    char start[START] = "";
    bool plain = g_file_test(path, G_FILE_TEST_IS_REGULAR) && !g_file_test(path, G_FILE_TEST_IS_SYMLINK);
    FILE *file = plain ? fopen(path, "rb") : NULL;
    if (file) {
        start[fread(start, 1, START - 1, file)] = '\0';
        fclose(file);
    }
    return strstr(start, ZXC_REPORT_FORMAT) != NULL;
}

static bool clear_the_way(const zxc_arguments *arguments, report_kind kind, GError **error) {
    const char *path = zxc_text_of(arguments, option_names[kind], NULL);
    /* Opening a pipe only to try it would end its reader. */
    if (!path ||
        (g_file_test(path, G_FILE_TEST_EXISTS) && !g_file_test(path, G_FILE_TEST_IS_REGULAR | G_FILE_TEST_IS_DIR)))
        return true;
    g_autoptr(zxc_output) trial = zxc_output_open(path, error);
    return trial && (!is_old_report(path) || remove(path) == 0 || zxc_fail_errno(error, "cannot replace %s", path));
}

/* The later of two outputs would replace the earlier. Devices and standard output may be shared. */
static bool outputs_differ(const zxc_arguments *arguments, GError **error) {
    static const char *const outputs[] = {"json",  "junit",  "html",    "wave",    "screenshot",
                                          "audio", "output", "listing", "symbols", "lcov"};
    g_autoptr(GHashTable) taken = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(outputs); i++) {
        const char *path = zxc_text_of(arguments, outputs[i], "-");
        if (strcmp(path, "-") == 0 ||
            (g_file_test(path, G_FILE_TEST_EXISTS) && !g_file_test(path, G_FILE_TEST_IS_REGULAR)))
            continue;
        g_autofree char *file = g_canonicalize_filename(path, NULL);
        const char *other = g_hash_table_lookup(taken, file);
        if (other)
            return zxc_fail(error, "--%s and --%s name the same file", other, outputs[i]);
        g_hash_table_insert(taken, g_steal_pointer(&file), (void *)outputs[i]);
    }
    return true;
}

bool zxc_prepare_reports(const zxc_arguments *arguments, GError **error) {
    if (!outputs_differ(arguments, error))
        return false;
    for (const char *const *operand = zxc_operands(arguments); *operand; operand++)
        zxc_protect_input(*operand, NULL);
    if (zxc_given(arguments, "baseline"))
        zxc_protect_input(zxc_text_of(arguments, "baseline", NULL), NULL);
    /* The baseline of `timing` is a table, which that command reads. */
    const bool has_table = strcmp(zxc_arguments_command(arguments)->name, "timing") == 0;
    g_autoptr(GError) unread = NULL;
    judgement = zxc_judgement_load(zxc_list_of(arguments, "waivers"),
                                   has_table ? NULL : zxc_text_of(arguments, "baseline", NULL), &unread);
    for (report_kind kind = 0; kind < REPORT_KINDS; kind++)
        if (!clear_the_way(arguments, kind, error))
            return false;
    return judgement || zxc_fail(error, "%s", unread->message);
}

static bool write_report(const char *path, report_kind kind, const zxc_verdict *verdict, json_t *members,
                         GError **error) {
    g_autoptr(GString) text = g_string_new(NULL);
    if (kind == JSON) {
        g_autoptr(json_t) document = zxc_verdict_to_json(verdict);
        json_object_update(document, members);
        g_autofree char *dump = zxc_json_text(document);
        g_string_append(text, dump);
    } else {
        (kind == JUNIT ? zxc_junit_format : zxc_html_format)(verdict, text);
    }
    return zxc_write_file(path, text->str, text->len, error);
}

/* A report must not say that a run passed which then fails to write. So each failure is added to the verdict, and the
 * files that are already written are written again. */
zxc_exit zxc_conclude_with(const zxc_arguments *arguments, zxc_verdict *verdict, FILE *terminal, json_t *members,
                           GError **error) {
    g_autoptr(GString) text = g_string_new("");
    g_autoptr(GError) failure = NULL;
    zxc_verdict_format(verdict, text);
    fputs(text->str, terminal);
    if (fflush(terminal) != 0 || fflush(stdout) != 0 || ferror(stdout))
        zxc_fail_errno(&failure, "cannot write to standard output");
    bool is_stale[REPORT_KINDS] = {false};
    for (report_kind kind = 0; kind < REPORT_KINDS; kind++) {
        const char *path = zxc_text_of(arguments, option_names[kind], NULL);
        if (failure)
            zxc_add_sorted(verdict->troubles, failure->message);
        is_stale[kind] = path && write_report(path, kind, verdict, members, failure ? NULL : &failure) && !failure;
    }
    if (!failure)
        return zxc_verdict_status(verdict);
    zxc_add_sorted(verdict->troubles, failure->message);
    for (report_kind kind = 0; kind < REPORT_KINDS; kind++) {
        const char *path = zxc_text_of(arguments, option_names[kind], NULL);
        if (is_stale[kind] && is_old_report(path) && remove(path) == 0)
            write_report(path, kind, verdict, members, NULL);
    }
    g_propagate_error(error, g_steal_pointer(&failure));
    return ZXC_EXIT_TROUBLE;
}

zxc_exit zxc_conclude(const zxc_arguments *arguments, zxc_verdict *verdict, GError **error) {
    return zxc_conclude_with(arguments, verdict, stdout, NULL, error);
}

/* A file that is already there is a report of this run, or no report at all: perhaps an input not yet read. */
void zxc_report_failure(const zxc_arguments *arguments, const GError *failure) {
    g_autoptr(zxc_verdict) verdict = zxc_verdict_new(zxc_arguments_command(arguments)->name);
    zxc_add_sorted(verdict->troubles, failure->message);
    for (report_kind kind = 0; kind < REPORT_KINDS; kind++) {
        const char *path = zxc_text_of(arguments, option_names[kind], NULL);
        if (path && !g_file_test(path, G_FILE_TEST_EXISTS))
            write_report(path, kind, verdict, NULL, NULL);
    }
}

zxc_exit zxc_conclude_alone(const zxc_verdict *verdict) {
    for (unsigned i = 0; i < verdict->notes->len; i++)
        printf("note  %s\n", (const char *)verdict->notes->pdata[i]);
    for (unsigned i = 0; i < verdict->troubles->len; i++)
        printf("ERROR %s\n", (const char *)verdict->troubles->pdata[i]);
    printf("RAN   %s T-states on the model alone, profile %s; %s; nothing was compared\n",
           zxc_grouped(verdict->tstates).text, verdict->profile, verdict->ending);
    return verdict->troubles->len ? ZXC_EXIT_TROUBLE : ZXC_EXIT_AGREE;
}
