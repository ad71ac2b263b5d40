/* A CPU's signals, and which of them count when. */
#pragma once

#include "tb/sources/cpu_step.h"

/* The outputs that mean something in this word: no address while it floats, no data while the bus is not driven. */
static inline zxc_pins zxc_meaningful_outputs(zxc_pins pins) {
    zxc_pins meaningful = ZXC_OUTPUTS & ~(ZXC_A | ZXC_D_OUT | ZXC_NEXTREG_NUM);
    meaningful |= pins & ZXC_A_OE ? ZXC_A : 0;
    meaningful |= pins & (ZXC_D_OE | ZXC_NEXTREG_WE) ? ZXC_D_OUT : 0;
    meaningful |= pins & ZXC_NEXTREG_WE ? ZXC_NEXTREG_NUM : 0;
    return meaningful;
}

/* The outputs that the edge level judges, of those that are `compared`. Where D_OE is not among them, data counts only
 * while WR is low. */
static inline zxc_pins zxc_judged_outputs(zxc_pins expected, zxc_pins compared) {
    if (!(compared & ZXC_D_OE) && (expected & ZXC_WR_N))
        expected &= ~ZXC_D_OE;
    if (!(compared & ZXC_NEXTREG_WE))
        expected &= ~(ZXC_NEXTREG_WE);
    return compared & zxc_meaningful_outputs(expected);
}

/* The outputs to draw as floating. Where the enables are not `compared`, a side may not have them. */
static inline zxc_pins zxc_floating_outputs(zxc_pins pins, zxc_pins compared) {
    zxc_pins floating = (pins & (ZXC_D_OE | ZXC_NEXTREG_WE)) || !(pins & ZXC_WR_N) ? 0 : ZXC_D_OUT;
    floating |= pins & ZXC_NEXTREG_WE ? 0 : ZXC_NEXTREG_NUM;
    floating |= compared & ~pins & ZXC_A_OE ? ZXC_A : 0;
    floating |= compared & ~pins & ZXC_STROBE_OE ? ZXC_STROBES : 0;
    return floating;
}

/* Outputs come first. */
extern const zxc_signal zxc_cpu_signals[];
extern const zxc_signal_table zxc_cpu_table;

/* The signals with any bit in the mask, as in "rfsh_n, busak_n". The caller frees it. */
char *zxc_signal_names(zxc_pins mask);
