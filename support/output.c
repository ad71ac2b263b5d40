#include "support/output.h"

#include <errno.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

struct zxc_output {
    char *path;
    char *temporary; /* NULL where the path is written directly */
    char *replaces;  /* the identity of the file now at the path, if any */
    FILE *stream;
    pid_t owner; /* a forked process inherits the list of outputs */
};

static GMutex lock;
static GHashTable *inputs; /* identities */
static GSList *open_outputs;

/* The same for every name of one file. The time of its last change tells it from a later file with the same inode. */
static char *identity(const char *path) {
    struct stat status;
    if (stat(path, &status) || !S_ISREG(status.st_mode))
        return NULL;
    return g_strdup_printf("%ju:%ju:%jd.%ld", (uintmax_t)status.st_dev, (uintmax_t)status.st_ino,
                           (intmax_t)status.st_mtim.tv_sec, status.st_mtim.tv_nsec);
}

static bool refuse_to_replace(const char *path, GError **error) {
    return zxc_fail(error, "%s is an input of this job and will not be overwritten: choose another name", path);
}

bool zxc_protect_input(const char *path, GError **error) {
    g_autofree char *file = identity(path);
    if (!file)
        return true;
    g_autoptr(GMutexLocker) held = g_mutex_locker_new(&lock);
    (void)held;
    for (GSList *item = open_outputs; item; item = item->next)
        if (!g_strcmp0(((zxc_output *)item->data)->replaces, file))
            return refuse_to_replace(path, error);
    if (!inputs)
        inputs = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_hash_table_add(inputs, g_steal_pointer(&file));
    return true;
}

static bool claim(zxc_output *output, GError **error) {
    g_autoptr(GMutexLocker) held = g_mutex_locker_new(&lock);
    (void)held;
    if (output->replaces && inputs && g_hash_table_contains(inputs, output->replaces))
        return refuse_to_replace(output->path, error);
    open_outputs = g_slist_prepend(open_outputs, output);
    return true;
}

static FILE *open_temporary(zxc_output *output) {
    g_autofree char *folder = g_path_get_dirname(output->path);
    if (g_mkdir_with_parents(folder, 0777))
        return NULL;
    g_autofree char *temporary = g_build_filename(folder, ".zxcosim-XXXXXX", NULL);
    int descriptor = g_mkstemp_full(temporary, O_RDWR | O_CLOEXEC, 0666);
    if (descriptor < 0)
        return NULL;
    output->temporary = g_steal_pointer(&temporary);
    return fdopen(descriptor, "wb");
}

/* A link keeps pointing at its file, which is the one replaced. */
static char *without_link(const char *path) {
    char *target = g_file_test(path, G_FILE_TEST_IS_SYMLINK) ? realpath(path, NULL) : NULL;
    return target ? target : g_strdup(path);
}

zxc_output *zxc_output_open(const char *path, GError **error) {
    g_autoptr(zxc_output) output = g_new0(zxc_output, 1);
    output->owner = getpid();
    output->replaces = identity(path);
    output->path = output->replaces ? without_link(path) : g_strdup(path);
    if (!claim(output, error))
        return NULL;
    bool special = !output->replaces && g_file_test(path, G_FILE_TEST_EXISTS);
    output->stream = special ? fopen(path, "wbe") : open_temporary(output);
    if (!output->stream) {
        zxc_fail_errno(error, "cannot write %s", path);
        return NULL;
    }
    return g_steal_pointer(&output);
}

FILE *zxc_output_stream(zxc_output *output) {
    return output->stream;
}

const char *zxc_output_temporary_path(const zxc_output *output) {
    return output->temporary ? output->temporary : output->path;
}

bool zxc_output_commit(zxc_output *output, GError **error) {
    bool written = !ferror(output->stream);
    /* The cause of an earlier failed write may be gone; closing gives it again if anything is still buffered. */
    if (!written && !errno)
        errno = EIO;
    written = !fclose(g_steal_pointer(&output->stream)) && written;
    if (written && output->temporary)
        written = !rename(output->temporary, output->path);
    if (written)
        g_clear_pointer(&output->temporary, g_free);
    else
        zxc_fail_errno(error, "cannot write %s", output->path);
    zxc_output_discard(output);
    return written;
}

void zxc_output_discard(zxc_output *output) {
    if (!output)
        return;
    g_mutex_lock(&lock);
    open_outputs = g_slist_remove(open_outputs, output);
    g_mutex_unlock(&lock);
    if (output->stream)
        fclose(output->stream);
    if (output->temporary)
        unlink(output->temporary);
    g_free(output->temporary);
    g_free(output->replaces);
    g_free(output->path);
    g_free(output);
}

void zxc_remove_unfinished_outputs(void) {
    for (const GSList *item = open_outputs; item; item = item->next) {
        const zxc_output *output = item->data;
        if (output->temporary && output->owner == getpid())
            unlink(output->temporary);
    }
}

bool zxc_write_file(const char *path, const void *bytes, size_t size, GError **error) {
    zxc_output *output = zxc_output_open(path, error);
    if (!output)
        return false;
    if (size)
        fwrite(bytes, 1, size, output->stream);
    return zxc_output_commit(output, error);
}
