#include "tb/cpu/reset_watch.h"

zxc_finding *zxc_reset_write_finding(const zxc_reset_watch *watch, const char *who) {
    zxc_finding *finding = zxc_finding_new();
    finding->subject = g_strdup("reset");
    finding->pin = g_strdup("wr_n");
    zxc_set_text(&finding->moment, "clock %u of RESET", (watch->seen_at + 1) / 2);
    zxc_set_text(&finding->message,
                 "wr_n is 0, expected 1: %s writes $%02X to %s$%04X when RESET has been low for more than three clocks",
                 who, zxc_data_out(watch->write), watch->write & ZXC_MREQ_N ? "port " : "", zxc_address(watch->write));
    return finding;
}

zxc_difference zxc_reset_write_difference(const zxc_reset_watch *watch) {
    const char *reset = zxc_interned("reset");
    return (zxc_difference){.signal = zxc_interned("wr_n"),
                            .how = zxc_intern("writes to %s", watch->write & ZXC_MREQ_N ? "a port" : "memory"),
                            .place = reset,
                            .subject = reset,
                            .causes = zxc_interned("write in reset")};
}
