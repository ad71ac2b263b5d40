/* Turns FST into a stream of VCD text. The FST library trusts its input and can only push values, so it runs in a child
 * process: a damaged file cannot crash the caller, who pulls from a pipe. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/types.h>

typedef struct {
    pid_t child; /* 0 when there is none */
    int channel; /* the VCD text is read from here */
} zxc_fst_decoder;

bool zxc_fst_recognise(const char *start, size_t length);

/* The child writes the declarations, and then waits for zxc_fst_select(). */
bool zxc_fst_start(zxc_fst_decoder *decoder, int file, GError **error);

/* Asks for the changes of the signals with these VCD identifiers, packed as zxc_vcd_code() does. */
void zxc_fst_select(zxc_fst_decoder *decoder, const uint64_t *codes, size_t count);

/* Call at the end of the text. False if the child did not get through the whole file. */
bool zxc_fst_succeeded(zxc_fst_decoder *decoder);

void zxc_fst_stop(zxc_fst_decoder *decoder);
