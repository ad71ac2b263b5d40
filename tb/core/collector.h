/* Where a run puts the differences that it finds, and learns which of them are wanted as findings. */
#pragma once

#include "tb/core/verdict.h"

/* Says whether a difference is waived or known, as far as that can be told before the work is done. */
typedef struct zxc_rules zxc_rules;
struct zxc_rules {
    bool (*accepts)(const zxc_rules *rules, const zxc_difference *difference);
};

typedef struct zxc_collector {
    zxc_verdict *verdict;
    zxc_test_result *result;
    const zxc_rules *rules; /* NULL: none is accepted */
    const char *test;       /* interned; NULL outside a suite */
    uint64_t seed;
    bool exact;          /* this is the verdict's exact seed */
    GHashTable *earlier; /* the differences of earlier rounds of a soak; may be NULL */

    /* A run stops soon after a difference that is not accepted, or with `fail_fast` at once. A suite never stops. */
    bool fail_fast;
    bool failed;

    /* Findings are made for the one difference that is `wanted`, or outside a suite for the first of each cause. */
    const zxc_difference *wanted;
    GHashTable *explained;
    bool quick; /* the differences need no quirks */
    bool done;  /* nothing more is wanted */

    uint64_t case_number, case_id;
    bool case_failed, case_lost;
} zxc_collector;

void zxc_collector_clear(zxc_collector *collector);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(zxc_collector, zxc_collector_clear)

/* False if the case is to be passed over, because the wanted difference is in another. */
bool zxc_begin_case(zxc_collector *collector);
void zxc_count_tstates(zxc_collector *collector, uint64_t compared, uint64_t lost);
/* The rest of the case cannot be compared. */
void zxc_lose_case(zxc_collector *collector);

bool zxc_collector_accepts(const zxc_collector *collector, const zxc_difference *difference);
bool zxc_is_wanted(const zxc_collector *collector, const zxc_difference *difference);

/* Completes the difference with the case under way, and adds it to the verdict. Its subject and message need not be
 * interned. */
void zxc_collect_difference(zxc_collector *collector, zxc_difference *difference);

/* Takes the finding of a wanted difference that has been collected. */
void zxc_collect_finding(zxc_collector *collector, const zxc_difference *difference, zxc_finding *finding);
