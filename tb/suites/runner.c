#include "tb/suites/runner.h"

#include <string.h>

#include "support/interrupt.h"
#include "support/output.h"
#include "support/text.h"
#include "tb/sources/line_counts.h"
#include "tb/suites/workers.h"

/* In T-states: what a waveform with inner signals shows round a finding, and the longest run of a CPU that is replayed
 * in GHDL's simulator. */
enum { SHOWN_BEFORE = 200, SHOWN_AFTER = 50, LONGEST_GHDL_RUN = 50000, MOST_EXPLAINED = 300 };

/* A finding's own program, or else the one that was run, as far as the finding. NULL if there is neither. */
static zxc_program *trial_for(const zxc_finding *finding, const zxc_trial *given, bool prefer_source,
                              zxc_trial *trial) {
    zxc_program *own =
        finding->source && (prefer_source || !given) ? zxc_assemble(finding->name, finding->source, NULL) : NULL;
    *trial = (zxc_trial){.program = own, .reach = finding->evidence ? finding->evidence->reach : 0};
    if (!own && given)
        *trial = (zxc_trial){given->program, finding->tstate + 2 * SHOWN_AFTER, .source = given->source,
                             .reach = trial->reach};
    return own;
}

zxc_verdict *zxc_replay(zxc_bench *bench, const zxc_trial *trial, GError **error) {
    g_autoptr(zxc_verdict) verdict = zxc_verdict_new("run");
    zxc_test_result result = {0};
    const zxc_difference none = {0};
    g_auto(zxc_collector) collector = {verdict, &result, .wanted = &none, .quick = true};
    return bench->run(bench, trial, &collector, error) ? g_steal_pointer(&verdict) : NULL;
}

static bool shows(const zxc_verdict *replayed, const zxc_finding *finding) {
    g_autoptr(GPtrArray) differences = zxc_differences_sorted(replayed->differences);
    for (unsigned i = 0; i < differences->len; i++) {
        const zxc_difference *d = differences->pdata[i];
        /* In a machine the place is a guess, which the aim of a test can sway. */
        if (d->signal == finding->shown.signal && (d->part || d->place == finding->shown.place))
            return true;
    }
    return false;
}

/* A replay that cannot be done clears nothing. */
static bool is_cleared_by(zxc_bench *bench, zxc_clocking clocking, const zxc_trial *trial, const zxc_finding *finding) {
    const zxc_clocking usual = bench->clocking;
    g_autoptr(zxc_verdict) there = bench->reclock(bench, clocking, false, NULL) ? zxc_replay(bench, trial, NULL) : NULL;
    bench->reclock(bench, usual, false, NULL);
    return there && !zxc_interrupted() && !shows(there, finding);
}

/* Too few fast clocks are never blamed on the device: each finding is replayed with the most. Returns the fewest idle
 * clocks that clear it, or else those in use. */
static int idle_clocks_for(zxc_bench *bench, const zxc_trial *given, zxc_finding *finding) {
    const zxc_clocking usual = bench->clocking;
    zxc_trial trial;
    g_autoptr(zxc_program) own = trial_for(finding, given, true, &trial);
    zxc_clocking generous = usual, steady = usual;
    generous.idle_clocks = usual.most_idle_clocks;
    steady.has_gaps = false;
    if (!trial.program && generous.idle_clocks > usual.idle_clocks)
        zxc_add_note(finding->notes, "clocks", "not replayed with more fast clocks; idle_clocks = %d rules them out",
                     generous.idle_clocks);
    if (!trial.program || is_cleared_by(bench, usual, &trial, finding))
        return usual.idle_clocks;
    if (generous.idle_clocks > usual.idle_clocks && is_cleared_by(bench, generous, &trial, finding)) {
        generous.idle_clocks = usual.idle_clocks + 1;
        while (generous.idle_clocks < usual.most_idle_clocks && !is_cleared_by(bench, generous, &trial, finding))
            generous.idle_clocks++;
        return generous.idle_clocks;
    }
    if (usual.has_gaps && is_cleared_by(bench, steady, &trial, finding))
        zxc_add_note(finding->notes, "clocks", "it shows only with gaps in the clock enables: some logic ignores one");
    return usual.idle_clocks;
}

/* Returns whether the device has been given more clocks, so that the run must be done again. */
static bool mend_clocking(zxc_bench *bench, const zxc_trial *given, zxc_verdict *verdict, GError **error) {
    zxc_clocking needed = bench->clocking;
    for (unsigned i = 0; bench->reclock && i < verdict->findings->len; i++) {
        zxc_finding *finding = verdict->findings->pdata[i];
        const int clocks = zxc_finding_fails(finding) && finding->evidence ? idle_clocks_for(bench, given, finding) : 0;
        needed.idle_clocks = MAX(needed.idle_clocks, clocks);
    }
    return needed.idle_clocks > bench->clocking.idle_clocks && bench->reclock(bench, needed, true, error);
}

/* A fault in the translation of VHDL is never blamed on the device: each finding is replayed in GHDL's simulator. */
static bool confirm(zxc_bench *bench, const zxc_trial *given, zxc_finding *finding, bool *confirmed, GError **error) {
    zxc_trial trial;
    g_autoptr(zxc_program) own = trial_for(finding, given, true, &trial);
    if (!trial.program ||
        (trial.reach ? trial.reach > bench->longest_ghdl_replay : trial.max_tstates > LONGEST_GHDL_RUN)) {
        zxc_add_note(finding->notes, "ghdl",
                     "too far in to replay unasked; --simulator ghdl rules out the translation");
        return true;
    }
    g_autoptr(zxc_verdict) there =
        bench->use_ghdl(bench, ZXC_GHDL_ON_TRIAL, error) ? zxc_replay(bench, &trial, error) : NULL;
    if (!there || zxc_interrupted()) {
        g_prefix_error(error, "while a finding was being replayed in GHDL's simulator: ");
        return there && zxc_fail(error, "interrupted before GHDL's simulator could confirm a finding");
    }
    if (shows(there, finding)) {
        zxc_add_note(finding->notes, "ghdl", "GHDL's own simulator shows it too");
        return true;
    }
    /* The replay tells against the translation only if it does show the difference there. */
    g_autoptr(zxc_verdict) here = bench->use_ghdl(bench, ZXC_GHDL_NOT, error) ? zxc_replay(bench, &trial, error) : NULL;
    *confirmed = !here || !shows(here, finding);
    zxc_add_note(finding->notes, "ghdl", "it does not show when replayed; --simulator ghdl rules out the translation");
    return here;
}

static bool save_source(const zxc_bench *bench, const zxc_trial *given, zxc_finding *finding, GError **error) {
    g_autofree char *path = zxc_finding_path(finding, bench->settings->folder, ".asm"), *word = zxc_shell_word(path);
    g_autofree char *absolute = g_canonicalize_filename(path, NULL);
    g_autofree char *input = given ? g_canonicalize_filename(given->program->name, NULL) : NULL;
    /* A replay would find its own name again. */
    if (!finding->source || g_strcmp0(absolute, input) == 0)
        return true;
    g_autofree char *heading = g_strdup_printf("; %s: %s", finding->subject, finding->message);
    g_autofree char *text = g_strdup_printf("%s\n%s", g_strdelimit(heading, "\r\n", ' '), finding->source);
    zxc_set_text(&finding->replay, "zxcosim run %s%s", word, bench->options);
    zxc_set_text(&finding->source_path, "%s", path);
    return zxc_write_file(path, text, strlen(text), error);
}

/* Inner signals have no history, so the finding's program is run again to record them. */
static bool save_waves(zxc_bench *bench, const zxc_trial *given, zxc_finding *finding, GError **error) {
    const bool traces = finding->evidence && zxc_inspector_seek(bench->inspector);
    const bool has_internals = traces || (bench->settings->wave_internals && finding->evidence);
    zxc_trial trial;
    g_autoptr(zxc_program) own = trial_for(finding, given, has_internals && finding->evidence->of_source, &trial);
    trial.aimed_at = has_internals ? finding->evidence->style.leading_parts : 0;
    if (!zxc_finding_write_evidence(finding, bench->settings->folder, error))
        return false;
    if (!has_internals || !trial.program)
        return true;
    trial.reach += trial.reach ? 8 * SHOWN_AFTER : 0;
    if (traces) {
        g_autoptr(zxc_verdict) sought = zxc_replay(bench, &trial, error);
        if (!sought)
            return false;
        zxc_inspector_conclude(bench->inspector, finding);
    }
    trial.wave = (zxc_wave_request){finding->wave_path, finding->tstate - MIN(finding->tstate, SHOWN_BEFORE),
                                    finding->tstate + SHOWN_AFTER, .internals = true};
    g_autoptr(zxc_verdict) again = zxc_replay(bench, &trial, error);
    return again;
}

/* A finding stands even if its files cannot be written. */
static void complete_findings(zxc_bench *bench, const zxc_trial *given, zxc_verdict *verdict, bool *again) {
    const bool translated = bench->designs[ZXC_ACTUAL] && zxc_design_is_translated(bench->designs[ZXC_ACTUAL]);
    g_autoptr(GError) error = NULL;
    *again = mend_clocking(bench, given, verdict, &error);
    if (*again)
        return;
    bool confirmed = true;
    for (unsigned i = 0; translated && confirmed && !error && i < verdict->findings->len; i++) {
        zxc_finding *finding = verdict->findings->pdata[i];
        if (zxc_finding_fails(finding) && finding->evidence)
            confirm(bench, given, finding, &confirmed, &error);
    }
    if (translated)
        *again =
            bench->use_ghdl(bench, confirmed ? ZXC_GHDL_NOT : ZXC_GHDL_FOR_GOOD, error ? NULL : &error) && !confirmed;
    if (!confirmed) {
        g_ptr_array_set_size(verdict->findings, 0);
        g_hash_table_remove_all(verdict->differences);
    }
    for (unsigned i = 0; !error && i < verdict->findings->len; i++) {
        zxc_finding *finding = verdict->findings->pdata[i];
        if (zxc_finding_fails(finding) && save_source(bench, given, finding, &error))
            save_waves(bench, given, finding, &error);
        if (finding->test && !finding->replay && zxc_finding_fails(finding))
            zxc_set_text(&finding->replay, "zxcosim verify --test %s --seed %" G_GUINT64_FORMAT "%s", finding->test,
                         finding->shown.seed, bench->options);
    }
    if (error)
        zxc_add_sorted(verdict->troubles, error->message);
}

/* Runs the difference's case again, or if it does not show alone the whole test. NULL if that does not show it. */
static zxc_finding *find_again(zxc_suite *suite, const zxc_difference *difference, GError **error) {
    unsigned test = 0;
    zxc_difference wanted = *difference;
    g_ptr_array_find_with_equal_func(suite->tests, difference->test, g_str_equal, &test);
    for (int whole = 0; whole < 2 && !*error; whole++, wanted.case_number = 0) {
        g_autoptr(zxc_verdict) verdict = zxc_verdict_new("verify");
        zxc_test_result result = {0};
        g_auto(zxc_collector) collector = {
            verdict, &result, .test = difference->test, .seed = difference->seed, .exact = true, .wanted = &wanted};
        suite->run(suite, test, &collector, error);
        if (verdict->findings->len)
            return g_ptr_array_steal_index(verdict->findings, 0);
    }
    return NULL;
}

static void explain_findings(zxc_suite *suite, zxc_verdict *verdict, unsigned most) {
    g_autoptr(GError) error = NULL;
    for (unsigned i = 0, explained = 0; i < verdict->findings->len && !error && !zxc_interrupted(); i++) {
        zxc_finding *brief = verdict->findings->pdata[i];
        zxc_finding *finding =
            zxc_finding_fails(brief) && explained++ < most ? find_again(suite, &brief->shown, &error) : NULL;
        if (!finding)
            continue;
        finding->shown = brief->shown;
        verdict->findings->pdata[i] = finding;
        zxc_finding_free(brief);
    }
    if (error)
        zxc_add_sorted(verdict->troubles, error->message);
    zxc_verdict_group(verdict);
    zxc_verdict_rename(verdict);
}

static void describe(zxc_bench *bench, zxc_verdict *verdict) {
    const zxc_settings *settings = bench->settings;
    bench->describe(bench, verdict);
    if (settings->against && settings->logic_seconds && !bench->inspector)
        bench->inspector = zxc_inspector_new(bench->designs, settings->own, settings->against, settings->logic_seconds);
    if (bench->inspector)
        zxc_inspector_describe(bench->inspector, verdict);
}

static int by_rank(const void *left, const void *right, void *context) {
    const unsigned *ranks = context, a = ranks[*(const unsigned *)left], b = ranks[*(const unsigned *)right];
    return (a < b) - (a > b);
}

/* Those likely to reach the changed logic come first. The sort keeps the order of the rest. */
static GArray *order_tests(const zxc_workload *workload) {
    const zxc_suite *suite = workload->suite;
    GArray *ordered = g_array_copy((GArray *)workload->tests);
    g_autofree unsigned *ranks = g_new0(unsigned, suite->tests->len);
    for (unsigned i = 0; workload->fail_fast && suite->rank && i < suite->tests->len; i++)
        ranks[i] = suite->rank(suite, i);
    g_array_sort_with_data(ordered, by_rank, ranks);
    for (unsigned i = 0; suite->bench->inspector && i < suite->tests->len; i++)
        ranks[i] = zxc_inspector_rank(suite->bench->inspector, suite->tests->pdata[i]);
    g_array_sort_with_data(ordered, by_rank, ranks);
    return ordered;
}

bool zxc_run_suite(const zxc_workload *workload, zxc_verdict *verdict, bool *again, GError **error) {
    zxc_suite *suite = workload->suite;
    bool stopped = false;
    verdict->subject = g_strdup(suite->subject);
    verdict->seed = workload->seed;
    verdict->exact_seed = workload->exact_seed;
    describe(suite->bench, verdict);
    g_autoptr(GArray) tests = order_tests(workload);
    zxc_workload ordered = *workload;
    ordered.tests = tests;
    if (!zxc_begin_line_counts(suite->bench, error) || !suite->prepare(suite, verdict, error) ||
        !zxc_run_workers(&ordered, verdict, &stopped, error))
        return false;
    zxc_judge_verdict(workload->judgement, verdict);
    if (stopped && zxc_verdict_status(verdict) != ZXC_EXIT_DIVERGE)
        zxc_add_sorted(verdict->troubles,
                       "--fail-fast stopped at a difference that was then accepted, so tests were left");
    explain_findings(suite, verdict, workload->brief ? 0 : MOST_EXPLAINED);
    if (workload->brief && zxc_verdict_status(verdict) == ZXC_EXIT_DIVERGE)
        zxc_add_sorted(verdict->notes, "--brief: no finding was replayed to rule out a translation or too few clocks");
    complete_findings(suite->bench, NULL, verdict, again);
    g_autoptr(GError) trouble = NULL;
    if (!zxc_gather_line_counts(suite->bench, verdict, &trouble))
        zxc_add_sorted(verdict->troubles, trouble->message);
    return true;
}

bool zxc_run_program(zxc_bench *bench, const zxc_trial *trial, const zxc_judgement *judgement, bool fail_fast,
                     zxc_verdict *verdict, bool *again, GError **error) {
    zxc_test_result result = {0};
    g_auto(zxc_collector) collector = {
        verdict, &result, &judgement->rules, .seed = verdict->seed, .exact = true, .fail_fast = fail_fast};
    verdict->subject = g_strdup(trial->program->name);
    describe(bench, verdict);
    if (!bench->run(bench, trial, &collector, error))
        return false;
    zxc_inspector_account(bench->inspector, verdict);
    /* What came first in the run comes first in the report. */
    for (unsigned i = 0; i < verdict->findings->len; i++)
        ((zxc_difference *)g_hash_table_lookup(verdict->differences,
                                               &((zxc_finding *)verdict->findings->pdata[i])->shown))
            ->size = i;
    zxc_judge_verdict(judgement, verdict);
    zxc_verdict_rename(verdict);
    complete_findings(bench, trial, verdict, again);
    g_autoptr(GError) trouble = NULL;
    if (zxc_verdict_status(verdict) == ZXC_EXIT_DIVERGE)
        return true;
    if (result.lost_cases)
        zxc_add_sorted(verdict->troubles, "the sides could not be brought back into step after an accepted difference, "
                                          "so the rest of the program was not compared");
    else if (trial->cpm && !zxc_cpm_finish(trial->cpm, &trouble))
        zxc_add_sorted(verdict->troubles, trouble->message);
    return true;
}
