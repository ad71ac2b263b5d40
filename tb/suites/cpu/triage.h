/* From a case that failed to a finding: shrunk, matched against the quirks, and keyed by cause. */
#pragma once

#include "tb/cpu/lockstep.h"

typedef struct zxc_triage {
    const zxc_rig *rig;
    GHashTable *unexplained; /* causes for which no quirk was found in this test */
    zxc_quirks hint;
} zxc_triage;

zxc_triage zxc_triage_new(const zxc_rig *rig);
void zxc_triage_clear(zxc_triage *triage);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(zxc_triage, zxc_triage_clear)

/* The finding has no source if no short program shows it. */
zxc_finding *zxc_triage_case(zxc_triage *triage, const zxc_trial *trial, const zxc_outcome *outcome);

/* The terms on which a shrunk program is best shown: the rig's own, unless another difference comes first there.
 * Fills the outcome on those terms, which has no finding if the program does not diverge. */
zxc_rig zxc_terms_to_show(const zxc_rig *rig, const zxc_program *program, zxc_outcome *outcome);
