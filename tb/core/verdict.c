#include "tb/core/verdict.h"

#include <string.h>

enum { WIDESPREAD_PLACES = 3, LONGEST_NAME = 40 };

static void free_test(void *element) {
    zxc_test_result *test = element;
    g_free(test->name);
    g_free(test->skipped);
    g_free(test);
}

static void free_coverage(void *element) {
    zxc_coverage *coverage = element;
    g_free(coverage->name);
    g_tree_unref(coverage->bins);
    g_free(coverage);
}

zxc_verdict *zxc_verdict_new(const char *command) {
    zxc_verdict *verdict = g_new0(zxc_verdict, 1);
    verdict->command = g_strdup(command);
    verdict->findings = g_ptr_array_new_with_free_func((GDestroyNotify)zxc_finding_free);
    verdict->tests = g_ptr_array_new_with_free_func(free_test);
    verdict->coverage = g_ptr_array_new_with_free_func(free_coverage);
    verdict->notes = g_ptr_array_new_with_free_func(g_free);
    verdict->troubles = g_ptr_array_new_with_free_func(g_free);
    return verdict;
}

void zxc_verdict_free(zxc_verdict *verdict) {
    if (!verdict)
        return;
    char *texts[] = {verdict->command, verdict->subject, verdict->device,   verdict->fingerprint,
                     verdict->profile, verdict->level,   verdict->left_out, verdict->ending};
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
        g_free(texts[i]);
    GPtrArray *lists[] = {verdict->findings, verdict->tests, verdict->coverage, verdict->notes, verdict->troubles};
    for (size_t i = 0; i < G_N_ELEMENTS(lists); i++)
        g_ptr_array_unref(lists[i]);
    g_free(verdict);
}

static bool name_is_taken(const zxc_verdict *verdict, const zxc_finding *finding) {
    for (unsigned i = 0; i < verdict->findings->len; i++) {
        const zxc_finding *other = verdict->findings->pdata[i];
        if (other != finding && g_strcmp0(other->name, finding->name) == 0)
            return true;
    }
    return false;
}

/* "EX (SP),HL" gives "ex-sp-hl". */
static void name_finding(const zxc_verdict *verdict, zxc_finding *finding) {
    g_autoptr(GString) stem = g_string_new("");
    bool gap = false;
    for (const char *c = finding->subject; c && *c && stem->len < LONGEST_NAME; c++) {
        if (g_ascii_isalnum(*c))
            g_string_append_printf(stem, "%s%c", gap && stem->len ? "-" : "", g_ascii_tolower(*c));
        gap = !g_ascii_isalnum(*c);
    }
    if (!stem->len)
        g_string_assign(stem, "finding");
    zxc_set_text(&finding->name, "%s", stem->str);
    for (unsigned number = 2; name_is_taken(verdict, finding); number++)
        zxc_set_text(&finding->name, "%s-%u", stem->str, number);
}

void zxc_verdict_add_finding(zxc_verdict *verdict, zxc_finding *finding) {
    if (!finding->name)
        name_finding(verdict, finding);
    g_ptr_array_add(verdict->findings, finding);
}

/* Tests and coverage both begin with their name. Gives where the name is, or belongs. */
static bool find_named(const GPtrArray *list, const char *name, int *index) {
    unsigned low = 0, high = list->len;
    while (low < high) {
        const unsigned middle = (low + high) / 2;
        if (strcmp(*(char **)list->pdata[middle], name) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    *index = (int)low;
    return low < list->len && strcmp(*(char **)list->pdata[low], name) == 0;
}

zxc_test_result *zxc_verdict_test(zxc_verdict *verdict, const char *name) {
    int index = 0;
    if (!find_named(verdict->tests, name, &index)) {
        zxc_test_result *test = g_new0(zxc_test_result, 1);
        test->name = g_strdup(name);
        g_ptr_array_insert(verdict->tests, index, test);
    }
    return verdict->tests->pdata[index];
}

static int compare_names(const void *a, const void *b, G_GNUC_UNUSED void *unused) {
    return strcmp(a, b);
}

void zxc_verdict_cover(zxc_verdict *verdict, const char *kind, const char *bin, uint64_t hits) {
    int index = 0;
    if (!find_named(verdict->coverage, kind, &index)) {
        zxc_coverage *coverage = g_new(zxc_coverage, 1);
        *coverage = (zxc_coverage){g_strdup(kind), g_tree_new_full(compare_names, NULL, g_free, NULL)};
        g_ptr_array_insert(verdict->coverage, index, coverage);
    }
    GTree *bins = ((zxc_coverage *)verdict->coverage->pdata[index])->bins;
    g_tree_insert(bins, g_strdup(bin), GSIZE_TO_POINTER(GPOINTER_TO_SIZE(g_tree_lookup(bins, bin)) + hits));
}

/* A total order, so that the finding which stands for a cause does not depend on the order of the work. */
static int compare_findings(const zxc_finding *a, const zxc_finding *b) {
    if (a->size != b->size)
        return a->size < b->size ? -1 : 1;
    const char *const left[] = {a->opcode, a->subject, a->test, a->message, a->moment, a->source};
    const char *const right[] = {b->opcode, b->subject, b->test, b->message, b->moment, b->source};
    int order = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(left) && order == 0; i++)
        order = g_strcmp0(left[i], right[i]);
    return order;
}

static int compare_listed_findings(const void *a, const void *b) {
    return compare_findings(*(zxc_finding *const *)a, *(zxc_finding *const *)b);
}

static void add_all_sorted(GPtrArray *list, const GPtrArray *more) {
    for (unsigned i = 0; i < more->len; i++)
        zxc_add_sorted(list, more->pdata[i]);
}

static char *symptom_of(const char *cause) {
    const char *at = strchr(cause, '@');
    return at ? g_strndup(cause, (size_t)(at - cause)) : NULL;
}

/* Each symptom -> the number of places at which it has been seen. */
static GHashTable *count_places(const GPtrArray *findings) {
    GHashTable *places = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    for (unsigned i = 0; i < findings->len; i++) {
        const GPtrArray *causes = ((zxc_finding *)findings->pdata[i])->causes;
        for (unsigned k = 0; k < causes->len; k++) {
            char *symptom = g_hash_table_add(seen, causes->pdata[k]) ? symptom_of(causes->pdata[k]) : NULL;
            if (symptom)
                g_hash_table_insert(places, symptom,
                                    GUINT_TO_POINTER(GPOINTER_TO_UINT(g_hash_table_lookup(places, symptom)) + 1));
        }
    }
    return places;
}

static unsigned root_of(const unsigned *parents, unsigned index) {
    while (parents[index] != index)
        index = parents[index];
    return index;
}

/* For each finding, an earlier one of the same cause, or itself. A waived finding never absorbs one that is not. */
static unsigned *link_by_cause(const GPtrArray *findings) {
    g_autoptr(GHashTable) places = count_places(findings);
    g_autoptr(GHashTable) holders = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    unsigned *parents = g_new(unsigned, findings->len);
    for (unsigned i = 0; i < findings->len; i++) {
        const zxc_finding *finding = findings->pdata[i];
        parents[i] = i;
        for (unsigned k = 0; k < finding->causes->len; k++) {
            g_autofree char *symptom = symptom_of(finding->causes->pdata[k]);
            const bool widespread =
                symptom && GPOINTER_TO_UINT(g_hash_table_lookup(places, symptom)) >= WIDESPREAD_PLACES;
            char *key = g_strjoin("\n", widespread ? symptom : finding->causes->pdata[k], finding->waiver, NULL);
            void *holder = NULL;
            if (g_hash_table_lookup_extended(holders, key, NULL, &holder)) {
                const unsigned one = root_of(parents, GPOINTER_TO_UINT(holder)), other = root_of(parents, i);
                parents[MAX(one, other)] = MIN(one, other);
            }
            g_hash_table_insert(holders, key, GUINT_TO_POINTER(i));
        }
    }
    return parents;
}

void zxc_verdict_group(zxc_verdict *verdict) {
    GPtrArray *findings = verdict->findings;
    g_ptr_array_sort(findings, compare_listed_findings);
    g_autofree unsigned *parents = link_by_cause(findings);
    for (unsigned i = findings->len; i-- > 0;) {
        if (parents[i] == i)
            continue;
        zxc_finding *kept = findings->pdata[root_of(parents, i)];
        const zxc_finding *joined = findings->pdata[i];
        kept->count += joined->count;
        add_all_sorted(kept->causes, joined->causes);
        add_all_sorted(kept->also, joined->also);
        g_ptr_array_remove_index(findings, i);
    }
    for (unsigned i = 0; i < findings->len; i++)
        g_clear_pointer(&((zxc_finding *)findings->pdata[i])->name, g_free);
    for (unsigned i = 0; i < findings->len; i++)
        name_finding(verdict, findings->pdata[i]);
}

void zxc_verdict_merge(zxc_verdict *whole, const zxc_verdict *part) {
    whole->tstates += part->tstates;
    for (unsigned i = 0; i < part->tests->len; i++) {
        const zxc_test_result *from = part->tests->pdata[i];
        zxc_test_result *test = zxc_verdict_test(whole, from->name);
        test->tstates += from->tstates;
        test->cases += from->cases;
        test->failed_cases += from->failed_cases;
        if (!test->skipped)
            test->skipped = g_strdup(from->skipped);
    }
    for (unsigned i = 0; i < part->coverage->len; i++) {
        const zxc_coverage *coverage = part->coverage->pdata[i];
        for (GTreeNode *bin = g_tree_node_first(coverage->bins); bin; bin = g_tree_node_next(bin))
            zxc_verdict_cover(whole, coverage->name, g_tree_node_key(bin), GPOINTER_TO_SIZE(g_tree_node_value(bin)));
    }
    add_all_sorted(whole->notes, part->notes);
    add_all_sorted(whole->troubles, part->troubles);
    for (unsigned i = 0; i < part->findings->len; i++)
        g_ptr_array_add(whole->findings, zxc_finding_copy(part->findings->pdata[i]));
    if (part->findings->len)
        zxc_verdict_group(whole);
}

zxc_exit zxc_verdict_status(const zxc_verdict *verdict) {
    for (unsigned i = 0; i < verdict->findings->len; i++)
        if (!((zxc_finding *)verdict->findings->pdata[i])->waiver)
            return ZXC_EXIT_DIVERGE;
    return verdict->troubles->len || !verdict->tstates ? ZXC_EXIT_TROUBLE : ZXC_EXIT_AGREE;
}
