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
    put("lists/option.f", "cpu.v\n--exe");
    assert_refused("lists/option.f", NULL, "option.f:2: the option --exe is not supported");
    put("lists/missing.f", "gone.v");
    assert_refused("lists/missing.f", NULL, "gone.v does not exist");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(takes_only_what_the_top_uses),
        cmocka_unit_test(finds_the_top_or_says_why_not),
        cmocka_unit_test(never_picks_between_copies_silently),
        cmocka_unit_test(reads_file_lists),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
