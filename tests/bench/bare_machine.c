/* A Verilated machine with its clocks and SRAM, and no model.
 * usage: bare_machine IMAGE FRAMES [RTL TOP]      the image must run at any address */
#include <stdlib.h>
#include <string.h>

#include "rtl-bridge/machine/machine.h"
#include "support/text.h"

enum { AFTER_BOOT_ROM = 4, LARGEST_IMAGE = 0x1000, FRAME_TICKS = 456 * 311 * 4 };

static bool run(char **argv, bool own, GError **error) {
    zxc_sim_request request = {.paths = own ? NULL : (const char *[]){argv[3], NULL}, .top = own ? NULL : argv[4]};
    g_autoptr(GBytes) image = zxc_read_bytes(argv[1], LARGEST_IMAGE, error);
    g_autoptr(zxc_design) design = image ? zxc_machine_build(&request, error) : NULL;
    g_autoptr(zxc_machine) machine = design ? zxc_machine_open(design, error) : NULL;
    if (!machine)
        return false;
    memcpy(zxc_machine_sram(machine) + AFTER_BOOT_ROM, g_bytes_get_data(image, NULL), g_bytes_get_size(image));
    uint64_t ticks = strtoull(argv[2], NULL, 10) * FRAME_TICKS;
    zxc_next_inputs inputs = {0};
    zxc_next_outputs outputs;
    for (uint64_t tick = 0; tick < ticks; tick++) {
        inputs.lines = ZXC_NEXT_IN_AT_REST | (tick < ZXC_NEXT_RESET_TICKS ? ZXC_NEXT_IN_RESET : 0);
        if (!zxc_machine_tick(machine, &inputs, &outputs))
            return zxc_fail(error, "%s", zxc_sim_fault(zxc_machine_sim(machine)));
    }
    return true;
}

int main(int argc, char **argv) {
    g_autoptr(GError) error = NULL;
    if ((argc == 3 || argc == 5) && run(argv, argc == 3, &error))
        return 0;
    g_printerr("%s\n", error ? error->message : "usage: bare_machine IMAGE FRAMES [RTL TOP]");
    return 2;
}
