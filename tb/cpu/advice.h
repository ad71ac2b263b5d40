/* Finds the quirks under which the model behaves as the device does. Advice is given only if following it clears the
 * difference, and brings no other in its place. */
#pragma once

#include "tb/cpu/survey.h"

/* For one survey of one program. */
typedef struct zxc_adviser {
    const zxc_terms *terms;
    const zxc_program *program;
    const zxc_survey *survey;
    zxc_survey_plan plan;
    GHashTable
        *vetted; /* the caller's, and may be kept from one survey to the next: it starts empty, with direct keys */

    bool searched;
    zxc_quirks telling; /* those that make any difference to the model here */
    GArray *tried;
} zxc_adviser;

/* The changes, as in "+ex-sp-order", interned; NULL if none will do. */
const char *zxc_advise(zxc_adviser *adviser, const zxc_sighting *sighting);
void zxc_adviser_clear(zxc_adviser *adviser);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(zxc_adviser, zxc_adviser_clear)
