/* What a CPU's waveform shows beside its pins. */
#include "tb/cpu/monitor.h"
#include "tb/cpu/wording.h"

enum { STEPS_IN_VIEW = 56, TEXT_CACHE_SIZE = 1024, OPEN_PARTS = 0x0F };
enum { INSTRUCTION, MCYCLE, TSTATE, LABEL, SOURCE };

typedef struct cached_text {
    uint64_t key;
    zxc_words words;
} cached_text;

/* Formatting each text afresh would cost more than the rest of the step. */
typedef struct text_cache {
    cached_text texts[TEXT_CACHE_SIZE];
    zxc_words mcycle_texts[ZXC_CYCLE_RESET + 1][ZXC_MAX_CYCLES + 1], tstate_texts[UINT8_MAX + 1];
    const char *last_mcycle;
} text_cache;

static const char *instruction_text(text_cache *cache, zxc_quirks quirks, const zxc_position *position) {
    if (!position->mcycle)
        return "";
    uint32_t bytes = 0;
    for (unsigned i = 0; i < position->length; i++)
        bytes = bytes << 8 | position->bytes[i];
    const uint64_t key =
        (uint64_t)bytes << 32 | (uint32_t)position->address << 16 | (position->activity + 1U) << 8 | position->length;
    cached_text *cached = &cache->texts[position->address % TEXT_CACHE_SIZE];
    if (cached->key != key)
        *cached = (cached_text){key, zxc_activity_words(position, quirks)};
    return cached->words.text;
}

static void write_source(const zxc_program *program, const zxc_position *position, zxc_wave_writer *writer,
                         const unsigned *handles) {
    const zxc_source_line *line = zxc_program_line_at(program, position->address);
    g_autofree char *label = zxc_program_describe_address(program, position->address);
    g_autofree char *file = line ? g_path_get_basename(line->file) : NULL;
    g_autofree char *source = line ? g_strdup_printf("%s:%u", file, line->line) : NULL;
    zxc_wave_set_text(writer, handles[LABEL], label ? label : "");
    zxc_wave_set_text(writer, handles[SOURCE], source ? source : "");
}

static void write_cycle(text_cache *cache, const zxc_position *position, zxc_wave_writer *writer,
                        const unsigned *handles) {
    zxc_words *mcycle = &cache->mcycle_texts[position->cycle][MIN(position->mcycle, ZXC_MAX_CYCLES)];
    if (!*mcycle->text && position->mcycle)
        g_snprintf(mcycle->text, sizeof mcycle->text, "%.8s %s", zxc_mcycle_words(position).text,
                   zxc_cycle_name(position->cycle));
    const bool plain = position->mcycle && !position->waiting && position->cycle < ZXC_CYCLE_BUS_GRANT;
    zxc_words *tstate = &cache->tstate_texts[plain ? position->tstate : 0];
    if (!plain || !*tstate->text)
        *tstate = zxc_tstate_words(position);
    if (mcycle->text != cache->last_mcycle)
        zxc_wave_set_text(writer, handles[MCYCLE], cache->last_mcycle = mcycle->text);
    zxc_wave_set_text(writer, handles[TSTATE], tstate->text);
}

static void write_captions(const zxc_wave_style *style, const void *now, const void *last, zxc_wave_writer *writer,
                           const unsigned *handles, void *cache) {
    const zxc_step *step = now, *end = last;
    if (end)
        zxc_wave_set_text(writer, handles[INSTRUCTION], instruction_text(cache, style->quirks, &end->position));
    if (end && style->program)
        write_source(style->program, &end->position, writer, handles);
    if (end || (step->pins[ZXC_EXPECTED] & ZXC_CLK))
        write_cycle(cache, &step->position, writer, handles);
}

static bool begins_instruction(const void *step) {
    return zxc_begins_instruction(step);
}

static zxc_bits floating(const zxc_wave_style *style, zxc_bits pins) {
    return zxc_floating_outputs(pins, style->shown[ZXC_EXPECTED][0]);
}

zxc_wave_style zxc_cpu_wave_style(const zxc_comparison *comparison) {
    static const char *const bare[] = {"instruction", "mcycle", "tstate", NULL};
    static const char *const with_source[] = {"instruction", "mcycle", "tstate", "label", "source", NULL};
    static const zxc_captions captions[] = {
        {"", bare, sizeof(text_cache), begins_instruction, write_captions, floating},
        {"", with_source, sizeof(text_cache), begins_instruction, write_captions, floating}};
    const zxc_program *program = comparison->program;
    const bool has_source = program && (program->lines->len || program->symbols->len);
    const zxc_pins shown = comparison->compared | ZXC_INPUTS;
    /* In lockstep at the edge level both sides have the same inputs. */
    const bool same_inputs = comparison->level == ZXC_LEVEL_EDGE && !(comparison->compared & ZXC_D_IN);
    return (zxc_wave_style){.table = &zxc_cpu_table,
                            .captions = &captions[has_source],
                            .names = {comparison->names[ZXC_EXPECTED], comparison->names[ZXC_ACTUAL]},
                            .shown = {{shown}, {shown}},
                            .inputs = ZXC_INPUTS & ~ZXC_CLK,
                            .shared = same_inputs ? ZXC_INPUTS : 0,
                            .timescale = comparison->timescale,
                            .open_parts = OPEN_PARTS,
                            .steps_in_view = STEPS_IN_VIEW,
                            .program = has_source ? program : NULL,
                            .quirks = comparison->quirks};
}
