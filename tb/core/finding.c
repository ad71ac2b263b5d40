#include "tb/core/finding.h"

#include <stddef.h>
#include <string.h>

#include "waves/layout.h"

const zxc_finding_field zxc_finding_fields[] = {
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
    finding->causes = g_ptr_array_new_with_free_func(g_free);
    finding->also = g_ptr_array_new_with_free_func(g_free);
    finding->notes = new_notes();
    finding->pictures = new_notes();
    finding->count = 1;
    return finding;
}

static GArray *copy_notes(const GArray *notes) {
    GArray *copy = new_notes();
    for (unsigned i = 0; i < notes->len; i++)
        zxc_add_note(copy, g_array_index(notes, zxc_note, i).label, "%s", g_array_index(notes, zxc_note, i).text);
    return copy;
}

static void *copy_string(const void *text, G_GNUC_UNUSED void *unused) {
    return g_strdup(text);
}

zxc_finding *zxc_finding_copy(const zxc_finding *finding) {
    zxc_finding *copy = g_memdup2(finding, sizeof *finding);
    for (const zxc_finding_field *field = zxc_finding_fields; field->name; field++)
        *zxc_finding_text(copy, field) = g_strdup(*zxc_finding_text(finding, field));
    copy->causes = g_ptr_array_copy(finding->causes, copy_string, NULL);
    copy->also = g_ptr_array_copy(finding->also, copy_string, NULL);
    copy->notes = copy_notes(finding->notes);
    copy->pictures = copy_notes(finding->pictures);
    return copy;
}

void zxc_finding_free(zxc_finding *finding) {
    if (!finding)
        return;
    for (const zxc_finding_field *field = zxc_finding_fields; field->name; field++)
        g_free(*zxc_finding_text(finding, field));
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

char *zxc_finding_path(const zxc_finding *finding, const char *folder, const char *extension) {
    g_autofree char *file = g_strconcat(finding->name ? finding->name : "finding", extension, NULL);
    return g_build_filename(folder, file, NULL);
}

void zxc_finding_set_wave(zxc_finding *finding, const char *path) {
    zxc_set_text(&finding->wave_path, "%s", path);
    g_free(finding->layout_path);
    finding->layout_path = zxc_layout_path(finding->wave_path);
}
