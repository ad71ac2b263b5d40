/* Verilator writes a point as  C '<fields>' <count>, each field being \1 name \2 value. */
#include "rtl-bridge/line_coverage.h"

#include <inttypes.h>
#include <string.h>

#include "support/output.h"

enum { DECIMAL = 10 };

struct zxc_line_coverage {
    GTree *points; /* each is its own key */
};

static gint compare_points(gconstpointer first, gconstpointer second, gpointer unused) {
    (void)unused;
    const zxc_coverage_point *left = first, *right = second;
    if (strcmp(left->path, right->path) != 0)
        return strcmp(left->path, right->path);
    if (left->line != right->line)
        return left->line < right->line ? -1 : 1;
    if (left->column != right->column)
        return left->column < right->column ? -1 : 1;
    return strcmp(left->kind, right->kind);
}

void zxc_coverage_point_free(void *data) {
    zxc_coverage_point *point = data;
    g_free(point->path);
    g_free(point->kind);
    g_free(point);
}

zxc_line_coverage *zxc_line_coverage_new(void) {
    zxc_line_coverage *coverage = g_new(zxc_line_coverage, 1);
    coverage->points = g_tree_new_full(compare_points, NULL, zxc_coverage_point_free, NULL);
    return coverage;
}

void zxc_line_coverage_free(zxc_line_coverage *coverage) {
    if (!coverage)
        return;
    g_tree_unref(coverage->points);
    g_free(coverage);
}

static char *field(const char *fields, const char *name) {
    g_autofree char *label = g_strconcat("\001", name, "\002", NULL);
    const char *found = strstr(fields, label);
    const char *value = found ? found + strlen(label) : "";
    return g_strndup(value, strcspn(value, "\001"));
}

static unsigned number_field(const char *fields, const char *name) {
    g_autofree char *text = field(fields, name);
    return (unsigned)g_ascii_strtoull(text, NULL, DECIMAL);
}

static void add_point(zxc_line_coverage *coverage, const char *fields, uint64_t hits) {
    zxc_coverage_point *point = g_new(zxc_coverage_point, 1);
    *point = (zxc_coverage_point){field(fields, "f"), number_field(fields, "l"), number_field(fields, "n"),
                                  field(fields, "o"), hits};
    const zxc_coverage_point *earlier = g_tree_lookup(coverage->points, point);
    point->hits += earlier ? earlier->hits : 0;
    g_tree_replace(coverage->points, point, point);
}

bool zxc_line_coverage_add(zxc_line_coverage *coverage, const char *path, GError **error) {
    g_autofree char *text = NULL;
    if (!g_file_get_contents(path, &text, NULL, error))
        return false;
    if (!g_str_has_prefix(text, "# SystemC::Coverage"))
        return zxc_fail(error, "%s is not Verilator's coverage data", path);
    for (char *rest = text, *line; (line = strsep(&rest, "\n"));) {
        char *end = strrchr(line, '\'');
        if (line[0] != 'C' || !end)
            continue;
        *end = '\0';
        add_point(coverage, line, g_ascii_strtoull(end + 1, NULL, DECIMAL));
    }
    return true;
}

GPtrArray *zxc_line_coverage_points(const zxc_line_coverage *coverage) {
    GPtrArray *points = g_ptr_array_new();
    for (GTreeNode *node = g_tree_node_first(coverage->points); node; node = g_tree_node_next(node))
        g_ptr_array_add(points, g_tree_node_value(node));
    return points;
}

/* A line break in a file's name would end its record. */
static char *on_one_line(const char *path) {
    return g_strdelimit(g_strdup(path), "\n\r\001\002", '?');
}

bool zxc_write_taken(const GPtrArray *points, const uint32_t *taken, const char *path, GError **error) {
    g_autoptr(GString) text = g_string_new("# SystemC::Coverage-3\n");
    for (guint i = 0; i < points->len; i++) {
        const zxc_coverage_point *point = points->pdata[i];
        g_autofree char *file = on_one_line(point->path);
        g_string_append_printf(text, "C '\001f\002%s\001l\002%u\001n\002%u\001o\002%s' %u\n", file, point->line,
                               point->column, point->kind,
                               taken[i / ZXC_BRANCHES_IN_A_WORD] >> i % ZXC_BRANCHES_IN_A_WORD & 1);
    }
    return zxc_write_file(path, text->str, text->len, error);
}

/* Appends the record of the file of the first point, and returns how many points it has. */
static guint add_lcov_record(GString *text, zxc_coverage_point *const *points, guint most) {
    g_autofree char *file = on_one_line(points[0]->path);
    g_string_append_printf(text, "TN:\nSF:%s\n", file);
    guint count = 0, branches_hit = 0, lines = 0, lines_hit = 0, on_line = 0;
    uint64_t line_hits = 0;
    for (bool is_last = false; !is_last; count++) {
        const zxc_coverage_point *point = points[count];
        g_string_append_printf(text, "BRDA:%u,0,%u,%" PRIu64 "\n", point->line, on_line++, point->hits);
        branches_hit += point->hits > 0;
        line_hits += point->hits;
        is_last = count + 1 == most || strcmp(points[count + 1]->path, point->path) != 0;
        if (is_last || points[count + 1]->line != point->line) {
            g_string_append_printf(text, "DA:%u,%" PRIu64 "\n", point->line, line_hits);
            lines++;
            lines_hit += line_hits > 0;
            line_hits = on_line = 0;
        }
    }
    g_string_append_printf(text, "BRF:%u\nBRH:%u\nLF:%u\nLH:%u\nend_of_record\n", count, branches_hit, lines,
                           lines_hit);
    return count;
}

bool zxc_line_coverage_write_lcov(const zxc_line_coverage *coverage, const char *path, GError **error) {
    g_autoptr(GPtrArray) points = zxc_line_coverage_points(coverage);
    g_autoptr(GString) text = g_string_new("");
    for (guint done = 0; done < points->len;)
        done += add_lcov_record(text, (zxc_coverage_point **)points->pdata + done, points->len - done);
    return zxc_write_file(path, text->str, text->len, error);
}
