/* One line of progress on standard error, shown only on a terminal and only once the work has taken a while. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef struct zxc_progress {
    const char *what, *unit;
    guint64 total;
    gint64 started, next_update;
    bool terminal, shown;
} zxc_progress;

/* `total` is 0 if it is not known. With a NULL unit only the time is shown. */
zxc_progress zxc_progress_start(const char *what, guint64 total, const char *unit);

/* Reads the clock, so a hot loop calls it only now and then. */
void zxc_progress_update(zxc_progress *progress, guint64 done);

/* Clears the line. A later update draws it again. */
void zxc_progress_end(zxc_progress *progress);
