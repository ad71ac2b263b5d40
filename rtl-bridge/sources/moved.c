#include "rtl-bridge/sources/moved.h"

#include <glib.h>
#include <stdlib.h>
#include <string.h>

/* With links resolved as far as the path exists. */
static char *resolve(const char *absolute) {
    char *real = realpath(absolute, NULL);
    if (real)
        return real;
    g_autofree char *parent = g_path_get_dirname(absolute);
    g_autofree char *name = g_path_get_basename(absolute);
    g_autofree char *real_parent = g_str_equal(parent, absolute) ? g_strdup(parent) : resolve(parent);
    return g_build_filename(real_parent, name, NULL);
}

char *zxc_moved_path(const char *const *moved, const char *path) {
    if (!moved)
        return g_strdup(path);
    g_autofree char *absolute = g_canonicalize_filename(path, NULL);
    g_autofree char *real = realpath(path, NULL);
    if (!real)
        real = resolve(absolute);
    const char *const *best = NULL;
    for (; *moved; moved += 2) {
        const size_t length = strlen(*moved);
        if (!strncmp(real, *moved, length) && (!real[length] || real[length] == '/') &&
            (!best || length > strlen(*best)))
            best = moved;
    }
    return best ? g_strconcat(best[1], real + strlen(best[0]), NULL) : g_strdup(path);
}
