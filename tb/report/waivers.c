#include "tb/report/waivers.h"

#include "support/suggest.h"
#include "support/text.h"

#include <string.h>

enum { VERSION = 1 };

/* The first four say where a difference lies. A waiver needs one of them, or it would not be narrow. */
typedef enum key { OPCODE, REGISTER, SUBJECT, QUIRK, PIN, PERIPHERAL, MESSAGE, MOST_HITS, REASON, KEYS } key;

static const char *const key_names[KEYS + 1] = {"opcode",     "register", "subject",   "quirk",  "pin",
                                                "peripheral", "message",  "most-hits", "reason", NULL};

typedef struct waiver {
    char *name;
    char *place; /* file and line */
    char *values[KEYS];
    uint64_t most_hits;
    uint64_t hits;
    bool partly; /* it fits a finding that fails elsewhere too */
} waiver;

struct zxc_waivers {
    GPtrArray *list;
};

static void free_waiver(void *element) {
    waiver *w = element;
    for (key k = 0; k < KEYS; k++) {
        g_free(w->values[k]);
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

/* Reading */

static bool check_version(const char *name, const char *value, GError **error) {
    uint64_t version = 0;
    if (g_ascii_strcasecmp(name, "version") != 0) {
        return zxc_fail(error, "'%s' comes before the first [name] of a waiver", name);
    }
    return (zxc_parse_number(value, &version) && version == VERSION) ||
           zxc_fail(error, "these waivers are of version %s, and this release reads version %d", value, VERSION);
}

static bool set_value(waiver *w, const char *name, const char *value, GError **error) {
    key k = 0;
    while (k < KEYS && g_ascii_strcasecmp(name, key_names[k]) != 0) {
        k++;
    }
    if (k == KEYS) {
        const char *meant = zxc_suggest(name, key_names);
        return meant ? zxc_fail(error, "unknown key '%s'; did you mean '%s'?", name, meant)
                     : zxc_fail(error, "unknown key '%s'", name);
    }
    if (w->values[k] || !*value) {
        return zxc_fail(error, "'%s' %s", name, *value ? "is given twice" : "is empty");
    }
    if (k <= PERIPHERAL && strpbrk(value, "*?")) {
        return zxc_fail(error, "a waiver must be narrow: name each %s, with no * or ?", key_names[k]);
    }
    w->values[k] = g_strdup(value);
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
    if (!equals) {
        return zxc_fail(error, "expected [name] or key = value");
    }
    *equals = '\0';
    const char *name = g_strstrip(line), *value = g_strstrip(equals + 1);
    return *current ? set_value(*current, name, value, error) : check_version(name, value, error);
}

static bool check_waiver(const waiver *w, GError **error) {
    if (!w->values[REASON]) {
        return zxc_fail(error, "%s: the waiver [%s] has no reason", w->place, w->name);
    }
    return w->values[OPCODE] || w->values[REGISTER] || w->values[SUBJECT] || w->values[QUIRK] ||
           zxc_fail(error, "%s: the waiver [%s] is too wide: give it an opcode, a register, a subject or a quirk",
                    w->place, w->name);
}

bool zxc_waivers_parse(zxc_waivers *waivers, const char *name, const char *text, GError **error) {
    g_autofree char *copy = g_strdup(text);
    waiver *current = NULL;
    char *rest = copy;
    for (unsigned number = 1; rest; number++) {
        char *line = strsep(&rest, "\n");
        g_strstrip(line);
        g_autofree char *place = g_strdup_printf("%s:%u", name, number);
        if (*line && *line != '#' && *line != ';' && !read_line(waivers->list, &current, line, place, error)) {
            g_prefix_error(error, "%s: ", place);
            return false;
        }
    }
    for (unsigned i = 0; i < waivers->list->len; i++) {
        if (!check_waiver(waivers->list->pdata[i], error)) {
            return false;
        }
    }
    return true;
}

/* Matching */

/* Letter case, spaces, and the signs of "$E3" and "+ex-sp-order" make no difference. */
static bool same_words(const char *a, const char *b) {
    static const char ignored[] = " \t$+";
    for (;; a++, b++) {
        a += strspn(a, ignored);
        b += strspn(b, ignored);
        if (!*a || g_ascii_tolower(*a) != g_ascii_tolower(*b)) {
            return !*a && !*b;
        }
    }
}

/* A key that is not given allows anything. */
static bool allows(const char *list, const char *text) {
    g_auto(GStrv) entries = g_strsplit(list ? list : "", ",", -1);
    for (char **entry = entries; text && *entry; entry++) {
        if (same_words(*entry, text)) {
            return true;
        }
    }
    return !list;
}

static bool allows_quirks(const char *list, const char *changes) {
    g_auto(GStrv) each = g_strsplit(changes ? changes : "", " ", -1);
    bool all = !list || *each;
    for (char **change = each; *change; change++) {
        all &= allows(list, *change);
    }
    return all;
}

/* `place` is one of the opcodes or registers that fail in the finding's way. */
static bool covers(const waiver *w, const zxc_finding *finding, const char *place) {
    char *const *v = w->values;
    const char *opcode = finding->opcode ? place : NULL,
               *register_name = finding->opcode ? finding->register_name : place;
    /* A subject names only the place that the finding shows. */
    bool is_shown = g_strcmp0(place, finding->opcode ? finding->opcode : finding->register_name) == 0;
    return allows(v[OPCODE], opcode) && allows(v[REGISTER], register_name) && allows(v[PIN], finding->pin) &&
           allows(v[PERIPHERAL], finding->peripheral) && allows_quirks(v[QUIRK], finding->quirk) &&
           (!v[SUBJECT] || (is_shown && same_words(v[SUBJECT], finding->subject))) &&
           (!v[MESSAGE] || strstr(finding->message, v[MESSAGE]));
}

/* The waivers that between them cover every place of the finding; empty if some place is not covered. */
static GPtrArray *find_cover(const zxc_waivers *waivers, const zxc_finding *finding) {
    GPtrArray *cover = g_ptr_array_new();
    bool whole = true;
    for (unsigned i = 0; i <= finding->also->len; i++) {
        const char *shown = finding->opcode ? finding->opcode : finding->register_name;
        const char *place = i < finding->also->len ? finding->also->pdata[i] : shown;
        unsigned k = 0;
        while (k < waivers->list->len && !covers(waivers->list->pdata[k], finding, place)) {
            k++;
        }
        whole &= k < waivers->list->len;
        if (k < waivers->list->len && !g_ptr_array_find(cover, waivers->list->pdata[k], NULL)) {
            g_ptr_array_add(cover, waivers->list->pdata[k]);
        }
    }
    for (unsigned i = 0; i < cover->len; i++) {
        waiver *w = cover->pdata[i];
        w->partly |= !whole;
        w->hits += whole ? finding->count : 0;
    }
    g_ptr_array_set_size(cover, whole ? (int)cover->len : 0);
    return cover;
}

static void waive(zxc_finding *finding, const GPtrArray *cover) {
    g_autoptr(GString) reasons = g_string_new(NULL);
    for (unsigned i = 0; i < cover->len; i++) {
        const waiver *w = cover->pdata[i];
        if (w->hits > w->most_hits) {
            return;
        }
        g_string_append_printf(reasons, "%s%s", i ? "; " : "", w->values[REASON]);
    }
    if (cover->len) {
        zxc_set_text(&finding->waiver, "%s", reasons->str);
    }
}

static void note_hits(const waiver *w, zxc_verdict *verdict) {
    g_autoptr(GString) line = g_string_new(NULL);
    g_string_printf(line, "waiver [%s] (%s)", w->name, w->place);
    if (w->hits) {
        g_string_append_printf(line, ": %s hit%s", zxc_grouped(w->hits).text, w->hits == 1 ? "" : "s");
    }
    if (w->hits > w->most_hits) {
        g_string_append_printf(line, ", more than its most-hits of %s, so it waives nothing", w->values[MOST_HITS]);
    } else if (w->partly) {
        g_string_append(line, ": it covers only some opcodes or registers of a finding, which therefore stands");
    } else if (!w->hits) {
        g_string_append(line, " no longer fires");
    }
    zxc_add_sorted(verdict->notes, line->str);
}

/* A case stops at its divergence, waived or not, so a suite that mostly fails has mostly not been run. */
static void refuse_to_swallow_the_suite(zxc_verdict *verdict) {
    uint64_t cases = 0, failed = 0;
    for (unsigned i = 0; i < verdict->tests->len; i++) {
        cases += ((const zxc_test_result *)verdict->tests->pdata[i])->cases;
        failed += ((const zxc_test_result *)verdict->tests->pdata[i])->failed_cases;
    }
    if (failed > cases / 2 && zxc_verdict_status(verdict) == ZXC_EXIT_AGREE) {
        g_autofree char *line = g_strdup_printf("the waivers swallow %s of %s cases, so too little was verified",
                                                zxc_grouped(failed).text, zxc_grouped(cases).text);
        zxc_add_sorted(verdict->troubles, line);
    }
}

void zxc_waivers_apply(zxc_waivers *waivers, zxc_verdict *verdict) {
    g_autoptr(GPtrArray) covers_found = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    for (unsigned i = 0; i < verdict->findings->len; i++) {
        g_ptr_array_add(covers_found, find_cover(waivers, verdict->findings->pdata[i]));
    }
    for (unsigned i = 0; i < verdict->findings->len; i++) {
        waive(verdict->findings->pdata[i], covers_found->pdata[i]);
    }
    if (verdict->shard_count > 1) {
        return;
    }
    for (unsigned i = 0; i < waivers->list->len; i++) {
        note_hits(waivers->list->pdata[i], verdict);
    }
    refuse_to_swallow_the_suite(verdict);
}
