/* The pins in each half-cycle of each kind of machine cycle. */
#pragma once

#include "model/cpu/table.h"

typedef struct zxc_half_cycle zxc_half_cycle;

enum { LONGEST_CYCLE = 6 };

/* By kind and T-states. Those of CYCLE_FETCH begin at T3, since only the opcode tells how long they are. */
extern const zxc_half_cycle *const zxc_waveforms[CYCLE_KINDS][LONGEST_CYCLE + 1];

/* The first two T-states of an M1 cycle: an opcode fetch, the fetch that HALT or NMI throws away, and INT's. */
extern const zxc_half_cycle zxc_fetch_waveform[], zxc_dummy_fetch_waveform[], zxc_acknowledge_waveform[];

/* T3 and T4 while the CPU is halted. */
extern const zxc_half_cycle zxc_halted_waveform[];

/* One T-state of a bus grant. */
extern const zxc_half_cycle zxc_grant_waveform[];

/* A falling edge with nothing after it but the next machine cycle. */
extern const zxc_half_cycle zxc_pause_waveform[];

/* The edges that do more than move pins, in sequencer.c. */
zxc_pins zxc_cpu_begin_cycle(zxc_cpu *cpu, zxc_pins in);
zxc_pins zxc_cpu_decode_opcode(zxc_cpu *cpu, zxc_pins in);
zxc_pins zxc_cpu_decode_response(zxc_cpu *cpu, zxc_pins in);
zxc_pins zxc_cpu_latch_data(zxc_cpu *cpu, zxc_pins in);
zxc_pins zxc_cpu_address_de(zxc_cpu *cpu, zxc_pins in);
zxc_pins zxc_cpu_show_halt(zxc_cpu *cpu, zxc_pins in);
zxc_pins zxc_cpu_end_late_halt(zxc_cpu *cpu, zxc_pins in);
zxc_pins zxc_cpu_release_bus(zxc_cpu *cpu, zxc_pins in);

/* The outputs at rest, but for the address and HALT. */
#define AT_REST ((ZXC_CONTROLS & ~ZXC_HALT_N) | ZXC_A_OE | ZXC_STROBE_OE)

/* A value that the control inputs can never have. */
#define UNSTEADY ZXC_CLK

static inline bool asserted(zxc_pins pins, zxc_pins pin) {
    return !(pins & pin);
}

static inline zxc_pins outputs(const zxc_cpu *cpu) {
    return cpu->resting ^ cpu->half_cycle->active;
}
