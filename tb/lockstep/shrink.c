#include "tb/lockstep/shrink.h"

#include <string.h>

#include "tb/lockstep/tape.h"
#include "tb/program/event_text.h"

enum { MOST_INSTRUCTIONS = 24 };

static bool try_trial(const zxc_rig *rig, zxc_trial trial, zxc_outcome *outcome) {
    trial.max_tstates = ZXC_LONGEST_TRIAL;
    return zxc_lockstep(rig, &trial, outcome, NULL) && outcome->finding;
}

bool zxc_diverges(const zxc_rig *rig, const zxc_program *program, zxc_outcome *outcome) {
    return try_trial(rig, (zxc_trial){.program = program}, outcome);
}

static bool cut_diverges(const zxc_rig *rig, const zxc_tape_index *index, unsigned first, unsigned last) {
    g_autoptr(zxc_program) program = zxc_cut_tape(index, first, last);
    zxc_tape_source source = zxc_tape_source_new(index, first);
    g_auto(zxc_outcome) outcome = {0};
    return try_trial(rig, (zxc_trial){.program = program, .source = &source.source}, &outcome);
}

/* The registers are loaded with the model's values, so the divergence goes once the cut begins after its cause. */
static bool find_cause(const zxc_rig *rig, const zxc_tape_index *index, unsigned *first) {
    const unsigned last = index->count - 1;
    unsigned too_short = 0, enough = 1;
    while (!cut_diverges(rig, index, index->count - enough, last)) {
        if (enough == index->count)
            return false;
        too_short = enough;
        enough = MIN(enough * 2, index->count);
    }
    while (enough - too_short > 1) {
        const unsigned middle = (too_short + enough) / 2;
        if (cut_diverges(rig, index, index->count - middle, last))
            enough = middle;
        else
            too_short = middle;
    }
    *first = index->count - enough;
    return true;
}

zxc_program *zxc_shrink(const zxc_rig *rig, const zxc_outcome *divergence) {
    if (!divergence->tape)
        return NULL;
    const bool in_registers = divergence->symptom.kind == ZXC_SYMPTOM_REGISTER;
    g_auto(zxc_tape_index) index = zxc_index_tape(divergence->tape, divergence->symptom.edge - in_registers);
    /* Some other wrong register must not be taken for the cause of a wrong pin. */
    zxc_rig pins_alone = *rig;
    pins_alone.unread_items = UINT32_MAX;
    unsigned first = 0;
    if (index.count == 0 || !find_cause(in_registers ? rig : &pins_alone, &index, &first))
        return NULL;
    if (!in_registers && first == index.count - 1)
        rig = &pins_alone;
    for (unsigned last = first; last < index.count && last - first < MOST_INSTRUCTIONS; last++) {
        g_autoptr(zxc_program) program = zxc_cut_tape(&index, first, last);
        g_auto(zxc_outcome) outcome = {0};
        if (zxc_diverges(rig, program, &outcome)) {
            zxc_drop_needless_events(rig, program);
            return g_steal_pointer(&program);
        }
    }
    return NULL;
}

/* With fewer wait states or interrupts the same instructions end sooner, and the stop would come after others. It is
 * moved to the end of the instruction that diverges. */
static void stop_sooner(const zxc_rig *rig, zxc_program *program) {
    zxc_event *stop = &g_array_index(program->events, zxc_event, program->events->len - 1);
    g_auto(zxc_outcome) outcome = {0};
    if (stop->kind != ZXC_EVENT_STOP || stop->at_address || !zxc_diverges(rig, program, &outcome) || !outcome.tape)
        return;
    g_auto(zxc_tape_index) index = zxc_index_tape(outcome.tape, UINT64_MAX);
    const uint64_t latest = stop->start;
    for (unsigned i = 1; i < index.count; i++) {
        stop->start = outcome.tape->first_edge + g_array_index(index.entries, zxc_tape_entry, i).step;
        g_auto(zxc_outcome) sooner = {0};
        if (stop->start >= latest || zxc_diverges(rig, program, &sooner))
            break;
        stop->start = latest;
    }
    stop->start = MIN(stop->start, latest);
}

void zxc_drop_needless_events(const zxc_rig *rig, zxc_program *program) {
    g_auto(zxc_outcome) outcome = {0};
    /* Whole kinds first: one event may only be there to make up for the time that another takes. */
    for (zxc_event_kind kind = ZXC_EVENT_JUNK + 1; kind-- > 0;) {
        GArray *all = program->events;
        program->events = g_array_new(false, false, sizeof(zxc_event));
        for (unsigned i = 0; i < all->len; i++)
            if (g_array_index(all, zxc_event, i).kind != kind)
                g_array_append_val(program->events, g_array_index(all, zxc_event, i));
        const bool needless = program->events->len < all->len && zxc_diverges(rig, program, &outcome);
        g_array_unref(needless ? all : program->events);
        program->events = needless ? program->events : all;
    }
    for (unsigned i = program->events->len; i-- > 0;) {
        const zxc_event event = g_array_index(program->events, zxc_event, i);
        if (event.kind == ZXC_EVENT_STOP || event.kind == ZXC_EVENT_PORT)
            continue;
        g_array_remove_index(program->events, i);
        if (!zxc_diverges(rig, program, &outcome))
            g_array_insert_val(program->events, i, event);
    }
    if (program->events->len)
        stop_sooner(rig, program);
}

static bool diverges_alike(const zxc_rig *rig, const zxc_program *program, const zxc_outcome *before) {
    g_auto(zxc_outcome) outcome = {0};
    return zxc_diverges(rig, program, &outcome) && outcome.symptom.kind == before->symptom.kind &&
           outcome.symptom.edge == before->symptom.edge && strcmp(outcome.symptom.pin, before->symptom.pin) == 0 &&
           outcome.wrong_flags == before->wrong_flags &&
           strcmp(outcome.finding->subject, before->finding->subject) == 0;
}

void zxc_clear_needless_registers(const zxc_rig *rig, zxc_program *program) {
    g_auto(zxc_outcome) before = {0};
    if (!zxc_diverges(rig, program, &before))
        return;
    zxc_registers *registers = &program->registers, defaults = zxc_default_registers();
    defaults.pc = registers->pc;
    uint8_t *const bytes[] = {&registers->i, &registers->r, &registers->im};
    for (int i = 0; i <= ZXC_WORD_REGISTERS + (int)G_N_ELEMENTS(bytes); i++) {
        const zxc_registers kept = *registers;
        if (i < ZXC_WORD_REGISTERS)
            *zxc_word_register(registers, i) = *zxc_word_register(&defaults, i);
        else if (i < ZXC_WORD_REGISTERS + (int)G_N_ELEMENTS(bytes))
            *bytes[i - ZXC_WORD_REGISTERS] = 0;
        else
            registers->iff1 = registers->iff2 = false;
        if (!diverges_alike(rig, program, &before))
            *registers = kept;
    }
}
