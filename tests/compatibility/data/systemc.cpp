// Written against the first release's <zxcosim/systemc.hpp>. The checker watches the CPU run INC HL, beside a machine.
#include <cassert>
#include <zxcosim/systemc.hpp>

using namespace sc_core;

template <typename Module> static void bind_bus(Module &m, sc_signal<uint32_t> *buses, sc_signal<bool> *pins) {
    m.a(buses[0]), m.d_out(buses[1]), m.d_in(buses[2]), m.reset_n(pins[0]), m.m1_n(pins[1]), m.mreq_n(pins[2]);
    m.iorq_n(pins[3]), m.rd_n(pins[4]), m.wr_n(pins[5]), m.rfsh_n(pins[6]), m.halt_n(pins[7]), m.busak_n(pins[8]);
}

int sc_main(int /*argc*/, char ** /*argv*/) {
    sc_clock clock("clock", 100, SC_NS);
    sc_signal<uint32_t> buses[3], lines;
    sc_signal<bool> pins[9];
    zxc_sc_cpu cpu("cpu", "z80n");
    zxc_sc_checker checker("checker", "z80n", "edge", "");
    zxc_sc_next next("next", "next");
    bind_bus(cpu, buses, pins);
    bind_bus(checker, buses, pins);
    cpu.clk(clock), checker.clk(clock), next.clk_28(clock), next.lines(lines);
    buses[2].write(0x23);
    sc_start(1, SC_US);
    pins[0].write(true);
    sc_start(100, SC_US);
    assert(buses[0].read() != 0 && lines.read() != 0 && zxc_next_register(next.state(), 0x57) == 1);
    return checker.finish();
}
