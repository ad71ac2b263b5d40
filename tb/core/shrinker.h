/* The one shrinker. A case is a list of fragments that can be removed: pin events, registers and bytes for a CPU, and
 * lines of source for a machine. */
#pragma once

#include <stdbool.h>

typedef struct zxc_fragments zxc_fragments;
struct zxc_fragments {
    unsigned count;
    /* Renders the fragments that are kept as a program, and says whether it still shows the difference. */
    bool (*shows)(zxc_fragments *fragments, const bool *kept);
};

/* Removes runs of fragments, long ones first, until none can go or the trials are used up. Returns those that are
 * kept; the caller frees the list. */
bool *zxc_shrink(zxc_fragments *fragments, unsigned most_trials);
