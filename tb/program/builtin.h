/* The fixed programs of tb/program/builtin. */
#pragma once

#include <glib.h>

/* The caller frees the text. */
char *zxc_builtin_source(const char *name, GError **error);
