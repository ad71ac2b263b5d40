#include "waves/wav.h"

#include "support/error.h"
#include "support/output.h"

#include <limits.h>
#include <stdio.h>

enum { HEADER_SIZE = 44, CHUNK_HEADER_SIZE = 8, FORMAT_SIZE = 16, PCM = 1, SAMPLE_SIZE = 2 };

struct zxc_wav_writer {
    char *path;
    zxc_output *output;
    unsigned rate;
    unsigned channels;
    uint64_t bytes;
};

/* Errors stay in the stream, where committing the output finds them. */
static void put_number(FILE *stream, uint64_t number, unsigned size) {
    for (unsigned i = 0; i < size; i++)
        putc((uint8_t)(number >> i * CHAR_BIT), stream);
}

static void put_header(const zxc_wav_writer *writer) {
    FILE *stream = zxc_output_stream(writer->output);
    uint64_t frame_size = (uint64_t)writer->channels * SAMPLE_SIZE;
    fputs("RIFF", stream);
    put_number(stream, HEADER_SIZE - CHUNK_HEADER_SIZE + writer->bytes, 4);
    fputs("WAVEfmt ", stream);
    put_number(stream, FORMAT_SIZE, 4);
    put_number(stream, PCM, 2);
    put_number(stream, writer->channels, 2);
    put_number(stream, writer->rate, 4);
    put_number(stream, writer->rate * frame_size, 4);
    put_number(stream, frame_size, 2);
    put_number(stream, (uint64_t)SAMPLE_SIZE * CHAR_BIT, 2);
    fputs("data", stream);
    put_number(stream, writer->bytes, 4);
}

zxc_wav_writer *zxc_wav_create(const char *path, unsigned frames_per_second, unsigned channels, GError **error) {
    zxc_output *output = zxc_output_open(path, error);
    if (!output)
        return NULL;
    zxc_wav_writer *writer = g_new(zxc_wav_writer, 1);
    *writer = (zxc_wav_writer){g_strdup(path), output, frames_per_second, channels, 0};
    put_header(writer);
    return writer;
}

static bool too_long(const zxc_wav_writer *writer) {
    return writer->bytes > UINT32_MAX - HEADER_SIZE;
}

void zxc_wav_add(zxc_wav_writer *writer, const int16_t *samples, size_t frames) {
    size_t count = frames * writer->channels;
    writer->bytes += count * SAMPLE_SIZE;
    for (size_t i = 0; i < count && !too_long(writer); i++)
        put_number(zxc_output_stream(writer->output), (uint16_t)samples[i], SAMPLE_SIZE);
}

bool zxc_wav_finish(zxc_wav_writer *writer, GError **error) {
    g_autoptr(zxc_wav_writer) owned = writer;
    if (too_long(owned))
        return zxc_fail(error, "%s: the sound passes the 4 GB that a WAV file holds", owned->path);
    if (fseek(zxc_output_stream(owned->output), 0, SEEK_SET) != 0)
        return zxc_fail_errno(error, "cannot write %s", owned->path);
    put_header(owned);
    return zxc_output_commit(g_steal_pointer(&owned->output), error);
}

void zxc_wav_discard(zxc_wav_writer *writer) {
    g_clear_pointer(&writer->output, zxc_output_discard);
    g_free(writer->path);
    g_free(writer);
}
