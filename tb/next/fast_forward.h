/* Runs the model alone, and keeps the state that it reaches in a form from which any number of sessions can begin. */
#pragma once

#include "tb/next/session.h"

typedef struct zxc_next_carried {
    uint8_t sram[ZXC_NEXT_SRAM_SIZE];
    zxc_start_code code;
    zxc_attachments attachments;
    zxc_next_inputs inputs;
    char *note; /* for the verdict: where the comparison begins, and what was not carried */
} zxc_next_carried;

/* The frames count from the program's first fetch. It may run a few more, to reach a state that can be carried. */
zxc_next_carried *zxc_next_fast_forward(const zxc_next_bench *bench, const zxc_trial *given, uint64_t frames,
                                        GError **error);
void zxc_next_carried_free(zxc_next_carried *carried);
