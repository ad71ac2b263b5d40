/* Notes that explain a finding in the terms of its part, from the model's state at that tick. */
#pragma once

#include "model/next/machine.h"
#include "tb/core/finding.h"

/* How the DMA, the CTC or the copper is programmed, for each that is among the parts. */
void zxc_note_programming(GArray *notes, const zxc_next *m, zxc_next_parts parts);

/* The two bytes of a read that has gone wrong, bit by bit. */
void zxc_note_read(GArray *notes, const zxc_next *m, unsigned expected, unsigned actual);

/* What makes the pixel that is at the pins. */
void zxc_note_pixel(GArray *notes, const zxc_next *m);
