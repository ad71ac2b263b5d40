#include "tests/testing.h"

#include <string.h>

#include "rtl-bridge/line_coverage.h"
#include "rtl-bridge/sim.h"

/* In Verilog-2001, with a port named like a SystemVerilog keyword and another like a C++ one. */
static const char source[] = "module gadget #(parameter STEP = 1) (input clk, input do, inout [7:0] bus,\n"
                             "    input [99:0] wide, output [99:0] delete, output [3:0] loose, output [7:0] rom_out);\n"
                             "  reg [7:0] count = 0, rom [0:1];\n"
                             "  initial $readmemh(\"rom.hex\", rom);\n"
                             "  always @(posedge clk)\n"
                             "    if (bus == 8'hEE) $finish;\n"
                             "    else count <= #1 count + STEP * `SCALE;\n"
                             "  assign bus = do ? count : 8'bz;\n"
                             "  assign delete = ~wide;\n"
                             "  assign loose = do ? 4'b0x1x : 4'd0;\n"
                             "  genvar n;\n"
                             "  generate for (n = 0; n < 8; n = n + 1) begin : bits\n"
                             "    wire copy = rom[1][n];\n"
                             "    assign rom_out[n] = copy;\n"
                             "  end endgenerate\n"
                             "endmodule\n";

static zxc_design *build(bool systemc) {
    g_autofree char *path = scratch_file("gadget.v", source, strlen(source));
    g_free(scratch_file("rom.hex", "12 34\n", strlen("12 34\n")));
    const zxc_sim_request request = {.paths = (const char *[]){path, NULL},
                                     .defines = (const char *[]){"SCALE=2", NULL},
                                     .parameters = (const char *[]){"STEP=3", NULL},
                                     .exposed = (const char *[]){"count", NULL},
                                     .inner_waves = true,
                                     .line_coverage = true,
                                     .systemc = systemc};
    g_autoptr(GError) error = NULL;
    zxc_design *design = zxc_design_build(&request, &error);
    if (!design)
        fail_msg("%s", error->message);
    return design;
}

static bool set(zxc_sim *sim, const char *name, uint64_t value) {
    zxc_port_set(zxc_sim_port(sim, name), value);
    return zxc_sim_eval(sim);
}

static void check_ports(zxc_sim *sim) {
    const zxc_port *bus = zxc_sim_port(sim, "BUS"), *loose = zxc_sim_port(sim, "loose");
    assert_true(set(sim, "bus", 0x41));
    assert_int_equal(*(uint8_t *)bus->floating, 0xFF);
    assert_int_equal(*(uint8_t *)loose->unknown, 0);
    assert_true(set(sim, "clk", 1) && set(sim, "do", 1) && set(sim, "wide", 5));
    assert_int_equal(zxc_port_get(zxc_sim_port(sim, "count")), 6);
    assert_int_equal(zxc_port_get(bus), 6);
    assert_int_equal(*(uint8_t *)bus->floating, 0);
    assert_int_equal(*(uint8_t *)loose->unknown, 5);
    assert_int_equal(zxc_port_get(zxc_sim_port(sim, "delete")), ~UINT64_C(5));
    assert_int_equal(((uint32_t *)zxc_sim_port(sim, "delete")->out)[3], 0xF);
    assert_int_equal(zxc_port_get(zxc_sim_port(sim, "rom_out")), 0x34);
}

static void check_inner_signals(zxc_sim *sim) {
    size_t count = 0;
    const zxc_inner_signal *signals = zxc_sim_watch(sim, &count);
    unsigned copies = 0, ones = 0;
    for (size_t i = 0; i < count; i++) {
        if (g_str_has_suffix(signals[i].name, ".copy")) {
            copies++;
            ones += *(const uint8_t *)signals[i].value;
        }
    }
    assert_int_equal(copies, 8);
    assert_int_equal(ones, __builtin_popcount(0x34));
}

static void check_coverage(zxc_sim *sim) {
    g_autofree char *path = scratch_path("coverage.dat");
    g_autoptr(zxc_line_coverage) coverage = zxc_line_coverage_new();
    assert_true(zxc_sim_write_coverage(sim, path, NULL));
    assert_true(zxc_line_coverage_add(coverage, path, NULL) && zxc_line_coverage_add(coverage, path, NULL));
    g_autoptr(GPtrArray) points = zxc_line_coverage_points(coverage);
    g_autoptr(GString) summary = g_string_new("");
    for (guint i = 0; i < points->len; i++) {
        const zxc_coverage_point *point = points->pdata[i];
        assert_true(g_str_has_suffix(point->path, "/gadget.v"));
        g_string_append_printf(summary, "%u %s %d, ", point->line, point->kind, (int)point->hits);
    }
    assert_non_null(strstr(summary->str, "6 if 0, 6 else 2"));
}

static void exercise(bool systemc) {
    g_autoptr(zxc_design) design = build(systemc);
    g_autoptr(zxc_sim) other = zxc_sim_open(design, NULL);
    g_autoptr(zxc_sim) sim = zxc_sim_open(design, NULL);
    check_ports(sim);
    check_inner_signals(sim);
    check_coverage(sim);
    assert_true(set(sim, "do", 0) && set(sim, "bus", 0xEE) && set(sim, "clk", 0));
    assert_false(set(sim, "clk", 1));
    assert_false(set(sim, "clk", 0));
    assert_true(g_regex_match_simple("^the design called \\$finish at /.*/gadget.v:6$", zxc_sim_fault(sim), 0, 0));
    check_ports(other);
}

static void runs_directly(void **state) {
    (void)state;
    exercise(false);
}

static void runs_under_systemc(void **state) {
    (void)state;
    exercise(true);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(runs_directly), cmocka_unit_test(runs_under_systemc)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
