/* The core that the command line names: built, probed and ready to be compared. */
#pragma once

#include "tb/core/verdict.h"
#include "tb/cpu/lockstep.h"

typedef struct zxc_bench {
    const zxc_arguments *arguments;
    zxc_core *core;
    zxc_core *reference; /* the same VHDL in GHDL's simulator, once a witness has needed it */
    zxc_rig rig;
    const char *profile; /* as chosen, or as found closest */
} zxc_bench;

/* Prints the ports' mapping and what was chosen to `report`, which may be NULL. The arguments must outlast it. */
zxc_bench *zxc_bench_open(const zxc_arguments *arguments, FILE *report, GError **error);
void zxc_bench_close(zxc_bench *bench);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_bench, zxc_bench_close)

/* Puts a device at power-on in the rig. */
bool zxc_bench_power_on(zxc_bench *bench, GError **error);

/* Sets the verdict's device, profile, level and what is left out. */
void zxc_bench_describe(const zxc_bench *bench, zxc_verdict *verdict);

/* Appends the options that give `run` the same core, and the rig's terms. */
void zxc_bench_repeat_options(const zxc_bench *bench, const zxc_rig *rig, GString *command);

/* Writes the finding's source to FOLDER/NAME.asm, and sets its replay command. */
bool zxc_bench_save_replay(const zxc_bench *bench, const zxc_rig *rig, zxc_finding *finding, const char *folder,
                           GError **error);

/* Writes the waveform round a divergence. For the core's inner signals, the trial is run again. */
bool zxc_bench_save_waves(zxc_bench *bench, const zxc_rig *rig, const zxc_trial *trial, const zxc_outcome *outcome,
                          zxc_finding *finding, const char *folder, GError **error);
