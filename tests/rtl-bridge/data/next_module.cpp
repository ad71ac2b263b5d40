// The machine's SystemC module boots, takes a key from its ports, and shows the result on its bus and its pins.
#include <cstring>
#include <zxcosim/systemc.hpp>

using namespace sc_core;

int sc_main(int /*argc*/, char ** /*argv*/) {
    // After the boot ROM's four bytes: LD A,$FE; IN A,($FE); OUT ($55),A; LD A,$10; OUT ($FE),A; HALT
    static const uint8_t program[] = {0, 0, 0, 0, 0x3E, 0xFE, 0xDB, 0xFE, 0xD3, 0x55, 0x3E, 0x10, 0xD3, 0xFE, 0x76};
    sc_clock clock("clock", 36, SC_NS);
    sc_signal<uint64_t> keys("keys", 0x02);
    sc_signal<uint32_t> a, d_out;
    sc_signal<bool> wr_n, ear;
    zxc_sc_next next("next");
    next.clk_28(clock), next.keys(keys), next.a(a), next.d_out(d_out), next.wr_n(wr_n), next.ear(ear);
    std::memcpy(zxc_next_sram(next.state()), program, sizeof program);
    uint32_t columns = 0;
    for (int tick = 0; tick < 2000; tick++) {
        sc_start(36, SC_NS);
        if (!wr_n && (a & 0xFF) == 0x55)
            columns = d_out & 0x1F;
    }
    std::printf("columns %02X, ear %d\n", columns, static_cast<int>(ear));
    return 0;
}
