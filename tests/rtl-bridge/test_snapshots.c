#include "tests/testing.h"

#include <string.h>

#include "rtl-bridge/device.h"
#include "rtl-bridge/machine/machine.h"

/* It has a memory, an X that only its twin shows, and a way to fail. */
static const char logger[] = "module logger (input clk, input [7:0] d, output [7:0] q, output reg flag);\n"
                             "  reg [7:0] log [0:3];\n"
                             "  reg [1:0] at = 1;\n"
                             "  always @(posedge clk) begin\n"
                             "    if (d == 8'hEE) $finish;\n"
                             "    if (d == 8'hDD) flag <= 1'bx;\n"
                             "    log[at] <= d;\n"
                             "    at <= at + 1;\n"
                             "  end\n"
                             "  assign q = log[at];\n"
                             "endmodule\n";

static zxc_design *build(const char *source) {
    g_autofree char *path = scratch_file("design.sv", source, strlen(source));
    g_autoptr(GError) error = NULL;
    zxc_design *design = zxc_design_build(&(zxc_sim_request){.paths = (const char *[]){path, NULL}}, &error);
    if (!design)
        fail_msg("%s", error->message);
    return design;
}

static bool clock_in(zxc_sim *sim, uint8_t value) {
    zxc_port_set(zxc_sim_port(sim, "d"), value);
    zxc_port_set(zxc_sim_port(sim, "clk"), 0);
    zxc_sim_eval(sim);
    zxc_port_set(zxc_sim_port(sim, "clk"), 1);
    return zxc_sim_eval(sim);
}

static uint64_t q(const zxc_sim *sim) {
    return zxc_port_get(zxc_sim_port(sim, "q"));
}

static bool flag_is_x(const zxc_sim *sim) {
    return *(const uint8_t *)zxc_sim_port(sim, "flag")->unknown;
}

static void a_snapshot_goes_into_any_sim_of_the_build(void **state) {
    (void)state;
    g_autoptr(zxc_design) design = build(logger);
    g_autoptr(zxc_sim) sim = zxc_sim_open(design, NULL);
    g_autoptr(GBytes) power_on = zxc_sim_save(sim, NULL, 0, NULL);
    assert_true(clock_in(sim, 1) && clock_in(sim, 2) && clock_in(sim, 0xDD) && clock_in(sim, 4));
    g_autoptr(GBytes) snapshot = zxc_sim_save(sim, "mine", sizeof "mine", NULL);
    assert_true(clock_in(sim, 9));

    g_autoptr(zxc_sim) fresh = zxc_sim_open(design, NULL);
    for (zxc_sim **each = (zxc_sim *[]){sim, fresh, NULL}; *each; each++) {
        char extra[sizeof "mine"] = "";
        assert_true(zxc_sim_restore(*each, snapshot, extra, sizeof extra, NULL));
        assert_string_equal(extra, "mine");
        assert_true(q(*each) == 1 && flag_is_x(*each));
        /* The clock is still high, so this is no edge. */
        assert_true(zxc_sim_eval(*each) && q(*each) == 1);
        assert_true(clock_in(*each, 5) && q(*each) == 2 && flag_is_x(*each));
    }
    assert_true(zxc_sim_restore(sim, power_on, NULL, 0, NULL));
    assert_true(clock_in(sim, 7) && clock_in(sim, 8) && q(sim) == 0 && !flag_is_x(sim));
    assert_false(clock_in(sim, 0xEE));
    assert_null(zxc_sim_save(sim, NULL, 0, NULL));
    assert_false(zxc_sim_restore(sim, power_on, NULL, 0, NULL));
}

static void expect_refusal(zxc_sim *sim, GBytes *snapshot, const char *reason) {
    g_autoptr(GError) error = NULL;
    assert_false(zxc_sim_restore(sim, snapshot, NULL, 0, &error));
    assert_non_null(strstr(error->message, reason));
}

static void a_wrong_snapshot_is_refused(void **state) {
    (void)state;
    g_autoptr(zxc_design) design = build(logger);
    g_autoptr(zxc_sim) sim = zxc_sim_open(design, NULL);
    g_autoptr(GBytes) snapshot = zxc_sim_save(sim, NULL, 0, NULL);
    const size_t size = g_bytes_get_size(snapshot);
    g_autoptr(GBytes) cut = g_bytes_new_from_bytes(snapshot, 0, size - 1);
    expect_refusal(sim, cut, "cut off");
    uint8_t *bytes = g_memdup2(g_bytes_get_data(snapshot, NULL), size);
    bytes[size / 2] ^= 1;
    g_autoptr(GBytes) damaged = g_bytes_new_take(bytes, size);
    expect_refusal(sim, damaged, "damaged");

    g_autoptr(zxc_core) core = zxc_core_build(&(zxc_sim_request){0}, NULL, NULL);
    g_autoptr(zxc_sim) other = zxc_sim_open(zxc_core_design(core), NULL);
    expect_refusal(other, snapshot, "another design");
}

static void a_design_that_cannot_be_saved_still_runs(void **state) {
    (void)state;
    g_autoptr(zxc_design) design = build("module queued (input clk, input [7:0] d, output reg [7:0] q);\n"
                                         "  byte seen[$];\n"
                                         "  always @(posedge clk) begin seen.push_back(d); q <= seen[0]; end\n"
                                         "endmodule\n");
    g_autoptr(zxc_sim) sim = zxc_sim_open(design, NULL);
    assert_true(clock_in(sim, 3) && clock_in(sim, 4) && q(sim) == 3);
    g_autoptr(GError) error = NULL;
    assert_null(zxc_sim_save(sim, NULL, 0, &error));
    assert_non_null(strstr(error->message, "the state of queued cannot be saved"));
}

/* Random code, with an interrupt now and then. Returns a hash of the pins. */
static uint64_t run_device(zxc_device *device, uint32_t seed, unsigned reset_edges) {
    enum { EDGES = 2000, INTERRUPT_ODDS = 40 };
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    uint64_t hash = 0;
    for (unsigned edge = 0; edge < EDGES; edge++) {
        zxc_pins in = zxc_with_data_in(ZXC_INPUTS_IDLE, (uint8_t)g_rand_int(random)) | (edge % 2 ? 0 : ZXC_CLK);
        in &= edge < reset_edges ? ~ZXC_RESET_N : g_rand_int(random) % INTERRUPT_ODDS ? in : ~ZXC_NMI_N;
        hash = hash * 31 + zxc_device_edge(device, in);
    }
    return hash;
}

static void a_device_goes_on_as_it_would_have(void **state) {
    (void)state;
    g_autoptr(zxc_core) core = zxc_core_build(&(zxc_sim_request){0}, NULL, NULL);
    g_autoptr(zxc_device) device = zxc_device_open(core, NULL);
    g_autoptr(zxc_device) fresh = zxc_device_open(core, NULL);
    run_device(device, 1, 8);
    /* The device drives an input only when it changes, so it must remember that this one is low. */
    zxc_device_edge(device, (ZXC_INPUTS_IDLE & ~ZXC_WAIT_N) | ZXC_CLK);
    zxc_device_edge(device, ZXC_INPUTS_IDLE & ~ZXC_WAIT_N);
    g_autoptr(GBytes) snapshot = zxc_device_save(device, NULL);
    const uint64_t expected = run_device(device, 2, 0);
    assert_int_not_equal(run_device(device, 2, 0), expected);
    assert_true(zxc_device_restore(device, snapshot, NULL) && zxc_device_restore(fresh, snapshot, NULL));
    assert_int_equal(run_device(device, 2, 0), expected);
    assert_int_equal(run_device(fresh, 2, 0), expected);
}

/* Returns a hash of the CPU's pins and the picture. */
static uint64_t run_machine(zxc_machine *m, unsigned ticks, uint32_t lines) {
    uint64_t hash = 0;
    for (unsigned tick = 0; tick < ticks; tick++) {
        zxc_next_outputs out;
        assert_true(zxc_machine_tick(m, &(zxc_next_inputs){.lines = ZXC_NEXT_IN_AT_REST | lines}, &out));
        hash = ((hash * 31 + out.bus[0]) * 31 + out.bus[1]) * 31 + out.rgb;
    }
    return hash;
}

static void a_machine_goes_on_as_it_would_have(void **state) {
    (void)state;
    enum { RESET_TICKS = 100, TICKS = 5001 }; /* which leaves the slower clocks part of the way through a period */
    g_autoptr(zxc_attached_machine) attached = zxc_machine_attach(&(zxc_sim_request){0}, NULL, NULL);
    g_autoptr(zxc_machine) m = zxc_machine_power_on(attached, NULL);
    g_autoptr(zxc_machine) fresh = zxc_machine_power_on(attached, NULL);
    for (size_t i = 0; i < ZXC_NEXT_SRAM_SIZE; i++)
        zxc_machine_sram(m)[i] = i % 2 ? 0xC5 : 0x03; /* PUSH BC and INC BC */
    run_machine(m, RESET_TICKS, ZXC_NEXT_IN_RESET);
    run_machine(m, TICKS, 0);
    g_autoptr(GBytes) snapshot = zxc_machine_save(m, NULL);
    const uint64_t expected = run_machine(m, TICKS, 0);
    assert_int_not_equal(run_machine(fresh, TICKS, 0), expected);
    assert_true(zxc_machine_restore(fresh, snapshot, NULL));
    assert_int_equal(run_machine(fresh, TICKS, 0), expected);
    assert_memory_equal(zxc_machine_sram(fresh), zxc_machine_sram(m), ZXC_NEXT_SRAM_SIZE);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_snapshot_goes_into_any_sim_of_the_build),
        cmocka_unit_test(a_wrong_snapshot_is_refused),
        cmocka_unit_test(a_design_that_cannot_be_saved_still_runs),
        cmocka_unit_test(a_device_goes_on_as_it_would_have),
        cmocka_unit_test(a_machine_goes_on_as_it_would_have),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
