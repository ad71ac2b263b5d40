/* Turns a mismatch into a finding: which instruction, which pin, and what the actual side did instead. */
#include <stdlib.h>
#include <string.h>

#include "support/text.h"
#include "tb/cpu/excerpt.h"
#include "tb/cpu/wording.h"

enum { INSTRUCTIONS_BEFORE = 3, NOT_FOUND = -1, CYCLE_REACH = 24, SHAPE_REACH = 4 };

static const char *side_name(const zxc_excerpt *excerpt, zxc_side side) {
    const char *name = excerpt->comparison->names[side];
    return strcmp(name, "rtl") == 0     ? "the core"
           : strcmp(name, "model") == 0 ? "the model"
           : strcmp(name, "old") == 0   ? "the old version"
           : strcmp(name, "new") == 0   ? "the new version"
           : strcmp(name, "trace") == 0 ? "the trace"
                                        : name;
}

static int index_of(const zxc_excerpt *excerpt, uint64_t number) {
    return number - excerpt->first_number < excerpt->count ? (int)(number - excerpt->first_number) : NOT_FOUND;
}

/* At the edge level only a pin is known to be wrong. If the bus cycles differ there too, they explain it better. */
static zxc_cycle_mismatch look_at_cycles(const zxc_excerpt *excerpt) {
    const zxc_cycle_mismatch *given = &excerpt->mismatch;
    if (excerpt->comparison->level != ZXC_LEVEL_EDGE || zxc_breaks_step(given->kind) ||
        (given->kind == ZXC_SYMPTOM_SHAPE && given->length))
        return *given;
    zxc_matcher matcher = zxc_matcher_new(ZXC_LEVEL_EDGE, excerpt->comparison->compared, excerpt->comparison->style);
    zxc_cycle_mismatch found = {0};
    for (int i = 0; i < (int)excerpt->count; i++) {
        if (zxc_matcher_push(&matcher, zxc_excerpt_step(excerpt, i), excerpt->first_number + (unsigned)i, &found))
            continue;
        const bool in_content = found.kind == ZXC_SYMPTOM_ADDRESS || found.kind == ZXC_SYMPTOM_DATA;
        const bool near = found.step + (given->length ? 0 : CYCLE_REACH) >= given->step - MIN(given->step, 1) &&
                          found.step <= given->step + (in_content ? MAX(SHAPE_REACH, given->length) : CYCLE_REACH);
        if (near && (!given->length || (found.kind == given->kind && (found.wrong & given->wrong))))
            return found;
        if (!given->length)
            break;
    }
    return *given;
}

static zxc_pins strobes_of(zxc_bus_kind kind) {
    static const zxc_pins strobes[ZXC_BUS_KINDS] = {
        [ZXC_BUS_FETCH] = ZXC_M1_N | ZXC_MREQ_N | ZXC_RD_N,
        [ZXC_BUS_READ] = ZXC_MREQ_N | ZXC_RD_N,
        [ZXC_BUS_WRITE] = ZXC_MREQ_N | ZXC_WR_N,
        [ZXC_BUS_IN] = ZXC_IORQ_N | ZXC_RD_N,
        [ZXC_BUS_OUT] = ZXC_IORQ_N | ZXC_WR_N,
        [ZXC_BUS_ACKNOWLEDGE] = ZXC_M1_N | ZXC_IORQ_N,
        [ZXC_BUS_REFRESH] = ZXC_RFSH_N,
        [ZXC_BUS_GRANT] = ZXC_BUSAK_N,
        [ZXC_BUS_NEXTREG] = ZXC_NEXTREG_WE,
    };
    return strobes[kind];
}

/* The pins to name and to draw. */
static zxc_pins wrong_pins(const zxc_excerpt *excerpt, const zxc_cycle_mismatch *mismatch) {
    if (excerpt->mismatch.wrong)
        return excerpt->mismatch.wrong;
    const zxc_pins expected = strobes_of(mismatch->cycles[ZXC_EXPECTED].kind);
    const zxc_pins actual = strobes_of(mismatch->cycles[ZXC_ACTUAL].kind);
    return expected == actual ? expected : expected ^ actual;
}

static void add_action(GString *text, const zxc_bus_cycle *cycle) {
    const unsigned address = zxc_address(cycle->first), data = zxc_data_out(cycle->last);
    switch (cycle->kind) {
    case ZXC_BUS_FETCH: g_string_append_printf(text, "fetches from $%04X", address); break;
    case ZXC_BUS_READ: g_string_append_printf(text, "reads $%04X", address); break;
    case ZXC_BUS_WRITE: g_string_append_printf(text, "writes $%02X to $%04X", data, address); break;
    case ZXC_BUS_IN: g_string_append_printf(text, "reads port $%04X", address); break;
    case ZXC_BUS_OUT: g_string_append_printf(text, "writes $%02X to port $%04X", data, address); break;
    case ZXC_BUS_ACKNOWLEDGE: g_string_append_printf(text, "takes an interrupt at $%04X", address); break;
    case ZXC_BUS_REFRESH: g_string_append_printf(text, "refreshes $%04X", address); break;
    case ZXC_BUS_GRANT: g_string_append(text, "grants the bus"); break;
    case ZXC_BUS_NEXTREG:
        g_string_append_printf(text, "writes $%02X to NextREG $%02X", data, zxc_nextreg_number(cycle->first));
        break;
    default: g_string_append(text, "does nothing"); break;
    }
}

static bool moves_at(const zxc_excerpt *excerpt, zxc_side side, zxc_pins pin, int index) {
    return index > 0 && index < (int)excerpt->count &&
           ((zxc_excerpt_step(excerpt, index)->pins[side] ^ zxc_excerpt_step(excerpt, index - 1)->pins[side]) & pin);
}

/* For a single pin: which side moved it, and how long the other took to follow. */
static void add_shape(GString *text, const zxc_excerpt *excerpt, const zxc_signal *signal) {
    const bool early = moves_at(excerpt, ZXC_ACTUAL, signal->mask, excerpt->mark);
    const zxc_side mover = early ? ZXC_ACTUAL : ZXC_EXPECTED, other = early ? ZXC_EXPECTED : ZXC_ACTUAL;
    const char *verb = zxc_excerpt_step(excerpt, excerpt->mark)->pins[mover] & signal->mask ? "rise" : "fall";
    for (int gap = 1; gap <= SHAPE_REACH; gap++) {
        if (moves_at(excerpt, other, signal->mask, excerpt->mark + gap)) {
            g_string_append_printf(text, ": it %ss %s %s", verb, zxc_span_words((unsigned)gap),
                                   early ? "early" : "late");
            return;
        }
        if (moves_at(excerpt, mover, signal->mask, excerpt->mark + gap))
            break;
    }
    g_string_append_printf(text, early ? ": it should not %s here" : ": it does not %s", verb);
}

static void add_meaning(GString *text, const zxc_excerpt *excerpt, const zxc_cycle_mismatch *mismatch,
                        const char *lead) {
    const zxc_bus_cycle *expected = &mismatch->cycles[ZXC_EXPECTED], *actual = &mismatch->cycles[ZXC_ACTUAL];
    const char *actual_name = side_name(excerpt, ZXC_ACTUAL), *expected_name = side_name(excerpt, ZXC_EXPECTED);
    g_string_append_printf(text, "%s%s ", lead, actual_name);
    if (mismatch->kind == ZXC_SYMPTOM_HALT) {
        g_string_append(text, expected->last & ZXC_HALT_N ? "stays halted" : "does not halt");
        return;
    }
    add_action(text, actual);
    if (mismatch->kind == ZXC_SYMPTOM_TIME) {
        const int amount = abs(mismatch->lateness);
        g_string_append_printf(text, " %d T-state%s %s", amount, amount == 1 ? "" : "s",
                               mismatch->lateness > 0 ? "late" : "early");
    } else if (mismatch->kind == ZXC_SYMPTOM_STUCK) {
        g_string_append_printf(text, ", but %s does not end the cycle", actual->open ? "it" : expected_name);
    } else if (!(mismatch->wrong & ZXC_D_IN)) {
        g_string_append_printf(text, " where %s ", expected_name);
        add_action(text, expected);
    }
    if (mismatch->kind == ZXC_SYMPTOM_ADDRESS && actual->moved == actual->first)
        g_string_append(text, ": the address changes while WR is low");
}

static char *word_message(const zxc_excerpt *excerpt, const zxc_cycle_mismatch *mismatch, const zxc_signal *signal) {
    GString *text = g_string_new("");
    const zxc_step *step = zxc_excerpt_step(excerpt, excerpt->mark);
    const zxc_bus_cycle *expected = &mismatch->cycles[ZXC_EXPECTED], *actual = &mismatch->cycles[ZXC_ACTUAL];
    if (excerpt->comparison->level == ZXC_LEVEL_EDGE || mismatch->kind == ZXC_SYMPTOM_UNKNOWN)
        zxc_append_values(text, signal, step->pins[ZXC_EXPECTED], step->pins[ZXC_ACTUAL], step->unknown);
    else if (mismatch->kind == ZXC_SYMPTOM_ADDRESS)
        zxc_append_values(text, signal, expected->first, actual->first, actual->unknown);
    else if (mismatch->wrong)
        zxc_append_values(text, signal, expected->last, actual->last, actual->unknown);
    else
        g_string_append(text, signal->name);

    const bool has_meaning = mismatch->kind != ZXC_SYMPTOM_SHAPE && mismatch->kind != ZXC_SYMPTOM_UNKNOWN;
    const bool shows_later = mismatch->kind == ZXC_SYMPTOM_TIME && mismatch->step > excerpt->mismatch.step;
    const bool has_shape = zxc_signal_width(signal) == 1 && !(step->unknown & signal->mask) && excerpt->mark > 0 &&
                           (!has_meaning || (shows_later && !(signal->mask & strobes_of(expected->kind) & ZXC_M1_N)));
    if (has_shape)
        add_shape(text, excerpt, signal);
    if (!has_meaning && zxc_signal_width(signal) > 1 &&
        (mismatch->manner == ZXC_MANNER_LATE || mismatch->manner == ZXC_MANNER_EARLY)) {
        g_string_append_printf(text, ": it moves %s %s", zxc_span_words(mismatch->length),
                               mismatch->manner == ZXC_MANNER_LATE ? "late" : "early");
        return g_string_free(text, false);
    }
    if (has_meaning)
        add_meaning(text, excerpt, mismatch, has_shape ? ", and " : ": ");
    else if (signal->mask == ZXC_A && (step->pins[ZXC_EXPECTED] & ZXC_STROBES) == ZXC_STROBES)
        g_string_append(text, ", while no strobe is active");
    return g_string_free(text, false);
}

static int start_of_instruction(const zxc_excerpt *excerpt, int index) {
    while (index > 0 && !zxc_begins_instruction(zxc_excerpt_step(excerpt, index)))
        index--;
    return index;
}

static const zxc_position *end_of_instruction(const zxc_excerpt *excerpt, int index) {
    while (index + 1 < (int)excerpt->count && zxc_excerpt_step(excerpt, index + 1)->position.mcycle &&
           zxc_excerpt_step(excerpt, index + 1)->position.activity != ZXC_ACTIVITY_RESET &&
           !zxc_begins_instruction(zxc_excerpt_step(excerpt, index + 1)))
        index++;
    return &zxc_excerpt_step(excerpt, index)->position;
}

/* If the first cycle of an instruction is late, misplaced or of the wrong kind, the one before it went wrong. The NOP
 * that follows a stop is never blamed. */
static int instruction_to_blame(const zxc_excerpt *excerpt, const zxc_cycle_mismatch *mismatch) {
    const int start = start_of_instruction(excerpt, excerpt->mark), padding = index_of(excerpt, excerpt->padding);
    const zxc_bus_cycle *cycle = &mismatch->cycles[ZXC_EXPECTED];
    const bool at_m1 = cycle->kind == ZXC_BUS_FETCH || cycle->kind == ZXC_BUS_ACKNOWLEDGE;
    const bool in_start = mismatch->kind >= ZXC_SYMPTOM_CYCLE && mismatch->kind <= ZXC_SYMPTOM_ADDRESS;
    if (padding > 0 && start >= padding)
        return start_of_instruction(excerpt, padding - 1);
    return start > 0 && at_m1 && in_start && index_of(excerpt, cycle->onset) == start
               ? start_of_instruction(excerpt, start - 1)
               : start;
}

static void add_time(GString *text, uint64_t time, int timescale) {
    static const char *const units[] = {"fs", "ps", "ns", "us", "ms", "s"};
    enum { FEMTOSECOND = -15, STEP = 3, NANOSECONDS = 2 };
    int unit = (timescale - FEMTOSECOND) / STEP;
    for (int power = FEMTOSECOND + unit * STEP; power < timescale; power++)
        time *= 10;
    for (; unit < NANOSECONDS && time % 1000 == 0; unit++)
        time /= 1000;
    g_string_append_printf(text, ", time %s %s", zxc_grouped(time).text, units[unit]);
}

static char *word_moment(const zxc_excerpt *excerpt, bool past_its_end) {
    const zxc_step *step = zxc_excerpt_step(excerpt, excerpt->mark);
    GString *text = g_string_new("");
    if (past_its_end)
        g_string_append(text, "at its end, ");
    else if (step->position.mcycle)
        g_string_append_printf(text, "%s %s, ", zxc_mcycle_words(&step->position).text,
                               zxc_tstate_words(&step->position).text);
    if (excerpt->comparison->level == ZXC_LEVEL_EDGE)
        g_string_append_printf(text, "%s edge, ", step->pins[ZXC_EXPECTED] & ZXC_CLK ? "rising" : "falling");
    g_string_append_printf(text, "T-state %s", zxc_grouped(excerpt->edge / 2).text);
    if (excerpt->comparison->report_time)
        add_time(text, step->time, excerpt->comparison->timescale);
    return g_string_free(text, false);
}

static void note_earlier_instructions(zxc_finding *finding, const zxc_excerpt *excerpt, int start) {
    g_autoptr(GString) text = g_string_new("");
    for (int listed = 0; listed < INSTRUCTIONS_BEFORE && start > 0; listed++) {
        const zxc_position *position = &zxc_excerpt_step(excerpt, start - 1)->position;
        if (!position->mcycle)
            break;
        g_autofree char *entry =
            g_strdup_printf("$%04X  %s%s", position->address,
                            zxc_activity_words(position, excerpt->comparison->quirks).text, listed ? " · " : "");
        g_string_prepend(text, entry);
        start = start_of_instruction(excerpt, start - 1);
    }
    if (text->len)
        zxc_add_note(finding->notes, "before", "%s", text->str);
}

/* Shows `pins` for both sides, and any input that is active. */
static void draw_diagram(const zxc_excerpt *excerpt, zxc_pins pins, zxc_diagram *diagram) {
    enum { COLUMNS_BEFORE = 12, COLUMNS_AFTER = 10, MOST_PAIRS = 3 };
    const zxc_wave_style style = zxc_cpu_wave_style(excerpt->comparison);
    int from = excerpt->mark - MIN(excerpt->mark, COLUMNS_BEFORE);
    from -= from > 0 && !(zxc_excerpt_step(excerpt, from)->pins[ZXC_EXPECTED] & ZXC_CLK);
    *diagram = (zxc_diagram){.mark = (unsigned)(excerpt->mark - from)};
    diagram->columns = MIN(excerpt->count - (unsigned)from, (diagram->mark & ~1U) + COLUMNS_AFTER);
    const void *steps[ZXC_DIAGRAM_COLUMNS];
    zxc_pins active = 0;
    zxc_words last = {""};
    for (unsigned column = 0; column < diagram->columns; column++) {
        const zxc_step *step = steps[column] = zxc_excerpt_step(excerpt, from + (int)column);
        active |= ~step->pins[ZXC_ACTUAL] & ZXC_INPUTS_IDLE;
        if (!(step->pins[ZXC_EXPECTED] & ZXC_CLK) || step->paused[ZXC_EXPECTED])
            continue;
        const zxc_words mcycle = zxc_mcycle_words(&step->position);
        if (strcmp(mcycle.text, last.text) != 0 || zxc_begins_instruction(step))
            g_strlcpy(diagram->mcycles[column], mcycle.text, ZXC_DIAGRAM_LABEL_SIZE);
        g_strlcpy(diagram->tstates[column], zxc_tstate_words(&step->position).text, ZXC_DIAGRAM_LABEL_SIZE);
        last = mcycle;
    }
    zxc_draw_row(diagram, &style, steps, ZXC_EXPECTED, "clk", zxc_first_signal(&zxc_cpu_table, 0, ZXC_CLK));
    for (const zxc_signal *signal = zxc_cpu_signals; signal->name; signal++)
        if (signal->mask & active)
            zxc_draw_row(diagram, &style, steps, ZXC_ACTUAL, "input", signal);
    /* MREQ adds nothing to RD or WR. */
    if (pins & (ZXC_RD_N | ZXC_WR_N))
        pins &= ~ZXC_MREQ_N;
    unsigned pairs = 0;
    for (const zxc_signal *signal = zxc_cpu_signals; signal->name; signal++)
        if ((signal->mask & pins) && pairs++ < MOST_PAIRS)
            for (zxc_side side = ZXC_EXPECTED; side < ZXC_SIDES; side++)
                zxc_draw_row(diagram, &style, steps, side, style.names[side], signal);
}

/* The opcodes of the instruction and of the few before it, and the machine cycle. */
static uint64_t context_of(const zxc_excerpt *excerpt, int start) {
    uint64_t context = zxc_excerpt_step(excerpt, excerpt->mark)->position.mcycle;
    for (unsigned i = 0; i <= ZXC_CONTEXT_INSTRUCTIONS && start >= 0; i++) {
        context = zxc_stir(context, (uintptr_t)zxc_place_of(end_of_instruction(excerpt, start)));
        start = start ? start_of_instruction(excerpt, start - 1) : NOT_FOUND;
    }
    return context;
}

static zxc_symptom symptom_of(const zxc_excerpt *excerpt, const zxc_cycle_mismatch *mismatch) {
    enum { INPUT_REACH = 8 };
    const zxc_step *step = zxc_excerpt_step(excerpt, excerpt->mark);
    const int blamed = instruction_to_blame(excerpt, mismatch);
    const zxc_pins pins = wrong_pins(excerpt, mismatch);
    const zxc_signal *signal = zxc_first_signal(&zxc_cpu_table, 0, pins);
    zxc_symptom symptom = {.kind = mismatch->kind,
                           .cycles = {mismatch->cycles[ZXC_EXPECTED].kind, mismatch->cycles[ZXC_ACTUAL].kind},
                           .signal = signal,
                           .expected = zxc_signal_value(signal, step->pins[ZXC_EXPECTED]),
                           .wrong = zxc_signal_value(signal, pins),
                           .lateness = mismatch->lateness,
                           .manner = mismatch->manner,
                           .length = mismatch->length,
                           .edge = excerpt->edge,
                           .where = step->position,
                           .before = zxc_excerpt_step(excerpt, MAX(excerpt->mark - 1, 0))->position,
                           .instruction = *end_of_instruction(excerpt, blamed),
                           .context = mismatch->kind == ZXC_SYMPTOM_DATA ? context_of(excerpt, blamed) : 0};
    for (int i = MAX(blamed - INPUT_REACH, 0); i <= excerpt->mark; i++)
        symptom.inputs |= ~zxc_excerpt_step(excerpt, i)->pins[ZXC_EXPECTED] & ZXC_INPUTS_IDLE;
    return symptom;
}

zxc_symptom zxc_excerpt_symptom(const zxc_excerpt *excerpt) {
    const zxc_cycle_mismatch mismatch = excerpt->mismatch.length ? excerpt->mismatch : look_at_cycles(excerpt);
    return symptom_of(excerpt, &mismatch);
}

char *zxc_excerpt_message(const zxc_excerpt *excerpt) {
    const zxc_cycle_mismatch mismatch = look_at_cycles(excerpt);
    return word_message(excerpt, &mismatch, zxc_first_signal(&zxc_cpu_table, 0, wrong_pins(excerpt, &mismatch)));
}

zxc_finding *zxc_explain(const zxc_excerpt *excerpt) {
    const zxc_comparison *comparison = excerpt->comparison;
    const zxc_cycle_mismatch mismatch = look_at_cycles(excerpt);
    const zxc_symptom symptom = symptom_of(excerpt, &mismatch);
    const int blamed = instruction_to_blame(excerpt, &mismatch);
    zxc_finding *finding = zxc_finding_new();
    if (symptom.instruction.mcycle)
        zxc_name_instruction(finding, &symptom.instruction, comparison->quirks, comparison->program);
    else
        finding->subject = g_strdup(symptom.signal->name);
    finding->moment = word_moment(excerpt, blamed != start_of_instruction(excerpt, excerpt->mark));
    finding->message = word_message(excerpt, &mismatch, symptom.signal);
    finding->pin = g_strdup(symptom.signal->name);
    finding->tstate = excerpt->edge / 2;
    note_earlier_instructions(finding, excerpt, blamed);
    /* A wrong bus is easier to place beside the strobe of its cycle. */
    const zxc_pins strobe = strobes_of(mismatch.cycles[ZXC_EXPECTED].kind) & ~(ZXC_M1_N | ZXC_MREQ_N);
    draw_diagram(excerpt, wrong_pins(excerpt, &mismatch) | (zxc_signal_width(symptom.signal) > 1 ? strobe : 0),
                 &finding->diagram);
    return finding;
}
