#include "support/suggest.h"

#include <glib.h>
#include <string.h>

enum { LONGEST = 63 };

/* Insertions, deletions, replacements and swaps of neighbours, in any letter case. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length) {
    size_t cost[LONGEST + 1][LONGEST + 1];
    for (size_t i = 0; i <= a_length; i++) {
        for (size_t j = 0; j <= b_length; j++) {
            if (!i || !j) {
                cost[i][j] = i + j;
                continue;
            }
            size_t replace = cost[i - 1][j - 1] + (g_ascii_tolower(a[i - 1]) != g_ascii_tolower(b[j - 1]));
            cost[i][j] = MIN(replace, MIN(cost[i - 1][j], cost[i][j - 1]) + 1);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                cost[i][j] = MIN(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    }
    return cost[a_length][b_length];
}

const char *zxc_suggest(const char *typed, const char *const *names) {
    size_t length = MIN(strlen(typed), LONGEST);
    size_t allowed = MAX(1, length / 3), least = allowed + 1;
    const char *closest = NULL;
    for (; *names; names++) {
        size_t distance = edit_distance(typed, length, *names, MIN(strlen(*names), LONGEST));
        if (length >= 3 && g_str_has_prefix(*names, typed))
            distance = MIN(distance, allowed);
        if (distance < least) {
            least = distance;
            closest = *names;
        }
    }
    return closest;
}
