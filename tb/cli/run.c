/* zxcosim run: one program in lockstep. */
#include <string.h>

#include "support/text.h"
#include "tb/cli/alone.h"
#include "tb/cli/conclude.h"
#include "tb/cli/settings.h"
#include "tb/cpu/bench.h"
#include "tb/cpu/demo.h"
#include "tb/cpu/listing.h"
#include "tb/cpu/probe.h"
#include "tb/cpu/random_program.h"
#include "tb/cpu/shrink.h"
#include "tb/cpu/witness.h"
#include "tb/next/run.h"
#include "waves/layout.h"

enum { RANDOM_TSTATES = 1000000, FRAME_INTERRUPT_TSTATES = 32, FIRST_CYCLES_TSTATES = 4 };

static bool refuse_together(const zxc_arguments *arguments, const char *one, const char *other, GError **error) {
    return !zxc_given(arguments, one) || !zxc_given(arguments, other) ||
           zxc_fail(error, "--%s and --%s cannot be used together", one, other);
}

static bool refuse_without(const zxc_arguments *arguments, const char *option, const char *needed, GError **error) {
    return !zxc_given(arguments, option) || zxc_given(arguments, needed) ||
           zxc_fail(error, "--%s needs --%s", option, needed);
}

static bool check_options(const zxc_arguments *arguments, GError **error) {
    const bool has_file = zxc_operands(arguments)[0] || zxc_given(arguments, "rom");
    if (has_file && zxc_given(arguments, "random"))
        return zxc_fail(error, "--random makes its own program; to drive the pins of yours at random, use "
                               "--random-pins wait,int,nmi,busrq");
    if (!has_file && (zxc_given(arguments, "org") || zxc_given(arguments, "events")))
        return zxc_fail(error, "--org and --events need a program");
    if (!has_file && strcmp(zxc_text_of(arguments, "machine", ""), "cpm") == 0)
        return zxc_fail(error, "--machine cpm needs a program");
    static const char *const of_comparing[] = {"rtl", "compare", "json", "junit", "html"};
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

static zxc_program *choose_program(const zxc_arguments *arguments, GError **error) {
    const zxc_load_options options = {.has_origin = zxc_given(arguments, "org"),
                                      .origin = (uint16_t)zxc_number_of(arguments, "org", 0),
                                      .rom = zxc_text_of(arguments, "rom", NULL),
                                      .events = zxc_text_of(arguments, "events", NULL),
                                      .machine = zxc_text_of(arguments, "machine", NULL),
                                      .symbols = zxc_text_of(arguments, "symbols", NULL)};
    if (zxc_operands(arguments)[0] || options.rom) {
        zxc_program *loaded = zxc_program_load(zxc_operands(arguments)[0], &options, error);
        if (loaded)
            zxc_program_print_notes(loaded);
        return loaded;
    }
    if (!zxc_given(arguments, "random"))
        return zxc_demo_program(error);
    zxc_program *program = zxc_program_new("random");
    zxc_random random = zxc_random_stream(zxc_number_of(arguments, "seed", 1), 1);
    program->registers = zxc_random_registers(&random);
    return program;
}

static void note_cause(zxc_finding *finding, const zxc_finding *cause, const zxc_listing *listing) {
    if (!cause->register_name || finding->register_name)
        zxc_add_note(finding->notes, "shrunk", "%s", listing->instructions);
    else if (listing->count == 1)
        zxc_add_note(finding->notes, "cause", "%s  (%s): %s", cause->subject, cause->origin, cause->message);
    else
        zxc_add_note(finding->notes, "cause", "after %s: %s", listing->instructions, cause->message);
}

/* A wrong result shows on the pins only later, so the instructions before the divergence are tried one by one. */
static void look_for_cause(const zxc_bench *bench, const zxc_outcome *outcome, zxc_finding *finding) {
    g_autoptr(zxc_program) small = zxc_shrink(&bench->rig, outcome);
    if (!small)
        return;
    zxc_clear_needless_values(&bench->rig, small);
    g_auto(zxc_outcome) again = {0};
    if (!zxc_diverges(&bench->rig, small, &again))
        return;
    g_auto(zxc_listing) listing = zxc_list_program(small, &bench->rig);
    note_cause(finding, again.finding, &listing);
    zxc_quirks hint = 0;
    finding->quirk = zxc_probe_quirks(&bench->rig, &(zxc_trial){.program = small}, &hint);
    finding->source = g_steal_pointer(&listing.source);
}

static bool is_input(const zxc_program *program, const char *path) {
    g_autofree char *absolute = g_canonicalize_filename(path, NULL);
    g_autofree char *own = g_canonicalize_filename(program->name, NULL);
    return strcmp(absolute, own) == 0;
}

static bool report_divergence(zxc_bench *bench, const zxc_trial *trial, zxc_outcome *outcome, zxc_verdict *verdict,
                              GError **error) {
    const char *folder = zxc_output_folder(bench->arguments);
    zxc_finding *finding = g_steal_pointer(&outcome->finding);
    zxc_verdict_add_finding(verdict, finding);
    look_for_cause(bench, outcome, finding);
    if (bench->rig.level == ZXC_LEVEL_EDGE && !zxc_given(bench->arguments, "compare") &&
        finding->tstate < FIRST_CYCLES_TSTATES)
        zxc_add_note(finding->notes, "hint", "if the core is not meant to match to half a clock, use --compare tstate");
    /* A replay would find its own name again. */
    g_autofree char *source_path = zxc_finding_path(finding, folder, ".asm");
    if (finding->source && !is_input(trial->program, source_path) &&
        !zxc_bench_save_replay(bench, &bench->rig, finding, folder, error))
        return false;
    return zxc_bench_save_waves(bench, &bench->rig, trial, outcome, finding, folder, error);
}

static const char *ending_words(zxc_ending ending) {
    switch (ending) {
    case ZXC_ENDED_AT_HALT: return "stopped at HALT";
    case ZXC_ENDED_AT_STOP: return "stopped by its stop event";
    case ZXC_ENDED_AT_LIMIT: return "stopped at --max-tstates";
    case ZXC_ENDED_BY_INTERRUPT: return "stopped by a signal";
    case ZXC_ENDED_BY_DIVERGENCE: break;
    }
    return "stopped at the first difference";
}

static void note_wave(const zxc_trial *trial, const zxc_outcome *outcome, zxc_verdict *verdict) {
    if (!trial->wave.path)
        return;
    g_autofree char *layout = zxc_layout_path(trial->wave.path);
    g_autofree char *word = zxc_shell_word(layout);
    if (outcome->wave_is_empty)
        zxc_add_sorted(verdict->troubles, "no waveform was written: the run never reached the part that was asked for");
    else
        g_ptr_array_add(verdict->notes, g_strdup_printf("the waveform opens with: gtkwave %s", word));
}

static zxc_exit run_trial(const zxc_arguments *arguments, zxc_bench *bench, const zxc_trial *trial, GError **error) {
    g_autoptr(zxc_verdict) verdict = zxc_verdict_new("run");
    verdict->subject = g_strdup(trial->program->name);
    verdict->seed = zxc_number_of(arguments, "seed", 1);
    zxc_rig rig = {.quirks = zxc_chosen_quirks(arguments, "z80n"), .pins = ZXC_INPUTS | ZXC_OUTPUTS};
    if (bench) {
        rig = bench->rig;
        rig.unread_items = 0;
        zxc_bench_describe(bench, verdict);
    } else {
        verdict->profile = zxc_chosen_profile_text(arguments, "z80n");
    }

    g_auto(zxc_outcome) outcome = {0};
    if (!zxc_lockstep(&rig, trial, &outcome, error))
        return ZXC_EXIT_TROUBLE;
    bool confirmed = true;
    if (outcome.finding && !zxc_witness_confirm(bench, &rig, trial, &outcome, &confirmed, error))
        return ZXC_EXIT_TROUBLE;
    if (!confirmed)
        return zxc_bench_use_reference(bench, stdout, error) ? run_trial(arguments, bench, trial, error)
                                                             : ZXC_EXIT_TROUBLE;
    g_autoptr(GError) trouble = NULL;
    if (trial->cpm)
        zxc_cpm_finish(trial->cpm, &trouble);
    verdict->tstates = outcome.tstates;
    verdict->ending = g_strdup(ending_words(outcome.ending));
    note_wave(trial, &outcome, verdict);
    if (outcome.ending == ZXC_ENDED_BY_INTERRUPT)
        zxc_add_sorted(verdict->troubles, "interrupted");
    if (outcome.finding) {
        g_clear_error(&trouble);
        report_divergence(bench, trial, &outcome, verdict, &trouble);
    }
    if (trouble)
        zxc_add_sorted(verdict->troubles, trouble->message);
    return bench ? zxc_conclude(arguments, verdict, error) : zxc_conclude_alone(verdict);
}

zxc_exit zxc_run_command(const zxc_arguments *arguments, GError **error) {
    if (!check_options(arguments, error))
        return ZXC_EXIT_TROUBLE;
    g_autoptr(zxc_program) program = choose_program(arguments, error);
    unsigned pins = 0;
    if (!program || !add_stimulus(arguments, program, &pins, error))
        return ZXC_EXIT_TROUBLE;
    const char *machine = zxc_text_of(arguments, "machine", program->machine ? program->machine : "flat");
    if (strcmp(machine, "next") == 0)
        return zxc_next_run(arguments, zxc_operands(arguments)[0] || zxc_given(arguments, "rom") ? program : NULL,
                            error);
    if (!zxc_refuse_next_options(arguments, error))
        return ZXC_EXIT_TROUBLE;

    const bool random = zxc_given(arguments, "random");
    zxc_cpm cpm = {.out = stdout};
    zxc_trial trial = {.program = program,
                       .cpm = strcmp(machine, "cpm") == 0 ? &cpm : NULL,
                       .max_tstates = zxc_number_of(arguments, "max-tstates", random ? RANDOM_TSTATES : 0),
                       .show_progress = true};
    if (!zxc_chosen_wave(arguments, program, &trial.wave, error))
        return ZXC_EXIT_TROUBLE;
    g_autoptr(zxc_bench) bench = NULL;
    if (!zxc_given(arguments, "model-only")) {
        bench = zxc_bench_open(arguments, stdout, error);
        if (!bench)
            return ZXC_EXIT_TROUBLE;
    }
    const bool nmi_comes = (pins & ZXC_RANDOM_NMI) && (!bench || (bench->rig.pins & ZXC_NMI_N));
    zxc_random_code code = zxc_random_code_new(zxc_number_of(arguments, "seed", 1), nmi_comes);
    trial.source = random ? &code.source : NULL;
    return run_trial(arguments, bench, &trial, error);
}
