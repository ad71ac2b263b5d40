#include "rtl-bridge/sources/verilog_set.h"

#include <string.h>

#include "support/text.h"

typedef struct {
    zxc_collection *collection;
    const zxc_units *units;
    GString *notes;
    GPtrArray *needed;     /* of zxc_hdl_file, in the order found */
    GHashTable *is_needed; /* the same files */
    GHashTable *included;  /* those that another file includes */
    GHashTable *resolved;  /* names of units that have been looked up */
    GHashTable *undefined; /* those that were not found */
} gathering;

static void need(gathering *set, zxc_hdl_file *file) {
    if (g_hash_table_add(set->is_needed, file))
        g_ptr_array_add(set->needed, file);
}

static char *file_in(const gathering *set, const char *folder, const char *name) {
    g_autofree char *named = g_path_is_absolute(name) ? g_strdup(name) : g_build_filename(folder, name, NULL);
    g_autofree char *path = zxc_moved_path(set->collection->moved, named);
    return g_file_test(path, G_FILE_TEST_IS_REGULAR) ? g_steal_pointer(&path) : NULL;
}

/* The first that is found. If there is a second, `notes` says so, unless it is NULL. */
static char *locate_among_sources(const gathering *set, const char *name, GString *notes) {
    char *first = NULL;
    for (guint i = 0; i < set->collection->files->len; i++) {
        g_autofree char *folder = g_path_get_dirname(((zxc_hdl_file *)set->collection->files->pdata[i])->path);
        g_autofree char *path = file_in(set, folder, name);
        if (first && path && strcmp(first, path) != 0) {
            g_autofree char *note = g_strdup_printf("%s is taken from %s, not from %s\n", name, first, path);
            if (notes && !strstr(notes->str, note))
                g_string_append(notes, note);
            break;
        }
        if (!first)
            first = g_steal_pointer(&path);
    }
    return first;
}

/* Beside the file that names it; in an include folder; in the current folder; beside any other source. */
static char *locate(const gathering *set, const zxc_hdl_file *user, const zxc_file_reference *reference,
                    GString *notes) {
    g_autofree char *name = g_strndup(user->text + reference->start, reference->length);
    g_autofree char *own_folder = g_path_get_dirname(user->path);
    if (reference->kind == ZXC_NAMES_MACRO_VALUE && !zxc_has_extension(name, ".v") && !zxc_has_extension(name, ".vh") &&
        !zxc_has_extension(name, ".sv") && !zxc_has_extension(name, ".svh"))
        return NULL;
    char *path = file_in(set, own_folder, name);
    for (guint i = 0; !path && i < set->collection->includes->len; i++)
        path = file_in(set, set->collection->includes->pdata[i], name);
    if (!path)
        path = file_in(set, ".", name);
    return path ? path : locate_among_sources(set, name, notes);
}

/* A header that is not found may be under an `ifdef; if it is not, Verilator will say so. */
static bool need_headers(gathering *set, const zxc_hdl_file *file, GError **error) {
    for (guint i = 0; i < file->scan->references->len; i++) {
        const zxc_file_reference *reference = &g_array_index(file->scan->references, zxc_file_reference, i);
        g_autofree char *path =
            reference->kind == ZXC_NAMES_MEMORY_IMAGE ? NULL : locate(set, file, reference, set->notes);
        if (!path)
            continue;
        zxc_hdl_file *header = zxc_collect_file(set->collection, path, error);
        if (!header || !zxc_hdl_file_read(header, error))
            return false;
        need(set, header);
        g_hash_table_add(set->included, header);
    }
    return true;
}

static bool need_units(gathering *set, const zxc_hdl_file *file, GError **error) {
    g_autoptr(GList) names = g_list_sort(g_hash_table_get_keys(file->scan->uses), (GCompareFunc)strcmp);
    for (const GList *name = names; name; name = name->next) {
        zxc_hdl_file *found = NULL;
        if (!g_hash_table_add(set->resolved, name->data))
            continue;
        if (!zxc_units_find_verilog(set->units, name->data, file, &found, set->notes, error))
            return false;
        if (found)
            need(set, found);
        else
            g_hash_table_add(set->undefined, g_strdup(name->data));
    }
    return true;
}

/* A unit that a needed file defines is not sought elsewhere. */
static void mark_resolved(gathering *set, guint first) {
    for (guint i = first; i < set->needed->len; i++) {
        const GPtrArray *units = ((zxc_hdl_file *)set->needed->pdata[i])->scan->units;
        for (guint j = 0; j < units->len; j++)
            g_hash_table_add(set->resolved, units->pdata[j]);
    }
}

static bool defines_no_unit(const zxc_hdl_file *file) {
    return file->scan->units->len == 0 && file->scan->packages->len == 0;
}

static bool supplies_missing_macro(const gathering *set, const zxc_hdl_file *file) {
    GHashTableIter macros;
    g_hash_table_iter_init(&macros, file->scan->macros_defined);
    for (gpointer macro; g_hash_table_iter_next(&macros, &macro, NULL);) {
        bool is_used = false, is_defined = false;
        for (guint i = 0; i < set->needed->len; i++) {
            const zxc_scan *scan = ((zxc_hdl_file *)set->needed->pdata[i])->scan;
            is_used |= g_hash_table_contains(scan->macros_used, macro);
            is_defined |= g_hash_table_contains(scan->macros_defined, macro);
        }
        if (is_used && !is_defined)
            return true;
    }
    return false;
}

/* Projects compile a file of `defines ahead of the rest without including it anywhere. */
static void need_macro_files(gathering *set) {
    for (guint i = 0; i < set->collection->files->len; i++) {
        zxc_hdl_file *file = set->collection->files->pdata[i];
        if (!file->scan || file->is_vhdl || g_hash_table_contains(set->is_needed, file))
            continue;
        if (file->is_named ? defines_no_unit(file) || supplies_missing_macro(set, file)
                           : defines_no_unit(file) && supplies_missing_macro(set, file)) {
            if (!file->is_named)
                g_string_append_printf(set->notes, "%s is compiled first, for its `defines\n", file->path);
            need(set, file);
        }
    }
}

static bool find_needed(gathering *set, zxc_hdl_file *top, GError **error) {
    need(set, top);
    for (guint next = 0, marked = 0; next < set->needed->len;) {
        const zxc_hdl_file *file = set->needed->pdata[next++];
        if (!need_headers(set, file, error))
            return false;
        mark_resolved(set, marked);
        marked = set->needed->len;
        if (!need_units(set, file, error))
            return false;
        if (next == set->needed->len)
            need_macro_files(set);
    }
    return true;
}

static bool uses_package_of(const zxc_hdl_file *user, const zxc_hdl_file *other) {
    for (guint i = 0; i < other->scan->packages->len; i++)
        if (g_hash_table_contains(user->scan->uses, other->scan->packages->pdata[i]))
            return true;
    return false;
}

/* Appends the file, after the packages that it uses. */
static void place(gathering *set, const GPtrArray *packages, zxc_hdl_file *file, GPtrArray *order) {
    if (!g_hash_table_remove(set->is_needed, file))
        return;
    for (guint i = 0; i < packages->len; i++)
        if (uses_package_of(file, packages->pdata[i]))
            place(set, packages, packages->pdata[i], order);
    g_ptr_array_add(order, file);
}

/* Files of macros that were found in a folder come first. The rest keep the order in which they were given. */
static GPtrArray *put_in_order(gathering *set) {
    g_autoptr(GPtrArray) packages = g_ptr_array_new();
    for (guint i = 0; i < set->needed->len; i++)
        if (((zxc_hdl_file *)set->needed->pdata[i])->scan->packages->len > 0)
            g_ptr_array_add(packages, set->needed->pdata[i]);
    GPtrArray *order = g_ptr_array_new();
    const GPtrArray *files = set->collection->files;
    for (guint i = 0; i < files->len; i++) {
        zxc_hdl_file *file = files->pdata[i];
        if (file->scan && !file->is_named && defines_no_unit(file))
            place(set, packages, file, order);
    }
    for (guint i = 0; i < files->len; i++)
        place(set, packages, files->pdata[i], order);
    return order;
}

static char *name_of_copy(GPtrArray *order, const zxc_hdl_file *file) {
    guint index = 0;
    g_ptr_array_find(order, file, &index);
    const bool is_systemverilog = zxc_has_extension(file->path, ".sv") || zxc_has_extension(file->path, ".svh");
    return g_strdup_printf(ZXC_COPY_PREFIX "%u.%s", index, is_systemverilog ? "sv" : "v");
}

/* What stands in the copy for the name of a file: a header's copy, or a memory image's full path. */
static char *replacement(const gathering *set, GPtrArray *order, const char *path, bool is_memory_image) {
    if (!is_memory_image)
        return name_of_copy(order, zxc_collect_file(set->collection, path, NULL));
    g_autofree char *absolute = g_canonicalize_filename(path, NULL);
    return g_strescape(absolute, NULL);
}

static char *text_of_copy(const gathering *set, GPtrArray *order, const zxc_hdl_file *file) {
    GString *text = g_string_new("");
    size_t copied = 0;
    for (guint i = 0; i < file->scan->references->len; i++) {
        const zxc_file_reference *reference = &g_array_index(file->scan->references, zxc_file_reference, i);
        g_autofree char *path = locate(set, file, reference, NULL);
        if (!path)
            continue;
        g_autofree char *name = replacement(set, order, path, reference->kind == ZXC_NAMES_MEMORY_IMAGE);
        g_string_append_len(text, file->text + copied, (gssize)(reference->start - copied));
        g_string_append(text, name);
        copied = reference->start + reference->length;
    }
    g_string_append(text, file->text + copied);
    return g_string_free(text, FALSE);
}

bool zxc_gather_verilog(zxc_collection *collection, const zxc_units *units, zxc_hdl_file *top, zxc_sources *sources,
                        GError **error) {
    g_autoptr(GPtrArray) needed = g_ptr_array_new();
    g_autoptr(GHashTable) is_needed = g_hash_table_new(NULL, NULL);
    g_autoptr(GHashTable) included = g_hash_table_new(NULL, NULL);
    g_autoptr(GHashTable) resolved = g_hash_table_new(g_str_hash, g_str_equal);
    gathering set = {collection, units, sources->notes, needed, is_needed, included, resolved, sources->undefined};
    if (!find_needed(&set, top, error))
        return false;
    g_autoptr(GPtrArray) order = put_in_order(&set);
    for (guint i = 0; i < order->len; i++) {
        const zxc_hdl_file *file = order->pdata[i];
        zxc_verilog_copy *copy = g_new(zxc_verilog_copy, 1);
        *copy = (zxc_verilog_copy){.path = g_strdup(file->path),
                                   .name = name_of_copy(order, file),
                                   .text = text_of_copy(&set, order, file),
                                   .is_header = file != top && g_hash_table_contains(included, file)};
        g_ptr_array_add(sources->verilog, copy);
    }
    return true;
}
