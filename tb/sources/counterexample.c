#include "tb/sources/counterexample.h"

#include <inttypes.h>
#include <string.h>

#include "support/text.h"
#include "waves/layout.h"
#include "waves/writer.h"

enum { NANOSECONDS = -9, MOMENT_TIME = 5, MOMENTS_IN_VIEW = 40, COLUMNS_A_MOMENT = 3, WIDEST_ROW = 16, DIGIT_BITS = 4 };

static const char *const scopes[] = {[ZXC_NEWER] = "new", [ZXC_OLDER] = "old", [ZXC_SHARED_INPUT] = "input"};

static const zxc_shown_signal *signal_at(const zxc_counterexample *example, guint index) {
    return &g_array_index(example->signals, zxc_shown_signal, index);
}

static const char *value_text(const zxc_counterexample *example, guint index) {
    const zxc_shown_value value = zxc_counterexample_value(example, example->moments - 1, index);
    const unsigned width = signal_at(example, index)->width;
    if (value.floating == zxc_wave_mask(width))
        return "not driven";
    const char *bits =
        zxc_intern("%s%0*" PRIX64, width > 1 ? "$" : "", (int)(width + DIGIT_BITS - 1) / DIGIT_BITS, value.bits);
    return value.floating ? zxc_intern("%s with the bits $%" PRIX64 " not driven", bits, value.floating) : bits;
}

static void add_row(const zxc_counterexample *example, guint index, zxc_diagram *diagram) {
    const zxc_shown_signal *signal = signal_at(example, index);
    if (signal->width > WIDEST_ROW)
        return;
    zxc_diagram_row *row = &diagram->rows[diagram->row_count++];
    g_strlcpy(row->side, scopes[signal->version], sizeof row->side);
    g_strlcpy(row->pin, signal->name, sizeof row->pin);
    row->width = signal->width;
    for (unsigned column = 0; column < diagram->columns; column++) {
        const unsigned moment =
            example->moments - (diagram->columns - column + COLUMNS_A_MOMENT - 1) / COLUMNS_A_MOMENT;
        const zxc_shown_value value = zxc_counterexample_value(example, moment, index);
        row->values[column] = value.floating ? ZXC_DIAGRAM_FLOATING : (int32_t)value.bits;
    }
}

static bool is_ever_set(const zxc_counterexample *example, guint index) {
    for (unsigned moment = 0; moment < example->moments; moment++)
        if (zxc_counterexample_value(example, moment, index).bits)
            return true;
    return false;
}

static void draw(const zxc_counterexample *example, zxc_diagram *diagram) {
    diagram->columns = MIN(example->moments, ZXC_DIAGRAM_COLUMNS / COLUMNS_A_MOMENT) * COLUMNS_A_MOMENT;
    diagram->mark = diagram->columns - COLUMNS_A_MOMENT;
    for (guint i = 0; i < example->signals->len && diagram->row_count < ZXC_DIAGRAM_ROWS - ZXC_VERSIONS; i++)
        if (signal_at(example, i)->version == ZXC_SHARED_INPUT && is_ever_set(example, i))
            add_row(example, i, diagram);
    add_row(example, example->port[ZXC_OLDER], diagram);
    add_row(example, example->port[ZXC_NEWER], diagram);
    if (!diagram->row_count)
        diagram->columns = diagram->mark = 0;
}

zxc_finding *zxc_counterexample_finding(const zxc_counterexample *example) {
    zxc_finding *finding = zxc_finding_new();
    finding->subject = g_strdup(signal_at(example, example->port[ZXC_NEWER])->name);
    finding->moment =
        g_strdup_printf("%s ns after power-on", zxc_grouped((example->moments - 1) * (guint64)MOMENT_TIME).text);
    finding->message =
        g_strdup_printf("%s is %s, and in the earlier version %s", finding->subject,
                        value_text(example, example->port[ZXC_NEWER]), value_text(example, example->port[ZXC_OLDER]));
    draw(example, &finding->diagram);
    return finding;
}

/* Sets `*scope` to where the signal goes, which the caller frees, and returns its name there. */
static const char *locate(const zxc_shown_signal *signal, char **scope) {
    *scope = g_strconcat(scopes[signal->version], ".", signal->name, NULL);
    char *dot = strrchr(*scope, '.');
    *dot = '\0';
    return dot + 1;
}

typedef enum { FAULTY, INNER, INPUTS, OUTPUTS, GROUPS } group;

static group group_of(const zxc_counterexample *example, guint index) {
    if (index == example->port[ZXC_NEWER] || index == example->port[ZXC_OLDER])
        return FAULTY;
    return signal_at(example, index)->version == ZXC_SHARED_INPUT ? INPUTS
           : signal_at(example, index)->is_output                 ? OUTPUTS
                                                                  : INNER;
}

static bool write_layout(const zxc_counterexample *example, const char *path, GError **error) {
    static const char *const titles[] = {"The port that differs", "Changed logic", "Inputs", "Other outputs"};
    static const zxc_layout_colour colours[] = {
        [ZXC_NEWER] = ZXC_COLOUR_YELLOW, [ZXC_OLDER] = ZXC_COLOUR_GREEN, [ZXC_SHARED_INPUT] = ZXC_COLOUR_ORANGE};
    g_autoptr(zxc_layout) layout = zxc_layout_new();
    for (group g = FAULTY; g < GROUPS; g++) {
        zxc_layout_begin_group(layout, titles[g], g != OUTPUTS);
        for (guint i = 0; i < example->signals->len; i++) {
            g_autofree char *scope = NULL;
            const char *name = locate(signal_at(example, i), &scope);
            if (group_of(example, i) == g)
                zxc_layout_add(layout, scope, name, signal_at(example, i)->width,
                               colours[signal_at(example, i)->version]);
        }
        zxc_layout_end_group(layout);
    }
    zxc_layout_mark(layout, (example->moments - 1) * (uint64_t)MOMENT_TIME, "mismatch");
    zxc_layout_show(layout, (example->moments - MIN(example->moments, MOMENTS_IN_VIEW)) * (uint64_t)MOMENT_TIME,
                    example->moments * (uint64_t)MOMENT_TIME);
    return zxc_layout_write(layout, path, error);
}

bool zxc_counterexample_write(const zxc_counterexample *example, const char *path, GError **error) {
    zxc_wave_writer *writer = zxc_wave_create(path, NANOSECONDS, error);
    if (!writer)
        return false;
    g_autofree unsigned *handles = g_new(unsigned, example->signals->len);
    for (guint i = 0; i < example->signals->len; i++) {
        g_autofree char *scope = NULL;
        const char *name = locate(signal_at(example, i), &scope);
        handles[i] = zxc_wave_add_bits(writer, scope, name, signal_at(example, i)->width);
    }
    for (unsigned moment = 0; moment < example->moments; moment++) {
        zxc_wave_at(writer, moment * (uint64_t)MOMENT_TIME);
        for (guint i = 0; i < example->signals->len; i++) {
            const zxc_shown_value value = zxc_counterexample_value(example, moment, i);
            zxc_wave_set_value(writer, handles[i], (zxc_wave_value){.bits = value.bits, .floating = value.floating});
        }
    }
    zxc_wave_at(writer, example->moments * (uint64_t)MOMENT_TIME);
    return zxc_wave_finish(writer, error) && write_layout(example, path, error);
}
