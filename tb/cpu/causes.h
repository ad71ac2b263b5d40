/* Guesses, from the outside, which of a CPU's differences come of one fault. */
#pragma once

#include "tb/cpu/survey.h"

/* The keys for a difference's `causes`. The instruction is the one at its place. */
const char *zxc_causes_of(const zxc_difference *difference, const zxc_symptom *symptom, const zxc_position *instruction,
                          zxc_quirks quirks);
