/* Reads a git repository. Nothing here writes to it, to its index or to its working tree. */
#pragma once

#include "support/error.h"

/* The real path of the working tree that holds a file or folder; NULL if none does. */
char *zxc_git_tree_of(const char *path);

/* Runs git in `tree` with the words that follow, which end with NULL. Returns what it printed, without the last line
 * break, or NULL if it failed. */
char *zxc_git(const char *tree, GError **error, ...) G_GNUC_NULL_TERMINATED;

/* The full hash of the commit that `revision` names; NULL if it names none. */
char *zxc_git_commit(const char *tree, const char *revision);

/* "1a2b3c4 (its subject)" */
char *zxc_git_describe(const char *tree, const char *commit);

/* A folder in the cache with the files of the commit, and of those submodules that are checked out. Documents,
 * pictures, archives and bitstreams are left out. */
char *zxc_git_export(const char *tree, const char *commit, GError **error);
