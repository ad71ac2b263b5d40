#include "tb/core/difference.h"

#include <string.h>

enum { KEY_FIELDS = 7 };

const char *const zxc_kind_names[] = {"value", "timing", NULL};
const char *const zxc_standing_names[] = {"", "new", "changed", "known", NULL};

#define FIELD(name) \
    { #name, offsetof(zxc_difference, name) }

const zxc_text_field zxc_difference_fields[] = {
    FIELD(place), FIELD(signal),  FIELD(how),     FIELD(input),  FIELD(part),     FIELD(quirk),  FIELD(lead),
    FIELD(test),  FIELD(subject), FIELD(message), FIELD(causes), FIELD(suspects), FIELD(waiver), {0},
};

const char *zxc_intern(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return zxc_interned(text);
}

const char *zxc_bits_words(uint64_t bits) {
    return __builtin_popcountll(bits) == 1 ? zxc_intern("bit %d", __builtin_ctzll(bits)) : zxc_interned("several bits");
}

bool zxc_same_difference(const zxc_difference *a, const zxc_difference *b) {
    return memcmp(a, b, KEY_FIELDS * sizeof a->signal) == 0; // NOLINT(bugprone-suspicious-memory-comparison): pointers
}

int zxc_compare_differences(const zxc_difference *a, const zxc_difference *b) {
    if (a->size != b->size)
        return a->size < b->size ? -1 : 1;
    int order = 0;
    for (const zxc_text_field *field = zxc_difference_fields; field < zxc_difference_fields + KEY_FIELDS + 1; field++)
        if (!order && *zxc_text_at(a, field) != *zxc_text_at(b, field))
            order = g_strcmp0(*zxc_text_at(a, field), *zxc_text_at(b, field));
    if (order || a->seed != b->seed)
        return order ? order : a->seed < b->seed ? -1 : 1;
    return (a->case_number > b->case_number) - (a->case_number < b->case_number);
}

const char *zxc_lead_name(const zxc_difference *difference) {
    return zxc_intern("%s@%s", difference->signal, difference->place);
}

static unsigned hash_difference(const void *difference) {
    uint64_t hash = 0;
    for (unsigned i = 0; i < KEY_FIELDS; i++)
        hash = zxc_stir(hash, (uintptr_t)*zxc_text_at(difference, &zxc_difference_fields[i]));
    return (unsigned)hash;
}

static gboolean equal_differences(const void *a, const void *b) {
    return zxc_same_difference(a, b);
}

GHashTable *zxc_differences_new(void) {
    return g_hash_table_new_full(hash_difference, equal_differences, g_free, NULL);
}

zxc_difference *zxc_differences_add(GHashTable *set, const zxc_difference *difference) {
    zxc_difference *own = g_hash_table_lookup(set, difference);
    if (!own) {
        own = g_memdup2(difference, sizeof *difference);
        g_hash_table_add(set, own);
        return own;
    }
    const zxc_difference before = *own;
    if (zxc_compare_differences(difference, own) < 0)
        *own = *difference;
    const bool same_case = difference->last_case && difference->last_case == before.last_case;
    own->hits = before.hits + (same_case ? 0 : difference->hits);
    own->last_case = difference->last_case;
    own->bits = before.bits | difference->bits;
    own->directed = before.directed || difference->directed;
    own->digest = before.digest + difference->digest;
    return own;
}

static int compare_listed(const void *a, const void *b) {
    return zxc_compare_differences(*(zxc_difference *const *)a, *(zxc_difference *const *)b);
}

GPtrArray *zxc_differences_sorted(GHashTable *set) {
    GPtrArray *list = g_ptr_array_sized_new(g_hash_table_size(set));
    GHashTableIter each;
    g_hash_table_iter_init(&each, set);
    for (void *difference; g_hash_table_iter_next(&each, &difference, NULL);)
        g_ptr_array_add(list, difference);
    g_ptr_array_sort(list, compare_listed);
    return list;
}
