/* One clock edge on both sides. Live devices, recorded traces and passive checkers all come down to these. */
#pragma once

#include <glib.h>
#include <zxcosim/cpu.h>

/* Strictest first. */
typedef enum zxc_level { ZXC_LEVEL_EDGE, ZXC_LEVEL_TSTATE, ZXC_LEVEL_BUS } zxc_level;

const char *zxc_level_name(zxc_level level);

/* The expected side is the model, or the first of two traces. */
typedef enum zxc_side { ZXC_EXPECTED, ZXC_ACTUAL, ZXC_SIDES } zxc_side;

typedef struct zxc_step {
    zxc_pins pins[ZXC_SIDES];
    zxc_pins unknown;      /* outputs of the actual side that are X: wrong wherever they count */
    zxc_pins unjudged;     /* bits that cannot be judged at this edge, such as those of a register not yet learnt */
    uint64_t time;         /* in the unit of the waveform; never goes back */
    zxc_position position; /* of the model after the edge; all zero if it is not known */
    /* At the bus level the side that is ahead may stand still, and its word is then a copy of its last. */
    bool paused[ZXC_SIDES];
} zxc_step;

/* The outputs that mean something in this word: no address while it floats, no data while the bus is not driven. */
static inline zxc_pins zxc_meaningful_outputs(zxc_pins pins) {
    zxc_pins meaningful = ZXC_OUTPUTS & ~(ZXC_A | ZXC_D_OUT | ZXC_NEXTREG_NUM);
    meaningful |= pins & ZXC_A_OE ? ZXC_A : 0;
    meaningful |= pins & (ZXC_D_OE | ZXC_NEXTREG_WE) ? ZXC_D_OUT : 0;
    meaningful |= pins & ZXC_NEXTREG_WE ? ZXC_NEXTREG_NUM : 0;
    return meaningful;
}

/* The outputs on which the edge level disagrees, of those that are `compared`. Where D_OE is not among them, data
 * counts only while WR is low. */
static inline zxc_pins zxc_wrong_outputs(zxc_pins expected, zxc_pins actual, zxc_pins unknown, zxc_pins compared) {
    if (!(compared & ZXC_D_OE) && (expected & ZXC_WR_N))
        expected &= ~ZXC_D_OE;
    if (!(compared & ZXC_NEXTREG_WE))
        expected &= ~(ZXC_NEXTREG_WE);
    return ((expected ^ actual) | unknown) & compared & zxc_meaningful_outputs(expected);
}

/* The outputs to draw as floating. Where the enables are not `compared`, a side may not have them. */
static inline zxc_pins zxc_floating_outputs(zxc_pins pins, zxc_pins compared) {
    zxc_pins floating = (pins & (ZXC_D_OE | ZXC_NEXTREG_WE)) || !(pins & ZXC_WR_N) ? 0 : ZXC_D_OUT;
    floating |= pins & ZXC_NEXTREG_WE ? 0 : ZXC_NEXTREG_NUM;
    floating |= compared & ~pins & ZXC_A_OE ? ZXC_A : 0;
    floating |= compared & ~pins & ZXC_STROBE_OE ? ZXC_STROBES : 0;
    return floating;
}

/* A pin or a bus, under the name that reports and waveforms give it. */
typedef struct zxc_signal {
    const char *name;
    zxc_pins mask;
} zxc_signal;

/* Outputs come first, in the order in which they best explain a divergence. Ends with a NULL name. */
extern const zxc_signal zxc_signals[];

unsigned zxc_signal_shift(const zxc_signal *signal);
unsigned zxc_signal_width(const zxc_signal *signal);
unsigned zxc_signal_value(const zxc_signal *signal, zxc_pins pins);

/* The signals with any bit in the mask, as in "rfsh_n, busak_n". The caller frees it. */
char *zxc_signal_names(zxc_pins mask);
