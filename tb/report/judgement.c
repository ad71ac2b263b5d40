#include "tb/report/judgement.h"

#include "support/text.h"

static bool accepts(const zxc_rules *rules, const zxc_difference *difference) {
    const zxc_judgement *judgement = (const zxc_judgement *)rules;
    return zxc_waivers_cover(judgement->waivers, difference) ||
           (judgement->baseline && zxc_baseline_rate(judgement->baseline, difference) == ZXC_KNOWN);
}

zxc_judgement *zxc_judgement_load(const char *const *waivers, const char *baseline, GError **error) {
    g_autoptr(zxc_judgement) judgement = g_new(zxc_judgement, 1);
    *judgement = (zxc_judgement){{accepts}, zxc_waivers_new(), NULL};
    for (const char *const *path = waivers; *path; path++) {
        g_autofree char *text = zxc_read_text(*path, ZXC_WAIVERS_MOST_BYTES, error);
        if (!text || !zxc_waivers_parse(judgement->waivers, *path, text, error))
            return NULL;
    }
    return !baseline || (judgement->baseline = zxc_baseline_read(baseline, error)) ? g_steal_pointer(&judgement) : NULL;
}

void zxc_judgement_free(zxc_judgement *judgement) {
    zxc_waivers_free(judgement->waivers);
    g_clear_pointer(&judgement->baseline, zxc_baseline_free);
    g_free(judgement);
}

/* A difference that follows from another is waived with it, and is judged with it where a baseline cannot tell. */
static void judge_followers(const GPtrArray *differences, bool exact_baseline) {
    g_autoptr(GHashTable) leads = g_hash_table_new(NULL, NULL);
    for (unsigned i = 0; i < differences->len; i++) {
        zxc_difference *d = differences->pdata[i];
        void *name = d->lead ? NULL : (void *)zxc_lead_name(d);
        if (name && (!zxc_is_accepted(d) || !g_hash_table_contains(leads, name)))
            g_hash_table_insert(leads, name, d);
    }
    for (unsigned i = 0; i < differences->len; i++) {
        zxc_difference *d = differences->pdata[i];
        const zxc_difference *lead =
            d->lead && (!d->alone || !d->directed) ? g_hash_table_lookup(leads, d->lead) : NULL;
        if (!lead)
            continue;
        d->waiver = lead->waiver ? lead->waiver : d->waiver;
        if (lead->standing != ZXC_KNOWN || !d->digest || !exact_baseline)
            d->standing = lead->standing;
    }
}

/* A pass must rest on more than half of the cases. */
static void refuse_to_swallow_the_suite(zxc_verdict *verdict) {
    uint64_t cases = 0, lost = 0;
    for (unsigned i = 0; i < verdict->tests->len; i++) {
        cases += ((const zxc_test_result *)verdict->tests->pdata[i])->cases;
        lost += ((const zxc_test_result *)verdict->tests->pdata[i])->lost_cases;
    }
    if (lost > cases / 2 && verdict->shard_count <= 1 && zxc_verdict_status(verdict) == ZXC_EXIT_AGREE)
        zxc_add_line(
            verdict->troubles,
            "the waivers swallow %s of %s cases, which end at an accepted difference, so too little was verified",
            zxc_grouped(lost).text, zxc_grouped(cases).text);
}

void zxc_judge_verdict(const zxc_judgement *judgement, zxc_verdict *verdict) {
    g_autoptr(GPtrArray) differences = zxc_differences_sorted(verdict->differences);
    const zxc_finding *old = judgement->baseline && zxc_baseline_verdict(judgement->baseline)->findings->len
                                 ? zxc_baseline_verdict(judgement->baseline)->findings->pdata[0]
                                 : NULL;
    if (judgement->baseline)
        zxc_baseline_apply(judgement->baseline, differences, verdict);
    zxc_waivers_apply(judgement->waivers, differences, verdict);
    judge_followers(differences, !old || !old->shown.approximate);
    zxc_verdict_group(verdict);
    refuse_to_swallow_the_suite(verdict);
}
