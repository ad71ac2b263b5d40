/* GHDL's simulator as a witness for a VHDL core that runs translated, so that a fault in the translation is never
 * blamed on the core. For any other core these do nothing. */
#pragma once

#include "tb/cpu/bench.h"

/* Compares a translation that has not yet been checked with GHDL's simulator, on every opcode. If they disagree, the
 * bench goes over to the simulator. What was found is printed to `report`, which may be NULL. */
bool zxc_witness_check(zxc_bench *bench, FILE *report, GError **error);

/* Runs a trial that diverged again in GHDL's simulator. `confirmed` says whether it diverges there too, and the finding
 * then gets a note. If the trial is too long for the simulator, the few instructions that it shrinks to are run. */
bool zxc_witness_confirm(zxc_bench *bench, const zxc_rig *rig, const zxc_trial *trial, zxc_outcome *outcome,
                         bool *confirmed, GError **error);

/* Goes over to GHDL's simulator, at power-on, after a finding that it did not confirm; later runs do so at once. */
bool zxc_bench_use_reference(zxc_bench *bench, FILE *report, GError **error);
