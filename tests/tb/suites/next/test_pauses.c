/* A pause lasts exactly as long as it says, at each speed, as timed on the model. */
#include "tests/testing.h"

#include "tb/suites/next/pauses.h"

enum { LINES = 128, FIRST_LINE = 3, TICKS = 200000 };

static zxc_pause *time_code(unsigned speed, const char *code) {
    g_autoptr(zxc_bench) bench = zxc_next_bench_open(&(zxc_settings){.model_only = true}, NULL);
    g_autofree char *source =
        g_strdup_printf(";! palettes black\n    org $8000\n    nextreg 7,%u : ds 4\n%s    di\n    halt\n", speed, code);
    g_autoptr(zxc_program) program = zxc_assemble("timed", source, NULL);
    assert_non_null(program);
    g_autoptr(zxc_next_session) session =
        zxc_next_session_open((zxc_next_bench *)bench, &(zxc_trial){.program = program}, NULL, NULL);
    return zxc_time_lines(session, LINES, TICKS);
}

static void a_line_is_timed_on_its_first_visit(void **state) {
    (void)state;
    g_autofree zxc_pause *times =
        time_code(0, "    ld b,3\nagain: ld a,1 : inc hl\n    djnz again\n    ld b,2 : djnz $\n");
    assert_int_equal(times[FIRST_LINE + 1].tstates, 7 + 6);
    assert_int_equal(times[FIRST_LINE + 2].tstates, 13);
    assert_int_equal(times[FIRST_LINE + 3].tstates, 7 + 13 + 8);
}

static void a_pause_is_exact(void **state) {
    (void)state;
    for (unsigned speed = 0; speed <= ZXC_NEXT_28MHZ; speed++) {
        g_autoptr(GString) code = g_string_new(NULL);
        for (unsigned i = 0; i < 100; i++)
            zxc_append_pause(code, (zxc_pause){32 + i, speed == ZXC_NEXT_28MHZ});
        g_autofree zxc_pause *times = time_code(speed, code->str);
        for (unsigned i = 0; i < 100; i++) {
            assert_int_equal(times[FIRST_LINE + i].tstates, 32 + i);
            assert_int_equal(times[FIRST_LINE + i].at_28mhz, speed == ZXC_NEXT_28MHZ);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_line_is_timed_on_its_first_visit),
                                       cmocka_unit_test(a_pause_is_exact)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
