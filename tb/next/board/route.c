#include "tb/next/board/route.h"

#include <string.h>

#include "support/output.h"
#include "support/text.h"
#include "tb/next/board/nextzxos.h"

static bool read_boot_rom(zxc_route *route, const zxc_route_request *request, GError **error) {
    route->boot_rom = g_malloc0(ZXC_BOOT_ROM_SIZE);
    route->designs_own = !request->boot_rom;
    if (route->designs_own) {
        if (!request->rtl->paths || !request->rtl->paths[0])
            return zxc_fail(error, "--boot takes the boot ROM from a design: give --rtl, or a file with --boot-rom");
        bool read = zxc_boot_rom_read(request->rtl, route->boot_rom, error);
        g_prefix_error(error, "cannot read the design's boot ROM, which --boot-rom could replace: ");
        return read;
    }
    g_autoptr(GBytes) file = zxc_read_bytes(request->boot_rom, ZXC_BOOT_ROM_SIZE, error);
    if (!file)
        return false;
    if (g_bytes_get_size(file) == 0)
        return zxc_fail(error, "%s is empty", request->boot_rom);
    memcpy(route->boot_rom, g_bytes_get_data(file, NULL), g_bytes_get_size(file));
    return zxc_protect_input(request->boot_rom, error);
}

/* Only the system can tell where a tape or BASIC will go, so those are not read here. */
static bool load_program(zxc_route *route, const zxc_route_request *request, GError **error) {
    zxc_load_options load = request->load;
    const char *path = request->path;
    if (route->boots && load.rom)
        return zxc_fail(error, "--rom has no place in a machine that boots: its ROMs come from the card");
    if (!route->boots && request->card && !path && !load.rom)
        return zxc_fail(error, "%s holds no TBBLUE.FW to start: give a program, or --boot", request->card);
    if (route->boots) {
        load.events_only = !path || zxc_has_extension(path, ".tap") || zxc_has_extension(path, ".bas");
        path = path ? path : (request->card ? request->card : (request->boot_rom ? request->boot_rom : "boot ROM"));
    }
    return (!path && !load.rom) || (route->program = zxc_program_load(path, &load, error));
}

static bool plan(zxc_route *route, const zxc_route_request *request, GError **error) {
    g_autoptr(zxc_fat_image) card = request->card ? zxc_fat_image_new(request->card, error) : NULL;
    bool wants_system = request->boot || (!request->load.rom && (!request->path || zxc_nextzxos_loads(request->path)));
    if (request->card && (!card || !zxc_protect_input(request->card, error) ||
                          (wants_system && !zxc_nextzxos_find_firmware(card, &route->firmware, error))))
        return false;
    if (request->boot && request->path && !route->firmware)
        return zxc_fail(
            error, "a machine that boots needs a system to load %s: give --sd a card that holds TBBLUE.FW and NextZXOS",
            request->path);
    route->boots = request->boot || route->firmware;
    if (!load_program(route, request, error) || (request->boot && !read_boot_rom(route, request, error)))
        return false;
    if (route->boots && request->path &&
        !(route->installed = zxc_nextzxos_install(card, request->card, route->program, error)))
        return false;
    if (request->boot)
        g_clear_pointer(&route->firmware, zxc_program_free);
    return !card || (route->disk = zxc_fat_image_open(card, error));
}

zxc_route *zxc_route_new(const zxc_route_request *request, GError **error) {
    g_autoptr(zxc_route) route = g_new0(zxc_route, 1);
    return plan(route, request, error) ? g_steal_pointer(&route) : NULL;
}

void zxc_route_free(zxc_route *route) {
    g_clear_pointer(&route->disk, zxc_disk_close);
    g_clear_pointer(&route->firmware, zxc_program_free);
    g_clear_pointer(&route->program, zxc_program_free);
    g_clear_pointer(&route->installed, g_bytes_unref);
    g_free(route->boot_rom);
    g_free(route);
}
