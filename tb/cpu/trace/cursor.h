/* The model at some place in the ring. A cursor is a plain value: copy it to try something and come back. */
#pragma once

#include "tb/cpu/trace/knowledge.h"
#include "tb/cpu/trace/sample_ring.h"

typedef struct zxc_cursor {
    zxc_cpu cpu;
    zxc_pins pins;    /* the model's latest step */
    uint64_t at;      /* the next entry */
    uint64_t matched; /* the trace's transfers that begin before this entry have been paired with the model's */
    zxc_cells hidden; /* what the bus has not shown during this instruction, though it should have */
} zxc_cursor;

/* How a step fails to fit the trace. This only guides the search for unknown registers; the monitor is the judge. */
typedef struct zxc_discrepancy {
    zxc_pins wrong;
    zxc_pins actual; /* the model's word, with the wrong bits as the trace has them */
} zxc_discrepancy;

/* Moves on by one step, and fills in all of `step` but the position. True if it fits. Address and
 * data bits that are X in the trace fit anything. */
bool zxc_cursor_advance(zxc_cursor *cursor, zxc_sample_ring *ring, zxc_step *step, zxc_discrepancy *discrepancy);
