/* A sliding window on the text or the samples of a waveform, however they are stored. */
#pragma once

#include "waves/fst/decoder.h"

#include <zlib.h>

/* So many zero bytes follow the window, so that a scanner may load a word past its end. */
enum { ZXC_INPUT_PADDING = 16 };

typedef enum { ZXC_INPUT_UNSEEN, ZXC_INPUT_TEXT, ZXC_INPUT_FST, ZXC_INPUT_ZIP, ZXC_INPUT_RAW } zxc_input_kind;

typedef struct zxc_wave_input {
    const char *at; /* the first byte not yet used */
    const char *end;
    bool exhausted; /* nothing follows `end` */

    char *name;
    char *buffer;
    size_t capacity;
    uint64_t lines_before; /* the window */
    int file;
    gzFile stream;
    zxc_fst_decoder *fst;
    zxc_input_kind kind;
    /* Fills the window. Returns the number of bytes, or -1. */
    ssize_t (*read)(struct zxc_wave_input *input, char *to, size_t room, GError **error);
    void *unpacker;          /* for a `read` that another file has set */
    unsigned character_size; /* 2 for UTF-16 */
    unsigned low_byte;       /* where in a character its low byte is */
} zxc_wave_input;

bool zxc_input_open(zxc_wave_input *input, const char *path, bool may_be_raw, GError **error);
void zxc_input_close(zxc_wave_input *input);

/* For a format that is read from its end: empties the window, and returns a descriptor of all the input, or -1. A
 * stream is first stored. The caller closes it. */
int zxc_input_whole_file(zxc_wave_input *input, GError **error);

/* Drops what lies before `at` and reads on. A blank is added after the last byte. */
bool zxc_input_refill(zxc_wave_input *input, GError **error);

/* Sets an error that names the file and the line of `at`, and returns false. */
bool zxc_input_fail(const zxc_wave_input *input, GError **error, const char *format, ...) G_GNUC_PRINTF(3, 4);

static inline bool zxc_input_is_word(char c) {
    return (unsigned char)c > ' ';
}

/* The next run of characters between white space, valid until the next call. At the end of the text its length is 0. */
bool zxc_input_word(zxc_wave_input *input, const char **word, size_t *length, GError **error);
