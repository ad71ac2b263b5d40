#include "tb/next/diagnosis.h"

#include <string.h>

#include "support/text.h"
#include "tb/next/parts.h"
#include "tb/next/programming.h"
#include "tb/sources/position_words.h"

enum { INSTRUCTIONS_BEFORE = 4, COLUMNS = 24 };

zxc_wave_style zxc_next_session_style(const zxc_next_session *session, zxc_next_parts opened) {
    const char *names[ZXC_SIDES];
    zxc_name_sides(session->guide != session->sides[ZXC_EXPECTED], session->sides[ZXC_ACTUAL], names);
    return zxc_next_wave_style(names, session->bench->parts, opened, session->bench->cpu_quirks);
}

zxc_evidence *zxc_next_evidence(const zxc_next_session *session, uint64_t tick, zxc_next_parts opened) {
    const uint64_t oldest = zxc_history_oldest(&session->comparator), next = session->comparator.next;
    const zxc_evidence evidence = {.style = zxc_next_session_style(session, opened),
                                   .steps = zxc_history_copy(&session->comparator, oldest, next),
                                   .count = (unsigned)(next - oldest),
                                   .mark = (unsigned)(MAX(tick, oldest) - oldest),
                                   .reach = tick + 1};
    return g_memdup2(&evidence, sizeof evidence);
}

/* A column is an edge of the CPU's clock for a pin of the bus, and else a tick. A wider bus is told in the message. */
static void draw(zxc_diagram *diagram, const zxc_next_session *session, const zxc_mismatch *mismatch) {
    static const zxc_pins context[] = {ZXC_M1_N, ZXC_MREQ_N, ZXC_IORQ_N};
    const zxc_signal *signal = mismatch->signal;
    const bool by_edge = signal->word == ZXC_WORD_BUS;
    zxc_next_step columns[COLUMNS];
    const void *steps[COLUMNS];
    unsigned first = COLUMNS;
    uint64_t halves = 2 * mismatch->first + (mismatch->word != ZXC_WORD_BUS) + 1;
    for (; zxc_signal_width(signal) <= 2 && first > 0 && halves > 2 * zxc_history_oldest(&session->comparator);
         halves -= MIN(halves, by_edge ? 1U : 2)) {
        zxc_next_step column = *(const zxc_next_step *)zxc_history_at(&session->comparator, (halves - 1) / 2);
        for (zxc_side side = ZXC_EXPECTED; side < ZXC_SIDES; side++)
            column.rows[side][ZXC_WORD_BUS] = column.rows[side][ZXC_WORD_BUS + (halves - 1) % 2];
        if (!by_edge || first == COLUMNS ||
            ((column.rows[0][ZXC_WORD_BUS] ^ columns[first].rows[0][ZXC_WORD_BUS]) & ZXC_CLK))
            columns[--first] = column;
    }
    diagram->columns = COLUMNS - first;
    if (!diagram->columns)
        return;
    diagram->mark = diagram->columns - 1;
    for (unsigned i = 0; i < diagram->columns; i++)
        steps[i] = &columns[first + i];
    const zxc_wave_style style = zxc_next_session_style(session, 0);
    if (by_edge || session->model->speed != ZXC_NEXT_28MHZ)
        zxc_draw_row(diagram, &style, steps, ZXC_EXPECTED, "clk", zxc_first_signal(style.table, ZXC_WORD_BUS, ZXC_CLK));
    for (size_t i = 0; i < G_N_ELEMENTS(context); i++)
        if (!by_edge || signal->mask != context[i])
            zxc_draw_row(diagram, &style, steps, ZXC_EXPECTED, "both",
                         zxc_first_signal(style.table, ZXC_WORD_BUS, context[i]));
    for (zxc_side side = ZXC_EXPECTED; side < ZXC_SIDES; side++)
        zxc_draw_row(diagram, &style, steps, side, style.names[side], signal);
}

static void note_earlier_instructions(zxc_finding *finding, const zxc_next_session *session) {
    g_autoptr(GString) text = g_string_new(NULL);
    uint16_t address = session->instruction_address;
    unsigned count = 0;
    for (uint64_t tick = session->comparator.next;
         count < INSTRUCTIONS_BEFORE && tick-- > zxc_history_oldest(&session->comparator);) {
        const zxc_next_step *step = zxc_history_at(&session->comparator, tick);
        if (step->instruction_address == address)
            continue;
        char name[ZXC_INSTRUCTION_TEXT_SIZE];
        address = step->instruction_address;
        zxc_disassemble(step->instruction, sizeof step->instruction, address, session->bench->cpu_quirks, name);
        g_autofree char *entry = g_strdup_printf("$%04X  %s%s", address, name, count++ ? " · " : "");
        g_string_prepend(text, entry);
    }
    if (count)
        zxc_add_note(finding->notes, "before", "%s", text->str);
}

static void locate(zxc_finding *finding, const zxc_next_session *session, uint64_t tick) {
    const zxc_next *m = session->model;
    const zxc_position at = zxc_cpu_position(&m->cpu);
    const bool in_loader = session->loader.feeding;
    char text[ZXC_INSTRUCTION_TEXT_SIZE];
    zxc_disassemble(session->instruction, sizeof session->instruction, session->instruction_address,
                    session->bench->cpu_quirks, text);
    g_autofree char *label =
        in_loader ? NULL : zxc_program_describe_address(session->trial.program, session->instruction_address);
    zxc_set_text(&finding->origin, "%s at $%04X%s%s",
                 at.activity == ZXC_ACTIVITY_INSTRUCTION ? text : zxc_activity_words(&at, 0).text,
                 session->instruction_address,
                 in_loader ? " of the loader"
                 : label   ? ", "
                           : "",
                 label ? label : "");
    zxc_set_text(&finding->moment, "%s %s, T-state %s, tick %s", zxc_mcycle_words(&at).text, zxc_tstate_words(&at).text,
                 zxc_grouped(session->tstates).text, zxc_grouped(tick).text);
    const zxc_source_line *line = zxc_program_line_at(session->trial.program, session->instruction_address);
    g_autofree char *source = line && !in_loader ? g_strstrip(g_strdup(line->text)) : NULL;
    if (source)
        zxc_add_note(finding->notes, "source", "%s:%u  %s", line->file, line->line, source);
    note_earlier_instructions(finding, session);
    if (m->registers.last.number || m->registers.last.value)
        zxc_add_note(finding->notes, "written", "NextREG $%02X = $%02X was the last write to a NextREG",
                     m->registers.last.number, m->registers.last.value);
}

static zxc_finding *finding_about(zxc_next_part part, const char *register_name, const char *pin, uint64_t tstate) {
    zxc_finding *finding = zxc_finding_new();
    finding->peripheral = g_strdup(zxc_part_key(part));
    finding->register_name = *register_name ? g_strdup(register_name) : NULL;
    finding->subject = g_strconcat(zxc_part_title(part), *register_name ? ", " : "", register_name, NULL);
    finding->pin = g_strdup(pin);
    finding->tstate = tstate;
    return finding;
}

zxc_finding *zxc_next_diagnose(const zxc_next_session *session, const zxc_mismatch *mismatch,
                               const zxc_next_blame *blame) {
    const zxc_signal *signal = mismatch->signal;
    zxc_finding *finding = finding_about(blame->part, blame->register_name, signal->name, session->tstates);
    GString *message = g_string_new("");
    zxc_append_values(message, signal, mismatch->values[ZXC_EXPECTED], mismatch->values[ZXC_ACTUAL], 0);
    if (*blame->reason)
        zxc_append_entry(message, ": ", blame->reason);
    finding->message = g_string_free(message, false);
    g_autofree char *place =
        signal->part == ZXC_NEXT_PART_SYNC ? zxc_video_place(session->video->frame, &session->model->video.out) : NULL;
    if (place)
        zxc_set_text(&finding->moment, "%s, tick %s", place, zxc_grouped(mismatch->first).text);
    else
        locate(finding, session, mismatch->first);
    if (signal->word == ZXC_WORD_MEDIA)
        zxc_add_note(
            finding->notes, "time", "%.4f ms into the program's sound",
            session->started ? (double)(mismatch->first - session->first_tick) * 1e3 / ZXC_NEXT_TICKS_PER_SECOND : 0);
    const zxc_pins before = session->bus_before[mismatch->word == ZXC_WORD_LATE_BUS];
    if (signal->word == ZXC_WORD_BUS && signal->mask == ZXC_D_IN && !(before & ZXC_IORQ_N) && (before & ZXC_M1_N))
        zxc_note_read(finding->notes, session->model, zxc_data_in(mismatch->values[ZXC_EXPECTED]),
                      zxc_data_in(mismatch->values[ZXC_ACTUAL]));
    zxc_note_programming(finding->notes, session->model, ZXC_NEXT_PART_BIT(blame->part) | blame->others);
    g_autofree char *others = zxc_part_keys(blame->others & session->bench->parts);
    if (*others)
        zxc_add_note(finding->notes, "or", "a fault in these could look the same: %s", others);
    draw(&finding->diagram, session, mismatch);
    if (finding->diagram.columns && signal->word != ZXC_WORD_BUS)
        zxc_add_note(finding->notes, "scale", "a column of the diagram is one tick of 28 MHz");
    const zxc_bits own = session->guide_step.rows[ZXC_EXPECTED][mismatch->word] & signal->mask;
    if (session->guide != session->sides[ZXC_EXPECTED])
        zxc_note_agreement(finding,
                           (const bool[]){own == mismatch->values[ZXC_EXPECTED], own == mismatch->values[ZXC_ACTUAL]});
    return finding;
}

zxc_finding *zxc_next_describe_picture(const zxc_next_session *session, const zxc_video_finding *video) {
    zxc_finding *finding = finding_about(video->part, "", "rgb", session->picture_tstate);
    zxc_set_text(&finding->moment, "%s, tick %s", video->where, zxc_grouped(session->picture_tick).text);
    finding->message = g_strdup(video->what);
    zxc_add_note(finding->notes, "extent", "%s", video->extent);
    if (session->picture_model)
        zxc_note_pixel(finding->notes, session->picture_model);
    if (session->guide != session->sides[ZXC_EXPECTED])
        zxc_note_agreement(finding, (const bool[]){session->picture_colour == video->model_rgb,
                                                   session->picture_colour == video->device_rgb});
    return finding;
}
