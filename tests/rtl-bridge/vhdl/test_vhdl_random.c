/* Seeded random processes, full of branches, partial assignments and constants, must translate exactly. */
#include <stdlib.h>

#include "support/random.h"
#include "tests/rtl-bridge/vhdl/twins.h"
#include "tests/testing.h"

enum { SIGNALS = 16, STATEMENTS = 5, NESTING = 3 };

/* Signal s(n) belongs to process n / 2. A process that has no clock reads only the signals before its own. */
typedef struct {
    GString *text;
    zxc_random random;
    unsigned first_own, readable;
    bool has_races; /* it has what no test can hold against GHDL's delta cycles, such as clocks that logic makes */
} author;

static unsigned pick(author *a, unsigned bound) {
    return zxc_random_below(&a->random, bound);
}

static void write_bits(author *a, unsigned width, unsigned value) {
    g_string_append_c(a->text, '"');
    while (width--)
        g_string_append_c(a->text, value >> width & 1 ? '1' : '0');
    g_string_append_c(a->text, '"');
}

static void write_slice(author *a, unsigned width) {
    const unsigned which = pick(a, 4 + a->readable / 2), low = pick(a, 2) ? 0 : pick(a, 9 - width);
    if (which < 4)
        g_string_append(a->text, ((const char *[]){"a", "b", "c", "v"}[which]));
    else
        g_string_append_printf(a->text, "s%u", pick(a, a->readable));
    g_string_append_printf(a->text, "(%u downto %u)", low + width - 1, low);
}

static void write_value(author *a, unsigned width, unsigned depth) {
    static const char *const operators[] = {" + ", " - ", " and ", " or ", " xor "};
    const unsigned form = pick(a, depth ? 7 : 3);
    g_string_append(a->text, form == 3 ? "not (" : form == 0 || (form == 4 && width > 1) ? "unsigned'(" : "(");
    if (form == 0) {
        write_bits(a, width, pick(a, 256));
    } else if (form < 4) {
        write_slice(a, width);
    } else if (form == 4 && width > 1) {
        const unsigned high = 1 + pick(a, width - 1);
        write_value(a, high, depth - 1);
        g_string_append(a->text, " & ");
        write_value(a, width - high, depth - 1);
    } else {
        write_slice(a, width);
        g_string_append(a->text, operators[pick(a, G_N_ELEMENTS(operators))]);
        g_string_append_c(a->text, '(');
        write_value(a, width, depth - 1);
        g_string_append_c(a->text, ')');
    }
    g_string_append_c(a->text, ')');
}

static void write_condition(author *a, unsigned terms) {
    const unsigned width = 1 + pick(a, 2);
    write_slice(a, width);
    g_string_append(a->text, ((const char *[]){" = ", " /= ", " < ", " = "}[pick(a, 4)]));
    if (pick(a, 3))
        write_bits(a, width, pick(a, 4));
    else
        write_slice(a, width);
    if (terms > 1) {
        g_string_append(a->text, pick(a, 3) ? " and (" : " or (");
        write_condition(a, terms - 1);
        g_string_append_c(a->text, ')');
    }
}

static void write_assignment(author *a) {
    const unsigned width = pick(a, 2) ? 8 : 1 + pick(a, 7), low = pick(a, 9 - width), target = pick(a, 3);
    g_string_append_printf(a->text, target == 2 ? "v" : "s%u", a->first_own + target);
    if (width < 8)
        g_string_append_printf(a->text, "(%u downto %u)", low + width - 1, low);
    g_string_append(a->text, target == 2 ? " := " : " <= ");
    write_value(a, width, 2);
    g_string_append(a->text, ";\n");
}

static void write_statements(author *a, unsigned count, unsigned depth);

static void write_case(author *a, unsigned depth) {
    const unsigned width = 1 + pick(a, 5), values = 1U << width;
    g_string_append(a->text, "case ");
    write_slice(a, width);
    g_string_append(a->text, " is\n");
    for (unsigned value = pick(a, 2); value < values;) {
        g_string_append(a->text, "when ");
        write_bits(a, width, value++);
        for (unsigned more = pick(a, values / 2); more-- && value < values; value += 1 + pick(a, 2)) {
            g_string_append(a->text, " | ");
            write_bits(a, width, value);
        }
        g_string_append(a->text, " =>\n");
        write_statements(a, 1 + pick(a, 2), depth);
    }
    g_string_append(a->text, "when others =>\n");
    write_statements(a, pick(a, 2), depth);
    g_string_append(a->text, "end case;\n");
}

static void write_statements(author *a, unsigned count, unsigned depth) {
    while (count--) {
        const unsigned form = depth ? pick(a, 5) : 0;
        if (form < 2) {
            write_assignment(a);
        } else if (form == 2) {
            write_case(a, depth - 1);
        } else {
            g_string_append(a->text, "if ");
            write_condition(a, 1 + pick(a, 3));
            g_string_append(a->text, " then\n");
            write_statements(a, 1 + pick(a, 2), depth - 1);
            g_string_append(a->text, "else\n");
            write_statements(a, pick(a, 3), depth - 1);
            g_string_append(a->text, "end if;\n");
        }
    }
}

/* A divided clock, a gated one, a latch, a reset to a value that varies, and a RAM with a port on each clock. */
static const char racing_declarations[] = "signal half, gated : std_logic := '0';\n"
                                          "signal loaded, word : unsigned(7 downto 0) := x\"00\";\n"
                                          "type words is array (0 to 15) of unsigned(7 downto 0);\n"
                                          "signal ram : words := (others => x\"00\");\n";
static const char racing_statements[] = "half <= not half when rising_edge(clk2);\n"
                                        "gated <= clk and a(7);\n"
                                        "held <= s0 when b(6) = '1';\n"
                                        "loaded <= b when c(7 downto 5) = \"111\" else s4 when rising_edge(clk);\n"
                                        "process (clk) begin if rising_edge(clk) and c(4) = '1' then "
                                        "ram(to_integer(a(3 downto 0))) <= s8; end if; end process;\n"
                                        "word <= ram(to_integer(b(3 downto 0))) when rising_edge(clk2);\n"
                                        "z <= held & loaded & word & ram(to_integer(s12(3 downto 0)));\n";

static void write_process(author *a, unsigned number) {
    static const char *const edges[] = {"rising_edge(clk)", "falling_edge(clk)", "rising_edge(clk2)",
                                        "rising_edge(half)", "rising_edge(gated)"};
    const bool clocked = number % 2 == 0, resets = number % 4 == 0;
    const unsigned own = a->first_own = 2 * number;
    a->readable = clocked ? SIGNALS : own;
    g_string_append(a->text, "process (all)\nvariable v : unsigned(7 downto 0) := x\"00\";\nbegin\n");
    if (resets)
        g_string_append_printf(a->text, "if c(3 downto 0) = x\"0\" then s%u <= x\"C5\"; els", own);
    if (clocked)
        g_string_append_printf(a->text, "if %s then\n",
                               a->has_races ? edges[pick(a, G_N_ELEMENTS(edges))] : edges[number % 3 == 0]);
    else
        g_string_append_printf(a->text, "s%u <= x\"1B\"; s%u <= a; v := x\"E2\";\n", own, own + 1);
    write_statements(a, STATEMENTS, NESTING);
    g_string_append_printf(a->text, "if b(1 downto 0) = \"00\" then s%u <= v xor c; s%u <= b; end if;\n", own, own + 1);
    g_string_append_printf(a->text, "%send process;\ny%u <= s%u & s%u;\n", clocked ? "end if;\n" : "", number, own,
                           own + 1);
}

static char *write_design(bool has_races) {
    const char *seed = g_getenv("ZXCOSIM_SEED");
    author a = {.text = g_string_new("library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;\n"
                                     "entity tangle is port (clk : in std_logic; a, b, c : in unsigned(7 downto 0)"),
                .random = {seed ? strtoull(seed, NULL, 10) : 1},
                .has_races = has_races};
    g_string_append(a.text,
                    has_races ? "; clk2 : in std_logic; z : out unsigned(31 downto 0); held : out unsigned(7 downto 0)"
                              : "");
    for (unsigned i = 0; i < SIGNALS / 2; i++)
        g_string_append_printf(a.text, "; y%u : out unsigned(15 downto 0)", i);
    g_string_append(a.text, "); end;\narchitecture random of tangle is\n");
    for (unsigned i = 0; i < SIGNALS; i++)
        g_string_append_printf(a.text, "signal s%u : unsigned(7 downto 0) := x\"%02X\";\n", i,
                               i % 8 ? pick(&a, 256) : 0xC5);
    g_string_append_printf(a.text, "%sbegin\n%s", has_races ? racing_declarations : "",
                           has_races ? racing_statements : "");
    for (unsigned i = 0; i < SIGNALS / 2; i++)
        write_process(&a, i);
    return g_string_free(g_string_append(a.text, "end;\n"), false);
}

/* ZXCOSIM_SEED chooses another design. */
static void a_random_design_translates_exactly(void **state) {
    (void)state;
    g_autofree char *text = write_design(false);
    g_autofree char *path = scratch_file("tangle.vhd", text, strlen(text));
    assert_twins_agree(&(zxc_sim_request){.paths = (const char *[]){path, NULL}}, 1500);
}

static void the_fast_translation_equals_the_plain_one(void **state) {
    (void)state;
    g_autofree char *text = write_design(true);
    g_autofree char *path = scratch_file("tangle.vhd", text, strlen(text));
    const char *const exposed[] = {"s3", "s4", "loaded", NULL};
    assert_fast_equals_plain(&(zxc_sim_request){.paths = (const char *[]){path, NULL}, .exposed = exposed}, 200000);
}

int main(void) {
    need_ghdl();
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_random_design_translates_exactly),
                                       cmocka_unit_test(the_fast_translation_equals_the_plain_one)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
