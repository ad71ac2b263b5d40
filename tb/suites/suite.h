/* A suite is a list of named tests. The runner selects, shards and repeats them, shares them among processes and
 * merges their results. */
#pragma once

#include "tb/sources/bench.h"

typedef struct zxc_suite zxc_suite;

/* A suite embeds this as its first member. */
struct zxc_suite {
    /* The tests' names, which are unique: "dma/prescaler". The group comes before the first slash. Keep each test
     * to a few seconds, for they are the unit of sharing. */
    GPtrArray *tests;
    const char *subject; /* "cpu" or "next" */
    zxc_bench *(*open_bench)(const zxc_settings *settings, GError **error);
    zxc_bench *bench; /* the runner opens it, before any of the calls below */

    /* Declares the bins of coverage. Called before any process is forked. */
    bool (*prepare)(zxc_suite *suite, zxc_verdict *verdict, GError **error);

    /* Runs one test from power-on. The outcome must depend on the test and the collector's seed alone: a finding is
     * made by running the test again, with its difference wanted. */
    bool (*run)(zxc_suite *suite, unsigned test, zxc_collector *collector, GError **error);

    /* A run that stops at its first finding takes the tests of higher rank first. May be NULL. */
    unsigned (*rank)(const zxc_suite *suite, unsigned test);

    void (*free)(zxc_suite *suite);
};

static inline void zxc_suite_free(zxc_suite *suite) {
    g_clear_pointer(&suite->bench, zxc_bench_close);
    g_ptr_array_unref(suite->tests);
    suite->free(suite);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_suite, zxc_suite_free)

zxc_suite *zxc_cpu_suite_new(void);
