/* A CPU's bench: the core that the settings name, built, probed and ready to be compared. */
#pragma once

#include "tb/cpu/lockstep.h"

typedef struct zxc_cpu_bench {
    zxc_bench bench;
    zxc_core *cores[ZXC_SIDES]; /* NULL for the model, and for no device */
    zxc_core *other_form;       /* of a VHDL device: in GHDL's simulator, or while that is in use the translation */
    bool in_ghdl;
    bool ties_refresh; /* RFSH never falls, and is left out for that */
    zxc_terms terms;
    const char *profile; /* as given, or as found closest */
} zxc_cpu_bench;

/* The settings must outlast it. */
zxc_bench *zxc_cpu_bench_open(const zxc_settings *settings, GError **error);

/* Puts both sides at power-on in the terms. */
bool zxc_cpu_bench_power_on(zxc_cpu_bench *bench, GError **error);
/* Closes them, as before a fork. */
void zxc_cpu_bench_power_off(zxc_cpu_bench *bench);
