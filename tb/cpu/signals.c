#include "tb/cpu/signals.h"

enum { CLOCK, BUSES, CONTROL, INPUTS, NEXTREG, ENABLES, PARTS };

const zxc_signal zxc_cpu_signals[] = {
    {"busak_n", ZXC_BUSAK_N, 0, CONTROL},
    {"m1_n", ZXC_M1_N, 0, CONTROL},
    {"rd_n", ZXC_RD_N, 0, CONTROL},
    {"wr_n", ZXC_WR_N, 0, CONTROL},
    {"iorq_n", ZXC_IORQ_N, 0, CONTROL},
    {"mreq_n", ZXC_MREQ_N, 0, CONTROL},
    {"rfsh_n", ZXC_RFSH_N, 0, CONTROL},
    {"halt_n", ZXC_HALT_N, 0, CONTROL},
    {"a_oe", ZXC_A_OE, 0, ENABLES},
    {"strobe_oe", ZXC_STROBE_OE, 0, ENABLES},
    {"a", ZXC_A, 0, BUSES},
    {"d_oe", ZXC_D_OE, 0, ENABLES},
    {"nextreg_we", ZXC_NEXTREG_WE, 0, NEXTREG},
    {"nextreg_num", ZXC_NEXTREG_NUM, 0, NEXTREG},
    {"d_out", ZXC_D_OUT, 0, BUSES},
    {"clk", ZXC_CLK, 0, CLOCK},
    {"reset_n", ZXC_RESET_N, 0, INPUTS},
    {"wait_n", ZXC_WAIT_N, 0, INPUTS},
    {"int_n", ZXC_INT_N, 0, INPUTS},
    {"nmi_n", ZXC_NMI_N, 0, INPUTS},
    {"busrq_n", ZXC_BUSRQ_N, 0, INPUTS},
    {"d_in", ZXC_D_IN, 0, INPUTS},
    {0},
};

static const char *part_title(unsigned part) {
    static const char *const titles[PARTS] = {"clock", "buses", "control", "inputs", "nextreg", "enables"};
    return titles[part];
}

const zxc_signal_table zxc_cpu_table = {.signals = zxc_cpu_signals,
                                        .words = 1,
                                        .step_size = sizeof(zxc_step),
                                        .part_count = PARTS,
                                        .part_title = part_title};

char *zxc_signal_names(zxc_pins mask) {
    return zxc_name_signals(&zxc_cpu_table, &mask);
}
