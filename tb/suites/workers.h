/* Shares a suite's tests among processes, so that a core which crashes or hangs takes only its worker with it. */
#pragma once

#include "tb/suites/runner.h"

/* Merges the results into the verdict. Work that was not done is recorded there as a trouble. `stopped` says that it
 * was cut short for a difference, as the workload asks. */
bool zxc_run_workers(const zxc_workload *workload, zxc_verdict *verdict, bool *stopped, GError **error);
