/* Puts into words an obligation that some values break. */
#pragma once

#include "rtl-bridge/compare/changes.h"

/* Copies into the miter the signals that explanations look at. Call it before simulating. */
void zxc_prepare_explanations(zxc_miter *miter);

/* Fills in `how`, `values` and the origin, from the case in bit `lane` of a simulation of the miter. */
void zxc_explain_change(zxc_miter *miter, const zxc_obligation *obligation, const uint64_t *values, unsigned lane,
                        zxc_logic_change *change);
