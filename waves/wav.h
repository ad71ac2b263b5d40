/* Writes sound as a WAV file of 16-bit samples, streaming. The file appears at zxc_wav_finish(). */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct zxc_wav_writer zxc_wav_writer;

zxc_wav_writer *zxc_wav_create(const char *path, unsigned frames_per_second, unsigned channels, GError **error);

/* A frame is one sample for each channel, left first. */
void zxc_wav_add(zxc_wav_writer *writer, const int16_t *samples, size_t frames);

/* Both free the writer. Finishing fails if a write did, or if the sound passed the format's 4 GB. */
bool zxc_wav_finish(zxc_wav_writer *writer, GError **error);
void zxc_wav_discard(zxc_wav_writer *writer);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_wav_writer, zxc_wav_discard)
