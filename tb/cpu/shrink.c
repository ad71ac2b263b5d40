#include "tb/cpu/shrink.h"

#include <string.h>

#include "tb/cpu/listing.h"
#include "tb/cpu/tape.h"
#include "tb/program/event_text.h"

enum { MOST_INSTRUCTIONS = 24, MOST_STOPS = 8, NOP_EDGES = 8 };

bool zxc_trial_diverges(const zxc_rig *rig, const zxc_trial *trial, zxc_outcome *outcome) {
    const zxc_trial bare = {.program = trial->program,
                            .source = trial->source,
                            .max_tstates = trial->max_tstates ? trial->max_tstates : ZXC_LONGEST_TRIAL};
    return zxc_lockstep(rig, &bare, outcome, NULL) && outcome->finding;
}

bool zxc_diverges(const zxc_rig *rig, const zxc_program *program, zxc_outcome *outcome) {
    return zxc_trial_diverges(rig, &(zxc_trial){.program = program}, outcome);
}

static bool cut_diverges(const zxc_rig *rig, const zxc_tape_index *index, unsigned first, unsigned last) {
    g_autoptr(zxc_program) program = zxc_cut_tape(index, first, last);
    zxc_tape_source source = zxc_tape_source_new(index, first);
    g_auto(zxc_outcome) outcome = {0};
    return zxc_trial_diverges(rig, &(zxc_trial){.program = program, .source = &source.source}, &outcome);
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

/* IFF1 and the interrupt mode cannot be read out. An interrupt after one more instruction shows them. */
static bool diverges_with_interrupt(const zxc_rig *rig, zxc_program *program) {
    zxc_event stop = g_array_index(program->events, zxc_event, program->events->len - 1);
    g_array_index(program->events, zxc_event, program->events->len - 1) =
        (zxc_event){.kind = ZXC_EVENT_INT, .start = stop.start};
    stop.start += NOP_EDGES + 1;
    zxc_program_add_event(program, stop);
    g_auto(zxc_outcome) outcome = {0};
    return zxc_diverges(rig, program, &outcome);
}

static bool has_event(const zxc_program *program, zxc_event_kind kind) {
    for (unsigned i = 0; i < program->events->len; i++)
        if (g_array_index(program->events, zxc_event, i).kind == kind)
            return true;
    return false;
}

/* Bisection can be misled by what a cut does not carry over, so each instruction that is left is tried alone. Takes
 * the program, and returns it or a smaller one. */
static zxc_program *isolate(const zxc_rig *rig, zxc_program *program) {
    g_auto(zxc_outcome) outcome = {0};
    g_autoptr(GArray) starts = zxc_find_instructions(program, rig);
    if (starts->len < 2 || !zxc_diverges(rig, program, &outcome) || !outcome.tape)
        return program;
    g_auto(zxc_tape_index) index = zxc_index_tape(outcome.tape, UINT64_MAX);
    for (unsigned i = 0; i < MIN(index.count, starts->len); i++) {
        g_autoptr(zxc_program) alone = zxc_cut_tape(&index, i, i);
        g_auto(zxc_outcome) tried = {0};
        if (zxc_diverges(rig, alone, &tried) ||
            (starts->len > 2 && has_event(program, ZXC_EVENT_INT) && diverges_with_interrupt(rig, alone))) {
            zxc_drop_needless_events(rig, alone);
            zxc_program_free(program);
            return g_steal_pointer(&alone);
        }
    }
    return program;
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
        const bool far_from_symptom = last == first && last + 2 < index.count;
        if (zxc_diverges(rig, program, &outcome) || (far_from_symptom && diverges_with_interrupt(rig, program))) {
            zxc_drop_needless_events(rig, program);
            return isolate(rig, g_steal_pointer(&program));
        }
    }
    return NULL;
}

static zxc_event *stop_of(const zxc_program *program) {
    zxc_event *last =
        program->events->len ? &g_array_index(program->events, zxc_event, program->events->len - 1) : NULL;
    return last && last->kind == ZXC_EVENT_STOP && !last->at_address ? last : NULL;
}

/* Without an event the same instructions end sooner, and others follow that may hide what they did. So the stop is
 * tried at the end of each in turn, and is left at the first that diverges. */
static bool diverges_by_some_stop(const zxc_rig *rig, zxc_program *program) {
    g_auto(zxc_outcome) outcome = {0};
    zxc_event *stop = stop_of(program);
    if (!stop)
        return zxc_diverges(rig, program, &outcome);
    const uint64_t latest = stop->start;
    g_autoptr(GArray) starts = zxc_find_instructions(program, rig);
    for (unsigned i = 1; i < MIN(starts->len, MOST_STOPS); i++) {
        stop->start = g_array_index(starts, zxc_instruction_start, i).edge;
        if (zxc_diverges(rig, program, &outcome))
            return true;
    }
    stop->start = latest;
    return zxc_diverges(rig, program, &outcome);
}

static void drop_kind(const zxc_rig *rig, zxc_program *program, zxc_event_kind kind) {
    GArray *all = program->events;
    program->events = g_array_new(false, false, sizeof(zxc_event));
    for (unsigned i = 0; i < all->len; i++)
        if (g_array_index(all, zxc_event, i).kind != kind)
            g_array_append_val(program->events, g_array_index(all, zxc_event, i));
    const bool needless = program->events->len < all->len && diverges_by_some_stop(rig, program);
    g_array_unref(needless ? all : program->events);
    program->events = needless ? program->events : all;
}

/* WAIT and BUSRQ may be there only because the other events are timed to suit them. */
static void drop_stalls(const zxc_rig *rig, zxc_program *program, zxc_event_kind kind, zxc_pins pin) {
    g_auto(zxc_outcome) outcome = {0};
    if (!has_event(program, kind) || !zxc_diverges(rig, program, &outcome) || !outcome.tape || outcome.tape->first_edge)
        return;
    g_autofree zxc_tape *tape = zxc_tape_without(outcome.tape, pin);
    g_auto(zxc_tape_index) index = zxc_index_tape(tape, UINT64_MAX);
    g_autoptr(GArray) starts = zxc_find_instructions(program, rig);
    g_autoptr(zxc_program) retimed = zxc_cut_tape(&index, 0, MIN(index.count, MAX(starts->len, 1)) - 1);
    GArray *before = program->events;
    program->events = retimed->events;
    const bool needless = diverges_by_some_stop(rig, program);
    retimed->events = needless ? before : program->events;
    program->events = needless ? program->events : before;
}

void zxc_drop_needless_events(const zxc_rig *rig, zxc_program *program) {
    static const zxc_event_kind kinds[] = {ZXC_EVENT_JUNK, ZXC_EVENT_RESET, ZXC_EVENT_BUSRQ,
                                           ZXC_EVENT_WAIT, ZXC_EVENT_NMI,   ZXC_EVENT_INT};
    for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++)
        drop_kind(rig, program, kinds[i]);
    drop_stalls(rig, program, ZXC_EVENT_BUSRQ, ZXC_BUSRQ_N);
    drop_stalls(rig, program, ZXC_EVENT_WAIT, ZXC_WAIT_N);
    for (unsigned i = program->events->len; i-- > 0;) {
        const zxc_event event = g_array_index(program->events, zxc_event, i);
        if (event.kind == ZXC_EVENT_STOP || event.kind == ZXC_EVENT_PORT)
            continue;
        g_array_remove_index(program->events, i);
        g_auto(zxc_outcome) outcome = {0};
        if (!zxc_diverges(rig, program, &outcome))
            g_array_insert_val(program->events, i, event);
    }
}

static bool diverges_alike(const zxc_rig *rig, const zxc_program *program, const zxc_outcome *before) {
    g_auto(zxc_outcome) outcome = {0};
    return zxc_diverges(rig, program, &outcome) && outcome.symptom.kind == before->symptom.kind &&
           outcome.symptom.edge == before->symptom.edge && strcmp(outcome.symptom.pin, before->symptom.pin) == 0 &&
           outcome.wrong_flags == before->wrong_flags &&
           strcmp(outcome.finding->subject, before->finding->subject) == 0;
}

static void clear_needless_registers(const zxc_rig *rig, zxc_program *program, const zxc_outcome *before) {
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
        if (!diverges_alike(rig, program, before))
            *registers = kept;
    }
}

void zxc_clear_needless_values(const zxc_rig *rig, zxc_program *program) {
    g_auto(zxc_outcome) before = {0};
    if (!zxc_diverges(rig, program, &before))
        return;
    clear_needless_registers(rig, program, &before);
    for (unsigned address = 0; address < ZXC_PROGRAM_MEMORY_SIZE; address++) {
        const uint8_t kept = program->memory[address];
        program->memory[address] = 0;
        if (kept && !diverges_alike(rig, program, &before))
            program->memory[address] = kept;
    }
}
