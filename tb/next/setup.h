/* What the options of `run` and `verify` come to for the whole machine: the model's quirks, and the device. */
#pragma once

#include <zxcosim/next.h>
#include <zxcosim/quirks.h>

#include "rtl-bridge/machine/machine.h"
#include "tb/core/verdict.h"

typedef struct {
    const zxc_arguments *arguments;
    zxc_design *design;   /* NULL with --model-only */
    zxc_next_parts parts; /* those that are compared: the device has them, and --without does not name them */
    zxc_next_parts lacking;
    const char *profile;
    zxc_quirks cpu_quirks;
    zxc_next_quirks quirks;
} zxc_next_setup;

/* Builds the RTL, and says in the verdict what is compared with what. */
zxc_next_setup *zxc_next_setup_new(const zxc_arguments *arguments, zxc_verdict *verdict, GError **error);
void zxc_next_setup_free(zxc_next_setup *setup);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_next_setup, zxc_next_setup_free)

/* The command that runs this program in the same way. The caller frees it. */
char *zxc_next_replay_command(const zxc_next_setup *setup, const char *program_path);
