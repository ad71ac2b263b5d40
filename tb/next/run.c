#include "tb/next/run.h"

#include "support/text.h"
#include "tb/cli/alone.h"
#include "tb/cli/conclude.h"
#include "tb/cli/settings.h"
#include "tb/next/bench.h"
#include "tb/next/screenshot.h"
#include "tb/next/witness.h"
#include "tb/suites/next/tests.h"
#include "waves/layout.h"

static bool report_finding(const zxc_next_bench *bench, zxc_verdict *verdict, GError **error) {
    const zxc_arguments *arguments = bench->setup->arguments;
    zxc_finding *finding = zxc_finding_copy(bench->finding);
    zxc_verdict_add_finding(verdict, finding);
    return zxc_next_confirm(bench, finding, error) &&
           zxc_next_bench_write_files(bench, finding, zxc_output_folder(arguments), error);
}

static void describe_run(const zxc_next_bench *bench, zxc_verdict *verdict) {
    uint64_t ticks = bench->model->tick - bench->first_tick;
    verdict->subject = g_strdup(bench->program->name);
    verdict->tstates = bench->tstates;
    zxc_set_text(&verdict->ending, "%s, after %.2f ms", zxc_next_ending_text(bench->ending),
                 (double)ticks * 1e3 / ZXC_NEXT_TICKS_PER_SECOND);
    zxc_next_bench_remark(bench, verdict);
    if (bench->wave_is_empty) {
        zxc_add_sorted(verdict->troubles, "no waveform was written: the run never reached the part that was asked for");
    } else if (bench->plan.wave.path) {
        g_autofree char *layout = zxc_layout_path(bench->plan.wave.path);
        g_autofree char *word = zxc_shell_word(layout);
        g_ptr_array_add(verdict->notes, g_strdup_printf("the waveform opens with: gtkwave %s", word));
    }
}

zxc_exit zxc_next_run(const zxc_arguments *arguments, const zxc_program *program, GError **error) {
    if (zxc_given(arguments, "random") || zxc_given(arguments, "frame-interrupt")) {
        zxc_fail(error,
                 "--random and --frame-interrupt are for a CPU alone; the Next has random tests in `verify`, and "
                 "its own frame interrupt");
        return ZXC_EXIT_TROUBLE;
    }
    g_autoptr(zxc_verdict) verdict = zxc_verdict_new("run");
    g_autoptr(zxc_next_setup) setup = zxc_next_setup_new(arguments, verdict, error);
    g_autoptr(zxc_program) tour = NULL;
    if (!setup) {
        return ZXC_EXIT_TROUBLE;
    }
    if (!program) {
        g_autofree char *source = zxc_next_test_source(&zxc_next_tour, 0, 1, setup->parts);
        program = tour = zxc_assemble("the built-in tour", source, error);
        if (!program) {
            return ZXC_EXIT_TROUBLE;
        }
    }
    zxc_next_plan plan = {.max_tstates = zxc_number_of(arguments, "max-tstates", 0),
                          .max_frames = zxc_number_of(arguments, "max-frames", 0),
                          .audio = zxc_text_of(arguments, "audio", NULL),
                          .progress = true};
    if (!zxc_chosen_wave(arguments, program, &plan.wave, error)) {
        return ZXC_EXIT_TROUBLE;
    }
    g_autoptr(zxc_next_bench) bench = zxc_next_bench_new(setup, program, &plan, error);
    if (!bench || !zxc_next_bench_run(bench, error)) {
        return ZXC_EXIT_TROUBLE;
    }
    const char *screenshot = zxc_text_of(arguments, "screenshot", NULL);
    if (screenshot && !zxc_screenshot(bench->model, screenshot, error)) {
        return ZXC_EXIT_TROUBLE;
    }
    describe_run(bench, verdict);
    if (bench->finding && !report_finding(bench, verdict, error)) {
        return ZXC_EXIT_TROUBLE;
    }
    return bench->device ? zxc_conclude(arguments, verdict, error) : zxc_conclude_alone(verdict);
}

bool zxc_refuse_next_options(const zxc_arguments *arguments, GError **error) {
    static const char *const options[] = {"audio", "machine-quirk", "without", "max-frames", "screenshot"};
    for (size_t i = 0; i < G_N_ELEMENTS(options); i++) {
        if (zxc_given(arguments, options[i])) {
            return zxc_fail(error, "--%s needs --machine next", options[i]);
        }
    }
    return true;
}
