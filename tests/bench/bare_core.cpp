/* The Verilated core with a memory and a frame interrupt, and nothing else.
 * usage: bare_core ROM TSTATES [VCD] */
#include <cstdio>
#include <cstdlib>

#include "Vbare.h"
#if VM_TRACE
#include "verilated_vcd_c.h"
#endif

enum { ROM_SIZE = 0x4000, FRAME_EDGES = 2 * 69888, INT_EDGES = 2 * 32, RESET_EDGES = 8, HALF_CYCLE_NS = 125 };

static uint8_t memory[0x10000];

int main(int argc, char **argv) {
    FILE *rom = argc == 3 + VM_TRACE ? fopen(argv[1], "rb") : nullptr;
    if (!rom || fread(memory, 1, ROM_SIZE, rom) != ROM_SIZE) {
        fprintf(stderr, "usage: bare_core ROM TSTATES [VCD]\n");
        return 2;
    }
    fclose(rom);
    Vbare core;
#if VM_TRACE
    Verilated::traceEverOn(true);
    VerilatedVcdC wave;
    core.trace(&wave, 1);
    wave.open(argv[3]);
#endif
    core.wait_n = core.nmi_n = core.busrq_n = 1;
    uint64_t edges = 2 * strtoull(argv[2], nullptr, 10), writes = 0;
    for (uint64_t edge = 0; edge < edges; edge++) {
        core.reset_n = edge >= RESET_EDGES;
        core.int_n = edge % FRAME_EDGES >= INT_EDGES;
        core.clk = edge & 1;
        core.eval();
#if VM_TRACE
        wave.dump(edge * HALF_CYCLE_NS);
#endif
        core.d_in = core.iorq_n ? memory[core.a] : 0xFF;
        if (!core.mreq_n && !core.wr_n && core.a >= ROM_SIZE)
            memory[core.a] = core.d_out, writes++;
    }
    return writes ? 0 : 1;
}
