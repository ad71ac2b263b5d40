#include "tb/program/builtin.h"

#include "support/folder.h"
#include "support/text.h"

enum { MOST_BYTES = 1 << 16 };

char *zxc_builtin_source(const char *name, GError **error) {
    g_autofree char *relative = g_strconcat("programs/", name, NULL), *path = zxc_data_path(relative, error);
    return path ? zxc_read_text(path, MOST_BYTES, error) : NULL;
}
