/* Verilator writes a point as  C '<fields>' <count>, each field being \1 name \2 value. */
#include "rtl-bridge/line_coverage.h"

#include <string.h>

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

static void free_point(gpointer data) {
    zxc_coverage_point *point = data;
    g_free(point->path);
    g_free(point->kind);
    g_free(point);
}

zxc_line_coverage *zxc_line_coverage_new(void) {
    zxc_line_coverage *coverage = g_new(zxc_line_coverage, 1);
    coverage->points = g_tree_new_full(compare_points, NULL, free_point, NULL);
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
