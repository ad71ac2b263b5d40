#include "rtl-bridge/sources/sources.h"

#include <string.h>

#include "rtl-bridge/sources/verilog_set.h"

enum { DECIMAL = 10 };

static void free_copy(gpointer data) {
    zxc_verilog_copy *copy = data;
    g_free(copy->path);
    g_free(copy->name);
    g_free(copy->text);
    g_free(copy);
}

static size_t name_length(const char *setting) {
    return g_ascii_isdigit(*setting) ? 0 : strspn(setting, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_");
}

/* Of two settings with one name, the later stays. */
static bool tidy_settings(GPtrArray *settings, const char *kind, bool needs_value, GError **error) {
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = settings->len; i-- > 0;) {
        const char *setting = settings->pdata[i];
        const size_t length = name_length(setting);
        const bool has_value = setting[length] == '=' && setting[length + 1];
        if (length == 0 || (setting[length] && setting[length] != '=') || (needs_value && !has_value))
            return zxc_fail(error, "the %s '%s' is not of the form NAME=VALUE", kind, setting);
        if (!g_hash_table_add(seen, g_strndup(setting, length)))
            g_ptr_array_remove_index(settings, i);
    }
    return true;
}

static gpointer copy_text(gconstpointer text, gpointer unused) {
    (void)unused;
    return g_strdup(text);
}

static void note_missing(const GPtrArray *missing, GString *notes) {
    if (missing->len == 1)
        g_string_append_printf(notes, "the project names %s, which is not there\n", (const char *)missing->pdata[0]);
    else if (missing->len > 1)
        g_string_append_printf(notes, "the project names %s and %u more files that are not there\n",
                               (const char *)missing->pdata[0], missing->len - 1);
}

static bool collect_request(zxc_collection *collection, const zxc_sim_request *request, GError **error) {
    collection->moved = request->moved && *request->moved ? request->moved : NULL;
    for (const char *const *folder = request->includes; folder && *folder; folder++)
        if (!zxc_collect_include_folder(collection, *folder, error))
            return false;
    for (const char *const *path = request->paths; path && *path; path++)
        if (!zxc_collect(collection, *path, error))
            return false;
    if (collection->top && (!request->top || g_ascii_strcasecmp(request->top, collection->top) == 0))
        g_ptr_array_extend(collection->parameters, collection->top_parameters, copy_text, NULL);
    for (const char *const *define = request->defines; define && *define; define++)
        g_ptr_array_add(collection->defines, g_strdup(*define));
    for (const char *const *parameter = request->parameters; parameter && *parameter; parameter++)
        g_ptr_array_add(collection->parameters, g_strdup(*parameter));
    return tidy_settings(collection->defines, "define", false, error) &&
           tidy_settings(collection->parameters, "parameter", true, error);
}

zxc_sources *zxc_sources_find(const zxc_sim_request *request, GError **error) {
    g_autoptr(zxc_collection) collection = zxc_collection_new();
    if (!collect_request(collection, request, error))
        return NULL;
    g_autoptr(zxc_sources) sources = g_new(zxc_sources, 1);
    *sources = (zxc_sources){.verilog = g_ptr_array_new_with_free_func(free_copy),
                             .vhdl = g_ptr_array_new_with_free_func(g_free),
                             .data_files = g_ptr_array_ref(collection->data_files),
                             .undefined = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                             .includes = g_ptr_array_ref(collection->includes),
                             .defines = g_ptr_array_ref(collection->defines),
                             .parameters = g_ptr_array_ref(collection->parameters),
                             .notes = g_string_new(collection->notes->str)};
    note_missing(collection->missing, sources->notes);
    g_autoptr(zxc_units) units = zxc_units_new(collection);
    const char *wanted = request->top ? request->top : collection->top;
    zxc_hdl_file *top = zxc_units_find_top(units, wanted, &sources->top, sources->notes, error);
    if (!top && error && sources->notes->len) {
        g_autoptr(GError) cause = g_steal_pointer(error);
        zxc_fail(error, "%s\n%s", cause->message, g_strchomp(sources->notes->str));
    }
    if (!top)
        return NULL;
    sources->top_file = g_strdup(top->path);
    sources->top_is_vhdl = top->is_vhdl;
    sources->high_inputs = g_hash_table_ref(top->scan->high_inputs);
    for (guint i = 0; i < collection->files->len; i++) {
        const zxc_hdl_file *file = collection->files->pdata[i];
        if (file->is_vhdl && file->text)
            g_ptr_array_add(sources->vhdl, g_strdup(file->path));
    }
    if (!top->is_vhdl && !zxc_gather_verilog(collection, units, top, sources, error))
        return NULL;
    return g_steal_pointer(&sources);
}

void zxc_sources_free(zxc_sources *sources) {
    if (!sources)
        return;
    g_ptr_array_unref(sources->verilog);
    g_ptr_array_unref(sources->vhdl);
    g_ptr_array_unref(sources->data_files);
    g_ptr_array_unref(sources->includes);
    g_ptr_array_unref(sources->defines);
    g_ptr_array_unref(sources->parameters);
    g_hash_table_unref(sources->undefined);
    g_free(sources->top);
    g_free(sources->top_file);
    g_clear_pointer(&sources->high_inputs, g_hash_table_unref);
    g_string_free(sources->notes, TRUE);
    g_free(sources);
}

char *zxc_sources_restore_paths(const zxc_sources *sources, const char *text) {
    GString *restored = g_string_new("");
    for (const char *found; (found = strstr(text, ZXC_COPY_PREFIX));) {
        g_string_append_len(restored, text, found - text);
        const guint64 index = g_ascii_strtoull(found + strlen(ZXC_COPY_PREFIX), NULL, DECIMAL);
        const zxc_verilog_copy *copy = index < sources->verilog->len ? sources->verilog->pdata[index] : NULL;
        const bool is_copy = copy && strncmp(found, copy->name, strlen(copy->name)) == 0;
        g_string_append(restored, is_copy ? copy->path : ZXC_COPY_PREFIX);
        text = found + strlen(is_copy ? copy->name : ZXC_COPY_PREFIX);
    }
    g_string_append(restored, text);
    return g_string_free(restored, FALSE);
}
