/* Reads a waveform as a stream: VCD, FST, a sigrok session, CSV or raw samples, told apart by content. Open it,
 * choose the signals to watch, then take one moment after another. Memory does not grow with its length. */
#pragma once

#include "waves/value.h"

#include <glib.h>
#include <stdbool.h>
#include <stddef.h>

enum {
    ZXC_WAVE_MAX_SIGNALS = 2000000,
    ZXC_WAVE_MAX_DEPTH = 256,            /* of nested scopes */
    ZXC_WAVE_MAX_NAME = 4096,            /* bytes in the name of one signal or scope */
    ZXC_WAVE_MAX_NAME_BYTES = 256 << 20, /* in all names and scope paths together */
    ZXC_WAVE_MAX_RECORD = 16 << 20,      /* bytes in one value change or word */
    ZXC_WAVE_WORDS = 2,                  /* in a moment */
};

typedef struct zxc_wave_reader zxc_wave_reader;

typedef struct {
    const char *scope; /* "tb.cpu"; equal scopes are equal pointers */
    const char *name;  /* without a range, but with an index: "a" for a[15:0], "a[3]" for one bit */
    uint64_t code;     /* the same for aliases of one net */
    unsigned width;    /* 0 for what is not logic: reals, strings and events */
    bool ranged;       /* it was declared with a range, of which these tell: */
    bool ascending;    /* the first digit of a value has the lowest index, as in a[0:15] */
    unsigned lowest;   /* 8 for a[15:8] */
} zxc_wave_signal;

/* The watched signals once everything at `time` has happened. One that has had no value yet is x. VHDL's L and H read
 * as 0 and 1, and its U, W and - as x. An x or a z has 0 in `bits`. */
typedef struct {
    uint64_t time;
    zxc_wave_value words[ZXC_WAVE_WORDS];
    bool off; /* after $dumpoff, where x means only that nothing was recorded */
} zxc_wave_moment;

/* Reads the declarations. The path "-" is standard input. */
zxc_wave_reader *zxc_wave_open(const char *path, GError **error);
/* The same, but a binary file of no known format is raw samples of these channels, if they are not NULL. */
zxc_wave_reader *zxc_wave_open_with_channels(const char *path, const char *channels, GError **error);
void zxc_wave_close(zxc_wave_reader *reader);

const zxc_wave_signal *zxc_wave_signals(const zxc_wave_reader *reader, size_t *count);

/* The length of one unit of time, or 0 if the waveform does not say. */
uint64_t zxc_wave_femtoseconds(const zxc_wave_reader *reader);

/* Puts a logic signal into the moments' words[word], from bit `shift` up; it must fit there. Call this before the first
 * zxc_wave_next(). */
void zxc_wave_watch(zxc_wave_reader *reader, const zxc_wave_signal *signal, unsigned word, unsigned shift);

/* The next time at which a watched signal was given a value; valid until the next call. NULL at the end, and on an
 * error. */
const zxc_wave_moment *zxc_wave_next(zxc_wave_reader *reader, GError **error);

/* The last time that the waveform has named so far, whether or not anything changed then. */
uint64_t zxc_wave_last_time(const zxc_wave_reader *reader);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_wave_reader, zxc_wave_close)
