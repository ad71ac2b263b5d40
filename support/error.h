/* Errors that end a job with exit status 2. A message names its cause, and what to do where that is not plain. */
#pragma once

#include <glib.h>
#include <stdbool.h>

#define ZXC_ERROR zxc_error_quark()
GQuark zxc_error_quark(void);

/* Sets the error and returns false, for `return zxc_fail(error, ...)`. */
bool zxc_fail(GError **error, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* The same, followed by ": " and the text of errno. */
bool zxc_fail_errno(GError **error, const char *format, ...) G_GNUC_PRINTF(2, 3);
