/* zxcosim run: one program in lockstep. */
#include <string.h>

#include "support/text.h"
#include "tb/cli/conclude.h"
#include "tb/cli/settings.h"
#include "tb/cpu/bench.h"
#include "tb/cpu/random_program.h"
#include "tb/next/bench.h"
#include "tb/next/board/route.h"
#include "tb/program/builtin.h"
#include "tb/suites/next/tests.h"
#include "tb/suites/runner.h"

enum { RANDOM_TSTATES = 1000000, FRAME_INTERRUPT_TSTATES = 32, FIRST_CYCLES_TSTATES = 4 };

static bool refuse_together(const zxc_arguments *arguments, const char *one, const char *other, GError **error) {
    return !zxc_given(arguments, one) || !zxc_given(arguments, other) ||
           zxc_fail(error, "--%s and --%s cannot be used together", one, other);
}

static bool refuse_without(const zxc_arguments *arguments, const char *option, const char *needed, GError **error) {
    return !zxc_given(arguments, option) || zxc_given(arguments, needed) ||
           zxc_fail(error, "--%s needs --%s", option, needed);
}

static bool boots(const zxc_arguments *arguments) {
    return zxc_given(arguments, "boot") || zxc_given(arguments, "boot-rom");
}

static bool check_options(const zxc_arguments *arguments, GError **error) {
    const bool has_file = zxc_operands(arguments)[0] || zxc_given(arguments, "rom");
    if (has_file && zxc_given(arguments, "random"))
        return zxc_fail(error, "--random makes its own program; to drive the pins of yours at random, use "
                               "--random-pins wait,int,nmi,busrq");
    if (!has_file && (zxc_given(arguments, "org") ||
                      (zxc_given(arguments, "events") && !boots(arguments) && !zxc_given(arguments, "sd"))))
        return zxc_fail(error, "--org and --events need a program");
    if (!has_file && strcmp(zxc_text_of(arguments, "machine", ""), "cpm") == 0)
        return zxc_fail(error, "--machine cpm needs a program");
    /* The model alone may still take its boot ROM from a design. */
    if (!zxc_given(arguments, "boot") && !refuse_together(arguments, "model-only", "rtl", error))
        return false;
    static const char *const of_comparing[] = {"against", "waivers", "compare", "json", "junit", "html"};
    for (size_t i = 0; i < G_N_ELEMENTS(of_comparing); i++)
        if (!refuse_together(arguments, "model-only", of_comparing[i], error))
            return false;
    return refuse_without(arguments, "wave-span", "wave", error) &&
           refuse_without(arguments, "wave-from", "wave", error);
}

static bool add_stimulus(const zxc_arguments *arguments, zxc_program *program, unsigned *pins, GError **error) {
    *pins = zxc_given(arguments, "random") ? ZXC_RANDOM_STORM : 0;
    if (zxc_given(arguments, "random-pins") &&
        !zxc_parse_random_pins(zxc_text_of(arguments, "random-pins", NULL), pins, error))
        return false;
    zxc_add_random_pins(program, *pins, zxc_number_of(arguments, "seed", 1));
    const uint64_t frame = MIN(zxc_number_of(arguments, "frame-interrupt", 0), UINT32_MAX);
    if (frame)
        zxc_program_add_event(
            program, (zxc_event){.kind = ZXC_EVENT_INT, .length = 2 * FRAME_INTERRUPT_TSTATES, .period = 2 * frame});
    return true;
}

static zxc_program *demo_program(GError **error) {
    g_autofree char *source = zxc_builtin_source("demo.asm", error);
    return source ? zxc_assemble("built-in", source, error) : NULL;
}

/* With the program that was given, if any. */
static zxc_route *choose_route(const zxc_arguments *arguments, GError **error) {
    const zxc_sim_request rtl = zxc_chosen_rtl(arguments);
    const bool implies_next = boots(arguments) || zxc_given(arguments, "sd") || zxc_given(arguments, "fast-forward");
    const zxc_route_request request = {
        .card = zxc_text_of(arguments, "sd", NULL),
        .boot = boots(arguments),
        .boot_rom = zxc_text_of(arguments, "boot-rom", NULL),
        .rtl = &rtl,
        .path = zxc_operands(arguments)[0],
        .load = {.has_origin = zxc_given(arguments, "org"),
                 .origin = (uint16_t)zxc_number_of(arguments, "org", 0),
                 .rom = zxc_text_of(arguments, "rom", NULL),
                 .events = zxc_text_of(arguments, "events", NULL),
                 .machine = zxc_text_of(arguments, "machine", implies_next ? "next" : NULL),
                 .symbols = zxc_text_of(arguments, "symbols", NULL)}};
    return zxc_route_new(&request, error);
}

static zxc_program *make_program(const zxc_arguments *arguments, GError **error) {
    if (!zxc_given(arguments, "random"))
        return demo_program(error);
    zxc_program *program = zxc_program_new("random");
    zxc_random random = zxc_random_stream(zxc_number_of(arguments, "seed", 1), 1);
    program->registers = zxc_random_registers(&random);
    return program;
}

static zxc_exit run_trial(const zxc_arguments *arguments, zxc_bench *bench, const zxc_trial *trial, GError **error) {
    g_autoptr(zxc_verdict) verdict = zxc_verdict_new("run");
    verdict->exact_seed = verdict->seed = zxc_number_of(arguments, "seed", 1);
    bool again = false;
    if (!zxc_run_program(bench, trial, zxc_chosen_judgement(), zxc_given(arguments, "fail-fast"), verdict, &again,
                         error))
        return ZXC_EXIT_TROUBLE;
    if (again)
        return run_trial(arguments, bench, trial, error);
    zxc_finding *first = verdict->findings->len ? verdict->findings->pdata[0] : NULL;
    if (first && first->pin && !first->peripheral && first->tstate < FIRST_CYCLES_TSTATES &&
        !zxc_given(arguments, "compare") && strcmp(verdict->level, "edge") == 0 && !verdict->reference)
        zxc_add_note(first->notes, "hint", "if the core is not meant to match to half a clock, use --compare tstate");
    return bench->settings->model_only ? zxc_conclude_alone(verdict) : zxc_conclude(arguments, verdict, error);
}

/* With no program, a machine runs a tour of the parts that it has. */
static zxc_exit run_on_machine(const zxc_arguments *arguments, zxc_bench *bench, zxc_trial *trial, GError **error) {
    const bool has_file = bench->settings->route->program;
    g_autofree char *source =
        has_file ? NULL : zxc_next_test_source(&zxc_next_tour, 0, 1, ((zxc_next_bench *)bench)->parts);
    g_autoptr(zxc_program) tour = source ? zxc_assemble("the built-in tour", source, error) : NULL;
    trial->program = has_file ? trial->program : tour;
    trial->max_frames = zxc_number_of(arguments, "max-frames", 0);
    trial->audio = zxc_text_of(arguments, "audio", NULL);
    trial->screenshot = zxc_text_of(arguments, "screenshot", NULL);
    return trial->program && (has_file || zxc_chosen_wave(arguments, tour, &trial->wave, error))
               ? run_trial(arguments, bench, trial, error)
               : ZXC_EXIT_TROUBLE;
}

zxc_exit zxc_run_command(const zxc_arguments *arguments, GError **error) {
    if (!check_options(arguments, error))
        return ZXC_EXIT_TROUBLE;
    g_autoptr(zxc_route) route = choose_route(arguments, error);
    if (!route)
        return ZXC_EXIT_TROUBLE;
    g_autoptr(zxc_program) made = route->program ? NULL : make_program(arguments, error);
    zxc_program *program = route->program ? route->program : made;
    if (program)
        zxc_program_print_notes(program);
    unsigned pins = 0;
    if (!program || !add_stimulus(arguments, program, &pins, error))
        return ZXC_EXIT_TROUBLE;
    const char *machine = zxc_text_of(arguments, "machine", program->machine ? program->machine : "flat");
    const bool is_next = strcmp(machine, "next") == 0, random = zxc_given(arguments, "random");
    if (is_next && (random || zxc_given(arguments, "frame-interrupt"))) {
        zxc_fail(error,
                 "--random and --frame-interrupt are for a CPU alone; the Next has random tests in `verify`, and "
                 "its own frame interrupt");
        return ZXC_EXIT_TROUBLE;
    }
    zxc_cpm cpm = {.out = stdout};
    zxc_trial trial = {.program = program,
                       .cpm = strcmp(machine, "cpm") == 0 ? &cpm : NULL,
                       .max_tstates = zxc_number_of(arguments, "max-tstates", random ? RANDOM_TSTATES : 0),
                       .show_progress = true};
    const bool tours = is_next && !route->program;
    g_autoptr(zxc_settings) settings = zxc_chosen_settings(arguments, is_next, error);
    if (!settings || (!tours && !zxc_chosen_wave(arguments, program, &trial.wave, error)))
        return ZXC_EXIT_TROUBLE;
    settings->route = route;
    g_autoptr(zxc_bench) bench = (is_next ? zxc_next_bench_open : zxc_cpu_bench_open)(settings, error);
    if (!bench || is_next)
        return bench ? run_on_machine(arguments, bench, &trial, error) : ZXC_EXIT_TROUBLE;
    const bool nmi_comes = (pins & ZXC_RANDOM_NMI) && (((zxc_cpu_bench *)bench)->terms.pins & ZXC_NMI_N);
    zxc_random_code code = zxc_random_code_new(zxc_number_of(arguments, "seed", 1), nmi_comes);
    trial.source = random ? &code.source : NULL;
    return run_trial(arguments, bench, &trial, error);
}
