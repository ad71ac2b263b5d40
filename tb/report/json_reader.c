/* A member that is not known is passed over, so that later releases may add some. One that the verdict rests on must
 * be there: a report that has lost its findings must not read as a pass. */
#include "tb/report/json.h"

#include "support/text.h"
#include "tb/report/report.h"

#include <string.h>

enum { DECIMAL = 10, WIDEST_ROW = 24 };

/* Keeps the name of the first member that is missing or of the wrong type. */
typedef struct reader {
    const char *bad;
} reader;

static bool require(reader *r, bool condition, const char *name) {
    r->bad = condition || r->bad ? r->bad : name;
    return condition;
}

static const char *optional_text(reader *r, const json_t *object, const char *name) {
    const json_t *value = json_object_get(object, name);
    require(r, !value || json_is_null(value) || json_is_string(value), name);
    return json_string_value(value);
}

static const char *as_text(reader *r, const json_t *value, const char *name) {
    return require(r, json_is_string(value), name) ? json_string_value(value) : "";
}

static const char *text(reader *r, const json_t *object, const char *name) {
    return as_text(r, json_object_get(object, name), name);
}

static int64_t as_number(reader *r, const json_t *value, const char *name, int64_t least, int64_t most) {
    int64_t number = json_integer_value(value);
    return require(r, json_is_integer(value) && number >= least && number <= most, name) ? number : least;
}

static uint64_t count(reader *r, const json_t *object, const char *name, int64_t most) {
    return (uint64_t)as_number(r, json_object_get(object, name), name, 0, most);
}

static uint64_t optional_count(reader *r, const json_t *object, const char *name, uint64_t otherwise) {
    return json_object_get(object, name) ? count(r, object, name, INT64_MAX) : otherwise;
}

static uint64_t seed_of(reader *r, const json_t *object, const char *name) {
    guint64 seed = 0;
    require(r, g_ascii_string_to_unsigned(text(r, object, name), DECIMAL, 0, UINT64_MAX, &seed, NULL), name);
    return seed;
}

/* The index of the member's word in the list; 0 if there is no such member. */
static unsigned choice(reader *r, const json_t *object, const char *name, const char *const *words) {
    const char *word = optional_text(r, object, name);
    for (unsigned i = 0; word && require(r, words[i], name); i++)
        if (strcmp(word, words[i]) == 0)
            return i;
    return 0;
}

static json_t *list(reader *r, const json_t *object, const char *name, size_t most) {
    json_t *value = json_object_get(object, name);
    return require(r, json_is_array(value) && json_array_size(value) <= most, name) ? value : NULL;
}

static void read_texts(reader *r, const json_t *object, const char *name, GPtrArray *to) {
    const json_t *texts = list(r, object, name, SIZE_MAX);
    for (size_t i = 0; i < json_array_size(texts); i++)
        zxc_add_sorted(to, as_text(r, json_array_get(texts, i), name));
}

static void read_notes(reader *r, const json_t *object, const char *name, GArray *to) {
    const json_t *notes = list(r, object, name, SIZE_MAX);
    for (size_t i = 0; i < json_array_size(notes); i++) {
        const json_t *note = json_array_get(notes, i);
        zxc_add_note(to, text(r, note, "label"), "%s", text(r, note, "text"));
    }
}

static void copy_label(reader *r, char label[ZXC_DIAGRAM_LABEL_SIZE], const json_t *value) {
    const char *from = as_text(r, value, "diagram");
    if (require(r, strlen(from) < ZXC_DIAGRAM_LABEL_SIZE, "diagram"))
        g_strlcpy(label, from, ZXC_DIAGRAM_LABEL_SIZE);
}

static void read_diagram(reader *r, const json_t *object, zxc_diagram *diagram) {
    const json_t *mcycles = list(r, object, "mcycles", ZXC_DIAGRAM_COLUMNS);
    const json_t *tstates = list(r, object, "tstates", ZXC_DIAGRAM_COLUMNS);
    const json_t *rows = list(r, object, "rows", ZXC_DIAGRAM_ROWS);
    diagram->columns = (unsigned)json_array_size(mcycles);
    diagram->row_count = (unsigned)json_array_size(rows);
    diagram->mark = (unsigned)count(r, object, "mark", diagram->columns);
    for (unsigned column = 0; column < diagram->columns; column++) {
        copy_label(r, diagram->mcycles[column], json_array_get(mcycles, column));
        copy_label(r, diagram->tstates[column], json_array_get(tstates, column));
    }
    for (unsigned i = 0; i < diagram->row_count; i++) {
        const json_t *entry = json_array_get(rows, i), *values = json_object_get(entry, "values");
        zxc_diagram_row *row = &diagram->rows[i];
        copy_label(r, row->side, json_object_get(entry, "side"));
        copy_label(r, row->pin, json_object_get(entry, "pin"));
        row->width = (unsigned)count(r, entry, "width", WIDEST_ROW);
        for (unsigned column = 0; column < diagram->columns; column++) {
            row->values[column] =
                (int32_t)as_number(r, json_array_get(values, column), "values", ZXC_DIAGRAM_UNKNOWN, INT32_MAX);
        }
    }
}

static zxc_difference read_difference(reader *r, const json_t *object) {
    zxc_difference d = {.kind = choice(r, object, "kind", zxc_kind_names),
                        .standing = choice(r, object, "standing", zxc_standing_names),
                        .seed = seed_of(r, object, "seed")};
    for (const zxc_text_field *field = zxc_difference_fields; field->name; field++)
        *zxc_text_at(&d, field) = (char *)zxc_interned(optional_text(r, object, field->name));
    require(r, d.signal && d.how && d.place, "differences");
    const char *const *name = zxc_difference_counts;
    d.in_register = optional_count(r, object, *name++, 0);
    d.alone = optional_count(r, object, *name++, 0);
    d.approximate = optional_count(r, object, *name++, 0);
    d.directed = optional_count(r, object, *name++, 0);
    uint64_t *const counts[] = {&d.bits, &d.hits, &d.digest, &d.size, &d.case_number};
    for (size_t i = 0; i < G_N_ELEMENTS(counts); i++)
        *counts[i] = optional_count(r, object, *name++, 0);
    return d;
}

static zxc_finding *read_finding(reader *r, const json_t *object) {
    zxc_finding *finding = zxc_finding_new();
    for (const zxc_text_field *field = zxc_finding_fields; field->name; field++)
        *zxc_text_at(finding, field) = g_strdup(optional_text(r, object, field->name));
    require(r, finding->subject, "subject");
    require(r, finding->message, "message");
    if (json_object_get(object, "shown"))
        finding->shown = read_difference(r, json_object_get(object, "shown"));
    finding->tstate = count(r, object, "tstate", INT64_MAX);
    finding->count = count(r, object, "count", INT64_MAX);
    finding->size = count(r, object, "size", INT64_MAX);
    read_texts(r, object, "also", finding->also);
    read_texts(r, object, "causes", finding->causes);
    read_notes(r, object, "notes", finding->notes);
    read_notes(r, object, "pictures", finding->pictures);
    if (json_is_object(json_object_get(object, "diagram")))
        read_diagram(r, json_object_get(object, "diagram"), &finding->diagram);
    return finding;
}

static void read_findings(reader *r, const json_t *document, zxc_verdict *verdict) {
    const json_t *differences =
        json_object_get(document, "differences") ? list(r, document, "differences", SIZE_MAX) : NULL;
    for (size_t i = 0; i < json_array_size(differences) && !r->bad; i++) {
        const zxc_difference difference = read_difference(r, json_array_get(differences, i));
        zxc_differences_add(verdict->differences, &difference);
    }
    const json_t *findings = list(r, document, "findings", ZXC_REPORT_MOST_ENTRIES);
    for (size_t i = 0; i < json_array_size(findings); i++) {
        g_autoptr(zxc_finding) finding = read_finding(r, json_array_get(findings, i));
        require(r, !finding->shown.signal || g_hash_table_contains(verdict->differences, &finding->shown),
                "differences");
        if (!r->bad)
            zxc_verdict_add_finding(verdict, g_steal_pointer(&finding));
    }
}

static void read_test(reader *r, const json_t *object, zxc_verdict *verdict) {
    zxc_test_result *test = zxc_verdict_test(verdict, text(r, object, "name"));
    test->tstates = count(r, object, "tstates", INT64_MAX);
    test->cases = count(r, object, "cases", INT64_MAX);
    test->failed_cases = count(r, object, "failed_cases", INT64_MAX);
    /* In the first release a case ended at its first difference. */
    test->lost_cases = optional_count(r, object, "lost_cases", test->failed_cases);
    test->lost_tstates = optional_count(r, object, "lost_tstates", 0);
    g_free(test->skipped);
    test->skipped = g_strdup(optional_text(r, object, "skipped"));
}

static void read_coverage(reader *r, json_t *kinds, zxc_verdict *verdict) {
    require(r, json_is_object(kinds), "coverage");
    const char *kind = NULL, *bin = NULL;
    json_t *bins = NULL, *hits = NULL;
    json_object_foreach(kinds, kind, bins) {
        json_object_foreach(bins, bin, hits) {
            zxc_verdict_cover(verdict, kind, bin, (uint64_t)as_number(r, hits, "coverage", 0, INT64_MAX));
        }
    }
}

static void read_changes(reader *r, const json_t *document, zxc_verdict *verdict) {
    const json_t *changes = json_object_get(document, "changes") ? list(r, document, "changes", SIZE_MAX) : NULL;
    for (size_t i = 0; i < json_array_size(changes); i++) {
        zxc_change change = {0};
        for (const zxc_text_field *field = zxc_change_fields; field->name; field++)
            *zxc_text_at(&change, field) =
                (char *)zxc_interned(optional_text(r, json_array_get(changes, i), field->name));
        if (require(r, change.kind && change.name && change.state, "changes"))
            g_array_append_val(verdict->changes, change);
    }
}

zxc_verdict *zxc_verdict_from_json(json_t *document, GError **error) {
    reader r = {0};
    g_autoptr(zxc_verdict) verdict = zxc_verdict_new(NULL);
    for (const zxc_verdict_field *field = zxc_verdict_fields; field->name; field++)
        *zxc_verdict_text(verdict, field) = g_strdup(optional_text(&r, document, field->name));
    require(&r, verdict->command, "command");
    verdict->seed = seed_of(&r, document, "seed");
    verdict->exact_seed = seed_of(&r, document, json_object_get(document, "exact_seed") ? "exact_seed" : "seed");
    verdict->lost_tstates = optional_count(&r, document, "lost_tstates", 0);
    verdict->shard_count = (unsigned)count(&r, document, "shard_count", UINT_MAX);
    verdict->shard = (unsigned)count(&r, document, "shard", verdict->shard_count);
    require(&r, verdict->shard > 0 || verdict->shard_count == 0, "shard");
    verdict->tstates = count(&r, document, "tstates", INT64_MAX);
    read_texts(&r, document, "troubles", verdict->troubles);
    read_texts(&r, document, "notes", verdict->notes);
    read_findings(&r, document, verdict);
    read_changes(&r, document, verdict);
    const json_t *tests = list(&r, document, "tests", ZXC_REPORT_MOST_ENTRIES);
    for (size_t i = 0; i < json_array_size(tests); i++)
        read_test(&r, json_array_get(tests, i), verdict);
    read_coverage(&r, json_object_get(document, "coverage"), verdict);
    require(&r, strcmp(text(&r, document, "result"), zxc_result_word(verdict)) == 0, "result");
    if (r.bad) {
        zxc_fail(error, "the report is damaged: \"%s\" is missing or wrong", r.bad);
        return NULL;
    }
    return g_steal_pointer(&verdict);
}

json_t *zxc_json_parse_document(const char *name, const char *text, GError **error) {
    json_error_t problem;
    g_autoptr(json_t) document = json_loads(text, JSON_REJECT_DUPLICATES, &problem);
    json_int_t version = json_integer_value(json_object_get(document, "version"));
    if (!document) {
        zxc_fail(error, "%s:%d: not JSON, or cut off: %s", name, problem.line, problem.text);
    } else if (g_strcmp0(json_string_value(json_object_get(document, "format")), ZXC_REPORT_FORMAT) != 0 ||
               version < 1) {
        zxc_fail(error, "%s is not a report that zxcosim wrote with --json", name);
    } else if (version > ZXC_REPORT_VERSION) {
        zxc_fail(error, "%s is a report of version %lld, and this release reads up to version %d", name, version,
                 ZXC_REPORT_VERSION);
    } else {
        return g_steal_pointer(&document);
    }
    return NULL;
}

zxc_verdict *zxc_read_report(const char *path, const char **release, GError **error) {
    g_autofree char *contents = zxc_read_text(path, ZXC_REPORT_MOST_BYTES, error);
    g_autoptr(json_t) document = contents ? zxc_json_parse_document(path, contents, error) : NULL;
    zxc_verdict *verdict = document ? zxc_verdict_from_json(document, error) : NULL;
    if (document && !verdict)
        g_prefix_error(error, "%s: ", path);
    *release = zxc_interned(json_string_value(json_object_get(document, "zxcosim")));
    return verdict;
}
