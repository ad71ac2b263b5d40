/* Writes a GTKWave save file (.gtkw): which signals to show, in which groups, and where to look. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct zxc_layout zxc_layout;

typedef enum {
    ZXC_COLOUR_DEFAULT,
    ZXC_COLOUR_RED,
    ZXC_COLOUR_ORANGE,
    ZXC_COLOUR_YELLOW,
    ZXC_COLOUR_GREEN,
    ZXC_COLOUR_BLUE,
    ZXC_COLOUR_INDIGO,
    ZXC_COLOUR_VIOLET,
} zxc_layout_colour;

enum { ZXC_LAYOUT_TEXT = 0 }; /* the width of a text signal */

zxc_layout *zxc_layout_new(void);
void zxc_layout_free(zxc_layout *layout);

/* Groups may nest. One that is not `open` starts folded. */
void zxc_layout_begin_group(zxc_layout *layout, const char *title, bool open);
void zxc_layout_end_group(zxc_layout *layout);

/* Scope, name and width are those that the waveform writer was given. Buses show in hexadecimal. */
void zxc_layout_add(zxc_layout *layout, const char *scope, const char *name, unsigned width, zxc_layout_colour colour);

/* The first marker also places the cursor. GTKWave has 26; further ones are dropped. */
void zxc_layout_mark(zxc_layout *layout, uint64_t time, const char *label);

/* The span of time that fills the window at first, in the waveform's units. */
void zxc_layout_show(zxc_layout *layout, uint64_t from, uint64_t to);

/* Where the save file for a waveform belongs: out/x.vcd gives out/x.gtkw. The caller frees it. */
char *zxc_layout_path(const char *wave_path);

/* Writes the save file beside the waveform, at zxc_layout_path(wave_path). */
bool zxc_layout_write(const zxc_layout *layout, const char *wave_path, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_layout, zxc_layout_free)
