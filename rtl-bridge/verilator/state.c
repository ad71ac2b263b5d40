/* Verilator's documented way to save is to a file that has a name, so it is given one that lies in memory. */
#include "rtl-bridge/verilator/state.h"

#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

typedef struct {
    int descriptor;
    char path[sizeof "/proc/self/fd/2147483647"];
} memory_file;

static memory_file open_memory_file(void) {
    memory_file file = {.descriptor = memfd_create("zxcosim-state", MFD_CLOEXEC)};
    snprintf(file.path, sizeof file.path, "/proc/self/fd/%d", MAX(file.descriptor, 0));
    return file;
}

static bool finish(const memory_file *file, bool done, const char *job, GError **error) {
    if (!done)
        zxc_fail_errno(error, "cannot %s the design's state through %s", job, file->path);
    if (file->descriptor >= 0)
        close(file->descriptor);
    return done;
}

static bool append_file(GByteArray *bytes, int descriptor) {
    const off_t size = lseek(descriptor, 0, SEEK_END);
    if (size < 0 || size > G_MAXINT - (off_t)bytes->len)
        return false;
    g_byte_array_append(bytes, (const uint8_t *)&size, sizeof size);
    const guint start = bytes->len;
    g_byte_array_set_size(bytes, start + (guint)size);
    return pread(descriptor, bytes->data + start, (size_t)size, 0) == size;
}

bool zxc_state_save(const zxc_shim *shim, void *instance, GByteArray *bytes, GError **error) {
    const memory_file file = open_memory_file();
    const bool done = file.descriptor >= 0 && shim->save(instance, file.path) && append_file(bytes, file.descriptor);
    return finish(&file, done, "save", error);
}

bool zxc_state_restore(const zxc_shim *shim, void *instance, const uint8_t **bytes, GError **error) {
    off_t size;
    memcpy(&size, *bytes, sizeof size);
    const uint8_t *state = *bytes + sizeof size;
    *bytes = state + size;
    const memory_file file = open_memory_file();
    const bool done = file.descriptor >= 0 && write(file.descriptor, state, (size_t)size) == size &&
                      shim->restore(instance, file.path);
    return finish(&file, done, "restore", error);
}
