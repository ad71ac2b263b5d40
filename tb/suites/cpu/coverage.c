#include "tb/suites/cpu/coverage.h"

#include <string.h>

#include "tb/cpu/wording.h"

enum { RESPONSE_NMI = 3, OPCODE_EI = 0xFB };
enum context { AFTER_PLAIN, AFTER_PREFIXED, AFTER_HALT, AFTER_REPEAT, AFTER_IO, AFTER_EI };

static const struct {
    const char *kind, *name;
    zxc_pins pin;
} inputs[ZXC_WATCHED_INPUTS] = {{"interrupt", "INT", ZXC_INT_N},
                                {"interrupt", "NMI", ZXC_NMI_N},
                                {"wait", "WAIT", ZXC_WAIT_N},
                                {"bus-request", "BUSRQ", ZXC_BUSRQ_N},
                                {"reset", "RESET", ZXC_RESET_N}};

static void count_falls(zxc_bins *bins, zxc_pins fallen) {
    const zxc_position *at = &bins->last;
    if ((int)at->cycle >= ZXC_COVERED_CYCLES || at->tstate > ZXC_COVERED_TSTATES || !at->tstate)
        return;
    for (unsigned i = 0; i < ZXC_WATCHED_INPUTS; i++)
        bins->falls[i][at->cycle][at->tstate - 1][!(bins->last_pins & ZXC_CLK)] += (fallen & inputs[i].pin) != 0;
}

static enum context context_of(const zxc_bins *bins, const zxc_position *next, zxc_page page) {
    const zxc_position *last = &bins->last;
    if (last->activity == ZXC_ACTIVITY_HALTED)
        return AFTER_HALT;
    /* INT waits for the instruction after EI; NMI does not. */
    if (next->activity == ZXC_ACTIVITY_NMI ? bins->after_ei : bins->last_after_ei)
        return AFTER_EI;
    if (page == ZXC_PAGE_ED && next->address == last->address)
        return AFTER_REPEAT;
    if (last->cycle == ZXC_CYCLE_IN || last->cycle == ZXC_CYCLE_OUT)
        return AFTER_IO;
    return page == ZXC_PAGE_BASE ? AFTER_PLAIN : AFTER_PREFIXED;
}

static void count_instruction(zxc_bins *bins, const zxc_position *next) {
    const zxc_position *last = &bins->last;
    zxc_page page = ZXC_PAGE_BASE;
    uint8_t opcode = 0;
    const bool fetched =
        last->activity == ZXC_ACTIVITY_INSTRUCTION && zxc_instruction_decode(last->bytes, last->length, &page, &opcode);
    if (fetched) {
        bins->opcodes[page][opcode]++;
        bins->outcomes[page][opcode][next->address != (uint16_t)(last->address + last->length)]++;
    }
    bins->last_after_ei = bins->after_ei;
    bins->after_ei = fetched && page == ZXC_PAGE_BASE && opcode == OPCODE_EI;
    if (next->activity == ZXC_ACTIVITY_NMI)
        bins->responses[RESPONSE_NMI][context_of(bins, next, page)]++;
    else if (next->activity == ZXC_ACTIVITY_INT && bins->im >= 0)
        bins->responses[bins->im][context_of(bins, next, page)]++;
}

static void see_step(zxc_observer *observer, zxc_pins pins, const zxc_position *position) {
    zxc_bins *bins = (zxc_bins *)observer;
    const zxc_position *last = &bins->last;
    if (bins->last_pins & ~pins & ZXC_INPUTS_IDLE)
        count_falls(bins, bins->last_pins & ~pins);
    if ((pins & ZXC_CLK) && last->mcycle && (int)last->cycle < ZXC_COVERED_CYCLES) {
        bins->granted[last->cycle] += position->cycle == ZXC_CYCLE_BUS_GRANT;
        bins->stretched[last->cycle] += position->waiting && last->waiting && !(bins->last_pins & ZXC_WAIT_N);
        if (zxc_begins_instruction(&(zxc_step){.pins = {pins}, .position = *position}))
            count_instruction(bins, position);
    }
    bins->last = *position;
    bins->last_pins = pins;
    /* No step shows RESET, for none is compared during it. */
    if (bins->edge++ == bins->reset_edge)
        count_falls(bins, ZXC_RESET_N);
}

zxc_bins *zxc_bins_new(void) {
    zxc_bins *bins = g_new0(zxc_bins, 1);
    bins->observer.see = see_step;
    return bins;
}

void zxc_bins_begin_case(zxc_bins *bins, const zxc_program *program, bool mode_is_fixed) {
    bins->im = mode_is_fixed ? program->registers.im : -1;
    bins->edge = 0;
    bins->reset_edge = UINT64_MAX;
    for (unsigned i = 0; i < program->events->len; i++) {
        const zxc_event *event = &g_array_index(program->events, zxc_event, i);
        if (event->kind == ZXC_EVENT_RESET && !event->random)
            bins->reset_edge = event->start;
    }
    bins->last = (zxc_position){0};
    bins->last_pins = ZXC_INPUTS_IDLE;
    bins->after_ei = bins->last_after_ei = false;
}

typedef struct report {
    const zxc_terms *terms;
    bool declare;
    zxc_verdict *verdict;
} report;

G_GNUC_PRINTF(4, 5) static void add_bin(const report *to, const char *kind, uint32_t hits, const char *format, ...) {
    if (!hits && !to->declare)
        return;
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *name = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    zxc_verdict_cover(to->verdict, kind, name, hits);
}

static void report_opcode(const zxc_bins *bins, const report *to, zxc_page page, uint8_t opcode) {
    zxc_instruction instruction;
    if ((!bins->opcodes[page][opcode] && !to->declare) ||
        !zxc_instruction_describe(page, opcode, to->terms->quirks, &instruction))
        return;
    uint8_t bytes[ZXC_MAX_INSTRUCTION_BYTES];
    zxc_instruction_encode(page, opcode, bytes);
    const zxc_words name = zxc_opcode_words(bytes, sizeof bytes);
    add_bin(to, "opcode", bins->opcodes[page][opcode], "%s", name.text);
    const bool conditional = instruction.short_cycle_count != instruction.cycle_count ||
                             (g_str_has_prefix(instruction.text, "JP ") && strchr(instruction.text, ','));
    if (!conditional || (page != ZXC_PAGE_BASE && page != ZXC_PAGE_ED))
        return;
    add_bin(to, "condition", bins->outcomes[page][opcode][false], "%s not taken", name.text);
    add_bin(to, "condition", bins->outcomes[page][opcode][true], "%s taken", name.text);
}

/* At the looser levels inputs move only after rising edges, and at the bus level interrupts only between
 * instructions. */
static void report_falls(const zxc_bins *bins, const report *to, unsigned input) {
    const zxc_pins pin = inputs[input].pin;
    const zxc_level level = to->terms->level;
    if (!(to->terms->pins & pin) || (level == ZXC_LEVEL_BUS && (pin & (ZXC_INT_N | ZXC_NMI_N | ZXC_BUSRQ_N))))
        return;
    for (zxc_cycle_kind cycle = 0; (int)cycle < ZXC_COVERED_CYCLES; cycle++) {
        if (cycle == ZXC_CYCLE_NMI_ACK && !(to->terms->pins & ZXC_NMI_N))
            continue;
        for (unsigned t = 0; t < ZXC_COVERED_TSTATES; t++)
            for (unsigned falling = 0; falling <= (level == ZXC_LEVEL_EDGE); falling++)
                add_bin(to, inputs[input].kind, bins->falls[input][cycle][t][falling], "%s in %s T%u%s",
                        inputs[input].name, zxc_cycle_name(cycle), t + 1, falling ? ".5" : "");
        if (pin == ZXC_WAIT_N && cycle != ZXC_CYCLE_IDLE)
            add_bin(to, "wait", bins->stretched[cycle], "%s stretched", zxc_cycle_name(cycle));
        if (pin == ZXC_BUSRQ_N)
            add_bin(to, "bus-request", bins->granted[cycle], "granted after %s", zxc_cycle_name(cycle));
    }
}

void zxc_bins_report(const zxc_bins *bins, const zxc_terms *terms, bool declare, zxc_verdict *verdict) {
    static const char *const responses[ZXC_RESPONSES] = {"IM 0", "IM 1", "IM 2", "NMI"};
    static const char *const contexts[ZXC_CONTEXTS] = {"a plain opcode", "a prefix", "HALT", "a repeat", "I/O", "EI"};
    const report to = {terms, declare, verdict};
    for (zxc_page page = 0; page < ZXC_PAGE_COUNT; page++)
        for (unsigned opcode = 0; opcode < ZXC_OPCODES; opcode++)
            report_opcode(bins, &to, page, (uint8_t)opcode);
    for (unsigned input = 0; input < ZXC_WATCHED_INPUTS; input++)
        report_falls(bins, &to, input);
    for (unsigned response = 0; response < ZXC_RESPONSES; response++)
        for (unsigned context = 0; context < ZXC_CONTEXTS; context++)
            if (terms->pins & (response == RESPONSE_NMI ? ZXC_NMI_N : ZXC_INT_N))
                add_bin(&to, "interrupt", bins->responses[response][context], "%s after %s", responses[response],
                        contexts[context]);
}
