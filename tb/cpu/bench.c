#include "tb/cpu/bench.h"

#include <string.h>

#include "support/output.h"
#include "support/text.h"
#include "tb/cli/settings.h"
#include "tb/cpu/probe.h"
#include "tb/cpu/witness.h"

#define DEFAULT_PROFILE "z80n"

enum { TSTATES_BEFORE = 200 };

bool zxc_bench_power_on(zxc_bench *bench, GError **error) {
    g_clear_pointer(&bench->rig.device, zxc_device_close);
    bench->rig.device = zxc_device_open(bench->core, error);
    return bench->rig.device;
}

static zxc_level level_of_style(zxc_core_level level) {
    return level == ZXC_CORE_EDGE ? ZXC_LEVEL_EDGE : level == ZXC_CORE_TSTATE ? ZXC_LEVEL_TSTATE : ZXC_LEVEL_BUS;
}

static bool choose_terms(zxc_bench *bench, GError **error) {
    const zxc_core_info *info = zxc_core_describe(bench->core);
    zxc_rig *rig = &bench->rig;
    rig->level = zxc_chosen_level(bench->arguments, level_of_style(info->level));
    rig->pins = info->present | ZXC_CLK;
    if (info->level != ZXC_CORE_EDGE && !zxc_probe_refresh(rig->device))
        rig->pins &= ~ZXC_RFSH_N;
    for (const zxc_signal *signal = zxc_signals; signal->name; signal++)
        if (g_strv_contains(zxc_list_of(bench->arguments, "leave-out"), signal->name))
            rig->pins &= ~signal->mask;
    if (!(rig->pins & ZXC_NEXTREG_WE))
        rig->pins &= ~ZXC_NEXTREG_NUM;
    bench->profile = zxc_text_of(bench->arguments, "profile", DEFAULT_PROFILE);
    rig->quirks = zxc_chosen_quirks(bench->arguments, bench->profile);
    if (!zxc_probe_feeding(rig, error))
        return false;
    if (!zxc_given(bench->arguments, "profile") && !info->is_default) {
        bench->profile = zxc_probe_profile(rig)->name;
        rig->quirks = zxc_chosen_quirks(bench->arguments, bench->profile);
        if (!zxc_probe_feeding(rig, error))
            return false;
    }
    return zxc_bench_power_on(bench, error);
}

static void print_core(const zxc_bench *bench, FILE *report) {
    const zxc_core_info *info = zxc_core_describe(bench->core);
    if (info->is_default)
        fprintf(report, "core  %s, the project's own\n", info->top);
    else
        fprintf(report, "core  %s: %s\n%s", info->top, info->style, info->mapping);
    fputs(zxc_design_notes(zxc_core_design(bench->core)), report);
    fflush(report);
}

static void print_choices(const zxc_bench *bench, FILE *report) {
    if (zxc_core_describe(bench->core)->is_default)
        return;
    if (!zxc_given(bench->arguments, "compare"))
        fprintf(report, "chose --compare %s, the strictest level that this style allows\n",
                zxc_level_name(bench->rig.level));
    if (!zxc_given(bench->arguments, "profile"))
        fprintf(report, "chose --profile %s, the closest: %s\n", bench->profile,
                zxc_profile_named(bench->profile)->description);
    fputc('\n', report);
    fflush(report);
}

zxc_bench *zxc_bench_open(const zxc_arguments *arguments, FILE *report, GError **error) {
    g_autoptr(zxc_bench) bench = g_new0(zxc_bench, 1);
    bench->arguments = arguments;
    const zxc_sim_request request = zxc_chosen_rtl(arguments);
    bench->core = zxc_core_build(&request, zxc_text_of(arguments, "config", NULL), error);
    if (!bench->core || !zxc_bench_power_on(bench, error))
        return NULL;
    if (report)
        print_core(bench, report);
    if (!zxc_witness_check(bench, report, error) || !choose_terms(bench, error))
        return NULL;
    if (report)
        print_choices(bench, report);
    return g_steal_pointer(&bench);
}

void zxc_bench_close(zxc_bench *bench) {
    g_clear_pointer(&bench->rig.device, zxc_device_close);
    g_clear_pointer(&bench->core, zxc_core_free);
    g_clear_pointer(&bench->reference, zxc_core_free);
    g_free(bench);
}

void zxc_bench_describe(const zxc_bench *bench, zxc_verdict *verdict) {
    const zxc_rig *rig = &bench->rig;
    verdict->device = g_strdup(zxc_core_describe(bench->core)->top);
    verdict->profile = zxc_chosen_profile_text(bench->arguments, bench->profile);
    verdict->level = g_strdup(zxc_level_name(rig->level));
    verdict->left_out =
        zxc_signal_names((ZXC_OUTPUTS | ZXC_INPUTS_IDLE) & ~zxc_outputs_at_level(rig->pins, rig->level));
}

void zxc_bench_repeat_options(const zxc_bench *bench, const zxc_rig *rig, GString *command) {
    static const char *const changes[] = {"quirk", "leave-out", NULL};
    const zxc_core_info *info = zxc_core_describe(bench->core);
    zxc_repeat_rtl_options(bench->arguments, command);
    if (!info->is_default || strcmp(bench->profile, DEFAULT_PROFILE) != 0)
        g_string_append_printf(command, " --profile %s", bench->profile);
    zxc_arguments_repeat(bench->arguments, changes, command);
    if (bench->rig.pins & ~rig->pins & ZXC_RFSH_N)
        g_string_append(command, " --leave-out rfsh_n");
    if (rig->level != level_of_style(info->level))
        g_string_append_printf(command, " --compare %s", zxc_level_name(rig->level));
}

bool zxc_bench_save_replay(const zxc_bench *bench, const zxc_rig *rig, zxc_finding *finding, const char *folder,
                           GError **error) {
    g_autofree char *path = zxc_finding_path(finding, folder, ".asm");
    g_autofree char *heading = g_strdup_printf("; %s: %s", finding->subject, finding->message);
    g_autofree char *text = g_strdup_printf("%s\n%s", g_strdelimit(heading, "\r\n", ' '), finding->source);
    if (!zxc_write_file(path, text, strlen(text), error))
        return false;
    g_autofree char *word = zxc_shell_word(path);
    GString *command = g_string_new("zxcosim run ");
    g_string_append(command, word);
    zxc_bench_repeat_options(bench, rig, command);
    g_free(finding->replay);
    finding->replay = g_string_free(command, false);
    zxc_set_text(&finding->source_path, "%s", path);
    return true;
}

bool zxc_bench_save_waves(zxc_bench *bench, const zxc_rig *rig, const zxc_trial *trial, const zxc_outcome *outcome,
                          zxc_finding *finding, const char *folder, GError **error) {
    if (!zxc_given(bench->arguments, "wave-internals") || !outcome->tape)
        return zxc_monitor_write_waves(outcome->monitor, finding, folder, error);
    g_autofree char *path = zxc_finding_path(finding, folder, ".vcd");
    const zxc_trial again = {
        .program = trial->program,
        .source = trial->source,
        .max_tstates = trial->max_tstates,
        .wave = {.path = path,
                 .first_tstate = finding->tstate - MIN(finding->tstate, TSTATES_BEFORE),
                 .last_tstate = UINT64_MAX,
                 .internals = true},
    };
    zxc_rig fresh = *rig;
    if (!zxc_bench_power_on(bench, error))
        return false;
    fresh.device = bench->rig.device;
    g_auto(zxc_outcome) repeated = {0};
    if (!zxc_lockstep(&fresh, &again, &repeated, error))
        return false;
    zxc_finding_set_wave(finding, path);
    return true;
}
