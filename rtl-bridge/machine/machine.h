/* A whole Next in HDL, on the board that <zxcosim/next_pins.h> describes.
 *
 * The design has the ports of the Next's zxnext entity, or some of them; wiring.c lists them, with those that are
 * required and the inner signals that are read. Threads and fork: as in sim.h. */
#pragma once

#include "rtl-bridge/sim.h"

#include <zxcosim/next_pins.h>

typedef struct zxc_machine zxc_machine;

/* A request with no paths is for the project's own machine. A VHDL design gets the board's boot ROM in place of its
 * entity bootrom, and values for those of zxnext's generics that have none. */
zxc_design *zxc_machine_build(const zxc_sim_request *request, GError **error);

/* The machine at power-on, with its SRAM cleared. */
zxc_machine *zxc_machine_open(const zxc_design *design, GError **error);
void zxc_machine_close(zxc_machine *m);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_machine, zxc_machine_close)

/* False after a fault, which zxc_sim_fault names. Outputs that the design lacks are 0. */
bool zxc_machine_tick(zxc_machine *m, const zxc_next_inputs *inputs, zxc_next_outputs *outputs);

zxc_sim *zxc_machine_sim(const zxc_machine *m);
/* ZXC_NEXT_SRAM_SIZE bytes, which the caller may change between ticks. */
uint8_t *zxc_machine_sram(zxc_machine *m);
/* The parts that the design has: those that its output o_ZXC_PARTS names, or else all; less any whose ports it lacks.
 */
zxc_next_parts zxc_machine_parts(const zxc_machine *m);
