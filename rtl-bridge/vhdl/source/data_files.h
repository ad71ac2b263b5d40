/* Finds and reads the files, other than HDL, that a design names. */
#pragma once

#include "support/error.h"

/* Beside the file `user` that names it, or a few folders up, where the vendor's project usually is; else the one of
 * `known`, which may be NULL, whose path ends most like the name. NULL if there is none. The caller frees it. */
char *zxc_find_data_file(const char *user, const char *name, const GPtrArray *known);

/* As zxc_read_text. */
char *zxc_read_data_file(const char *path, GError **error);
