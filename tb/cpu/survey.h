/* All that differs in one short program: each pin, the bus cycles and their timing, and each register and flag. */
#pragma once

#include "tb/cpu/lockstep.h"

enum { ZXC_SIGHTING_TEXT = 200 };

/* A difference as one run shows it. Its input, quirk and causes are for the caller to find. */
typedef struct zxc_sighting {
    zxc_difference difference;
    zxc_symptom symptom; /* for a register, its `length` is the item of the read-out */
    const char *result;  /* of a flag: the signal of a result that is wrong in the same run, or NULL */
    char message[ZXC_SIGHTING_TEXT];
    zxc_finding *finding; /* only for the one that a survey was asked to explain */
} zxc_sighting;

typedef struct zxc_survey {
    GArray *sightings;
    bool broke_step; /* on the terms given; the values were then compared at the bus level */
    bool lost;       /* even there, so the registers were not seen */
    bool failed;     /* a side has faulted */
} zxc_survey;

typedef struct zxc_survey_plan {
    zxc_byte_source *source;
    uint64_t max_tstates;        /* if more than ZXC_LONGEST_TRIAL */
    zxc_listener *filter;        /* what it passes is not listed; may be NULL */
    const zxc_sighting *explain; /* may be NULL */
    bool worded;                 /* the sightings get messages */
} zxc_survey_plan;

zxc_survey zxc_take_survey(const zxc_terms *terms, const zxc_program *program, zxc_survey_plan plan);
void zxc_survey_clear(zxc_survey *survey);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(zxc_survey, zxc_survey_clear)

static inline zxc_sighting *zxc_sighting_at(const zxc_survey *survey, unsigned index) {
    return &g_array_index(survey->sightings, zxc_sighting, index);
}

/* The sighting of the same signal, wrong in the same way; NULL if there is none. With `any_bits`, a value may be wrong
 * in other bits. */
zxc_sighting *zxc_survey_find(const zxc_survey *survey, const zxc_sighting *like, bool any_bits);

/* The signal, how it is wrong, the place and the kind. A stall by WAIT or BUSRQ leaves out how late a cycle is. */
zxc_difference zxc_difference_of(const zxc_symptom *symptom, bool stalled);

/* A bit for each kind of event with which the program drives a pin. */
unsigned zxc_inputs_of(const zxc_program *program);

/* Whether the symptom is one of a single pin, or of a bus while it carries no transfer. */
bool zxc_is_shape(const zxc_symptom *symptom);

/* What a session's divergence comes to, as sightings; and as a finding, which the caller owns. */
void zxc_sight_divergence(zxc_session *session, zxc_survey *survey, zxc_survey_plan plan);
zxc_finding *zxc_session_finding(zxc_session *session);
