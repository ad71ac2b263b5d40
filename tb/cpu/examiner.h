/* Takes a CPU's case past its differences.
 *
 * The sides run in lockstep until a symptom comes that has not been met before. The model's history is then searched
 * for the instruction at fault, which is run alone from freshly loaded registers and surveyed. The rest of the history
 * is run in the same way, and the device then rejoins the model. A pin that is off, or wrong data that an instruction
 * is known to cause, is passed over from then on without stopping. */
#pragma once

#include "tb/cpu/history.h"
#include "tb/cpu/survey.h"

/* It learns as it goes, so a test has one of its own: what it finds must not depend on the tests before. */
typedef struct zxc_examiner {
    zxc_listener listener;
    zxc_terms terms;
    zxc_collector *collector;
    GHashTable *passable;   /* a symptom's key -> what it is known to be */
    GHashTable *inputs;     /* a sighting's key -> the same, once its needless inputs are dropped */
    GHashTable *wz_showers; /* for each opcode that shows WZ, whether it does so truly */
    GHashTable *vetted;     /* for advice */
    GHashTable *advice;     /* the quirks that clear each difference */
    int q_is_sound;         /* whether SCF and CCF can be trusted to show Q; negative until that has been tried */
    int64_t allowance;      /* the T-states that may yet be spent on searching long cases */

    /* The case under way. */
    bool is_short, is_single;
    zxc_session *session;
    zxc_ending ending;
    unsigned found; /* differences, since the last divergence */
    zxc_difference last_found;
} zxc_examiner;

void zxc_examiner_init(zxc_examiner *examiner, const zxc_terms *terms, zxc_collector *collector);
void zxc_examiner_clear(zxc_examiner *examiner);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(zxc_examiner, zxc_examiner_clear)

/* Runs the trial as a case of the collector. False if a side faults or never fetches. */
bool zxc_examine(zxc_examiner *examiner, const zxc_trial *trial, GError **error);

/* What was run alone to show some differences. */
typedef struct zxc_suspect {
    const zxc_program *program; /* NULL: there is no short program, and the sightings are of the case itself */
    const zxc_survey *survey;
    const zxc_position *place; /* NULL: each sighting's own */
    unsigned instructions;
    uint64_t max_tstates;
    bool sure_of_inputs; /* the program has no kind of event but those that its differences need */
} zxc_suspect;

/* Collects the suspect's sightings, but for those whose place has been set to NULL. */
void zxc_record_suspect(zxc_examiner *examiner, const zxc_suspect *suspect);

/* Notes that a symptom, which is a shape or wrong data, comes to this difference. */
void zxc_learn_symptom(zxc_examiner *examiner, const zxc_symptom *symptom, const zxc_difference *difference);
bool zxc_pass_known_symptom(zxc_listener *listener, const zxc_monitor *monitor, const zxc_symptom *symptom);
