#include "tb/core/verdict.h"

#include <string.h>

enum { LONGEST_NAME = 40 };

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
    verdict->differences = zxc_differences_new();
    verdict->changes = g_array_new(false, false, sizeof(zxc_change));
    verdict->names = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    verdict->mended = g_ptr_array_new_with_free_func(g_free);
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
    char *texts[] = {verdict->command,   verdict->subject, verdict->device,   verdict->fingerprint,
                     verdict->profile,   verdict->level,   verdict->left_out, verdict->ending,
                     verdict->reference, verdict->sources, verdict->revision, verdict->reference_revision,
                     verdict->filter,    verdict->proof,   verdict->culprit};
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
        g_free(texts[i]);
    GPtrArray *lists[] = {verdict->findings, verdict->tests,    verdict->coverage,
                          verdict->notes,    verdict->troubles, verdict->mended};
    for (size_t i = 0; i < G_N_ELEMENTS(lists); i++)
        g_ptr_array_unref(lists[i]);
    g_hash_table_unref(verdict->differences);
    g_hash_table_unref(verdict->names);
    g_array_unref(verdict->changes);
    g_free(verdict);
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
    unsigned number = GPOINTER_TO_UINT(g_hash_table_lookup(verdict->names, stem->str));
    do
        zxc_set_text(&finding->name, number ? "%s-%u" : "%s", stem->str, number + 1);
    while (number++ > 0 && g_hash_table_contains(verdict->names, finding->name));
    g_hash_table_insert(verdict->names, g_strdup(finding->name), GUINT_TO_POINTER(1));
    g_hash_table_insert(verdict->names, g_strdup(stem->str), GUINT_TO_POINTER(number));
}

void zxc_verdict_rename(zxc_verdict *verdict) {
    g_hash_table_remove_all(verdict->names);
    for (unsigned i = 0; i < verdict->findings->len; i++)
        name_finding(verdict, verdict->findings->pdata[i]);
}

/* For a finding that came whole: from a table of timings, or a report of the first release. */
static void make_differences(zxc_verdict *verdict, zxc_finding *finding) {
    g_autoptr(GString) causes = g_string_new("");
    for (unsigned i = 0; i < finding->causes->len; i++)
        zxc_append_entry(causes, "\n", finding->causes->pdata[i]);
    const char *place = finding->opcode ? finding->opcode : finding->register_name;
    const bool in_register = !finding->pin && finding->register_name;
    const char *how = zxc_intern("%s: %s [%s]", finding->origin ? finding->origin : "", finding->message, causes->str);
    zxc_difference difference = {.signal = zxc_interned(finding->pin  ? finding->pin
                                                        : in_register ? finding->register_name
                                                                      : ""),
                                 .how = how,
                                 .place = zxc_interned(place ? place : finding->subject),
                                 .part = zxc_interned(finding->peripheral),
                                 .quirk = zxc_interned(finding->quirk),
                                 .in_register = in_register,
                                 .approximate = true,
                                 .hits = finding->count,
                                 .size = finding->size,
                                 .test = zxc_interned(finding->test),
                                 .subject = zxc_interned(finding->subject),
                                 .message = zxc_interned(finding->message),
                                 .causes = causes->len ? zxc_interned(causes->str) : NULL,
                                 .waiver = zxc_interned(finding->waiver)};
    finding->shown = *zxc_differences_add(verdict->differences, &difference);
    difference.hits = 0;
    difference.subject = NULL;
    difference.size++;
    for (unsigned i = 0; i < finding->also->len; i++) {
        difference.place = zxc_interned(finding->also->pdata[i]);
        zxc_differences_add(verdict->differences, &difference);
    }
}

void zxc_verdict_add_finding(zxc_verdict *verdict, zxc_finding *finding) {
    if (!finding->shown.signal)
        make_differences(verdict, finding);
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

static void add_all_sorted(GPtrArray *list, const GPtrArray *more) {
    for (unsigned i = 0; i < more->len; i++)
        zxc_add_sorted(list, more->pdata[i]);
}

void zxc_verdict_merge(zxc_verdict *whole, zxc_verdict *part) {
    whole->tstates += part->tstates;
    whole->lost_tstates += part->lost_tstates;
    for (unsigned i = 0; i < part->tests->len; i++) {
        const zxc_test_result *from = part->tests->pdata[i];
        zxc_test_result *test = zxc_verdict_test(whole, from->name);
        test->tstates += from->tstates;
        test->cases += from->cases;
        test->failed_cases += from->failed_cases;
        test->lost_tstates += from->lost_tstates;
        test->lost_cases += from->lost_cases;
        if (!test->skipped)
            test->skipped = g_strdup(from->skipped);
    }
    for (unsigned i = 0; i < part->coverage->len; i++) {
        const zxc_coverage *coverage = part->coverage->pdata[i];
        for (GTreeNode *bin = g_tree_node_first(coverage->bins); bin; bin = g_tree_node_next(bin))
            zxc_verdict_cover(whole, coverage->name, g_tree_node_key(bin), GPOINTER_TO_SIZE(g_tree_node_value(bin)));
    }
    if (!whole->changes->len)
        g_array_append_vals(whole->changes, part->changes->data, part->changes->len);
    add_all_sorted(whole->notes, part->notes);
    add_all_sorted(whole->troubles, part->troubles);
    add_all_sorted(whole->mended, part->mended);
    GHashTableIter each;
    g_hash_table_iter_init(&each, part->differences);
    for (void *difference; g_hash_table_iter_next(&each, &difference, NULL);)
        zxc_differences_add(whole->differences, difference);
    while (part->findings->len > 0)
        g_ptr_array_add(whole->findings, g_ptr_array_steal_index(part->findings, part->findings->len - 1));
}

zxc_exit zxc_verdict_status(const zxc_verdict *verdict) {
    for (unsigned i = 0; i < verdict->findings->len; i++)
        if (zxc_finding_fails(verdict->findings->pdata[i]))
            return ZXC_EXIT_DIVERGE;
    return verdict->troubles->len || !(verdict->tstates || verdict->proof) ? ZXC_EXIT_TROUBLE : ZXC_EXIT_AGREE;
}
