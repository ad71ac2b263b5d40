/* The Z80 and Z80N, one call for each clock edge. pins.h shows the pins.
 *
 *     zxc_cpu cpu;
 *     zxc_cpu_init(&cpu, zxc_profile_named("z80n")->quirks);
 *     zxc_pins in = ZXC_INPUTS_IDLE;
 *     for (;;) {
 *         in ^= ZXC_CLK;
 *         zxc_pins out = zxc_cpu_edge(&cpu, in);
 *         if (!(out & (ZXC_MREQ_N | ZXC_RD_N)))
 *             in = zxc_with_data_in(in, memory[zxc_address(out)]);
 *         else if (!(out & (ZXC_MREQ_N | ZXC_WR_N)))
 *             memory[zxc_address(out)] = zxc_data_out(out);
 *     }
 *
 * The caller owns the state, and a snapshot is an assignment. */
#pragma once

#include <zxcosim/cpu_private.h>
#include <zxcosim/pins.h>
#include <zxcosim/quirks.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct zxc_registers {
    uint16_t af, bc, de, hl, ix, iy, sp, pc;
    uint16_t af_alt, bc_alt, de_alt, hl_alt;
    uint16_t wz; /* the internal address latch, also called MEMPTR */
    uint8_t i, r;
    uint8_t im;
    uint8_t q; /* F if the last instruction changed the flags, else 0 */
    bool iff1, iff2;
} zxc_registers;

typedef enum zxc_cycle_kind {
    ZXC_CYCLE_FETCH,
    ZXC_CYCLE_READ,
    ZXC_CYCLE_WRITE,
    ZXC_CYCLE_IN,
    ZXC_CYCLE_OUT,
    ZXC_CYCLE_IDLE, /* no bus access */
    ZXC_CYCLE_INT_ACK,
    ZXC_CYCLE_NMI_ACK,
    ZXC_CYCLE_BUS_GRANT,
    ZXC_CYCLE_RESET /* from RESET to the first fetch: the outputs mean nothing */
} zxc_cycle_kind;

typedef enum zxc_activity {
    ZXC_ACTIVITY_INSTRUCTION,
    ZXC_ACTIVITY_HALTED,
    ZXC_ACTIVITY_INT, /* the response to an interrupt; in IM 0, the instruction taken from the bus */
    ZXC_ACTIVITY_NMI,
    ZXC_ACTIVITY_RESET
} zxc_activity;

/* Where the CPU stands after its last edge. */
typedef struct zxc_position {
    zxc_activity activity;
    zxc_cycle_kind cycle;
    uint16_t address; /* of the instruction's first byte */
    uint8_t bytes[4]; /* of the instruction, as far as read. Of a chain of DD and FD prefixes, only the last. */
    uint8_t length;
    uint8_t mcycle; /* from 1; a prefix is a machine cycle */
    uint8_t tstate; /* from 1; wait states do not count */
    bool waiting;   /* in a wait state, automatic or asked for, after that T-state */
} zxc_position;

typedef struct zxc_cpu zxc_cpu;

/* Powers on, with the undefined registers all ones. The next edge must be a rising one, and begins the fetch at 0. */
void zxc_cpu_init(zxc_cpu *cpu, zxc_quirks quirks);

/* One clock edge: `in` has CLK's new level and the other inputs as they stood just before it. Rising and falling
 * edges must alternate. Returns the outputs after the edge, with every input bit 0. */
static inline zxc_pins zxc_cpu_edge(zxc_cpu *cpu, zxc_pins in) {
    if ((in & ZXC_INPUTS_IDLE) != cpu->steady)
        return zxc_cpu_eventful_edge(cpu, in);
    return zxc_cpu_next_half_cycle(cpu, in);
}

/* True if the last edge began an instruction, a fetch during HALT or the response to an interrupt. */
bool zxc_cpu_at_boundary(const zxc_cpu *cpu);

/* Exact at a boundary, where PC is the address being fetched. */
zxc_registers zxc_cpu_registers(const zxc_cpu *cpu);

/* For use after zxc_cpu_init or at a boundary, where it also moves the fetch to the new PC. */
void zxc_cpu_set_registers(zxc_cpu *cpu, const zxc_registers *registers);

zxc_position zxc_cpu_position(const zxc_cpu *cpu);

#ifdef __cplusplus
}
#endif
