#include "tb/report/waivers.h"

#include "support/number.h"
#include "support/suggest.h"
#include "support/text.h"
#include "tb/report/places.h"

#include <string.h>

enum { VERSION = 1 };

/* Those up to HOW say which difference is meant. A waiver needs one of them, or it would not be narrow. */
typedef enum key {
    OPCODE,
    PLACE,
    REGISTER,
    SUBJECT,
    QUIRK,
    TAKE,
    HOW,
    PIN,
    INPUT,
    PERIPHERAL,
    MESSAGE,
    MOST_HITS,
    REASON,
    KEYS
} key;

static const char *const key_names[KEYS + 1] = {"opcode",  "place",     "register", "subject", "quirk",
                                                "take",    "how",       "pin",      "input",   "peripheral",
                                                "message", "most-hits", "reason",   NULL};

typedef struct waiver {
    char *name;
    char *place; /* file and line */
    char *values[KEYS];
    char **lists[KEYS]; /* each value, split at its commas */
    uint64_t most_hits;
} waiver;

struct zxc_waivers {
    GPtrArray *list;
};

static void free_waiver(void *element) {
    waiver *w = element;
    for (key k = 0; k < KEYS; k++) {
        g_free(w->values[k]);
        g_strfreev(w->lists[k]);
    }
    g_free(w->name);
    g_free(w->place);
    g_free(w);
}

zxc_waivers *zxc_waivers_new(void) {
    zxc_waivers *waivers = g_new(zxc_waivers, 1);
    waivers->list = g_ptr_array_new_with_free_func(free_waiver);
    return waivers;
}

void zxc_waivers_free(zxc_waivers *waivers) {
    g_ptr_array_unref(waivers->list);
    g_free(waivers);
}

static bool check_version(const char *name, const char *value, GError **error) {
    uint64_t version = 0;
    if (g_ascii_strcasecmp(name, "version") != 0)
        return zxc_fail(error, "'%s' comes before the first [name] of a waiver", name);
    return (zxc_parse_number(value, &version) && version == VERSION) ||
           zxc_fail(error, "these waivers are of version %s, and this release reads version %d", value, VERSION);
}

static bool set_value(waiver *w, const char *name, const char *value, GError **error) {
    key k = 0;
    while (k < KEYS && g_ascii_strcasecmp(name, key_names[k]) != 0)
        k++;
    if (k == KEYS) {
        const char *meant = zxc_suggest(name, key_names);
        return meant ? zxc_fail(error, "unknown key '%s'; did you mean '%s'?", name, meant)
                     : zxc_fail(error, "unknown key '%s'", name);
    }
    if (w->values[k] || !*value)
        return zxc_fail(error, "'%s' %s", name, *value ? "is given twice" : "is empty");
    if (k <= PERIPHERAL && strpbrk(value, "*?"))
        return zxc_fail(error, "a waiver must be narrow: name each %s, with no * or ?", key_names[k]);
    w->values[k] = g_strdup(value);
    w->lists[k] = g_strsplit(value, ",", -1);
    return k != MOST_HITS || zxc_parse_number(value, &w->most_hits) || zxc_fail(error, "'%s' is not a number", value);
}

static bool read_line(GPtrArray *list, waiver **current, char *line, const char *place, GError **error) {
    if (*line == '[' && g_str_has_suffix(line, "]")) {
        *current = g_new(waiver, 1);
        **current = (waiver){g_strndup(line + 1, strlen(line) - 2), g_strdup(place), .most_hits = UINT64_MAX};
        g_ptr_array_add(list, *current);
        return true;
    }
    char *equals = strchr(line, '=');
    if (!equals)
        return zxc_fail(error, "expected [name] or key = value");
    *equals = '\0';
    const char *name = g_strstrip(line), *value = g_strstrip(equals + 1);
    return *current ? set_value(*current, name, value, error) : check_version(name, value, error);
}

static bool check_waiver(const waiver *w, GError **error) {
    if (!w->values[REASON])
        return zxc_fail(error, "%s: the waiver [%s] has no reason", w->place, w->name);
    for (key k = OPCODE; k < HOW; k++)
        if (w->values[k])
            return true;
    return (w->values[HOW] && w->values[PIN]) ||
           zxc_fail(error,
                    "%s: the waiver [%s] is too wide: give it an opcode, a place, a register, a subject, a quirk, "
                    "something to take, or a pin and how it differs",
                    w->place, w->name);
}

bool zxc_waivers_parse(zxc_waivers *waivers, const char *name, const char *text, GError **error) {
    g_autoptr(GString) copy = g_string_new(text);
    g_string_replace(copy, "\u00A0", " ", 0); /* the no-break space that comes with text copied from a web page */
    waiver *current = NULL;
    char *rest = copy->str;
    for (unsigned number = 1; rest; number++) {
        char *line = strsep(&rest, "\n");
        g_strstrip(line);
        g_autofree char *place = g_strdup_printf("%s:%u", name, number);
        if (*line && *line != '#' && *line != ';' && !read_line(waivers->list, &current, line, place, error)) {
            g_prefix_error(error, "%s: ", place);
            return false;
        }
    }
    for (unsigned i = 0; i < waivers->list->len; i++)
        if (!check_waiver(waivers->list->pdata[i], error))
            return false;
    return true;
}

/* A key that is not given allows anything. */
static bool allows(char *const *list, const char *text) {
    for (char *const *entry = list; list && text && *entry; entry++)
        if (zxc_entry_names_place(*entry, text))
            return true;
    return !list;
}

static bool allows_each(char *const *list, const char *texts, const char *separator) {
    if (!list)
        return true;
    g_auto(GStrv) each = g_strsplit(texts ? texts : "", separator, -1);
    bool all = *each;
    for (char **text = each; *text; text++)
        all &= allows(list, *text);
    return all;
}

/* Either bit of WZ that can be read out stands for the register. */
static bool allows_register(char *const *list, const zxc_difference *d) {
    if (d->in_register && g_str_has_prefix(d->signal, "WZ"))
        return allows(list, "WZ") || allows(list, "WZ bit 11") || allows(list, "WZ bit 13");
    return allows(list, d->in_register ? d->signal : d->place);
}

static bool allows_subject(const char *subject, const zxc_difference *d) {
    g_autofree char *activity = subject && d->subject ? g_strndup(d->subject, strcspn(d->subject, ":")) : NULL;
    return !subject || (activity && (zxc_same_words(subject, d->subject) || zxc_same_words(subject, activity)));
}

/* Each wrong flag is a difference of its own, so "(flags 5, 3)" stands for two. */
static bool allows_message(const char *text, const zxc_difference *d) {
    const char *flags = text ? strstr(text, "flags ") : NULL;
    if (!flags || !g_str_has_prefix(d->how, "flag "))
        return !text || (d->message && strstr(d->message, text));
    g_auto(GStrv) names = g_strsplit_set(flags + strlen("flags "), ",)", -1);
    return allows(names, d->how + strlen("flag "));
}

static bool covers(const waiver *w, const zxc_difference *d) {
    char **const *lists = w->lists;
    const char *pin = d->in_register ? NULL : d->signal;
    /* A finding may span pins and registers, so a waiver that names both takes either. */
    const bool signal_fits = lists[PIN] && lists[REGISTER] && !d->part
                                 ? allows(lists[PIN], pin) || allows_register(lists[REGISTER], d)
                                 : allows(lists[PIN], pin) && allows_register(lists[REGISTER], d);
    return signal_fits && allows(lists[PERIPHERAL], d->part) &&
           ((d->part && !d->test) || allows(lists[INPUT], d->input ? d->input : "none")) &&
           (allows(lists[HOW], d->how) || (d->bits && allows(lists[HOW], "value"))) &&
           (allows(lists[TAKE], d->place) || allows(lists[TAKE], pin)) && allows(lists[OPCODE], d->place) &&
           allows(lists[PLACE], d->place) && allows_each(lists[QUIRK], d->quirk, " ") &&
           allows_subject(w->values[SUBJECT], d) && allows_message(w->values[MESSAGE], d);
}

bool zxc_waivers_cover(const zxc_waivers *waivers, const zxc_difference *difference) {
    for (unsigned i = 0; i < waivers->list->len; i++)
        if (covers(waivers->list->pdata[i], difference))
            return true;
    return false;
}

void zxc_waivers_list_taken(const zxc_waivers *waivers, GPtrArray *names) {
    for (unsigned i = 0; i < waivers->list->len; i++) {
        const waiver *w = waivers->list->pdata[i];
        unsigned keys = 0;
        for (key k = 0; k < KEYS; k++)
            keys += w->values[k] != NULL;
        for (char **name = w->lists[TAKE]; name && *name && keys == 2; name++)
            g_ptr_array_add(names, g_strstrip(*name));
    }
}

/* Differences at one place mostly show in the same cases, so a place counts its most frequent. */
static uint64_t count_hits(const GPtrArray *covered) {
    g_autoptr(GHashTable) places = g_hash_table_new(NULL, NULL);
    uint64_t hits = 0;
    for (unsigned i = 0; i < covered->len; i++) {
        const zxc_difference *d = covered->pdata[i];
        const size_t most = GPOINTER_TO_SIZE(g_hash_table_lookup(places, d->place));
        hits += MAX(d->hits, most) - most;
        g_hash_table_insert(places, (void *)d->place, GSIZE_TO_POINTER(MAX(d->hits, most)));
    }
    return hits;
}

static void apply(const waiver *w, const GPtrArray *differences, zxc_verdict *verdict) {
    g_autoptr(GPtrArray) covered = g_ptr_array_new();
    for (unsigned i = 0; i < differences->len; i++)
        if (covers(w, differences->pdata[i]))
            g_ptr_array_add(covered, differences->pdata[i]);
    const uint64_t hits = count_hits(covered);
    for (unsigned i = 0; i < covered->len && hits <= w->most_hits; i++) {
        zxc_difference *d = covered->pdata[i];
        d->waiver = d->waiver ? d->waiver : zxc_interned(w->values[REASON]);
    }
    if (verdict->shard_count > 1 || (!covered->len && w->values[TAKE]))
        return;
    g_autofree char *excess =
        g_strconcat(", more than its most-hits of ", w->values[MOST_HITS], ", so it waives nothing", NULL);
    if (covered->len)
        zxc_add_line(verdict->notes, "waiver [%s] (%s): %s hit%s%s", w->name, w->place, zxc_grouped(hits).text,
                     hits == 1 ? "" : "s", hits > w->most_hits ? excess : "");
    else
        zxc_add_line(verdict->notes, "waiver [%s] (%s) no longer fires", w->name, w->place);
}

void zxc_waivers_apply(const zxc_waivers *waivers, const GPtrArray *differences, zxc_verdict *verdict) {
    for (unsigned i = 0; i < waivers->list->len; i++)
        apply(waivers->list->pdata[i], differences, verdict);
}

static void add_list(GString *text, key k, const GPtrArray *entries) {
    g_autofree char *list = zxc_list_places(entries);
    if (entries->len)
        g_string_append_printf(text, "%s = %s\n", key_names[k], list);
}

/* The places are left out where the seed decides which of them show: if they are very many, or an input is needed. */
char *zxc_waiver_for(const zxc_finding *finding) {
    enum { VERY_MANY = 1000, MANY = 8 };
    GPtrArray *lists[KEYS];
    for (key k = 0; k < KEYS; k++)
        lists[k] = g_ptr_array_new_with_free_func(g_free);
    bool all_opcodes = true, any_bits = false, needs_input = true;
    const zxc_difference *first = finding->differences->len ? finding->differences->pdata[0] : &finding->shown;
    for (unsigned i = 0; i < finding->differences->len; i++) {
        const zxc_difference *d = finding->differences->pdata[i];
        zxc_page page = ZXC_PAGE_BASE;
        uint8_t opcode = 0;
        if (zxc_goes_with_lead(d) && !first->lead)
            continue;
        all_opcodes &= zxc_parse_opcode(d->place, &page, &opcode);
        any_bits |= d->bits && (d->bits != first->bits || __builtin_popcountll(d->bits) > 1);
        needs_input &= d->input && !d->part;
        zxc_add_sorted(lists[PLACE], d->place);
        if (d->approximate)
            continue;
        zxc_add_sorted(lists[d->in_register ? REGISTER : PIN], d->signal);
        zxc_add_sorted(lists[d->bits ? MESSAGE : HOW], d->how);
        zxc_add_sorted(lists[INPUT], d->input ? d->input : "none");
    }
    for (unsigned i = 0; i < lists[MESSAGE]->len; i++)
        zxc_add_sorted(lists[HOW], any_bits ? "value" : lists[MESSAGE]->pdata[i]);
    GString *text = g_string_new("");
    g_string_printf(text, "[%s]\nreason = accepted as it stands\n", finding->name);
    if (first->approximate || lists[PLACE]->len < (needs_input ? MANY : VERY_MANY))
        add_list(text, all_opcodes ? OPCODE : PLACE, lists[PLACE]);
    add_list(text, REGISTER, lists[REGISTER]);
    add_list(text, PIN, lists[PIN]);
    add_list(text, HOW, lists[HOW]);
    if ((lists[INPUT]->len > 1 || first->input) && lists[INPUT]->len < 2 * MANY)
        add_list(text, INPUT, lists[INPUT]);
    for (key k = 0; k < KEYS; k++)
        g_ptr_array_unref(lists[k]);
    return g_string_free(text, false);
}
