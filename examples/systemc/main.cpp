// Two small systems, each watched by the checker: one round the CPU model, and one round a Verilated core.
#include <zxcosim/systemc.hpp>

#include "Vz80n_cpu.h"

using namespace sc_core;

template <typename Cpu> struct small_system : sc_module {
    sc_clock clk{"clk", 286, SC_NS};
    sc_signal<bool> reset_n, high{"high", true};
    sc_signal<bool> m1_n, mreq_n, iorq_n, rd_n, wr_n, rfsh_n, halt_n, busak_n, d_oe, nextreg_we;
    sc_signal<uint32_t> a, d_in, d_out, nextreg_num, nextreg_value;
    Cpu cpu{"cpu"};
    zxc_sc_checker checker{"checker", "z80n"};

    uint8_t memory[0x10000] = {
        0x31, 0x00, 0x01, //       LD SP,$0100
        0x06, 0x20,       //       LD B,32
        0x78, 0x87, 0xF5, // loop: LD A,B; ADD A,A; PUSH AF
        0x10, 0xFB,       //       DJNZ loop
        0x76,             //       HALT
    };

    // The CPU and the checker have the same names for their pins.
    template <typename Chip> void connect(Chip &chip) {
        chip.clk(clk), chip.reset_n(reset_n);
        chip.wait_n(high), chip.int_n(high), chip.nmi_n(high), chip.busrq_n(high);
        chip.a(a), chip.d_in(d_in), chip.d_out(d_out);
        chip.m1_n(m1_n), chip.mreq_n(mreq_n), chip.iorq_n(iorq_n), chip.rd_n(rd_n), chip.wr_n(wr_n);
        chip.rfsh_n(rfsh_n), chip.halt_n(halt_n), chip.busak_n(busak_n);
    }

    void access_memory() {
        if (reset_n && !mreq_n && !wr_n)
            memory[a] = static_cast<uint8_t>(d_out);
        d_in = memory[a];
    }

    SC_HAS_PROCESS(small_system);
    explicit small_system(const sc_module_name &name) : sc_module(name) {
        connect(cpu);
        connect(checker);
        cpu.d_oe(d_oe), cpu.nextreg_we(nextreg_we), cpu.nextreg_num(nextreg_num), cpu.nextreg_value(nextreg_value);
        SC_METHOD(access_memory);
        sensitive << a << wr_n;
    }
};

int sc_main(int /*argc*/, char ** /*argv*/) {
    small_system<zxc_sc_cpu> model("model");
    small_system<Vz80n_cpu> rtl("rtl");
    sc_start(2, SC_US);
    model.reset_n = true;
    rtl.reset_n = true;
    sc_start(400, SC_US);
    const int model_status = model.checker.finish(), rtl_status = rtl.checker.finish();
    return rtl_status != 0 ? rtl_status : model_status;
}
