#include "tb/cpu/witness.h"

#include "support/interrupt.h"
#include "support/progress.h"
#include "support/text.h"
#include "tb/cpu/opcode_tour.h"
#include "tb/cpu/shrink.h"

enum { TSTATES_PAST_FINDING = 1000, LONGEST_WHOLE_REPLAY = 50000, STEPS_PER_UPDATE = 1024 };

static bool is_translated(const zxc_bench *bench) {
    return zxc_design_is_translated(zxc_core_design(bench->core));
}

/* The record of a check is a file in the translation's cache entry: empty, or saying how the two disagree. */
static char *record_path(const zxc_bench *bench) {
    const zxc_core_info *info = zxc_core_describe(bench->core);
    g_autofree char *attachment = g_strconcat(ZXC_VERSION, info->style, info->mapping, NULL);
    g_autofree char *hash = g_compute_checksum_for_string(G_CHECKSUM_SHA256, attachment, -1);
    return g_strdup_printf("%s/witness-%.16s", zxc_design_folder(zxc_core_design(bench->core)), hash);
}

/* A cache that cannot be written costs only time. */
static void record(const zxc_bench *bench, const char *disagreement) {
    g_autofree char *path = record_path(bench);
    g_file_set_contents(path, disagreement, -1, NULL);
}

static zxc_device *open_reference(zxc_bench *bench, GError **error) {
    if (!bench->reference)
        bench->reference = zxc_core_build_reference(bench->core, error);
    return bench->reference ? zxc_device_open(bench->reference, error) : NULL;
}

static bool go_over(zxc_bench *bench, const char *disagreement, FILE *report, GError **error) {
    zxc_device *device = open_reference(bench, error);
    if (!device)
        return false;
    fprintf(report ? report : stderr,
            "note  the translation to Verilog and GHDL's simulator disagree: %s\n"
            "      This is not held against the core: carrying on in GHDL's simulator, which is slow.\n",
            disagreement);
    g_clear_pointer(&bench->rig.device, zxc_device_close);
    zxc_core_free(bench->core);
    bench->core = g_steal_pointer(&bench->reference);
    bench->rig.device = device;
    return true;
}

/* Bits that are U or X in the simulator are 0 or 1 in the translation, and are not compared. */
static char *replay(const zxc_opcode_tour *tour, zxc_device *reference, zxc_pins present) {
    const zxc_device_status *status = zxc_device_status_of(reference);
    zxc_progress progress = zxc_progress_start("checking the translation", tour->steps->len / 2, "T-states");
    unsigned step = 0, undefined = 0;
    zxc_pins wrong = 0;
    for (; step < tour->steps->len && !wrong && !status->fault && !zxc_interrupted(); step++) {
        const zxc_pins translated = g_array_index(tour->steps, zxc_pins, step);
        const zxc_pins simulated = zxc_device_edge(reference, translated & ZXC_INPUTS);
        if (step >= tour->unjudged) {
            wrong = (translated ^ simulated) & present & zxc_meaningful_outputs(simulated) & ~status->unknown;
            undefined += (status->unknown & present & (ZXC_CONTROLS | ZXC_A)) != 0;
        }
        if (step % STEPS_PER_UPDATE == 0)
            zxc_progress_update(&progress, step / 2);
    }
    zxc_progress_end(&progress);
    g_autofree char *names = zxc_signal_names(wrong);
    if (status->fault)
        return g_strdup(status->fault);
    if (wrong)
        return g_strdup_printf("on %s, at T-state %s of a run through every opcode", names, zxc_grouped(step / 2).text);
    return g_strdup(undefined > step / 2 ? "in the simulator, the address or the strobes are mostly U or X" : "");
}

static char *compare(zxc_bench *bench, FILE *report, GError **error) {
    g_autoptr(zxc_device) reference = open_reference(bench, error);
    if (!reference)
        return NULL;
    g_auto(zxc_opcode_tour) tour = zxc_take_opcode_tour(bench->rig.device);
    g_autofree char *disagreement = replay(&tour, reference, zxc_core_describe(bench->core)->present);
    if (zxc_interrupted()) {
        zxc_fail(error, "interrupted");
        return NULL;
    }
    if (report && !*disagreement)
        fprintf(report, "      its translation agrees with GHDL's simulator for %s T-states, %s\n",
                zxc_grouped(tour.steps->len / 2).text, tour.is_whole ? "on every opcode" : "until both stop fetching");
    /* The simulator may have been killed, or starved of time. */
    if (!zxc_device_status_of(reference)->fault)
        record(bench, disagreement);
    return zxc_bench_power_on(bench, error) ? g_steal_pointer(&disagreement) : NULL;
}

bool zxc_witness_check(zxc_bench *bench, FILE *report, GError **error) {
    if (!is_translated(bench))
        return true;
    g_autofree char *path = record_path(bench), *disagreement = NULL;
    if (!g_file_get_contents(path, &disagreement, NULL, NULL) && !(disagreement = compare(bench, report, error)))
        return false;
    return !*disagreement || go_over(bench, disagreement, report, error);
}

static bool diverges_there(zxc_bench *bench, const zxc_rig *rig, const zxc_trial *trial, const zxc_finding *finding,
                           bool *confirmed, GError **error) {
    g_autoptr(zxc_device) reference = open_reference(bench, error);
    if (!reference)
        return false;
    zxc_rig there = *rig;
    there.device = reference;
    const uint64_t enough = finding->tstate + TSTATES_PAST_FINDING;
    const zxc_trial again = {.program = trial->program,
                             .source = trial->source,
                             .max_tstates = trial->max_tstates ? MIN(trial->max_tstates, enough) : enough,
                             .show_progress = trial->show_progress};
    g_auto(zxc_outcome) outcome = {0};
    if (!zxc_lockstep(&there, &again, &outcome, error)) {
        g_prefix_error(error, "while a finding was being replayed in GHDL's simulator: ");
        return false;
    }
    *confirmed = outcome.finding && outcome.finding->tstate == finding->tstate;
    return !zxc_interrupted() || zxc_fail(error, "interrupted before GHDL's simulator could confirm a finding");
}

bool zxc_witness_confirm(zxc_bench *bench, const zxc_rig *rig, const zxc_trial *trial, zxc_outcome *outcome,
                         bool *confirmed, GError **error) {
    *confirmed = true;
    if (!is_translated(bench))
        return true;
    g_autoptr(zxc_program) small = outcome->finding->tstate > LONGEST_WHOLE_REPLAY ? zxc_shrink(rig, outcome) : NULL;
    g_auto(zxc_outcome) shrunk = {0};
    const bool is_short = small && zxc_diverges(rig, small, &shrunk);
    if (!diverges_there(bench, rig, is_short ? &(zxc_trial){.program = small} : trial,
                        (is_short ? &shrunk : outcome)->finding, confirmed, error))
        return false;
    if (*confirmed)
        zxc_add_note(outcome->finding->notes, "ghdl", "GHDL's own simulator shows it too");
    return true;
}

bool zxc_bench_use_reference(zxc_bench *bench, FILE *report, GError **error) {
    static const char disagreement[] = "a difference from the model that shows in one does not show in the other";
    record(bench, disagreement);
    return go_over(bench, disagreement, report, error);
}
