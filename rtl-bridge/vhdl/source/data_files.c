#include "rtl-bridge/vhdl/source/data_files.h"

#include <string.h>

#include "rtl-bridge/sources/collect.h"
#include "support/text.h"

enum { LARGEST_FILE = 64 << 20, FOLDERS_SEARCHED = 4 };

/* How many names at the ends of two paths are the same. */
static unsigned common_ending(const char *one, const char *other) {
    g_auto(GStrv) ones = g_strsplit_set(one, "/\\", -1), others = g_strsplit_set(other, "/\\", -1);
    guint left = g_strv_length(ones), right = g_strv_length(others), count = 0;
    while (left && right && g_ascii_strcasecmp(ones[--left], others[--right]) == 0)
        count++;
    return count;
}

char *zxc_find_data_file(const char *user, const char *name, const GPtrArray *known) {
    g_autofree char *folder = g_path_get_dirname(user);
    for (unsigned i = 0; i < FOLDERS_SEARCHED; i++) {
        g_autofree char *path = zxc_windows_path(folder, name), *child = folder;
        folder = g_path_get_dirname(child);
        if (g_file_test(path, G_FILE_TEST_IS_REGULAR))
            return g_canonicalize_filename(path, NULL);
    }
    const char *best = NULL;
    for (guint i = 0; known && i < known->len; i++)
        if (common_ending(known->pdata[i], name) > (best ? common_ending(best, name) : 0))
            best = known->pdata[i];
    return g_strdup(best);
}

char *zxc_read_data_file(const char *path, GError **error) {
    return zxc_read_text(path, LARGEST_FILE, error);
}
