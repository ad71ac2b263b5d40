/* The machine "cpm": a console and an exit. Its BDOS is Z80 code that both sides run like any other, and that reaches
 * the testbench by OUT instructions, so no core needs a trap. zxc_program_load installs it.
 *
 *     zxc_cpm cpm = {.out = stdout};
 *     zxc_cpm_write_port(&cpm, port, value);     once for each I/O write
 *     zxc_cpm_finish(&cpm, error);               before the verdict is printed
 */
#pragma once

#include <stdio.h>

#include "tb/program/program.h"

enum { ZXC_CPM_ORIGIN = 0x0100 };

typedef struct {
    FILE *out;
    bool line_open;
    uint8_t skip; /* the operands of a Spectrum control code that are still to come */
    bool refused;
    uint8_t refused_call;
} zxc_cpm;

/* Adds the system to a program. A Spectrum program gets the ROM's print routine, RST $10, in place of the BDOS. */
bool zxc_cpm_install(zxc_program *program, bool spectrum, GError **error);

void zxc_cpm_write_port(zxc_cpm *cpm, uint16_t port, uint8_t value);

/* Ends the console's last line. Fails if the program was stopped by a call that is not provided. */
bool zxc_cpm_finish(zxc_cpm *cpm, GError **error);
