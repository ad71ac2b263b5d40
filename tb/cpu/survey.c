#include "tb/cpu/survey.h"

#include <stdlib.h>
#include <string.h>

#include "support/text.h"
#include "tb/cpu/wording.h"

enum { FLAGS = 8, FLAGS_OF_RESULT = 0xEC, LAST_RESULT_ITEM = 10 };

static const char *const flag_names[FLAGS] = {"C", "N", "P/V", "3", "H", "5", "Z", "S"};

static const char *const cycle_names[ZXC_BUS_KINDS] = {"nothing", "fetch",       "read",    "write", "in",
                                                       "out",     "acknowledge", "refresh", "grant", "NextREG write"};

bool zxc_is_shape(const zxc_symptom *symptom) {
    return symptom->kind == ZXC_SYMPTOM_SHAPE || symptom->kind == ZXC_SYMPTOM_HALT ||
           (symptom->kind == ZXC_SYMPTOM_ADDRESS && symptom->cycles[ZXC_EXPECTED] == ZXC_BUS_REFRESH);
}

static const char *how_of_shape(const zxc_symptom *symptom) {
    const char *cycle = zxc_cycle_name(symptom->where.cycle),
               *way = symptom->manner == ZXC_MANNER_LATE ? "late" : "early";
    const bool skewed = symptom->manner == ZXC_MANNER_LATE || symptom->manner == ZXC_MANNER_EARLY;
    if (symptom->manner == ZXC_MANNER_UNKNOWN)
        return zxc_intern("is X in %s", cycle);
    if (zxc_signal_width(symptom->signal) > 1)
        return skewed ? zxc_intern("moves %s %s", zxc_span_words(symptom->length), way)
                      : zxc_intern("wrong in %s", cycle);
    const bool rises = symptom->expected == (symptom->manner == ZXC_MANNER_LATE);
    const zxc_words tstate = zxc_tstate_words(&symptom->where);
    if (skewed)
        return zxc_intern("%s %s %s in %s %s", rises ? "rises" : "falls", zxc_span_words(symptom->length), way, cycle,
                          tstate.text);
    return zxc_intern("is %s in %s %s", symptom->expected ? "low" : "high", cycle, tstate.text);
}

zxc_difference zxc_difference_of(const zxc_symptom *symptom, bool stalled) {
    zxc_difference d = {.signal = zxc_interned(symptom->signal->name), .place = zxc_place_of(&symptom->instruction)};
    const char *expected = cycle_names[symptom->cycles[ZXC_EXPECTED]], *way = symptom->lateness > 0 ? "late" : "early";
    const int amount = abs(symptom->lateness);
    switch (symptom->kind) {
    case ZXC_SYMPTOM_SHAPE:
        d.how = how_of_shape(symptom);
        d.kind = g_str_has_prefix(d.how, "wrong") || g_str_has_prefix(d.how, "is X") ? ZXC_KIND_VALUE : ZXC_KIND_TIMING;
        break;
    case ZXC_SYMPTOM_ADDRESS:
    case ZXC_SYMPTOM_DATA:
        d.bits = zxc_is_shape(symptom) ? 0 : symptom->wrong;
        d.how = zxc_intern("%s in %s",
                           d.bits                    ? zxc_bits_words(d.bits)
                           : symptom->wrong >> FLAGS ? "high byte"
                                                     : "low byte",
                           expected);
        break;
    case ZXC_SYMPTOM_TIME:
        d.kind = ZXC_KIND_TIMING;
        d.how = stalled ? zxc_intern("%s after %s", way, zxc_cycle_name(symptom->before.cycle))
                        : zxc_intern("%d T-state%s %s after M%u", amount, amount == 1 ? "" : "s", way,
                                     symptom->before.mcycle);
        break;
    case ZXC_SYMPTOM_CYCLE:
        d.how = zxc_intern("%s in place of %s", cycle_names[symptom->cycles[ZXC_ACTUAL]], expected);
        break;
    case ZXC_SYMPTOM_STUCK: d.how = zxc_intern("%s does not end", expected); break;
    case ZXC_SYMPTOM_HALT: d.how = zxc_interned("wrong in fetch"); break;
    default: d.how = zxc_interned("is X"); break;
    }
    if (symptom->signal->mask == ZXC_BUSAK_N)
        d.kind = ZXC_KIND_TIMING;
    return d;
}

zxc_sighting *zxc_survey_find(const zxc_survey *survey, const zxc_sighting *like, bool any_bits) {
    const zxc_difference *wanted = &like->difference;
    for (unsigned i = 0; i < survey->sightings->len; i++) {
        const zxc_difference *d = &zxc_sighting_at(survey, i)->difference;
        if (d->signal == wanted->signal && (d->how == wanted->how || (any_bits && d->bits && wanted->bits)))
            return zxc_sighting_at(survey, i);
    }
    return NULL;
}

/* NULL if the survey has it already. */
static zxc_sighting *add_sighting(zxc_survey *survey, const zxc_sighting *sighting) {
    for (unsigned i = 0; i < survey->sightings->len; i++) {
        const zxc_difference *d = &zxc_sighting_at(survey, i)->difference;
        if (d->signal == sighting->difference.signal && d->how == sighting->difference.how &&
            d->place == sighting->difference.place)
            return NULL;
    }
    g_array_append_val(survey->sightings, *sighting);
    return zxc_sighting_at(survey, survey->sightings->len - 1);
}

static bool is_asked_for(const zxc_sighting *sighting, zxc_survey_plan plan) {
    return sighting && plan.explain && sighting->difference.signal == plan.explain->difference.signal &&
           sighting->difference.how == plan.explain->difference.how;
}

unsigned zxc_inputs_of(const zxc_program *program) {
    unsigned kinds = 0;
    for (unsigned i = 0; i < program->events->len; i++) {
        const zxc_event_kind kind = g_array_index(program->events, zxc_event, i).kind;
        kinds |= kind == ZXC_EVENT_WAITS ? 1U << ZXC_EVENT_WAIT : kind <= ZXC_EVENT_JUNK ? 1U << kind : 0;
    }
    return kinds;
}

static bool has_stalls(const zxc_program *program) {
    return zxc_inputs_of(program) & (1U << ZXC_EVENT_WAIT | 1U << ZXC_EVENT_BUSRQ);
}

static void sight_pins(const zxc_monitor *monitor, const zxc_symptom *symptom, zxc_survey *survey,
                       zxc_survey_plan plan) {
    const zxc_program *program = monitor->comparison.program;
    zxc_sighting seen = {.difference = zxc_difference_of(symptom, program && has_stalls(program)), .symptom = *symptom};
    seen.difference.digest = zxc_is_shape(symptom) ? 0 : zxc_stir(symptom->edge + 1, seen.difference.bits);
    zxc_sighting *sighting = add_sighting(survey, &seen);
    if (sighting && plan.worded) {
        g_autofree char *message = zxc_monitor_message(monitor);
        g_strlcpy(sighting->message, message, sizeof sighting->message);
    }
    if (is_asked_for(sighting, plan))
        sighting->finding = zxc_monitor_finding(monitor);
}

/* `flags` are those to name, if the item is F. */
static void add_register(GString *text, const zxc_session *session, unsigned item, unsigned flags) {
    const int digits = (int)zxc_readout_items[item].digits;
    const char *mark = digits > 1 ? "$" : "", *lead = __builtin_popcount(flags) > 1 ? " (flags " : " (flag ";
    g_string_append_printf(text, "%s%s is %s%0*X, expected %s%0*X", text->len ? "; " : "", zxc_readout_items[item].name,
                           mark, digits, session->values[ZXC_ACTUAL][item], mark, digits,
                           session->values[ZXC_EXPECTED][item]);
    for (unsigned bit = FLAGS; item == ZXC_READOUT_F && bit-- > 0;) {
        if (flags >> bit & 1) {
            g_string_append_printf(text, "%s%s%s", lead, flag_names[bit], flags & ((1U << bit) - 1) ? "" : ")");
            lead = ", ";
        }
    }
}

static unsigned wrong_bits(const zxc_session *session, unsigned item) {
    return session->wrong_items >> item & 1 ? session->values[ZXC_EXPECTED][item] ^ session->values[ZXC_ACTUAL][item]
                                            : 0;
}

static zxc_finding *finding_in_registers(zxc_session *session, const char *message, const char *name) {
    const zxc_position position = zxc_session_last_position(session);
    zxc_finding *finding = zxc_finding_new();
    zxc_name_instruction(finding, &position, session->terms.quirks, session->trial.program);
    finding->message = g_strdup(message);
    finding->register_name = g_strdup(name);
    finding->tstate = session->board->stop_edge / 2;
    zxc_set_text(&finding->moment, "registers at its end, T-state %s", zxc_grouped(finding->tstate).text);
    finding->evidence = zxc_monitor_evidence(&session->monitor, session->monitor.padding);
    return finding;
}

static const char unread[] = "the core does not then make the bus cycles of PUSH, BIT, LD A,I, LD A,R or EXX, by which "
                             "its registers are read out";

zxc_finding *zxc_session_finding(zxc_session *session) {
    if (session->divergence == ZXC_DIVERGED_READING)
        return finding_in_registers(session, unread, NULL);
    if (session->divergence == ZXC_DIVERGED_IN_REGISTERS) {
        g_autoptr(GString) message = g_string_new("");
        for (unsigned item = 0; item < ZXC_READOUT_ITEMS; item++)
            if (wrong_bits(session, item))
                add_register(message, session, item, wrong_bits(session, item));
        return finding_in_registers(session, message->str, zxc_readout_items[__builtin_ctz(session->wrong_items)].name);
    }
    zxc_finding *finding = session->monitor.diverged ? zxc_monitor_finding(&session->monitor) : zxc_finding_new();
    if (!session->monitor.diverged) {
        finding->subject = g_strdup("reset");
        finding->message = g_strdup("the core does not always start properly after a reset");
    }
    if (session->divergence == ZXC_DIVERGED_LOADING)
        zxc_add_note(finding->notes, "while", "loading the registers after reset; T-states count from the reset");
    return finding;
}

/* The first wrong result, if there is one. The flags that describe a result follow from it. */
static const zxc_difference *wrong_result(const zxc_survey *survey) {
    for (unsigned i = 0; i < survey->sightings->len; i++) {
        const zxc_sighting *sighting = zxc_sighting_at(survey, i);
        const bool in_result =
            sighting->symptom.kind == ZXC_SYMPTOM_REGISTER && sighting->symptom.length <= LAST_RESULT_ITEM;
        if (sighting->difference.bits && (in_result || sighting->symptom.kind == ZXC_SYMPTOM_DATA))
            return &sighting->difference;
    }
    return NULL;
}

static void sight_register(zxc_session *session, unsigned item, unsigned bits, zxc_sighting seen, zxc_survey *survey,
                           zxc_survey_plan plan) {
    const char *name = zxc_readout_items[item].name;
    zxc_difference *d = &seen.difference;
    const zxc_difference *result = item == ZXC_READOUT_F ? wrong_result(survey) : NULL;
    d->signal = zxc_interned(name);
    const bool is_mode = strcmp(name, "IM") == 0; /* one of three, whose bits mean nothing */
    d->bits = item == ZXC_READOUT_F || is_mode ? 0 : bits;
    d->how = is_mode   ? zxc_interned("wrong mode")
             : d->bits ? zxc_bits_words(bits)
                       : zxc_intern("flag %s%s", flag_names[__builtin_ctz(bits)], result ? " with a wrong result" : "");
    d->digest = zxc_stir(item + 1, bits);
    seen.symptom.wrong = bits;
    seen.symptom.length = item;
    seen.result = result ? result->signal : NULL;
    d->alone = result && !(bits & FLAGS_OF_RESULT);
    zxc_sighting *sighting = add_sighting(survey, &seen);
    g_autoptr(GString) message = g_string_new("");
    if (sighting && (plan.worded || plan.explain)) {
        add_register(message, session, item, bits);
        g_strlcpy(sighting->message, message->str, sizeof sighting->message);
    }
    if (is_asked_for(sighting, plan))
        sighting->finding = finding_in_registers(session, message->str, name);
}

void zxc_sight_divergence(zxc_session *session, zxc_survey *survey, zxc_survey_plan plan) {
    zxc_sighting seen = {.symptom = {.kind = ZXC_SYMPTOM_REGISTER, .edge = session->board->stop_edge}};
    if (session->monitor.diverged) {
        seen.symptom = zxc_monitor_symptom(&session->monitor);
        sight_pins(&session->monitor, &seen.symptom, survey, plan);
        return;
    }
    if (session->divergence != ZXC_DIVERGED_LOADING)
        seen.symptom.instruction = seen.symptom.where = zxc_session_last_position(session);
    seen.difference = (zxc_difference){.place = zxc_place_of(&seen.symptom.instruction), .in_register = true};
    if (session->divergence != ZXC_DIVERGED_IN_REGISTERS) {
        const bool loading = session->divergence == ZXC_DIVERGED_LOADING;
        seen.difference.signal = zxc_interned("registers");
        seen.difference.how = zxc_interned(loading ? "cannot be loaded" : "cannot be read out");
        seen.difference.place = loading ? zxc_interned("reset") : seen.difference.place;
        seen.symptom.length = ZXC_READOUT_ITEMS;
        g_strlcpy(seen.message, loading ? "the core does not always start properly after a reset" : unread,
                  sizeof seen.message);
        zxc_sighting *sighting = add_sighting(survey, &seen);
        if (is_asked_for(sighting, plan))
            sighting->finding = zxc_session_finding(session);
        return;
    }
    for (unsigned item = 0; item < ZXC_READOUT_ITEMS; item++)
        if (item != ZXC_READOUT_F && wrong_bits(session, item))
            sight_register(session, item, wrong_bits(session, item), seen, survey, plan);
    for (unsigned bit = FLAGS; bit-- > 0;)
        if (wrong_bits(session, ZXC_READOUT_F) >> bit & 1)
            sight_register(session, ZXC_READOUT_F, 1U << bit, seen, survey, plan);
}

typedef struct surveyor {
    zxc_listener listener;
    zxc_survey *survey;
    zxc_survey_plan plan;
} surveyor;

static bool list_symptom(zxc_listener *listener, const zxc_monitor *monitor, const zxc_symptom *symptom) {
    const surveyor *self = (surveyor *)listener;
    zxc_listener *filter = self->plan.filter;
    if (!filter || !zxc_is_shape(symptom) || !filter->passes(filter, monitor, symptom))
        sight_pins(monitor, symptom, self->survey, self->plan);
    return true;
}

/* At the bus level each side keeps its own time, so an instruction's whole length can be told even past its first late
 * cycle. Returns how many T-states more the device took. */
static int excess_length(const zxc_session *session) {
    const zxc_comparator *history = &session->monitor.comparator;
    int excess = 0;
    for (uint64_t number = zxc_history_oldest(history); number < history->next; number++) {
        const zxc_step *step = zxc_history_at(history, number);
        excess += step->paused[ZXC_EXPECTED] - step->paused[ZXC_ACTUAL];
    }
    return excess / 2;
}

static void sight_length(zxc_survey *survey, unsigned late, int excess) {
    zxc_sighting seen = *zxc_sighting_at(survey, late);
    if (seen.symptom.kind != ZXC_SYMPTOM_TIME || excess == seen.symptom.lateness)
        return;
    seen.difference.how = zxc_intern("%+d T-states in all", excess);
    seen.finding = NULL;
    add_sighting(survey, &seen);
}

zxc_survey zxc_take_survey(const zxc_terms *terms, const zxc_program *program, zxc_survey_plan plan) {
    zxc_survey survey = {.sightings = g_array_new(false, false, sizeof(zxc_sighting))};
    surveyor self = {{list_symptom}, &survey, plan};
    const zxc_trial trial = {
        .program = program, .source = plan.source, .max_tstates = MAX(plan.max_tstates, ZXC_LONGEST_TRIAL)};
    g_autoptr(zxc_session) session = zxc_lockstep(terms, &trial, &self.listener, NULL);
    survey.failed = !session;
    if (session && session->divergence)
        zxc_sight_divergence(session, &survey, plan);
    survey.lost = survey.broke_step =
        session && session->divergence && session->divergence != ZXC_DIVERGED_IN_REGISTERS;
    if (!survey.lost || session->divergence != ZXC_DIVERGED_AT_PINS || terms->level == ZXC_LEVEL_BUS)
        return survey;

    const unsigned parting = survey.sightings->len - 1;
    zxc_terms loose = *terms;
    loose.level = ZXC_LEVEL_BUS;
    g_autoptr(zxc_session) again = zxc_lockstep(&loose, &trial, &self.listener, NULL);
    survey.failed = !again;
    survey.lost = !again || (again->divergence && again->divergence != ZXC_DIVERGED_IN_REGISTERS);
    /* If the order of the cycles is wrong, that is what the first run has seen, or what made it late. */
    if (again && again->divergence &&
        (!survey.lost || zxc_sighting_at(&survey, parting)->symptom.kind == ZXC_SYMPTOM_TIME))
        zxc_sight_divergence(again, &survey, plan);
    if (!survey.lost && !zxc_inputs_of(program))
        sight_length(&survey, parting, excess_length(again));
    return survey;
}

void zxc_survey_clear(zxc_survey *survey) {
    for (unsigned i = 0; survey->sightings && i < survey->sightings->len; i++)
        zxc_finding_free(zxc_sighting_at(survey, i)->finding);
    g_clear_pointer(&survey->sightings, g_array_unref);
}
