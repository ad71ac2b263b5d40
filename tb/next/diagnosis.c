#include "tb/next/diagnosis.h"

#include <string.h>

#include "model/cpu/instructions.h"
#include "support/text.h"
#include "tb/cpu/wording.h"
#include "tb/next/blame.h"
#include "tb/next/parts.h"

enum { INSTRUCTIONS_BEFORE = 4, COLUMNS = 24 };

static const zxc_next_signal *first_wrong(const zxc_next_difference *difference) {
    const zxc_next_signal *signal = zxc_next_signals;
    while (!(difference->wrong[signal->word] & signal->mask)) {
        signal++;
    }
    return signal;
}

static const zxc_next_signal *bus_signal(zxc_pins pin) {
    return first_wrong(&(zxc_next_difference){.wrong[ZXC_WORD_BUS] = pin});
}

static unsigned value_at(const zxc_next_sample *sample, zxc_side side, const zxc_next_signal *signal, unsigned half) {
    return zxc_next_signal_value(signal, zxc_next_word_of(sample, side, signal->word, sample->pins[side].bus[half]));
}

/* A column of the diagram: an edge of the CPU's clock for a pin of the bus, and else a tick. */
typedef struct {
    const zxc_next_sample *sample;
    unsigned half;
    const zxc_next_sample *edge; /* where the bus last stepped */
    unsigned edge_half;
} column;

/* Walks back from the newest sample, in half ticks. */
static const zxc_next_sample *half_ticks_ago(const zxc_next_bench *bench, unsigned age, unsigned *half) {
    *half = 1 - age % 2;
    return zxc_next_recall(bench, age / 2);
}

static bool is_edge(const zxc_next_bench *bench, unsigned age) {
    unsigned half = 0;
    unsigned earlier_half = 0;
    const zxc_next_sample *sample = half_ticks_ago(bench, age, &half);
    const zxc_next_sample *earlier = half_ticks_ago(bench, age + 1, &earlier_half);
    return !earlier ||
           ((sample->pins[ZXC_EXPECTED].bus[half] ^ earlier->pins[ZXC_EXPECTED].bus[earlier_half]) & ZXC_CLK);
}

static unsigned gather_columns(const zxc_next_bench *bench, bool by_edge, unsigned age, column columns[COLUMNS]) {
    unsigned count = 0;
    for (; count < COLUMNS && zxc_next_recall(bench, age / 2); age += by_edge ? 1 : 2) {
        if (by_edge && count && !is_edge(bench, age)) {
            continue;
        }
        unsigned edge_age = age;
        while (!by_edge && !is_edge(bench, edge_age)) {
            edge_age++;
        }
        column *at = &columns[count++];
        at->sample = half_ticks_ago(bench, age, &at->half);
        at->edge = half_ticks_ago(bench, edge_age, &at->edge_half);
    }
    return count;
}

static void add_row(zxc_diagram *diagram, const column *newest_first, const char *label, zxc_side side,
                    const zxc_next_signal *signal) {
    zxc_diagram_row *row = &diagram->rows[diagram->row_count++];
    g_strlcpy(row->side, label, sizeof row->side);
    g_strlcpy(row->pin, strcmp(label, "clk") == 0 ? "" : signal->name, sizeof row->pin);
    row->width = MIN(zxc_next_signal_width(signal), 24);
    for (unsigned i = 0; i < diagram->columns; i++) {
        const column *at = &newest_first[diagram->columns - 1 - i];
        unsigned value = signal->word == ZXC_WORD_BUS ? value_at(at->edge, side, signal, at->edge_half)
                                                      : value_at(at->sample, side, signal, at->half);
        row->values[i] = (int32_t)(value & 0xFFFFFF);
    }
}

/* A bus is told in the message; the diagram is for what is a matter of timing. */
static void draw(zxc_diagram *diagram, const zxc_next_bench *bench, const zxc_next_signal *signal, unsigned half) {
    static const zxc_pins context[] = {ZXC_M1_N, ZXC_MREQ_N, ZXC_IORQ_N};
    column columns[COLUMNS];
    bool by_edge = signal->word == ZXC_WORD_BUS;
    if (zxc_next_signal_width(signal) > 2) {
        return;
    }
    diagram->columns = gather_columns(bench, by_edge, 1 - half, columns);
    diagram->mark = diagram->columns - 1;
    if (by_edge || (bench->model->speed != ZXC_NEXT_28MHZ)) {
        add_row(diagram, columns, "clk", ZXC_EXPECTED, bus_signal(ZXC_CLK));
    }
    for (size_t i = 0; i < G_N_ELEMENTS(context); i++) {
        if (signal != bus_signal(context[i])) {
            add_row(diagram, columns, "both", ZXC_EXPECTED, bus_signal(context[i]));
        }
    }
    add_row(diagram, columns, "model", ZXC_EXPECTED, signal);
    add_row(diagram, columns, "rtl", ZXC_ACTUAL, signal);
}

static void append_instruction(GString *out, const zxc_next_bench *bench, uint16_t address, const uint8_t *bytes) {
    char text[ZXC_INSTRUCTION_TEXT_SIZE];
    zxc_disassemble(bytes, ZXC_MAX_INSTRUCTION_BYTES, address, bench->setup->cpu_quirks, text);
    g_string_append_printf(out, "$%04X  %s", address, text);
}

static void note_earlier_instructions(zxc_finding *finding, const zxc_next_bench *bench) {
    g_autoptr(GString) text = g_string_new(NULL);
    uint16_t address = bench->instruction_address;
    unsigned count = 0;
    for (uint64_t age = 1; count < INSTRUCTIONS_BEFORE && zxc_next_recall(bench, age); age++) {
        const zxc_next_sample *sample = zxc_next_recall(bench, age);
        if (sample->instruction_address != address) {
            g_autoptr(GString) one = g_string_new(NULL);
            address = sample->instruction_address;
            append_instruction(one, bench, address, sample->instruction);
            g_string_prepend(text, count++ ? " · " : "");
            g_string_prepend(text, one->str);
        }
    }
    if (count) {
        zxc_add_note(finding->notes, "before", "%s", text->str);
    }
}

static void locate(zxc_finding *finding, const zxc_next_bench *bench, const zxc_next_sample *sample) {
    const zxc_next *m = bench->model;
    zxc_position at = zxc_cpu_position(&m->cpu);
    char text[ZXC_INSTRUCTION_TEXT_SIZE];
    zxc_disassemble(bench->instruction, sizeof bench->instruction, bench->instruction_address, bench->setup->cpu_quirks,
                    text);
    zxc_set_text(&finding->origin, "%s at $%04X%s",
                 at.activity == ZXC_ACTIVITY_INSTRUCTION ? text : zxc_activity_words(&at, 0).text,
                 bench->instruction_address, bench->loader.feeding ? " of the loader" : "");
    finding->tstate = bench->tstates;
    zxc_set_text(&finding->moment, "%s %s, T-state %s, tick %s", zxc_mcycle_words(&at).text, zxc_tstate_words(&at).text,
                 zxc_grouped(bench->tstates).text, zxc_grouped(sample->tick).text);
    const zxc_source_line *line = zxc_program_line_at(bench->program, bench->instruction_address);
    if (line && !bench->loader.feeding) {
        g_autofree char *source = g_strstrip(g_strdup(line->text));
        zxc_add_note(finding->notes, "source", "%s:%u  %s", line->file, line->line, source);
    }
    note_earlier_instructions(finding, bench);
    zxc_add_note(finding->notes, "written", "NextREG $%02X = $%02X was the last write to the file",
                 m->registers.last.number, m->registers.last.value);
}

static void name_part(zxc_finding *finding, zxc_next_part part, const char *symptom) {
    g_autofree char *cause = g_strdup_printf("%s %s", zxc_part_key(part), symptom);
    finding->peripheral = g_strdup(zxc_part_key(part));
    zxc_set_text(&finding->subject, "%s%s%s", zxc_part_title(part), finding->register_name ? ", " : "",
                 finding->register_name ? finding->register_name : "");
    zxc_add_sorted(finding->causes, cause);
}

/* A test knows what it exercises, which settles a symptom that fits several parts. */
static void prefer(zxc_next_blame *blame, zxc_next_parts aimed_at) {
    zxc_next_parts fitting = blame->others & aimed_at;
    if (fitting && !(aimed_at & ZXC_NEXT_PART_BIT(blame->part))) {
        blame->others |= ZXC_NEXT_PART_BIT(blame->part);
        blame->part = (zxc_next_part)__builtin_ctzll(fitting);
    }
    blame->others &= ~ZXC_NEXT_PART_BIT(blame->part);
}

zxc_finding *zxc_next_diagnose(const zxc_next_bench *bench, const zxc_next_sample *sample,
                               const zxc_next_difference *difference, zxc_next_parts *suspects) {
    const zxc_next_signal *signal = first_wrong(difference);
    unsigned expected = value_at(sample, ZXC_EXPECTED, signal, difference->half);
    unsigned actual = value_at(sample, ZXC_ACTUAL, signal, difference->half);
    bool sound = signal->word == ZXC_WORD_MEDIA;
    zxc_next_blame blame = sound ? zxc_sound_check_blame(&bench->sound, bench->model, &sample->pins[ZXC_ACTUAL])
                                 : zxc_next_assign_blame(bench->model, signal, bench->bus, expected, actual);
    int digits = (int)(zxc_next_signal_width(signal) + 3) / 4;
    const char *radix = digits > 1 ? "$" : "";
    zxc_finding *finding = zxc_finding_new();

    prefer(&blame, bench->plan.aimed_at);
    *suspects = ZXC_NEXT_PART_BIT(blame.part);
    finding->pin = g_strdup(signal->name);
    finding->register_name = *blame.register_name ? g_strdup(blame.register_name) : NULL;
    zxc_set_text(&finding->message, "%s is %s%0*X, expected %s%0*X%s%s", signal->name, radix, digits, actual, radix,
                 digits, expected, *blame.reason ? ": " : "", blame.reason);
    locate(finding, bench, sample);
    if (sound) {
        zxc_add_note(finding->notes, "time", "%.4f ms into the program's sound",
                     bench->started ? (double)(sample->tick - bench->first_tick) * 1e3 / ZXC_NEXT_TICKS_PER_SECOND : 0);
    }
    if (blame.others & bench->setup->parts) {
        g_autofree char *others = zxc_part_keys(blame.others & bench->setup->parts);
        zxc_add_note(finding->notes, "or", "a fault in these could look the same: %s", others);
    }
    name_part(finding, blame.part, sound ? "audio" : signal->name);
    if (finding->register_name) {
        zxc_add_sorted(finding->also, finding->register_name);
    }
    draw(&finding->diagram, bench, signal, difference->half);
    if (finding->diagram.columns && signal->word != ZXC_WORD_BUS) {
        zxc_add_note(finding->notes, "scale", "a column of the diagram is one tick of 28 MHz");
    }
    return finding;
}

zxc_finding *zxc_next_describe_picture(const zxc_next_bench *bench, const zxc_video_finding *video) {
    zxc_finding *finding = zxc_finding_new();
    finding->pin = g_strdup(video->part == ZXC_NEXT_PART_SYNC ? "sync" : "rgb");
    finding->tstate = bench->failed_tstate;
    zxc_set_text(&finding->moment, "%s, tick %s", video->where, zxc_grouped(bench->failed_tick).text);
    finding->message = g_strdup(video->what);
    zxc_add_note(finding->notes, "extent", "%s", video->extent);
    name_part(finding, video->part, finding->pin);
    return finding;
}
