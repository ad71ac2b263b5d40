/* zxcosim timing. */
#include "support/output.h"
#include "support/text.h"
#include "tb/cli/conclude.h"
#include "tb/cli/settings.h"
#include "tb/cpu/bench.h"
#include "tb/suites/timing/compare.h"
#include "tb/suites/timing/formats.h"
#include "tb/suites/timing/measure.h"

#include <string.h>

static const char default_profile[] = "z80n";

typedef struct job {
    const zxc_arguments *arguments;
    const char *format;
    FILE *terminal; /* standard error, when standard output is taken by CSV or JSON */
    zxc_verdict *verdict;
    zxc_timing_table *table, *model, *baseline; /* the last is the old version's, with --against */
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
    if (j->baseline && zxc_given(j->arguments, "against"))
        return zxc_fail(error, "--baseline and --against cannot be used together");
    return !path || j->baseline;
}

/* The model's rows for which the core differs from what it is held against. */
static zxc_timing_table *differing_rows(const job *j) {
    zxc_timing_table *rows = zxc_timing_new(j->model->quirks, true);
    for (unsigned i = 0; i < j->table->rows->len; i++) {
        const zxc_timing_row *row = zxc_timing_at(j->table, i),
                             *due = zxc_timing_find(j->baseline ? j->baseline : j->model, row);
        zxc_cycles expected = due ? zxc_cycles_without_idle(&due->cycles) : row->cycles;
        if (!zxc_cycles_equal(&row->cycles, &expected))
            g_array_append_vals(rows->rows, zxc_timing_at(j->model, i), 1);
    }
    return rows;
}

/* A fault in the translation of a VHDL core is never blamed on the core: what differs is timed again in GHDL's
 * simulator. */
static bool confirm_differences(job *j, zxc_cpu_bench *bench, GError **error) {
    g_autoptr(zxc_timing_table) rows = differing_rows(j);
    if (rows->rows->len == 0 || !zxc_design_is_translated(bench->bench.designs[ZXC_ACTUAL]))
        return true;
    const bool swapped = bench->bench.use_ghdl(&bench->bench, ZXC_GHDL_ON_TRIAL, error);
    g_autoptr(zxc_timing_table) there = swapped ? zxc_timing_measure_device(&bench->terms, rows, error) : NULL;
    if (!there)
        return false;
    /* A few rows are too few to show a style of strobes, on which only totals and kinds do not depend. */
    for (unsigned i = 0; i < there->rows->len; i++) {
        const zxc_cycles *slow = &zxc_timing_at(there, i)->cycles,
                         *fast = &zxc_timing_find(j->table, zxc_timing_at(there, i))->cycles;
        if (zxc_cycles_total(slow) != zxc_cycles_total(fast) ||
            strcmp(zxc_cycles_kinds(slow).text, zxc_cycles_kinds(fast).text) != 0) {
            g_clear_pointer(&j->table, zxc_timing_free);
            return bench->bench.use_ghdl(&bench->bench, ZXC_GHDL_FOR_GOOD, error) &&
                   (j->table = zxc_timing_measure_device(&bench->terms, j->model, error));
        }
    }
    zxc_add_sorted(j->verdict->notes, "GHDL's simulator gives the same totals and kinds for the rows that differ");
    return true;
}

static bool has_device(const zxc_arguments *arguments) {
    return zxc_given(arguments, "rtl") || zxc_given(arguments, "top") || zxc_given(arguments, "against");
}

static bool make_table(job *j, GError **error) {
    if (!has_device(j->arguments)) {
        j->table = zxc_timing_of_model(zxc_chosen_quirks(j->arguments, default_profile));
        j->verdict->profile = zxc_chosen_profile_text(j->arguments, default_profile);
        return true;
    }
    g_autoptr(zxc_settings) settings = zxc_chosen_settings(j->arguments, false, error);
    if (settings)
        settings->terminal = j->terminal;
    g_autoptr(zxc_bench) base = settings ? zxc_cpu_bench_open(settings, error) : NULL;
    zxc_cpu_bench *bench = (zxc_cpu_bench *)base;
    if (!bench)
        return false;
    zxc_describe_designs(base, j->verdict);
    j->verdict->profile = zxc_chosen_profile_text(j->arguments, bench->profile);
    j->verdict->left_out = g_strdup("all but the kinds and lengths of cycles");
    j->model = zxc_timing_measure_model(bench->terms.quirks);
    zxc_terms terms = bench->terms;
    terms.level = terms.level_with_model;
    j->table = zxc_timing_measure_device(&terms, j->model, error);
    terms.device = terms.reference;
    if (j->table && terms.device && !(j->baseline = zxc_timing_measure_device(&terms, j->model, error)))
        return false;
    return j->table && confirm_differences(j, bench, error);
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
    if (path)
        return zxc_write_file(path, text->str, text->len, error);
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
    bool compares = zxc_given(arguments, "baseline") || has_device(arguments);
    if (!compares && (zxc_given(arguments, "junit") || zxc_given(arguments, "html"))) {
        zxc_fail(error, "there is no verdict to report without --rtl or --baseline");
        return ZXC_EXIT_TROUBLE;
    }
    bool lists = path || zxc_given(arguments, "format") ||
                 !(zxc_given(arguments, "baseline") || zxc_given(arguments, "against"));
    if (!load_baseline(&j, error) || !make_table(&j, error) || (lists && !write_table(&j, j.format, path, error)))
        return ZXC_EXIT_TROUBLE;
    if (!compares)
        return end_listing(&j, error);
    fflush(stdout);
    zxc_timing_compare(j.table, j.baseline ? j.baseline : j.model,
                       j.verdict->reference ? "the old version"
                       : j.baseline         ? "the baseline"
                                            : "the model",
                       j.verdict);
    zxc_judge_verdict(zxc_chosen_judgement(), j.verdict);
    g_autoptr(json_t) members = zxc_timing_to_json(j.table, j.model);
    return zxc_conclude_with(arguments, j.verdict, j.terminal, members, error);
}
