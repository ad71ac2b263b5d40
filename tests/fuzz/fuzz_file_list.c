/* The .f lists, and vendors' projects. */
#include <stdint.h>
#include <unistd.h>

#include "rtl-bridge/sources/collect.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    /* Paths are kept inside an empty folder, or a run would be spent walking the whole file system. */
    static char *folder;
    if (!folder) {
        folder = g_dir_make_tmp("zxcosim-fuzz-XXXXXX", NULL);
        g_assert(folder && chdir(folder) == 0 && rmdir(folder) == 0 && clearenv() == 0);
    }
    g_autofree char *text = g_strndup((const char *)data, size);
    for (char *at = text; *at; at++)
        if (*at == '.' || (*at == '/' && at[1] != '*' && !(at > text && at[-1] == '*')))
            *at = '_';
    g_autoptr(zxc_collection) collection = zxc_collection_new();
    zxc_parse_file_list(collection, "absent/list.f", text, NULL);
    zxc_parse_xilinx_project(collection, "absent/project.xpr", text, NULL);
    return 0;
}
