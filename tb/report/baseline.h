/* A baseline: the report of an earlier run, whose differences are known.
 *
 * The suite is always run at the baseline's seed, where each short case is the same as it was, and a difference is
 * known only if the baseline has just that one. In long random cases, and at any other seed, it is enough that the
 * baseline has one of its kind, since chance decides where a fault shows there. */
#pragma once

#include "tb/core/verdict.h"

typedef struct zxc_baseline zxc_baseline;

zxc_baseline *zxc_baseline_read(const char *path, GError **error);
void zxc_baseline_free(zxc_baseline *baseline);

const zxc_verdict *zxc_baseline_verdict(const zxc_baseline *baseline);
/* Whether a release before this one wrote it: "0.3.0". */
bool zxc_baseline_precedes(const zxc_baseline *baseline, const char *release);
/* Whether an earlier release wrote it, and ran to its end without this test. */
bool zxc_baseline_lacks_test(const zxc_baseline *baseline, const char *name);

/* New or known, before the values can be compared. */
zxc_standing zxc_baseline_rate(const zxc_baseline *baseline, const zxc_difference *difference);

/* Rates each of the verdict's differences, and lists what is mended. */
void zxc_baseline_apply(const zxc_baseline *baseline, const GPtrArray *differences, zxc_verdict *verdict);
