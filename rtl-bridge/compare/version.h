/* Another version of a design: its sources at other paths, or as they were at a git revision. */
#pragma once

#include "rtl-bridge/sim.h"

#define ZXC_GIT_PREFIX "git:"

typedef struct {
    /* The current request with other `paths` and `includes`. Every other field is a shallow copy, so the current
     * request must outlive it. Set `top` and the like here to give this version its own. */
    zxc_sim_request request;
    char *name;    /* for the reader: "old/cpu", or "git:HEAD~1 = 1a2b3c4 (its subject)" */
    char *sources; /* its paths, as the user gave them */
    char *commit;  /* the full hash; NULL unless the sources come from git */
    char *tree;    /* the working tree, likewise */
    char *notes;   /* lines for the user, about paths that were left out or are shared; "" if none */
    char **paths, **includes, **moved; /* what `request` points to */
} zxc_version;

/* `against` ends with NULL. It holds paths, which replace the current ones, or else one "git:REV". */
zxc_version *zxc_version_find(const zxc_sim_request *current, const char *const *against, GError **error);
void zxc_version_free(zxc_version *version);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_version, zxc_version_free)

/* The working tree of the first of the request's paths whose repository has the revision, and the commit's hash. */
bool zxc_version_repository(const zxc_sim_request *current, const char *revision, char **tree, char **commit,
                            GError **error);

/* The text, with "1a2b3c4:cpu/alu.v" in place of each path in the cache's copy of a revision. For messages from
 * building `request`. The caller frees it. */
char *zxc_version_restore_paths(const zxc_version *version, const char *text);
