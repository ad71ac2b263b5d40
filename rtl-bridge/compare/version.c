#include "rtl-bridge/compare/version.h"

#include <stdlib.h>
#include <string.h>

#include "rtl-bridge/compare/git.h"
#include "rtl-bridge/sources/collect.h"

enum { SHORT_HASH = 7 };

static bool try_tree(char *candidate, const char *revision, char **tree, char **commit) {
    *commit = zxc_git_commit(candidate, revision);
    *tree = *commit ? g_strdup(candidate) : NULL;
    return *commit != NULL;
}

bool zxc_version_repository(const zxc_sim_request *current, const char *revision, char **tree, char **commit,
                            GError **error) {
    g_autofree char *git = g_find_program_in_path("git");
    if (!git)
        return zxc_fail(error, "this needs git, which is not installed: apt install git");
    if (!*revision)
        return zxc_fail(error, ZXC_GIT_PREFIX " needs a revision, as in " ZXC_GIT_PREFIX "HEAD");
    g_autofree char *first = NULL;
    for (const char *const *path = current->paths; path && *path; path++) {
        g_autofree char *own = zxc_git_tree_of(*path);
        if (!own)
            continue;
        g_autofree char *outer = zxc_git(own, NULL, "rev-parse", "--show-superproject-working-tree", NULL);
        if (try_tree(own, revision, tree, commit) || (outer && *outer && try_tree(outer, revision, tree, commit)))
            return true;
        if (!first)
            first = g_steal_pointer(&own);
    }
    if (first)
        return zxc_fail(error, "the repository %s has no commit '%s'", first, revision);
    return zxc_fail(error, "%s is not in a git repository, so it has no revision '%s'",
                    current->paths && *current->paths ? *current->paths : "the RTL", revision);
}

/* The names of the modules and entities that some paths define, in lower case. */
static GHashTable *units_in(const char *const *paths, const char *const *moved) {
    GHashTable *units = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(zxc_collection) collection = zxc_collection_new();
    collection->moved = moved;
    for (; *paths; paths++)
        zxc_collect(collection, *paths, NULL);
    for (guint i = 0; i < collection->files->len; i++) {
        zxc_hdl_file *file = collection->files->pdata[i];
        for (guint j = 0; zxc_hdl_file_read(file, NULL) && j < file->scan->units->len; j++)
            g_hash_table_add(units, g_ascii_strdown(file->scan->units->pdata[j], -1));
    }
    return units;
}

static gboolean is_in_set(void *name, void *value, void *set) {
    (void)value;
    return g_hash_table_contains(set, name);
}

static bool is_tracked(const zxc_version *version, const char *path) {
    g_autofree char *real = realpath(path, NULL);
    g_autofree char *files = real ? zxc_git(version->tree, NULL, "ls-files", "--", real, NULL) : NULL;
    return !real || (files && *files);
}

/* A path that git does not know is a stand-in, a wrapper or a generated file, which both versions need; unless it
 * defines a unit that the revision has, for then it is that unit's new home. */
static bool is_shared(const zxc_version *version, const char *path, const char *const *old_paths) {
    if (is_tracked(version, path))
        return false;
    g_autoptr(GHashTable) old_units = units_in(old_paths, (const char *const *)version->moved);
    g_autoptr(GHashTable) units = units_in((const char *[]){path, NULL}, NULL);
    return !g_hash_table_find(units, is_in_set, old_units);
}

static bool is_in_revision(const zxc_version *version, const char *path) {
    g_autofree char *old = zxc_moved_path((const char *const *)version->moved, path);
    return g_str_has_prefix(old, version->moved[1]) && g_file_test(old, G_FILE_TEST_EXISTS);
}

/* An entry of `moved` that leads from a path to itself keeps it from being looked for in the revision. */
static void keep_in_place(zxc_version *version, const char *path) {
    g_autofree char *real = realpath(path, NULL);
    const guint count = g_strv_length(version->moved);
    version->moved = g_renew(char *, version->moved, count + 3);
    version->moved[count] = g_strdup(real);
    version->moved[count + 1] = g_strdup(real);
    version->moved[count + 2] = NULL;
}

static char **choose_paths(zxc_version *version, const char *const *paths, const char *const *old_paths,
                           GString *notes) {
    g_autoptr(GStrvBuilder) chosen = g_strv_builder_new();
    for (; paths && *paths; paths++) {
        g_autofree char *old = zxc_moved_path((const char *const *)version->moved, *paths);
        if (is_in_revision(version, *paths)) {
            g_strv_builder_add(chosen, old);
        } else if (g_str_equal(old, *paths) || is_shared(version, *paths, old_paths)) {
            g_string_append_printf(notes, "%s is not in the repository, so both versions use it as it is now\n",
                                   *paths);
            keep_in_place(version, *paths);
            g_strv_builder_add(chosen, *paths);
        } else {
            g_string_append_printf(notes, "%s is not in %.*s, and is left out of that version\n", *paths, SHORT_HASH,
                                   version->commit);
        }
    }
    return g_strv_builder_end(chosen);
}

static bool find_revision(zxc_version *version, const zxc_sim_request *current, const char *revision, GString *notes,
                          GError **error) {
    if (!zxc_version_repository(current, revision, &version->tree, &version->commit, error))
        return false;
    g_autofree char *copy = zxc_git_export(version->tree, version->commit, error);
    if (!copy)
        return false;
    g_autofree char *description = zxc_git_describe(version->tree, version->commit);
    version->name = g_str_has_prefix(version->commit, revision)
                        ? g_strconcat(ZXC_GIT_PREFIX, description, NULL)
                        : g_strdup_printf(ZXC_GIT_PREFIX "%s = %s", revision, description);
    /* The cache may itself lie in the working tree. */
    version->moved = g_strdupv((char *[]){version->tree, copy, copy, copy, NULL});
    g_autoptr(GStrvBuilder) present = g_strv_builder_new();
    for (const char *const *path = current->paths; *path; path++)
        if (is_in_revision(version, *path))
            g_strv_builder_add(present, *path);
    g_auto(GStrv) old_paths = g_strv_builder_end(present);
    if (!*old_paths)
        return zxc_fail(error, "%s is not in the commit %s", *current->paths, description);
    version->paths = choose_paths(version, current->paths, (const char *const *)old_paths, notes);
    version->includes = choose_paths(version, current->includes, (const char *const *)old_paths, notes);
    return true;
}

/* An include folder within the current sources has its counterpart within the other ones. */
static char *counterpart(const char *folder, const char *const *paths, const char *const *against) {
    for (; paths && *paths && *against; paths++, against++) {
        g_autofree char *from = realpath(*paths, NULL), *to = realpath(*against, NULL);
        if (!from || !to)
            continue;
        const bool are_folders = g_file_test(from, G_FILE_TEST_IS_DIR);
        g_autofree char *from_folder = are_folders ? g_strdup(from) : g_path_get_dirname(from);
        g_autofree char *to_folder = are_folders ? g_strdup(to) : g_path_get_dirname(to);
        g_autofree char *other = zxc_moved_path((const char *[]){from_folder, to_folder, NULL}, folder);
        if (!g_str_equal(other, folder) && g_file_test(other, G_FILE_TEST_IS_DIR))
            return g_steal_pointer(&other);
    }
    return NULL;
}

static bool find_paths(zxc_version *version, const zxc_sim_request *current, const char *const *against, GString *notes,
                       GError **error) {
    for (const char *const *path = against; *path; path++) {
        if (g_str_has_prefix(*path, ZXC_GIT_PREFIX))
            return zxc_fail(error, "%s names the whole of the other version, so no path can go with it", *path);
        if (!g_file_test(*path, G_FILE_TEST_EXISTS))
            return zxc_fail(error, "%s does not exist; for a revision, write " ZXC_GIT_PREFIX "%s", *path, *path);
    }
    g_autoptr(GStrvBuilder) includes = g_strv_builder_new();
    for (const char *const *folder = current->includes; folder && *folder; folder++) {
        g_autofree char *other = counterpart(*folder, current->paths, against);
        if (!other)
            g_string_append_printf(notes, "both versions use the include folder %s\n", *folder);
        g_strv_builder_add(includes, other ? other : *folder);
    }
    version->includes = g_strv_builder_end(includes);
    version->paths = g_strdupv((char **)against);
    version->name = g_strjoinv(" ", version->paths);
    return true;
}

zxc_version *zxc_version_find(const zxc_sim_request *current, const char *const *against, GError **error) {
    g_autoptr(zxc_version) version = g_new0(zxc_version, 1);
    g_autoptr(GString) notes = g_string_new(NULL);
    const bool is_revision = g_str_has_prefix(against[0], ZXC_GIT_PREFIX) && !against[1];
    if (is_revision ? !find_revision(version, current, against[0] + strlen(ZXC_GIT_PREFIX), notes, error)
                    : !find_paths(version, current, against, notes, error))
        return NULL;
    version->notes = g_strdup(notes->str);
    version->sources = g_strjoinv(" ", (char **)(is_revision ? current->paths : against));
    version->request = *current;
    version->request.paths = (const char *const *)version->paths;
    version->request.includes = (const char *const *)version->includes;
    version->request.moved = (const char *const *)version->moved;
    return g_steal_pointer(&version);
}

void zxc_version_free(zxc_version *version) {
    if (!version)
        return;
    g_free(version->name);
    g_free(version->sources);
    g_free(version->commit);
    g_free(version->tree);
    g_free(version->notes);
    g_strfreev(version->paths);
    g_strfreev(version->includes);
    g_strfreev(version->moved);
    g_free(version);
}

char *zxc_version_restore_paths(const zxc_version *version, const char *text) {
    GString *restored = g_string_new(text);
    if (version->commit) {
        g_autofree char *folder = g_strconcat(version->moved[1], "/", NULL);
        g_autofree char *label = g_strdup_printf("%.*s:", SHORT_HASH, version->commit);
        g_string_replace(restored, folder, label, 0);
    }
    return g_string_free(restored, false);
}
