/* Shares a suite's tests among processes, so that a core which crashes or hangs takes only its worker with it. */
#pragma once

#include "tb/suites/suite.h"

enum { ZXC_MOST_JOBS = 1024 };

typedef struct zxc_workload {
    zxc_suite *suite;
    const GArray *tests; /* unsigned: indexes into the suite's */
    uint64_t seed;
    unsigned jobs;
    /* Until this time has passed, the tests are run again and again, each round with the next seed. */
    uint64_t soak_seconds;
    bool fail_fast; /* no test is begun after one has a finding */
} zxc_workload;

/* Merges the results into the verdict. Work that was not done is recorded there as a trouble. */
bool zxc_run_workers(const zxc_workload *workload, zxc_verdict *verdict, GError **error);
