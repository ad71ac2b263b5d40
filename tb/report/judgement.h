/* Which differences are accepted: those that a waiver covers, and those that a baseline has. */
#pragma once

#include "tb/core/collector.h"
#include "tb/report/baseline.h"
#include "tb/report/waivers.h"

typedef struct zxc_judgement {
    zxc_rules rules;
    zxc_waivers *waivers;
    zxc_baseline *baseline; /* NULL: none */
} zxc_judgement;

/* Each file is read once, so it may be a pipe. The list ends with NULL, and the baseline may be NULL. */
zxc_judgement *zxc_judgement_load(const char *const *waivers, const char *baseline, GError **error);
void zxc_judgement_free(zxc_judgement *judgement);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_judgement, zxc_judgement_free)

/* Judges each difference, and groups them into findings. It may be called again. */
void zxc_judge_verdict(const zxc_judgement *judgement, zxc_verdict *verdict);
