#include "waves/layout.h"

#include "waves/format.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

/* GTKWave's flags for a row. */
enum {
    ROW_HEXADECIMAL = 0x2,
    ROW_BINARY = 0x8,
    ROW_RIGHT_JUSTIFIED = 0x20,
    ROW_BLANK = 0x200,
    ROW_FOLDED = 0x400000,
    ROW_GROUP_BEGIN = 0x800000,
    ROW_GROUP_END = 0x1000000,
};

enum {
    NAMED_MARKERS = 26,
    WINDOW_WIDTH = 1500,
    WINDOW_HEIGHT = 950,
    NAMES_WIDTH = 280,
    WAVES_WIDTH = WINDOW_WIDTH - NAMES_WIDTH - 40,
    FRAME_PIXELS = 200,
    DEFAULT_SPAN = 1000,
};

struct zxc_layout {
    GString *rows;
    GString *marker_names;
    uint64_t markers[NAMED_MARKERS];
    unsigned marker_count;
    uint64_t from;
    uint64_t to;
};

zxc_layout *zxc_layout_new(void) {
    zxc_layout *layout = g_new0(zxc_layout, 1);
    layout->rows = g_string_new(NULL);
    layout->marker_names = g_string_new(NULL);
    layout->to = DEFAULT_SPAN;
    return layout;
}

void zxc_layout_free(zxc_layout *layout) {
    g_string_free(layout->rows, TRUE);
    g_string_free(layout->marker_names, TRUE);
    g_free(layout);
}

/* The format has no escapes, and a line of the user's making could name a program to run. */
static void append_line(GString *to, const char *text) {
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    for (const char *c = valid; *c; c++)
        g_string_append_c(to, g_ascii_iscntrl(*c) ? ' ' : *c);
    g_string_append_c(to, '\n');
}

void zxc_layout_begin_group(zxc_layout *layout, const char *title, bool open) {
    g_string_append_printf(layout->rows, "@%x\n-", ROW_BLANK | ROW_GROUP_BEGIN | (open ? 0U : ROW_FOLDED));
    append_line(layout->rows, title);
}

void zxc_layout_end_group(zxc_layout *layout) {
    g_string_append_printf(layout->rows, "@%x\n-end\n", ROW_BLANK | ROW_GROUP_END);
}

void zxc_layout_add(zxc_layout *layout, const char *scope, const char *name, unsigned width, zxc_layout_colour colour) {
    g_autofree char *path = g_strconcat(scope, *scope ? "." : "", name, NULL);
    g_autofree char *clean = zxc_wave_clean_name(path);
    unsigned radix = width == 1 ? ROW_BINARY : ROW_HEXADECIMAL;
    g_string_append_printf(layout->rows, "@%x\n[color] %d\n", ROW_RIGHT_JUSTIFIED | radix, (int)colour);
    /* GTKWave shows only the last part of a name, unless it is given another with no dot. */
    if (*scope) {
        g_autofree char *title = g_strdup(clean);
        g_string_append_printf(layout->rows, "+{%s} ", g_strdelimit(title, ".", ' '));
    }
    g_string_append(layout->rows, clean);
    if (width > 1)
        g_string_append_printf(layout->rows, "[%u:0]", width - 1);
    g_string_append_c(layout->rows, '\n');
}

void zxc_layout_mark(zxc_layout *layout, uint64_t time, const char *label) {
    if (layout->marker_count < NAMED_MARKERS) {
        g_string_append_printf(layout->marker_names, "[markername] %c", (int)('A' + layout->marker_count));
        append_line(layout->marker_names, label);
        layout->markers[layout->marker_count++] = time;
    }
}

void zxc_layout_show(zxc_layout *layout, uint64_t from, uint64_t to) {
    layout->from = from;
    layout->to = MAX(to, from + 1);
}

char *zxc_layout_path(const char *wave_path) {
    const char *dot = strrchr(wave_path, '.');
    bool replace = dot && !strchr(dot, '/') && g_ascii_strcasecmp(dot, ".gtkw") != 0;
    int length = (int)(replace ? (size_t)(dot - wave_path) : strlen(wave_path));
    return g_strdup_printf("%.*s.gtkw", length, wave_path);
}

/* The zoom, the cursor and the named markers. At a zoom of z, a frame spans 2^-z units. */
static void append_view(const zxc_layout *layout, GString *text) {
    double frame = (double)(layout->to - layout->from) * FRAME_PIXELS / WAVES_WIDTH;
    g_string_append_printf(text, "[timestart] %" PRIu64 "\n*%.4f", layout->from, MIN(-log2(frame), 0));
    for (unsigned i = 0; i <= NAMED_MARKERS; i++) {
        unsigned marker = i == 0 ? 0 : i - 1;
        g_string_append_printf(text, " %" PRId64,
                               marker < layout->marker_count ? (int64_t)layout->markers[marker] : -1);
    }
    g_string_append_printf(text, "\n%s", layout->marker_names->str);
}

bool zxc_layout_write(const zxc_layout *layout, const char *wave_path, GError **error) {
    g_autofree char *path = zxc_layout_path(wave_path);
    g_autoptr(GString) text = g_string_new(NULL);
    /* With both paths given, GTKWave finds the waveform even after the pair has been moved. */
    const char *const files[][2] = {{"dumpfile", wave_path}, {"savefile", path}};
    for (size_t i = 0; i < G_N_ELEMENTS(files); i++) {
        g_autofree char *absolute = g_canonicalize_filename(files[i][1], NULL);
        g_string_append_printf(text, "[%s] \"%s\"\n", files[i][0], g_strdelimit(absolute, "\r\n", '?'));
    }
    g_string_append_printf(text, "[size] %d %d\n[pos] -1 -1\n", WINDOW_WIDTH, WINDOW_HEIGHT);
    append_view(layout, text);
    g_string_append_printf(text, "[sst_width] 1\n[signals_width] %d\n[sst_expanded] 0\n%s", NAMES_WIDTH,
                           layout->rows->str);
    return zxc_write_file(path, text->str, text->len, error);
}
