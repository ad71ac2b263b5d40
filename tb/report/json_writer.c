#include "tb/report/json.h"

#include "tb/report/changes.h"
#include "tb/report/report.h"
#include "tb/report/waivers.h"

#include <inttypes.h>
#include <stdlib.h>

const char *const zxc_difference_counts[] = {"in_register", "alone",  "approximate", "directed", "bits",
                                             "hits",        "digest", "size",        "case"};

/* Paths and names from users' files need not be UTF-8, and JSON must be. */
static json_t *text_of(const char *text) {
    g_autofree char *valid = text ? g_utf8_make_valid(text, -1) : NULL;
    return valid ? json_string(valid) : json_null();
}

static void set_text(json_t *object, const char *name, const char *text) {
    json_object_set_new(object, name, text_of(text));
}

static void set_count(json_t *object, const char *name, uint64_t count) {
    json_object_set_new(object, name, json_integer((json_int_t)MIN(count, INT64_MAX)));
}

/* As a number, many readers would round it. */
static void set_seed(json_t *object, const char *name, uint64_t seed) {
    json_object_set_new(object, name, json_sprintf("%" PRIu64, seed));
}

static json_t *add_list(json_t *object, const char *name) {
    json_t *list = json_array();
    json_object_set_new(object, name, list);
    return list;
}

static json_t *add_object(json_t *list) {
    json_t *object = json_object();
    json_array_append_new(list, object);
    return object;
}

static void set_texts(json_t *object, const char *name, const GPtrArray *texts) {
    json_t *list = add_list(object, name);
    for (unsigned i = 0; i < texts->len; i++)
        json_array_append_new(list, text_of(texts->pdata[i]));
}

static void set_notes(json_t *object, const char *name, const GArray *notes) {
    json_t *list = add_list(object, name);
    for (unsigned i = 0; i < notes->len; i++) {
        json_t *note = add_object(list);
        set_text(note, "label", g_array_index(notes, zxc_note, i).label);
        set_text(note, "text", g_array_index(notes, zxc_note, i).text);
    }
}

static json_t *diagram_of(const zxc_diagram *diagram) {
    json_t *object = json_object();
    set_count(object, "mark", diagram->mark);
    json_t *mcycles = add_list(object, "mcycles"), *tstates = add_list(object, "tstates");
    for (unsigned column = 0; column < diagram->columns; column++) {
        json_array_append_new(mcycles, text_of(diagram->mcycles[column]));
        json_array_append_new(tstates, text_of(diagram->tstates[column]));
    }
    json_t *rows = add_list(object, "rows");
    for (const zxc_diagram_row *row = diagram->rows; row < diagram->rows + diagram->row_count; row++) {
        json_t *entry = add_object(rows);
        set_text(entry, "side", row->side);
        set_text(entry, "pin", row->pin);
        set_count(entry, "width", row->width);
        json_t *values = add_list(entry, "values");
        for (unsigned column = 0; column < diagram->columns; column++)
            json_array_append_new(values, json_integer(row->values[column]));
    }
    return object;
}

/* A core may have tens of thousands, so what is null, false or 0 is left out. */
static json_t *difference_of(const zxc_difference *d) {
    json_t *object = json_object();
    for (const zxc_text_field *field = zxc_difference_fields; field->name; field++)
        if (*zxc_text_at(d, field))
            set_text(object, field->name, *zxc_text_at(d, field));
    set_text(object, "kind", zxc_kind_names[d->kind]);
    if (d->standing)
        set_text(object, "standing", zxc_standing_names[d->standing]);
    const uint64_t counts[] = {d->in_register, d->alone,  d->approximate, d->directed,   d->bits,
                               d->hits,        d->digest, d->size,        d->case_number};
    for (size_t i = 0; i < G_N_ELEMENTS(counts); i++)
        if (counts[i])
            set_count(object, zxc_difference_counts[i], counts[i]);
    set_seed(object, "seed", d->seed);
    return object;
}

static void fill_finding(json_t *object, const zxc_finding *finding) {
    for (const zxc_text_field *field = zxc_finding_fields; field->name; field++)
        set_text(object, field->name, *zxc_text_at(finding, field));
    g_autofree char *waiver = zxc_finding_fails(finding) ? zxc_waiver_for(finding) : NULL;
    set_text(object, "suggested_waiver", waiver);
    json_object_set_new(object, "shown", difference_of(&finding->shown));
    set_count(object, "tstate", finding->tstate);
    set_count(object, "count", finding->count);
    set_count(object, "size", finding->size);
    set_texts(object, "also", finding->also);
    set_texts(object, "causes", finding->causes);
    set_notes(object, "notes", finding->notes);
    set_notes(object, "pictures", finding->pictures);
    json_object_set_new(object, "diagram", finding->diagram.columns ? diagram_of(&finding->diagram) : json_null());
}

static void fill_test(json_t *object, const zxc_test_result *test) {
    set_text(object, "name", test->name);
    set_count(object, "tstates", test->tstates);
    set_count(object, "cases", test->cases);
    set_count(object, "failed_cases", test->failed_cases);
    set_count(object, "lost_tstates", test->lost_tstates);
    set_count(object, "lost_cases", test->lost_cases);
    set_text(object, "skipped", test->skipped);
}

static json_t *coverage_of(const GPtrArray *kinds) {
    json_t *object = json_object();
    for (unsigned i = 0; i < kinds->len; i++) {
        const zxc_coverage *coverage = kinds->pdata[i];
        json_t *bins = json_object();
        for (GTreeNode *bin = g_tree_node_first(coverage->bins); bin; bin = g_tree_node_next(bin)) {
            g_autofree char *name = g_utf8_make_valid(g_tree_node_key(bin), -1);
            set_count(bins, name, GPOINTER_TO_SIZE(g_tree_node_value(bin)));
        }
        json_object_set_new(object, coverage->name, bins);
    }
    return object;
}

json_t *zxc_json_document(void) {
    return json_pack("{s:s, s:i, s:s}", "format", ZXC_REPORT_FORMAT, "version", ZXC_REPORT_VERSION, "zxcosim",
                     ZXC_VERSION);
}

char *zxc_json_text(const json_t *document) {
    char *dump = json_dumps(document, JSON_INDENT(1));
    char *text = g_strconcat(dump, "\n", NULL);
    free(dump);
    return text;
}

json_t *zxc_verdict_to_json(const zxc_verdict *verdict) {
    json_t *document = zxc_json_document();
    set_text(document, "result", zxc_result_word(verdict));
    set_count(document, "exit_status", zxc_verdict_status(verdict));
    for (const zxc_verdict_field *field = zxc_verdict_fields; field->name; field++)
        set_text(document, field->name, *zxc_verdict_text(verdict, field));
    set_seed(document, "seed", verdict->seed);
    set_seed(document, "exact_seed", verdict->exact_seed);
    set_count(document, "shard", verdict->shard);
    set_count(document, "shard_count", verdict->shard_count);
    set_count(document, "tstates", verdict->tstates);
    set_count(document, "lost_tstates", verdict->lost_tstates);
    set_texts(document, "mended", verdict->mended);
    set_texts(document, "troubles", verdict->troubles);
    set_texts(document, "notes", verdict->notes);
    json_t *findings = add_list(document, "findings"), *tests = add_list(document, "tests");
    for (unsigned i = 0; i < verdict->findings->len; i++)
        fill_finding(add_object(findings), verdict->findings->pdata[i]);
    for (unsigned i = 0; i < verdict->tests->len; i++)
        fill_test(add_object(tests), verdict->tests->pdata[i]);
    g_autoptr(GPtrArray) sorted = zxc_differences_sorted(verdict->differences);
    json_t *differences = add_list(document, "differences");
    for (unsigned i = 0; i < sorted->len; i++)
        json_array_append_new(differences, difference_of(sorted->pdata[i]));
    json_t *changes = add_list(document, "changes");
    for (unsigned i = 0; i < verdict->changes->len; i++) {
        const zxc_change *change = &g_array_index(verdict->changes, zxc_change, i);
        json_t *object = add_object(changes);
        for (const zxc_text_field *field = zxc_change_fields; field->name; field++)
            set_text(object, field->name, *zxc_text_at(change, field));
        set_text(object, "outcome", zxc_change_outcome(verdict, change));
    }
    json_object_set_new(document, "coverage", coverage_of(verdict->coverage));
    return document;
}
