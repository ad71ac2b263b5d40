/* Reads users' files. Whatever is read here can no longer be overwritten through output.h. */
#pragma once

#include "support/error.h"

/* The whole file, which is refused if it is larger than `limit` bytes. */
GBytes *zxc_read_bytes(const char *path, size_t limit, GError **error);

/* The whole file as zxc_decode_text gives it. */
char *zxc_read_text(const char *path, size_t limit, GError **error);

/* Text as people save it (UTF-8, UTF-16 or Latin-1; a byte-order mark; CRLF or CR; a final Ctrl-Z) as UTF-8 with LF.
 * Binary data is refused under `name`. */
char *zxc_decode_text(const char *name, const void *bytes, size_t size, GError **error);

/* Whether the path ends in the extension (".vhd"), in any letter case. */
bool zxc_has_extension(const char *path, const char *extension);

/* A number with its thousands separated, as in "1,207". Use as zxc_grouped(n).text. */
typedef struct zxc_number_text {
    char text[28];
} zxc_number_text;
zxc_number_text zxc_grouped(guint64 number);

/* The word as a shell must be given it: quoted only if it has to be. The caller frees it. */
char *zxc_shell_word(const char *word);
