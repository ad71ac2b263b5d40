/* cmocka, the headers that it needs first, and what most tests share. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

/* Writes a file in a folder that is removed when the test program ends. The caller frees the path. */
char *scratch_file(const char *name, const void *bytes, size_t size);

/* A path in that folder. The caller frees it. */
char *scratch_path(const char *name);
