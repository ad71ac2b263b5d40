/* zxcosim merge: the reports of a suite's shards, as one verdict. */
#include "tb/cli/conclude.h"
#include "tb/report/report.h"

#include <string.h>

enum { MOST_MISSING_LISTED = 50 };

typedef struct merger {
    zxc_verdict *whole;
    const char *first_path; /* of the report that the others must be like */
    const char *release;
    unsigned shard_count;
    GHashTable *paths; /* a shard's number -> its report */
} merger;

/* The first thing that shows the part to come from another run; NULL if none does. */
static const char *find_difference(const merger *m, const zxc_verdict *part, const char *release) {
    const zxc_verdict *whole = m->whole;
    const struct {
        bool differs;
        const char *what;
    } checks[] = {
        {g_strcmp0(m->release, release) != 0, "release of zxcosim"},
        {g_strcmp0(whole->command, part->command) != 0, "command"},
        {m->shard_count != MAX(part->shard_count, 1), "number of shards"},
        {whole->seed != part->seed || whole->exact_seed != part->exact_seed, "seed"},
        {g_strcmp0(whole->profile, part->profile) != 0, "profile"},
        {g_strcmp0(whole->level, part->level) != 0, "level"},
        {g_strcmp0(whole->fingerprint, part->fingerprint) != 0,
         "RTL, a memory file, the configuration or the choice of tests"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(checks); i++)
        if (checks[i].differs)
            return checks[i].what;
    return NULL;
}

static void take_terms(merger *m, const zxc_verdict *part, const char *path, const char *release) {
    for (const zxc_verdict_field *field = zxc_verdict_fields; field->name; field++) {
        g_free(*zxc_verdict_text(m->whole, field));
        *zxc_verdict_text(m->whole, field) = g_strdup(*zxc_verdict_text(part, field));
    }
    m->whole->seed = part->seed;
    m->whole->exact_seed = part->exact_seed;
    m->first_path = path;
    m->release = release;
    m->shard_count = MAX(part->shard_count, 1);
}

static bool add_part(merger *m, zxc_verdict *part, const char *path, const char *release, GError **error) {
    if (!part->shard_count && !part->tstates && part->troubles->len)
        return zxc_fail(error, "its run could not be done: %s", (const char *)part->troubles->pdata[0]);
    if (!m->first_path)
        take_terms(m, part, path, release);
    const char *difference = find_difference(m, part, release);
    if (difference)
        return zxc_fail(error, "it is from another run than %s: the %s differs", m->first_path, difference);
    unsigned shard = MAX(part->shard, 1);
    const char *twin = g_hash_table_lookup(m->paths, GUINT_TO_POINTER(shard));
    if (twin)
        return zxc_fail(error, "it repeats shard %u/%u, which %s gave", shard, m->shard_count, twin);
    g_hash_table_insert(m->paths, GUINT_TO_POINTER(shard), (void *)path);
    /* A waiver's hits are known only now. */
    g_autoptr(GPtrArray) differences = zxc_differences_sorted(part->differences);
    for (unsigned i = 0; i < differences->len && part->shard_count > 1; i++) {
        ((zxc_difference *)differences->pdata[i])->waiver = NULL;
        ((zxc_difference *)differences->pdata[i])->standing = ZXC_UNRATED;
    }
    for (unsigned i = 0; i < part->troubles->len && part->shard_count > 1; i++) {
        zxc_set_text((char **)&part->troubles->pdata[i], "shard %u/%u: %s", shard, m->shard_count,
                     (const char *)part->troubles->pdata[i]);
    }
    zxc_verdict_merge(m->whole, part);
    return true;
}

static bool add_report(merger *m, const char *path, GError **error) {
    const char *release = NULL;
    g_autoptr(zxc_verdict) part = zxc_read_report(path, &release, error);
    if (part && add_part(m, part, path, release, error))
        return true;
    if (part)
        g_prefix_error(error, "%s: ", path);
    return false;
}

static void report_missing(const merger *m) {
    unsigned missing = m->shard_count - g_hash_table_size(m->paths);
    if (missing == 0)
        return;
    g_autoptr(GString) line = g_string_new(NULL);
    g_string_printf(line, "%u of %u shards %s missing; run again with", missing, m->shard_count,
                    missing == 1 ? "is" : "are");
    for (unsigned shard = 1, listed = 0; listed < MIN(missing, MOST_MISSING_LISTED); shard++)
        if (!g_hash_table_contains(m->paths, GUINT_TO_POINTER(shard)))
            g_string_append_printf(line, "%s --shard %u/%u", listed++ ? "," : "", shard, m->shard_count);
    g_string_append(line, missing > MOST_MISSING_LISTED ? " and so on" : "");
    zxc_add_sorted(m->whole->troubles, line->str);
}

/* A report that cannot be used is trouble, and not an error, so that what the others found is still shown. */
zxc_exit zxc_merge_command(const zxc_arguments *arguments, GError **error) {
    g_autoptr(zxc_verdict) whole = zxc_verdict_new("merge");
    g_autoptr(GHashTable) paths = g_hash_table_new(NULL, NULL);
    merger m = {.whole = whole, .paths = paths};
    for (const char *const *path = zxc_operands(arguments); *path; path++) {
        g_autoptr(GError) problem = NULL;
        if (!add_report(&m, *path, &problem))
            zxc_add_sorted(whole->troubles, problem->message);
    }
    report_missing(&m);
    zxc_judge_verdict(zxc_chosen_judgement(), whole);
    zxc_verdict_rename(whole);
    return zxc_conclude(arguments, whole, error);
}
