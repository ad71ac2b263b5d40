/* Line coverage by file. A bin is named "cpu.vhd:12:5 else". */
#include "tb/report/figures.h"

#include <stdlib.h>
#include <string.h>

#include "support/text.h"
#include "tb/report/report.h"

enum { DECIMAL = 10 };

typedef struct {
    unsigned long line;
    const char *kind;
} hole;

static int compare_holes(const void *first, const void *second) {
    const hole *left = first, *right = second;
    return (left->line > right->line) - (left->line < right->line);
}

/* The colon before the line's number; NULL in a bin of another form. */
static const char *end_of_file_name(const char *bin) {
    const char *column = strrchr(bin, ':');
    return column ? memrchr(bin, ':', (size_t)(column - bin)) : NULL;
}

/* The bins of a file lie together. Returns the first of the next file. */
static GTreeNode *add_file(GString *out, GTreeNode *bin) {
    const char *first = g_tree_node_key(bin);
    if (!end_of_file_name(first))
        return g_tree_node_next(bin);
    const size_t length = (size_t)(end_of_file_name(first) - first);
    g_autoptr(GArray) holes = g_array_new(false, false, sizeof(hole));
    unsigned count = 0;
    for (; bin && strncmp(g_tree_node_key(bin), first, length + 1) == 0; bin = g_tree_node_next(bin), count++) {
        const char *place = (const char *)g_tree_node_key(bin) + length + 1;
        if (!g_tree_node_value(bin))
            g_array_append_val(holes, ((hole){strtoul(place, NULL, DECIMAL), place + strcspn(place, " ")}));
    }
    g_array_sort(holes, compare_holes);
    g_autoptr(GString) list = g_string_new(holes->len ? "" : "none");
    for (unsigned i = 0; i < holes->len; i++)
        g_string_append_printf(list, "%s%lu%s", i ? ", " : "", g_array_index(holes, hole, i).line,
                               g_array_index(holes, hole, i).kind);
    g_autofree char *file = g_strndup(first, length);
    zxc_markup(out, "<tr><th>%s</th><td class=\"number\">%s</td><td class=\"number\">%s</td><td>%s</td></tr>\n", file,
               zxc_grouped(count - holes->len).text, zxc_grouped(count).text, list->str);
    return bin;
}

void zxc_html_lines(GString *out, const zxc_coverage *coverage) {
    g_string_append(out,
                    "<h2>Line coverage</h2>\n<table class=\"list\"><tr><th>File</th><th class=\"number\">Reached</th>"
                    "<th class=\"number\">Branches</th><th>Lines of those not reached</th></tr>\n");
    for (GTreeNode *bin = g_tree_node_first(coverage->bins); bin;)
        bin = add_file(out, bin);
    g_string_append(out, "</table>\n");
}
