/* A suite is a list of named tests. The runner selects, shards and repeats them, shares them among processes and
 * merges their results. */
#pragma once

#include "tb/core/verdict.h"

typedef struct zxc_suite zxc_suite;

/* A suite embeds this as its first member. */
struct zxc_suite {
    /* The tests' names, which are unique: "dma/prescaler". The group comes before the first slash. Keep each test
     * to a few seconds, for they are the unit of sharing. */
    GPtrArray *tests;

    /* Set by `explain` if the findings cannot be trusted and the suite has mended that: it is then run again. */
    bool run_again;

    /* Builds the RTL, and fills in what the verdict says of the whole run: device, fingerprint, profile, level,
     * left_out, notes, and the bins of coverage. Called once, before any process is forked; not for --list. */
    bool (*prepare)(zxc_suite *suite, zxc_verdict *verdict, GError **error);

    /* Runs one test in a worker, which opens its device on first use. The outcome must depend on the test and the
     * seed alone. Adds findings and coverage to `part`, and counts in `result`; the runner totals the T-states. Give
     * each finding `causes`, so that those with one cause become one. */
    bool (*run)(zxc_suite *suite, unsigned test, uint64_t seed, zxc_verdict *part, zxc_test_result *result,
                GError **error);

    /* Called once for each finding that is left after merging, in the first process: writes its program, waveform
     * and pictures to the folder under finding->name, and sets `replay`. */
    bool (*explain)(zxc_suite *suite, zxc_finding *finding, const char *folder, GError **error);

    /* May be NULL. Called in each worker after its last test, and then in the first process with the whole verdict. */
    bool (*finish_worker)(zxc_suite *suite, GError **error);
    bool (*finish)(zxc_suite *suite, zxc_verdict *verdict, GError **error);

    void (*free)(zxc_suite *suite);
};

/* The arguments must outlast the suite. */
zxc_suite *zxc_cpu_suite_new(const zxc_arguments *arguments);
