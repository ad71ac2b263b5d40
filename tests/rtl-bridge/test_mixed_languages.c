#include <string.h>

#include "tests/rtl-bridge/vhdl/twins.h"
#include "tests/testing.h"

#define LIST(...) ((const char *[]){__VA_ARGS__, NULL})

static char *data_folder(void) {
    return g_build_filename(g_getenv("ZXCOSIM_SOURCE"), "tests/rtl-bridge/data/mixed", NULL);
}

static uint64_t read_port(const zxc_sim *sim, const char *name) {
    return zxc_port_get(zxc_sim_port(sim, name));
}

static void verilog_instantiates_entities_with_generics(void **state) {
    (void)state;
    g_autofree char *folder = data_folder();
    GError *error = NULL;
    g_autoptr(zxc_design) design = zxc_design_build(
        &(zxc_sim_request){.paths = LIST(folder), .parameters = LIST("STEP=3"), .exposed = LIST("by_name.held")},
        &error);
    g_autoptr(zxc_sim) sim = design ? zxc_sim_open(design, &error) : NULL;
    if (!sim)
        fail_msg("%s", error->message);
    assert_non_null(strstr(zxc_design_notes(design), "the VHDL entity counter is translated"));
    for (unsigned clock = 1; clock < 20; clock++) {
        for (unsigned level = 0; level < 2; level++) {
            zxc_port_set(zxc_sim_port(sim, "clk"), level);
            assert_true(zxc_sim_eval(sim));
        }
        assert_int_equal(read_port(sim, "plain"), clock % 4);
        assert_int_equal(read_port(sim, "down"), (uint8_t)(5 - 3 * clock));
        assert_int_equal(read_port(sim, "sampled"), (uint8_t)(5 - 3 * (clock - 1)));
        assert_int_equal(read_port(sim, "frozen"), ~0x0C & 0xF7);
        assert_int_equal(read_port(sim, "by_name.held"), 0x0C);
        assert_int_equal(read_port(sim, "scale"), 25);
        assert_int_equal(read_port(sim, "sized"), (2 * clock & 7) << 3 | (clock & 7));
        assert_int_equal(read_port(sim, "word"), 0xA0 + 0x11 * ((clock - 1) % 4));
    }
}

static void assert_refused(const char *statement, const char *reason) {
    g_autofree char *text = g_strconcat("module outer (input clk);\n", statement, "\nendmodule\n", NULL);
    g_autofree char *folder = data_folder(), *path = scratch_file("outer.v", text, strlen(text));
    g_autoptr(GError) error = NULL;
    assert_null(zxc_design_build(&(zxc_sim_request){.paths = LIST(folder, path), .top = "outer"}, &error));
    if (!strstr(error->message, reason))
        fail_msg("'%s' lacks '%s'", error->message, reason);
}

static void a_bad_instance_is_named_by_its_line(void **state) {
    (void)state;
    assert_refused("Counter c (.clock(clk));", "outer.v:2: the entity counter has no port clock");
    assert_refused("Counter #(.Depth(1)) c (clk);", "outer.v:2: the entity counter has no generic Depth");
    assert_refused("Counter a (clk), b (clk);", "a statement of its own");
    assert_refused("pll #(.RATIO(2)) p (.in(clk));", "module pll #(\n    parameter RATIO = 0) (\n    ? in);");
}

int main(void) {
    need_ghdl();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(verilog_instantiates_entities_with_generics),
        cmocka_unit_test(a_bad_instance_is_named_by_its_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
