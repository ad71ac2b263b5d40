#include "tb/cpu/recorder.h"

#include <string.h>

#include "tb/cpu/wording.h"
#include "waves/layout.h"
#include "waves/writer.h"

/* An instruction's text stands from its first edge, but is known only at its last, so steps are held back. */
enum { MOST_HELD = 256, STEPS_IN_VIEW = 56, TEXT_CACHE_SIZE = 1024, MOST_SIGNALS = 32 };

typedef struct held_step {
    zxc_step step;
    bool mismatch;
} held_step;

typedef struct cached_text {
    uint64_t key;
    zxc_words words;
} cached_text;

struct zxc_recorder {
    char *path;
    zxc_comparison comparison;
    zxc_wave_writer *writer;
    unsigned sides, words[ZXC_SIDES];
    unsigned mismatch, instruction, mcycle, tstate, label, source;

    const zxc_inner_signal *inner;
    size_t inner_count;
    unsigned *inner_handles;
    uint64_t *inner_values; /* inner_count for each held step */

    held_step held[MOST_HELD];
    unsigned held_count;
    cached_text texts[TEXT_CACHE_SIZE];
    zxc_words mcycle_texts[ZXC_CYCLE_RESET + 1][ZXC_MAX_CYCLES + 1], tstate_texts[UINT8_MAX + 1];
    const char *last_mcycle;

    uint64_t count, first_time, last_time, mark_time;
    bool marked;
};

static bool is_shown(const zxc_recorder *recorder, const zxc_signal *signal) {
    return signal->mask & (recorder->comparison.compared | ZXC_INPUTS);
}

static bool has_source(const zxc_recorder *recorder) {
    const zxc_program *program = recorder->comparison.program;
    return program && (program->lines->len || program->symbols->len);
}

static void declare_inner_signals(zxc_recorder *recorder) {
    recorder->inner_handles = g_new(unsigned, recorder->inner_count);
    recorder->inner_values = g_new(uint64_t, recorder->inner_count * MOST_HELD);
    for (size_t i = 0; i < recorder->inner_count; i++) {
        g_autofree char *scope = g_strconcat("internals.", recorder->inner[i].name, NULL);
        char *dot = strrchr(scope, '.');
        *dot = '\0';
        recorder->inner_handles[i] =
            zxc_wave_add_bits(recorder->writer, scope, dot + 1, MIN(recorder->inner[i].width, ZXC_WAVE_WORD_BITS));
    }
}

static unsigned declare_word(zxc_recorder *recorder, zxc_side side, zxc_pins pins) {
    zxc_wave_field fields[MOST_SIGNALS];
    size_t count = 0;
    for (const zxc_signal *signal = zxc_signals; signal->name; signal++)
        if ((signal->mask & pins) && is_shown(recorder, signal))
            fields[count++] = (zxc_wave_field){signal->name, zxc_signal_shift(signal), zxc_signal_width(signal)};
    return zxc_wave_add_word(recorder->writer, recorder->comparison.names[side], fields, count);
}

/* In lockstep at the edge level both sides have the same inputs, which are then written once. */
static void declare_pins(zxc_recorder *recorder) {
    const zxc_comparison *comparison = &recorder->comparison;
    const zxc_pins shared = comparison->level == ZXC_LEVEL_EDGE && !(comparison->compared & ZXC_D_IN) ? ZXC_INPUTS : 0;
    recorder->words[ZXC_EXPECTED] = declare_word(recorder, ZXC_EXPECTED, ZXC_INPUTS | ZXC_OUTPUTS);
    if (recorder->sides == ZXC_SIDES) {
        recorder->words[ZXC_ACTUAL] = declare_word(recorder, ZXC_ACTUAL, ~shared);
        zxc_wave_add_alias(recorder->writer, comparison->names[ZXC_ACTUAL], recorder->words[ZXC_EXPECTED], shared);
    }
}

static void declare_signals(zxc_recorder *recorder) {
    zxc_wave_writer *writer = recorder->writer;
    recorder->mismatch = zxc_wave_add_bits(writer, "", "mismatch", 1);
    recorder->instruction = zxc_wave_add_text(writer, "", "instruction");
    recorder->mcycle = zxc_wave_add_text(writer, "", "mcycle");
    recorder->tstate = zxc_wave_add_text(writer, "", "tstate");
    if (has_source(recorder)) {
        recorder->label = zxc_wave_add_text(writer, "", "label");
        recorder->source = zxc_wave_add_text(writer, "", "source");
    }
    declare_pins(recorder);
    declare_inner_signals(recorder);
}

zxc_recorder *zxc_recorder_open(const char *path, const zxc_comparison *comparison, const zxc_inner_signal *inner,
                                size_t inner_count, GError **error) {
    zxc_wave_writer *writer = zxc_wave_create(path, comparison->timescale, error);
    if (!writer)
        return NULL;
    zxc_recorder *recorder = g_new0(zxc_recorder, 1);
    recorder->path = g_strdup(path);
    recorder->comparison = *comparison;
    recorder->writer = writer;
    recorder->sides = comparison->names[ZXC_ACTUAL] ? ZXC_SIDES : 1;
    recorder->inner = inner;
    recorder->inner_count = inner_count;
    declare_signals(recorder);
    return recorder;
}

static const char *instruction_text(zxc_recorder *recorder, const zxc_position *position) {
    if (!position->mcycle)
        return "";
    uint32_t bytes = 0;
    for (unsigned i = 0; i < position->length; i++)
        bytes = bytes << 8 | position->bytes[i];
    const uint64_t key =
        (uint64_t)bytes << 32 | (uint32_t)position->address << 16 | (position->activity + 1U) << 8 | position->length;
    cached_text *cached = &recorder->texts[position->address % TEXT_CACHE_SIZE];
    if (cached->key != key)
        *cached = (cached_text){key, zxc_activity_words(position, recorder->comparison.quirks)};
    return cached->words.text;
}

static void write_instruction(zxc_recorder *recorder, const zxc_position *position) {
    zxc_wave_set_text(recorder->writer, recorder->instruction, instruction_text(recorder, position));
    if (!has_source(recorder))
        return;
    const zxc_program *program = recorder->comparison.program;
    const zxc_source_line *line = zxc_program_line_at(program, position->address);
    g_autofree char *label = zxc_program_describe_address(program, position->address);
    g_autofree char *file = line ? g_path_get_basename(line->file) : NULL;
    g_autofree char *source = line ? g_strdup_printf("%s:%u", file, line->line) : NULL;
    zxc_wave_set_text(recorder->writer, recorder->label, label ? label : "");
    zxc_wave_set_text(recorder->writer, recorder->source, source ? source : "");
}

/* Formatting each afresh would cost more than the rest of the step. */
static void write_cycle(zxc_recorder *recorder, const zxc_position *position) {
    zxc_words *mcycle = &recorder->mcycle_texts[position->cycle][MIN(position->mcycle, ZXC_MAX_CYCLES)];
    if (!*mcycle->text && position->mcycle)
        g_snprintf(mcycle->text, sizeof mcycle->text, "%.8s %s", zxc_mcycle_words(position).text,
                   zxc_cycle_name(position->cycle));
    const bool plain = position->mcycle && !position->waiting && position->cycle < ZXC_CYCLE_BUS_GRANT;
    zxc_words *tstate = &recorder->tstate_texts[plain ? position->tstate : 0];
    if (!plain || !*tstate->text)
        *tstate = zxc_tstate_words(position);
    if (mcycle->text != recorder->last_mcycle)
        zxc_wave_set_text(recorder->writer, recorder->mcycle, recorder->last_mcycle = mcycle->text);
    zxc_wave_set_text(recorder->writer, recorder->tstate, tstate->text);
}

static void write_pins(zxc_recorder *recorder, const zxc_step *step) {
    for (unsigned side = 0; side < recorder->sides; side++) {
        const zxc_wave_value value = {.bits = step->pins[side],
                                      .unknown = side == ZXC_ACTUAL ? step->unknown : 0,
                                      .floating =
                                          zxc_floating_outputs(step->pins[side], recorder->comparison.compared)};
        zxc_wave_set_value(recorder->writer, recorder->words[side], value);
    }
}

/* A step's inputs stood before its edge, so each is drawn from the edge before; `next` is NULL at the end. */
static void write_step(zxc_recorder *recorder, unsigned index, const zxc_step *next) {
    const zxc_pins inputs = ZXC_INPUTS & ~ZXC_CLK;
    const held_step *held = &recorder->held[index];
    zxc_step step = held->step;
    for (unsigned side = 0; next && side < ZXC_SIDES; side++)
        step.pins[side] = (step.pins[side] & ~inputs) | (next->pins[side] & inputs);
    zxc_wave_at(recorder->writer, step.time);
    if (index == 0)
        write_instruction(recorder, &recorder->held[recorder->held_count - 1].step.position);
    if (index == 0 || (step.pins[ZXC_EXPECTED] & ZXC_CLK))
        write_cycle(recorder, &step.position);
    write_pins(recorder, &step);
    zxc_wave_set(recorder->writer, recorder->mismatch, held->mismatch);
    for (size_t i = 0; i < recorder->inner_count; i++)
        zxc_wave_set(recorder->writer, recorder->inner_handles[i],
                     recorder->inner_values[index * recorder->inner_count + i]);
}

static void write_held_steps(zxc_recorder *recorder, const zxc_step *next) {
    for (unsigned i = 0; i < recorder->held_count; i++)
        write_step(recorder, i, i + 1 < recorder->held_count ? &recorder->held[i + 1].step : next);
    recorder->held_count = 0;
}

void zxc_recorder_add(zxc_recorder *recorder, const zxc_step *step, bool mismatch) {
    if (recorder->held_count == MOST_HELD || zxc_begins_instruction(step))
        write_held_steps(recorder, step);
    for (size_t i = 0; i < recorder->inner_count; i++)
        recorder->inner_values[recorder->held_count * recorder->inner_count + i] =
            zxc_storage_get(recorder->inner[i].value, recorder->inner[i].width);
    recorder->held[recorder->held_count++] = (held_step){*step, mismatch};
    if (recorder->count++ == 0)
        recorder->first_time = step->time;
    recorder->last_time = step->time;
    if (mismatch && !recorder->marked) {
        recorder->marked = true;
        recorder->mark_time = step->time;
    }
}

static void lay_out_group(const zxc_recorder *recorder, zxc_layout *layout, const char *title, zxc_pins pins,
                          bool open) {
    const bool shared = pins & ZXC_INPUTS;
    if (!shared && !(pins & recorder->comparison.compared))
        return;
    zxc_layout_begin_group(layout, title, open);
    for (const zxc_signal *signal = zxc_signals; signal->name; signal++) {
        if (!(signal->mask & pins) || !is_shown(recorder, signal))
            continue;
        for (unsigned side = shared ? recorder->sides - 1 : 0; side < recorder->sides; side++)
            zxc_layout_add(layout, recorder->comparison.names[side], signal->name, zxc_signal_width(signal),
                           shared                 ? ZXC_COLOUR_ORANGE
                           : side == ZXC_EXPECTED ? ZXC_COLOUR_GREEN
                                                  : ZXC_COLOUR_YELLOW);
    }
    zxc_layout_end_group(layout);
}

static bool write_layout(const zxc_recorder *recorder, GError **error) {
    g_autoptr(zxc_layout) layout = zxc_layout_new();
    zxc_layout_add(layout, "", "mismatch", 1, ZXC_COLOUR_RED);
    static const char *const texts[] = {"label", "source", "instruction", "mcycle", "tstate"};
    for (size_t i = has_source(recorder) ? 0 : 2; i < G_N_ELEMENTS(texts); i++)
        zxc_layout_add(layout, "", texts[i], ZXC_LAYOUT_TEXT, ZXC_COLOUR_DEFAULT);
    zxc_layout_add(layout, recorder->comparison.names[ZXC_EXPECTED], "clk", 1, ZXC_COLOUR_DEFAULT);
    lay_out_group(recorder, layout, "buses", ZXC_A | ZXC_D_OUT, true);
    lay_out_group(recorder, layout, "control", ZXC_CONTROLS, true);
    lay_out_group(recorder, layout, "inputs", ZXC_INPUTS & ~ZXC_CLK, true);
    lay_out_group(recorder, layout, "nextreg", ZXC_NEXTREG_WE | ZXC_NEXTREG_NUM, false);
    lay_out_group(recorder, layout, "enables", ZXC_D_OE | ZXC_A_OE | ZXC_STROBE_OE, false);

    const uint64_t view = (recorder->last_time - recorder->first_time) / MAX(recorder->count - 1, 1) * STEPS_IN_VIEW;
    uint64_t from = recorder->first_time;
    if (recorder->marked) {
        zxc_layout_mark(layout, recorder->mark_time, "mismatch");
        from = recorder->mark_time - MIN(recorder->mark_time - from, view * 2 / 3);
    }
    zxc_layout_show(layout, from, from + view);
    return zxc_layout_write(layout, recorder->path, error);
}

bool zxc_recorder_finish(zxc_recorder *recorder, GError **error) {
    write_held_steps(recorder, NULL);
    /* The last step needs a width to be seen. */
    if (recorder->count > 1)
        zxc_wave_at(recorder->writer,
                    recorder->last_time + (recorder->last_time - recorder->first_time) / (recorder->count - 1));
    const bool written = zxc_wave_finish(g_steal_pointer(&recorder->writer), error) && write_layout(recorder, error);
    zxc_recorder_discard(recorder);
    return written;
}

void zxc_recorder_discard(zxc_recorder *recorder) {
    if (recorder->writer)
        zxc_wave_discard(recorder->writer);
    g_free(recorder->inner_handles);
    g_free(recorder->inner_values);
    g_free(recorder->path);
    g_free(recorder);
}
