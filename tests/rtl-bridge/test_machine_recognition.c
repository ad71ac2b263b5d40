/* Finding a machine's ports and its CPU's bus, which needs no simulator. */
#include <string.h>

#include "rtl-bridge/machine/cpu_bus.h"
#include "rtl-bridge/machine/identity.h"
#include "rtl-bridge/machine/recognise.h"
#include "rtl-bridge/machine/terminals.h"
#include "rtl-bridge/vhdl/load.h"
#include "tests/testing.h"

#define HEAD "[zxcosim]\nversion = 1\n"

static void assert_has(const char *text, const char *part) {
    if (!strstr(text, part))
        fail_msg("'%s' lacks '%s'", text, part);
}

/* The standard ports, but that the one called `standard` has another name and width. Returns the mapping or the error.
 */
static char *recognise(const char *standard, const char *name, unsigned width, const char *settings) {
    g_autoptr(GArray) ports = g_array_new(FALSE, TRUE, sizeof(zxc_port));
    for (const zxc_machine_terminal *each = zxc_machine_terminal_table;
         each < zxc_machine_terminal_table + zxc_machine_terminals.count; each++) {
        const bool differs = strcmp(each->name, standard) == 0;
        g_array_append_val(ports, ((zxc_port){.name = differs ? name : each->name,
                                              .direction = each->direction,
                                              .width = differs ? width : each->width}));
    }
    g_autoptr(GError) error = NULL;
    g_autofree char *text = g_strconcat(HEAD, settings, NULL);
    g_autoptr(zxc_configuration) configuration = zxc_configuration_parse("m.ini", text, &error);
    const zxc_port *first = &g_array_index(ports, zxc_port, 0);
    g_autoptr(zxc_attachment) attachment =
        configuration ? zxc_recognise_machine("top", first, ports->len, configuration, &error) : NULL;
    return attachment ? zxc_attachment_describe(attachment, first, ports->len) : g_strdup(error->message);
}

static void ports_are_recognised_or_asked_for(void **state) {
    (void)state;
    static const struct {
        const char *standard, *name;
        unsigned width;
        const char *settings, *result;
    } cases[] = {
        {"i_RESET", "rst_n_i", 1, "", "i_RESET=!rst_n_i"},
        {"i_RESET", "i_RESET_SOFT", 1, "", "i_RESET=i_RESET_SOFT"},
        {"i_CLK_28", "clock28", 1, "[pins]\ni_clk_28 = CLOCK28", "i_CLK_28=clock28"},
        {"o_I2C_SCL_n", "i2c_scl_o", 1, "", "o_I2C_SCL_n=i2c_scl_o"},
        {"i_JOY_LEFT", "i_JOY_LEFT", 11, "", "i_JOY_LEFT[10:0]=i_JOY_LEFT"},
        {"o_RAM_A_ADDR", "o_RAM_A_ADDR", 24, "", "o_RAM_A_ADDR=o_RAM_A_ADDR[20:0]"},
        {"o_AUDIO_L", "o_AUDIO_L", 16, "", "o_AUDIO_L = ?  # 13 wide, but o_AUDIO_L is 16 wide"},
        {"o_AUDIO_L", "o_AUDIO_L", 16, "[pins]\no_AUDIO_L = o_AUDIO_L[15:3]", "o_AUDIO_L=o_AUDIO_L[15:3]"},
        {"i_RESET", "restart", 1, "", "i_RESET = ?  # an input, 1 wide\n# not wired: restart (input, 1 wide)"},
        {"i_RESET", "restart", 1, "[pins]\ni_RESET = none", "m.ini:4: a machine must have i_RESET"},
        {"", "", 0, "[pins]\ni_RESET = cpu_m1_n", "cpu_m1_n is an inner signal, which cannot be driven"},
        {"", "", 0, "[pins]\ncpu_aa = cpu_a", "did you mean cpu_a?"},
        {"", "", 0, "[clock]\nidle_clocks = 1", "[clock] is for a CPU alone"},
        {"", "", 0, "[identity]\nboard_issue = 16", "from 0 to 0xF"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *result = recognise(cases[i].standard, cases[i].name, cases[i].width, cases[i].settings);
        assert_has(result, cases[i].result);
    }
}

/* Returns the [pins] that result, the generics, and the pins that only the CPU drives; or the error. */
static char *plan(const char *name, const char *source, const char *settings) {
    g_autofree char *path = scratch_file(name, source, strlen(source)), *text = g_strconcat(HEAD, settings, NULL);
    g_autoptr(zxc_sources) sources =
        zxc_sources_find(&(zxc_sim_request){.paths = (const char *[]){path, NULL}, .top = "top"}, NULL);
    g_autoptr(zxc_vhdl_design) vhdl = zxc_vhdl_read(sources, NULL);
    g_autoptr(zxc_configuration) configuration = zxc_configuration_parse("m.ini", text, NULL);
    g_autoptr(GError) error = NULL;
    zxc_pins cpu_only = 0;
    g_auto(GStrv) exposed = zxc_find_cpu_bus(sources, vhdl, configuration, &cpu_only, &error);
    if (!exposed)
        return g_strdup(error->message);
    GString *result = g_string_new(cpu_only & ZXC_A ? "at the CPU:" : "shared:");
    for (guint i = 0; i < configuration->pins->len; i++) {
        const zxc_setting *pin = &g_array_index(configuration->pins, zxc_setting, i);
        g_string_append_printf(result, " %s=%s", pin->name, pin->value);
    }
    g_autoptr(GStrvBuilder) parameters = g_strv_builder_new();
    zxc_identity identity;
    zxc_settle_generics(sources, vhdl, configuration, &identity, parameters);
    g_auto(GStrv) generics = g_strv_builder_end(parameters);
    for (char **generic = generics; *generic; generic++)
        g_string_append_printf(result, " %s", *generic);
    return g_string_free(result, FALSE);
}

#define VERILOG_CPU                                                                                           \
    "z80 u (.A(za), .DI(di), .DO(zo), .M1_n(m1), .MREQ_n(zm), .IORQ_n(zi), .RD_n(zr), .WR_n(zw), .HALT_n(), " \
    ".NMI_n(n1 & n2), .RESET_n(!rst));"

static void the_bus_is_found_from_the_cpus_instance(void **state) {
    (void)state;
    g_autofree char *switched =
        plan("a.v",
             "module top; core inner(); endmodule module core; " VERILOG_CPU
             "wire [15:0] other = late ? 0 : za; assign {addr, out} = dma ? {da, dd} : {za, zo};"
             "assign {m, i, r, w} = dma ? {dm, dio, dr, dw} : {zm | mask, zi, zr, zw}; endmodule",
             "");
    assert_string_equal(switched, "shared: cpu_a=inner.addr cpu_di=inner.di cpu_do=inner.out cpu_m1_n=inner.m1 "
                                  "cpu_mreq_n=inner.m cpu_iorq_n=inner.i cpu_rd_n=inner.r cpu_wr_n=inner.w "
                                  "z80_nmi_n=inner.u.NMI_n reset=inner.rst");
    g_autofree char *direct = plan("b.v", "module top; wire cpu_di;" VERILOG_CPU "endmodule", "");
    assert_has(direct, "at the CPU: cpu_a=za cpu_di=cpu_di");
    g_autofree char *misspelt = plan("c.v", "module top; wire address; endmodule", "[pins]\ncpu_a = adress");
    assert_has(misspelt, "m.ini:4: the top has no signal adress; did you mean address?");
}

static void vhdl_gives_its_bus_and_its_identity(void **state) {
    (void)state;
    static const char source[] =
        "entity board is generic (g_version : unsigned(7 downto 0) := X\"31\"; g_board_issue : natural := 2); end;\n"
        "entity top is generic (g_version, g_sub_version : unsigned(7 downto 0); g_machine_id : natural := 1; "
        "g_board_issue : natural); end;\n"
        "architecture r of top is signal za, addr, di, zo, m1, zm, zi, zr, zw, m, i, r, w, h, n : t; begin\n"
        "u : entity work.z80 port map (A => za, D_i => di, D_o => zo, M1_n => m1, MREQ_n => zm, IORQ_n => zi,\n"
        "RD_n => zr, WR_n => zw, HALT_n => h, NMI_n => not n);\n"
        "addr <= da when dma = '1' else za; m <= dm when dma = '1' else zm; i <= dio when dma = '1' else zi;\n"
        "r <= dr when dma = '1' else zr; w <= dw when dma = '1' else zw; end;";
    g_autofree char *found = plan("d.vhd", source, ""), *stated = plan("d.vhd", source, "[identity]\nmachine_id = $DA");
    assert_has(found, "shared: cpu_a=addr cpu_di=di cpu_do=zo cpu_m1_n=m1 cpu_mreq_n=m");
    assert_has(found, "z80_nmi_n=!n g_version=x\"31\" g_sub_version=x\"01\" g_board_issue=0");
    assert_has(stated, " g_machine_id=218 ");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ports_are_recognised_or_asked_for),
        cmocka_unit_test(the_bus_is_found_from_the_cpus_instance),
        cmocka_unit_test(vhdl_gives_its_bus_and_its_identity),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
