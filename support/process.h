/* Runs other programs, from an argument vector and never through a shell. */
#pragma once

#include "support/error.h"

typedef struct zxc_process {
    const char *const *argv;        /* ends with NULL */
    const char *folder;             /* NULL: the current one */
    const char *const *environment; /* NULL: this process's */
    const char *package;            /* the Debian package to name if the program is missing */
    const char *progress;           /* what to show meanwhile; NULL: nothing */
    unsigned timeout_seconds;       /* 0: none */
    GString *out, *err;             /* receive its output; may be the same; NULL: dropped */
    int status;                     /* the result: its exit status */
} zxc_process;

/* True if the program ran and exited, with whatever status. After Ctrl-C or the timeout, it and its children are
 * killed. */
bool zxc_process_run(zxc_process *process, GError **error);
