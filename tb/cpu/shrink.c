#include "tb/cpu/shrink.h"

#include <string.h>

#include "tb/core/shrinker.h"
#include "tb/cpu/history.h"
#include "tb/cpu/listing.h"
#include "tb/program/event_text.h"

enum { MOST_STOPS = 8, MOST_TRIALS = 400, SMALL_REGISTERS = 4, LONGEST_INSTRUCTION = 4 };

const zxc_sighting *zxc_goal_sighting(const zxc_goal *goal, const zxc_survey *survey) {
    for (unsigned i = 0; i < survey->sightings->len; i++) {
        const zxc_sighting *seen = zxc_sighting_at(survey, i), *sought = goal->sighting;
        const bool both_late =
            goal->loosely && seen->symptom.kind == ZXC_SYMPTOM_TIME && sought->symptom.kind == ZXC_SYMPTOM_TIME;
        if (seen->difference.place == sought->difference.place &&
            (both_late ||
             (seen->difference.signal == sought->difference.signal && seen->difference.how == sought->difference.how)))
            return seen;
    }
    return NULL;
}

static bool reaches(const zxc_goal *goal, const zxc_program *program) {
    g_auto(zxc_survey) survey =
        zxc_take_survey(goal->terms, program, (zxc_survey_plan){.max_tstates = goal->max_tstates});
    return zxc_goal_sighting(goal, &survey);
}

static zxc_event *stop_of(const zxc_program *program) {
    zxc_event *last =
        program->events->len ? &g_array_index(program->events, zxc_event, program->events->len - 1) : NULL;
    return last && last->kind == ZXC_EVENT_STOP && !last->at_address ? last : NULL;
}

/* Without an event the same instructions end sooner, and others follow that may hide what they did. So the stop is
 * tried at the end of each in turn, and is left at the first that shows the difference. */
static bool shows_by_some_stop(const zxc_goal *goal, zxc_program *program) {
    zxc_event *stop = stop_of(program);
    if (!stop)
        return reaches(goal, program);
    const uint64_t latest = stop->start;
    g_autoptr(GArray) starts = zxc_find_instructions(program, goal->terms);
    for (unsigned i = 1; i < MIN(starts->len, MOST_STOPS); i++) {
        stop->start = g_array_index(starts, zxc_instruction_start, i).edge;
        if (reaches(goal, program))
            return true;
    }
    stop->start = latest;
    return reaches(goal, program);
}

static void drop_kind(const zxc_goal *goal, zxc_program *program, zxc_event_kind kind) {
    GArray *all = program->events;
    program->events = g_array_new(false, false, sizeof(zxc_event));
    for (unsigned i = 0; i < all->len; i++)
        if (g_array_index(all, zxc_event, i).kind != kind &&
            (kind != ZXC_EVENT_WAIT || g_array_index(all, zxc_event, i).kind != ZXC_EVENT_WAITS))
            g_array_append_val(program->events, g_array_index(all, zxc_event, i));
    const bool needless = program->events->len < all->len && shows_by_some_stop(goal, program);
    g_array_unref(needless ? all : program->events);
    program->events = needless ? program->events : all;
}

/* WAIT and BUSRQ may be there only because the other events are timed to suit them. */
static void drop_stalls(const zxc_goal *goal, zxc_program *program, zxc_event_kind kind, zxc_pins pin) {
    if (!(zxc_inputs_of(program) >> kind & 1) || zxc_inputs_of(program) == 1U << kind)
        return;
    g_autofree zxc_history *whole =
        zxc_model_history(goal->terms, &(zxc_trial){.program = program, .max_tstates = ZXC_LONGEST_TRIAL});
    if (whole->first_edge || !whole->count)
        return;
    g_autofree zxc_history *history = zxc_history_without(whole, pin);
    g_auto(zxc_history_index) index = zxc_index_history(history);
    g_autoptr(GArray) starts = zxc_find_instructions(program, goal->terms);
    g_autoptr(zxc_program) retimed = zxc_cut_history(&index, 0, MIN(index.count, MAX(starts->len, 1)) - 1);
    GArray *before = program->events;
    program->events = retimed->events;
    const bool needless = shows_by_some_stop(goal, program);
    retimed->events = needless ? before : program->events;
    program->events = needless ? program->events : before;
}

void zxc_drop_needless_inputs(const zxc_goal *goal, zxc_program *program) {
    static const zxc_event_kind kinds[] = {ZXC_EVENT_JUNK, ZXC_EVENT_RESET, ZXC_EVENT_BUSRQ,
                                           ZXC_EVENT_WAIT, ZXC_EVENT_NMI,   ZXC_EVENT_INT};
    for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++)
        if (zxc_inputs_of(program) >> kinds[i] & 1)
            drop_kind(goal, program, kinds[i]);
    drop_stalls(goal, program, ZXC_EVENT_BUSRQ, ZXC_BUSRQ_N);
    drop_stalls(goal, program, ZXC_EVENT_WAIT, ZXC_WAIT_N);
}

/* The fragments are the program's events, then its registers, then each byte of memory that is not 0. The first
 * instruction keeps its operands, so that the reader knows it again. */
typedef struct cpu_case {
    zxc_fragments fragments;
    const zxc_goal *goal;
    const zxc_program *whole;
    GArray *addresses;
} cpu_case;

static zxc_program *render(const cpu_case *self, const bool *kept) {
    zxc_program *program = zxc_program_new("test");
    zxc_registers from = self->whole->registers, *to = &program->registers;
    for (unsigned i = 0; i < self->whole->events->len; i++) {
        const zxc_event event = g_array_index(self->whole->events, zxc_event, i);
        if (*kept++ || event.kind == ZXC_EVENT_STOP)
            zxc_program_add_event(program, event);
    }
    for (int i = 0; i < ZXC_WORD_REGISTERS; i++)
        if (*kept++)
            *zxc_word_register(to, i) = *zxc_word_register(&from, i);
    to->pc = from.pc;
    to->i = *kept++ ? from.i : 0;
    to->r = *kept++ ? from.r : 0;
    to->im = *kept++ ? from.im : 0;
    to->iff1 = *kept && from.iff1;
    to->iff2 = *kept++ && from.iff2;
    memcpy(program->loaded, self->whole->loaded, sizeof program->loaded);
    for (unsigned i = 0; i < self->addresses->len; i++) {
        const uint16_t address = g_array_index(self->addresses, uint16_t, i);
        if (*kept++ || (uint16_t)(address - from.pc) < LONGEST_INSTRUCTION)
            zxc_program_store(program, address, &self->whole->memory[address], 1);
    }
    return program;
}

static bool shows(zxc_fragments *fragments, const bool *kept) {
    g_autoptr(zxc_program) program = render((cpu_case *)fragments, kept);
    return reaches(((cpu_case *)fragments)->goal, program);
}

zxc_program *zxc_shrink_program(const zxc_goal *goal, const zxc_program *program) {
    g_autoptr(zxc_program) whole = zxc_program_copy(program);
    g_autoptr(GArray) addresses = g_array_new(false, false, sizeof(uint16_t));
    zxc_drop_needless_inputs(goal, whole);
    for (unsigned address = 0; address < ZXC_PROGRAM_MEMORY_SIZE; address++)
        if (whole->memory[address])
            g_array_append_vals(addresses, &(uint16_t){(uint16_t)address}, 1);
    cpu_case self = {
        {whole->events->len + ZXC_WORD_REGISTERS + SMALL_REGISTERS + addresses->len, shows}, goal, whole, addresses};
    g_autofree bool *kept = zxc_shrink(&self.fragments, MOST_TRIALS);
    return render(&self, kept);
}
