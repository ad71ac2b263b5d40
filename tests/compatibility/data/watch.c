/* Written against the first release's <zxcosim/watch.h>. */
#include <assert.h>
#include <string.h>
#include <zxcosim/cpu.h>
#include <zxcosim/watch.h>

/* The model runs INC HL, with `fault` inverted at one edge. */
static void watch_model(const char *profile, zxc_pins fault, int status, const char *word) {
    zxc_watch *watch = zxc_watch_new(profile, "edge", "d_oe,a_oe,strobe_oe", "");
    zxc_cpu cpu;
    zxc_cpu_init(&cpu, 0);
    zxc_pins in = zxc_with_data_in(ZXC_INPUTS_IDLE, 0x23);
    bool goes_on = true;
    for (unsigned edge = 0; edge < 2000 && goes_on; edge++) {
        in ^= ZXC_CLK;
        const zxc_pins inputs = edge < 8 ? in & ~ZXC_RESET_N : in;
        goes_on = zxc_watch_edge(watch, (inputs | zxc_cpu_edge(&cpu, inputs)) ^ (edge == 1000 ? fault : 0), 0, edge);
    }
    assert(goes_on == (status == 0));
    const int result = zxc_watch_finish(watch);
    assert(result == status && strstr(zxc_watch_report(watch), word));
    zxc_watch_free(watch);
}

int main(void) {
    watch_model("zilog +ex-sp-order", 0, 0, "PASS");
    watch_model("zilog", ZXC_M1_N, 1, "FAIL");
    watch_model("z81", 0, 2, "z81");
    return 0;
}
