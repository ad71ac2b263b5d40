/* Each edit of a small design is a refactoring, which must be proved, or a fault, which never may be. */
#include "tests/testing.h"

#include <string.h>

#include "rtl-bridge/compare/search.h"

#define LIST(...) ((const char *[]){__VA_ARGS__, NULL})

typedef enum { SAME, DIFFERS, NOT_PROVED } outcome;

typedef struct {
    outcome expected;
    const char *replacements[8]; /* pairs of an old text and a new */
    const char *changed;         /* the first change, or its origin */
    const char *line;            /* what stands on the line that it is traced to */
} edit;

static char *data_text(const char *name) {
    g_autofree char *path = g_build_filename(g_getenv("ZXCOSIM_SOURCE"), "tests/rtl-bridge/compare/data", name, NULL);
    char *text = NULL;
    assert_true(g_file_get_contents(path, &text, NULL, NULL));
    return text;
}

static void check_line(const zxc_logic_change *change, const char *text, const edit *e) {
    assert_string_equal(change->origin ? change->origin : change->name, e->changed);
    const zxc_hdl_line place = change->origin ? change->origin_place : change->place[ZXC_NEWER];
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    assert_in_range(place.line, 1, g_strv_length(lines));
    if (!strstr(lines[place.line - 1], e->line))
        fail_msg("%s is traced to '%s'", e->changed, lines[place.line - 1]);
}

static void check(const char *new_name, const char *new_text, const char *old_name, const char *old_text,
                  const edit *e) {
    g_autofree char *newer = scratch_file(new_name, new_text, strlen(new_text));
    g_autofree char *older = scratch_file(old_name, old_text, strlen(old_text));
    g_autoptr(GError) error = NULL;
    double seconds = 300;
    g_autoptr(zxc_logic_diff) diff = zxc_diff_logic(&(zxc_sim_request){.paths = LIST(newer), .top = "unit"},
                                                    &(zxc_sim_request){.paths = LIST(older)}, &seconds, &error);
    if (!diff)
        fail_msg("%s", error->message);
    zxc_counterexample *example = NULL;
    if (e->expected == DIFFERS && diff->changes->len)
        assert_int_equal(zxc_search_ports(diff, seconds, &example, NULL), ZXC_SEARCH_FOUND);
    const outcome result = example ? DIFFERS : diff->changes->len ? NOT_PROVED : SAME;
    zxc_counterexample_free(example);
    if (result != e->expected)
        fail_msg("'%s' gives %d, not %d (%s)", e->replacements[1], result, e->expected,
                 diff->changes->len ? g_array_index(diff->changes, zxc_logic_change, 0).name : "");
    if (e->changed)
        check_line(&g_array_index(diff->changes, zxc_logic_change, 0), new_text, e);
}

static void check_edits(const char *extension, const char *original, const edit *edits, size_t count) {
    g_autofree char *new_name = g_strconcat("new", extension, NULL), *old_name = g_strconcat("old", extension, NULL);
    for (const edit *e = edits; e < edits + count; e++) {
        g_autoptr(GString) text = g_string_new(original);
        for (size_t i = 0; i < G_N_ELEMENTS(e->replacements) && e->replacements[i]; i += 2)
            assert_true(g_string_replace(text, e->replacements[i], e->replacements[i + 1], 0) > 0);
        check(new_name, text->str, old_name, original, e);
    }
}

static void verilog_edits(void **state) {
    (void)state;
    static const edit edits[] = {
        {SAME, {"left", "first", "right", "second", "ram", "store", "total * 3", "(total << 2) - total"}},
        {SAME, {"left", "swap", "right", "left", "swap", "right"}},
        {SAME, {"left", "a", "right", "b", "== 10'h123", "+ 10'd1 == 10'h124", "== 10'h321", "- 10'd1 == 10'h320"}},
        {SAME,
         {"if (write) ram[address] <= data;", "if (write && data[0]) ram[address] <= data | 8'd1;\n"
                                              "else if (write) ram[~(~address + 10'd0)] <= data & 8'hFE;"}},
        {DIFFERS, {"left + right", "left | right"}, "total", "left | right"},
        {DIFFERS, {"posedge clk or posedge reset", "posedge clk"}, "count", "always"},
        {DIFFERS, {"posedge tick", "negedge tick"}, "halved", "negedge"},
        {DIFFERS, {"posedge tick", "posedge slow"}},
        {DIFFERS, {"tick = 0", "tick = 1"}, "tick", "tick = 1"},
        {DIFFERS, {"left = 0", "left"}},
        {DIFFERS, {"if (slow)", "if (slow && !write)"}, "held", "!write"},
        {DIFFERS, {"8'bz", "8'b0"}, "bus_out", "8'b0"},
        {DIFFERS, {"7'd0", "7'bx"}},
        {DIFFERS, {">>>", ">>"}, "mixed", ">>"},
        {DIFFERS, {"if (write) ram", "if (write && address != 700) ram"}, "ram", "700"},
        {DIFFERS, {"wire [7:0] total", "initial ram[77] = 1; wire [7:0] total"}},
        {DIFFERS, {"2: mixed", "// synopsys translate_off\n 3: mixed = 0;\n// synopsys translate_on\n 2: mixed"}},
        {NOT_PROVED, {"20'hFFFFF", "20'hFFFFE"}, "done", "FFFFE"},
        {NOT_PROVED, {"always @* if", "always @(slow) if"}},
        {NOT_PROVED, {"input slow,", "input slow, input spare,"}},
    };
    g_autofree char *text = data_text("unit.v");
    check_edits(".v", text, edits, G_N_ELEMENTS(edits));
}

static void vhdl_edits(void **state) {
    (void)state;
    static const edit edits[] = {
        {SAME, {"left", "first", "writes", "n", "ram", "store", "timer = x\"FFFFF\"", "timer > x\"FFFFE\""}},
        {DIFFERS, {"left + right", "left or right"}, "total", "left or right"},
        {DIFFERS, {"16#321#", "16#322#"}, "right", "16#322#"},
        {DIFFERS, {"writes <= x\"0\"", "writes <= x\"1\""}, "writes", "x\"1\""},
        {DIFFERS, {"rising_edge(tick)", "falling_edge(tick)"}, "half", "falling_edge"},
        {DIFFERS, {"std_logic := '0'", "std_logic := '1'"}},
        {DIFFERS, {" := x\"00\"", ""}},
        {DIFFERS, {"slow = '1'", "slow = '0'"}, "held", "slow = '0'"},
        {DIFFERS,
         {"    held <= data(1)", "held <= kept; kept <= data(1)", "signal is_less",
          "signal kept : std_logic := '1'; signal is_less"}},
        {DIFFERS, {"'Z'", "'0'"}},
        {DIFFERS, {"\"0000000\"", "\"000-000\""}},
        {DIFFERS, {"address)) <= data", "address xor 1)) <= data", "xor 1", "xor \"0000000001\""}, "ram", "xor"},
    };
    g_autofree char *text = data_text("unit.vhd");
    check_edits(".vhd", text, edits, G_N_ELEMENTS(edits));
}

/* The two readers share nothing but the gates, so each checks the other's arithmetic. */
static void the_languages_agree(void **state) {
    (void)state;
    g_autofree char *verilog = data_text("unit.v"), *vhdl = data_text("unit.vhd");
    check("new.vhd", vhdl, "old.v", verilog, &(edit){SAME, {"", "VHDL for Verilog"}});
}

static void an_enumeration_has_only_its_values(void **state) {
    (void)state;
    static const edit edits[] = {
        {SAME,
         {"case s is when a => s <= b; when b => s <= c; when c => s <= a; end case;",
          "if s = a then s <= b; elsif s = c then s <= a; else s <= c; end if;", "s = c else", "s > b else"}},
        {DIFFERS, {"when b => s <= c", "when b => s <= b"}},
    };
    check_edits(".vhd",
                "entity unit is port (clk : in bit; y : out bit); end;\n"
                "architecture rtl of unit is type t is (a, b, c); signal s : t; begin\n"
                "process (clk) begin if clk'event and clk = '1' then\n"
                "case s is when a => s <= b; when b => s <= c; when c => s <= a; end case;\n"
                "end if; end process; y <= '1' when s = c else '0'; end;\n",
                edits, G_N_ELEMENTS(edits));
}

/* Some releases of GHDL lose this constant, and then the difference cannot be shown. */
static void a_lost_constant_is_no_proof(void **state) {
    (void)state;
    check_edits(".vhd",
                "entity unit is port (a : in integer range 0 to 15; y : out bit_vector(7 downto 0)); end;\n"
                "architecture rtl of unit is type t is array (0 to 15) of bit_vector(7 downto 0);\n"
                "constant rom : t := (0 => x\"12\", others => x\"00\"); begin y <= rom(a); end;\n",
                &(edit){NOT_PROVED, {"12", "13"}}, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(verilog_edits),
        cmocka_unit_test(vhdl_edits),
        cmocka_unit_test(the_languages_agree),
        cmocka_unit_test(an_enumeration_has_only_its_values),
        cmocka_unit_test(a_lost_constant_is_no_proof),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
