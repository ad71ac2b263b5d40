#include "tests/testing.h"

#include <stdlib.h>
#include <unistd.h>

#include "support/folder.h"

static char *folder;
static pid_t owner;

static void remove_folder(void) {
    if (getpid() == owner)
        zxc_remove_tree(folder);
}

char *scratch_path(const char *name) {
    if (!folder) {
        folder = g_dir_make_tmp("zxcosim-test-XXXXXX", NULL);
        assert_non_null(folder);
        owner = getpid();
        atexit(remove_folder);
    }
    return g_build_filename(folder, name, NULL);
}

char *scratch_file(const char *name, const void *bytes, size_t size) {
    char *path = scratch_path(name);
    assert_true(g_file_set_contents(path, bytes, (gssize)size, NULL));
    return path;
}
