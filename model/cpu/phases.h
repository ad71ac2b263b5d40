/* The half-cycles of each kind of machine cycle. A phase is named for the clock edge that it handles. */
#pragma once

#include "model/cpu/operations.h"

enum phase {
    /* The rising edge of T1 comes first, with the number of its cycle_kind. */
    BEGIN_INSTRUCTION = CYCLE_END,
    FETCH_T1_FALL = CYCLE_KINDS,
    FETCH_T2_RISE,
    FETCH_T2_FALL,
    FETCH_T3_RISE,
    ACKNOWLEDGE_T1_FALL,
    ACKNOWLEDGE_RISE,
    ACKNOWLEDGE_FALL,
    RESPONSE_T1_FALL,
    RESPONSE_T2_RISE,
    RESPONSE_T2_FALL,
    RESPONSE_T3_RISE,
    REFRESH_T3_FALL,
    REFRESH_T4_RISE,
    REFRESH_T4_FALL,
    READ_T1_FALL,
    READ_T2_RISE,
    READ_T2_FALL,
    READ_T3_RISE,
    READ_T3_FALL,
    WRITE_T1_FALL,
    WRITE_T2_RISE,
    WRITE_T2_FALL,
    WRITE_T3_RISE,
    WRITE_T3_FALL,
    IO_T1_FALL,
    IO_T2_RISE,
    IO_T2_FALL,
    IO_TW_RISE,
    IDLE_T1_FALL,
    IDLE_T2_RISE,
    IDLE_T2_FALL,
    IDLE_T3_RISE,
    TAIL_RISE,
    TAIL_FALL,
    GRANT_FALL,
    GRANT_RISE,
    IN_RESET,
    PHASE_COUNT
};

/* Added to the number of the T-state that a wait state follows. */
enum { WAITING = 0x80 };

/* The outputs between accesses, but for the address and HALT. */
#define QUIET ((ZXC_CONTROLS & ~ZXC_HALT_N) | ZXC_A_OE | ZXC_STROBE_OE)

/* A value that the steady levels of RESET and NMI can never have. */
#define UNSTEADY ZXC_CLK
