#include "tb/report/figures.h"

#include "tb/report/report.h"

#include <string.h>

/* In pixels. */
enum { NAMES = 150, COLUMN = 26, RULER = 18, ROW = 30, SWING = 18, SLANT = 3, BASELINE = 13, DIGIT = 7, MARGIN = 4 };

static int x_of(unsigned column) {
    return NAMES + (int)column * COLUMN;
}

static void add_wire(const zxc_diagram_row *row, unsigned columns, int top, GString *out) {
    g_string_append(out, "<path d=\"");
    for (unsigned column = 0; column < columns; column++) {
        int32_t value = row->values[column];
        int y = value < 0 ? top + SWING / 2 : value ? top : top + SWING;
        zxc_markup(out, "%s%d %dh%d", column ? "L" : "M", x_of(column), y, COLUMN);
    }
    g_string_append(out, "\"/>");
    for (unsigned column = 0; column < columns; column++) {
        if (row->values[column] == ZXC_DIAGRAM_UNKNOWN) {
            zxc_markup(out, "<text class=\"value\" x=\"%d\" y=\"%d\">x</text>", x_of(column) + COLUMN / 2,
                       top + SWING / 2 - 2);
        }
    }
}

static void add_bus_value(int32_t value, unsigned width, int left, int right, int top, GString *out) {
    int middle = top + SWING / 2, digits = (int)(width + 3) / 4, flat = right - left - 2 * SLANT;
    if (value == ZXC_DIAGRAM_FLOATING) {
        zxc_markup(out, "<path d=\"M%d %dH%d\"/>", left, middle, right);
        return;
    }
    g_autofree char *text = value < 0 ? g_strdup("x") : g_strdup_printf("%0*X", digits, (unsigned)value);
    zxc_markup(out, "<g><title>%s</title><path class=\"bus\" d=\"M%d %dl%d %dh%dL%d %dl%d %dh%dz\"/>", text, left,
               middle, SLANT, -SWING / 2, flat, right, middle, -SLANT, SWING / 2, -flat);
    zxc_markup(out, "<text class=\"value%s\" x=\"%d\" y=\"%d\">%s</text></g>", digits * DIGIT > flat ? " tight" : "",
               (left + right) / 2, top + BASELINE, text);
}

static void add_bus(const zxc_diagram_row *row, unsigned columns, int top, GString *out) {
    for (unsigned column = 0, end = 0; column < columns; column = end) {
        while (end < columns && row->values[end] == row->values[column])
            end++;
        add_bus_value(row->values[column], row->width, x_of(column), x_of(end), top, out);
    }
}

/* The two sides of a pin come one after the other, the expected one first. */
static const char *class_of(const zxc_diagram *diagram, unsigned index) {
    const zxc_diagram_row *row = &diagram->rows[index];
    if (strcmp(row->side, "clk") == 0 || strcmp(row->side, "input") == 0)
        return "shared";
    return index > 0 && strcmp(row[-1].pin, row->pin) == 0 ? "actual" : "expected";
}

void zxc_html_diagram(const zxc_diagram *diagram, GString *out) {
    int width = x_of(diagram->columns) + MARGIN, height = 2 * RULER + MARGIN + (int)diagram->row_count * ROW;
    zxc_markup(out, "<div class=\"scroll\"><svg width=\"%d\" height=\"%d\" role=\"img\" aria-label=\"Timing diagram\">",
               width, height);
    zxc_markup(out, "<rect class=\"mark\" x=\"%d\" width=\"%d\" height=\"%d\"/>", x_of(diagram->mark), COLUMN, height);
    for (unsigned column = 0; column < diagram->columns; column++) {
        const char *const labels[] = {diagram->mcycles[column], diagram->tstates[column]};
        for (int line = 0; line < 2; line++) {
            if (*labels[line]) {
                zxc_markup(out, "<path class=\"grid\" d=\"M%d %dV%d\"/><text x=\"%d\" y=\"%d\">%s</text>", x_of(column),
                           line * RULER, height, x_of(column) + MARGIN, line * RULER + BASELINE, labels[line]);
            }
        }
    }
    for (unsigned i = 0; i < diagram->row_count; i++) {
        const zxc_diagram_row *row = &diagram->rows[i];
        int top = 2 * RULER + 2 * MARGIN + (int)i * ROW;
        zxc_markup(out, "\n<g class=\"%s\"><text y=\"%d\">%s %s</text>", class_of(diagram, i), top + BASELINE,
                   row->side, row->pin);
        (row->width == 1 ? add_wire : add_bus)(row, diagram->columns, top, out);
        g_string_append(out, "</g>");
    }
    g_string_append(out, "</svg></div>\n");
}
