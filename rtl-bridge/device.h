/* A Z80 core in HDL, stepped like the C model: one call for each edge of the Z80's clock.
 *
 *     request --zxc_core_build--> core --zxc_device_open--> device (as many as are wanted)
 *
 * The device hides the core's style: port names and polarities, clock enables, faster clocks, a
 * split or shared data bus. It does not hide reset latency. Threads and fork: as in sim.h. */
#pragma once

#include "rtl-bridge/sim.h"

#include <zxcosim/pins.h>

/* The strictest comparison that a core's style allows, strictest first. */
typedef enum {
    ZXC_CORE_EDGE,   /* its strobes move on both edges of the Z80's clock */
    ZXC_CORE_TSTATE, /* it keeps the Z80's T-states, but uses one edge */
    ZXC_CORE_BUS,    /* it does not keep T-states */
} zxc_core_level;

typedef struct {
    const char *top;
    /* The pins that the core has. It ignores other inputs, and other outputs read as inactive. */
    zxc_pins present;
    /* The core shows when it drives the data bus, by an inout or an enable. If not, the device
     * takes it to be driven while WR is active. */
    bool shows_data_drive;
    /* The core shows when address and strobes float, by Z or by enables. */
    bool shows_floating;
    zxc_core_level level;
    const char *style;   /* "one clock, both edges" */
    const char *mapping; /* the port mapping, to print: whole indented lines */
    bool is_default;     /* the project's own core */
} zxc_core_info;

typedef struct zxc_core zxc_core;
typedef struct zxc_device zxc_device;

/* Builds the design and recognises its ports. A request with no paths is for the project's own
 * core. `configuration` is the path of a file that settles what cannot be guessed, or NULL; the
 * error drafts one when it is needed. */
zxc_core *zxc_core_build(const zxc_sim_request *request, const char *configuration, GError **error);
/* The same VHDL core, attached in the same way, in GHDL's simulator. */
zxc_core *zxc_core_build_reference(const zxc_core *core, GError **error);
void zxc_core_free(zxc_core *core);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_core, zxc_core_free)

const zxc_core_info *zxc_core_describe(const zxc_core *core);
const zxc_design *zxc_core_design(const zxc_core *core);

/* What can be changed in how a core is clocked. */
typedef struct {
    int idle_clocks;      /* after each clock that is enabled, or that sees the Z80's clock change */
    int most_idle_clocks; /* more than that only if it is a guess */
    bool has_gaps;        /* its enables are held low for a few clocks at irregular times */
} zxc_clocking;

zxc_clocking zxc_core_clocking(const zxc_core *core);
/* For devices that are opened afterwards. */
void zxc_core_set_clocking(zxc_core *core, zxc_clocking clocking);

/* A core at power-on, with CLK low and every input inactive: the caller resets it. */
zxc_device *zxc_device_open(const zxc_core *core, GError **error);
void zxc_device_close(zxc_device *device);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_device, zxc_device_close)

/* Takes CLK's new level and the inputs as they stood before the edge; returns the same word with
 * the outputs as they stand after it. */
zxc_pins zxc_device_edge(zxc_device *device, zxc_pins pins);

/* Turns the gaps of a core that has them off, or on again. */
void zxc_device_allow_gaps(zxc_device *device, bool allowed);

/* What the last edge left beside its pins. The pointer lasts as long as the device, so a loop can
 * fetch it once. */
typedef struct {
    /* Outputs that are X or U. After a fault every output is, so one test covers both. */
    zxc_pins unknown;
    const char *fault; /* as zxc_sim_fault */
} zxc_device_status;

const zxc_device_status *zxc_device_status_of(const zxc_device *device);

/* As zxc_sim_save and zxc_sim_restore, with the device's own state. Any device of the same core takes the snapshot. */
GBytes *zxc_device_save(zxc_device *device, GError **error);
bool zxc_device_restore(zxc_device *device, GBytes *snapshot, GError **error);

/* For zxc_sim_watch and zxc_sim_write_coverage. */
zxc_sim *zxc_device_sim(const zxc_device *device);
