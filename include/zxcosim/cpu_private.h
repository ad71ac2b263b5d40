/* Not part of the interface: it is here only so that the caller can own the CPU's state, and so that most clock edges
 * cost no call. */
#pragma once

#include <zxcosim/pins.h>
#include <zxcosim/quirks.h>

#ifdef __cplusplus
extern "C" {
#endif

struct zxc_cpu;

/* One row of a machine cycle's waveform. */
struct zxc_half_cycle {
    zxc_pins active;                                    /* the pins that differ from their levels at rest */
    zxc_pins (*work)(struct zxc_cpu *cpu, zxc_pins in); /* for an edge that does more than move them */
    uint8_t tstate;
    bool automatic_wait;
    bool held_by_wait; /* WAIT can put this edge off */
};

struct zxc_cpu {
    const struct zxc_half_cycle *half_cycle; /* the one that the last edge began */
    zxc_pins resting;                        /* the outputs of this machine cycle with no strobe active */
    zxc_pins steady;  /* the control inputs, if they have been still for long enough; else an impossible value */
    zxc_pins sampled; /* the control inputs at the last rising edge */
    zxc_quirks mode;  /* the quirks, and what else selects a form of an instruction */
    const struct zxc_cycle *cycle, *next_cycle;
    uint16_t pairs[16];
    uint16_t start; /* the address of the instruction */
    uint8_t mcycle, activity, page, hl_pair, byte_count, kind;
    uint8_t opcode, bytes[8];
    uint8_t q, previous_q, im;
    bool iff1, iff2, halted, int_held_off, int_strobe_early;
    bool wait_at_fall, waiting;
    bool nmi_level, nmi_seen, nmi_latched, nmi_pending;
};

/* An edge at which the control inputs are not steady. */
zxc_pins zxc_cpu_eventful_edge(struct zxc_cpu *cpu, zxc_pins in);

static inline zxc_pins zxc_cpu_next_half_cycle(struct zxc_cpu *cpu, zxc_pins in) {
    const struct zxc_half_cycle *half_cycle = ++cpu->half_cycle;
    return half_cycle->work ? half_cycle->work(cpu, in) : cpu->resting ^ half_cycle->active;
}

#ifdef __cplusplus
}
#endif
