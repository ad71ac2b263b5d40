#include "tb/cpu/bench.h"

#include <string.h>

#include "tb/cpu/examiner.h"
#include "tb/cpu/probe.h"
#include "tb/cpu/translation_check.h"

#define DEFAULT_PROFILE "z80n"

void zxc_cpu_bench_power_off(zxc_cpu_bench *bench) {
    g_clear_pointer(&bench->terms.device, zxc_device_close);
    g_clear_pointer(&bench->terms.reference, zxc_device_close);
}

bool zxc_cpu_bench_power_on(zxc_cpu_bench *bench, GError **error) {
    zxc_cpu_bench_power_off(bench);
    zxc_device **const devices[] = {&bench->terms.reference, &bench->terms.device};
    for (zxc_side side = ZXC_EXPECTED; side < ZXC_SIDES; side++) {
        bench->bench.designs[side] = bench->cores[side] ? zxc_core_design(bench->cores[side]) : NULL;
        if (bench->cores[side] && !(*devices[side] = zxc_device_open(bench->cores[side], error)))
            return false;
    }
    if (bench->bench.inspector)
        bench->terms.watcher = zxc_inspector_attach(
            bench->bench.inspector,
            (zxc_sim *[]){zxc_device_sim(bench->terms.reference), zxc_device_sim(bench->terms.device)}, NULL);
    return true;
}

static bool swap_form(zxc_cpu_bench *bench, bool in_ghdl, GError **error) {
    zxc_core *core = bench->cores[ZXC_ACTUAL];
    if (in_ghdl == bench->in_ghdl)
        return true;
    if (!bench->other_form && !(bench->other_form = zxc_core_build_reference(core, error)))
        return false;
    zxc_cpu_bench_power_off(bench);
    bench->cores[ZXC_ACTUAL] = bench->other_form;
    bench->other_form = core;
    bench->in_ghdl = in_ghdl;
    return zxc_cpu_bench_power_on(bench, error);
}

static bool go_over_to_ghdl(zxc_cpu_bench *bench, const char *disagreement, GError **error) {
    FILE *terminal = bench->bench.settings->terminal;
    fprintf(terminal ? terminal : stderr,
            "note  the translation to Verilog and GHDL's simulator disagree: %s\n"
            "      This is not held against the core: carrying on in GHDL's simulator, which is slow.\n",
            disagreement);
    return swap_form(bench, true, error);
}

static bool use_ghdl(zxc_bench *base, zxc_ghdl_use use, GError **error) {
    static const char disagreement[] = "a difference from the model that shows in one does not show in the other";
    zxc_cpu_bench *bench = (zxc_cpu_bench *)base;
    if (use != ZXC_GHDL_FOR_GOOD)
        return swap_form(bench, use == ZXC_GHDL_ON_TRIAL, error);
    zxc_record_translation_check(bench->in_ghdl ? bench->other_form : bench->cores[ZXC_ACTUAL], disagreement);
    return go_over_to_ghdl(bench, disagreement, error);
}

static zxc_level level_of_style(const zxc_core *core) {
    const zxc_core_level level = zxc_core_describe(core)->level;
    return level == ZXC_CORE_EDGE ? ZXC_LEVEL_EDGE : level == ZXC_CORE_TSTATE ? ZXC_LEVEL_TSTATE : ZXC_LEVEL_BUS;
}

/* Two versions of one style can be compared at every edge, whatever that style is. */
static zxc_level default_level(const zxc_cpu_bench *bench) {
    const zxc_level level = level_of_style(bench->cores[ZXC_ACTUAL]);
    if (!bench->cores[ZXC_EXPECTED])
        return level;
    return level == level_of_style(bench->cores[ZXC_EXPECTED]) ? ZXC_LEVEL_EDGE
                                                               : MAX(level, level_of_style(bench->cores[ZXC_EXPECTED]));
}

static bool choose_pins(zxc_cpu_bench *bench, GError **error) {
    static const zxc_pins optional =
        ZXC_RFSH_N | ZXC_HALT_N | ZXC_BUSAK_N | ZXC_D_OE | ZXC_A_OE | ZXC_STROBE_OE | ZXC_NEXTREG_WE;
    zxc_terms *terms = &bench->terms;
    zxc_pins left_out = 0;
    if (!zxc_find_left_out(bench->bench.settings, &zxc_cpu_table, &optional, &left_out, error))
        return false;
    terms->pins = ~left_out & (ZXC_INPUTS | ZXC_OUTPUTS);
    for (zxc_side side = ZXC_EXPECTED; side < ZXC_SIDES; side++)
        terms->pins &= bench->cores[side] ? zxc_core_describe(bench->cores[side])->present | ZXC_CLK : terms->pins;
    /* Many cores of one edge tie RFSH high. */
    const zxc_settings *settings = bench->bench.settings;
    const bool insists =
        settings->keeps_refresh || (settings->required && g_strv_contains(settings->required, "rfsh_n"));
    bench->ties_refresh = terms->device && !terms->reference && !insists && (terms->pins & ZXC_RFSH_N) &&
                          level_of_style(bench->cores[ZXC_ACTUAL]) != ZXC_LEVEL_EDGE &&
                          !zxc_probe_refresh(terms->device);
    if (bench->ties_refresh)
        terms->pins &= ~ZXC_RFSH_N;
    if (!(terms->pins & ZXC_NEXTREG_WE))
        terms->pins &= ~ZXC_NEXTREG_NUM;
    return true;
}

/* Why the core is taken to be a Z80N; NULL if nothing says so. */
static const char *sign_of_z80n(const zxc_core *core) {
    const zxc_core_info *info = zxc_core_describe(core);
    if (info->present & ZXC_NEXTREG_WE)
        return "has NEXTREG ports";
    return g_regex_match_simple("[zt]80n(a|s|se|pa)?($|[^a-z])", info->top, G_REGEX_CASELESS | G_REGEX_RAW, 0)
               ? "is named as a Z80N"
               : NULL;
}

/* The profile that fits best must not explain away what the core is. */
static bool guess_profile(zxc_cpu_bench *bench, const zxc_core *core, const zxc_terms *trial, GError **error) {
    const char *const *changes = bench->bench.settings->quirks;
    const zxc_quirks opcodes = zxc_quirk_named("z80n-opcodes")->quirks;
    const bool is_settled = !((zxc_changed_quirks("zilog", changes) ^ zxc_changed_quirks("z80n", changes)) & opcodes);
    const char *sign = is_settled || bench->terms.reference ? NULL : sign_of_z80n(core);
    bench->profile = zxc_probe_profile(trial, sign ? opcodes : 0)->name;
    if (!sign || !zxc_probe_lacks_next_opcodes(trial))
        return true;
    return zxc_fail(error,
                    "%s %s, but takes the Z80N's opcodes for NOPs, so its profile cannot be guessed. Give --profile "
                    "%s if it should have them, or --profile zilog if not",
                    zxc_core_describe(core)->top, sign, bench->profile);
}

/* The profile, and the ways of loading and reading the registers, are those that suit the reference if that is RTL. */
static bool choose_terms(zxc_cpu_bench *bench, GError **error) {
    const zxc_settings *settings = bench->bench.settings;
    const zxc_core *probed = bench->cores[bench->cores[ZXC_EXPECTED] ? ZXC_EXPECTED : ZXC_ACTUAL];
    zxc_terms *terms = &bench->terms;
    terms->level = settings->has_level ? settings->level : default_level(bench);
    terms->level_with_model = terms->reference ? MAX(terms->level, level_of_style(probed)) : terms->level;
    zxc_terms trial = *terms;
    trial.device = terms->reference ? terms->reference : terms->device;
    trial.reference = NULL;
    trial.level = terms->level_with_model;
    if (!zxc_probe_feeding(&trial, error))
        return false;
    if (!settings->profile && !zxc_core_describe(probed)->is_default) {
        if (!guess_profile(bench, probed, &trial, error))
            return false;
        trial.quirks = terms->quirks = zxc_changed_quirks(bench->profile, settings->quirks);
        if (!zxc_probe_feeding(&trial, error))
            return false;
    }
    terms->feeding = trial.feeding;
    terms->style = terms->reference ? (zxc_strobe_style){0} : trial.style;
    terms->unread_items = terms->reference ? 0 : trial.unread_items;
    return zxc_cpu_bench_power_on(bench, error);
}

static void print_core(const zxc_core *core, const char *label, FILE *terminal) {
    const zxc_core_info *info = zxc_core_describe(core);
    if (info->is_default)
        fprintf(terminal, "%-5s %s, the project's own\n", label, info->top);
    else
        fprintf(terminal, "%-5s %s: %s\n%s", label, info->top, info->style, info->mapping);
    fputs(zxc_design_notes(zxc_core_design(core)), terminal);
    fflush(terminal);
}

static void print_choices(const zxc_cpu_bench *bench, FILE *terminal) {
    if (zxc_core_describe(bench->cores[ZXC_ACTUAL])->is_default)
        return;
    if (!bench->bench.settings->has_level)
        fprintf(terminal, "chose --compare %s, the strictest level that this style allows\n",
                zxc_level_name(bench->terms.level));
    if (!bench->bench.settings->profile)
        fprintf(terminal, "chose --profile %s, the closest: %s\n", bench->profile,
                zxc_profile_named(bench->profile)->description);
    fputc('\n', terminal);
    fflush(terminal);
}

/* A translation that fails its check gives way to GHDL's simulator. */
static bool attach(zxc_cpu_bench *bench, zxc_side side, GError **error) {
    const zxc_settings *settings = bench->bench.settings;
    zxc_core *core = bench->cores[side] =
        side == ZXC_ACTUAL ? zxc_core_build(&settings->rtl, settings->configuration, error)
                           : zxc_core_build(&settings->against->request, settings->against_configuration, error);
    if (core && settings->terminal && side == ZXC_ACTUAL)
        print_core(core, "core", settings->terminal);
    g_autofree char *disagreement =
        core ? zxc_check_translation(core, side == ZXC_ACTUAL ? settings->terminal : NULL, error) : NULL;
    if (!disagreement || !*disagreement)
        return disagreement;
    if (side == ZXC_ACTUAL)
        return go_over_to_ghdl(bench, disagreement, error);
    bench->cores[side] = zxc_core_build_reference(core, error);
    zxc_core_free(core);
    return bench->cores[side];
}

static void describe(const zxc_bench *base, zxc_verdict *verdict) {
    const zxc_cpu_bench *bench = (const zxc_cpu_bench *)base;
    const zxc_terms *terms = &bench->terms;
    verdict->profile = zxc_profile_text(bench->profile, base->settings->quirks);
    if (!bench->cores[ZXC_ACTUAL])
        return;
    zxc_describe_designs(base, verdict);
    zxc_set_text(&verdict->fingerprint, "%s-%" G_GINT64_MODIFIER "x-%" G_GINT64_MODIFIER "x", verdict->fingerprint,
                 terms->quirks, terms->pins);
    for (zxc_side side = ZXC_EXPECTED; side < ZXC_SIDES; side++) {
        const zxc_core_info *info = bench->cores[side] ? zxc_core_describe(bench->cores[side]) : NULL;
        g_autofree char *wiring = info ? g_strconcat(info->style, info->mapping,
                                                     zxc_core_clocking(bench->cores[side]).has_gaps ? "gaps" : "", NULL)
                                       : NULL;
        if (wiring)
            zxc_add_to_fingerprint(verdict, wiring);
    }
    verdict->level = g_strdup(zxc_level_name(terms->level));
    verdict->left_out =
        zxc_signal_names((ZXC_OUTPUTS | ZXC_INPUTS_IDLE) & ~zxc_outputs_at_level(terms->pins, terms->level));
}

static bool run(zxc_bench *base, const zxc_trial *trial, zxc_collector *collector, GError **error) {
    zxc_cpu_bench *bench = (zxc_cpu_bench *)base;
    if (!zxc_cpu_bench_power_on(bench, error))
        return false;
    g_auto(zxc_examiner) examiner;
    zxc_examiner_init(&examiner, &bench->terms, collector);
    zxc_begin_case(collector);
    if (!zxc_examine(&examiner, trial, error))
        return false;
    /* A register that is wrong after any instruction would have been blamed on each. It is shown after a NOP. */
    g_autofree char *ending = g_steal_pointer(&collector->verdict->ending);
    const bool read_out = examiner.ending == ZXC_ENDED_AT_STOP;
    examiner.terms.unread_items = 0;
    for (unsigned pattern = 0; pattern < ZXC_PATTERNS && read_out && bench->terms.unread_items; pattern++) {
        const zxc_registers registers = zxc_pattern_registers(pattern);
        g_autoptr(zxc_program) nop = zxc_single_instruction(&registers, (const uint8_t[]){0}, 1);
        if (!zxc_examine(&examiner, &(zxc_trial){.program = nop}, error))
            return false;
    }
    g_free(collector->verdict->ending);
    collector->verdict->ending = g_steal_pointer(&ending);
    return true;
}

static void list_options(zxc_cpu_bench *bench) {
    const zxc_settings *settings = bench->bench.settings;
    const bool is_default =
        zxc_core_describe(bench->cores[ZXC_ACTUAL])->is_default && strcmp(bench->profile, DEFAULT_PROFILE) == 0;
    zxc_set_text(&bench->bench.options, "%s%s%s%s", settings->repeat,
                 bench->ties_refresh && settings->has_level ? " --leave-out rfsh_n" : "",
                 is_default ? "" : " --profile ", is_default ? "" : bench->profile);
}

/* Two versions that were clocked alike stay so. */
static bool reclock(zxc_bench *base, zxc_clocking clocking, bool for_good, GError **error) {
    zxc_cpu_bench *bench = (zxc_cpu_bench *)base;
    zxc_core *const cores[] = {bench->cores[ZXC_ACTUAL], bench->other_form, bench->cores[ZXC_EXPECTED]};
    for (size_t i = 0; i < G_N_ELEMENTS(cores); i++) {
        const zxc_clocking own = cores[i] ? zxc_core_clocking(cores[i]) : (zxc_clocking){0};
        if (cores[i] && own.idle_clocks == base->clocking.idle_clocks && own.has_gaps == base->clocking.has_gaps &&
            own.most_idle_clocks == base->clocking.most_idle_clocks)
            zxc_core_set_clocking(cores[i], clocking);
    }
    base->clocking = clocking;
    if (!for_good)
        return true;
    fprintf(base->settings->terminal ? base->settings->terminal : stderr,
            "note  a difference went away with more fast clocks, so it is not held against the core: starting again "
            "with %d for each edge.\n      idle_clocks = %d in a --config file saves the first try.\n",
            clocking.idle_clocks + 1, clocking.idle_clocks);
    if (!zxc_cpu_bench_power_on(bench, error) || !choose_terms(bench, error))
        return false;
    list_options(bench);
    return true;
}

static void close_bench(zxc_bench *base) {
    zxc_cpu_bench *bench = (zxc_cpu_bench *)base;
    zxc_cpu_bench_power_off(bench);
    for (zxc_side side = ZXC_EXPECTED; side < ZXC_SIDES; side++)
        g_clear_pointer(&bench->cores[side], zxc_core_free);
    g_clear_pointer(&bench->other_form, zxc_core_free);
    g_hash_table_unref(bench->terms.spoilers);
    g_free(bench);
}

zxc_bench *zxc_cpu_bench_open(const zxc_settings *settings, GError **error) {
    zxc_cpu_bench *bench = g_new0(zxc_cpu_bench, 1);
    g_autoptr(zxc_bench) base = &bench->bench;
    *base = (zxc_bench){settings,
                        .longest_ghdl_replay = UINT64_MAX,
                        .describe = describe,
                        .run = run,
                        .use_ghdl = use_ghdl,
                        .close = close_bench};
    bench->terms.spoilers = g_hash_table_new(NULL, NULL);
    bench->profile = settings->profile ? settings->profile : DEFAULT_PROFILE;
    bench->terms.quirks = zxc_changed_quirks(bench->profile, settings->quirks);
    if (settings->model_only)
        return choose_pins(bench, error) ? g_steal_pointer(&base) : NULL;
    if (!attach(bench, ZXC_ACTUAL, error) || (settings->against && !attach(bench, ZXC_EXPECTED, error)) ||
        !zxc_cpu_bench_power_on(bench, error) || !choose_pins(bench, error) || !choose_terms(bench, error))
        return NULL;
    if (settings->terminal)
        print_choices(bench, settings->terminal);
    list_options(bench);
    base->clocking = zxc_core_clocking(bench->cores[ZXC_ACTUAL]);
    if (base->clocking.has_gaps || base->clocking.most_idle_clocks > base->clocking.idle_clocks)
        base->reclock = reclock;
    return zxc_check_required(base, &zxc_cpu_table, error) ? g_steal_pointer(&base) : NULL;
}
