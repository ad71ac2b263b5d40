/* The C++ that Verilator leaves in a folder. */
#pragma once

#include "support/error.h"

typedef enum {
    ZXC_GENERATED_HOT,     /* on the path of a clock edge */
    ZXC_GENERATED_COLD,    /* run once, at power-on */
    ZXC_GENERATED_RUNTIME, /* the files of Verilator's own that the design needs */
} zxc_generated_kind;

/* The names of those .cpp files, as Verilator's makefile lists them. The caller frees them with g_strfreev. */
char **zxc_generated_files(const char *folder, zxc_generated_kind kind, GError **error);

/* Whether two folders hold the same C++. */
bool zxc_generated_equal(const char *folder, const char *other);
