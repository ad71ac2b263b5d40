/* Runs one program or a whole suite on a bench, judges the differences, and completes the findings. */
#pragma once

#include "tb/report/judgement.h"
#include "tb/suites/suite.h"

enum { ZXC_MOST_JOBS = 1024 };

typedef struct zxc_workload {
    zxc_suite *suite;
    const zxc_judgement *judgement;
    const GArray *tests; /* unsigned: indexes into the suite's */
    /* The first round is at the exact seed. Any others begin at `seed`, or at the next if that is the same. */
    uint64_t exact_seed, seed;
    unsigned jobs;
    uint64_t soak_seconds; /* until this time has passed, round follows round */
    bool fail_fast;        /* no test is begun after a difference that is not accepted */
    bool brief;            /* findings are not run again, so they have no program and no waveform */
} zxc_workload;

/* Each fills in the verdict, which must be fresh. False if the job could not be begun. `again` is set if the findings
 * came of a wrong translation, which the bench has now set aside: the job must then be run again. */
bool zxc_run_suite(const zxc_workload *workload, zxc_verdict *verdict, bool *again, GError **error);
bool zxc_run_program(zxc_bench *bench, const zxc_trial *trial, const zxc_judgement *judgement, bool fail_fast,
                     zxc_verdict *verdict, bool *again, GError **error);

/* Runs a trial only to see what differs. */
zxc_verdict *zxc_replay(zxc_bench *bench, const zxc_trial *trial, GError **error);
