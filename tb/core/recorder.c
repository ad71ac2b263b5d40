#include "tb/core/recorder.h"

#include <string.h>

#include "waves/layout.h"

enum { MOST_HELD = 256, MOST_CAPTIONS = 8 };

static const char *const inner_scopes[ZXC_SIDES] = {[ZXC_EXPECTED] = "reference_internals", [ZXC_ACTUAL] = "internals"};

typedef struct inner_signal {
    const zxc_inner_signal *signal;
    unsigned handle;
} inner_signal;

struct zxc_recorder {
    char *path;
    zxc_wave_style style;
    zxc_wave_writer *writer;
    unsigned sides, words[ZXC_SIDES][ZXC_MOST_WORDS];
    unsigned mismatch, clock, captions[MOST_CAPTIONS];
    void *cache;

    GArray *inner;
    const zxc_inner_signal *device_inner; /* the device's share of them */
    size_t device_inner_count;
    uint64_t *inner_values; /* of each inner signal, for each held step */

    char *held;
    bool held_mismatch[MOST_HELD];
    unsigned held_count;

    uint64_t step_time; /* a waveform may leave out a span, so this is the shortest */
    uint64_t count, first_time, last_time, mark_time;
    bool marked;

    const char *leading[ZXC_SIDES]; /* an inner signal; NULL if there is none */
    unsigned leading_width;
    uint64_t leading_time;
};

static bool shows(const zxc_wave_style *style, zxc_side side, const zxc_signal *signal) {
    return style->names[side] && (signal->mask & style->shown[side][signal->word]);
}

static void declare_inner_signals(zxc_recorder *recorder, zxc_sim *sim, const char *top) {
    size_t count = 0;
    const zxc_inner_signal *signals = sim ? zxc_sim_watch(sim, &count) : NULL;
    recorder->device_inner = signals; /* the device comes last */
    recorder->device_inner_count = count;
    for (size_t i = 0; i < count; i++) {
        g_autofree char *scope = g_strconcat(top, ".", signals[i].name, NULL);
        char *dot = strrchr(scope, '.');
        *dot = '\0';
        const inner_signal inner = {&signals[i], zxc_wave_add_bits(recorder->writer, scope, dot + 1,
                                                                   MIN(signals[i].width, ZXC_WAVE_WORD_BITS))};
        g_array_append_val(recorder->inner, inner);
    }
}

static void declare_word(zxc_recorder *recorder, zxc_side side, unsigned word) {
    const zxc_wave_style *style = &recorder->style;
    const zxc_bits shared = side == ZXC_ACTUAL && word == 0 ? style->shared : 0;
    zxc_wave_field fields[ZXC_MOST_SIGNALS];
    size_t count = 0;
    for (const zxc_signal *signal = style->table->signals; signal->name; signal++)
        if (signal->word == word && shows(style, side, signal) && !(signal->mask & shared))
            fields[count++] = (zxc_wave_field){signal->name, zxc_signal_shift(signal), zxc_signal_width(signal)};
    recorder->words[side][word] = zxc_wave_add_word(recorder->writer, style->names[side], fields, count);
    if (shared)
        zxc_wave_add_alias(recorder->writer, style->names[side], recorder->words[ZXC_EXPECTED][0], shared);
}

zxc_recorder *zxc_recorder_open(const char *path, const zxc_wave_style *style, zxc_sim *const sims[ZXC_SIDES],
                                GError **error) {
    zxc_wave_writer *writer = zxc_wave_create(path, style->timescale, error);
    if (!writer)
        return NULL;
    zxc_recorder *recorder = g_new(zxc_recorder, 1);
    *recorder = (zxc_recorder){.path = g_strdup(path),
                               .style = *style,
                               .writer = writer,
                               .sides = style->names[ZXC_ACTUAL] ? ZXC_SIDES : 1,
                               .cache = g_malloc0(style->captions->cache_size),
                               .inner = g_array_new(false, false, sizeof(inner_signal)),
                               .held = g_malloc(MOST_HELD * style->table->step_size)};
    if (style->clock)
        recorder->clock = zxc_wave_add_bits(writer, "", style->clock, 1);
    recorder->mismatch = zxc_wave_add_bits(writer, "", "mismatch", 1);
    for (unsigned i = 0; style->captions->names[i]; i++)
        recorder->captions[i] = zxc_wave_add_text(writer, style->captions->scope, style->captions->names[i]);
    for (zxc_side side = ZXC_EXPECTED; side < recorder->sides; side++)
        for (unsigned word = 0; word < ZXC_MOST_WORDS; word++)
            if (style->shown[side][word])
                declare_word(recorder, side, word);
    for (zxc_side side = ZXC_EXPECTED; sims && side < ZXC_SIDES; side++)
        declare_inner_signals(recorder, sims[side], inner_scopes[side]);
    recorder->inner_values = g_new(uint64_t, recorder->inner->len * MOST_HELD);
    return recorder;
}

bool zxc_recorder_reads_inner_signals(const zxc_recorder *recorder) {
    return recorder->inner->len > 0;
}

bool zxc_recorder_is_empty(const zxc_recorder *recorder) {
    return recorder->count == 0;
}

static void write_first_word(zxc_recorder *recorder, const void *step, unsigned word, const void *next) {
    const zxc_wave_style *style = &recorder->style;
    for (zxc_side side = ZXC_EXPECTED; side < recorder->sides; side++) {
        const zxc_bits bits = zxc_step_word(style->table, step, side, word);
        const zxc_wave_value value = {
            .bits = (bits & ~style->inputs) | (zxc_step_word(style->table, next, side, word) & style->inputs),
            .unknown = side == ZXC_ACTUAL ? zxc_step_word(style->table, step, ZXC_ROW_UNKNOWN, word) : 0,
            .floating = style->captions->floating ? style->captions->floating(style, bits) : 0};
        zxc_wave_set_value(recorder->writer, recorder->words[side][0], value);
    }
}

static void *held_step(const zxc_recorder *recorder, unsigned index) {
    return recorder->held + index * recorder->style.table->step_size;
}

static void write_step(zxc_recorder *recorder, unsigned index, const void *next) {
    const zxc_wave_style *style = &recorder->style;
    const zxc_signal_table *table = style->table;
    zxc_wave_writer *writer = recorder->writer;
    const void *step = held_step(recorder, index);
    zxc_wave_at(writer, zxc_step_time(table, step));
    style->captions->write(style, step, index ? NULL : held_step(recorder, recorder->held_count - 1), writer,
                           recorder->captions, recorder->cache);
    write_first_word(recorder, step, 0, next ? next : step);
    for (unsigned word = 1; word < table->words + table->state_words; word++)
        for (zxc_side side = ZXC_EXPECTED; side < recorder->sides; side++)
            if (style->shown[side][word])
                zxc_wave_set(writer, recorder->words[side][word], zxc_step_word(table, step, side, word));
    zxc_wave_set(writer, recorder->mismatch, recorder->held_mismatch[index]);
    for (unsigned i = 0; i < recorder->inner->len; i++)
        zxc_wave_set(writer, g_array_index(recorder->inner, inner_signal, i).handle,
                     recorder->inner_values[index * recorder->inner->len + i]);
    if (!style->clock)
        return;
    zxc_wave_set(writer, recorder->clock, 1);
    zxc_wave_at(writer, zxc_step_time(table, step) + style->half_step);
    zxc_wave_set(writer, recorder->clock, 0);
    write_first_word(recorder, step, table->second_half, step);
}

static void write_held_steps(zxc_recorder *recorder, const void *next) {
    for (unsigned i = 0; i < recorder->held_count; i++)
        write_step(recorder, i, i + 1 < recorder->held_count ? held_step(recorder, i + 1) : next);
    recorder->held_count = 0;
}

void zxc_recorder_add(zxc_recorder *recorder, const void *step, bool mismatch) {
    const zxc_wave_style *style = &recorder->style;
    if (recorder->held_count == MOST_HELD || style->captions->begins_group(step))
        write_held_steps(recorder, step);
    for (unsigned i = 0; i < recorder->inner->len; i++) {
        const zxc_inner_signal *signal = g_array_index(recorder->inner, inner_signal, i).signal;
        recorder->inner_values[recorder->held_count * recorder->inner->len + i] =
            zxc_storage_get(signal->value, signal->width);
    }
    memcpy(held_step(recorder, recorder->held_count), step, style->table->step_size);
    recorder->held_mismatch[recorder->held_count++] = mismatch;
    const uint64_t gap = zxc_step_time(style->table, step) - recorder->last_time;
    if (recorder->count > 0 && (!recorder->step_time || (gap && gap < recorder->step_time)))
        recorder->step_time = gap;
    recorder->last_time = zxc_step_time(style->table, step);
    if (recorder->count++ == 0)
        recorder->first_time = recorder->last_time;
    if (mismatch && !recorder->marked) {
        recorder->marked = true;
        recorder->mark_time = recorder->last_time;
    }
}

static void lay_out_part(const zxc_wave_style *style, zxc_layout *layout, unsigned part) {
    bool begun = false;
    for (const zxc_signal *signal = style->table->signals; signal->name; signal++) {
        const bool once = signal->word == 0 && (signal->mask & (style->inputs | style->shared));
        for (zxc_side side = ZXC_EXPECTED; side < ZXC_SIDES && signal->part == part; side++) {
            if (!shows(style, side, signal) || (once && side == ZXC_EXPECTED && shows(style, ZXC_ACTUAL, signal)))
                continue;
            if (!begun)
                zxc_layout_begin_group(layout, style->table->part_title(part), style->open_parts >> part & 1);
            begun = true;
            zxc_layout_add(layout, style->names[side], signal->name, zxc_signal_width(signal),
                           once                   ? ZXC_COLOUR_ORANGE
                           : side == ZXC_EXPECTED ? ZXC_COLOUR_GREEN
                                                  : ZXC_COLOUR_YELLOW);
        }
    }
    if (begun)
        zxc_layout_end_group(layout);
}

void zxc_recorder_lead_with(zxc_recorder *recorder, const char *const names[ZXC_SIDES], unsigned width,
                            const void *step) {
    memcpy(recorder->leading, names, sizeof recorder->leading);
    recorder->leading_width = MIN(width, ZXC_WAVE_WORD_BITS);
    recorder->leading_time = zxc_step_time(recorder->style.table, step);
}

static void lay_out_leading_signal(const zxc_recorder *recorder, zxc_layout *layout) {
    zxc_layout_begin_group(layout, "First inner difference", true);
    for (zxc_side side = ZXC_EXPECTED; side < ZXC_SIDES; side++) {
        g_autofree char *scope = g_strconcat(inner_scopes[side], ".", recorder->leading[side], NULL);
        char *dot = strrchr(scope, '.');
        *dot = '\0';
        zxc_layout_add(layout, scope, dot + 1, recorder->leading_width,
                       side == ZXC_EXPECTED ? ZXC_COLOUR_GREEN : ZXC_COLOUR_YELLOW);
    }
    zxc_layout_end_group(layout);
}

/* Signals in a unit that is named after the part come before those that are so named themselves. */
static void lay_out_inner_signals(const zxc_recorder *recorder, zxc_layout *layout, unsigned part) {
    enum { MOST_SHOWN = 80 };
    g_autoptr(GRegex) names = g_regex_new(recorder->style.inner_names(part), G_REGEX_CASELESS, 0, NULL);
    g_autofree char *title = g_strconcat(recorder->style.table->part_title(part), ", inside", NULL);
    unsigned shown = 0;
    for (unsigned by_name = 0; by_name < 2; by_name++)
        for (unsigned i = 0; i < recorder->device_inner_count && shown < MOST_SHOWN; i++) {
            const zxc_inner_signal *signal = &recorder->device_inner[i];
            g_autofree char *scope = g_strconcat(inner_scopes[ZXC_ACTUAL], ".", signal->name, NULL);
            char *name = strrchr(scope, '.');
            *name++ = '\0';
            const bool in_unit = g_regex_match(names, scope, 0, NULL);
            if (by_name ? in_unit || !g_regex_match(names, name, 0, NULL) : !in_unit)
                continue;
            if (shown++ == 0)
                zxc_layout_begin_group(layout, title, true);
            zxc_layout_add(layout, scope, name, MIN(signal->width, ZXC_WAVE_WORD_BITS), ZXC_COLOUR_YELLOW);
        }
    if (shown)
        zxc_layout_end_group(layout);
}

static bool write_layout(const zxc_recorder *recorder, uint64_t step_time, GError **error) {
    const zxc_wave_style *style = &recorder->style;
    g_autoptr(zxc_layout) layout = zxc_layout_new();
    if (style->clock)
        zxc_layout_add(layout, "", style->clock, 1, ZXC_COLOUR_DEFAULT);
    zxc_layout_add(layout, "", "mismatch", 1, ZXC_COLOUR_RED);
    for (const char *const *name = style->captions->names; *name; name++)
        zxc_layout_add(layout, style->captions->scope, *name, ZXC_LAYOUT_TEXT, ZXC_COLOUR_DEFAULT);
    if (recorder->leading_width)
        lay_out_leading_signal(recorder, layout);
    for (unsigned leading = 2; leading-- > 0;)
        for (unsigned part = 0; part < style->table->part_count; part++) {
            if ((style->leading_parts >> part & 1) != leading)
                continue;
            lay_out_part(style, layout, part);
            if (leading && style->inner_names)
                lay_out_inner_signals(recorder, layout, part);
        }

    const uint64_t view = step_time * style->steps_in_view;
    uint64_t from = recorder->first_time;
    if (recorder->marked) {
        zxc_layout_mark(layout, recorder->mark_time, "mismatch");
        from = recorder->mark_time - MIN(recorder->mark_time - from, view * 2 / 3);
    }
    if (recorder->leading_width)
        zxc_layout_mark(layout, recorder->leading_time, "inner");
    zxc_layout_show(layout, from, from + view);
    return zxc_layout_write(layout, recorder->path, error);
}

bool zxc_recorder_finish(zxc_recorder *recorder, GError **error) {
    const uint64_t step_time = recorder->step_time;
    write_held_steps(recorder, NULL);
    /* The last step needs a width to be seen. */
    if (recorder->count > 1)
        zxc_wave_at(recorder->writer, recorder->last_time + step_time);
    const bool written =
        zxc_wave_finish(g_steal_pointer(&recorder->writer), error) && write_layout(recorder, step_time, error);
    zxc_recorder_discard(recorder);
    return written;
}

void zxc_recorder_discard(zxc_recorder *recorder) {
    g_clear_pointer(&recorder->writer, zxc_wave_discard);
    g_array_unref(recorder->inner);
    g_free(recorder->inner_values);
    g_free(recorder->held);
    g_free(recorder->cache);
    g_free(recorder->path);
    g_free(recorder);
}
