#include "tb/core/collector.h"

/* Each costs dozens of short runs. */
enum { MOST_EXPLAINED = 40 };

void zxc_collector_clear(zxc_collector *collector) {
    g_clear_pointer(&collector->explained, g_hash_table_unref);
}

bool zxc_begin_case(zxc_collector *collector) {
    collector->case_number++;
    collector->case_id =
        zxc_stir(zxc_stir(g_str_hash(collector->test ? collector->test : ""), collector->seed), collector->case_number);
    collector->case_failed = collector->case_lost = false;
    collector->result->cases++;
    const uint64_t wanted = collector->wanted ? collector->wanted->case_number : 0;
    return !wanted || wanted == collector->case_number;
}

void zxc_count_tstates(zxc_collector *collector, uint64_t compared, uint64_t lost) {
    collector->result->tstates += compared;
    collector->result->lost_tstates += lost;
    collector->verdict->tstates += compared;
    collector->verdict->lost_tstates += lost;
}

void zxc_lose_case(zxc_collector *collector) {
    collector->result->lost_cases += !collector->case_lost;
    collector->case_lost = true;
}

bool zxc_collector_accepts(const zxc_collector *collector, const zxc_difference *difference) {
    return collector->rules && collector->rules->accepts(collector->rules, difference);
}

static void *kind_of(const zxc_collector *collector, const zxc_difference *difference) {
    const uint64_t cause = zxc_stir((uintptr_t)difference->causes, (uintptr_t)difference->how);
    return GSIZE_TO_POINTER(zxc_stir(cause, zxc_collector_accepts(collector, difference)));
}

bool zxc_is_wanted(const zxc_collector *collector, const zxc_difference *difference) {
    if (collector->wanted)
        return !collector->done && zxc_same_difference(collector->wanted, difference);
    if (collector->test || difference->lead || g_hash_table_contains(collector->verdict->differences, difference))
        return false;
    if (collector->verdict->findings->len >= MOST_EXPLAINED &&
        (collector->failed || zxc_collector_accepts(collector, difference)))
        return false;
    return !collector->explained || !g_hash_table_contains(collector->explained, kind_of(collector, difference));
}

void zxc_collect_difference(zxc_collector *collector, zxc_difference *difference) {
    difference->test = collector->test;
    difference->seed = collector->seed;
    difference->case_number = collector->case_number;
    difference->last_case = collector->case_id;
    difference->hits = 1;
    difference->directed &= collector->exact;
    difference->digest =
        difference->digest && collector->exact ? (uint32_t)zxc_stir(collector->case_id, difference->digest) : 0;
    /* An interned text is kept for ever, so a soak must not make more and more. */
    const bool repeats =
        !collector->exact && collector->earlier && g_hash_table_contains(collector->earlier, difference);
    difference->subject = repeats ? NULL : zxc_interned(difference->subject);
    difference->message = repeats ? NULL : zxc_interned(difference->message);
    difference->size = repeats ? ZXC_LARGEST_SIZE : difference->size;
    const unsigned known = g_hash_table_size(collector->verdict->differences);
    zxc_differences_add(collector->verdict->differences, difference);
    collector->result->failed_cases += !collector->case_failed;
    collector->case_failed = true;
    if (g_hash_table_size(collector->verdict->differences) > known && !zxc_goes_with_lead(difference) &&
        !collector->wanted)
        collector->failed |= !zxc_collector_accepts(collector, difference);
    collector->done |= collector->failed && collector->fail_fast;
}

void zxc_collect_finding(zxc_collector *collector, const zxc_difference *difference, zxc_finding *finding) {
    if (!collector->explained)
        collector->explained = g_hash_table_new(NULL, NULL);
    g_hash_table_add(collector->explained, kind_of(collector, difference));
    collector->done |= collector->wanted != NULL;
    finding->shown = *difference;
    finding->test = g_strdup(collector->test);
    zxc_verdict_add_finding(collector->verdict, finding);
}
