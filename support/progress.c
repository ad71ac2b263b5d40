#include "support/progress.h"

#include <stdio.h>
#include <unistd.h>

#include "support/text.h"

enum { FIRST_UPDATE_US = 500000, UPDATE_US = 200000 };
static const char clear_line[] = "\r\033[K";

zxc_progress zxc_progress_start(const char *what, guint64 total, const char *unit) {
    gint64 now = g_get_monotonic_time();
    return (zxc_progress){what, unit, total, now, now + FIRST_UPDATE_US, isatty(STDERR_FILENO), false};
}

static void print_time(double seconds, const char *suffix) {
    guint64 whole = (guint64)MIN(seconds, 1e9);
    fprintf(stderr, ", %" G_GUINT64_FORMAT ":%02u%s", whole / 60, (unsigned)(whole % 60), suffix);
}

void zxc_progress_update(zxc_progress *progress, guint64 done) {
    if (!progress->terminal)
        return;
    gint64 now = g_get_monotonic_time();
    if (now < progress->next_update)
        return;
    progress->next_update = now + UPDATE_US;
    progress->shown = true;
    double elapsed = (double)(now - progress->started) / G_USEC_PER_SEC;
    fprintf(stderr, "%s%s", clear_line, progress->what);
    if (progress->unit)
        fprintf(stderr, ": %s %s", zxc_grouped(done).text, progress->unit);
    if (done && done <= progress->total) {
        double share = (double)done / (double)progress->total;
        fprintf(stderr, ", %.0f%%", 100 * share);
        print_time(elapsed / share - elapsed, " left");
    } else {
        print_time(elapsed, " so far");
    }
}

void zxc_progress_end(zxc_progress *progress) {
    if (progress->shown)
        fputs(clear_line, stderr);
    progress->shown = false;
}
