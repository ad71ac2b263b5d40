/* Writes a waveform, as VCD or FST. Declare every signal first, then give times and values. The file appears, whole, at
 * zxc_wave_finish(), which also reports any write that failed. */
#pragma once

#include "waves/value.h"

#include <glib.h>
#include <stdbool.h>
#include <stddef.h>

typedef struct zxc_wave_writer zxc_wave_writer;

/* A signal that lies in some bits of a 64-bit word. */
typedef struct {
    const char *name;
    unsigned shift;
    unsigned width;
} zxc_wave_field;

/* A path that ends in .fst, in any case, gives FST; any other gives VCD. The unit of time is 10^timescale seconds, from
 * -15 to 2: -9 is a nanosecond. */
zxc_wave_writer *zxc_wave_create(const char *path, int timescale, GError **error);

/* Each of these returns a handle. Dots nest scopes ("rtl.alu"), and "" is the top level. Characters that a format
 * cannot hold in a name become '_'. */
unsigned zxc_wave_add_bits(zxc_wave_writer *writer, const char *scope, const char *name, unsigned width);
unsigned zxc_wave_add_text(zxc_wave_writer *writer, const char *scope, const char *name);
/* Many signals behind one handle: the fast way to write pins. Fields must not overlap. */
unsigned zxc_wave_add_word(zxc_wave_writer *writer, const char *scope, const zxc_wave_field *fields, size_t count);

/* Shows the signals that lie in some bits of a word in a second scope too, at no cost. */
void zxc_wave_add_alias(zxc_wave_writer *writer, const char *scope, unsigned handle, uint64_t bits);

/* Sets the time of the values that follow. Time never goes back. */
void zxc_wave_at(zxc_wave_writer *writer, uint64_t time);

/* Only changes are written, so callers need not look for them. The first two take a handle from zxc_wave_add_bits() or
 * zxc_wave_add_word(). */
void zxc_wave_set(zxc_wave_writer *writer, unsigned handle, uint64_t bits);
void zxc_wave_set_value(zxc_wave_writer *writer, unsigned handle, zxc_wave_value value);
void zxc_wave_set_text(zxc_wave_writer *writer, unsigned handle, const char *text);

/* Both free the writer. The waveform ends at the last time given. */
bool zxc_wave_finish(zxc_wave_writer *writer, GError **error);
void zxc_wave_discard(zxc_wave_writer *writer);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_wave_writer, zxc_wave_discard)
