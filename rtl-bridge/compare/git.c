#include "rtl-bridge/compare/git.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "rtl-bridge/cache.h"
#include "support/process.h"
#include "support/text.h"

enum { DECIMAL = 10, LARGEST_FILE = 64 << 20, BATCH_BYTES = 64 << 20, BATCH_FILES = 500 };

#define FILES_FOLDER "files"

static bool run_git(const char *tree, GStrvBuilder *words, GString *out, GError **error) {
    g_auto(GStrv) tail = g_strv_builder_end(words);
    g_autoptr(GStrvBuilder) command = g_strv_builder_new();
    g_strv_builder_add_many(command, "git", "--no-optional-locks", "--literal-pathspecs", "-C", tree, NULL);
    g_strv_builder_addv(command, (const char **)tail);
    g_auto(GStrv) argv = g_strv_builder_end(command);
    /* A git hook sets these for its own repository, and they would win over -C. */
    g_auto(GStrv) environment = g_get_environ();
    for (const char *const *name = (const char *[]){"GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", NULL}; *name; name++)
        environment = g_environ_unsetenv(environment, *name);
    g_autoptr(GString) err = g_string_new(NULL);
    zxc_process git = {.argv = (const char *const *)argv,
                       .environment = (const char *const *)environment,
                       .package = "git",
                       .out = out,
                       .err = err};
    return zxc_process_run(&git, error) &&
           (git.status == 0 || zxc_fail(error, "git %s failed in %s: %s", tail[0], tree, g_strchomp(err->str)));
}

char *zxc_git(const char *tree, GError **error, ...) {
    g_autoptr(GStrvBuilder) words = g_strv_builder_new();
    va_list list;
    va_start(list, error);
    for (const char *word; (word = va_arg(list, const char *));)
        g_strv_builder_add(words, word);
    va_end(list);
    g_autoptr(GString) out = g_string_new(NULL);
    if (!run_git(tree, words, out, error))
        return NULL;
    return g_strndup(out->str, out->len - (g_str_has_suffix(out->str, "\n") ? 1 : 0));
}

char *zxc_git_tree_of(const char *path) {
    g_autofree char *real = realpath(path, NULL);
    g_autofree char *folder = real ? g_strdup(real) : g_canonicalize_filename(path, NULL);
    while (!g_file_test(folder, G_FILE_TEST_IS_DIR)) {
        char *parent = g_path_get_dirname(folder);
        g_free(folder);
        folder = parent;
    }
    g_autofree char *tree = zxc_git(folder, NULL, "rev-parse", "--show-toplevel", NULL);
    return tree ? realpath(tree, NULL) : NULL;
}

char *zxc_git_commit(const char *tree, const char *revision) {
    g_autofree char *object =
        *revision == '-' ? NULL : zxc_git(tree, NULL, "rev-parse", "--verify", "--quiet", revision, NULL);
    g_autofree char *peeled = object && g_ascii_isxdigit(*object) ? g_strconcat(object, "^{commit}", NULL) : NULL;
    return peeled ? zxc_git(tree, NULL, "rev-parse", "--verify", "--quiet", peeled, NULL) : NULL;
}

char *zxc_git_describe(const char *tree, const char *commit) {
    g_autofree char *text = zxc_git(tree, NULL, "log", "-1", "--no-show-signature", "--format=%h (%s)", commit, NULL);
    char *valid = g_utf8_make_valid(text ? text : commit, -1);
    for (char *c = valid; *c; c++)
        if (g_ascii_iscntrl(*c))
            *c = ' ';
    return valid;
}

typedef struct {
    const char *object, *name;
    gsize size;
    bool is_link;
} blob;

static bool is_wanted(const blob *file) {
    static const char *const useless[] = {".7z",  ".bit", ".dcp", ".doc",  ".docx", ".gif", ".gz",  ".jic",
                                          ".jpg", ".mp4", ".odt", ".pdf",  ".png",  ".pof", ".rar", ".rbf",
                                          ".sof", ".svf", ".xls", ".xlsx", ".xz",   ".zip"};
    for (size_t i = 0; i < G_N_ELEMENTS(useless); i++)
        if (zxc_has_extension(file->name, useless[i]))
            return false;
    return file->size <= LARGEST_FILE;
}

/* Git would refuse to check out such a name, but a commit can hold one. */
static bool stays_inside(const char *name) {
    g_autofree char *closed = g_strconcat("/", name, "/", NULL);
    return !strstr(closed, "/../") && !strstr(closed, "//");
}

/* Links are only listed here, as a path and a target, and are made last so that no file is written through one. */
static bool write_blob(const char *folder, const blob *file, const char *bytes, GPtrArray *links, GError **error) {
    g_autofree char *path = g_build_filename(folder, file->name, NULL);
    g_autofree char *parent = g_path_get_dirname(path);
    if (g_mkdir_with_parents(parent, ACCESSPERMS) != 0)
        return zxc_fail_errno(error, "cannot make %s", parent);
    if (!file->is_link)
        return g_file_set_contents_full(path, bytes, (gssize)file->size, G_FILE_SET_CONTENTS_NONE, DEFFILEMODE, error);
    g_ptr_array_add(links, g_steal_pointer(&path));
    g_ptr_array_add(links, g_strndup(bytes, file->size));
    return true;
}

/* `git show` prints blobs end to end, and runs none of the filters that a checkout would. */
static bool write_blobs(const char *tree, const GArray *blobs, const char *folder, GPtrArray *links, GError **error) {
    const blob *files = (const blob *)(void *)blobs->data;
    for (guint first = 0, end = 0; first < blobs->len; first = end) {
        g_autoptr(GStrvBuilder) words = g_strv_builder_new();
        g_autoptr(GHashTable) offsets = g_hash_table_new(g_str_hash, g_str_equal);
        g_strv_builder_add_many(words, "show", "--no-textconv", NULL);
        gsize total = 0;
        for (; end < blobs->len && end - first < BATCH_FILES && total < BATCH_BYTES; end++) {
            if (g_hash_table_contains(offsets, files[end].object))
                continue;
            g_hash_table_insert(offsets, (char *)files[end].object, GSIZE_TO_POINTER(total));
            g_strv_builder_add(words, files[end].object);
            total += files[end].size;
        }
        g_autoptr(GString) bytes = g_string_new(NULL);
        if (!run_git(tree, words, bytes, error))
            return false;
        if (bytes->len != total)
            return zxc_fail(error, "git gave %zu bytes of the files in %s, where it had listed %zu", bytes->len, tree,
                            total);
        for (guint i = first; i < end; i++) {
            const gsize offset = GPOINTER_TO_SIZE(g_hash_table_lookup(offsets, files[i].object));
            if (!write_blob(folder, &files[i], bytes->str + offset, links, error))
                return false;
        }
    }
    return true;
}

static bool write_commit(const char *tree, const char *commit, const char *folder, GPtrArray *links, GError **error);

static bool write_submodule(const char *tree, const blob *module, const char *folder, GPtrArray *links,
                            GError **error) {
    g_autofree char *inner_tree = g_build_filename(tree, module->name, NULL);
    g_autofree char *inner_folder = g_build_filename(folder, module->name, NULL);
    g_autofree char *commit = zxc_git_commit(inner_tree, module->object);
    return !commit || write_commit(inner_tree, commit, inner_folder, links, error);
}

static bool write_commit(const char *tree, const char *commit, const char *folder, GPtrArray *links, GError **error) {
    g_autoptr(GStrvBuilder) words = g_strv_builder_new();
    g_strv_builder_add_many(words, "ls-tree", "-r", "-l", "-z", "--full-tree", commit, NULL);
    g_autoptr(GString) list = g_string_new(NULL);
    if (!run_git(tree, words, list, error))
        return false;
    g_autoptr(GArray) blobs = g_array_new(false, false, sizeof(blob));
    for (char *entry = list->str, *next; entry < list->str + list->len; entry = next) {
        /* "MODE TYPE OBJECT SIZE\tNAME" */
        next = entry + strlen(entry) + 1;
        char *rest = NULL;
        const char *mode = strtok_r(entry, " ", &rest), *type = strtok_r(NULL, " ", &rest);
        const char *object = strtok_r(NULL, " ", &rest), *size = strtok_r(NULL, "\t", &rest);
        if (!size || !stays_inside(rest))
            continue;
        const blob file = {object, rest, g_ascii_strtoull(size, NULL, DECIMAL), g_str_equal(mode, "120000")};
        if (g_str_equal(type, "commit") && !write_submodule(tree, &file, folder, links, error))
            return false;
        if (g_str_equal(type, "blob") && is_wanted(&file))
            g_array_append_val(blobs, file);
    }
    return write_blobs(tree, blobs, folder, links, error);
}

static bool fill_entry(const char *entry, void *context, GError **error) {
    const char *const *tree_and_commit = context;
    g_autofree char *folder = g_build_filename(entry, FILES_FOLDER, NULL);
    g_autoptr(GPtrArray) links = g_ptr_array_new_with_free_func(g_free);
    if (g_mkdir_with_parents(folder, ACCESSPERMS) != 0)
        return zxc_fail_errno(error, "cannot make %s", folder);
    if (!write_commit(tree_and_commit[0], tree_and_commit[1], folder, links, error))
        return false;
    for (guint i = 0; i < links->len; i += 2)
        if (symlink(links->pdata[i + 1], links->pdata[i]) != 0)
            return zxc_fail_errno(error, "cannot make the link %s", (char *)links->pdata[i]);
    return true;
}

char *zxc_git_export(const char *tree, const char *commit, GError **error) {
    g_autofree char *modules = g_build_filename(tree, ".gitmodules", NULL);
    g_autofree char *checked_out = g_file_test(modules, G_FILE_TEST_EXISTS)
                                       ? zxc_git(tree, NULL, "submodule", "status", "--recursive", NULL)
                                       : NULL;
    g_autoptr(GChecksum) key = zxc_cache_key_new();
    zxc_cache_key_add_text(key, commit);
    zxc_cache_key_add_text(key, checked_out);
    g_autofree char *entry = zxc_cache_entry("git", key, fill_entry, (const char *[]){tree, commit}, error);
    g_autofree char *real = entry ? realpath(entry, NULL) : NULL;
    return entry ? g_build_filename(real ? real : entry, FILES_FOLDER, NULL) : NULL;
}
