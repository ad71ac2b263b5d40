/* The stand-ins for vendors' memories, against what the vendors' manuals say of each option. */
#include <string.h>

#include "rtl-bridge/vhdl/source/memory_image.h"
#include "support/random.h"
#include "tests/rtl-bridge/vhdl/twins.h"
#include "tests/testing.h"

enum { WORDS = 16, CLOCKS = 400 };

typedef struct {
    unsigned write, other_write, enable, address, other_address, data, lanes;
} inputs;

typedef struct {
    unsigned shared[WORDS], halves[WORDS], cells[WORDS], generated[WORDS], luts[WORDS];
    unsigned hex_read, generated_read;
    unsigned hex_rom, new_data, old_data, narrow, block_ram, block_rom;
} memories;

#define MIF_WORDS \
    { 7, 9, 20, 30, 255, 9, 7, 9, 7, 9, 7, 9, 200, 9, 7, 9 }
#define HEX_WORDS \
    { 0x1234, 0x5678, 0x9ABC, 0xDEF0, [15] = 0xCAFE }

static const unsigned hex_words[WORDS] = HEX_WORDS, coe_words[WORDS] = {0xA1, 0xB2, 0xC3};

static void clock_intel(memories *m, const inputs *in) {
    const unsigned low = in->data & 0xFF, high = in->data >> 8;
    m->hex_rom = m->hex_read;
    m->hex_read = hex_words[in->address];
    m->old_data = m->shared[in->other_address];
    if (in->enable) {
        m->new_data = in->write ? low : m->shared[in->address];
        m->shared[in->address] = m->new_data;
        m->narrow = m->halves[in->other_address];
    }
    if (in->other_write)
        m->shared[in->other_address] = high;
    for (unsigned lane = 0; lane < 2; lane++) {
        const unsigned mask = 0xFFU << 8 * lane;
        if (in->write && (in->lanes >> lane & 1)) {
            m->halves[in->address % 8 * 2 + lane] = lane ? high : low;
            m->cells[in->address] = (m->cells[in->address] & ~mask) | (in->data & mask);
        }
    }
}

static void clock_xilinx(memories *m, const inputs *in) {
    if (in->enable) {
        m->block_ram = m->generated_read;
        m->generated_read = m->generated[in->address];
        if (in->lanes & 1)
            m->generated[in->address] = in->data & 0xFF;
    }
    m->block_rom = in->write ? 0x5A : coe_words[in->address];
    if (in->write && (in->lanes & 2))
        m->luts[in->address] = in->data & 0xFF;
}

/* Nothing is written at first, so that the contents show. Two writes to one word are undefined. */
static inputs drive(zxc_sim *sim, zxc_random *random, unsigned clock) {
    inputs in = {.enable = 1, .address = clock % WORDS, .other_address = clock % WORDS};
    if (clock > WORDS) {
        const unsigned bits = (unsigned)zxc_random_next(random);
        in = (inputs){bits & 1,       bits >> 1 & 1, (bits & 0xC) != 0, bits >> 4 & 15,
                      bits >> 8 & 15, bits >> 16,    bits >> 12 & 3};
        in.other_write &= !(in.write && in.address == in.other_address);
    }
    const char *const names[] = {"write", "other_write", "enable", "address", "other_address", "data", "lanes"};
    const unsigned values[] = {in.write, in.other_write, in.enable, in.address, in.other_address, in.data, in.lanes};
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++)
        zxc_port_set(zxc_sim_port(sim, names[i]), values[i]);
    for (unsigned level = 0; level < 2; level++) {
        zxc_port_set(zxc_sim_port(sim, "clk"), level);
        assert_true(zxc_sim_eval(sim));
    }
    return in;
}

static void expect(const zxc_sim *sim, const char *name, unsigned value, unsigned clock) {
    if (zxc_port_get(zxc_sim_port(sim, name)) != value)
        fail_msg("clock %u: %s is %X, expected %X", clock, name, (unsigned)zxc_port_get(zxc_sim_port(sim, name)),
                 value);
}

static void check_memories(zxc_simulator simulator) {
    g_autofree char *path = g_build_filename(g_getenv("ZXCOSIM_SOURCE"), "tests/rtl-bridge/vhdl/data/vendor", NULL);
    GError *error = NULL;
    g_autoptr(zxc_design) design =
        zxc_design_build(&(zxc_sim_request){.paths = (const char *[]){path, NULL}, .simulator = simulator}, &error);
    g_autoptr(zxc_sim) sim = design ? zxc_sim_open(design, &error) : NULL;
    if (!sim)
        fail_msg("%s", error->message);
    assert_string_equal(zxc_design_notes(design), "");
    memories m = {.shared = MIF_WORDS, .halves = MIF_WORDS, .cells = HEX_WORDS};
    for (unsigned i = 0; i < WORDS; i++) {
        m.generated[i] = coe_words[i] ? coe_words[i] : 0xE3;
        m.luts[i] = 99;
    }
    zxc_random random = {1};
    for (unsigned clock = 0; clock < CLOCKS; clock++) {
        const inputs in = drive(sim, &random, clock);
        clock_intel(&m, &in);
        clock_xilinx(&m, &in);
        expect(sim, "hex_rom", m.hex_rom, clock);
        expect(sim, "new_data", m.new_data, clock);
        expect(sim, "old_data", m.old_data, clock);
        expect(sim, "narrow", m.narrow, clock);
        expect(sim, "cells", m.cells[in.other_address], clock);
        expect(sim, "block_ram", m.block_ram, clock);
        expect(sim, "block_rom", m.block_rom, clock);
        expect(sim, "lut_ram", m.luts[in.other_address], clock);
    }
}

static void translated_memories_follow_their_options(void **state) {
    (void)state;
    check_memories(ZXC_SIMULATOR_VERILATOR);
}

static void simulated_memories_follow_their_options(void **state) {
    (void)state;
    check_memories(ZXC_SIMULATOR_GHDL);
}

static void assert_refused(const char *declarations, const char *statement, const char *reason) {
    g_autofree char *text = g_strdup_printf(
        "library ieee, altera_mf; use ieee.std_logic_1164.all;\n"
        "use altera_mf.altera_mf_components.all;\n"
        "entity top is port (a : in std_logic_vector(0 downto 0); q : out std_logic_vector(0 downto 0)); end;\n"
        "architecture rtl of top is %s begin u : %s; end;",
        declarations, statement);
    g_autofree char *path = scratch_file("top.vhd", text, strlen(text));
    g_autoptr(GError) error = NULL;
    g_autoptr(zxc_design) design = zxc_design_build(&(zxc_sim_request){.paths = (const char *[]){path, NULL}}, &error);
    g_autoptr(zxc_sim) sim = design ? zxc_sim_open(design, &error) : NULL;
    assert_null(sim);
    if (!strstr(error->message, reason))
        fail_msg("'%s' lacks '%s'", error->message, reason);
}

static void what_cannot_stand_in_is_refused(void **state) {
    (void)state;
    assert_refused("component fifo is generic (n : natural := 1); port (a : in std_logic_vector(0 downto 0); "
                   "q : out std_logic_vector(0 downto 0)); end component;",
                   "fifo port map (a, q)",
                   "entity fifo is\n    generic (\n        n : natural := 1);\n    port (\n        a : in "
                   "std_logic_vector(0 downto 0);");
    assert_refused("", "entity work.pll port map (inclk => a, c0 => q)",
                   "port (\n        inclk : ?;\n        c0 : ?);");
    assert_refused("", "altsyncram generic map (address_aclr_a => \"CLEAR0\") port map (address_a => a, q_a => q)",
                   "cannot clear its address");
    g_free(scratch_file("cut.mif", "WIDTH=1;", strlen("WIDTH=1;")));
    assert_refused("", "altsyncram generic map (init_file => \"cut.mif\") port map (address_a => a, q_a => q)",
                   "cut.mif: it lacks CONTENT BEGIN");
}

static void bad_contents_are_refused(void **state) {
    (void)state;
    static const char *const entries[] = {"0 : 2;", "0;", "[3..1] : 1;", "FFFFFFFF : 1;", "0 : ;"};
    for (size_t i = 0; i < G_N_ELEMENTS(entries); i++) {
        g_autofree char *text = g_strconcat("WIDTH=4; DATA_RADIX=BIN; CONTENT BEGIN ", entries[i], " END;", NULL);
        assert_null(zxc_parse_mif(text, NULL));
    }
    bool is_dense = false;
    assert_null(zxc_parse_word_hex(":0100000012EE\n:00000001FF\n", 1, &is_dense, NULL));
    assert_null(zxc_parse_word_hex(":0100000012ED\n", 1, &is_dense, NULL));
    assert_null(zxc_parse_coe("memory_initialization_vector=1;", 8, NULL));
}

int main(void) {
    need_ghdl();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(translated_memories_follow_their_options),
        cmocka_unit_test(simulated_memories_follow_their_options),
        cmocka_unit_test(what_cannot_stand_in_is_refused),
        cmocka_unit_test(bad_contents_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
