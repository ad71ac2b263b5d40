/* One lasting copy of each text, so that equal texts are equal pointers. GLib's own table would do, but it leaks a
 * whole copy of itself each time that it grows. */
#pragma once

/* NULL gives NULL. */
const char *zxc_interned(const char *text);
