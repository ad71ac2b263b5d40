#include "tests/testing.h"

#include <string.h>

#include "rtl-bridge/device.h"

static zxc_core *attach(const char *ties, const char *pins, GError **error) {
    g_autofree char *source = g_build_filename(g_getenv("ZXCOSIM_SOURCE"), "tests/rtl-bridge/data/nop_machine.v", NULL);
    g_autofree char *text = g_strconcat("[zxcosim]\nversion = 1\n[ties]\n", ties, "\n[pins]\n", pins, NULL);
    g_autofree char *configuration = scratch_file("core.ini", text, strlen(text));
    return zxc_core_build(&(zxc_sim_request){.paths = (const char *[]){source, NULL}}, configuration, error);
}

static void expect_style(const char *ties, const char *pins, zxc_core_level level, const char *style) {
    g_autoptr(zxc_core) core = attach(ties, pins, NULL);
    assert_non_null(core);
    assert_string_equal(zxc_core_describe(core)->style, style);
    assert_int_equal(zxc_core_describe(core)->level, level);
}

/* The outputs at each of the first edges after a reset, ANDed and ORed. */
static void run(const zxc_core *core, zxc_pins *always_high, zxc_pins *ever_high) {
    enum { RESET_EDGES = 4, FIRST_FETCH = 6, EDGES = 20 };
    g_autoptr(zxc_device) device = zxc_device_open(core, NULL);
    *always_high = ZXC_OUTPUTS;
    *ever_high = 0;
    for (unsigned edge = 0; edge < EDGES; edge++) {
        const zxc_pins idle = edge < RESET_EDGES ? ZXC_INPUTS_IDLE & ~ZXC_RESET_N : ZXC_INPUTS_IDLE;
        const zxc_pins out = zxc_device_edge(device, idle | (edge % 2 ? 0 : ZXC_CLK));
        *always_high &= out;
        *ever_high |= edge >= FIRST_FETCH ? out : 0;
    }
}

static void wrong_timing_does_not_loosen_the_level(void **state) {
    (void)state;
    expect_style("length = 4", "", ZXC_CORE_EDGE, "one clock enable, both edges");
    expect_style("length = 5", "", ZXC_CORE_EDGE, "one clock enable, both edges");
    expect_style("length = 3", "", ZXC_CORE_EDGE, "one clock enable, both edges");
    expect_style("length = 5", "rfsh_n = none", ZXC_CORE_EDGE, "one clock enable, both edges");
}

static void pulses_an_enable_that_needs_it(void **state) {
    (void)state;
    expect_style("length = 4\nneeds_gaps = 1", "", ZXC_CORE_TSTATE, "one clock enable, on 1 clock in 2, one edge");
}

static void parts_the_cycles_of_a_core_with_one_in_each_clock(void **state) {
    (void)state;
    g_autoptr(zxc_core) core = attach("length = 1", "rfsh_n = none\nrd_n = none", NULL);
    assert_int_equal(zxc_core_describe(core)->level, ZXC_CORE_BUS);
    assert_true(zxc_core_describe(core)->present & ZXC_RD_N);
    zxc_pins always_high, ever_high;
    run(core, &always_high, &ever_high);
    assert_true(ever_high & ~always_high & ZXC_RD_N);

    g_autoptr(GError) error = NULL;
    assert_null(attach("length = 4", "rd_n = none", &error));
    assert_non_null(strstr(error->message, "rd_n = ?"));
}

static void warms_up_a_core_whose_reset_misses_a_register(void **state) {
    (void)state;
    g_autoptr(zxc_core) sound = attach("length = 4", "", NULL);
    g_autoptr(zxc_core) core = attach("length = 4\nglitches = 1", "", NULL);
    assert_null(strstr(zxc_core_describe(sound)->mapping, "power-on"));
    assert_non_null(strstr(zxc_core_describe(core)->mapping, "power-on"));
    zxc_pins always_high, ever_high;
    run(core, &always_high, &ever_high);
    assert_true(always_high & ZXC_IORQ_N);
}

static void drafts_its_guesses_for_a_core_that_never_fetches(void **state) {
    (void)state;
    g_autoptr(GError) error = NULL;
    assert_null(attach("", "", &error));
    assert_non_null(strstr(error->message, "never fetches"));
    assert_non_null(strstr(error->message, "[ties]\nlength = 0"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(wrong_timing_does_not_loosen_the_level),
        cmocka_unit_test(pulses_an_enable_that_needs_it),
        cmocka_unit_test(parts_the_cycles_of_a_core_with_one_in_each_clock),
        cmocka_unit_test(warms_up_a_core_whose_reset_misses_a_register),
        cmocka_unit_test(drafts_its_guesses_for_a_core_that_never_fetches),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
