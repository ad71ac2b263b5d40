#include "tb/next/witness.h"

/* The simulator takes about twelve seconds over these. */
enum { LONGEST_REPLAY_TICKS = 250000 };

bool zxc_next_confirm(const zxc_next_bench *bench, zxc_finding *finding, GError **error) {
    if (!zxc_design_is_translated(bench->setup->design)) {
        return true;
    }
    if (bench->model->tick > LONGEST_REPLAY_TICKS) {
        zxc_add_note(finding->notes, "ghdl",
                     "too far in to replay unasked; --simulator ghdl rules out the translation");
        return true;
    }
    zxc_sim_request request = *zxc_design_request(bench->setup->design);
    request.simulator = ZXC_SIMULATOR_GHDL;
    request.systemc = false;
    g_autoptr(zxc_design) reference = zxc_design_build(&request, error);
    zxc_next_setup setup = *bench->setup;
    setup.design = reference;
    const zxc_next_plan plan = {.max_ticks = bench->model->tick, .aimed_at = bench->plan.aimed_at};
    g_autoptr(zxc_next_bench) again = reference ? zxc_next_bench_new(&setup, bench->program, &plan, error) : NULL;
    if (!again || !zxc_next_bench_run(again, error)) {
        return false;
    }
    if (!again->finding || again->failed_tick != bench->failed_tick) {
        return zxc_fail(error,
                        "the translation to Verilog differs from the model (%s: %s), but GHDL's simulator does not "
                        "do so there. This is not held against the design: run it with --simulator ghdl",
                        finding->subject, finding->message);
    }
    zxc_add_note(finding->notes, "ghdl", "GHDL's own simulator shows it too");
    return true;
}
