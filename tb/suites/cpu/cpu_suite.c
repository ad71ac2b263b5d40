/* The suite of a CPU alone. */
#include <string.h>

#include "support/interrupt.h"
#include "tb/cpu/bench.h"
#include "tb/cpu/examiner.h"
#include "tb/sources/line_counts.h"
#include "tb/suites/cpu/cases.h"
#include "tb/suites/cpu/coverage.h"
#include "tb/suites/suite.h"

enum { LONGEST_CASE = 100000 };

typedef struct cpu_suite {
    zxc_suite suite;
    GArray *tests; /* zxc_cpu_test */
} cpu_suite;

typedef struct test_run {
    zxc_case_runner runner;
    zxc_examiner examiner;
    zxc_bins *bins;
    bool failed;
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
    (void)error;
    zxc_cpu_bench *bench = (zxc_cpu_bench *)base->bench;
    /* Each worker opens devices of its own. */
    zxc_cpu_bench_power_off(bench);
    note_unread_registers(bench->terms.unread_items, verdict);
    g_autofree zxc_bins *bins = zxc_bins_new();
    if (!base->bench->settings->against)
        zxc_bins_report(bins, &bench->terms, true, verdict);
    return true;
}

static bool run_case(zxc_case_runner *runner, const zxc_case *one) {
    test_run *run = (test_run *)runner;
    zxc_examiner *examiner = &run->examiner;
    if (!zxc_begin_case(examiner->collector))
        return true;
    const zxc_trial trial = {.program = one->program,
                             .source = one->source,
                             .observer = one->skips_coverage || examiner->terms.reference ? NULL : &run->bins->observer,
                             .max_tstates = one->max_tstates ? one->max_tstates : LONGEST_CASE};
    const uint32_t unread_items = examiner->terms.unread_items;
    examiner->terms.unread_items = one->judges_all ? 0 : unread_items;
    zxc_bins_begin_case(run->bins, one->program, one->mode_is_fixed);
    run->failed = !zxc_examine(examiner, &trial, run->error);
    examiner->terms.unread_items = unread_items;
    return !run->failed && !examiner->collector->done && !zxc_interrupted();
}

static bool run_test(zxc_suite *base, unsigned index, zxc_collector *collector, GError **error) {
    cpu_suite *suite = (cpu_suite *)base;
    zxc_cpu_bench *bench = (zxc_cpu_bench *)base->bench;
    const zxc_cpu_test *test = &g_array_index(suite->tests, zxc_cpu_test, index);
    const zxc_terms *terms = &bench->terms;
    if (test->needs & ~terms->pins) {
        g_autofree char *names = zxc_signal_names(test->needs);
        zxc_set_text(&collector->result->skipped, "the core has no %s", names);
        return true;
    }
    /* What a reset leaves in a core must not carry from one test to the next, or the split of the work would show. */
    if (!zxc_cpu_bench_power_on(bench, error))
        return false;
    g_autofree zxc_bins *bins = zxc_bins_new();
    test_run run = {.runner = {run_case, terms->quirks, zxc_random_stream(collector->seed, g_str_hash(test->name))},
                    .bins = bins,
                    .error = error};
    zxc_examiner_init(&run.examiner, terms, collector);
    test->make(test, &run.runner);
    zxc_examiner_clear(&run.examiner);
    if (!terms->reference)
        zxc_bins_report(bins, terms, false, collector->verdict);
    return !run.failed && zxc_save_line_counts(base->bench, zxc_device_sim(terms->device), collector, error);
}

static void free_suite(zxc_suite *base) {
    cpu_suite *suite = (cpu_suite *)base;
    g_array_unref(suite->tests);
    g_free(suite);
}

zxc_suite *zxc_cpu_suite_new(void) {
    cpu_suite *suite = g_new0(cpu_suite, 1);
    suite->suite = (zxc_suite){.tests = g_ptr_array_new_with_free_func(g_free),
                               .subject = "cpu",
                               .open_bench = zxc_cpu_bench_open,
                               .prepare = prepare,
                               .run = run_test,
                               .free = free_suite};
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
