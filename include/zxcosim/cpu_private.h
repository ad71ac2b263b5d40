/* Not part of the interface: it is here only so that the caller can own the CPU's state, and so that a clock edge
 * costs one call. */
#pragma once

#include <zxcosim/pins.h>
#include <zxcosim/quirks.h>

#ifdef __cplusplus
extern "C" {
#endif

struct zxc_cpu {
    zxc_pins out;
    zxc_pins steady;  /* RESET and NMI as last seen, or an impossible value while a change is on its way in */
    zxc_pins sampled; /* the inputs at the edge that last sampled any */
    zxc_quirks mode;  /* the quirks, and what else selects a form of an instruction */
    const struct zxc_cycle *cycle, *next_cycle;
    uint16_t pairs[16];
    uint16_t start; /* the address of the instruction */
    uint8_t phase;  /* what the next edge does */
    uint8_t tail;   /* T-states of this machine cycle that are left after its bus access */
    uint8_t kind, tstate, mcycle, activity, page, opcode, hl_pair;
    uint8_t bytes[8], byte_count;
    uint8_t q, previous_q, im;
    bool iff1, iff2, halted, int_held_off;
    bool nmi_level, nmi_seen, nmi_latched, nmi_pending;
    bool int_strobe_early;
    uint8_t countdown;
};

extern zxc_pins (*const zxc_cpu_phases[])(struct zxc_cpu *cpu, zxc_pins in);
zxc_pins zxc_cpu_eventful_edge(struct zxc_cpu *cpu, zxc_pins in);

#ifdef __cplusplus
}
#endif
