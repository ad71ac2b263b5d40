/* The device's line coverage over a suite. Each worker leaves its counts in a folder, and the first process sums them.
 * Each call does nothing unless the settings ask for line coverage. */
#pragma once

#include "tb/sources/bench.h"

/* Before any process is forked. */
bool zxc_begin_line_counts(zxc_bench *bench, GError **error);

/* At the end of a test. One that is run again to make a finding does not count. */
bool zxc_save_line_counts(zxc_bench *bench, zxc_sim *sim, const zxc_collector *collector, GError **error);

/* Gives the verdict the bins of the kind "line", and writes the settings' LCOV file. */
bool zxc_gather_line_counts(const zxc_bench *bench, zxc_verdict *verdict, GError **error);
