#include "rtl-bridge/compare/bisection.h"

#include "rtl-bridge/compare/git.h"
#include "support/intern.h"

struct zxc_bisection {
    const char *bad;
    GPtrArray *commits;  /* children before their parents */
    GHashTable *parents; /* a GStrv for each of them */
    GHashTable *good, *skipped;
};

zxc_bisection *zxc_bisection_new(const char *tree, const char *good, const char *bad, GError **error) {
    g_autofree char *range = g_strconcat(good, "..", bad, NULL);
    g_autofree char *list =
        zxc_git(tree, error, "rev-list", "--ancestry-path", "--topo-order", "--parents", range, "--", NULL);
    if (!list)
        return NULL;
    if (!*list) {
        g_autofree char *first = zxc_git_describe(tree, good), *second = zxc_git_describe(tree, bad);
        zxc_fail(error, "the bad commit must come after the good one, and %s does not descend from %s", second, first);
        return NULL;
    }
    zxc_bisection *bisection = g_new(zxc_bisection, 1);
    *bisection = (zxc_bisection){zxc_interned(bad), g_ptr_array_new(),
                                 g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_strfreev),
                                 g_hash_table_new(NULL, NULL), g_hash_table_new(NULL, NULL)};
    g_auto(GStrv) lines = g_strsplit(list, "\n", -1);
    for (char **line = lines; *line; line++) {
        g_auto(GStrv) hashes = g_strsplit(*line, " ", -1);
        g_ptr_array_add(bisection->commits, (char *)zxc_interned(hashes[0]));
        g_hash_table_insert(bisection->parents, (char *)zxc_interned(hashes[0]), g_strdupv(hashes + 1));
    }
    return bisection;
}

void zxc_bisection_free(zxc_bisection *bisection) {
    g_ptr_array_unref(bisection->commits);
    g_hash_table_unref(bisection->parents);
    g_hash_table_unref(bisection->good);
    g_hash_table_unref(bisection->skipped);
    g_free(bisection);
}

void zxc_bisection_mark(zxc_bisection *bisection, const char *commit, zxc_commit_mark mark) {
    g_hash_table_remove(bisection->good, commit);
    if (mark == ZXC_COMMIT_BAD)
        bisection->bad = commit;
    else
        g_hash_table_add(mark == ZXC_COMMIT_GOOD ? bisection->good : bisection->skipped, (char *)commit);
}

void zxc_bisection_doubt(zxc_bisection *bisection) {
    g_hash_table_remove_all(bisection->good);
}

static void add_parents(const zxc_bisection *bisection, const char *commit, GHashTable *set) {
    for (char **parent = g_hash_table_lookup(bisection->parents, commit); *parent; parent++)
        g_hash_table_add(set, (char *)zxc_interned(*parent));
}

/* The ancestors of the bad commit that no good one descends from: those that are good themselves, or the others. */
static GPtrArray *list_frontier(const zxc_bisection *bisection, bool wants_good) {
    g_autoptr(GHashTable) before_bad = g_hash_table_new(NULL, NULL), before_good = g_hash_table_new(NULL, NULL);
    GPtrArray *list = g_ptr_array_new();
    g_hash_table_add(before_bad, (char *)bisection->bad);
    for (guint i = 0; i < bisection->commits->len; i++) {
        char *commit = bisection->commits->pdata[i];
        const bool is_good = g_hash_table_contains(bisection->good, commit);
        if (!g_hash_table_contains(before_bad, commit))
            continue;
        add_parents(bisection, commit, before_bad);
        if (is_good || g_hash_table_contains(before_good, commit))
            add_parents(bisection, commit, before_good);
        if (is_good == wants_good && !g_hash_table_contains(before_good, commit))
            g_ptr_array_add(list, commit);
    }
    return list;
}

GPtrArray *zxc_bisection_suspects(const zxc_bisection *bisection) {
    return list_frontier(bisection, false);
}

GPtrArray *zxc_bisection_last_good(const zxc_bisection *bisection) {
    return list_frontier(bisection, true);
}

const char *zxc_bisection_next(const zxc_bisection *bisection) {
    g_autoptr(GPtrArray) suspects = zxc_bisection_suspects(bisection);
    for (guint i = suspects->len; i-- > 0;)
        if (i == 0 || g_hash_table_contains(bisection->skipped, suspects->pdata[i]))
            g_ptr_array_remove_index(suspects, i);
    return suspects->len ? suspects->pdata[suspects->len / 2] : NULL;
}
