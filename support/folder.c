#include "support/folder.h"

#include <ftw.h>
#include <stdio.h>

static char *data_folder(void) {
    const char *chosen = g_getenv("ZXCOSIM_DATA");
    if (chosen && *chosen)
        return g_canonicalize_filename(chosen, NULL);
    g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
    g_autofree char *folder = g_path_get_dirname(program ? program : ".");
    g_autofree char *beside = g_canonicalize_filename("share/zxcosim", program ? folder : NULL);
    if (g_file_test(beside, G_FILE_TEST_IS_DIR))
        return g_steal_pointer(&beside);
    return g_canonicalize_filename("../share/zxcosim", program ? folder : NULL);
}

char *zxc_data_path(const char *name, GError **error) {
    g_autofree char *folder = data_folder();
    g_autofree char *path = g_build_filename(folder, name, NULL);
    if (g_file_test(path, G_FILE_TEST_EXISTS))
        return g_steal_pointer(&path);
    zxc_fail(error, "%s is missing: install zxcosim again, or set ZXCOSIM_DATA to its share/zxcosim folder", path);
    return NULL;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status, (void)kind, (void)walk;
    remove(path);
    return 0;
}

void zxc_remove_tree(const char *path) {
    enum { OPEN_FOLDERS = 16 };
    nftw(path, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
}
