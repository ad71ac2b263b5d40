/* Watches a trace for a place where the model can take it up: the first fetch after a reset, or else a fetch that is
 * certain to begin an instruction. */
#pragma once

#include "tb/cpu/trace/sample_ring.h"

typedef struct zxc_start {
    uint64_t entry;      /* the rising edge that begins T1 */
    uint16_t address;    /* of the fetch */
    bool from_reset;     /* I, R, the interrupt mode and the flip-flops are known */
    uint64_t reset_from; /* with `from_reset`: a rising edge during the reset */
} zxc_start;

/* All zero at first, and again whenever the trace has been lost. */
typedef struct zxc_seeker {
    bool reset_only;        /* set by the caller: do not take up in mid-program */
    unsigned reset_clocks;  /* of the latest reset, until the first fetch after it */
    bool was_reset;         /* and there has been no fetch since */
    unsigned silent_clocks; /* since that reset ended */
    uint64_t reset_from;

    unsigned clean_fetches; /* complete, not of a prefix, and since the last sign of an interrupt */
    bool fetching;
    bool other_transfer; /* since the last fetch */
    uint16_t address;    /* of the last fetch */
    uint8_t opcode, opcode_before;
} zxc_seeker;

/* Looks at the ring's newest entry. */
bool zxc_seek(zxc_seeker *seeker, zxc_sample_ring *ring, zxc_start *start);

/* The start of the fetch whose strobes begin in the newest entry: where M1 fell, or failing that the last rising edge
 * before the strobes. False if the ring does not go back so far. */
bool zxc_find_fetch_start(zxc_sample_ring *ring, uint64_t *entry);
