#include "tests/testing.h"

#include <stdlib.h>
#include <string.h>

#include "rtl-bridge/sources/sources.h"

#define LIST(...) ((const char *[]){__VA_ARGS__, NULL})

static void put(const char *name, const char *text) {
    g_autofree char *path = scratch_path(name);
    g_autofree char *folder = g_path_get_dirname(path);
    g_mkdir_with_parents(folder, 0700);
    assert_true(g_file_set_contents(path, text, -1, NULL));
}

static zxc_sources *find(const char *name, const char *top, GError **error) {
    g_autofree char *path = scratch_path(name);
    return zxc_sources_find(&(zxc_sim_request){.paths = LIST(path), .top = top}, error);
}

/* The files to compile, in order, with each header in brackets. */
static void assert_files(const zxc_sources *sources, const char *expected) {
    assert_non_null(sources);
    g_autoptr(GString) names = g_string_new("");
    for (guint i = 0; i < sources->verilog->len; i++) {
        const zxc_verilog_copy *copy = sources->verilog->pdata[i];
        g_string_append_printf(names, copy->is_header ? "(%s) " : "%s ", strrchr(copy->path, '/') + 1);
    }
    assert_string_equal(g_strchomp(names->str), expected);
}

static void assert_refused(const char *name, const char *top, const char *reason) {
    g_autoptr(GError) error = NULL;
    assert_null(find(name, top, &error));
    if (!strstr(error->message, reason))
        fail_msg("'%s' lacks '%s'", error->message, reason);
}

static void takes_only_what_the_top_uses(void **state) {
    (void)state;
    put("used/cpu.sv",
        "`include \"ops.vh\"\nmodule cpu; import types::*; case (1) 1: alu #(`WIDTH) a(); // bench b();\nendmodule");
    put("used/bench.v", "module bench; cpu c(); this is broken");
    put("used/sub/alu.v", "module alu; wire bench; initial $display(\"bench b();\"); endmodule");
    put("used/sub/ops.vh", "localparam NOP = 0;");
    put("used/types.sv", "package types; endpackage");
    put("used/widths.v", "`define WIDTH 8");
    put("used/other.v", "`define UNUSED 8");
    g_autoptr(zxc_sources) sources = find("used", "cpu", NULL);
    assert_files(sources, "widths.v (ops.vh) types.sv cpu.sv alu.v");
    const zxc_verilog_copy *header = sources->verilog->pdata[1], *top = sources->verilog->pdata[3];
    assert_non_null(strstr(top->text, header->name));
    g_autofree char *restored = zxc_sources_restore_paths(sources, header->name);
    assert_string_equal(restored, header->path);
}

static void finds_the_top_or_says_why_not(void **state) {
    (void)state;
    put("tops/a.vhd", "entity Outer is port (Mode, ce : in std_logic := '1'; x : in std_logic := '0'); end;\n"
                      "architecture r of outer is begin u: entity work.INNER port map (x); end;");
    put("tops/b.VHDL", "-- entity ghost is\nENTITY inner IS END;");
    g_autoptr(zxc_sources) sources = find("tops", NULL, NULL);
    assert_string_equal(sources->top, "Outer");
    assert_true(sources->top_is_vhdl);
    assert_int_equal(sources->vhdl->len, 2);
    assert_true(g_hash_table_contains(sources->high_inputs, "outer.mode"));
    assert_false(g_hash_table_contains(sources->high_inputs, "outer.x"));
    assert_refused("tops", "ghost", "no module or entity named ghost");
    put("tops/c.v", "module second; endmodule");
    assert_refused("tops", NULL, "Outer, second");
    assert_refused("absent", NULL, "does not exist");
}

static void never_picks_between_copies_silently(void **state) {
    (void)state;
    put("twins/core/cpu.v", "module cpu; alu a(); endmodule");
    put("twins/old/alu.v", "module alu; wire old; endmodule");
    put("twins/new/alu.v", "module alu; wire recent; endmodule");
    assert_refused("twins", "cpu", "alu is defined in both");
    put("twins/core/near.v", "module alu; endmodule");
    g_autoptr(zxc_sources) sources = find("twins", "cpu", NULL);
    assert_files(sources, "cpu.v near.v");
    assert_non_null(strstr(sources->notes->str, "old/alu.v"));
}

static void reads_file_lists(void **state) {
    (void)state;
    g_setenv("PARTS", "my parts", TRUE);
    put("lists/all.f", "// comment\n+incdir+inc +define+A=1+B -DA=2 -GW=8 /* more\n */ -Wall --top-module cpu\n"
                       "-F sub/more.f\ncpu.v # last\n");
    put("lists/sub/more.f", "\"../${PARTS}/alu.v\"");
    put("lists/my parts/alu.v", "module alu; endmodule module spare; endmodule");
    put("lists/inc/x.vh", "");
    put("lists/cpu.v", "`include \"x.vh\"\nmodule cpu; alu a(); endmodule");
    g_autoptr(zxc_sources) sources = find("lists/all.f", NULL, NULL);
    assert_files(sources, "(x.vh) alu.v cpu.v");
    assert_int_equal(sources->defines->len, 2);
    assert_string_equal(sources->defines->pdata[1], "A=2");
    assert_string_equal(sources->parameters->pdata[0], "W=8");

    put("lists/loop.f", "-f loop.f");
    assert_refused("lists/loop.f", NULL, "nest deeper");
    put("lists/option.f", "cpu.v\n--pipe-filter cat");
    assert_refused("lists/option.f", NULL, "option.f:2: the option --pipe-filter is not supported");
    put("lists/missing.f", "gone.v");
    assert_refused("lists/missing.f", NULL, "gone.v does not exist");
}

static void passes_over_verilators_own_options(void **state) {
    (void)state;
    put("flags/all.f",
        "--cc --exe --build -j 4 --Mdir obj -O3 --x-assign fast --trace-fst -CFLAGS \"-O2 -g\" --no-timing\n"
        "+1364-2005ext+v -DA -DB -UA -pvalue+W=3 lint.vlt bench.cpp -j cpu.v\n");
    put("flags/lint.vlt", "`verilator_config\n");
    put("flags/cpu.v", "module cpu; endmodule");
    g_autoptr(zxc_sources) sources = find("flags/all.f", NULL, NULL);
    assert_files(sources, "cpu.v");
    assert_int_equal(sources->defines->len, 1);
    assert_string_equal(sources->parameters->pdata[0], "W=3");
}

/* Each project names one of two versions of a module, and a file that is not there. */
static void assert_project(const char *name, const char *text) {
    put("project/rtl/cpu.v", "module cpu; alu a(); endmodule");
    put("project/rtl/New ALU.v", "module alu; endmodule");
    put("project/rtl/alu.v", "module alu; wire old; endmodule module spare; endmodule");
    put(name, text);
    g_autoptr(zxc_sources) sources = find(name, NULL, NULL);
    assert_files(sources, "cpu.v New ALU.v");
    assert_string_equal(sources->defines->pdata[0], "FAST=1");
    assert_string_equal(sources->parameters->pdata[0], "W=8");
    assert_int_equal(sources->data_files->len, 1);
    assert_non_null(strstr(sources->notes->str, "gone.v, which is not there"));
    g_autoptr(zxc_sources) part = find(name, "alu", NULL);
    assert_int_equal(part->parameters->len, 0);
}

static void reads_vendors_projects(void **state) {
    (void)state;
    put("project/ram.xco", "");
    put("project/rom.mif", "");
    put("project/rtl/parts.qip", "set_global_assignment -library \"x\" -name VERILOG_FILE \\\n"
                                 "  [file join $::quartus(qip_path) \"new alu.v\"]\n"
                                 "set_global_assignment -name MIF_FILE rom.mif\n");
    put("project/more.tcl",
        "set here [file dirname [info script]]; set_global_assignment -name QIP_FILE ${here}/rtl/parts.qip");
    assert_project("project/a.qsf",
                   "# set_global_assignment -name VERILOG_FILE rtl/alu.v\n"
                   "set_global_assignment -name TOP_LEVEL_ENTITY cpu\n"
                   "set_global_assignment -name VERILOG_FILE rtl\\cpu.v -hdl_version Verilog_2001\n"
                   "set_global_assignment -name VERILOG_MACRO \"FAST=1\"\n"
                   "set_global_assignment -name SDC_FILE a.sdc\nset_location_assignment PIN_1 -to A[0]\n"
                   "set_global_assignment -name VERILOG_FILE gone.v\nset_parameter -name W 8\nsource more.tcl\n");
    assert_project("project/a.xise",
                   "<?xml version='1.0'?><project><file xil_pn:name='rtl/cpu.v'/><file xil_pn:name='gone.v'/>"
                   "<file xil_pn:name='rtl/New ALU.v'><association xil_pn:name='Implementation'/></file>"
                   "<file xil_pn:name='rtl/alu.v'><association xil_pn:name='BehavioralSimulation'/></file>"
                   "<file xil_pn:name='ram.xco'/><property xil_pn:name='Implementation Top' xil_pn:value='Module|cpu'/>"
                   "<property xil_pn:name='Verilog Macros' xil_pn:value='FAST=1|B'/>"
                   "<property xil_pn:name='Generics, Parameters' xil_pn:value='W=8'/></project>");
    put("project/a.srcs/ram.xci", "");
    assert_project(
        "project/a.xpr",
        "<Project><FileSet Type='DesignSrcs'><File Path='$PPRDIR/rtl/cpu.v'/><File Path='$PPRDIR/gone.v'/>"
        "<File Path='$PPRDIR/rtl/New ALU.v'><Attr Name='UsedIn' Val='synthesis'/></File>"
        "<File Path='$PPRDIR/rtl/alu.v'><Attr Name='UserDisabled' Val='1'/></File>"
        "<Option Name='TopModule' Val='cpu'/><Define Name='FAST' Val='1'/><Generic Name='W' Val='8'/></FileSet>"
        "<FileSet Type='SimulationSrcs'><File Path='$PPRDIR/rtl/alu.v'/><Option Name='TopModule' "
        "Val='spare'/></FileSet>"
        "<FileSet Type='BlockSrcs'><File Path='$PSRCDIR/ram.xci'/><Option Name='TopModule' "
        "Val='ram'/></FileSet></Project>");
    put("project/cut.xpr", "<Project><File");
    assert_refused("project/cut.xpr", NULL, "cannot read the project");
    put("project/loop.qsf", "source loop.qsf");
    assert_refused("project/loop.qsf", NULL, "nest deeper");
    put("project/tcl.qip", "\nset_global_assignment -name VHDL_FILE [glob *.vhd]");
    assert_refused("project/tcl.qip", NULL, "tcl.qip:2 is passed over");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(takes_only_what_the_top_uses),        cmocka_unit_test(finds_the_top_or_says_why_not),
        cmocka_unit_test(never_picks_between_copies_silently), cmocka_unit_test(reads_file_lists),
        cmocka_unit_test(passes_over_verilators_own_options),  cmocka_unit_test(reads_vendors_projects),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
