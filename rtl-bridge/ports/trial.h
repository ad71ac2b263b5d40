/* Runs a core briefly, to settle what its port names leave open: polarities, which clock is which, and how many clocks
 * it needs. */
#pragma once

#include "rtl-bridge/device.h"
#include "rtl-bridge/ports/attachment.h"

typedef struct {
    bool fetches; /* from address 0 upwards, when it is fed NOPs */
    zxc_core_level level;
    zxc_pins present; /* as in zxc_core_info */
} zxc_trial_result;

/* Decides all that is undecided in the attachment. If no choice makes the core fetch, the likeliest is left there. */
bool zxc_try_core(const zxc_design *design, zxc_attachment *attachment, zxc_trial_result *result, GError **error);
