#include "tb/cli/settings.h"

#include <string.h>

static const char *without_sign(const char *change) {
    return change + (*change == '+' || *change == '-');
}

zxc_quirks zxc_chosen_quirks(const zxc_arguments *arguments, const char *default_profile) {
    zxc_quirks quirks = zxc_profile_named(zxc_text_of(arguments, "profile", default_profile))->quirks;
    for (const char *const *change = zxc_list_of(arguments, "quirk"); *change; change++) {
        const zxc_quirks quirk = zxc_quirk_named(without_sign(*change))->quirks;
        quirks = **change == '-' ? quirks & ~quirk : quirks | quirk;
    }
    return quirks;
}

char *zxc_chosen_profile_text(const zxc_arguments *arguments, const char *default_profile) {
    GString *text = g_string_new(zxc_text_of(arguments, "profile", default_profile));
    for (const char *const *change = zxc_list_of(arguments, "quirk"); *change; change++)
        g_string_append_printf(text, " %c%s", **change == '-' ? '-' : '+', without_sign(*change));
    return g_string_free(text, false);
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
        .line_coverage = zxc_given(arguments, "line-coverage"),
        .systemc = strcmp(zxc_text_of(arguments, "kernel", ""), "systemc") == 0,
    };
}

void zxc_repeat_rtl_options(const zxc_arguments *arguments, GString *command) {
    static const char *const names[] = {"rtl",    "top",       "include", "define", "parameter",
                                        "config", "simulator", "kernel",  NULL};
    zxc_arguments_repeat(arguments, names, command);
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
