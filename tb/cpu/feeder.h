/* Registers go in and come out through the pins: a CPU is fed instructions on its data bus, whatever their address.
 * Each side is fed at its own pace, so a fault in the timing of these instructions does not spoil other tests. */
#pragma once

#include "rtl-bridge/device.h"
#include "tb/cpu/cycles.h"
#include "tb/cpu/reset_watch.h"
#include "tb/program/program.h"

enum { ZXC_SCRIPT_CYCLES = 192 };

/* The bus cycles that a CPU should make, and the byte of each: given to a read, or left by a write. */
typedef struct zxc_script {
    unsigned count;
    unsigned nmi_cycle;               /* NMI falls in the cycle with this index, unless it is 0 */
    uint8_t kinds[ZXC_SCRIPT_CYCLES]; /* zxc_bus_kind */
    uint8_t bytes[ZXC_SCRIPT_CYCLES];
    uint16_t addresses[ZXC_SCRIPT_CYCLES]; /* as the CPU gave them */
} zxc_script;

/* There are two ways in and two ways out, so that one broken instruction leaves a way round. */
typedef struct zxc_feeding {
    bool load_by_pop, read_by_store;
    bool mode_by_alias;
    bool no_nmi; /* only an NMI can set IFF2 without IFF1; a core that takes none gets them equal */
} zxc_feeding;

/* Loads every register and jumps to PC. */
void zxc_script_load(zxc_script *script, const zxc_registers *registers, zxc_feeding feeding);
/* Loads those that a reset leaves undefined, and jumps to 0 with I, R, IM and the IFFs as the reset left them. */
void zxc_script_reload(zxc_script *script, const zxc_registers *registers, zxc_feeding feeding);
/* Makes the CPU write out every register. */
void zxc_script_read_out(zxc_script *script, zxc_feeding feeding);

/* What a read-out shows. The order is that in which a difference is best reported. */
typedef struct zxc_readout_item {
    const char *name;
    unsigned digits;
} zxc_readout_item;

enum { ZXC_READOUT_ITEMS = 22, ZXC_READOUT_F = 1, ZXC_READOUT_IM = 21 };
extern const zxc_readout_item zxc_readout_items[ZXC_READOUT_ITEMS];

/* All but IM, which is left 0. */
void zxc_readout_values(const zxc_script *played, zxc_feeding feeding, unsigned values[ZXC_READOUT_ITEMS]);

/* The model or a device, and how far it has got. */
typedef struct zxc_fed_cpu {
    zxc_cpu *model;
    zxc_device *device;
    zxc_pins pins;         /* its last step */
    zxc_bus_kind transfer; /* the last transfer that was answered, while it lasts */
    zxc_reset_watch resets;
} zxc_fed_cpu;

void zxc_feed_reset(zxc_fed_cpu *cpu, unsigned edges);

/* Plays the script. Returns how many of its cycles the CPU made before it made a wrong one or none. */
unsigned zxc_feed(zxc_fed_cpu *cpu, zxc_script *script, bool after_reset);

/* After a read-out: interrupts the CPU, and tells its mode from the response. False if it makes none. */
bool zxc_feed_interrupt(zxc_fed_cpu *cpu, unsigned *mode);

/* Runs on to the rising edge that begins the next fetch. False if none comes. */
bool zxc_feed_to_fetch(zxc_fed_cpu *cpu, bool after_reset);
