/* Holds one timing table against another. */
#pragma once

#include "tb/core/verdict.h"
#include "tb/suites/timing/table.h"

/* Adds a finding for each row that differs, or that only one table has. `name` is "the model" or "the baseline". */
void zxc_timing_compare(const zxc_timing_table *table, const zxc_timing_table *reference, const char *name,
                        zxc_verdict *verdict);
