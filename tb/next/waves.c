#include "tb/next/waves.h"

#include <string.h>

#include "model/cpu/instructions.h"
#include "tb/next/parts.h"
#include "waves/layout.h"
#include "waves/writer.h"

enum { PICOSECONDS = -12, HALF_TICK = 17857, TICK = 2 * HALF_TICK, MAX_FIELDS = 64, CLOCKS_SHOWN = 24 };

static const char *const side_names[ZXC_SIDES] = {"model", "rtl"};

struct zxc_next_waves {
    char *path;
    zxc_wave_writer *writer;
    zxc_next_parts device_parts;
    zxc_quirks quirks;
    unsigned sides;
    unsigned words[ZXC_SIDES][ZXC_WORDS];
    unsigned clock, mismatch, instruction;
    const zxc_inner_signal *inner;
    GArray *inner_handles;

    zxc_pins bus[ZXC_SIDES];
    zxc_next_sample last;
    bool started, marked;
    uint64_t first_tick, marked_tick;
    unsigned marked_speed;
};

static bool side_has(const zxc_next_waves *waves, unsigned side, const zxc_next_signal *signal) {
    return side == ZXC_EXPECTED ||
           (signal->word < ZXC_PIN_WORDS &&
            (signal->word == ZXC_WORD_BUS ? waves->device_parts != 0 : waves->device_parts >> signal->part & 1));
}

static unsigned declare_word(zxc_next_waves *waves, unsigned side, unsigned word) {
    zxc_wave_field fields[MAX_FIELDS];
    size_t count = 0;
    for (const zxc_next_signal *signal = zxc_next_signals; signal->name; signal++) {
        if (signal->word == word && side_has(waves, side, signal)) {
            fields[count++] =
                (zxc_wave_field){signal->name, (unsigned)__builtin_ctzll(signal->mask), zxc_next_signal_width(signal)};
        }
    }
    return zxc_wave_add_word(waves->writer, side_names[side], fields, count);
}

static void declare_inner(zxc_next_waves *waves, size_t count) {
    for (size_t i = 0; i < count; i++) {
        g_autofree char *scope = g_strconcat("rtl.inner.", waves->inner[i].name, NULL);
        char *name = strrchr(scope, '.');
        *name++ = '\0';
        unsigned handle = zxc_wave_add_bits(waves->writer, scope, name, MIN(waves->inner[i].width, 64));
        g_array_append_val(waves->inner_handles, handle);
    }
}

static unsigned word_count(unsigned side) {
    return side == ZXC_EXPECTED ? ZXC_WORDS : ZXC_PIN_WORDS;
}

zxc_next_waves *zxc_next_waves_open(const char *path, zxc_next_parts device_parts, zxc_quirks quirks,
                                    const zxc_inner_signal *inner, size_t inner_count, GError **error) {
    zxc_wave_writer *writer = zxc_wave_create(path, PICOSECONDS, error);
    if (!writer) {
        return NULL;
    }
    zxc_next_waves *waves = g_new(zxc_next_waves, 1);
    *waves = (zxc_next_waves){.path = g_strdup(path),
                              .writer = writer,
                              .device_parts = device_parts,
                              .quirks = quirks,
                              .sides = device_parts ? ZXC_SIDES : 1,
                              .inner = inner,
                              .inner_handles = g_array_new(FALSE, FALSE, sizeof(unsigned))};
    waves->clock = zxc_wave_add_bits(writer, "", "clk_28", 1);
    waves->mismatch = zxc_wave_add_bits(writer, "", "mismatch", 1);
    waves->instruction = zxc_wave_add_text(writer, side_names[ZXC_EXPECTED], "instruction");
    for (unsigned side = 0; side < waves->sides; side++) {
        for (unsigned word = 0; word < word_count(side); word++) {
            waves->words[side][word] = declare_word(waves, side, word);
        }
    }
    declare_inner(waves, inner_count);
    return waves;
}

static void write_instruction(zxc_next_waves *waves, const zxc_next_sample *sample) {
    if (!waves->started || sample->instruction_address != waves->last.instruction_address ||
        memcmp(sample->instruction, waves->last.instruction, sizeof sample->instruction) != 0) {
        char text[ZXC_INSTRUCTION_TEXT_SIZE];
        zxc_disassemble(sample->instruction, sizeof sample->instruction, sample->instruction_address, waves->quirks,
                        text);
        zxc_wave_set_text(waves->writer, waves->instruction, text);
        waves->last = *sample;
    }
}

static void write_half(zxc_next_waves *waves, const zxc_next_sample *sample, unsigned half) {
    zxc_wave_at(waves->writer, sample->tick * TICK + half * HALF_TICK);
    zxc_wave_set(waves->writer, waves->clock, !half);
    for (unsigned side = 0; side < waves->sides; side++) {
        zxc_pins step = sample->pins[side].bus[half];
        if (((step ^ waves->bus[side]) & ZXC_CLK) || !waves->started) {
            waves->bus[side] = step;
            zxc_wave_set(waves->writer, waves->words[side][ZXC_WORD_BUS], step);
        }
    }
}

void zxc_next_waves_add(zxc_next_waves *waves, const zxc_next_sample *sample, bool mismatch) {
    write_half(waves, sample, 0);
    zxc_wave_set(waves->writer, waves->mismatch, mismatch);
    write_instruction(waves, sample);
    for (unsigned side = 0; side < waves->sides; side++) {
        for (unsigned word = ZXC_WORD_BUS + 1; word < word_count(side); word++) {
            zxc_wave_set(waves->writer, waves->words[side][word], zxc_next_word_of(sample, side, word, 0));
        }
    }
    for (unsigned i = 0; i < waves->inner_handles->len; i++) {
        zxc_wave_set(waves->writer, g_array_index(waves->inner_handles, unsigned, i),
                     zxc_storage_get(waves->inner[i].value, waves->inner[i].width));
    }
    if (!waves->started || (mismatch && !waves->marked)) {
        waves->marked = mismatch;
        waves->marked_tick = sample->tick;
        waves->marked_speed = sample->pins[ZXC_EXPECTED].lines & ZXC_NEXT_OUT_SPEED;
    }
    if (!waves->started) {
        waves->started = true;
        waves->first_tick = sample->tick;
    }
    write_half(waves, sample, 1);
}

static void add_group(zxc_layout *layout, const zxc_next_waves *waves, zxc_next_part part, bool open) {
    bool begun = false;
    for (const zxc_next_signal *signal = zxc_next_signals; signal->name; signal++) {
        for (unsigned side = 0; side < ZXC_SIDES && signal->part == part && side_has(waves, side, signal); side++) {
            if (!begun) {
                zxc_layout_begin_group(layout, zxc_part_title(part), open);
                begun = true;
            }
            zxc_layout_add(layout, side_names[side], signal->name, zxc_next_signal_width(signal),
                           side == ZXC_EXPECTED ? ZXC_COLOUR_GREEN : ZXC_COLOUR_YELLOW);
        }
    }
    if (begun) {
        zxc_layout_end_group(layout);
    }
}

static bool write_layout(const zxc_next_waves *waves, zxc_next_parts opened, GError **error) {
    g_autoptr(zxc_layout) layout = zxc_layout_new();
    zxc_layout_add(layout, "", "clk_28", 1, ZXC_COLOUR_DEFAULT);
    zxc_layout_add(layout, "", "mismatch", 1, ZXC_COLOUR_RED);
    zxc_layout_add(layout, side_names[ZXC_EXPECTED], "instruction", ZXC_LAYOUT_TEXT, ZXC_COLOUR_BLUE);
    for (unsigned part = 0; part < ZXC_NEXT_PART_COUNT; part++) {
        if (part != ZXC_NEXT_PART_CPU && (opened >> part & 1)) {
            add_group(layout, waves, part, true);
        }
    }
    for (unsigned part = 0; part < ZXC_NEXT_PART_COUNT; part++) {
        if (part == ZXC_NEXT_PART_CPU || !(opened >> part & 1)) {
            add_group(layout, waves, part, part == ZXC_NEXT_PART_CPU);
        }
    }
    uint64_t span = (uint64_t)CLOCKS_SHOWN * (8U >> waves->marked_speed);
    uint64_t from = waves->marked_tick - MIN(waves->marked_tick - waves->first_tick, span * 3 / 4);
    zxc_layout_show(layout, from * TICK, (from + span) * TICK);
    if (waves->marked) {
        zxc_layout_mark(layout, waves->marked_tick * TICK, "mismatch");
    }
    return zxc_layout_write(layout, waves->path, error);
}

bool zxc_next_waves_finish(zxc_next_waves *waves, zxc_next_parts opened, GError **error) {
    bool written = zxc_wave_finish(g_steal_pointer(&waves->writer), error) && write_layout(waves, opened, error);
    zxc_next_waves_discard(waves);
    return written;
}

void zxc_next_waves_discard(zxc_next_waves *waves) {
    g_clear_pointer(&waves->writer, zxc_wave_discard);
    g_array_unref(waves->inner_handles);
    g_free(waves->path);
    g_free(waves);
}
