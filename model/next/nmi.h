/* The NMI's arbiter, with the I/O traps.
 *
 *   buttons, NextREG $02, traps --->+-----+--> the CPU's NMI
 *   the expansion bus's request --->| NMI |--> owner, granted
 *   who may ask, who holds on ----->|     |<-> NextREGs $02 bits 4:2, $D9 and $DA
 *   the bus, the CPU's clock ------>+-----+
 *
 * docs/next-timing.md states its behaviour. */
#pragma once

#include "model/next/bus.h"

/* The requesters, in order of priority. Several fields are sets of them. */
enum { ZXC_NMI_MULTIFACE = 1, ZXC_NMI_DIVMMC = 2, ZXC_NMI_EXPANSION = 4 };

/* As NextREG $DA shows it. */
typedef enum { ZXC_TRAP_NONE, ZXC_TRAP_STATUS_READ, ZXC_TRAP_DATA_READ, ZXC_TRAP_DATA_WRITE } zxc_io_trap;

typedef struct {
    zxc_next_bus bus;
    bool cpu_rises; /* at this tick */
    bool config_mode;
    uint8_t pressed; /* the buttons that ask at this tick */
    uint8_t written; /* a write of this value to NextREG $02 asks at this tick; else 0 */
    uint8_t trap;    /* the zxc_io_trap of an I/O cycle that starts at this tick */
    bool expansion;  /* its request */
    uint8_t allowed; /* those that may be granted the NMI now */
    uint8_t holding; /* those that have not finished with it */
} zxc_nmi_inputs;

/* All zeros is the state after a reset. */
typedef struct {
    uint8_t owner;   /* 0 if the NMI is free */
    uint8_t granted; /* the new owner, for one tick */
    uint8_t rises;   /* of the CPU's clock, that have taken the owner's turn a step on */
    uint8_t flags;   /* of NextREG $02 */
    uint8_t trap_cause, trap_data;
} zxc_nmi;

/* Whether it pulls the CPU's NMI low. */
bool zxc_nmi_line(const zxc_nmi *nmi);

/* While this is true, and nobody asks, ticks change nothing. */
static inline bool zxc_nmi_idle(const zxc_nmi *nmi) {
    return !(nmi->owner | nmi->rises);
}

void zxc_nmi_tick(zxc_nmi *nmi, const zxc_nmi_inputs *in);
/* NextREGs $02 and $D9, as they are stored. */
void zxc_nmi_write(zxc_nmi *nmi, uint8_t number, uint8_t value);
