/* Turns FST into a stream of VCD text. */
#pragma once

#include <stdint.h>
#include <sys/types.h>

#include "support/error.h"

typedef struct zxc_fst_decoder zxc_fst_decoder;

bool zxc_fst_recognise(const char *start, size_t length);

/* `file` must be able to seek; the caller keeps it, and may close it. Damage shows only in zxc_fst_read. */
zxc_fst_decoder *zxc_fst_open(int file, GError **error);
void zxc_fst_close(zxc_fst_decoder *decoder);

/* Gives the declarations, and after zxc_fst_select the changes. Returns the count of bytes: 0 at the end, and -1 if the
 * file is damaged or cut off. */
ssize_t zxc_fst_read(zxc_fst_decoder *decoder, char *to, size_t room);

/* Asks for the changes of the signals with these VCD identifiers, packed as zxc_vcd_code() does. */
void zxc_fst_select(zxc_fst_decoder *decoder, const uint64_t *codes, size_t count);
