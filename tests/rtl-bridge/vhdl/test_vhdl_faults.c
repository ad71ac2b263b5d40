/* Each way in which GHDL is known to go wrong, in both styles of translation. */
#include "tests/rtl-bridge/vhdl/twins.h"
#include "tests/testing.h"

static void compare_faults(void) {
    g_autofree char *path = g_build_filename(g_getenv("ZXCOSIM_SOURCE"), "tests/rtl-bridge/vhdl/data/faults.vhd", NULL);
    assert_twins_agree(&(zxc_sim_request){.paths = (const char *[]){path, NULL},
                                          .top = "faults",
                                          .parameters = (const char *[]){"LEVEL=1", "issue=x\"4\"", "step=9", NULL},
                                          .exposed = (const char *[]){"U_Q", NULL}},
                       600);
}

static void the_fast_translation_agrees_with_the_simulator(void **state) {
    (void)state;
    g_unsetenv("ZXCOSIM_TRANSLATION");
    compare_faults();
}

static void the_plain_translation_agrees_with_the_simulator(void **state) {
    (void)state;
    g_setenv("ZXCOSIM_TRANSLATION", "plain", true);
    compare_faults();
}

/* No register has an initial value or a reset, so in the simulator each would stay 'U'. */
static void with_x_as_zero_the_simulator_starts_as_an_fpga_does(void **state) {
    (void)state;
    g_unsetenv("ZXCOSIM_TRANSLATION");
    g_autofree char *path =
        g_build_filename(g_getenv("ZXCOSIM_SOURCE"), "tests/rtl-bridge/vhdl/data/power_on.vhd", NULL);
    assert_twins_agree(&(zxc_sim_request){.paths = (const char *[]){path, NULL}, .top = "power_on", .x_is_zero = true},
                       20);
}

int main(void) {
    need_ghdl();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_fast_translation_agrees_with_the_simulator),
        cmocka_unit_test(the_plain_translation_agrees_with_the_simulator),
        cmocka_unit_test(with_x_as_zero_the_simulator_starts_as_an_fpga_does),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
