#include <string.h>

#include "rtl-bridge/line_coverage.h"
#include "tests/rtl-bridge/vhdl/twins.h"
#include "tests/testing.h"

static const char source[] =
    /*  1 */ "library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;\n"
             /*  2 */ "entity arms is generic (spare : boolean := false);\n"
             /*  3 */ "  port (clk, reset : in std_logic; d : in std_logic_vector(1 downto 0);\n"
             /*  4 */ "        q, r, s : out std_logic; t : out std_logic_vector(1 downto 0)); end;\n"
             /*  5 */ "architecture rtl of arms is\n"
             /*  6 */ "  function flip(b : std_logic) return std_logic is begin if b = '1' then return '0'; end if; "
             "return '1'; end;\n"
             /*  7 */ "begin\n"
             /*  8 */ "  main : process (clk, reset) begin\n"
             /*  9 */ "    if reset = '1' then q <= '0';\n"
             /* 10 */ "    elsif rising_edge(clk) then\n"
             /* 11 */ "      case d is when \"00\" =>\n"
             /* 12 */ "        when \"01\" => q <= flip(d(1));\n"
             /* 13 */ "        when others => q <= '0'; end case;\n"
             /* 14 */ "      if spare then q <= '1'; end if;\n"
             /* 15 */ "    end if;\n"
             /* 16 */ "  end process;\n"
             /* 17 */ "  r <= '1' when unsigned(d) = to_unsigned(-1, 2) else\n"
             /* 18 */ "       '0' when d = \"10\" else clk;\n"
             /* 19 */ "  with d select s <= '1' when \"00\" | \"10\",\n"
             /* 20 */ "                     '0' when others;\n"
             /* 21 */ "  bits : for i in 0 to 1 generate process (d) begin\n"
             /* 22 */ "    if d(i) = '1' then t(i) <= '0';\n"
             /* 23 */ "    else t(i) <= '1'; end if;\n"
             /* 24 */ "  end process; end generate;\n"
             /* 25 */ "end;\n";

static void set(zxc_sim *sim, const char *name, uint64_t value) {
    zxc_port_set(zxc_sim_port(sim, name), value);
    assert_true(zxc_sim_eval(sim));
}

static void each_arm_is_counted_on_its_own_line(void **state) {
    (void)state;
    g_autofree char *path = scratch_file("arms.vhd", source, strlen(source));
    g_autoptr(GError) error = NULL;
    g_autoptr(zxc_design) design =
        zxc_design_build(&(zxc_sim_request){.paths = (const char *[]){path, NULL}, .line_coverage = true}, &error);
    if (!design)
        fail_msg("%s", error->message);
    g_autoptr(zxc_sim) sim = zxc_sim_open(design, NULL);
    size_t ports = 0;
    zxc_sim_ports(sim, &ports);
    assert_int_equal(ports, 7);
    /* The clock rises only while d is 1, so the arms for 0 and 2 count outside the clocked process alone. */
    set(sim, "d", 0);
    set(sim, "d", 2);
    set(sim, "d", 1);
    set(sim, "clk", 1);
    assert_int_equal(zxc_port_get(zxc_sim_port(sim, "q")), 1);

    g_autofree char *counts = scratch_path("counts.dat"), *lcov = scratch_path("lcov.info");
    g_autoptr(zxc_line_coverage) coverage = zxc_line_coverage_new();
    assert_true(zxc_sim_write_coverage(sim, counts, NULL) && zxc_line_coverage_add(coverage, counts, NULL));
    g_autoptr(GPtrArray) points = zxc_line_coverage_points(coverage);
    g_autoptr(GString) summary = g_string_new("");
    for (guint i = 0; i < points->len; i++) {
        const zxc_coverage_point *point = points->pdata[i];
        assert_string_equal(point->path, path);
        g_string_append_printf(summary, "%u %s %d, ", point->line, point->kind, (int)point->hits);
    }
    assert_string_equal(summary->str, "9 if 0, 10 elsif 1, 11 when 0, 12 when 1, 13 when 0, 14 else 1, 17 when 0, 18 "
                                      "when 1, 18 else 1, 19 when 1, 20 when 1, 22 if 1, 23 else 1, ");

    g_autofree char *text = NULL;
    assert_true(zxc_line_coverage_write_lcov(coverage, lcov, NULL) && g_file_get_contents(lcov, &text, NULL, NULL));
    assert_non_null(strstr(text, "/arms.vhd\nBRDA:9,0,0,0\nDA:9,0\n"));
    assert_non_null(strstr(text, "BRDA:18,0,0,1\nBRDA:18,0,1,1\nDA:18,2\n"));
    assert_true(g_str_has_suffix(text, "BRF:13\nBRH:9\nLF:12\nLH:8\nend_of_record\n"));
}

int main(void) {
    need_ghdl();
    const struct CMUnitTest tests[] = {cmocka_unit_test(each_arm_is_counted_on_its_own_line)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
