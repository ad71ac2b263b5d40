#include "tb/cpu/translation_check.h"

#include "support/interrupt.h"
#include "support/progress.h"
#include "support/text.h"
#include "tb/cpu/opcode_tour.h"
#include "tb/cpu/signals.h"

enum { STEPS_PER_UPDATE = 1024 };

/* The record of a check is a file in the translation's cache entry: empty, or saying how the two disagree. */
static char *record_path(const zxc_core *core) {
    const zxc_core_info *info = zxc_core_describe(core);
    g_autofree char *attachment = g_strconcat(ZXC_VERSION, info->style, info->mapping, NULL);
    g_autofree char *hash = g_compute_checksum_for_string(G_CHECKSUM_SHA256, attachment, -1);
    return g_strdup_printf("%s/checked-%.16s", zxc_design_folder(zxc_core_design(core)), hash);
}

/* A cache that cannot be written costs only time. */
void zxc_record_translation_check(const zxc_core *core, const char *disagreement) {
    g_autofree char *path = record_path(core);
    g_file_set_contents(path, disagreement, -1, NULL);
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

char *zxc_check_translation(const zxc_core *core, FILE *terminal, GError **error) {
    g_autofree char *path = record_path(core), *disagreement = NULL;
    if (!zxc_design_is_translated(zxc_core_design(core)))
        return g_strdup("");
    if (g_file_get_contents(path, &disagreement, NULL, NULL))
        return g_steal_pointer(&disagreement);
    g_autoptr(zxc_core) simulated = zxc_core_build_reference(core, error);
    g_autoptr(zxc_device) reference = simulated ? zxc_device_open(simulated, error) : NULL;
    g_autoptr(zxc_device) device = reference ? zxc_device_open(core, error) : NULL;
    if (!device)
        return NULL;
    g_auto(zxc_opcode_tour) tour = zxc_take_opcode_tour(device);
    disagreement = replay(&tour, reference, zxc_core_describe(core)->present);
    if (zxc_interrupted()) {
        zxc_fail(error, "interrupted");
        return NULL;
    }
    if (terminal && !*disagreement)
        fprintf(terminal, "      its translation agrees with GHDL's simulator for %s T-states, %s\n",
                zxc_grouped(tour.steps->len / 2).text, tour.is_whole ? "on every opcode" : "until both stop fetching");
    /* The simulator may have been killed, or starved of time. */
    if (!zxc_device_status_of(reference)->fault)
        zxc_record_translation_check(core, disagreement);
    return g_steal_pointer(&disagreement);
}
