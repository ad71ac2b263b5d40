/* Runs the CPU model on a short program, and prints each write with its T-state.
 *
 *     cc main.c $(pkg-config --cflags --libs zxcosim) -o example && ./example
 */
#include <stdio.h>
#include <zxcosim/cpu.h>

static uint8_t memory[0x10000] = {
    0x11, 0x07, 0x06,       /* LD DE,$0607 */
    0xED, 0x30,             /* MUL D,E */
    0xED, 0x53, 0x00, 0x90, /* LD ($9000),DE */
    0x76,                   /* HALT */
};

int main(void) {
    zxc_cpu cpu;
    zxc_cpu_init(&cpu, zxc_profile_named("z80n")->quirks);
    zxc_pins in = ZXC_INPUTS_IDLE, out = ZXC_CONTROLS;
    for (unsigned edge = 0; out & ZXC_HALT_N; edge++) {
        const zxc_pins before = out;
        in ^= ZXC_CLK;
        out = zxc_cpu_edge(&cpu, in);
        if (out & ZXC_MREQ_N)
            continue;
        if (!(out & ZXC_RD_N))
            in = zxc_with_data_in(in, memory[zxc_address(out)]);
        if (before & ~out & ZXC_WR_N) {
            memory[zxc_address(out)] = zxc_data_out(out);
            printf("T-state %u: $%02X to $%04X\n", edge / 2, zxc_data_out(out), zxc_address(out));
        }
    }
    return 0;
}
