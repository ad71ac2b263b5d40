#include "tb/cpu/advice.h"

#include "support/random.h"
#include "tb/cpu/probe.h"

enum { VARIANTS = 8 };

typedef struct attempt {
    zxc_quirks changes;
    zxc_survey survey;
} attempt;

typedef struct digester {
    zxc_observer observer;
    uint64_t digest;
} digester;

static void digest_step(zxc_observer *observer, zxc_pins pins, G_GNUC_UNUSED const zxc_position *position) {
    ((digester *)observer)->digest = zxc_stir(((digester *)observer)->digest, pins);
}

static zxc_terms changed_terms(const zxc_adviser *adviser, zxc_quirks changes) {
    zxc_terms terms = *adviser->terms;
    terms.quirks ^= changes;
    return terms;
}

/* All that the model does on the program. It costs a small part of a run of the device. */
static uint64_t model_digest(const zxc_adviser *adviser, zxc_quirks changes) {
    zxc_terms terms = changed_terms(adviser, changes);
    terms.device = NULL;
    digester self = {{digest_step}, 0};
    const zxc_trial trial = {.program = adviser->program,
                             .source = adviser->plan.source,
                             .max_tstates = MAX(adviser->plan.max_tstates, ZXC_LONGEST_TRIAL),
                             .observer = &self.observer};
    g_autoptr(zxc_session) session = zxc_lockstep(&terms, &trial, NULL, NULL);
    for (unsigned item = 0; session && item < ZXC_READOUT_ITEMS; item++)
        self.digest = zxc_stir(self.digest, session->values[ZXC_EXPECTED][item]);
    return self.digest;
}

static zxc_survey survey_under(const zxc_adviser *adviser, const zxc_program *program, zxc_quirks changes) {
    const zxc_terms terms = changed_terms(adviser, changes);
    return zxc_take_survey(&terms, program,
                           (zxc_survey_plan){.source = adviser->plan.source, .max_tstates = adviser->plan.max_tstates});
}

static bool is_like(const zxc_sighting *a, const zxc_sighting *b) {
    const bool flags = a->difference.in_register && !a->difference.bits;
    return (zxc_breaks_step(a->symptom.kind) && zxc_breaks_step(b->symptom.kind)) ||
           (a->difference.signal == b->difference.signal &&
            (flags ? a->symptom.wrong == b->symptom.wrong
                   : a->difference.bits || a->difference.how == b->difference.how));
}

static bool shows_like(const zxc_survey *survey, const zxc_sighting *sighting) {
    for (unsigned i = 0; i < survey->sightings->len; i++)
        if (is_like(sighting, zxc_sighting_at(survey, i)))
            return true;
    return false;
}

static const zxc_survey *attempt_with(zxc_adviser *adviser, zxc_quirks changes) {
    for (unsigned i = 0; i < adviser->tried->len; i++)
        if (g_array_index(adviser->tried, attempt, i).changes == changes)
            return &g_array_index(adviser->tried, attempt, i).survey;
    const attempt made = {changes, survey_under(adviser, adviser->program, changes)};
    g_array_append_val(adviser->tried, made);
    return &g_array_index(adviser->tried, attempt, adviser->tried->len - 1).survey;
}

/* Once the sides stay in step, what lay beyond their parting may show for the first time. */
static bool clears(zxc_adviser *adviser, const zxc_sighting *sighting, zxc_quirks changes) {
    const zxc_survey *after = changes ? attempt_with(adviser, changes) : NULL, *before = adviser->survey;
    if (!after || after->failed || shows_like(after, sighting) || after->broke_step > before->broke_step ||
        (after->lost && (!before->lost || !zxc_is_shape(&sighting->symptom))))
        return false;
    for (unsigned i = 0; i < after->sightings->len && !before->broke_step; i++) {
        const zxc_sighting *seen = zxc_sighting_at(after, i);
        if (!zxc_is_shape(&seen->symptom) && !shows_like(before, seen))
            return false;
    }
    return true;
}

static zxc_quirks find_changes(zxc_adviser *adviser, const zxc_sighting *sighting) {
    for (size_t i = 0; zxc_quirk_at(i); i++)
        if (clears(adviser, sighting, zxc_quirk_at(i)->quirks & adviser->telling))
            return zxc_quirk_at(i)->quirks;
    for (size_t i = 0; zxc_profile_at(i) && adviser->telling; i++) {
        zxc_quirks changes = zxc_profile_at(i)->quirks ^ adviser->terms->quirks;
        if (!(changes & adviser->telling) || !clears(adviser, sighting, changes))
            continue;
        for (size_t k = 0; zxc_quirk_at(k); k++) {
            const zxc_quirks fewer = changes & ~zxc_quirk_at(k)->quirks;
            if (fewer != changes &&
                (model_digest(adviser, fewer) == model_digest(adviser, changes) || clears(adviser, sighting, fewer)))
                changes = fewer;
        }
        return changes;
    }
    return 0;
}

/* In how many of a few programs of NOPs, each with one pulse of an input, the sides fall out of step. */
static unsigned pulse_distance(const zxc_adviser *adviser, zxc_quirks changes) {
    enum { EDGES_OF_NOP = 8, STOP = 3 * EDGES_OF_NOP };
    static const zxc_event_kind kinds[] = {ZXC_EVENT_WAIT, ZXC_EVENT_BUSRQ, ZXC_EVENT_NMI};
    const zxc_terms terms = changed_terms(adviser, changes);
    unsigned distance = 0;
    for (unsigned i = 0; i < G_N_ELEMENTS(kinds) * EDGES_OF_NOP; i++) {
        g_autoptr(zxc_program) program = zxc_program_new("pulse");
        program->registers = zxc_pattern_registers(false);
        zxc_program_add_event(program,
                              (zxc_event){.kind = kinds[i / EDGES_OF_NOP], .start = i % EDGES_OF_NOP, .length = 1});
        zxc_program_add_event(program, (zxc_event){.kind = ZXC_EVENT_STOP, .start = STOP});
        g_auto(zxc_survey) survey = zxc_take_survey(&terms, program, (zxc_survey_plan){0});
        distance += survey.broke_step;
    }
    return distance;
}

/* Whether the changes spoil the reading out of the registers, the trials that tell profiles apart, or
 * the taking of inputs. */
static bool spoils_probes(const zxc_adviser *adviser, zxc_quirks changes) {
    zxc_terms before = *adviser->terms, after = changed_terms(adviser, changes);
    before.level = after.level = ZXC_LEVEL_BUS;
    void *key = GSIZE_TO_POINTER(after.quirks), *spoils = NULL;
    if (g_hash_table_lookup_extended(before.spoilers, key, NULL, &spoils))
        return spoils;
    uint32_t items = 0;
    spoils = GINT_TO_POINTER((zxc_probe_wrong_items(&after, &items, NULL) && (items & ~before.unread_items)) ||
                             zxc_probe_opcode_distance(&after) > zxc_probe_opcode_distance(&before) ||
                             pulse_distance(adviser, changes) > pulse_distance(adviser, 0));
    g_hash_table_insert(before.spoilers, key, spoils);
    return spoils;
}

/* A fault can happen to give what a quirk would. If the device really has the quirk, then taking it up spoils neither
 * the probes nor any variant of the program. */
static bool is_coincidence(const zxc_adviser *adviser, const zxc_sighting *sighting, zxc_quirks changes) {
    if (spoils_probes(adviser, changes))
        return true;
    g_autoptr(zxc_program) program = zxc_program_copy(adviser->program);
    zxc_random random = {0};
    for (unsigned i = 0; i < VARIANTS; i++) {
        program->registers.af = (uint16_t)zxc_random_next(&random);
        g_auto(zxc_survey) with = survey_under(adviser, program, changes);
        g_auto(zxc_survey) without = shows_like(&with, sighting) ? survey_under(adviser, program, 0) : (zxc_survey){0};
        if (without.sightings && !shows_like(&without, sighting))
            return true;
    }
    return false;
}

const char *zxc_advise(zxc_adviser *adviser, const zxc_sighting *sighting) {
    if (adviser->terms->reference ||
        (sighting->difference.in_register && sighting->symptom.length == ZXC_READOUT_ITEMS))
        return NULL;
    if (!adviser->searched) {
        const uint64_t digest = model_digest(adviser, 0);
        for (size_t i = 0; zxc_quirk_at(i); i++)
            adviser->telling |= model_digest(adviser, zxc_quirk_at(i)->quirks) != digest ? zxc_quirk_at(i)->quirks : 0;
        adviser->tried = g_array_new(false, false, sizeof(attempt));
        adviser->searched = true;
    }
    const zxc_quirks changes = find_changes(adviser, sighting);
    void *key = GSIZE_TO_POINTER(zxc_stir(changes, (uintptr_t)sighting->difference.signal)), *coincidence = NULL;
    if (changes && !g_hash_table_lookup_extended(adviser->vetted, key, NULL, &coincidence))
        g_hash_table_insert(adviser->vetted, key,
                            coincidence = GINT_TO_POINTER(is_coincidence(adviser, sighting, changes)));
    if (!changes || coincidence)
        return NULL;
    g_autoptr(GString) text = g_string_new("");
    for (size_t i = 0; zxc_quirk_at(i); i++) {
        const zxc_quirk_set *quirk = zxc_quirk_at(i);
        if (quirk->quirks & changes)
            g_string_append_printf(text, "%s%c%s", text->len ? " " : "",
                                   quirk->quirks & adviser->terms->quirks ? '-' : '+', quirk->name);
    }
    return zxc_interned(text->str);
}

void zxc_adviser_clear(zxc_adviser *adviser) {
    for (unsigned i = 0; adviser->tried && i < adviser->tried->len; i++)
        zxc_survey_clear(&g_array_index(adviser->tried, attempt, i).survey);
    g_clear_pointer(&adviser->tried, g_array_unref);
}
