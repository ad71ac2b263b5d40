/* Folders that are read from another place, as a working tree is from the copy of one of its revisions. */
#pragma once

/* `moved` holds pairs of real paths, from and to, and ends with NULL; it may be NULL. The longest `from` that holds the
 * path is replaced, whether or not the path exists. A path that none holds comes back as it is. The caller frees it. */
char *zxc_moved_path(const char *const *moved, const char *path);
