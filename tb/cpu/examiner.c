#include "tb/cpu/examiner.h"

#include <string.h>

#include "support/interrupt.h"
#include "tb/cpu/listing.h"
#include "tb/cpu/probe.h"
#include "tb/cpu/wording.h"

/* In instructions: how far back a search first looks; and the longest run that is shown as one. */
enum { NEAR = 32, MOST_INSTRUCTIONS = 24 };
/* In T-states: what loading and reading the registers costs; what a test may spend on searching its long cases, and
 * how much more for each T-state of them; how far a run goes on after it has failed; and the longest case that is
 * surveyed whole. */
enum { FEEDING = 450, ALLOWANCE = 150000, ALLOWANCE_RATE = 2, AFTER_FAILURE = 20000, LONGEST_WHOLE = 150000 };
enum { SCF = 0x37, CCF = 0x3F, FLAGS_5_AND_3 = 0x28 };

void zxc_examiner_init(zxc_examiner *examiner, const zxc_terms *terms, zxc_collector *collector) {
    *examiner = (zxc_examiner){.listener = {zxc_pass_known_symptom},
                               .terms = *terms,
                               .collector = collector,
                               .passable = g_hash_table_new_full(NULL, NULL, NULL, g_free),
                               .inputs = g_hash_table_new_full(NULL, NULL, NULL, g_free),
                               .advice = g_hash_table_new(NULL, NULL),
                               .wz_showers = g_hash_table_new(NULL, NULL),
                               .vetted = g_hash_table_new(NULL, NULL),
                               .q_is_sound = -1,
                               .allowance = ALLOWANCE};
}

void zxc_examiner_clear(zxc_examiner *examiner) {
    g_clear_pointer(&examiner->passable, g_hash_table_unref);
    g_clear_pointer(&examiner->inputs, g_hash_table_unref);
    g_clear_pointer(&examiner->advice, g_hash_table_unref);
    g_clear_pointer(&examiner->wz_showers, g_hash_table_unref);
    g_clear_pointer(&examiner->vetted, g_hash_table_unref);
}

static const zxc_history_entry *entry_at(const zxc_history_index *index, unsigned number) {
    return &g_array_index(index->entries, zxc_history_entry, number);
}

static unsigned tstates_of(const zxc_history_index *index, unsigned first, unsigned last) {
    const unsigned end = last + 1 < index->entries->len ? entry_at(index, last + 1)->step : index->history->count;
    return (end - entry_at(index, first)->step) / 2;
}

static zxc_survey survey_of(zxc_examiner *examiner, const zxc_terms *terms, const zxc_program *program) {
    examiner->allowance -= 2 * FEEDING;
    return zxc_take_survey(terms, program, (zxc_survey_plan){.filter = &examiner->listener, .worded = true});
}

/* Whether some entries diverge when they are run alone; if so, `at` gets the one in which that shows. */
static bool run_fails(zxc_examiner *examiner, const zxc_history_index *index, unsigned first, unsigned last,
                      unsigned *at) {
    g_autoptr(zxc_program) program = zxc_cut_history(index, first, last);
    zxc_history_source source = zxc_history_source_new(index, first);
    const zxc_trial trial = {.program = program, .source = &source.source, .max_tstates = ZXC_LONGEST_TRIAL};
    g_autoptr(zxc_session) session = zxc_lockstep(&examiner->terms, &trial, &examiner->listener, NULL);
    if (!session)
        return false;
    examiner->allowance -= FEEDING + (int64_t)session->edge / 2;
    const uint64_t edge =
        session->divergence == ZXC_DIVERGED_AT_PINS ? zxc_monitor_symptom(&session->monitor).edge : UINT32_MAX;
    for (unsigned entry = first;
         at && entry <= last && entry_at(index, entry)->step <= entry_at(index, first)->step + edge; entry++)
        *at = entry;
    return session->divergence;
}

/* The entry that makes a run from `first` fail: all was well, the registers too, until just before it. */
static unsigned find_culprit(zxc_examiner *examiner, const zxc_history_index *index, unsigned first, unsigned failing) {
    unsigned sound = first; /* the entries before this one pass */
    for (unsigned reach = 1; sound < failing; reach *= 2) {
        const unsigned end = reach ? failing - MIN(reach, failing - sound) : (sound + failing - 1) / 2;
        if (run_fails(examiner, index, first, end, NULL)) {
            failing = end;
        } else {
            sound = end + 1;
            reach = 0;
        }
    }
    return failing;
}

/* Where an entry fails only after others, by state that cannot be loaded: the latest start that it needs. */
static unsigned find_start(zxc_examiner *examiner, const zxc_history_index *index, unsigned failing, unsigned culprit) {
    unsigned sound = culprit;
    for (unsigned reach = 1; failing + 1 < sound; reach *= 2) {
        const unsigned start = reach ? sound - MIN(reach, sound - failing - 1) : (failing + sound) / 2;
        if (run_fails(examiner, index, start, culprit, NULL)) {
            failing = start;
            reach = 0;
        } else {
            sound = start;
        }
    }
    return failing;
}

/* CPI, CPD and BIT n,(HL) show what WZ held before them. */
static bool reads_wz(const zxc_position *instruction) {
    const uint8_t *bytes = instruction->bytes;
    return instruction->length == 2 &&
           ((bytes[0] == 0xED && (bytes[1] & 0xE7) == 0xA1) || (bytes[0] == 0xCB && (bytes[1] & 0xC7) == 0x46));
}

static bool reads_q(const zxc_position *instruction) {
    const uint8_t last = instruction->bytes[MAX(instruction->length, 1) - 1];
    const bool prefixed = instruction->length == 2 && (instruction->bytes[0] & 0xDF) == 0xDD;
    return (instruction->length == 1 || prefixed) && (last == SCF || last == CCF);
}

/* The jump that ends the loading leaves PC in WZ. So an instruction that reads WZ is put at that address. */
static zxc_program *instruction_alone(const zxc_history_index *index, unsigned number) {
    const zxc_history_entry *entry = entry_at(index, number);
    zxc_program *program = zxc_cut_instruction(index, number);
    if (reads_wz(&entry->instruction) && (uint16_t)(entry->registers.hl - entry->registers.wz) > 1) {
        program->registers.pc = entry->registers.wz;
        zxc_program_store(program, program->registers.pc, entry->instruction.bytes, entry->instruction.length);
    }
    return program;
}

static bool q_is_sound(zxc_examiner *examiner) {
    enum { CP_N = 0xFE, CP_EDGES = 14 };
    for (unsigned i = 0; i < 4 && examiner->q_is_sound && !(examiner->q_is_sound > 0 && i == 0); i++) {
        zxc_registers registers = zxc_pattern_registers(false);
        registers.af = FLAGS_5_AND_3;
        const uint8_t code[] = {i % 2 ? 0 : CP_N, i % 2 ? 0 : FLAGS_5_AND_3, i / 2 ? SCF : CCF};
        g_autoptr(zxc_program) program = zxc_single_instruction(&registers, code, sizeof code);
        g_array_index(program->events, zxc_event, 0).start = CP_EDGES + 3;
        g_auto(zxc_survey) survey = zxc_take_survey(&examiner->terms, program, (zxc_survey_plan){0});
        examiner->q_is_sound = 1;
        for (unsigned k = 0; k < survey.sightings->len; k++)
            if (zxc_sighting_at(&survey, k)->difference.in_register && !zxc_sighting_at(&survey, k)->difference.bits)
                examiner->q_is_sound = 0;
    }
    return examiner->q_is_sound;
}

/* Whether the instruction can be trusted to show WZ: it must be right by itself, next to a carry. */
static bool shows_wz_truly(zxc_examiner *examiner, const zxc_position *instruction) {
    enum { CARRY = 0x2000 };
    for (unsigned item = 0; item < ZXC_READOUT_ITEMS; item++)
        if (examiner->terms.unread_items >> item & 1 && g_str_has_prefix(zxc_readout_items[item].name, "WZ"))
            return false;
    void *key = (void *)zxc_place_of(instruction), *sound = NULL;
    if (g_hash_table_lookup_extended(examiner->wz_showers, key, NULL, &sound))
        return sound;
    sound = GINT_TO_POINTER(true);
    zxc_registers registers = zxc_pattern_registers(false);
    for (registers.pc = CARRY - 2; registers.pc < CARRY + 2 && sound; registers.pc++) {
        g_autoptr(zxc_program) program = zxc_single_instruction(&registers, instruction->bytes, instruction->length);
        g_auto(zxc_survey) survey = zxc_take_survey(&examiner->terms, program, (zxc_survey_plan){0});
        for (unsigned i = 0; i < survey.sightings->len; i++)
            sound = g_str_has_prefix(zxc_sighting_at(&survey, i)->difference.signal, "WZ") ? NULL : sound;
    }
    g_hash_table_insert(examiner->wz_showers, key, sound);
    return sound;
}

/* Takes from `all` what `part` has shown already. A wrong value that the part has is likely to spoil others. */
static unsigned subtract(zxc_survey *all, const zxc_survey *part) {
    bool spoils = false, spoils_flags = false;
    unsigned left = 0;
    for (unsigned i = 0; i < part->sightings->len; i++) {
        const zxc_difference *d = &zxc_sighting_at(part, i)->difference;
        spoils |= d->bits && (!d->in_register || strcmp(d->signal, "SP") == 0 || *d->signal == 'I');
        spoils_flags |= g_str_has_prefix(d->how, "flag ");
    }
    for (unsigned i = 0; i < all->sightings->len; i++) {
        zxc_sighting *sighting = zxc_sighting_at(all, i);
        const zxc_sighting *lead = NULL;
        for (unsigned k = 0; k < i && sighting->result; k++)
            lead = !lead && zxc_sighting_at(all, k)->difference.signal == sighting->result ? zxc_sighting_at(all, k)
                                                                                           : lead;
        if (zxc_survey_find(part, sighting, true) || (lead && !lead->difference.place) ||
            (spoils_flags && g_str_has_prefix(sighting->difference.how, "flag ")) ||
            (spoils && !zxc_is_shape(&sighting->symptom) && sighting->difference.kind == ZXC_KIND_VALUE))
            sighting->difference.place = NULL;
        left += sighting->difference.place != NULL;
    }
    return left;
}

/* In IM 0 an instruction that is taken from the bus may be just as wrong when it is fetched. */
static void examine_as_fetched(zxc_examiner *examiner, const zxc_history_entry *entry, zxc_survey *with_inputs) {
    zxc_registers registers = entry->registers;
    for (unsigned flags = 0; flags < 3; flags++) {
        g_autoptr(zxc_program) program = zxc_single_instruction(&registers, entry->last.bytes, entry->last.length);
        g_auto(zxc_survey) survey = survey_of(examiner, &examiner->terms, program);
        bool wrong = false;
        for (unsigned i = 0; i < survey.sightings->len; i++)
            wrong |= !zxc_is_shape(&zxc_sighting_at(&survey, i)->symptom);
        zxc_record_suspect(examiner, &(zxc_suspect){program, &survey, .instructions = 1});
        for (unsigned i = 0; wrong && i < with_inputs->sightings->len; i++)
            zxc_sighting_at(with_inputs, i)->difference.place = NULL;
        if (wrong)
            return;
        registers = zxc_pattern_registers(flags);
    }
}

/* The instruction alone, and then with its pin events and any response. Returns whether the sides kept step. */
static bool examine_entry(zxc_examiner *examiner, const zxc_history_index *index, unsigned number, zxc_survey *plain) {
    const zxc_history_entry *entry = entry_at(index, number);
    g_autoptr(zxc_program) alone = instruction_alone(index, number);
    *plain = survey_of(examiner, &examiner->terms, alone);
    zxc_record_suspect(examiner, &(zxc_suspect){alone, plain, entry->instruction.length ? &entry->instruction : NULL,
                                                .instructions = 1});
    g_autoptr(zxc_program) whole = zxc_cut_history(index, number, number);
    const unsigned kinds = zxc_inputs_of(whole);
    bool lost = plain->lost;
    zxc_terms terms = examiner->terms;
    if (kinds && !lost) {
        /* Pin events are timed by the model, so they mean the same to a device of other timing only at the bus level.
         */
        examiner->terms.level = plain->broke_step ? ZXC_LEVEL_BUS : terms.level;
        g_auto(zxc_survey) survey = survey_of(examiner, &examiner->terms, whole);
        if (subtract(&survey, plain) && entry->last.activity == ZXC_ACTIVITY_INT && entry->last.length)
            examine_as_fetched(examiner, entry, &survey);
        zxc_record_suspect(examiner, &(zxc_suspect){whole, &survey, NULL, 1, 0, __builtin_popcount(kinds) == 1});
        examiner->terms = terms;
        lost = survey.lost;
        plain->broke_step |= survey.broke_step;
    }
    if (lost && number + 1 == index->count && examiner->is_short && examiner->collector->test)
        zxc_lose_case(examiner->collector);
    return !plain->broke_step;
}

/* The first of the entries is blamed for what it left behind, unless the last cannot be trusted to show that. */
static void examine_run(zxc_examiner *examiner, const zxc_history_index *index, unsigned first, unsigned last,
                        const zxc_survey *of_last, bool only_wz) {
    const zxc_position *shower = &entry_at(index, last)->instruction;
    g_autoptr(zxc_program) program = zxc_cut_history(index, first, last);
    g_auto(zxc_survey) survey = survey_of(examiner, &examiner->terms, program);
    subtract(&survey, of_last);
    for (unsigned i = 0; only_wz && i < survey.sightings->len; i++) {
        zxc_difference *d = &zxc_sighting_at(&survey, i)->difference;
        const bool shows_wz = g_str_has_prefix(d->how, "flag 3") || g_str_has_prefix(d->how, "flag 5");
        d->place = shows_wz || g_str_has_prefix(d->signal, "WZ") ? d->place : NULL;
    }
    const bool blames_last =
        (reads_q(shower) && !q_is_sound(examiner)) || (reads_wz(shower) && !shows_wz_truly(examiner, shower));
    zxc_record_suspect(examiner, &(zxc_suspect){program, &survey, blames_last ? shower : &entry_at(index, first)->last,
                                                .instructions = last - first + 1});
}

/* A divergence is always traced to its first cause, whatever that costs: one left untraced would get a wrong place. */
static bool may_search(const zxc_examiner *examiner, bool is_first) {
    const zxc_collector *collector = examiner->collector;
    const bool is_free =
        is_first || examiner->is_short || collector->wanted || (!collector->test && !collector->failed);
    return !collector->done && !zxc_interrupted() && (is_free || examiner->allowance > 0);
}

/* Examines each entry that is at fault, from `first` on. Returns the T-states that were not compared. */
static uint64_t examine_history(zxc_examiner *examiner, const zxc_history_index *index, unsigned first,
                                const zxc_symptom *symptom) {
    const unsigned last = index->count - 1;
    uint64_t lost = 0;
    for (unsigned shows = last; first <= last && may_search(examiner, !examiner->found);) {
        if (last > 0 && !run_fails(examiner, index, first, last, &shows))
            return lost;
        const unsigned culprit = find_culprit(examiner, index, first, shows), found = examiner->found;
        g_auto(zxc_survey) plain = {0};
        lost += examine_entry(examiner, index, culprit, &plain) ? 0 : tstates_of(index, culprit, culprit);
        const bool after_others = examiner->found == found && culprit > first;
        const unsigned start = after_others ? find_start(examiner, index, first, culprit) : culprit - 1;
        if (after_others ? culprit - start < MOST_INSTRUCTIONS
                         : culprit > first && reads_wz(&entry_at(index, culprit)->last) && !plain.broke_step)
            examine_run(examiner, index, start, culprit, &plain, !after_others);
        if (symptom && symptom->kind == ZXC_SYMPTOM_DATA && examiner->found > found &&
            shows - culprit <= ZXC_CONTEXT_INSTRUCTIONS)
            zxc_learn_symptom(examiner, symptom, &(zxc_difference){0});
        symptom = NULL;
        first = culprit + 1;
    }
    return first <= last ? lost + tstates_of(index, first, last) : lost;
}

/* No part of the history shows it alone: the cause lies before a reset, or too far back. */
static void examine_whole(zxc_examiner *examiner, zxc_session *session) {
    const zxc_trial *trial = &session->trial;
    const zxc_survey_plan plan = {
        .max_tstates = session->edge / 2 + FEEDING, .filter = &examiner->listener, .worded = true};
    if (!trial->source && !trial->cpm && !trial->program->rom && session->edge / 2 < LONGEST_WHOLE &&
        session->divergence != ZXC_DIVERGED_LOADING) {
        g_auto(zxc_survey) survey = zxc_take_survey(&examiner->terms, trial->program, plan);
        g_array_set_size(survey.sightings, examiner->is_short ? survey.sightings->len : MIN(survey.sightings->len, 1));
        zxc_record_suspect(examiner, &(zxc_suspect){trial->program, &survey, .instructions = MOST_INSTRUCTIONS,
                                                    .max_tstates = plan.max_tstates});
    }
    if (examiner->found)
        return;
    g_auto(zxc_survey) own = {.sightings = g_array_new(false, false, sizeof(zxc_sighting))};
    zxc_sight_divergence(session, &own, plan);
    zxc_record_suspect(examiner, &(zxc_suspect){.survey = &own});
}

/* Returns the T-states that were not compared. */
static uint64_t examine_divergence(zxc_examiner *examiner, zxc_session *session) {
    const bool at_pins = session->divergence == ZXC_DIVERGED_AT_PINS;
    const zxc_symptom symptom = at_pins ? zxc_monitor_symptom(&session->monitor) : (zxc_symptom){.edge = session->edge};
    g_autofree zxc_history *history = zxc_session_history(session);
    /* RTL has no registers to cut its history at, so the model's stands in. It may keep another pace. */
    zxc_trial until_then = session->trial;
    until_then.max_tstates = symptom.edge / 2 + symptom.edge / 16 + FEEDING / 4;
    if (!history && session->divergence != ZXC_DIVERGED_LOADING && !session->trial.cpm)
        history = zxc_model_history(&examiner->terms, &until_then);
    examiner->found = 0;
    uint64_t lost = 0;
    if (history && history->count > 1) {
        g_auto(zxc_history_index) index = zxc_index_history(history);
        unsigned shows = 0;
        while (shows + 1 < index.count && history->first_edge + entry_at(&index, shows + 1)->step <= symptom.edge)
            shows++;
        examiner->is_single =
            examiner->is_short && index.count == 1 && !history->first_edge && !zxc_inputs_of(session->trial.program);
        const bool is_near = shows > NEAR && run_fails(examiner, &index, shows - NEAR, shows, NULL);
        if (index.count)
            lost = examine_history(examiner, &index, is_near ? shows - NEAR : 0, &symptom);
    }
    examiner->is_single = false;
    if (!examiner->found && !examiner->collector->done &&
        !(at_pins && zxc_is_shape(&symptom) && zxc_pass_known_symptom(&examiner->listener, NULL, &symptom))) {
        examine_whole(examiner, session);
        lost = MAX(lost, (session->edge - MIN(symptom.edge, session->edge)) / 2);
    }
    return lost;
}

static bool is_short(const zxc_trial *trial) {
    enum { SHORT_EDGES = 400 };
    const GArray *events = trial->program->events;
    const zxc_event *last = events->len ? &g_array_index(events, zxc_event, events->len - 1) : NULL;
    return !trial->source && last && last->kind == ZXC_EVENT_STOP && !last->at_address && last->start < SHORT_EDGES;
}

/* It is no divergence: the sides are not compared during a reset. */
static void collect_reset_write(zxc_examiner *examiner, const zxc_session *session) {
    const zxc_trial *trial = &session->trial;
    if (!session->fed.resets.seen_at || session->reference_wrote_in_reset)
        return;
    g_autoptr(zxc_finding) finding = zxc_reset_write_finding(&session->fed.resets, "the core");
    zxc_difference difference = zxc_reset_write_difference(&session->fed.resets);
    difference.message = finding->message;
    difference.directed = examiner->is_short;
    difference.size = !examiner->is_short;
    const bool wanted = zxc_is_wanted(examiner->collector, &difference);
    zxc_collect_difference(examiner->collector, &difference);
    if (!wanted)
        return;
    if (examiner->is_short) {
        g_auto(zxc_listing) listing = zxc_list_program(trial->program, &examiner->terms);
        finding->source = g_steal_pointer(&listing.source);
    }
    zxc_collect_finding(examiner->collector, &difference, g_steal_pointer(&finding));
}

static const char *ending_words(const zxc_session *session) {
    static const char *const words[] = {"stopped soon after the first difference", "stopped at HALT",
                                        "stopped by its stop event", "stopped at --max-tstates", "stopped by a signal"};
    const bool cut_short = session->ending == ZXC_ENDED_AT_LIMIT && session->edge / 2 != session->trial.max_tstates;
    return words[cut_short ? ZXC_RUNNING : session->ending];
}

bool zxc_examine(zxc_examiner *examiner, const zxc_trial *trial, GError **error) {
    zxc_collector *collector = examiner->collector;
    examiner->is_short = is_short(trial);
    g_autoptr(zxc_session) session = examiner->session =
        zxc_lockstep(&examiner->terms, trial, &examiner->listener, error);
    uint64_t lost = 0, paid_edges = 0;
    while (session && session->divergence) {
        examiner->allowance += ALLOWANCE_RATE * (int64_t)(session->edge - paid_edges) / 2;
        paid_edges = session->edge;
        lost += examine_divergence(examiner, session);
        if (session->ending)
            break;
        if (collector->failed && !collector->test)
            session->last_edge = MIN(session->last_edge, session->edge + 2 * AFTER_FAILURE);
        if (!may_search(examiner, false) || examiner->terms.reference || session->divergence == ZXC_DIVERGED_LOADING) {
            const uint64_t edge = session->edge;
            if (collector->test)
                zxc_session_abandon(session);
            lost += (session->edge - edge) / 2;
            zxc_lose_case(collector);
            break;
        }
        if (!zxc_session_rejoin(session, error))
            return false;
    }
    if (!session)
        return false;
    collect_reset_write(examiner, session);
    examiner->ending = session->ending;
    const bool idle = session->monitor.comparator.watching && !session->monitor.comparator.by_signal &&
                      !collector->case_failed && session->ending != ZXC_ENDED_AT_STOP &&
                      !zxc_monitor_cycles(&session->monitor);
    const uint64_t tstates = idle ? 0 : (session->edge - session->skipped_edges) / 2;
    zxc_count_tstates(collector, tstates - MIN(lost, tstates), MIN(lost, tstates));
    if (collector->test)
        return true;
    zxc_set_text(&collector->verdict->ending, "%s", ending_words(session));
    if (session->ending == ZXC_ENDED_BY_INTERRUPT)
        zxc_add_sorted(collector->verdict->troubles, "interrupted");
    return zxc_finish_wave(g_steal_pointer(&session->loop.recorder), trial, collector->verdict, error);
}
