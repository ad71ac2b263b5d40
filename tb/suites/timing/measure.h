/* Times every opcode at a CPU's pins. */
#pragma once

#include "tb/cpu/lockstep.h"
#include "tb/suites/timing/table.h"

/* The model, measured just as a device is. */
zxc_timing_table *zxc_timing_measure_model(zxc_quirks quirks);

/* The terms's device, in the rows of `model`, which zxc_timing_measure_model gave. */
zxc_timing_table *zxc_timing_measure_device(const zxc_terms *terms, const zxc_timing_table *model, GError **error);
