#include "tests/testing.h"

#include <string.h>
#include <zxcosim/cpu.h>
#include <zxcosim/watch.h>

enum { EDGES = 2000, RESET_EDGES = 8, INC_HL = 0x23, NEVER = -1 };

/* Shows the watch the model itself running INC HL, with A0 wrong at one edge. Frees the watch. */
static void expect(zxc_watch *watch, int edges, int faulty_edge, int status, const char *part) {
    zxc_cpu cpu;
    zxc_cpu_init(&cpu, zxc_profile_named("zilog")->quirks);
    zxc_pins in = zxc_with_data_in(ZXC_INPUTS_IDLE, INC_HL);
    for (int edge = 0; edge < edges; edge++) {
        in ^= ZXC_CLK;
        const zxc_pins inputs = edge < RESET_EDGES ? in & ~ZXC_RESET_N : in;
        if (!zxc_watch_edge(watch, (inputs | zxc_cpu_edge(&cpu, inputs)) ^ (edge == faulty_edge), 0, (uint64_t)edge))
            break;
    }
    assert_int_equal(zxc_watch_finish(watch), status);
    assert_int_equal(zxc_watch_finish(watch), status);
    if (!strstr(zxc_watch_report(watch), part))
        fail_msg("'%s' is not in:\n%s", part, zxc_watch_report(watch));
    zxc_watch_free(watch);
}

static void judges(void **state) {
    (void)state;
    expect(zxc_watch_new("zilog", "edge", "", ""), EDGES, NEVER, 0, "PASS");
    expect(zxc_watch_new("zilog +ex-sp-order", "tstate", "rfsh_n, halt_n", ""), EDGES, NEVER, 0, "halt_n");
    expect(zxc_watch_new("zilog", "edge", "", ""), EDGES, EDGES / 2, 1, "FAIL  INC HL");
}

static void never_passes_without_comparing(void **state) {
    (void)state;
    expect(zxc_watch_new("zilog", "edge", "", ""), 0, NEVER, 2, "INCOMPLETE");
    expect(zxc_watch_new("zilog", "edge", "", ""), RESET_EDGES, NEVER, 2, "INCOMPLETE");
    expect(zxc_watch_new("z81", "edge", "", ""), EDGES, NEVER, 2, "no profile 'z81'");
    expect(zxc_watch_new("zilog +fast", "edge", "", ""), EDGES, NEVER, 2, "no quirk '+fast'");
    expect(zxc_watch_new("zilog", "half", "", ""), EDGES, NEVER, 2, "no level 'half'");
    expect(zxc_watch_new("zilog", "edge", "a", ""), EDGES, NEVER, 2, "'a' is not a pin that can be left out");
    zxc_watch *watch = zxc_watch_new("zilog", "edge", "", "");
    zxc_watch_edge(watch, ZXC_CLK, 0, 0);
    expect(watch, EDGES, NEVER, 2, "same level");
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(judges), cmocka_unit_test(never_passes_without_comparing)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
