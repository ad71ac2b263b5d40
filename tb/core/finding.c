#include "tb/core/finding.h"

#include <stddef.h>
#include <string.h>

#include "support/output.h"
#include "waves/layout.h"

const zxc_text_field zxc_finding_fields[] = {
    {"subject", offsetof(zxc_finding, subject)},
    {"origin", offsetof(zxc_finding, origin)},
    {"moment", offsetof(zxc_finding, moment)},
    {"message", offsetof(zxc_finding, message)},
    {"opcode", offsetof(zxc_finding, opcode)},
    {"pin", offsetof(zxc_finding, pin)},
    {"register", offsetof(zxc_finding, register_name)},
    {"peripheral", offsetof(zxc_finding, peripheral)},
    {"quirk", offsetof(zxc_finding, quirk)},
    {"test", offsetof(zxc_finding, test)},
    {"waiver", offsetof(zxc_finding, waiver)},
    {"standing", offsetof(zxc_finding, standing)},
    {"name", offsetof(zxc_finding, name)},
    {"source", offsetof(zxc_finding, source)},
    {"replay", offsetof(zxc_finding, replay)},
    {"source_path", offsetof(zxc_finding, source_path)},
    {"wave_path", offsetof(zxc_finding, wave_path)},
    {"layout_path", offsetof(zxc_finding, layout_path)},
    {0},
};

static void clear_note(void *element) {
    zxc_note *note = element;
    g_free(note->label);
    g_free(note->text);
}

static GArray *new_notes(void) {
    GArray *notes = g_array_new(false, false, sizeof(zxc_note));
    g_array_set_clear_func(notes, clear_note);
    return notes;
}

zxc_finding *zxc_finding_new(void) {
    zxc_finding *finding = g_new0(zxc_finding, 1);
    finding->differences = g_ptr_array_new();
    finding->causes = g_ptr_array_new_with_free_func(g_free);
    finding->also = g_ptr_array_new_with_free_func(g_free);
    finding->notes = new_notes();
    finding->pictures = new_notes();
    finding->count = 1;
    return finding;
}

void zxc_evidence_free(zxc_evidence *evidence) {
    for (unsigned i = 0; i < ZXC_PICTURES; i++)
        g_clear_pointer(&evidence->pictures[i], g_bytes_unref);
    g_free(evidence->steps);
    g_free(evidence);
}

void zxc_finding_free(zxc_finding *finding) {
    if (!finding)
        return;
    for (const zxc_text_field *field = zxc_finding_fields; field->name; field++)
        g_free(*zxc_text_at(finding, field));
    g_clear_pointer(&finding->evidence, zxc_evidence_free);
    g_ptr_array_unref(finding->differences);
    g_ptr_array_unref(finding->causes);
    g_ptr_array_unref(finding->also);
    g_array_unref(finding->notes);
    g_array_unref(finding->pictures);
    g_free(finding);
}

void zxc_set_text(char **field, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_free(*field);
    *field = text;
}

void zxc_add_note(GArray *notes, const char *label, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const zxc_note note = {g_strdup(label), g_strdup_vprintf(format, arguments)};
    va_end(arguments);
    g_array_append_val(notes, note);
}

void zxc_add_sorted(GPtrArray *list, const char *text) {
    unsigned low = 0, high = list->len;
    while (low < high) {
        const unsigned middle = (low + high) / 2;
        const int order = strcmp(text, list->pdata[middle]);
        if (order == 0)
            return;
        if (order < 0)
            high = middle;
        else
            low = middle + 1;
    }
    g_ptr_array_insert(list, (int)low, g_strdup(text));
}

void zxc_add_line(GPtrArray *list, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *line = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    zxc_add_sorted(list, line);
}

void zxc_draw_row(zxc_diagram *diagram, const zxc_wave_style *style, const void *const *steps, zxc_side side,
                  const char *label, const zxc_signal *signal) {
    zxc_diagram_row *row = &diagram->rows[diagram->row_count++];
    g_strlcpy(row->side, label, sizeof row->side);
    const char *cut = NULL;
    if (!g_utf8_validate(row->side, -1, &cut))
        row->side[cut - row->side] = '\0';
    g_strlcpy(row->pin, strcmp(label, "clk") == 0 ? "" : signal->name, sizeof row->pin);
    row->width = zxc_signal_width(signal);
    for (unsigned column = 0; column < diagram->columns; column++) {
        const zxc_bits word = zxc_step_word(style->table, steps[column], side, signal->word);
        row->values[column] = (int32_t)zxc_signal_value(signal, word);
        if (signal->word == 0 && style->captions->floating && (signal->mask & style->captions->floating(style, word)))
            row->values[column] = ZXC_DIAGRAM_FLOATING;
        if (side == ZXC_ACTUAL &&
            (signal->mask & zxc_step_word(style->table, steps[column], ZXC_ROW_UNKNOWN, signal->word)))
            row->values[column] = ZXC_DIAGRAM_UNKNOWN;
    }
}

char *zxc_finding_path(const zxc_finding *finding, const char *folder, const char *extension) {
    g_autofree char *file = g_strconcat(finding->name ? finding->name : "finding", extension, NULL);
    return g_build_filename(folder, file, NULL);
}

void zxc_finding_set_wave(zxc_finding *finding, const char *path) {
    zxc_set_text(&finding->wave_path, "%s", path);
    g_free(finding->layout_path);
    finding->layout_path = zxc_layout_path(finding->wave_path);
}

static bool write_pictures(zxc_finding *finding, const char *folder, GError **error) {
    const zxc_evidence *evidence = finding->evidence;
    for (unsigned i = 0; i < ZXC_PICTURES && evidence->pictures[i]; i++) {
        const char *title = i < ZXC_SIDES ? evidence->style.names[i] : "difference";
        g_autofree char *ending = g_strdup_printf("-%s.png", title), *path = zxc_finding_path(finding, folder, ending);
        GBytes *png = evidence->pictures[i];
        if (!zxc_write_file(path, g_bytes_get_data(png, NULL), g_bytes_get_size(png), error))
            return false;
        zxc_add_note(finding->pictures, title, "%s", path);
    }
    return true;
}

bool zxc_finding_write_evidence(zxc_finding *finding, const char *folder, GError **error) {
    const zxc_evidence *evidence = finding->evidence;
    if (!evidence)
        return true;
    g_autofree char *path = zxc_finding_path(finding, folder, ".vcd");
    zxc_recorder *recorder = zxc_recorder_open(path, &evidence->style, NULL, error);
    for (unsigned i = 0; recorder && i < evidence->count; i++)
        zxc_recorder_add(recorder, (char *)evidence->steps + i * evidence->style.table->step_size,
                         i >= evidence->mark || i + 1 == evidence->count);
    if (!recorder || !zxc_recorder_finish(recorder, error) || !write_pictures(finding, folder, error))
        return false;
    zxc_finding_set_wave(finding, path);
    g_clear_pointer(&finding->evidence, zxc_evidence_free);
    return true;
}
