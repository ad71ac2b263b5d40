#include "waves/input.h"

#include "support/output.h"
#include "waves/reader.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { FIRST_CAPACITY = 128 << 10, COUNTING_BLOCK = 128 };

static uint64_t count_lines(const char *text, const char *end) {
    uint64_t lines = 0;
    /* Blocks of a fixed size with a narrow sum are what compilers turn into vector code. */
    for (; end - text >= COUNTING_BLOCK; text += COUNTING_BLOCK) {
        uint8_t sum = 0;
        for (int i = 0; i < COUNTING_BLOCK; i++)
            sum = (uint8_t)(sum + (text[i] == '\n'));
        lines += sum;
    }
    for (; text < end; text++)
        lines += *text == '\n';
    return lines;
}

bool zxc_input_fail(const zxc_wave_input *input, GError **error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    if (input->kind == ZXC_INPUT_FST)
        return zxc_fail(error, "%s: %s", input->name, message);
    uint64_t line = 1 + input->lines_before + count_lines(input->buffer, input->at);
    return zxc_fail(error, "%s:%" PRIu64 ": %s", input->name, line, message);
}

/* Each returns the number of bytes read, or -1. */
static ssize_t read_stream(zxc_wave_input *input, char *to, size_t room, GError **error) {
    int length = gzread(input->stream, to, (unsigned)room);
    int cause = errno;
    int status = Z_OK;
    gzerror(input->stream, &status);
    if (length > 0 || status == Z_OK)
        return length;
    if (status == Z_ERRNO)
        zxc_fail(error, "cannot read %s: %s", input->name, g_strerror(cause));
    else
        zxc_fail(error, "%s: the gzip data is %s", input->name, status == Z_BUF_ERROR ? "cut off" : "damaged");
    return -1;
}

static ssize_t read_fst(zxc_wave_input *input, char *to, size_t room, GError **error) {
    ssize_t length = zxc_fst_read(input->fst, to, room);
    if (length < 0)
        zxc_fail(error, "%s: the FST file is damaged or cut off, or its writer has not closed it", input->name);
    return length;
}

/* VCD's syntax is ASCII, so UTF-16 is read by its low bytes. */
static size_t narrow(const zxc_wave_input *input, char *text, size_t length) {
    if (input->character_size == 1)
        return length;
    for (size_t i = 0; i < length / 2; i++) {
        bool ascii = text[2 * i + 1 - input->low_byte] == 0;
        text[i] = (char)(ascii ? text[2 * i + input->low_byte] : '?');
    }
    return length / 2;
}

static void set_end(zxc_wave_input *input, size_t length) {
    input->end = input->buffer + length;
    memset(input->buffer + length, 0, ZXC_INPUT_PADDING);
}

/* A crash can leave a hole of zeros in a file, which would otherwise pass for white space. */
static bool refuse_zeros(zxc_wave_input *input, GError **error) {
    const char *zero = input->kind == ZXC_INPUT_TEXT ? memchr(input->at, 0, (size_t)(input->end - input->at)) : NULL;
    if (zero) {
        input->at = zero;
        return zxc_input_fail(
            input, error,
            "not VCD or FST, or damaged: there are zero bytes in the text. Raw samples need a list of their channels");
    }
    return true;
}

bool zxc_input_refill(zxc_wave_input *input, GError **error) {
    size_t kept = (size_t)(input->end - input->at);
    if (kept > ZXC_WAVE_MAX_RECORD) {
        return zxc_input_fail(input, error, "a word or value is longer than the limit of %d MB",
                              ZXC_WAVE_MAX_RECORD >> 20);
    }
    input->lines_before += count_lines(input->buffer, input->at);
    memmove(input->buffer, input->at, kept);
    if (kept > input->capacity / 2) {
        input->capacity *= 2;
        input->buffer = g_realloc(input->buffer, input->capacity + ZXC_INPUT_PADDING);
    }
    input->at = input->buffer;
    char *to = input->buffer + kept;
    size_t room = (input->capacity - kept) / 2 * 2;
    ssize_t length = input->read(input, to, room, error);
    input->exhausted = length <= 0;
    if (input->exhausted)
        *to = ' ';
    set_end(input, kept + (input->exhausted ? 1 : narrow(input, to, (size_t)length)));
    return length >= 0 && refuse_zeros(input, error);
}

bool zxc_input_word(zxc_wave_input *input, const char **word, size_t *length, GError **error) {
    for (;;) {
        while (input->at < input->end && !zxc_input_is_word(*input->at))
            input->at++;
        const char *after = input->at;
        while (zxc_input_is_word(*after))
            after++;
        if (after < input->end || input->exhausted) {
            *word = input->at;
            *length = (size_t)(after - input->at);
            input->at = after;
            return true;
        }
        if (!zxc_input_refill(input, error))
            return false;
    }
}

static bool begins(const zxc_wave_input *input, const char *magic) {
    return strncmp(input->at, magic, strlen(magic)) == 0;
}

int zxc_input_whole_file(zxc_wave_input *input, GError **error) {
    struct stat status;
    bool in_place = fstat(input->file, &status) == 0 && S_ISREG(status.st_mode) && gzdirect(input->stream);
    FILE *copy = in_place ? NULL : tmpfile();
    ssize_t length = in_place ? 0 : input->end - input->at;
    while (copy && length > 0 && fwrite(input->buffer, (size_t)length, 1, copy) == 1)
        length = read_stream(input, input->buffer, input->capacity, error);
    bool whole = length == 0 && (in_place || (copy && fflush(copy) == 0));
    int file = whole ? fcntl(in_place ? input->file : fileno(copy), F_DUPFD_CLOEXEC, 0) : -1;
    if (file < 0 && length >= 0)
        zxc_fail_errno(error, "cannot make a temporary copy of %s", input->name);
    if (copy)
        fclose(copy);
    set_end(input, 0);
    return file;
}

static bool start_fst(zxc_wave_input *input, GError **error) {
    int file = zxc_input_whole_file(input, error);
    input->fst = file >= 0 ? zxc_fst_open(file, error) : NULL;
    if (file >= 0)
        close(file);
    input->kind = ZXC_INPUT_FST;
    input->read = read_fst;
    return input->fst != NULL;
}

static bool is_binary(const zxc_wave_input *input) {
    for (const char *c = input->at; c < input->end; c++)
        if (g_ascii_iscntrl(*c) && !g_ascii_isspace(*c))
            return true;
    return !g_utf8_validate(input->at, MIN(input->end - input->at, COUNTING_BLOCK), NULL);
}

static bool refuse_other_formats(const zxc_wave_input *input, GError **error) {
    static const struct {
        const char *magic;
        const char *advice;
    } formats[] = {
        {"\3757zXZ", "is packed with xz; use: xz -dc FILE | zxcosim check -"},
        {"\x28\xB5\x2F\xFD", "is packed with zstd; use: zstd -dc FILE | zxcosim check -"},
        {"BZh", "is packed with bzip2; use: bzip2 -dc FILE | zxcosim check -"},
        {"<SALEAE>", "is in Saleae's own format; export it as CSV"},
        {"GHDLwave", "is in GHDL's own format; record it with --vcd or --fst"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(formats); i++)
        if (begins(input, formats[i].magic))
            return zxc_fail(error, "%s %s", input->name, formats[i].advice);
    return true;
}

static bool choose_decoding(zxc_wave_input *input, bool may_be_raw, GError **error) {
    size_t length = (size_t)(input->end - input->at);
    if (input->exhausted)
        return zxc_fail(error, "%s is empty", input->name);
    if (zxc_fst_recognise(input->at, length))
        return start_fst(input, error);
    if (!refuse_other_formats(input, error))
        return false;
    if (begins(input, "PK\3\4") || (may_be_raw && is_binary(input))) {
        input->kind = begins(input, "PK\3\4") ? ZXC_INPUT_ZIP : ZXC_INPUT_RAW;
        return true;
    }
    if (begins(input, "\xFF\xFE") || begins(input, "\xFE\xFF")) {
        input->character_size = 2;
        input->low_byte = begins(input, "\xFE\xFF");
        set_end(input, narrow(input, input->buffer, length));
        input->at++;
    } else if (begins(input, "\xEF\xBB\xBF")) {
        input->at += 3;
    }
    input->kind = ZXC_INPUT_TEXT;
    return refuse_zeros(input, error);
}

bool zxc_input_open(zxc_wave_input *input, const char *path, bool may_be_raw, GError **error) {
    bool standard = strcmp(path, "-") == 0;
    *input = (zxc_wave_input){
        .name = g_strdup(standard ? "standard input" : path),
        .capacity = FIRST_CAPACITY,
        .buffer = g_malloc(FIRST_CAPACITY + ZXC_INPUT_PADDING),
        .character_size = 1,
        .read = read_stream,
    };
    input->at = input->buffer;
    set_end(input, 0);
    input->file = standard ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0) : open(path, O_RDONLY | O_CLOEXEC);
    input->stream = input->file < 0 ? NULL : gzdopen(input->file, "rb");
    if (!input->stream)
        return zxc_fail_errno(error, "cannot open %s", input->name);
    return (standard || zxc_protect_input(path, error)) && zxc_input_refill(input, error) &&
           choose_decoding(input, may_be_raw, error);
}

void zxc_input_close(zxc_wave_input *input) {
    zxc_fst_close(input->fst);
    if (input->stream)
        gzclose(input->stream);
    g_free(input->buffer);
    g_free(input->name);
}
