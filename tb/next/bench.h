/* A machine's bench: the Next that the settings name, built and ready to be compared. */
#pragma once

#include "tb/sources/bench.h"
#include "tb/sources/next_sources.h"

typedef struct zxc_next_bench {
    zxc_bench bench;
    zxc_attached_machine *machines[ZXC_SIDES]; /* NULL for the model, and for no device */
    zxc_attached_machine *other_form;          /* of a VHDL device: in GHDL's simulator, or the translation */
    bool in_ghdl;
    zxc_next_parts parts; /* those that are compared: both sides have them, and the settings do not leave them out */
    zxc_next_parts lacking;
    zxc_bits judged[ZXC_PIN_WORDS]; /* the bits that count, at most */
    zxc_bits left_out[ZXC_PIN_WORDS];
    bool skips_board_controls; /* that it has */
    const char *profile;
    zxc_quirks cpu_quirks;
    zxc_next_quirks quirks;
    struct zxc_next_carried *carried; /* NULL unless it has been fast-forwarded */
    GPtrArray *snapshots;             /* of the last run */
} zxc_next_bench;

/* The settings must outlast it. */
zxc_bench *zxc_next_bench_open(const zxc_settings *settings, GError **error);
