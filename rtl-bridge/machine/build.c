#include "rtl-bridge/cache.h"
#include "rtl-bridge/machine/machine.h"
#include "rtl-bridge/machine/wiring.h"
#include "rtl-bridge/vhdl/load.h"
#include "support/folder.h"

#include <string.h>

#define BOOT_ROM_FILE "bootrom.vhd"

/* The real boot ROM waits for an SD card. This one leaves at once, with NEXTREG $03,$B0. */
static const char boot_rom[] = ZXC_STAND_IN_MARK
    "\nlibrary ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;\n"
    "entity bootrom is\n"
    "    port (clk : in std_logic; addr : in std_logic_vector(12 downto 0); data : out std_logic_vector(7 downto 0));\n"
    "end;\n"
    "architecture stand_in of bootrom is begin\n"
    "    process (clk) begin\n"
    "        if rising_edge(clk) then\n"
    "            case to_integer(unsigned(addr)) is\n"
    "                when 0 => data <= x\"ED\";\n"
    "                when 1 => data <= x\"91\";\n"
    "                when 2 => data <= x\"03\";\n"
    "                when 3 => data <= x\"B0\";\n"
    "                when others => data <= x\"00\";\n"
    "            end case;\n"
    "        end if;\n"
    "    end process;\n"
    "end;\n";

/* A ZX Spectrum Next, board issue 2, with core 3.02.01. */
static const char *const default_generics[] = {"g_machine_id=x\"0A\"", "g_version=x\"32\"", "g_sub_version=x\"01\"",
                                               "g_board_issue=0000",   "g_video_def=000",   "g_video_inc=10"};

static bool write_boot_rom(const char *folder, void *context, GError **error) {
    (void)context;
    g_autofree char *path = g_build_filename(folder, BOOT_ROM_FILE, NULL);
    return g_file_set_contents(path, boot_rom, -1, error);
}

static bool sets_generic(const GPtrArray *settings, const char *name) {
    for (unsigned i = 0; i < settings->len; i++) {
        const char *setting = settings->pdata[i];
        if (!g_ascii_strncasecmp(setting, name, strlen(name)) && setting[strlen(name)] == '=') {
            return true;
        }
    }
    return false;
}

static bool prepare_vhdl(const zxc_sources *sources, GStrvBuilder *paths, GStrvBuilder *parameters, GError **error) {
    g_auto(GStrv) required = zxc_vhdl_required_generics(sources, error);
    g_autoptr(GChecksum) key = zxc_cache_key_new();
    zxc_cache_key_add_text(key, boot_rom);
    g_autofree char *folder = required ? zxc_cache_entry("boot", key, write_boot_rom, NULL, error) : NULL;
    if (!folder) {
        return false;
    }
    g_autofree char *path = g_build_filename(folder, BOOT_ROM_FILE, NULL);
    g_strv_builder_add(paths, path);
    for (size_t i = 0; i < G_N_ELEMENTS(default_generics); i++) {
        g_autofree char *name = g_strndup(default_generics[i], strcspn(default_generics[i], "="));
        if (g_strv_contains((const char *const *)required, name) && !sets_generic(sources->parameters, name)) {
            g_strv_builder_add(parameters, default_generics[i]);
        }
    }
    return true;
}

static zxc_design *build_own(zxc_sim_request wanted, GError **error) {
    g_autofree char *folder = zxc_data_path("rtl", error);
    wanted.paths = (const char *[]){folder, NULL};
    wanted.top = wanted.top ? wanted.top : "next_machine";
    return folder ? zxc_design_build(&wanted, error) : NULL;
}

zxc_design *zxc_machine_build(const zxc_sim_request *request, GError **error) {
    g_auto(GStrv) exposed = zxc_machine_inner_signals();
    zxc_sim_request wanted = *request;
    wanted.exposed = (const char *const *)exposed;
    wanted.x_is_zero = true;
    if (!request->paths || !request->paths[0]) {
        return build_own(wanted, error);
    }
    g_autoptr(zxc_sources) sources = zxc_sources_find(request, error);
    g_autoptr(GStrvBuilder) path_list = g_strv_builder_new(), parameter_list = g_strv_builder_new();
    g_strv_builder_addv(path_list, (const char **)request->paths);
    if (request->parameters) {
        g_strv_builder_addv(parameter_list, (const char **)request->parameters);
    }
    if (!sources || (sources->top_is_vhdl && !prepare_vhdl(sources, path_list, parameter_list, error))) {
        return NULL;
    }
    g_auto(GStrv) paths = g_strv_builder_end(path_list), parameters = g_strv_builder_end(parameter_list);
    wanted.paths = (const char *const *)paths;
    wanted.parameters = (const char *const *)parameters;
    wanted.top = sources->top;
    return zxc_design_build(&wanted, error);
}
