/* The project's own folders. */
#pragma once

#include "support/error.h"

/* A file or folder that ships with the program, such as "rtl/cpu". It is sought below $ZXCOSIM_DATA, or else below
 * share/zxcosim beside the program or one folder up. The caller frees it. */
char *zxc_data_path(const char *name, GError **error);

/* Removes a folder and all in it, as far as it can. Links are not followed. */
void zxc_remove_tree(const char *path);
