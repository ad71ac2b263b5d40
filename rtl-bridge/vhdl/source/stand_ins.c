#include "rtl-bridge/vhdl/source/stand_ins.h"

#define CONTEXT "library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;\n"

static bool has_only(const GArray *ports, const char *const *names) {
    for (unsigned i = 0; i < ports->len; i++) {
        if (!g_strv_contains(names, g_array_index(ports, zxc_interface_item, i).name->word)) {
            return false;
        }
    }
    return true;
}

static bool has(const GArray *ports, const char *name, const char *suffix) {
    g_autofree char *whole = g_strconcat(name, suffix, NULL);
    return zxc_interface_find(ports, whole) != NULL;
}

static void begin_architecture(GString *text, const char *storage, const char *address, const char *data) {
    g_string_append_printf(text,
                           "    type words is array (2 ** %s'length - 1 downto 0) of std_logic_vector(%s'range);\n"
                           "    %s ram : words := (others => (others => '0'));\nbegin\n",
                           address, data, storage);
}

/* Distributed memory: written on the clock, and read at once. */
static bool write_distributed_ram(GString *text, const GArray *ports) {
    static const char *const names[] = {"a", "d", "dpra", "clk", "we", "spo", "dpo", NULL};
    if (!has_only(ports, names) || !has(ports, "a", "") || !has(ports, "d", "") || !has(ports, "clk", "") ||
        !has(ports, "we", "") || has(ports, "dpo", "") != has(ports, "dpra", "")) {
        return false;
    }
    begin_architecture(text, "signal", "a", "d");
    g_string_append(text, "    process (clk) begin\n"
                          "        if rising_edge(clk) then\n"
                          "            if we = '1' then ram(to_integer(unsigned(a))) <= d; end if;\n"
                          "        end if;\n"
                          "    end process;\n");
    if (has(ports, "spo", "")) {
        g_string_append(text, "    spo <= ram(to_integer(unsigned(a)));\n");
    }
    if (has(ports, "dpo", "")) {
        g_string_append(text, "    dpo <= ram(to_integer(unsigned(dpra)));\n");
    }
    return true;
}

/* In the generator's default mode a port shows the word that it writes, and has no output register. */
static void write_block_port(GString *text, const GArray *ports, const char *side, const char *assign) {
    g_autoptr(GString) body = g_string_new("    process (clk@) begin\n        if rising_edge(clk@) then\n");
    g_string_append(body, has(ports, "en", side) ? "        if en@ = '1' then\n" : "        if true then\n");
    if (has(ports, "dout", side)) {
        g_string_append(body, "            word_@ <= ram(to_integer(unsigned(addr@)));\n");
    }
    if (has(ports, "din", side)) {
        g_string_append_printf(body,
                               "            assert we@'length = 1 report \"byte enables have no stand-in\";\n"
                               "            if we@(we@'low) = '1' then\n"
                               "                ram(to_integer(unsigned(addr@))) %s din@;\n"
                               "                word_@ <= din@;\n"
                               "            end if;\n",
                               assign);
    }
    g_string_append(body, "        end if;\n        end if;\n    end process;\n");
    if (has(ports, "dout", side)) {
        g_string_append(body, "    dout@ <= word_@;\n");
    }
    g_string_replace(body, "@", side, 0);
    g_string_append(text, body->str);
}

static bool write_block_ram(GString *text, const GArray *ports) {
    static const char *const names[] = {"clka", "ena", "wea",   "addra", "dina",  "douta", "clkb",
                                        "enb",  "web", "addrb", "dinb",  "doutb", NULL};
    if (!has_only(ports, names) || !has(ports, "clka", "") || !has(ports, "addra", "") || !has(ports, "dina", "")) {
        return false;
    }
    bool two_writers = has(ports, "dinb", "");
    g_string_append(text, "    signal word_a, word_b : std_logic_vector(dina'range) := (others => '0');\n");
    begin_architecture(text, two_writers ? "shared variable" : "signal", "addra", "dina");
    write_block_port(text, ports, "a", two_writers ? ":=" : "<=");
    if (has(ports, "clkb", "")) {
        write_block_port(text, ports, "b", ":=");
    }
    return true;
}

/* The ports' types may come from any of the user's packages that the component's declaration can see. */
static void use_packages(GString *text, const zxc_unit *unit) {
    for (unsigned i = 0; i < unit->keyword; i++) {
        if (zxc_tokens_match(unit->file, i, "use work . ? . all")) {
            g_string_append_printf(text, "use work.%s.all;\n", zxc_token_at(unit->file, i + 3)->text);
        }
    }
    if (unit->kind == ZXC_UNIT_PACKAGE) {
        g_string_append_printf(text, "use work.%s.all;\n", unit->name);
    }
}

char *zxc_ram_stand_in(const zxc_unit *unit, unsigned keyword) {
    const zxc_vhdl_file *file = unit->file;
    g_autoptr(GArray) ports = zxc_interface_list(file, keyword, "port");
    const char *name = zxc_token_at(file, keyword + 1)->text;
    unsigned first = keyword + 2 + zxc_tokens_match(file, keyword + 2, "is");
    g_autofree char *interface = zxc_tokens_text(file, first, zxc_tokens_find(file, first, file->tokens->len, "end"));
    g_autoptr(GString) text = g_string_new(ZXC_STAND_IN_MARK "\n" CONTEXT);
    use_packages(text, unit);
    g_string_append_printf(text, "entity %s is %s end;\narchitecture stand_in of %s is\n", name, interface, name);
    if (!write_distributed_ram(text, ports) && !write_block_ram(text, ports)) {
        return NULL;
    }
    return g_strconcat(text->str, "end;\n", NULL);
}

#define BUFFER_PORTS "port (o : out std_ulogic; i : in std_ulogic);"
#define RAM16_PORTS                                          \
    "generic (init : bit_vector(15 downto 0) := x\"0000\");" \
    " port (dpo, spo : out std_ulogic; a0, a1, a2, a3, d, dpra0, dpra1, dpra2, dpra3, wclk, we : in std_ulogic);"

const char *zxc_vendor_unit(const char *name) {
    static const struct {
        const char *name, *text;
    } units[] = {
        {"vcomponents", CONTEXT "package vcomponents is\n"
                                "    component bufg " BUFFER_PORTS " end component;\n"
                                "    component ram16x1d " RAM16_PORTS " end component;\n"
                                "end;\n"},
        {"bufg", CONTEXT "entity bufg is " BUFFER_PORTS " end;\n"
                         "architecture stand_in of bufg is begin o <= i; end;\n"},
        {"ram16x1d", CONTEXT "entity ram16x1d is " RAM16_PORTS " end;\n"
                             "architecture stand_in of ram16x1d is\n"
                             "    signal bits : std_ulogic_vector(15 downto 0) := to_stdulogicvector(init);\n"
                             "begin\n"
                             "    process (wclk) begin\n"
                             "        if rising_edge(wclk) then\n"
                             "            if we = '1' then bits(to_integer(unsigned'(a3, a2, a1, a0))) <= d; end if;\n"
                             "        end if;\n"
                             "    end process;\n"
                             "    spo <= bits(to_integer(unsigned'(a3, a2, a1, a0)));\n"
                             "    dpo <= bits(to_integer(unsigned'(dpra3, dpra2, dpra1, dpra0)));\n"
                             "end;\n"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(units); i++) {
        if (g_str_equal(units[i].name, name)) {
            return units[i].text;
        }
    }
    return NULL;
}
