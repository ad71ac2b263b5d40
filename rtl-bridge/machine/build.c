#include "rtl-bridge/machine/boot_rom.h"
#include "rtl-bridge/machine/machine.h"
#include "rtl-bridge/machine/wiring.h"
#include "rtl-bridge/vhdl/load.h"
#include "support/folder.h"

#include <string.h>

/* A ZX Spectrum Next, board issue 2, with core 3.02.01. */
static const char *const default_generics[] = {"g_machine_id=x\"0A\"", "g_version=x\"32\"", "g_sub_version=x\"01\"",
                                               "g_board_issue=0000",   "g_video_def=000",   "g_video_inc=10"};

static bool sets_generic(const GPtrArray *settings, const char *name) {
    for (unsigned i = 0; i < settings->len; i++) {
        const char *setting = settings->pdata[i];
        if (!g_ascii_strncasecmp(setting, name, strlen(name)) && setting[strlen(name)] == '=') {
            return true;
        }
    }
    return false;
}

static bool add_generics(const zxc_sources *sources, GStrvBuilder *parameters, GError **error) {
    g_auto(GStrv) required = zxc_vhdl_required_generics(sources, error);
    if (!required) {
        return false;
    }
    for (size_t i = 0; i < G_N_ELEMENTS(default_generics); i++) {
        g_autofree char *name = g_strndup(default_generics[i], strcspn(default_generics[i], "="));
        if (g_strv_contains((const char *const *)required, name) && !sets_generic(sources->parameters, name)) {
            g_strv_builder_add(parameters, default_generics[i]);
        }
    }
    return true;
}

static bool has_boot_rom_module(const zxc_sources *sources) {
    for (unsigned i = 0; i < sources->verilog->len; i++) {
        const zxc_verilog_copy *copy = sources->verilog->pdata[i];
        if (g_regex_match_simple("\\bmodule\\s+bootrom\\b", copy->text, 0, 0))
            return true;
    }
    return false;
}

/* A Verilog design is taken to have a boot ROM that leaves at once, unless it is to boot. */
static bool add_boot_rom(const zxc_sources *sources, const zxc_boot_rom_choice *choice, GStrvBuilder *paths,
                         GError **error) {
    if (choice->designs_own || (!sources->top_is_vhdl && !choice->bytes))
        return true;
    if (!sources->top_is_vhdl && !has_boot_rom_module(sources))
        return zxc_fail(error, "%s has no module bootrom, in whose place a boot ROM could be put", sources->top);
    g_autofree char *path = zxc_boot_rom_stand_in(choice->bytes, sources->top_is_vhdl, error);
    if (path)
        g_strv_builder_add(paths, path);
    return path;
}

zxc_design *zxc_machine_build_booting(const zxc_sim_request *request, const zxc_boot_rom_choice *boot_rom,
                                      GError **error) {
    g_auto(GStrv) exposed = zxc_machine_inner_signals();
    zxc_sim_request wanted = *request;
    wanted.exposed = (const char *const *)exposed;
    wanted.x_is_zero = true;
    g_autofree char *own_folder = NULL;
    const char *own_paths[] = {NULL, NULL};
    if (!request->paths || !request->paths[0]) {
        own_paths[0] = own_folder = zxc_data_path("rtl", error);
        if (!own_folder)
            return NULL;
        wanted.paths = own_paths;
        wanted.top = wanted.top ? wanted.top : "next_machine";
    }
    g_autoptr(zxc_sources) sources = zxc_sources_find(&wanted, error);
    g_autoptr(GStrvBuilder) path_list = g_strv_builder_new(), parameter_list = g_strv_builder_new();
    g_strv_builder_addv(path_list, (const char **)wanted.paths);
    if (request->parameters) {
        g_strv_builder_addv(parameter_list, (const char **)request->parameters);
    }
    if (!sources || !add_boot_rom(sources, boot_rom, path_list, error) ||
        (sources->top_is_vhdl && !add_generics(sources, parameter_list, error))) {
        return NULL;
    }
    g_auto(GStrv) paths = g_strv_builder_end(path_list), parameters = g_strv_builder_end(parameter_list);
    wanted.paths = (const char *const *)paths;
    wanted.parameters = (const char *const *)parameters;
    wanted.top = sources->top;
    return zxc_design_build(&wanted, error);
}

zxc_design *zxc_machine_build(const zxc_sim_request *request, GError **error) {
    return zxc_machine_build_booting(request, &(zxc_boot_rom_choice){0}, error);
}
