/* A machine's boot ROM: the entity or module `bootrom`, with the ports clk, addr and data. */
#pragma once

#include "rtl-bridge/machine/machine.h"

enum { ZXC_BOOT_ROM_SIZE = 0x2000 };

/* With neither, the machine gets the board's usual ROM, which leaves at once. */
typedef struct {
    bool designs_own;
    const uint8_t *bytes; /* ZXC_BOOT_ROM_SIZE of them */
} zxc_boot_rom_choice;

/* zxc_machine_attach and zxc_machine_build, with a choice of boot ROM. */
zxc_attached_machine *zxc_machine_attach_booting(const zxc_sim_request *request, const char *configuration,
                                                 const zxc_boot_rom_choice *boot_rom, GError **error);
zxc_design *zxc_machine_build_booting(const zxc_sim_request *request, const zxc_boot_rom_choice *boot_rom,
                                      GError **error);

/* A source file in the cache, whose `bootrom` holds these ZXC_BOOT_ROM_SIZE bytes. With NULL it holds the board's usual
 * ones. The caller frees the path. */
char *zxc_boot_rom_stand_in(const uint8_t *bytes, bool vhdl, GError **error);

/* What the `bootrom` among the request's sources holds. It is built alone, and read through its ports. */
bool zxc_boot_rom_read(const zxc_sim_request *request, uint8_t *bytes, GError **error);
