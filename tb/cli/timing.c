/* zxcosim timing. */
#include "support/output.h"
#include "support/text.h"
#include "tb/cli/conclude.h"
#include "tb/cli/settings.h"
#include "tb/lockstep/bench.h"
#include "tb/timing/compare.h"
#include "tb/timing/formats.h"
#include "tb/timing/measure.h"

#include <string.h>

static const char default_profile[] = "z80n";

typedef struct job {
    const zxc_arguments *arguments;
    const char *format;
    FILE *terminal; /* standard error, when standard output is taken by CSV or JSON */
    zxc_verdict *verdict;
    zxc_timing_table *table, *model, *baseline;
} job;

static void clear_job(job *j) {
    g_clear_pointer(&j->verdict, zxc_verdict_free);
    g_clear_pointer(&j->table, zxc_timing_free);
    g_clear_pointer(&j->model, zxc_timing_free);
    g_clear_pointer(&j->baseline, zxc_timing_free);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(job, clear_job)

static bool load_baseline(job *j, GError **error) {
    const char *path = zxc_text_of(j->arguments, "baseline", NULL);
    g_autofree char *text = path ? zxc_read_text(path, ZXC_TIMING_MOST_BYTES, error) : NULL;
    j->baseline = text ? zxc_timing_parse(path, text, error) : NULL;
    j->verdict->subject = g_strdup(path);
    return !path || j->baseline;
}

static bool make_table(job *j, GError **error) {
    if (!zxc_given(j->arguments, "rtl") && !zxc_given(j->arguments, "top")) {
        j->table = zxc_timing_of_model(zxc_chosen_quirks(j->arguments, default_profile));
        j->verdict->profile = zxc_chosen_profile_text(j->arguments, default_profile);
        return true;
    }
    g_autoptr(zxc_bench) bench = zxc_bench_open(j->arguments, j->terminal, error);
    if (!bench) {
        return false;
    }
    j->verdict->device = g_strdup(zxc_core_describe(bench->core)->top);
    j->verdict->profile = zxc_chosen_profile_text(j->arguments, bench->profile);
    j->verdict->left_out = g_strdup("all but the kinds and lengths of cycles");
    j->model = zxc_timing_measure_model(bench->rig.quirks);
    j->table = zxc_timing_measure_device(&bench->rig, j->model, error);
    return j->table != NULL;
}

static bool write_table(const job *j, const char *format, const char *path, GError **error) {
    g_autoptr(GString) text = g_string_new(NULL);
    if (strcmp(format, "json") == 0) {
        g_autoptr(json_t) document = zxc_json_document();
        json_object_update_new(document, zxc_timing_to_json(j->table, j->model));
        g_autofree char *dump = zxc_json_text(document);
        g_string_append(text, dump);
    } else {
        (strcmp(format, "csv") == 0 ? zxc_timing_format_csv : zxc_timing_format_text)(j->table, j->model, text);
    }
    if (path) {
        return zxc_write_file(path, text->str, text->len, error);
    }
    printf("%s%s", text->str, j->model && j->terminal == stdout ? "\n" : "");
    return true;
}

static const char *choose_format(const zxc_arguments *arguments) {
    const char *path = zxc_text_of(arguments, "output", "");
    return zxc_text_of(arguments, "format",
                       zxc_has_extension(path, ".csv")    ? "csv"
                       : zxc_has_extension(path, ".json") ? "json"
                                                          : "text");
}

/* The model's table alone is a listing, and has no verdict. */
static zxc_exit end_listing(const job *j, GError **error) {
    const char *json = zxc_text_of(j->arguments, "json", NULL);
    return !json || write_table(j, "json", json, error) ? ZXC_EXIT_AGREE : ZXC_EXIT_TROUBLE;
}

zxc_exit zxc_timing_command(const zxc_arguments *arguments, GError **error) {
    const char *path = zxc_text_of(arguments, "output", NULL);
    g_auto(job) j = {.arguments = arguments, .format = choose_format(arguments), .verdict = zxc_verdict_new("timing")};
    j.terminal = path || strcmp(j.format, "text") == 0 ? stdout : stderr;
    bool compares = zxc_given(arguments, "baseline") || zxc_given(arguments, "rtl") || zxc_given(arguments, "top");
    if (!compares && (zxc_given(arguments, "junit") || zxc_given(arguments, "html"))) {
        zxc_fail(error, "there is no verdict to report without --rtl or --baseline");
        return ZXC_EXIT_TROUBLE;
    }
    bool lists = path || zxc_given(arguments, "format") || !zxc_given(arguments, "baseline");
    if (!load_baseline(&j, error) || !make_table(&j, error) || (lists && !write_table(&j, j.format, path, error))) {
        return ZXC_EXIT_TROUBLE;
    }
    if (!compares) {
        return end_listing(&j, error);
    }
    fflush(stdout);
    zxc_timing_compare(j.table, j.baseline ? j.baseline : j.model, j.baseline ? "the baseline" : "the model",
                       j.verdict);
    g_autoptr(json_t) members = zxc_timing_to_json(j.table, j.model);
    return zxc_conclude_with(arguments, j.verdict, j.terminal, members, error);
}
