#include "tb/suites/timing/formats.h"

#include <string.h>

enum { OPCODE, CASE, CYCLES, KINDS, NEEDED, VERSION = NEEDED, MODEL_CYCLES, KNOWN, MOST_FIELDS = 32, ABSENT = -1 };

static const char *const headings[KNOWN] = {"opcode", "case", "cycles", "kinds", "version", "model_cycles"};
static const char text_mark[] = "# zxcosim timing, version ";

/* How the lines after the headings are cut up. */
typedef struct layout {
    char separator; /* a space stands for two or more */
    int columns[KNOWN];
} layout;

static bool check_version(const char *version, GError **error) {
    double number = g_ascii_strtod(version, NULL);
    if (!(number >= 1))
        return zxc_fail(error, "this is not a line of a timing table: it has no version");
    return number <= ZXC_TIMING_VERSION ||
           zxc_fail(error, "the table is of version %g, and this release reads version %d", number, ZXC_TIMING_VERSION);
}

/* Cuts the line in place. Fields past the last are empty. No field of ours holds a quotation mark. */
static void split(char *line, char separator, const char *fields[MOST_FIELDS]) {
    char *at = line;
    for (unsigned i = 0; i < MOST_FIELDS; i++) {
        char *field = at += strspn(at, " ");
        for (bool quoted = false; *at && (quoted || *at != separator || (separator == ' ' && at[1] != ' ')); at++)
            quoted ^= *at == '"';
        if (*at)
            *at++ = '\0';
        fields[i] = g_strstrip(g_strdelimit(field, "\"", ' '));
    }
}

static bool read_headings(const char *line, layout *found) {
    for (const char *separator = ",;\t "; *separator; separator++) {
        g_autofree char *copy = g_strdup(line);
        const char *fields[MOST_FIELDS];
        split(copy, *separator, fields);
        layout candidate = {.separator = *separator};
        bool complete = true;
        for (unsigned heading = 0; heading < KNOWN; heading++) {
            int column = MOST_FIELDS - 1;
            while (column > ABSENT && g_ascii_strcasecmp(fields[column], headings[heading]) != 0)
                column--;
            candidate.columns[heading] = column;
            complete &= heading >= NEEDED || column != ABSENT;
        }
        if (complete) {
            *found = candidate;
            return true;
        }
    }
    return false;
}

static bool read_row(zxc_timing_table *table, char *line, const layout *l, GError **error) {
    const char *fields[MOST_FIELDS];
    split(line, l->separator, fields);
    const int *at = l->columns;
    if (!*fields[at[OPCODE]] && !*fields[at[CYCLES]])
        return true;
    zxc_timing_row row;
    if ((at[VERSION] != ABSENT && !check_version(fields[at[VERSION]], error)) ||
        !zxc_timing_parse_row(fields[at[OPCODE]], fields[at[CASE]], fields[at[CYCLES]], fields[at[KINDS]], &row, error))
        return false;
    g_array_append_val(table->rows, row);
    return true;
}

/* Saved from the terminal, a table has the core's ports before it, and an empty line and the verdict after it. */
static bool parse_lines(zxc_timing_table *table, const char *name, const char *text, GError **error) {
    g_autofree char *copy = g_strdup(text);
    layout l = {0};
    char *rest = copy;
    for (unsigned number = 1; rest; number++) {
        char *line = strsep(&rest, "\n");
        g_strchomp(line);
        bool read = true;
        if (g_str_has_prefix(line, text_mark))
            read = check_version(line + strlen(text_mark), error);
        else if (!l.separator)
            table->measured = read_headings(line, &l) && l.columns[MODEL_CYCLES] != ABSENT;
        else if (l.separator == ' ' && !*line && table->rows->len > 0)
            break;
        else if (*line != '#')
            read = read_row(table, line, &l, error);
        if (!read) {
            g_prefix_error(error, "%s:%u: ", name, number);
            return false;
        }
    }
    return true;
}

static bool parse_json(zxc_timing_table *table, const char *name, const char *text, GError **error) {
    g_autoptr(json_t) document = zxc_json_parse_document(name, text, error);
    const json_t *rows = json_object_get(document, "timing");
    table->measured = json_is_true(json_object_get(document, "measured"));
    for (size_t i = 0; i < json_array_size(rows); i++) {
        const char *fields[NEEDED];
        for (unsigned heading = 0; heading < NEEDED; heading++) {
            const char *field = json_string_value(json_object_get(json_array_get(rows, i), headings[heading]));
            fields[heading] = field ? field : "";
        }
        zxc_timing_row row;
        if (!zxc_timing_parse_row(fields[OPCODE], fields[CASE], fields[CYCLES], fields[KINDS], &row, error)) {
            g_prefix_error(error, "%s: row %zu: ", name, i + 1);
            return false;
        }
        g_array_append_val(table->rows, row);
    }
    return document != NULL;
}

zxc_timing_table *zxc_timing_parse(const char *name, const char *text, GError **error) {
    g_autoptr(zxc_timing_table) table = zxc_timing_new(0, false);
    if (!(text[strspn(text, " \t\n")] == '{' ? parse_json : parse_lines)(table, name, text, error))
        return NULL;
    if (table->rows->len == 0) {
        zxc_fail(error, "%s holds no timing table; write one with: zxcosim timing -o FILE", name);
        return NULL;
    }
    g_array_sort(table->rows, zxc_timing_order);
    for (unsigned i = 1; i < table->rows->len; i++) {
        if (zxc_timing_order(zxc_timing_at(table, i - 1), zxc_timing_at(table, i)) == 0) {
            zxc_fail(error, "%s gives %s twice", name, zxc_timing_opcode(zxc_timing_at(table, i)).text);
            return NULL;
        }
    }
    return g_steal_pointer(&table);
}
