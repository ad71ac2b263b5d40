#include "tb/report/baseline.h"

#include <string.h>

#include "tb/report/json.h"
#include "tb/report/places.h"

struct zxc_baseline {
    const char *path, *release;
    zxc_verdict *verdict;
    GHashTable *digests; /* by exact key */
    GHashTable *keys;    /* every other kind of key that its differences have */
    bool approximate;
};

/* Quirks and leads are left out: they are guesses, which another fault can sway. */
static void *exact_key(const zxc_difference *d) {
    return (void *)zxc_intern("%s|%s|%s|%s", d->signal, d->how, d->place, d->input ? d->input : "");
}

/* The same, whichever bits of a value are wrong. */
static void *wide_key(const zxc_difference *d) {
    return (void *)zxc_intern("wide %s|%s|%s|%s", d->signal, d->bits ? "" : d->how, d->place, d->input ? d->input : "");
}

/* For a difference whose cause was not traced, so that its place means little. */
static void *look_key(const zxc_difference *d) {
    return (void *)zxc_intern("look %s|%s", d->signal, d->bits ? "" : d->how);
}

/* The keys that differences of one fault are likely to share, wherever it shows. */
static GPtrArray *kin_keys(const zxc_difference *d) {
    GPtrArray *keys = g_ptr_array_new();
    g_auto(GStrv) causes = g_strsplit(d->causes ? d->causes : "", "\n", -1);
    for (char **cause = causes; *cause; cause++)
        g_ptr_array_add(keys, (void *)zxc_intern("cause %d %s", d->kind, *cause));
    g_ptr_array_add(keys, (void *)zxc_intern("place %d %s %s", d->kind, d->place,
                                             d->bits || d->kind == ZXC_KIND_TIMING ? "" : d->how));
    /* A CPU that takes an input wrongly can go on to do anything. In a machine the input is a test. */
    const bool in_nmi = g_str_has_prefix(d->place, "NMI "), in_int = g_str_has_prefix(d->place, "INT ");
    g_autofree char *all = g_strconcat(in_nmi ? "nmi+" : in_int ? "int+" : "", d->input, NULL);
    g_auto(GStrv) inputs = g_strsplit(all, "+", -1);
    for (char **input = inputs; *input; input++)
        if (**input)
            g_ptr_array_add(keys, (void *)zxc_intern("input %s %s", *input, d->part ? d->signal : ""));
    return keys;
}

/* The first release named a finding's places, and in its causes the input that it needs or the flags that are wrong. */
static void add_approximate_keys(GHashTable *keys, const zxc_difference *d) {
    static const char *const flags[] = {"C", "N", "P/V", "3", "H", "5", "Z", "S"};
    g_auto(GStrv) causes = g_strsplit(d->causes ? d->causes : "", "\n", -1);
    bool only_flags = strcmp(d->signal, "F") == 0 && d->causes && strstr(d->causes, "flag ");
    for (char **cause = causes; *cause; cause++) {
        only_flags &= g_str_has_prefix(*cause, "flag ") || g_str_has_prefix(*cause, "value of ");
        if (g_str_has_prefix(*cause, "flag ") && (*cause)[5] >= '0' && (*cause)[5] <= '7')
            g_hash_table_add(keys, (void *)zxc_intern("old %s flag %s", d->place, flags[(*cause)[5] - '0']));
        g_hash_table_add(keys, (void *)zxc_intern("old cause %s", *cause));
    }
    g_hash_table_add(keys, (void *)zxc_intern("old %s%s", d->place, only_flags ? " has flags" : ""));
    if (d->quirk)
        g_hash_table_add(keys, (void *)zxc_intern("old cause %s", d->quirk));
    if (d->part && !g_str_has_prefix(d->place, "NextREG "))
        g_hash_table_add(keys, (void *)zxc_intern("old cause %s", d->part));
}

static bool has(const zxc_baseline *baseline, const char *key) {
    return g_hash_table_contains(baseline->keys, key);
}

static bool has_approximately(const zxc_baseline *baseline, const zxc_difference *d) {
    const bool is_flag = g_str_has_prefix(d->how, "flag ");
    const char *place = g_str_has_prefix(d->place, "IM 0 ") ? "INT response" : d->place;
    if (has(baseline, zxc_intern("old %s", place)) ||
        has(baseline, zxc_intern("old %s %s", place, is_flag ? d->how : "has flags")))
        return true;
    g_auto(GStrv) inputs = g_strsplit(d->input ? d->input : "", "+", -1);
    for (char **input = inputs; *input; input++)
        if (has(baseline, zxc_intern("old cause %s", *input)))
            return true;
    return (d->quirk && has(baseline, zxc_intern("old cause %s", d->quirk))) ||
           (d->part && has(baseline, zxc_intern("old cause %s", d->part)));
}

static GHashTable *sum_digests(const GPtrArray *differences) {
    GHashTable *digests = g_hash_table_new(NULL, NULL);
    for (unsigned i = 0; i < differences->len; i++) {
        const zxc_difference *d = differences->pdata[i];
        void *key = exact_key(d);
        g_hash_table_insert(digests, key,
                            GSIZE_TO_POINTER(GPOINTER_TO_SIZE(g_hash_table_lookup(digests, key)) + d->digest));
    }
    return digests;
}

zxc_baseline *zxc_baseline_read(const char *path, GError **error) {
    const char *release = NULL;
    g_autoptr(zxc_verdict) verdict = zxc_read_report(path, &release, error);
    if (!verdict)
        return NULL;
    if (!verdict->tests->len || verdict->shard_count > 1) {
        zxc_fail(error, "%s cannot be a baseline: it is %s", path,
                 verdict->tests->len ? "one shard of a run; merge the shards first"
                                     : "not the report of a suite that ran");
        return NULL;
    }
    g_autoptr(GPtrArray) differences = zxc_differences_sorted(verdict->differences);
    zxc_baseline *baseline = g_new(zxc_baseline, 1);
    *baseline =
        (zxc_baseline){zxc_interned(path),           release, g_steal_pointer(&verdict), sum_digests(differences),
                       g_hash_table_new(NULL, NULL), false};
    for (unsigned i = 0; i < differences->len; i++) {
        zxc_difference *d = differences->pdata[i];
        g_autoptr(GPtrArray) kin = kin_keys(d);
        for (unsigned k = 0; k < kin->len; k++)
            g_hash_table_add(baseline->keys, kin->pdata[k]);
        g_hash_table_add(baseline->keys, wide_key(d));
        g_hash_table_add(baseline->keys, look_key(d));
        baseline->approximate |= d->approximate;
        if (d->approximate)
            add_approximate_keys(baseline->keys, d);
    }
    zxc_verdict_group(baseline->verdict);
    return baseline;
}

void zxc_baseline_free(zxc_baseline *baseline) {
    zxc_verdict_free(baseline->verdict);
    g_hash_table_unref(baseline->digests);
    g_hash_table_unref(baseline->keys);
    g_free(baseline);
}

const zxc_verdict *zxc_baseline_verdict(const zxc_baseline *baseline) {
    return baseline->verdict;
}

bool zxc_baseline_precedes(const zxc_baseline *baseline, const char *release) {
    return !baseline->release || strverscmp(baseline->release, release) < 0;
}

static const zxc_test_result *test_named(const zxc_verdict *verdict, const char *name) {
    for (unsigned i = 0; i < verdict->tests->len; i++)
        if (g_strcmp0(((zxc_test_result *)verdict->tests->pdata[i])->name, name) == 0)
            return verdict->tests->pdata[i];
    return NULL;
}

/* The first release's tests of a CPU have other names, and its report is matched by places alone. */
bool zxc_baseline_lacks_test(const zxc_baseline *baseline, const char *name) {
    const zxc_verdict *old = baseline->verdict;
    const bool was_cut_short = old->troubles->len || (old->ending && g_str_has_prefix(old->ending, "stopped"));
    const bool is_renamed = zxc_baseline_precedes(baseline, "0.2.0") && g_strcmp0(old->subject, "cpu") == 0;
    return zxc_baseline_precedes(baseline, ZXC_VERSION) && !was_cut_short && !is_renamed && !test_named(old, name);
}

zxc_standing zxc_baseline_rate(const zxc_baseline *baseline, const zxc_difference *d) {
    if (baseline->approximate)
        return has_approximately(baseline, d) ? ZXC_KNOWN : ZXC_NEW;
    if (has(baseline, wide_key(d)) || (!d->causes && !d->directed && has(baseline, look_key(d))))
        return ZXC_KNOWN;
    g_autoptr(GPtrArray) kin = kin_keys(d);
    for (unsigned k = 0; k < kin->len && !d->directed; k++)
        if (has(baseline, kin->pdata[k]))
            return ZXC_KNOWN;
    return ZXC_NEW;
}

static bool ran_whole(const zxc_verdict *verdict, const char *name) {
    const zxc_test_result *test = test_named(verdict, name);
    return test && !test->skipped && test->lost_cases < test->cases;
}

/* A digest is a sum over all tests, so it holds only if the same cases were run on the same terms. */
static const char *why_values_differ(const zxc_baseline *baseline, const zxc_verdict *verdict) {
    const zxc_verdict *old = baseline->verdict;
    if (baseline->approximate || g_strcmp0(baseline->release, ZXC_VERSION) != 0)
        return "it is from another release of zxcosim";
    if (g_strcmp0(old->profile, verdict->profile) != 0 || g_strcmp0(old->level, verdict->level) != 0)
        return "it has another profile or level";
    if (old->exact_seed != verdict->exact_seed)
        return "it has another seed";
    bool same = old->tests->len == verdict->tests->len && !old->troubles->len && !verdict->troubles->len;
    for (unsigned i = 0; same && i < old->tests->len; i++)
        same = strcmp(((zxc_test_result *)old->tests->pdata[i])->name,
                      ((zxc_test_result *)verdict->tests->pdata[i])->name) == 0;
    return same ? NULL : "it ran other tests";
}

static bool is_left_out(const zxc_verdict *verdict, const char *name) {
    g_auto(GStrv) names = g_strsplit(verdict->left_out ? verdict->left_out : "", ", ", -1);
    return g_strv_contains((const char *const *)names, name);
}

/* `seen` holds the wide key and the place of each difference that there is now, and marks the places of new ones. */
static void list_mended(const zxc_finding *finding, GHashTable *seen, zxc_verdict *verdict) {
    g_autoptr(GPtrArray) gone = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) surely_gone = g_ptr_array_new_with_free_func(g_free);
    bool whole = true;
    for (unsigned i = 0; i < finding->differences->len; i++) {
        const zxc_difference *d = finding->differences->pdata[i];
        const bool stays = g_hash_table_contains(seen, d->approximate ? d->place : wide_key(d));
        whole &= !stays || d->lead;
        const bool masked = g_hash_table_contains(seen, zxc_intern("fails %s", d->place)) ||
                            (d->in_register && is_left_out(verdict, d->signal));
        if (stays || masked || d->lead || !(d->directed || d->approximate) || !ran_whole(verdict, d->test))
            continue;
        zxc_add_sorted(gone, d->place);
        if (d->digest || d->approximate || d->part)
            zxc_add_sorted(surely_gone, d->place);
    }
    /* While its fault remains, a difference that needs other instructions or inputs may just have been missed. */
    const GPtrArray *mended = whole ? gone : surely_gone;
    g_autofree char *places = zxc_summarise_places(mended);
    if (mended->len)
        zxc_add_line(verdict->mended, "%s  (%s%s)  %s", finding->subject, whole ? "" : "only at ", places,
                     finding->message);
}

void zxc_baseline_apply(const zxc_baseline *baseline, const GPtrArray *differences, zxc_verdict *verdict) {
    const char *why = why_values_differ(baseline, verdict);
    g_autoptr(GHashTable) digests = sum_digests(differences);
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    for (unsigned i = 0; i < differences->len; i++) {
        zxc_difference *d = differences->pdata[i];
        d->standing = zxc_baseline_rate(baseline, d);
        if (!why && d->standing == ZXC_KNOWN && d->digest &&
            g_hash_table_lookup(digests, exact_key(d)) != g_hash_table_lookup(baseline->digests, exact_key(d)))
            d->standing = ZXC_CHANGED;
        g_hash_table_add(seen, wide_key(d));
        g_hash_table_add(seen, (void *)d->place);
        if (d->standing == ZXC_NEW)
            g_hash_table_add(seen, (void *)zxc_intern("fails %s", d->place));
    }
    if (verdict->shard_count > 1)
        return;
    if (why && differences->len)
        zxc_add_line(verdict->notes, "a known difference whose values have changed is not told from %s: %s",
                     baseline->path, why);
    for (unsigned i = 0; i < baseline->verdict->findings->len; i++)
        list_mended(baseline->verdict->findings->pdata[i], seen, verdict);
}
