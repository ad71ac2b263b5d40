/* From the sightings of a short program to differences: the input that each needs, the quirk that clears it, and its
 * finding. */
#include <string.h>

#include "tb/cpu/advice.h"
#include "tb/cpu/causes.h"
#include "tb/cpu/examiner.h"
#include "tb/cpu/listing.h"
#include "tb/cpu/shrink.h"
#include "tb/cpu/wording.h"
#include "tb/program/event_text.h"

enum { OPCODE_BITS = 12, COUNT_BITS = 6 };
#define UNSHRUNK (UINT64_C(1) << 40)

/* Fewest quirks, events and instructions first, then the plainest opcode. */
static uint64_t size_of(const zxc_difference *d, unsigned events, unsigned instructions) {
    zxc_page page = ZXC_PAGE_BASE;
    uint8_t opcode = 0;
    uint64_t size = (d->lead != NULL) << 1 | (d->quirk && strchr(d->quirk, ' '));
    size = size << COUNT_BITS | MIN(events, (1U << COUNT_BITS) - 1);
    size = size << COUNT_BITS | MIN(instructions, (1U << COUNT_BITS) - 1);
    size = size << OPCODE_BITS |
           (zxc_parse_opcode(d->place, &page, &opcode) ? page << 8 | opcode : (1U << OPCODE_BITS) - 1);
    return size << COUNT_BITS;
}

static void *symptom_key(const zxc_symptom *symptom, zxc_pins inputs) {
    const bool anywhere = zxc_signal_width(symptom->signal) > 1 && symptom->manner != ZXC_MANNER_WRONG;
    uint64_t key = zxc_stir(zxc_stir((uintptr_t)symptom->signal, symptom->kind), inputs);
    if (symptom->kind == ZXC_SYMPTOM_DATA)
        return GSIZE_TO_POINTER(zxc_stir(key, symptom->context));
    if (symptom->kind != ZXC_SYMPTOM_SHAPE)
        return GSIZE_TO_POINTER(zxc_stir(key, symptom->wrong > UINT8_MAX));
    key = zxc_stir(key, symptom->manner ? symptom->manner << 8 | MIN(symptom->length, UINT8_MAX) : 0);
    if (!anywhere || symptom->manner == ZXC_MANNER_UNKNOWN)
        key = zxc_stir(key, symptom->where.cycle);
    if (zxc_signal_width(symptom->signal) == 1)
        key = zxc_stir(key, (unsigned)symptom->where.tstate << 2 | (unsigned)symptom->where.waiting << 1 |
                                symptom->expected);
    return GSIZE_TO_POINTER(key);
}

void zxc_learn_symptom(zxc_examiner *examiner, const zxc_symptom *symptom, const zxc_difference *difference) {
    void *key = symptom_key(symptom, difference->input ? symptom->inputs : 0);
    zxc_difference *known = g_hash_table_lookup(examiner->passable, key);
    if (!known) {
        known = g_memdup2(difference, sizeof *difference);
        known->bits = 0;
        g_hash_table_insert(examiner->passable, key, known);
    }
    known->bits |= symptom->kind == ZXC_SYMPTOM_DATA ? symptom->wrong : 0;
}

bool zxc_pass_known_symptom(zxc_listener *listener, G_GNUC_UNUSED const zxc_monitor *monitor,
                            const zxc_symptom *symptom) {
    zxc_examiner *examiner = (zxc_examiner *)listener;
    const zxc_difference *known = g_hash_table_lookup(examiner->passable, symptom_key(symptom, 0));
    if (symptom->kind == ZXC_SYMPTOM_DATA)
        return known && !(symptom->wrong & ~known->bits);
    if (!known)
        known = g_hash_table_lookup(examiner->passable, symptom_key(symptom, symptom->inputs));
    if (!known || !zxc_is_shape(symptom))
        return false;
    zxc_difference d = *known;
    d.place = zxc_place_of(&symptom->instruction);
    d.size = UNSHRUNK | size_of(&d, 0, 0);
    d.directed = examiner->is_short;
    d.subject = d.place;
    if (zxc_is_wanted(examiner->collector, &d))
        return false;
    zxc_collect_difference(examiner->collector, &d);
    return true;
}

/* What a core makes of junk that it has read is a matter of chance, even in a short case. */
static bool is_directed(const zxc_examiner *examiner, const zxc_difference *d) {
    return examiner->is_short && !(d->input && strstr(d->input, zxc_event_names[ZXC_EVENT_JUNK]));
}

/* A response needs its interrupt, which goes without saying. */
static const char *name_inputs(unsigned kinds, const zxc_position *place) {
    g_autoptr(GString) names = g_string_new("");
    kinds &= ~(place->activity == ZXC_ACTIVITY_INT   ? 1U << ZXC_EVENT_INT
               : place->activity == ZXC_ACTIVITY_NMI ? 1U << ZXC_EVENT_NMI
                                                     : 0);
    for (zxc_event_kind kind = ZXC_EVENT_INT; kind <= ZXC_EVENT_JUNK; kind++)
        if (kinds >> kind & 1)
            zxc_append_entry(names, "+", zxc_event_names[kind]);
    return names->len ? zxc_interned(names->str) : NULL;
}

static void note_program(zxc_finding *finding, const zxc_program *program, const zxc_listing *listing) {
    g_autoptr(GString) events = g_string_new("");
    for (unsigned i = 0; i < program->events->len; i++) {
        const zxc_event *event = &g_array_index(program->events, zxc_event, i);
        if (!zxc_event_is_held(event->kind) && event->kind != ZXC_EVENT_WAITS)
            continue;
        g_string_append(events, events->len ? " · " : "");
        zxc_event_write(event, events);
    }
    zxc_add_note(finding->notes, "program", "%s", *listing->instructions ? listing->instructions : "NOP");
    if (events->len)
        zxc_add_note(finding->notes, "events", "%s", events->str);
}

/* A difference between two versions is a mended fault if the model agrees with the new one. */
static void note_model(const zxc_terms *terms, const zxc_program *program, const zxc_sighting *sighting,
                       zxc_finding *finding) {
    bool agrees[ZXC_SIDES];
    for (zxc_side side = ZXC_EXPECTED; side < ZXC_SIDES; side++) {
        zxc_terms one = *terms;
        one.device = side == ZXC_EXPECTED ? terms->reference : terms->device;
        one.reference = NULL;
        one.level = terms->level_with_model;
        g_auto(zxc_survey) survey = zxc_take_survey(&one, program, (zxc_survey_plan){0});
        const bool parts = zxc_breaks_step(sighting->symptom.kind);
        agrees[side] =
            !survey.failed && (parts ? !survey.broke_step : !survey.lost && !zxc_survey_find(&survey, sighting, true));
    }
    zxc_note_agreement(finding, agrees);
}

/* The words come from the program as it is saved, which proves that it replays. NULL if it does not. */
static zxc_finding *explain_alone(zxc_examiner *examiner, const zxc_suspect *suspect, const zxc_sighting *sighting) {
    const zxc_goal goal = {&examiner->terms, sighting, false, suspect->max_tstates};
    g_autoptr(zxc_program) small = zxc_shrink_program(&goal, suspect->program);
    g_auto(zxc_listing) listing = zxc_list_program(small, &examiner->terms);
    g_autoptr(zxc_program) saved = zxc_assemble("test", listing.source, NULL);
    if (!saved)
        return NULL;
    g_array_set_size(saved->lines, 0);
    g_auto(zxc_survey) survey = zxc_take_survey(
        &examiner->terms, saved, (zxc_survey_plan){.max_tstates = suspect->max_tstates, .explain = sighting});
    zxc_sighting *again = zxc_survey_find(&survey, sighting, false);
    zxc_finding *finding = again ? g_steal_pointer(&again->finding) : NULL;
    if (!finding)
        return NULL;
    if (suspect->place && suspect->instructions > 1 && g_strcmp0(finding->opcode, zxc_place_of(suspect->place)) != 0) {
        zxc_add_note(finding->notes, "shown", "by %s, which follows", finding->subject);
        zxc_name_instruction(finding, suspect->place, examiner->terms.quirks, NULL);
    }
    note_program(finding, saved, &listing);
    if (sighting->symptom.instruction.activity == ZXC_ACTIVITY_INT && (zxc_inputs_of(saved) & 1U << ZXC_EVENT_JUNK))
        zxc_add_note(finding->notes, "vector",
                     "it is on the bus only at the rising edge that ends the acknowledge, with junk before and after: "
                     "see when the core takes it");
    if (examiner->terms.reference)
        note_model(&examiner->terms, saved, sighting, finding);
    finding->source = g_steal_pointer(&listing.source);
    if (finding->evidence)
        finding->evidence->of_source = true;
    return finding;
}

/* A run's finding shows where its own program first went wrong, and then what that comes of. */
static zxc_finding *in_the_run(zxc_examiner *examiner, zxc_finding *alone, const zxc_difference *d) {
    const zxc_session *session = examiner->session;
    if (examiner->collector->test || examiner->found > 1 || session->divergence != ZXC_DIVERGED_AT_PINS)
        return alone;
    zxc_finding *finding = zxc_session_finding(examiner->session);
    if (d->in_register || g_strcmp0(finding->opcode, alone->opcode) != 0)
        zxc_add_note(finding->notes, "cause", "%s  (%s): %s", alone->subject, alone->origin, alone->message);
    for (unsigned i = 0; i < alone->notes->len; i++) {
        const zxc_note *note = &g_array_index(alone->notes, zxc_note, i);
        if (strcmp(note->label, "model") == 0 || (strcmp(note->label, "program") == 0 && !d->in_register))
            zxc_add_note(finding->notes, strcmp(note->label, "program") == 0 ? "shrunk" : note->label, "%s",
                         note->text);
    }
    finding->source = g_steal_pointer(&alone->source);
    zxc_finding_free(alone);
    return finding;
}

/* While one difference is being sought again, no other is worth a search. */
static bool is_beside_the_point(const zxc_examiner *examiner, const zxc_difference *d) {
    const zxc_difference *wanted = examiner->collector->wanted;
    return wanted && (wanted->signal != d->signal || wanted->place != d->place);
}

/* The search is dear, so a test makes it once for each difference. */
static const char *quirk_of(zxc_examiner *examiner, const zxc_difference *d, const zxc_sighting *sighting,
                            zxc_adviser *adviser) {
    if (examiner->collector->quick || is_beside_the_point(examiner, d))
        return NULL;
    const uint64_t place = zxc_stir((uintptr_t)d->place, (uintptr_t)d->input);
    void *key = GSIZE_TO_POINTER(zxc_stir(zxc_stir(place, (uintptr_t)d->signal), (uintptr_t)d->how)), *quirk = NULL;
    const zxc_difference *wanted = examiner->collector->wanted;
    if (wanted && wanted->how == d->how && wanted->input == d->input)
        return wanted->quirk;
    if (!g_hash_table_lookup_extended(examiner->advice, key, NULL, &quirk))
        g_hash_table_insert(examiner->advice, key, quirk = (void *)zxc_advise(adviser, sighting));
    return quirk;
}

static void record_sighting(zxc_examiner *examiner, const zxc_suspect *suspect, const zxc_sighting *sighting,
                            zxc_adviser *adviser) {
    const zxc_position *place = suspect->place ? suspect->place : &sighting->symptom.instruction;
    const unsigned kinds = suspect->program ? zxc_inputs_of(suspect->program) : 0;
    const zxc_words subject = zxc_activity_words(place, examiner->terms.quirks);
    zxc_difference d = sighting->difference;
    d.place = suspect->place ? zxc_place_of(place) : d.place;
    d.input = name_inputs(kinds, place);
    d.lead = sighting->result ? zxc_intern("%s@%s", sighting->result, d.place) : NULL;
    d.quirk = suspect->program && !d.lead ? quirk_of(examiner, &d, sighting, adviser) : NULL;
    d.causes = !suspect->program ? NULL : zxc_causes_of(&d, &sighting->symptom, place, examiner->terms.quirks);
    d.size =
        size_of(&d, (unsigned)__builtin_popcount(kinds), suspect->instructions) | (suspect->program ? 0 : 2 * UNSHRUNK);
    d.size |= d.in_register ? sighting->symptom.length + 1 : 0; /* in the order in which a replay shows them */
    d.directed = is_directed(examiner, &d);
    d.digest = examiner->is_single && !kinds ? d.digest : 0;
    d.subject = *subject.text ? subject.text : d.place;
    d.message = sighting->message;
    const bool wanted = zxc_is_wanted(examiner->collector, &d);
    zxc_collect_difference(examiner->collector, &d);
    examiner->found++;
    examiner->last_found = d;
    if (zxc_is_shape(&sighting->symptom) && suspect->program && suspect->instructions == 1)
        zxc_learn_symptom(examiner, &sighting->symptom, &d);
    zxc_finding *alone = wanted && suspect->program ? explain_alone(examiner, suspect, sighting) : NULL;
    if (wanted)
        zxc_collect_finding(examiner->collector, &d,
                            alone ? in_the_run(examiner, alone, &d) : zxc_session_finding(examiner->session));
}

/* A core that mistimes a stall reads junk. The fault is then the timing, unless that is wrong with no input too. */
static const zxc_sighting *cause_of_junk(const zxc_examiner *examiner, const zxc_program *program,
                                         const zxc_survey *survey, const zxc_sighting *sighting) {
    const unsigned kinds = zxc_inputs_of(program), stalls = 1U << ZXC_EVENT_WAIT | 1U << ZXC_EVENT_BUSRQ;
    if (sighting->difference.kind != ZXC_KIND_VALUE || !(kinds >> ZXC_EVENT_JUNK & 1) || !(kinds & stalls))
        return sighting;
    for (const zxc_sighting *earlier = zxc_sighting_at(survey, 0); earlier < sighting; earlier++)
        if (earlier->difference.kind == ZXC_KIND_TIMING && zxc_is_shape(&earlier->symptom) &&
            !g_hash_table_contains(examiner->passable, symptom_key(&earlier->symptom, 0)))
            return earlier;
    return sighting;
}

/* Records the sighting as it shows once the inputs that it does not need are gone. That search is dear, so it is made
 * once for each kind of sighting, and later ones are taken to come to the same. */
static void record_with_fewest_inputs(zxc_examiner *examiner, const zxc_suspect *suspect,
                                      const zxc_sighting *sighting) {
    const zxc_difference *seen = &sighting->difference;
    const zxc_position *place = suspect->place ? suspect->place : &sighting->symptom.instruction;
    uint64_t key = zxc_stir(zxc_stir((uintptr_t)seen->signal, (uintptr_t)seen->how), zxc_inputs_of(suspect->program));
    key = zxc_stir(key,
                   suspect->instructions > 1 || seen->in_register ? (uintptr_t)zxc_place_of(place) : place->activity);
    const zxc_difference *known = g_hash_table_lookup(examiner->inputs, GSIZE_TO_POINTER(key));
    if (known) {
        zxc_difference d = *known;
        d.place = d.subject = suspect->place ? zxc_place_of(place) : seen->place;
        d.lead = d.lead ? zxc_intern("%.*s@%s", (int)strcspn(d.lead, "@"), d.lead, d.place) : NULL;
        d.size = UNSHRUNK | size_of(&d, 0, 0);
        d.directed = is_directed(examiner, &d);
        d.digest = 0;
        if (zxc_is_shape(&sighting->symptom) && suspect->instructions == 1)
            zxc_learn_symptom(examiner, &sighting->symptom, &d);
        if (!zxc_is_wanted(examiner->collector, &d)) {
            zxc_collect_difference(examiner->collector, &d);
            examiner->found++;
            return;
        }
    }
    const zxc_goal goal = {&examiner->terms, sighting, true, suspect->max_tstates};
    g_autoptr(zxc_program) program = zxc_program_copy(suspect->program);
    zxc_drop_needless_inputs(&goal, program);
    const zxc_survey_plan plan = {.max_tstates = suspect->max_tstates, .worded = true};
    g_auto(zxc_survey) survey = zxc_take_survey(&examiner->terms, program, plan);
    zxc_suspect fewer = *suspect;
    fewer.program = program;
    g_auto(zxc_adviser) adviser = {&examiner->terms, program, &survey, plan, examiner->vetted, false, 0, NULL};
    const zxc_sighting *again = zxc_goal_sighting(&goal, &survey);
    record_sighting(examiner, &fewer, again ? cause_of_junk(examiner, program, &survey, again) : sighting, &adviser);
    g_hash_table_insert(examiner->inputs, GSIZE_TO_POINTER(key),
                        g_memdup2(&examiner->last_found, sizeof examiner->last_found));
    if (zxc_is_shape(&sighting->symptom) && suspect->instructions == 1)
        zxc_learn_symptom(examiner, &sighting->symptom, &examiner->last_found);
}

void zxc_record_suspect(zxc_examiner *examiner, const zxc_suspect *suspect) {
    const zxc_survey_plan plan = {.max_tstates = suspect->max_tstates};
    g_auto(zxc_adviser) adviser = {
        &examiner->terms, suspect->program, suspect->survey, plan, examiner->vetted, false, 0, NULL};
    const unsigned kinds = suspect->program ? zxc_inputs_of(suspect->program) : 0;
    for (unsigned i = 0; i < suspect->survey->sightings->len && !examiner->collector->done; i++) {
        const zxc_sighting *sighting = zxc_sighting_at(suspect->survey, i);
        const zxc_difference *wanted = examiner->collector->wanted;
        const bool skipped = wanted && wanted->signal != sighting->difference.signal &&
                             !zxc_is_shape(&sighting->symptom) && sighting->symptom.kind != ZXC_SYMPTOM_TIME;
        if (sighting->difference.place && kinds && !suspect->sure_of_inputs && !skipped)
            record_with_fewest_inputs(examiner, suspect, sighting);
        else if (sighting->difference.place)
            record_sighting(examiner, suspect, sighting, &adviser);
    }
}
