#include "rtl-bridge/machine/build.h"

#include "rtl-bridge/machine/cpu_bus.h"
#include "rtl-bridge/vhdl/load.h"
#include "support/folder.h"

static bool has_boot_rom_module(const zxc_sources *sources) {
    for (unsigned i = 0; i < sources->verilog->len; i++) {
        const zxc_verilog_copy *copy = sources->verilog->pdata[i];
        if (g_regex_match_simple("\\bmodule\\s+bootrom\\b", copy->text, 0, 0))
            return true;
    }
    return false;
}

/* A Verilog design is taken to have a boot ROM that leaves at once, unless it is to boot. */
static bool add_boot_rom(const zxc_sources *sources, const zxc_vhdl_design *vhdl, const zxc_boot_rom_choice *choice,
                         GStrvBuilder *paths, GError **error) {
    const bool is_vhdl =
        sources->top_is_vhdl || (!has_boot_rom_module(sources) && zxc_vhdl_design_find(vhdl, "bootrom", true, ""));
    if (choice->designs_own || (!is_vhdl && !choice->bytes))
        return true;
    if (!is_vhdl && !has_boot_rom_module(sources))
        return zxc_fail(error, "%s has no module bootrom, in whose place a boot ROM could be put", sources->top);
    g_autofree char *path = zxc_boot_rom_stand_in(choice->bytes, is_vhdl, error);
    if (path)
        g_strv_builder_add(paths, path);
    return path;
}

/* The official core's sprite patterns are generated with $E3 in every byte. Its .xco lies outside the folder of its
 * sources, so this one comes last, for a design that has none. */
static bool add_sprite_options(GStrvBuilder *paths, GError **error) {
    g_autofree char *path = zxc_data_path("vendor_parts/sdpbram_16k_8.xco", error);
    if (path)
        g_strv_builder_add(paths, path);
    return path != NULL;
}

zxc_design *zxc_machine_build_as(const zxc_sim_request *request, const zxc_boot_rom_choice *boot_rom,
                                 zxc_configuration *configuration, zxc_machine_plan *plan, GError **error) {
    zxc_sim_request wanted = *request;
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
    g_autoptr(zxc_vhdl_design) vhdl = sources ? zxc_vhdl_read(sources, error) : NULL;
    g_auto(GStrv) exposed = vhdl ? zxc_find_cpu_bus(sources, vhdl, configuration, &plan->cpu_only, error) : NULL;
    g_autoptr(GStrvBuilder) path_list = g_strv_builder_new(), parameter_list = g_strv_builder_new();
    g_strv_builder_addv(path_list, (const char **)wanted.paths);
    if (!exposed || !add_boot_rom(sources, vhdl, boot_rom, path_list, error) || !add_sprite_options(path_list, error))
        return NULL;
    zxc_settle_generics(sources, vhdl, configuration, &plan->identity, parameter_list);
    g_auto(GStrv) paths = g_strv_builder_end(path_list), parameters = g_strv_builder_end(parameter_list);
    wanted.paths = (const char *const *)paths;
    wanted.parameters = (const char *const *)parameters;
    wanted.exposed = (const char *const *)exposed;
    wanted.top = sources->top;
    return zxc_design_build(&wanted, error);
}

zxc_design *zxc_machine_build_booting(const zxc_sim_request *request, const zxc_boot_rom_choice *boot_rom,
                                      GError **error) {
    g_autoptr(zxc_configuration) configuration = zxc_configuration_read(NULL, error);
    zxc_machine_plan plan;
    return zxc_machine_build_as(request, boot_rom, configuration, &plan, error);
}

zxc_design *zxc_machine_build(const zxc_sim_request *request, GError **error) {
    return zxc_machine_build_booting(request, &(zxc_boot_rom_choice){0}, error);
}
