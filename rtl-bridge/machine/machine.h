/* A whole Next in HDL, on the board that <zxcosim/next_pins.h> describes.
 *
 *     request --zxc_machine_attach--> attached machine --zxc_machine_power_on--> machine (as many as are wanted)
 *
 * terminals.c lists what the design's ports and inner signals can be wired to. Threads and fork: as in sim.h. */
#pragma once

#include "rtl-bridge/ports/configuration.h"
#include "rtl-bridge/sim.h"

#include <zxcosim/next_pins.h>

typedef struct {
    const char *top;
    const char *mapping; /* the wiring, ties and generics, to print: whole indented lines */
    /* Those that its output o_ZXC_PARTS names, or else all; less any of whose ports it has none. */
    zxc_next_parts parts;
    zxc_next_outputs present;  /* a mask: the bits that the device has */
    zxc_next_inputs heard;     /* likewise */
    zxc_pins cpu_only;         /* pins of the bus that are read at the CPU, and so mean nothing while BUSAK is low */
    const char *const *absent; /* the outputs, or bits of them, that `present` lacks, by name; it ends with NULL */
    uint8_t identity[ZXC_IDENTITY_FIELDS];
    bool is_default; /* the project's own machine */
} zxc_machine_info;

typedef struct zxc_attached_machine zxc_attached_machine;
typedef struct zxc_machine zxc_machine;

/* Builds the design and recognises its ports. A request with no paths is for the project's own machine.
 * `configuration` is as for zxc_core_build. A VHDL design gets the board's boot ROM in place of its entity bootrom, and
 * values for those of zxnext's generics that have none. */
zxc_attached_machine *zxc_machine_attach(const zxc_sim_request *request, const char *configuration, GError **error);
/* The same VHDL machine, attached in the same way, in GHDL's simulator. */
zxc_attached_machine *zxc_machine_attach_in_ghdl(const zxc_attached_machine *attached, GError **error);
void zxc_attached_machine_free(zxc_attached_machine *attached);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_attached_machine, zxc_attached_machine_free)

const zxc_machine_info *zxc_machine_describe(const zxc_attached_machine *attached);
const zxc_design *zxc_machine_design(const zxc_attached_machine *attached);
/* Sets in a mask the bits of the output or inner signal that has this standard name. False if there is none. */
bool zxc_machine_mark_output(const char *name, zxc_next_outputs *mask);
/* Puts at rest the inputs that the device lacks, so that the reference does not act on them either. */
void zxc_machine_limit_inputs(const zxc_machine_info *info, zxc_next_inputs *inputs);

/* The design alone, as zxc_machine_attach builds it with no configuration; and a machine of such a design. */
zxc_design *zxc_machine_build(const zxc_sim_request *request, GError **error);
zxc_machine *zxc_machine_open(const zxc_design *design, GError **error);

/* The machine at power-on, with its SRAM cleared. */
zxc_machine *zxc_machine_power_on(const zxc_attached_machine *attached, GError **error);
void zxc_machine_close(zxc_machine *m);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_machine, zxc_machine_close)

/* False after a fault, which zxc_sim_fault names. Outputs that the design lacks are inactive. */
bool zxc_machine_tick(zxc_machine *m, const zxc_next_inputs *inputs, zxc_next_outputs *outputs);

/* As zxc_sim_save and zxc_sim_restore, with the board's clocks, inputs and SRAM. Any machine of the same design that is
 * attached in the same way takes the snapshot. */
GBytes *zxc_machine_save(zxc_machine *m, GError **error);
bool zxc_machine_restore(zxc_machine *m, GBytes *snapshot, GError **error);

zxc_sim *zxc_machine_sim(const zxc_machine *m);
/* ZXC_NEXT_SRAM_SIZE bytes, which the caller may change between ticks. */
uint8_t *zxc_machine_sram(zxc_machine *m);
/* As in zxc_machine_info. */
zxc_next_parts zxc_machine_parts(const zxc_machine *m);
