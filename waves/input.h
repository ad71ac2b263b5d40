/* A sliding window on the VCD text of a waveform, however that is stored. */
#pragma once

#include "waves/fst_decoder.h"

#include <zlib.h>

/* So many zero bytes follow the window, so that a scanner may load a word past its end. */
enum { ZXC_INPUT_PADDING = 16 };

typedef struct {
    const char *at; /* the first byte not yet used */
    const char *end;
    bool exhausted; /* nothing follows `end` */

    char *name;
    char *buffer;
    size_t capacity;
    uint64_t lines_before; /* the window */
    int file;
    gzFile stream;
    zxc_fst_decoder fst;
    bool is_fst;
    bool is_text;            /* neither, until the first bytes have been seen */
    unsigned character_size; /* 2 for UTF-16 */
    unsigned low_byte;       /* where in a character its low byte is */
} zxc_wave_input;

bool zxc_input_open(zxc_wave_input *input, const char *path, GError **error);
void zxc_input_close(zxc_wave_input *input);

/* Drops what lies before `at` and reads on. The text always ends in white space. */
bool zxc_input_refill(zxc_wave_input *input, GError **error);

/* Sets an error that names the file and the line of `at`, and returns false. */
bool zxc_input_fail(const zxc_wave_input *input, GError **error, const char *format, ...) G_GNUC_PRINTF(3, 4);

static inline bool zxc_input_is_word(char c) {
    return (unsigned char)c > ' ';
}

/* The next run of characters between white space, valid until the next call. At the end of the text its length is 0. */
bool zxc_input_word(zxc_wave_input *input, const char **word, size_t *length, GError **error);
