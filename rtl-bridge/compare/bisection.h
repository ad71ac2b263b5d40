/* A search among the commits between a good one and a bad one, for a bad commit whose parents are good. */
#pragma once

#include "support/error.h"

typedef enum { ZXC_COMMIT_GOOD, ZXC_COMMIT_BAD, ZXC_COMMIT_SKIPPED } zxc_commit_mark;

/* Commits are full hashes, and interned. Only the descendants of `good` are searched. */
typedef struct zxc_bisection zxc_bisection;

zxc_bisection *zxc_bisection_new(const char *tree, const char *good, const char *bad, GError **error);
void zxc_bisection_free(zxc_bisection *bisection);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_bisection, zxc_bisection_free)

void zxc_bisection_mark(zxc_bisection *bisection, const char *commit, zxc_commit_mark mark);
/* Withdraws every mark of good but the first, as when a stricter test has found one of them bad. */
void zxc_bisection_doubt(zxc_bisection *bisection);

/* The commit to try next; NULL once the search is over. */
const char *zxc_bisection_next(const zxc_bisection *bisection);

/* The commits that may still be the first bad one: the earliest known to be bad, and then its ancestors that are not
 * known to be good. The caller frees the list. */
GPtrArray *zxc_bisection_suspects(const zxc_bisection *bisection);
/* The latest good ancestors of the bad commit, but for `good` itself. The caller frees the list. */
GPtrArray *zxc_bisection_last_good(const zxc_bisection *bisection);
