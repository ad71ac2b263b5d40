/* Signals as requests to stop cleanly, or as errors to report. */
#pragma once

#include <stdbool.h>

/* Call first. A write to a closed pipe, past the limit on a file's size, or to a standard stream that was closed at the
 * start then fails like any other: it neither ends the process nor lands in a file that took the stream's number. */
void zxc_make_bad_writes_fail(void);

/* From here on SIGINT, SIGTERM, SIGHUP and SIGXCPU only set a flag and break blocking calls. Another, half a second or
 * more later, removes the unfinished outputs and ends the process. */
void zxc_catch_interrupts(void);

bool zxc_interrupted(void);
