/* The suite of a CPU alone. */
#include <string.h>
#include <unistd.h>

#include "rtl-bridge/line_coverage.h"
#include "support/folder.h"
#include "support/interrupt.h"
#include "support/text.h"
#include "tb/cli/settings.h"
#include "tb/cpu/bench.h"
#include "tb/cpu/listing.h"
#include "tb/cpu/shrink.h"
#include "tb/cpu/witness.h"
#include "tb/suites/cpu/cases.h"
#include "tb/suites/cpu/causes.h"
#include "tb/suites/cpu/coverage.h"
#include "tb/suites/cpu/triage.h"
#include "tb/suites/suite.h"

#define LAST_CHOICE (UINT64_C(1) << 52)

enum { LONGEST_CASE = 100000 };

typedef struct cpu_suite {
    zxc_suite suite;
    const zxc_arguments *arguments;
    GArray *tests; /* zxc_cpu_test */
    zxc_bench *bench;
    char *line_folder; /* where workers leave their line coverage */
    unsigned line_files;
} cpu_suite;

typedef struct test_run {
    zxc_case_runner runner;
    cpu_suite *suite;
    uint64_t seed;
    zxc_verdict *part;
    zxc_test_result *result;
    zxc_bins *bins;
    zxc_triage triage;
    bool failed_fast;
    GError **error;
} test_run;

static void note_unread_registers(uint32_t items, zxc_verdict *verdict) {
    if (!items)
        return;
    g_autoptr(GString) names = g_string_new("");
    for (unsigned item = 0; item < ZXC_READOUT_ITEMS; item++)
        if (items >> item & 1)
            g_string_append_printf(names, "%s%s", names->len ? ", " : "", zxc_readout_items[item].name);
    zxc_set_text(&verdict->left_out, "%s%s%s", verdict->left_out, *verdict->left_out ? ", " : "", names->str);
    g_autofree char *note =
        g_strdup_printf("wrong even after a NOP, and so judged only by the test 'registers': %s", names->str);
    zxc_add_sorted(verdict->notes, note);
}

static bool prepare(zxc_suite *base, zxc_verdict *verdict, GError **error) {
    cpu_suite *suite = (cpu_suite *)base;
    if (!suite->bench)
        suite->bench = zxc_bench_open(suite->arguments, stdout, error);
    if (!suite->bench)
        return false;
    zxc_bench *bench = suite->bench;
    /* Each worker opens a device of its own. */
    g_clear_pointer(&bench->rig.device, zxc_device_close);
    zxc_bench_describe(bench, verdict);
    note_unread_registers(bench->rig.unread_items, verdict);
    verdict->subject = g_strdup("cpu");
    g_autofree char *build = g_path_get_basename(zxc_design_folder(zxc_core_design(bench->core)));
    zxc_set_text(&verdict->fingerprint, "%s-%" G_GINT64_MODIFIER "x-%" G_GINT64_MODIFIER "x", build, bench->rig.quirks,
                 bench->rig.pins);
    g_autofree zxc_bins *bins = zxc_bins_new();
    zxc_bins_report(bins, &bench->rig, true, verdict);
    if (zxc_given(suite->arguments, "line-coverage") && !suite->line_folder)
        return (suite->line_folder = g_dir_make_tmp("zxcosim-lines-XXXXXX", error));
    return true;
}

/* With no short program, the way to see it again is to run its test, and its waveform must be written now. */
static bool keep_unshrunk(test_run *run, const zxc_outcome *outcome, zxc_finding *finding) {
    const zxc_bench *bench = run->suite->bench;
    GString *command = g_string_new("");
    g_string_printf(command, "zxcosim verify --test %s --seed %" G_GUINT64_FORMAT, finding->test, run->seed);
    zxc_bench_repeat_options(bench, &bench->rig, command);
    finding->replay = g_string_free(command, false);
    zxc_set_text(&finding->name, "%s-%" G_GUINT64_FORMAT "-%" G_GUINT64_FORMAT, finding->test, run->seed,
                 finding->tstate);
    g_strdelimit(finding->name, "/", '-');
    return zxc_monitor_write_waves(outcome->monitor, finding, zxc_output_folder(bench->arguments), run->error);
}

static bool run_case(zxc_case_runner *runner, const zxc_case *one) {
    test_run *run = (test_run *)runner;
    zxc_rig rig = run->suite->bench->rig;
    if (one->judges_all)
        rig.unread_items = 0;
    const zxc_trial trial = {.program = one->program,
                             .source = one->source,
                             .observer = one->skips_coverage ? NULL : &run->bins->observer,
                             .max_tstates = one->max_tstates ? one->max_tstates : LONGEST_CASE};
    zxc_bins_begin_case(run->bins, one->program, one->mode_is_fixed);
    g_auto(zxc_outcome) outcome = {0};
    if (!zxc_lockstep(&rig, &trial, &outcome, run->error))
        return false;
    run->result->cases++;
    run->result->tstates += outcome.tstates;
    if (!outcome.finding)
        return !zxc_interrupted();

    run->result->failed_cases++;
    run->triage.rig = &rig;
    zxc_finding *finding = zxc_triage_case(&run->triage, &trial, &outcome);
    finding->test = g_strdup(run->result->name);
    /* A quirk that spoils the reading out is better shown by its own instruction than by a NOP. */
    if (one->judges_all && finding->quirk)
        finding->size = LAST_CHOICE;
    g_autofree char *activity = g_strndup(finding->subject, strcspn(finding->subject, ":"));
    zxc_add_sorted(finding->also, finding->opcode ? finding->opcode : activity);
    g_ptr_array_add(run->part->findings, finding);
    if (!finding->source && !keep_unshrunk(run, &outcome, finding))
        return false;
    run->failed_fast = zxc_given(run->suite->arguments, "fail-fast");
    return !run->failed_fast && !zxc_interrupted();
}

static bool save_line_coverage(cpu_suite *suite, GError **error) {
    if (!suite->line_folder)
        return true;
    g_autofree char *path = g_strdup_printf("%s/%d-%u.dat", suite->line_folder, getpid(), suite->line_files++);
    return zxc_sim_write_coverage(zxc_device_sim(suite->bench->rig.device), path, error);
}

static bool run_test(zxc_suite *base, unsigned index, uint64_t seed, zxc_verdict *part, zxc_test_result *result,
                     GError **error) {
    cpu_suite *suite = (cpu_suite *)base;
    const zxc_cpu_test *test = &g_array_index(suite->tests, zxc_cpu_test, index);
    const zxc_rig *rig = &suite->bench->rig;
    if (test->needs & ~rig->pins) {
        g_autofree char *names = zxc_signal_names(test->needs);
        zxc_set_text(&result->skipped, "the core has no %s", names);
        return true;
    }
    /* What a reset leaves in a core must not carry from one test to the next, or the split of the work would show. */
    if (!zxc_bench_power_on(suite->bench, error))
        return false;
    g_autofree zxc_bins *bins = zxc_bins_new();
    test_run run = {.runner = {run_case, rig->quirks, zxc_random_stream(seed, g_str_hash(test->name))},
                    .suite = suite,
                    .seed = seed,
                    .part = part,
                    .result = result,
                    .bins = bins,
                    .triage = zxc_triage_new(rig),
                    .error = error};
    const bool ran = test->make(test, &run.runner) || run.failed_fast;
    zxc_triage_clear(&run.triage);
    zxc_bins_report(bins, rig, false, part);
    return ran && save_line_coverage(suite, error);
}

/* The fresh finding has the words for the final program, and the old one what is known of its kin. */
static void reword(zxc_finding *finding, zxc_finding *fresh) {
    zxc_finding old = *finding;
    *finding = *fresh;
    *fresh = old;
    char **kept[] = {&finding->name, &finding->test, &finding->quirk};
    char **from[] = {&fresh->name, &fresh->test, &fresh->quirk};
    for (size_t i = 0; i < G_N_ELEMENTS(kept); i++)
        *kept[i] = g_steal_pointer(from[i]);
    g_ptr_array_extend_and_steal(finding->causes, g_steal_pointer(&fresh->causes));
    g_ptr_array_extend_and_steal(finding->also, g_steal_pointer(&fresh->also));
    fresh->causes = g_ptr_array_new();
    fresh->also = g_ptr_array_new();
    finding->count = fresh->count;
    finding->size = fresh->size;
}

static void note_program(zxc_finding *finding, const zxc_program *program, const zxc_listing *listing) {
    g_autoptr(GString) events = g_string_new("");
    for (unsigned i = 0; i < program->events->len; i++) {
        const zxc_event *event = &g_array_index(program->events, zxc_event, i);
        if (!zxc_event_is_held(event->kind))
            continue;
        g_string_append(events, events->len ? " · " : "");
        zxc_event_write(event, events);
    }
    zxc_add_note(finding->notes, "program", "%s", listing->instructions);
    if (events->len)
        zxc_add_note(finding->notes, "events", "%s", events->str);
}

/* The files are made from the source as it is saved, which proves that it replays. */
static bool explain(zxc_suite *base, zxc_finding *finding, const char *folder, GError **error) {
    zxc_bench *bench = ((cpu_suite *)base)->bench;
    if (!finding->source)
        return true;
    g_autoptr(zxc_program) program = zxc_assemble(finding->name, finding->source, error);
    if (!program || !zxc_bench_power_on(bench, error))
        return false;
    g_array_set_size(program->lines, 0);
    zxc_rig rig = bench->rig;
    if (strcmp(finding->test, "registers") == 0)
        rig.unread_items = 0;
    g_auto(zxc_outcome) outcome = {0};
    rig = zxc_terms_to_show(&rig, program, &outcome);
    if (!outcome.finding) {
        zxc_add_note(finding->notes, "beware",
                     "this did not recur from power-on: it depends on state that a reset "
                     "does not clear");
        return zxc_bench_save_replay(bench, &rig, finding, folder, error);
    }
    zxc_clear_needless_values(&rig, program);
    if (!zxc_diverges(&rig, program, &outcome))
        return zxc_bench_save_replay(bench, &rig, finding, folder, error);
    const zxc_trial trial = {.program = program, .max_tstates = ZXC_LONGEST_TRIAL};
    bool confirmed = true;
    if (!zxc_witness_confirm(bench, &rig, &trial, &outcome, &confirmed, error))
        return false;
    if (!confirmed)
        return base->run_again = zxc_bench_use_reference(bench, stdout, error);
    reword(finding, outcome.finding);
    g_auto(zxc_listing) listing = zxc_list_program(program, &rig);
    note_program(finding, program, &listing);
    finding->source = g_steal_pointer(&listing.source);
    return zxc_bench_save_replay(bench, &rig, finding, folder, error) &&
           zxc_bench_save_waves(bench, &rig, &trial, &outcome, finding, folder, error);
}

static bool gather_line_coverage(zxc_suite *base, zxc_verdict *verdict, GError **error) {
    const char *folder = ((cpu_suite *)base)->line_folder;
    if (!folder)
        return true;
    g_autoptr(zxc_line_coverage) coverage = zxc_line_coverage_new();
    g_autoptr(GDir) files = g_dir_open(folder, 0, error);
    for (const char *name; files && (name = g_dir_read_name(files));) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        if (!zxc_line_coverage_add(coverage, path, error))
            return false;
    }
    g_autoptr(GPtrArray) points = zxc_line_coverage_points(coverage);
    for (unsigned i = 0; i < points->len; i++) {
        const zxc_coverage_point *point = points->pdata[i];
        g_autofree char *file = g_path_get_basename(point->path);
        g_autofree char *bin = g_strdup_printf("%s:%u:%u %s", file, point->line, point->column, point->kind);
        zxc_verdict_cover(verdict, "line", bin, point->hits);
    }
    return files;
}

static void free_suite(zxc_suite *base) {
    cpu_suite *suite = (cpu_suite *)base;
    if (suite->line_folder)
        zxc_remove_tree(suite->line_folder);
    g_free(suite->line_folder);
    g_clear_pointer(&suite->bench, zxc_bench_close);
    g_ptr_array_unref(base->tests);
    g_array_unref(suite->tests);
    g_free(suite);
}

zxc_suite *zxc_cpu_suite_new(const zxc_arguments *arguments) {
    cpu_suite *suite = g_new0(cpu_suite, 1);
    suite->suite = (zxc_suite){.tests = g_ptr_array_new_with_free_func(g_free),
                               .prepare = prepare,
                               .run = run_test,
                               .explain = explain,
                               .finish = gather_line_coverage,
                               .free = free_suite};
    suite->arguments = arguments;
    suite->tests = g_array_new(false, false, sizeof(zxc_cpu_test));
    zxc_add_opcode_tests(suite->tests);
    zxc_add_wz_tests(suite->tests);
    zxc_add_sweep_tests(suite->tests);
    zxc_add_stream_tests(suite->tests);
    zxc_add_walk_tests(suite->tests);
    zxc_add_long_tests(suite->tests);
    zxc_add_exhaustive_tests(suite->tests);
    for (unsigned i = 0; i < suite->tests->len; i++)
        g_ptr_array_add(suite->suite.tests, g_array_index(suite->tests, zxc_cpu_test, i).name);
    return &suite->suite;
}
