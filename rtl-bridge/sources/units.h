/* Which file defines which module, package or entity. */
#pragma once

#include "rtl-bridge/sources/collect.h"

typedef struct zxc_units zxc_units;

/* Reads every file of the collection. One that was merely found in a folder, and is not text, is left out. */
zxc_units *zxc_units_new(zxc_collection *collection);
void zxc_units_free(zxc_units *units);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_units, zxc_units_free)

/* The file of the top. `wanted` may be NULL if only one unit is never instantiated. The caller frees `*name`. */
zxc_hdl_file *zxc_units_find_top(const zxc_units *units, const char *wanted, char **name, GString *notes,
                                 GError **error);

/* Sets `*found` to the Verilog file that defines the name, or to NULL. Of several files, one that was named outright
 * wins, then the nearest to `user`, then one named after the unit, with a line in `notes`; a tie between files that
 * differ is an error. */
bool zxc_units_find_verilog(const zxc_units *units, const char *name, const zxc_hdl_file *user, zxc_hdl_file **found,
                            GString *notes, GError **error);
