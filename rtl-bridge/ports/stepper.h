/* The inside of rtl-bridge/device.h's devices, for those who make them. */
#pragma once

#include "rtl-bridge/device.h"
#include "rtl-bridge/ports/attachment.h"

/* Long enough for the slowest core to see a reset, and to begin fetching after it. */
enum { ZXC_TRIAL_RESET_EDGES = 8 * ZXC_MAX_CLOCKS, ZXC_TRIAL_FETCH_EDGES = 20000 };

/* The attachment's clocking must be decided. */
zxc_device *zxc_device_attach(const zxc_design *design, const zxc_attachment *attachment, GError **error);

/* Makes every gap this long, to try a style of gap. */
void zxc_device_fix_gaps(zxc_device *device, int clocks);

/* The pins that it has, without the enables that only a run can show. */
zxc_pins zxc_device_pins(const zxc_device *device);
