#include "support/error.h"

#include <errno.h>

GQuark zxc_error_quark(void) {
    return g_quark_from_static_string("zxcosim");
}

bool zxc_fail(GError **error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_propagate_error(error, g_error_new_valist(ZXC_ERROR, 0, format, arguments));
    va_end(arguments);
    return false;
}

bool zxc_fail_errno(GError **error, const char *format, ...) {
    const char *cause = g_strerror(errno);
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *what = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return zxc_fail(error, "%s: %s", what, cause);
}
