/* An attachment bound to the storage of one running instance: terminals in, zxc_pins out. */
#pragma once

#include "rtl-bridge/ports/tap.h"

typedef struct {
    zxc_tap *taps;
    unsigned first_tap[ZXC_TERMINALS + 1]; /* terminal t has the taps from first_tap[t] up to first_tap[t + 1] */
    zxc_pins present;                      /* as in zxc_core_info */
    zxc_pins inverted;                     /* bits of the gathered word */
    zxc_pins held_high;                    /* those that no port supplies, and that are 1 */
    bool has_data_enable;
    bool can_float, can_be_unknown;
} zxc_wiring;

/* Also sets the tied inputs. */
bool zxc_wiring_bind(zxc_wiring *wiring, const zxc_attachment *attachment, const zxc_sim *sim, GError **error);
void zxc_wiring_clear(zxc_wiring *wiring);

static inline bool zxc_wiring_has(const zxc_wiring *wiring, zxc_terminal terminal) {
    return wiring->first_tap[terminal] < wiring->first_tap[terminal + 1];
}

void zxc_wiring_drive(const zxc_wiring *wiring, zxc_terminal terminal, unsigned value);

/* The core's outputs, and in `*unknown` those of them that are X. */
zxc_pins zxc_wiring_read(const zxc_wiring *wiring, zxc_pins *unknown);

/* From the gathered word, with its inversions undone, to pins. */
static inline zxc_pins zxc_wiring_finish(const zxc_wiring *wiring, uint64_t gathered) {
    if (!wiring->has_data_enable && !(gathered & ZXC_WR_N))
        gathered |= ZXC_D_OE;
    if (G_UNLIKELY(gathered & ZXC_NEXTREG_WE))
        gathered = (gathered & ~ZXC_D_OUT) | (gathered >> (ZXC_GATHERED_VALUE_SHIFT - ZXC_D_OUT_SHIFT) & ZXC_D_OUT);
    return gathered & ZXC_OUTPUTS;
}
