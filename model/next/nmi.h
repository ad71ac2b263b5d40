/* The NMI: who may raise one, the I/O traps, and the response that keeps off the stack. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <zxcosim/next.h>

enum { ZXC_NEXT_NMI_ADDRESS = 0x66 };

typedef enum { ZXC_NMI_NONE, ZXC_NMI_MULTIFACE, ZXC_NMI_DIVMMC, ZXC_NMI_EXPANSION } zxc_next_nmi_cause;

typedef enum {
    ZXC_NMI_IDLE,
    ZXC_NMI_RAISED, /* until the fetch at $0066 */
    ZXC_NMI_HELD,   /* until its owner lets go: no other NMI is taken */
    ZXC_NMI_ENDING
} zxc_next_nmi_state;

typedef struct {
    uint8_t state;    /* zxc_next_nmi_state */
    uint8_t cause;    /* zxc_next_nmi_cause */
    uint8_t asked;    /* the Multiface and DivMMC bits of NextREG $02, for one tick */
    uint32_t buttons; /* as they were at the last tick */
    bool return_in_registers;
    bool popping;
    uint8_t diverted; /* the NextREG that stands in for the stack in this memory cycle, or 0 */
} zxc_next_nmi;

bool zxc_next_nmi_line(const zxc_next *m);
/* At a rising edge of the 28 MHz clock, with the state from before that edge. */
void zxc_next_nmi_latch(zxc_next *m, zxc_next_nmi_state state);
/* At a rising edge of the CPU's clock. */
void zxc_next_nmi_clock(zxc_next *m);
/* RETN has been fetched. */
void zxc_next_nmi_return(zxc_next *m);
/* NextREG $02: as the CPU's write is queued, and as the copper's is stored. */
void zxc_next_nmi_ask(zxc_next *m, uint8_t value);
void zxc_next_nmi_write_register(zxc_next *m, uint8_t value);
/* The start of the I/O cycle in m->io. */
void zxc_next_nmi_trap(zxc_next *m, bool write);
/* After an edge of the CPU: takes the return address's cycles off m->bus if they are not for memory. */
void zxc_next_nmi_divert(zxc_next *m);
