#include "rtl-bridge/cache.h"

#include <errno.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "support/folder.h"
#include "support/interrupt.h"
#include "support/progress.h"
#include "support/text.h"

enum {
    MAX_FILE_BYTES = 256 << 20,
    KEY_DIGITS = 32,
    LOCK_POLL_MICROSECONDS = 50000,
    SECONDS_KEPT_UNUSED = 30 * 24 * 60 * 60,
};

/* Written last. It lists the entry's files with their sizes, and its date is that of the last use. */
static const char seal_name[] = "zxcosim-complete";

GChecksum *zxc_cache_key_new(void) {
    GChecksum *key = g_checksum_new(G_CHECKSUM_SHA256);
    zxc_cache_key_add_text(key, ZXC_VERSION);
    return key;
}

/* With the size first, no two lists of inputs make the same stream. */
static void add_bytes(GChecksum *key, const void *bytes, guint64 size) {
    g_checksum_update(key, (const guchar *)&size, sizeof size);
    if (size > 0)
        g_checksum_update(key, bytes, (gssize)size);
}

void zxc_cache_key_add_text(GChecksum *key, const char *text) {
    add_bytes(key, text, text ? strlen(text) : 0);
}

bool zxc_cache_key_add_file(GChecksum *key, const char *path, GError **error) {
    g_autoptr(GBytes) bytes = zxc_read_bytes(path, MAX_FILE_BYTES, error);
    if (!bytes)
        return false;
    add_bytes(key, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
    return true;
}

bool zxc_cache_key_add_tool(GChecksum *key, const char *program, const char *package, GError **error) {
    g_autofree char *path = g_find_program_in_path(program);
    g_autofree char *real = path ? realpath(path, NULL) : NULL;
    struct stat status;
    if (!real || stat(real, &status) != 0)
        return zxc_fail(error, "this needs %s, which is not installed: apt install %s", program, package);
    g_autofree char *identity =
        g_strdup_printf("%s %jd %jd", real, (intmax_t)status.st_size, (intmax_t)status.st_mtime);
    zxc_cache_key_add_text(key, identity);
    return true;
}

static char *cache_root(void) {
    const char *chosen = g_getenv("ZXCOSIM_CACHE");
    if (chosen && *chosen)
        return g_canonicalize_filename(chosen, NULL);
    return g_build_filename(g_get_user_cache_dir(), "zxcosim", NULL);
}

/* "size name", or NULL if there is no such file. */
static char *describe_file(const char *folder, const char *name) {
    g_autofree char *path = g_build_filename(folder, name, NULL);
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return NULL;
    return g_strdup_printf("%jd %s", (intmax_t)status.st_size, name);
}

static bool seal(const char *folder, GError **error) {
    g_autoptr(GDir) entries = g_dir_open(folder, 0, error);
    if (!entries)
        return false;
    g_autoptr(GString) list = g_string_new("");
    for (const char *name; (name = g_dir_read_name(entries));) {
        g_autofree char *line = describe_file(folder, name);
        if (line && !strchr(line, '\n'))
            g_string_append_printf(list, "%s\n", line);
    }
    g_string_append(list, "end");
    g_autofree char *path = g_build_filename(folder, seal_name, NULL);
    return g_file_set_contents(path, list->str, (gssize)list->len, error);
}

/* A file that was lost or cut short afterwards, by a power cut or a tidy user, also breaks the seal. */
static bool is_sealed(const char *folder) {
    g_autofree char *path = g_build_filename(folder, seal_name, NULL);
    g_autofree char *list = NULL;
    if (!g_file_get_contents(path, &list, NULL, NULL) || !g_str_has_suffix(list, "end"))
        return false;
    g_auto(GStrv) lines = g_strsplit(list, "\n", -1);
    for (char **line = lines; line[1]; line++) {
        const char *blank = strchr(*line, ' ');
        g_autofree char *now = blank ? describe_file(folder, blank + 1) : NULL;
        if (g_strcmp0(now, *line) != 0)
            return false;
    }
    utimensat(AT_FDCWD, path, NULL, 0);
    return true;
}

static int open_lock(const char *folder) {
    g_autofree char *path = g_strconcat(folder, ".lock", NULL);
    return open(path, O_RDWR | O_CREAT | O_CLOEXEC, DEFFILEMODE);
}

/* The kernel drops the lock when its holder dies, so none is ever stale. */
static bool wait_for_lock(int lock, GError **error) {
    zxc_progress progress = zxc_progress_start("waiting for another process's build", 0, NULL);
    int result;
    while ((result = flock(lock, LOCK_EX | LOCK_NB)) != 0 && errno == EWOULDBLOCK && !zxc_interrupted()) {
        zxc_progress_update(&progress, 0);
        g_usleep(LOCK_POLL_MICROSECONDS);
    }
    if (result != 0 && !zxc_interrupted())
        zxc_fail_errno(error, "cannot lock the build cache; set ZXCOSIM_CACHE to a folder on another file system");
    else if (result != 0)
        zxc_fail(error, "interrupted while waiting for another process's build");
    zxc_progress_end(&progress);
    return result == 0;
}

/* Only a folder with a seal is removed, so a cache that is pointed at other files harms none of them. */
static void prune(const char *root) {
    g_autoptr(GDir) entries = g_dir_open(root, 0, NULL);
    for (const char *name; entries && (name = g_dir_read_name(entries));) {
        g_autofree char *folder = g_build_filename(root, name, NULL);
        g_autofree char *seal_path = g_build_filename(folder, seal_name, NULL);
        struct stat status;
        if (stat(seal_path, &status) != 0 || time(NULL) - status.st_mtime < SECONDS_KEPT_UNUSED)
            continue;
        int lock = open_lock(folder);
        if (lock < 0)
            continue;
        if (flock(lock, LOCK_EX | LOCK_NB) == 0 && unlink(seal_path) == 0)
            zxc_remove_tree(folder);
        close(lock);
    }
}

static bool make_entry(const char *folder, zxc_cache_builder build, void *context, GError **error) {
    if (is_sealed(folder))
        return true;
    g_autofree char *seal_path = g_build_filename(folder, seal_name, NULL);
    unlink(seal_path);
    zxc_remove_tree(folder);
    if (g_mkdir_with_parents(folder, ACCESSPERMS) != 0)
        return zxc_fail_errno(error, "cannot make %s", folder);
    if (build(folder, context, error) && seal(folder, error))
        return true;
    zxc_remove_tree(folder);
    return false;
}

char *zxc_cache_entry(const char *kind, GChecksum *key, zxc_cache_builder build, void *context, GError **error) {
    g_autofree char *root = cache_root();
    g_autofree char *folder = g_strdup_printf("%s/%s-%.*s", root, kind, KEY_DIGITS, g_checksum_get_string(key));
    if (is_sealed(folder))
        return g_steal_pointer(&folder);
    int lock = g_mkdir_with_parents(root, ACCESSPERMS) == 0 ? open_lock(folder) : -1;
    if (lock < 0) {
        zxc_fail_errno(error, "cannot write to the build cache %s (ZXCOSIM_CACHE moves it)", root);
        return NULL;
    }
    bool made = wait_for_lock(lock, error) && make_entry(folder, build, context, error);
    close(lock);
    prune(root);
    return made ? g_steal_pointer(&folder) : NULL;
}
