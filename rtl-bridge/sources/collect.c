#include "rtl-bridge/sources/collect.h"

#include <stdlib.h>
#include <string.h>

#include "support/text.h"

enum {
    MAX_FILES = 20000,
    MAX_FOLDERS = 20000,
    MAX_SOURCE_BYTES = 64 << 20,
    MAX_LIST_BYTES = 4 << 20,
    MAX_LIST_DEPTH = 16,
    MAX_LISTS = 1000,
};

static void free_file(gpointer data) {
    zxc_hdl_file *file = data;
    g_free(file->path);
    g_free(file->text);
    zxc_scan_free(file->scan);
    g_free(file);
}

zxc_collection *zxc_collection_new(void) {
    zxc_collection *collection = g_new0(zxc_collection, 1);
    collection->files = g_ptr_array_new_with_free_func(free_file);
    collection->by_path = g_hash_table_new(g_str_hash, g_str_equal);
    collection->includes = g_ptr_array_new_with_free_func(g_free);
    collection->defines = g_ptr_array_new_with_free_func(g_free);
    collection->parameters = g_ptr_array_new_with_free_func(g_free);
    collection->top_parameters = g_ptr_array_new_with_free_func(g_free);
    collection->data_files = g_ptr_array_new_with_free_func(g_free);
    collection->missing = g_ptr_array_new_with_free_func(g_free);
    collection->notes = g_string_new("");
    return collection;
}

void zxc_collection_free(zxc_collection *collection) {
    g_hash_table_unref(collection->by_path);
    g_ptr_array_unref(collection->files);
    g_ptr_array_unref(collection->includes);
    g_ptr_array_unref(collection->defines);
    g_ptr_array_unref(collection->parameters);
    g_ptr_array_unref(collection->top_parameters);
    g_ptr_array_unref(collection->data_files);
    g_ptr_array_unref(collection->missing);
    g_string_free(collection->notes, TRUE);
    g_free(collection->top);
    g_free(collection);
}

static bool is_vhdl(const char *path) {
    return zxc_has_extension(path, ".vhd") || zxc_has_extension(path, ".vhdl");
}

static bool is_verilog(const char *path) {
    return zxc_has_extension(path, ".v") || zxc_has_extension(path, ".sv");
}

static bool is_header(const char *path) {
    return zxc_has_extension(path, ".vh") || zxc_has_extension(path, ".svh");
}

static bool is_hdl(const char *path) {
    return is_vhdl(path) || is_verilog(path) || is_header(path);
}

static bool is_data(const char *path) {
    static const char *const extensions[] = {".xco", ".xci", ".xcix", ".coe", ".mif", ".hex"};
    for (size_t i = 0; i < G_N_ELEMENTS(extensions); i++)
        if (zxc_has_extension(path, extensions[i]))
            return true;
    return false;
}

/* NULL if the file is neither a list nor a project. */
static zxc_list_parser parser_for(const char *path) {
    static const struct {
        const char *extension;
        zxc_list_parser parse;
    } formats[] = {{".f", zxc_parse_file_list},         {".vc", zxc_parse_file_list},
                   {".qsf", zxc_parse_quartus},         {".qip", zxc_parse_quartus},
                   {".xise", zxc_parse_xilinx_project}, {".xpr", zxc_parse_xilinx_project}};
    for (size_t i = 0; i < G_N_ELEMENTS(formats); i++)
        if (zxc_has_extension(path, formats[i].extension))
            return formats[i].parse;
    return NULL;
}

zxc_hdl_file *zxc_collect_file(zxc_collection *collection, const char *path, GError **error) {
    g_autofree char *moved = zxc_moved_path(collection->moved, path);
    g_autofree char *real = realpath(moved, NULL);
    if (!real) {
        zxc_fail_errno(error, "cannot read %s", path);
        return NULL;
    }
    zxc_hdl_file *file = g_hash_table_lookup(collection->by_path, real);
    if (file)
        return file;
    if (collection->files->len == MAX_FILES) {
        zxc_fail(error, "there are more HDL files than the limit of %d; name a smaller folder", MAX_FILES);
        return NULL;
    }
    file = g_new0(zxc_hdl_file, 1);
    *file = (zxc_hdl_file){
        .path = g_steal_pointer(&real), .is_vhdl = is_vhdl(path), .is_header = !is_vhdl(path) && !is_verilog(path)};
    g_ptr_array_add(collection->files, file);
    g_hash_table_insert(collection->by_path, file->path, file);
    return file;
}

bool zxc_hdl_file_read(zxc_hdl_file *file, GError **error) {
    if (file->text)
        return true;
    file->text = zxc_read_text(file->path, MAX_SOURCE_BYTES, error);
    if (!file->text)
        return false;
    file->scan = file->is_vhdl ? zxc_scan_vhdl(file->text) : zxc_scan_verilog(file->text);
    return true;
}

static gint by_name(gconstpointer left, gconstpointer right) {
    return strcmp(*(const char *const *)left, *(const char *const *)right);
}

/* Takes the folder's HDL files, and queues its folders. Hidden names are passed over. */
static bool read_folder(zxc_collection *collection, const char *folder, GPtrArray *queue, GError **error) {
    g_autoptr(GDir) entries = g_dir_open(folder, 0, queue->len == 1 ? error : NULL);
    if (!entries)
        return queue->len > 1;
    g_autoptr(GPtrArray) paths = g_ptr_array_new_with_free_func(g_free);
    for (const char *name; (name = g_dir_read_name(entries));)
        if (name[0] != '.')
            g_ptr_array_add(paths, g_build_filename(folder, name, NULL));
    g_ptr_array_sort(paths, by_name);
    for (guint i = 0; i < paths->len; i++) {
        const char *path = paths->pdata[i];
        if (g_file_test(path, G_FILE_TEST_IS_DIR))
            g_ptr_array_add(queue, g_strdup(path));
        else if (is_data(path))
            g_ptr_array_add(collection->data_files, g_strdup(path));
        else if (is_hdl(path) && g_file_test(path, G_FILE_TEST_IS_REGULAR) &&
                 !zxc_collect_file(collection, path, error))
            return false;
    }
    return true;
}

static bool collect_folder(zxc_collection *collection, const char *root, GError **error) {
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GPtrArray) queue = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(queue, g_strdup(root));
    for (guint i = 0; i < queue->len; i++) {
        if (queue->len > MAX_FOLDERS)
            return zxc_fail(error, "%s holds more folders than the limit of %d; name a smaller one", root, MAX_FOLDERS);
        char *real = realpath(queue->pdata[i], NULL);
        if (real && g_hash_table_add(seen, real) && !read_folder(collection, real, queue, error))
            return false;
    }
    return true;
}

bool zxc_collect_include_folder(zxc_collection *collection, const char *path, GError **error) {
    if (!g_file_test(path, G_FILE_TEST_IS_DIR))
        return zxc_fail(error, "the include folder %s does not exist", path);
    g_ptr_array_add(collection->includes, g_canonicalize_filename(path, NULL));
    return true;
}

bool zxc_collect_list(zxc_collection *collection, const char *path, zxc_list_parser parse, GError **error) {
    if (collection->list_depth == MAX_LIST_DEPTH)
        return zxc_fail(error, "file lists nest deeper than the limit of %d; does one name itself?", MAX_LIST_DEPTH);
    if (++collection->lists_read > MAX_LISTS)
        return zxc_fail(error, "there are more file lists than the limit of %d", MAX_LISTS);
    g_autofree char *text = zxc_read_text(path, MAX_LIST_BYTES, error);
    collection->list_depth++;
    bool parsed = text && parse(collection, path, text, error);
    collection->list_depth--;
    return parsed;
}

bool zxc_collect(zxc_collection *collection, const char *given, GError **error) {
    g_autofree char *path = zxc_moved_path(collection->moved, given);
    if (g_file_test(path, G_FILE_TEST_IS_DIR))
        return collect_folder(collection, path, error);
    if (!g_file_test(path, G_FILE_TEST_EXISTS))
        return zxc_fail(error, "%s does not exist", path);
    if (parser_for(path))
        return zxc_collect_list(collection, path, parser_for(path), error);
    if (is_data(path))
        g_ptr_array_add(collection->data_files, g_canonicalize_filename(path, NULL));
    /* A .vlt file chooses warnings and visibility, which the build settles for itself. */
    if (is_data(path) || zxc_has_extension(path, ".vlt"))
        return true;
    if (!is_hdl(path))
        return zxc_fail(error,
                        "%s is not Verilog (.v, .sv), VHDL (.vhd, .vhdl), a file list (.f), a project (.qsf, .qip, "
                        ".xise, .xpr) or a folder",
                        path);
    zxc_hdl_file *file = zxc_collect_file(collection, path, error);
    if (!file)
        return false;
    file->is_named = true;
    return zxc_hdl_file_read(file, error);
}

bool zxc_collect_member(zxc_collection *collection, const char *given, GError **error) {
    g_autofree char *path = zxc_moved_path(collection->moved, given);
    const bool is_source = is_hdl(path) || zxc_has_extension(path, ".qip");
    if (!g_file_test(path, G_FILE_TEST_IS_REGULAR)) {
        if (is_source)
            g_ptr_array_add(collection->missing, g_canonicalize_filename(path, NULL));
        return true;
    }
    if (!is_hdl(path))
        return !(is_source || is_data(path)) || zxc_collect(collection, path, error);
    /* It is not read yet: a project may hold encrypted files that the top does not use. */
    zxc_hdl_file *file = zxc_collect_file(collection, path, error);
    if (file)
        file->is_named = true;
    return file != NULL;
}

static char *entry_in_any_case(const char *folder, const char *name) {
    char *exact = g_build_filename(folder, name, NULL);
    g_autoptr(GDir) entries = g_file_test(exact, G_FILE_TEST_EXISTS) ? NULL : g_dir_open(folder, 0, NULL);
    for (const char *entry; entries && (entry = g_dir_read_name(entries));) {
        if (g_ascii_strcasecmp(entry, name) == 0) {
            g_free(exact);
            return g_build_filename(folder, entry, NULL);
        }
    }
    return exact;
}

char *zxc_windows_path(const char *folder, const char *path) {
    g_auto(GStrv) names = g_strsplit_set(path, "/\\", -1);
    char *found = g_strdup(g_path_is_absolute(path) ? "/" : folder);
    for (char **name = names; *name; name++) {
        g_autofree char *parent = found;
        found = entry_in_any_case(parent, *name);
    }
    return found;
}
