#include "tb/core/shrinker.h"

#include <glib.h>

#include "support/interrupt.h"

/* Tries without each run of so many kept fragments, from the end. Returns how many went. */
static unsigned remove_runs(zxc_fragments *fragments, bool *kept, unsigned length, unsigned *trials) {
    g_autofree unsigned *run = g_new(unsigned, length);
    unsigned removed = 0;
    for (unsigned at = fragments->count; at > 0 && *trials > 0 && !zxc_interrupted();) {
        unsigned count = 0;
        while (at > 0 && count < length)
            if (kept[--at])
                kept[run[count++] = at] = false;
        *trials -= count > 0;
        if (count > 0 && fragments->shows(fragments, kept))
            removed += count;
        else
            while (count > 0)
                kept[run[--count]] = true;
    }
    return removed;
}

bool *zxc_shrink(zxc_fragments *fragments, unsigned most_trials) {
    bool *kept = g_new(bool, fragments->count + 1);
    for (unsigned i = 0; i < fragments->count; i++)
        kept[i] = true;
    for (unsigned left = fragments->count, length = left; left > 0 && most_trials > 0;) {
        const unsigned removed = remove_runs(fragments, kept, length, &most_trials);
        left -= removed;
        if (length == 1 && removed == 0)
            break;
        length = MAX(MIN((length + 1) / 2, left), 1);
    }
    return kept;
}
