#include "tb/cli/settings.h"

#include <string.h>

#include "tb/cli/conclude.h"

zxc_quirks zxc_chosen_quirks(const zxc_arguments *arguments, const char *default_profile) {
    return zxc_changed_quirks(zxc_text_of(arguments, "profile", default_profile), zxc_list_of(arguments, "quirk"));
}

char *zxc_chosen_profile_text(const zxc_arguments *arguments, const char *default_profile) {
    return zxc_profile_text(zxc_text_of(arguments, "profile", default_profile), zxc_list_of(arguments, "quirk"));
}

zxc_level zxc_chosen_level(const zxc_arguments *arguments, zxc_level otherwise) {
    for (zxc_level level = ZXC_LEVEL_EDGE; level <= ZXC_LEVEL_BUS; level++)
        if (strcmp(zxc_text_of(arguments, "compare", ""), zxc_level_name(level)) == 0)
            return level;
    return otherwise;
}

zxc_sim_request zxc_chosen_rtl(const zxc_arguments *arguments) {
    const bool ghdl = strcmp(zxc_text_of(arguments, "simulator", ""), "ghdl") == 0;
    return (zxc_sim_request){
        .paths = zxc_given(arguments, "rtl") ? zxc_list_of(arguments, "rtl") : NULL,
        .top = zxc_text_of(arguments, "top", NULL),
        .includes = zxc_list_of(arguments, "include"),
        .defines = zxc_list_of(arguments, "define"),
        .parameters = zxc_list_of(arguments, "parameter"),
        .simulator = ghdl ? ZXC_SIMULATOR_GHDL : ZXC_SIMULATOR_VERILATOR,
        .inner_waves = zxc_given(arguments, "wave-internals"),
        .line_coverage = zxc_given(arguments, "line-coverage") || zxc_given(arguments, "lcov"),
        .systemc = strcmp(zxc_text_of(arguments, "kernel", ""), "systemc") == 0,
    };
}

const char *zxc_output_folder(const zxc_arguments *arguments) {
    return zxc_text_of(arguments, "out", "zxcosim-out");
}

static bool parse_span(const char *text, zxc_wave_request *wave, GError **error) {
    g_auto(GStrv) ends = g_strsplit(text, ":", 0);
    const bool parsed = g_strv_length(ends) == 2 && (!*ends[0] || zxc_parse_number(ends[0], &wave->first_tstate)) &&
                        (!*ends[1] || zxc_parse_number(ends[1], &wave->last_tstate));
    return (parsed && wave->first_tstate <= wave->last_tstate) ||
           zxc_fail(error, "--wave-span takes two T-states in order, as in 1000:2000, 1M: or :500, not '%s'", text);
}

bool zxc_chosen_wave(const zxc_arguments *arguments, const zxc_program *program, zxc_wave_request *wave,
                     GError **error) {
    const char *from = zxc_text_of(arguments, "wave-from", NULL);
    *wave = (zxc_wave_request){.path = zxc_text_of(arguments, "wave", NULL),
                               .last_tstate = UINT64_MAX,
                               .from_address = from,
                               .internals = zxc_given(arguments, "wave-internals")};
    const zxc_symbol *label = from ? zxc_program_symbol(program, from) : NULL;
    uint64_t address = label ? (uint16_t)label->value : 0;
    if (from && !label && (!zxc_parse_number(from, &address) || address > UINT16_MAX))
        return zxc_fail(error, "--wave-from takes an address or a label of the program, not '%s'", from);
    wave->address = (uint16_t)address;
    return parse_span(zxc_text_of(arguments, "wave-span", ":"), wave, error);
}

static bool refuse_machine_options(const zxc_arguments *arguments, GError **error) {
    static const char *const options[] = {"audio", "machine-quirk", "without",  "max-frames",  "screenshot",
                                          "sd",    "boot",          "boot-rom", "fast-forward"};
    for (size_t i = 0; i < G_N_ELEMENTS(options); i++)
        if (zxc_given(arguments, options[i]))
            return zxc_fail(error, "--%s needs --machine next", options[i]);
    return true;
}

/* A fault could sway a guess, and then nothing would be like the baseline. */
static void follow_baseline(zxc_settings *settings, const zxc_verdict *baseline) {
    g_autofree char *name = baseline->profile ? g_strndup(baseline->profile, strcspn(baseline->profile, " ")) : NULL;
    if (!settings->profile && name && zxc_profile_named(name))
        settings->profile = zxc_profile_named(name)->name;
    settings->keeps_refresh = !baseline->left_out || !strstr(baseline->left_out, "rfsh_n");
    for (zxc_level level = ZXC_LEVEL_EDGE; level <= ZXC_LEVEL_BUS && !settings->has_level; level++) {
        settings->has_level = g_strcmp0(baseline->level, zxc_level_name(level)) == 0;
        settings->level = level;
    }
}

zxc_version *zxc_chosen_version(const zxc_arguments *arguments, const zxc_sim_request *device, GError **error) {
    zxc_version *version = zxc_version_find(device, zxc_list_of(arguments, "against"), error);
    if (!version)
        return NULL;
    version->request.top = zxc_text_of(arguments, "against-top", version->request.top);
    version->request.line_coverage = false;
    if (zxc_given(arguments, "against-parameter"))
        version->request.parameters = zxc_list_of(arguments, "against-parameter");
    if (zxc_given(arguments, "against-define"))
        version->request.defines = zxc_list_of(arguments, "against-define");
    return version;
}

void zxc_look_inside(const zxc_arguments *arguments, zxc_settings *settings) {
    enum { USUAL_SECONDS = 30 };
    if (zxc_given(arguments, "pins-only") || strcmp(zxc_arguments_command(arguments)->name, "timing") == 0)
        return;
    settings->logic_seconds = (unsigned)CLAMP(zxc_number_of(arguments, "time-limit", USUAL_SECONDS), 1, G_MAXINT);
    settings->rtl.inner_waves = true;
}

static bool find_reference(const zxc_arguments *arguments, zxc_settings *settings, GError **error) {
    static const char *const own[] = {"against-top", "against-config", "against-parameter", "against-define"};
    for (size_t i = 0; i < G_N_ELEMENTS(own); i++)
        if (zxc_given(arguments, own[i]) && !zxc_given(arguments, "against"))
            return zxc_fail(error, "--%s needs --against", own[i]);
    if (!zxc_given(arguments, "against"))
        return true;
    zxc_look_inside(arguments, settings);
    zxc_version *version = zxc_chosen_version(arguments, &settings->rtl, error);
    if (!version)
        return false;
    settings->against = version;
    settings->against_configuration = zxc_text_of(arguments, "against-config", settings->configuration);
    fputs(version->notes, stderr);
    return true;
}

zxc_settings *zxc_chosen_settings(const zxc_arguments *arguments, bool for_machine, GError **error) {
    static const char *const repeated[] = {
        "rtl",    "top",           "include",     "define",         "parameter",         "config",         "simulator",
        "kernel", "against",       "against-top", "against-config", "against-parameter", "against-define", "pins-only",
        "quirk",  "machine-quirk", "without",     "leave-out",      "require",           "compare",        NULL};
    const zxc_judgement *judgement = zxc_chosen_judgement();
    GString *repeat = g_string_new("");
    GPtrArray *taken = g_ptr_array_new();
    zxc_arguments_repeat(arguments, repeated, repeat);
    zxc_waivers_list_taken(judgement->waivers, taken);
    g_ptr_array_add(taken, NULL);
    g_autoptr(zxc_settings) settings = g_new(zxc_settings, 1);
    *settings = (zxc_settings){.rtl = zxc_chosen_rtl(arguments),
                               .configuration = zxc_text_of(arguments, "config", NULL),
                               .lcov = zxc_text_of(arguments, "lcov", NULL),
                               .model_only = zxc_given(arguments, "model-only"),
                               .wave_internals = zxc_given(arguments, "wave-internals"),
                               .profile = zxc_text_of(arguments, "profile", NULL),
                               .quirks = zxc_list_of(arguments, "quirk"),
                               .has_level = zxc_given(arguments, "compare"),
                               .level = zxc_chosen_level(arguments, ZXC_LEVEL_EDGE),
                               .left_out = zxc_list_of(arguments, "leave-out"),
                               .required = zxc_list_of(arguments, "require"),
                               .taken = (const char *const *)g_ptr_array_free(taken, false),
                               .machine_quirks = zxc_list_of(arguments, "machine-quirk"),
                               .without = zxc_list_of(arguments, "without"),
                               .fast_forwards = zxc_given(arguments, "fast-forward"),
                               .fast_forward_frames = zxc_number_of(arguments, "fast-forward", 0),
                               .terminal = stdout,
                               .folder = zxc_output_folder(arguments),
                               .repeat = g_string_free(repeat, false)};
    settings->keeps_refresh = settings->has_level && settings->profile; /* who gives both has asked for no guess */
    settings->skips_board_controls = judgement->baseline && zxc_baseline_precedes(judgement->baseline, "0.3.0");
    if (judgement->baseline)
        follow_baseline(settings, zxc_baseline_verdict(judgement->baseline));
    return (for_machine || refuse_machine_options(arguments, error)) && find_reference(arguments, settings, error)
               ? g_steal_pointer(&settings)
               : NULL;
}

void zxc_settings_free(zxc_settings *settings) {
    if (settings->against)
        zxc_version_free((zxc_version *)settings->against);
    g_free((void *)settings->taken);
    g_free((void *)settings->repeat);
    g_free(settings);
}
