#include "rtl-bridge/sources/outline.h"

#include <stdio.h>
#include <string.h>

static void clear_instance(gpointer data) {
    zxc_instance *instance = data;
    g_array_unref(instance->ports);
    g_array_unref(instance->parameters);
}

zxc_outline *zxc_outline_new(bool ignores_case) {
    zxc_outline *outline = g_new(zxc_outline, 1);
    *outline = (zxc_outline){.signals = g_ptr_array_new_null_terminated(1, NULL, TRUE),
                             .ports = g_ptr_array_new(),
                             .instances = g_array_new(FALSE, FALSE, sizeof(zxc_instance)),
                             .selections = g_array_new(FALSE, FALSE, sizeof(zxc_selection)),
                             .ignores_case = ignores_case,
                             .texts = g_string_chunk_new(BUFSIZ)};
    g_array_set_clear_func(outline->instances, clear_instance);
    return outline;
}

void zxc_outline_free(zxc_outline *outline) {
    if (!outline)
        return;
    g_ptr_array_unref(outline->signals);
    g_ptr_array_unref(outline->ports);
    g_array_unref(outline->instances);
    g_array_unref(outline->selections);
    g_string_chunk_free(outline->texts);
    g_free(outline);
}

zxc_instance *zxc_outline_add_instance(zxc_outline *outline, const char *unit, const char *label) {
    const zxc_instance instance = {.unit = g_string_chunk_insert_const(outline->texts, unit),
                                   .label = g_string_chunk_insert_const(outline->texts, label),
                                   .ports = g_array_new(FALSE, FALSE, sizeof(zxc_connection)),
                                   .parameters = g_array_new(FALSE, FALSE, sizeof(zxc_connection))};
    g_array_append_val(outline->instances, instance);
    return &g_array_index(outline->instances, zxc_instance, outline->instances->len - 1);
}

bool zxc_outline_lists(const zxc_outline *outline, const GPtrArray *names, const char *name) {
    for (guint i = 0; i < names->len; i++)
        if ((outline->ignores_case ? g_ascii_strcasecmp(names->pdata[i], name) : strcmp(names->pdata[i], name)) == 0)
            return true;
    return false;
}
