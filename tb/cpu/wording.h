/* How a CPU's findings name instructions and places. */
#pragma once

#include "tb/core/finding.h"
#include "tb/cpu/signals.h"
#include "tb/program/program.h"
#include "tb/report/places.h"
#include "tb/sources/position_words.h"

/* From one to four edges: "half a clock", "two clocks". */
const char *zxc_span_words(uint64_t edges);
/* The place of a difference, interned: "DD CB 46", "NMI response", "IM 0 CD". */
const char *zxc_place_of(const zxc_position *position);

/* Whether a step begins an instruction or the response to an interrupt. */
bool zxc_begins_instruction(const zxc_step *step);

/* Sets the finding's subject, origin and opcode, and adds the note that gives its source line, if the program has
 * one. */
void zxc_name_instruction(zxc_finding *finding, const zxc_position *position, zxc_quirks quirks,
                          const zxc_program *program);
