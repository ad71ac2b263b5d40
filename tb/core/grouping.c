/* From differences to findings. Grouping is a guess made for the reader, so it decides nothing: it never joins
 * differences that are judged differently. Unless one may follow from the other, it does not join one of timing with
 * one of value, or values whose wrong bits have nothing in common. */
#include <string.h>

#include "tb/core/verdict.h"

enum { WIDESPREAD_FAMILIES = 3, BYTE_BITS = 8 };

typedef struct grouper {
    GPtrArray *differences; /* in the total order */
    unsigned *parents;      /* for each, an earlier one of its group, or itself */
    GHashTable *holders;    /* a key -> a difference that has it */
    GHashTable *families;   /* a symptom -> in how many it has been seen */
} grouper;

static unsigned root_of(unsigned *parents, unsigned index) {
    while (parents[index] != index)
        index = parents[index] = parents[parents[index]];
    return index;
}

static const char *symptom_of(const char *cause) {
    const char *at = strchr(cause, '@');
    return at ? zxc_intern("%.*s", (int)(at - cause), cause) : NULL;
}

static void count_families(grouper *g) {
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    for (unsigned i = 0; i < g->differences->len; i++) {
        const char *all = ((zxc_difference *)g->differences->pdata[i])->causes;
        g_auto(GStrv) causes = g_strsplit(all ? all : "", "\n", -1);
        for (char **cause = causes; *cause; cause++) {
            void *symptom = g_hash_table_add(seen, (void *)zxc_interned(*cause)) ? (void *)symptom_of(*cause) : NULL;
            if (symptom)
                g_hash_table_insert(g->families, symptom,
                                    GUINT_TO_POINTER(GPOINTER_TO_UINT(g_hash_table_lookup(g->families, symptom)) + 1));
        }
    }
}

/* Joins the difference to the others that hold the key. */
static void join(grouper *g, unsigned index, const char *key, unsigned aspect) {
    const zxc_difference *d = g->differences->pdata[index];
    g_autofree char *whole = g_strdup_printf("%s\n%u %d %s", key, aspect, d->standing, d->waiver ? d->waiver : "");
    void *holder = NULL;
    if (!g_hash_table_lookup_extended(g->holders, whole, NULL, &holder)) {
        g_hash_table_insert(g->holders, g_steal_pointer(&whole), GUINT_TO_POINTER(index));
        return;
    }
    const unsigned one = root_of(g->parents, GPOINTER_TO_UINT(holder)), other = root_of(g->parents, index);
    g->parents[MAX(one, other)] = MIN(one, other);
}

static void join_by_causes(grouper *g, unsigned index) {
    const zxc_difference *d = g->differences->pdata[index];
    uint8_t bits = 0;
    for (uint64_t rest = d->bits; rest; rest >>= BYTE_BITS)
        bits |= (uint8_t)rest;
    /* Where a jump goes is wrong as a whole, so it may also join what has no bits. */
    const unsigned aspects = bits | (unsigned)(!bits || strcmp(d->how, "several bits in fetch") == 0) << BYTE_BITS;
    g_auto(GStrv) causes = g_strsplit(d->causes ? d->causes : "", "\n", -1);
    for (char **cause = causes; *cause; cause++) {
        const char *symptom = symptom_of(*cause);
        const bool widespread = GPOINTER_TO_UINT(g_hash_table_lookup(g->families, symptom)) >= WIDESPREAD_FAMILIES;
        for (unsigned bit = 0; bit <= BYTE_BITS; bit++)
            if (aspects >> bit & 1)
                join(g, index, widespread ? symptom : *cause, d->kind * (BYTE_BITS + 1) + bit);
    }
    if (d->approximate)
        join(g, index, d->how, 0);
}

/* A difference whose cause was not traced goes with the first that looks the same. */
static void join_untraced(grouper *g) {
    g_hash_table_remove_all(g->holders);
    g_autoptr(GHashTable) looks = g_hash_table_new(NULL, NULL);
    for (unsigned i = 0; i < g->differences->len; i++) {
        const zxc_difference *d = g->differences->pdata[i];
        const char *look = zxc_intern("%s %s", d->signal, d->how);
        if (!d->lead && (g_hash_table_add(looks, (void *)look) || !d->causes))
            join(g, i, look, 0);
    }
}

/* A fault in one part also upsets the tests of others. What those show goes with the plainest finding about a part that
 * they suspect, and joins no two findings. */
static void join_bystanders(grouper *g) {
    g_autoptr(GPtrArray) firsts = g_ptr_array_new();
    g_hash_table_remove_all(g->holders);
    for (unsigned i = 0; i < g->differences->len; i++) {
        const zxc_difference *d = g->differences->pdata[i];
        if (!d->part || d->lead || root_of(g->parents, i) != i)
            continue;
        g_auto(GStrv) suspects = g_strsplit(d->suspects ? d->suspects : "", ", ", -1);
        const zxc_difference *culprit = NULL;
        for (unsigned k = 0; k < firsts->len && !culprit; k++) {
            const zxc_difference *first = firsts->pdata[k];
            if (g_strv_contains((const char *const *)suspects, first->part) && first->standing == d->standing &&
                g_strcmp0(first->waiver, d->waiver) == 0)
                culprit = first;
        }
        g_autofree char *key = g_strdup_printf("%p", (const void *)(culprit ? culprit : d));
        join(g, i, key, 0);
        if (!culprit)
            g_ptr_array_add(firsts, (void *)d);
    }
}

/* A difference that follows from another goes into its finding, and joins no two findings. */
static void join_followers(grouper *g) {
    g_hash_table_remove_all(g->holders);
    g_autoptr(GHashTable) leads = g_hash_table_new(NULL, NULL);
    for (unsigned i = 0; i < g->differences->len; i++)
        g_hash_table_add(leads, (void *)((zxc_difference *)g->differences->pdata[i])->lead);
    for (unsigned i = 0; i < g->differences->len && g_hash_table_size(leads) > 1; i++) {
        const zxc_difference *d = g->differences->pdata[i];
        const char *name = d->lead ? NULL : zxc_lead_name(d);
        if (name && g_hash_table_remove(leads, name))
            join(g, i, name, 0);
    }
    for (unsigned i = 0; i < g->differences->len; i++) {
        const zxc_difference *d = g->differences->pdata[i];
        if (d->lead)
            join(g, i, d->lead, 0);
    }
}

static zxc_finding *finding_of_few_words(const zxc_difference *d) {
    zxc_finding *finding = zxc_finding_new();
    finding->subject = g_strdup(d->subject ? d->subject : d->place);
    finding->message = g_strdup(d->message ? d->message : d->how);
    finding->pin = d->in_register || !*d->signal ? NULL : g_strdup(d->signal);
    finding->register_name = d->in_register ? g_strdup(d->signal) : NULL;
    finding->opcode = !d->part && !d->place[strspn(d->place, "0123456789ABCDEF ")] ? g_strdup(d->place) : NULL;
    finding->peripheral = g_strdup(d->part);
    finding->test = g_strdup(d->test);
    finding->shown = *d;
    return finding;
}

static int compare_texts(const void *a, const void *b) {
    return strcmp(*(char *const *)a, *(char *const *)b);
}

static void fill_list(GPtrArray *list, GHashTable *texts) {
    g_ptr_array_set_size(list, 0);
    GHashTableIter each;
    g_hash_table_iter_init(&each, texts);
    for (void *text; g_hash_table_iter_next(&each, &text, NULL);)
        g_ptr_array_add(list, g_strdup(text));
    g_ptr_array_sort(list, compare_texts);
}

/* Differences at one place mostly show in the same cases, so a place counts its most frequent. */
static void sum_up(zxc_finding *finding) {
    g_autoptr(GHashTable) places = g_hash_table_new(NULL, NULL);
    g_autoptr(GHashTable) causes = g_hash_table_new(NULL, NULL);
    const zxc_difference *first = finding->differences->pdata[0];
    finding->count = 0;
    for (unsigned i = 0; i < finding->differences->len; i++) {
        const zxc_difference *d = finding->differences->pdata[i];
        const size_t most = GPOINTER_TO_SIZE(g_hash_table_lookup(places, d->place));
        if (d->lead && !first->lead)
            continue;
        finding->count += MAX(d->hits, most) - most;
        g_hash_table_insert(places, (void *)d->place, GSIZE_TO_POINTER(MAX(d->hits, most)));
        g_auto(GStrv) keys = g_strsplit(d->causes ? d->causes : "", "\n", -1);
        for (char **key = keys; *key; key++)
            g_hash_table_add(causes, (void *)zxc_interned(*key));
    }
    fill_list(finding->also, places);
    fill_list(finding->causes, causes);
    finding->size = first->size;
    const char *texts[] = {first->waiver, finding->shown.quirk,
                           first->standing ? zxc_standing_names[first->standing] : NULL};
    char **fields[] = {&finding->waiver, &finding->quirk, &finding->standing};
    for (size_t i = 0; i < G_N_ELEMENTS(fields); i++) {
        g_free(*fields[i]);
        *fields[i] = g_strdup(texts[i]);
    }
}

/* The findings that there are, by the difference that each shows. The table owns them. */
static GHashTable *take_findings(zxc_verdict *verdict) {
    GHashTable *findings = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)zxc_finding_free);
    while (verdict->findings->len > 0) {
        zxc_finding *finding = g_ptr_array_steal_index(verdict->findings, verdict->findings->len - 1);
        void *shown = g_hash_table_lookup(verdict->differences, &finding->shown);
        const zxc_finding *rival = g_hash_table_lookup(findings, shown);
        if (rival && zxc_compare_differences(&rival->shown, &finding->shown) < 0)
            zxc_finding_free(finding);
        else
            g_hash_table_insert(findings, shown, finding);
    }
    return findings;
}

void zxc_verdict_group(zxc_verdict *verdict) {
    g_autoptr(GPtrArray) differences = zxc_differences_sorted(verdict->differences);
    g_autofree unsigned *parents = g_new(unsigned, differences->len);
    g_autoptr(GHashTable) holders = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GHashTable) families = g_hash_table_new(NULL, NULL);
    grouper g = {differences, parents, holders, families};
    count_families(&g);
    for (unsigned i = 0; i < differences->len; i++) {
        parents[i] = i;
        if (!((zxc_difference *)differences->pdata[i])->lead)
            join_by_causes(&g, i);
    }
    join_untraced(&g);
    join_bystanders(&g);
    join_followers(&g);

    g_autoptr(GHashTable) shown = take_findings(verdict);
    g_autofree zxc_finding **findings = g_new0(zxc_finding *, differences->len);
    for (unsigned i = 0; i < differences->len; i++) {
        zxc_finding **finding = &findings[root_of(parents, i)];
        if (!*finding && g_hash_table_steal_extended(shown, differences->pdata[i], NULL, (void **)finding))
            g_ptr_array_set_size((*finding)->differences, 0);
    }
    for (unsigned i = 0; i < differences->len; i++) {
        zxc_finding **finding = &findings[root_of(parents, i)];
        if (!*finding)
            *finding = finding_of_few_words(differences->pdata[i]);
        if (parents[i] == i)
            zxc_verdict_add_finding(verdict, *finding);
        g_ptr_array_add((*finding)->differences, differences->pdata[i]);
    }
    for (unsigned i = 0; i < verdict->findings->len; i++)
        sum_up(verdict->findings->pdata[i]);
}
