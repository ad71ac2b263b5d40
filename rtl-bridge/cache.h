/* Build results, kept under a hash of all that went into them.
 *
 * The cache is $ZXCOSIM_CACHE, or else zxcosim/ in the user's cache folder. Any number of processes
 * may share it: one builds an entry while the others wait, and an entry counts only once it is
 * complete, so an interrupted build is simply done again. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* A key is a GChecksum: start one here, add each input, and free it with g_checksum_free. */
GChecksum *zxc_cache_key_new(void);
void zxc_cache_key_add_text(GChecksum *key, const char *text);
/* The file's content, not its name or date. */
bool zxc_cache_key_add_file(GChecksum *key, const char *path, GError **error);
/* The installed version of a program on $PATH, without running it. If it is missing, the error
 * says to install the Debian package `package`. */
bool zxc_cache_key_add_tool(GChecksum *key, const char *program, const char *package, GError **error);

/* Fills the empty `folder`, which is the entry's final place. */
typedef bool (*zxc_cache_builder)(const char *folder, void *context, GError **error);

/* The folder of the entry, which `build` is first called to make if need be. `kind` is a word that
 * begins the folder's name. The caller frees the result. */
char *zxc_cache_entry(const char *kind, GChecksum *key, zxc_cache_builder build, void *context, GError **error);
