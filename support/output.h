/* Output files that appear whole or not at all, and never replace an input. */
#pragma once

#include <stdio.h>

#include "support/error.h"

typedef struct zxc_output zxc_output;

/* Marks a file as an input, under whatever name it is later asked for. Fails if an open output would replace it. */
bool zxc_protect_input(const char *path, GError **error);

/* Begins a file under a temporary name, making its folder if need be. A device or a pipe is written directly. */
zxc_output *zxc_output_open(const char *path, GError **error);

/* Write errors need no check: zxc_output_commit reports them. */
FILE *zxc_output_stream(zxc_output *output);

/* The temporary name, for a library that opens the file itself. */
const char *zxc_output_temporary_path(const zxc_output *output);

/* Both free the output. */
bool zxc_output_commit(zxc_output *output, GError **error);
void zxc_output_discard(zxc_output *output);

/* For a signal handler that is about to end the process. */
void zxc_remove_unfinished_outputs(void);

bool zxc_write_file(const char *path, const void *bytes, size_t size, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_output, zxc_output_discard)
