/* The names that reports and waveforms give to what a CPU is doing. */
#pragma once

#include <glib.h>

#include "model/cpu/instructions.h"

typedef struct zxc_words {
    char text[ZXC_INSTRUCTION_TEXT_SIZE + sizeof "INT response: "];
} zxc_words;

/* "LD A,$05", "NMI response" or "HALT". The position is that of the instruction's end, or operands are missing. */
zxc_words zxc_activity_words(const zxc_position *position, zxc_quirks quirks);
/* "DD CB 46"; empty if the bytes end before the opcode. */
zxc_words zxc_opcode_words(const uint8_t *bytes, size_t size);
/* "M3", "BUSAK"; and "T1", "Tw". Empty if the position is not known. */
zxc_words zxc_mcycle_words(const zxc_position *position);
zxc_words zxc_tstate_words(const zxc_position *position);
const char *zxc_cycle_name(zxc_cycle_kind kind);
