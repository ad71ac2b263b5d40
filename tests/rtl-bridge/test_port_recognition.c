#include "tests/testing.h"

#include <string.h>

#include "rtl-bridge/ports/recognise.h"

#define HEAD "[zxcosim]\nversion = 1\n"
#define USUAL "<clk <reset_n >m1_n >mreq_n >iorq_n >rd_n >wr_n "
#define BUSES ">a:16 <di:8 >do:8 "

/* Ports are written as <input, >output or =inout, with :width if it is not 1. Returns the mapping or the error. */
static char *recognise(const char *port_list, const char *configuration_text) {
    g_auto(GStrv) words = g_strsplit(port_list, " ", -1);
    g_autoptr(GArray) ports = g_array_new(FALSE, TRUE, sizeof(zxc_port));
    for (char **word = words; *word && **word; word++) {
        char *width = *word + 1;
        zxc_port port = {.name = strsep(&width, ":"),
                         .direction = (zxc_port_direction)strcspn("<>=", (char[]){**word, 0})};
        port.width = width ? (unsigned)g_ascii_strtoull(width, NULL, 10) : 1;
        g_array_append_val(ports, port);
    }
    g_autoptr(GError) error = NULL;
    g_autoptr(zxc_configuration) configuration = zxc_configuration_parse("core.ini", configuration_text, &error);
    const zxc_port *first = (const zxc_port *)ports->data;
    g_autoptr(zxc_attachment) attachment =
        configuration ? zxc_recognise_ports("cpu", first, ports->len, configuration, &error) : NULL;
    if (!attachment)
        return g_strdup(error->message);
    zxc_tie_spare_inputs(attachment, first, ports->len, NULL);
    return zxc_attachment_describe(attachment, first, ports->len);
}

static void expect(const char *ports, const char *configuration, const char *part) {
    g_autofree char *result = recognise(ports, configuration);
    if (!strstr(result, part))
        fail_msg("'%s' is not in:\n%s", part, result);
}

static void recognises_names(void **state) {
    (void)state;
    expect(USUAL ">ADDR:16 =DATA:8", HEAD, "d_in=DATA\n      outputs a=ADDR d_out=DATA");
    expect(USUAL ">a:16 <dout:8 >din:8", HEAD, "d_in=dout");
    expect(USUAL ">a:16 =D0 =D1 =D2 =D3 =D4 =D5 =D6 =D7", HEAD, "d_in=D7, D6, D5, D4, D3, D2, D1, D0");
    expect(USUAL BUSES "<CEN_n <CEN_p", HEAD, "cen_rise=CEN_p cen_fall=CEN_n");
    expect(USUAL BUSES "<clk_n", HEAD, "clk=clk, !clk_n");
    expect(USUAL BUSES "<mclk", HEAD, "clk z80_clk=mclk");
    expect(USUAL BUSES ">data_z >addr_z >mreq_z", HEAD, "d_oe=!data_z a_oe=!addr_z strobe_oe=!mreq_z");
    expect(USUAL BUSES "<ce_n <irq", HEAD, "cen=!ce_n reset_n int_n=!irq");
    expect(USUAL BUSES ">Z80N_dout_o >Z80N_data_o:16 >Z80N_command_o:5", HEAD, "nextreg_num=Z80N_data_o[15:8]");
    expect(USUAL BUSES ">debug_wr >sram_addr:16 <int_vector:8", HEAD, "unused  debug_wr sram_addr");
    expect(USUAL BUSES "<mode:2 <test_n <mask_n:4", HEAD, "tied    mode=0 test_n=1 mask_n=ones");
}

static void drafts_what_it_cannot_guess(void **state) {
    (void)state;
    expect(USUAL "<di:8 >do:8 >pc_out:16", HEAD, "a = ?  # an output, 16 wide");
    expect(USUAL BUSES "<nmi_n <nNMI", HEAD, "nmi_n = ?  # could be nmi_n or nNMI");
    expect(USUAL BUSES "<ce <clken", HEAD, "cen = ?");
    expect(USUAL BUSES ">nextreg_we", HEAD, "is nextreg_num, nextreg_value");
    expect("", HEAD, "cpu has 0 ports");
}

static void obeys_the_configuration(void **state) {
    (void)state;
    expect(USUAL BUSES "<nmi_n <nNMI", HEAD "[pins]\nnmi_n = NNMI ; any case", "nmi_n=nNMI");
    expect(USUAL BUSES "<tick", HEAD "[pins]\nCLK\u00A0= \"tick\"", "clk=tick");
    expect(USUAL BUSES "<clk_b", HEAD "[pins]\nclk = clk, !clk_b", "clk=clk, !clk_b");
    expect(USUAL BUSES ">rfsh_n", HEAD "[pins]\nrfsh_n = none", "unused  rfsh_n");
    expect(USUAL BUSES "<wait_n <mode:4", HEAD "[ties]\nwait_n = 1\nmode = 0xA", "tied    wait_n=1 mode=10");
}

static void refuses_a_bad_configuration(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"", "lacks the lines [zxcosim]"},
        {"[pins]\nclk = clk", "core.ini:1: a configuration begins with"},
        {"[zxcosim]\nversion = 2\n[future]", "of version 2, and this zxcosim reads up to version 1"},
        {HEAD "[pin]", "did you mean [pins]?"},
        {HEAD "[pins]\nmreq = mreq_n", "core.ini:4: there is no pin mreq; did you mean mreq_n?"},
        {HEAD "[pins]\nclk = clk\nclk = clk", "core.ini:5: clk is set twice"},
        {HEAD "[pins]\nclk = clck", "there is no port clck"},
        {HEAD "[pins]\nclk = m1_n", "m1_n is an output"},
        {HEAD "[pins]\nclk = none", "a core must have clk"},
        {HEAD "[pins]\nclk =  ", "expected name = value"},
        {HEAD "[pins]\na = do", "a is 16 wide, but do is 8 wide"},
        {HEAD "[pins]\nm1_n = a[16]", "go from 15 down to 0"},
        {HEAD "[ties]\ndi = 256", "from 0 to 255"},
        {HEAD "[clock]\nclocks_per_tstate = 0", "from 1 to 64"},
        {HEAD "[clock]\nidle_clocks = 2", "set clocks_per_tstate instead"},
        {HEAD "[simulation]\nx = one", "track or zero"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        expect(USUAL BUSES, cases[i][0], cases[i][1]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(recognises_names),
        cmocka_unit_test(drafts_what_it_cannot_guess),
        cmocka_unit_test(obeys_the_configuration),
        cmocka_unit_test(refuses_a_bad_configuration),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
