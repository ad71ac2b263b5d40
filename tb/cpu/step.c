#include "tb/cpu/step.h"

const zxc_signal zxc_signals[] = {
    {"busak_n", ZXC_BUSAK_N},
    {"m1_n", ZXC_M1_N},
    {"rd_n", ZXC_RD_N},
    {"wr_n", ZXC_WR_N},
    {"iorq_n", ZXC_IORQ_N},
    {"mreq_n", ZXC_MREQ_N},
    {"rfsh_n", ZXC_RFSH_N},
    {"halt_n", ZXC_HALT_N},
    {"a_oe", ZXC_A_OE},
    {"strobe_oe", ZXC_STROBE_OE},
    {"a", ZXC_A},
    {"d_oe", ZXC_D_OE},
    {"nextreg_we", ZXC_NEXTREG_WE},
    {"nextreg_num", ZXC_NEXTREG_NUM},
    {"d_out", ZXC_D_OUT},
    {"clk", ZXC_CLK},
    {"reset_n", ZXC_RESET_N},
    {"wait_n", ZXC_WAIT_N},
    {"int_n", ZXC_INT_N},
    {"nmi_n", ZXC_NMI_N},
    {"busrq_n", ZXC_BUSRQ_N},
    {"d_in", ZXC_D_IN},
    {0},
};

const char *zxc_level_name(zxc_level level) {
    static const char *const names[] = {"edge", "tstate", "bus"};
    return names[level];
}

unsigned zxc_signal_shift(const zxc_signal *signal) {
    return (unsigned)__builtin_ctzll(signal->mask);
}

unsigned zxc_signal_width(const zxc_signal *signal) {
    return (unsigned)__builtin_popcountll(signal->mask);
}

unsigned zxc_signal_value(const zxc_signal *signal, zxc_pins pins) {
    return (unsigned)((pins & signal->mask) >> zxc_signal_shift(signal));
}

char *zxc_signal_names(zxc_pins mask) {
    GString *names = g_string_new("");
    for (const zxc_signal *signal = zxc_signals; signal->name; signal++)
        if (signal->mask & mask)
            g_string_append_printf(names, "%s%s", names->len ? ", " : "", signal->name);
    return g_string_free(names, false);
}
