/* The declarations of a VCD, up to $enddefinitions. */
#pragma once

#include "waves/input.h"
#include "waves/reader.h"

typedef struct {
    GArray *signals; /* of zxc_wave_signal */
    GStringChunk *names;
    const char *top; /* the scope of what is in none */
    uint64_t femtoseconds;
} zxc_vcd_header;

zxc_vcd_header zxc_vcd_new_header(void);
/* Adds a signal, and takes any range off `name`. A width of 0 is that of the range. The result lasts until the next. */
zxc_wave_signal *zxc_vcd_declare(zxc_vcd_header *header, const char *scope, char *name, uint64_t code, unsigned width);
bool zxc_vcd_read_header(zxc_vcd_header *header, zxc_wave_input *input, GError **error);
void zxc_vcd_clear_header(zxc_vcd_header *header);

/* An identifier as a number, never 0: its bytes, the last one lowest, or a hash of a long one. */
uint64_t zxc_vcd_code(const char *identifier, size_t length);

/* Passes over the rest of a command such as $comment. */
bool zxc_vcd_skip_command(zxc_wave_input *input, GError **error);

/* A word from the file, shortened and made printable for a message. The caller frees it. */
char *zxc_vcd_quote(const char *word, size_t length);
