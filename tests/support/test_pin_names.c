#include "support/pin_names.h"
#include "tests/testing.h"

#include <glib.h>

static char *describe(const char *name) {
    zxc_pin_guess guess;
    if (!zxc_guess_pin(name, &guess))
        return g_strdup("none");
    static const char *const marks[] = {"", " low", " high"};
    g_autofree char *bit = guess.bit == ZXC_WHOLE_BUS ? g_strdup("") : g_strdup_printf("[%d]", guess.bit);
    return g_strconcat(zxc_pin_role_name(guess.role), bit, marks[guess.mark], guess.doubt ? " of " : "", guess.context,
                       NULL);
}

static void names_are_understood(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"M1_n", "m1_n low"},
        {"nM1", "m1_n low"},
        {"/M1", "m1_n low"},
        {"NM1", "m1_n low"},
        {"~{M1}", "m1_n low"},
        {"cpu_m1_n", "m1_n low of cpu"},
        {"z80_0_MREQn", "mreq_n low of z80_0"},
        {"NMI", "nmi_n"},
        {"nNMI", "nmi_n low"},
        {"rst_ni", "reset_n low"},
        {"o_BusAck_n", "busak_n low"},
        {"D_i", "d_in"},
        {"DI", "d_in"},
        {"o_data", "d_out"},
        {"cpuDataOut", "d_out of cpu"},
        {"D", "d"},
        {"d_oe", "d_oe"},
        {"A0", "a[0]"},
        {"A15", "a[15]"},
        {"addr[7]", "a[7]"},
        {"D_o(3)", "d_out[3]"},
        {"A[15:0]", "a"},
        {"CEN", "cen"},
        {"CEN_n", "cen low"},
        {"ce_n", "cen low"},
        {"CEN_p", "cen high"},
        {"clk_en", "cen"},
        {"Z80N_dout_o", "nextreg_we"},
        {"nextreg_num", "nextreg_addr"},
        {"A16", "none"},
        {"IEI", "none"},
        {"an", "none"},
        {"", "none"},
        {"_", "none"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *description = describe(cases[i][0]);
        assert_string_equal(description, cases[i][1]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(names_are_understood)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
