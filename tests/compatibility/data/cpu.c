/* Written against the first release's <zxcosim/cpu.h>. */
#include <assert.h>
#include <zxcosim/cpu.h>

static_assert(ZXC_CYCLE_FETCH == 0 && ZXC_CYCLE_READ == 1 && ZXC_CYCLE_WRITE == 2 && ZXC_CYCLE_IN == 3 &&
                  ZXC_CYCLE_OUT == 4 && ZXC_CYCLE_IDLE == 5 && ZXC_CYCLE_INT_ACK == 6 && ZXC_CYCLE_NMI_ACK == 7 &&
                  ZXC_CYCLE_BUS_GRANT == 8 && ZXC_CYCLE_RESET == 9,
              "kinds of cycle");
static_assert(ZXC_ACTIVITY_INSTRUCTION == 0 && ZXC_ACTIVITY_HALTED == 1 && ZXC_ACTIVITY_INT == 2 &&
                  ZXC_ACTIVITY_NMI == 3 && ZXC_ACTIVITY_RESET == 4,
              "activities");

int main(void) {
    enum { PUSH_BC = 0xC5, PUSH_EDGES = 22 };
    const zxc_registers start = {.af = 1,
                                 .bc = 0x1234,
                                 .de = 2,
                                 .hl = 3,
                                 .ix = 4,
                                 .iy = 5,
                                 .sp = 0x9000,
                                 .pc = 0x8000,
                                 .af_alt = 6,
                                 .bc_alt = 7,
                                 .de_alt = 8,
                                 .hl_alt = 9,
                                 .wz = 10,
                                 .i = 11,
                                 .r = 12,
                                 .im = 2,
                                 .q = 0,
                                 .iff1 = true,
                                 .iff2 = true};
    zxc_cpu cpu;
    zxc_cpu_init(&cpu, zxc_profile_named("z80n")->quirks);
    zxc_cpu_set_registers(&cpu, &start);
    zxc_pins in = zxc_with_data_in(ZXC_INPUTS_IDLE, PUSH_BC);
    unsigned pushed = 0;
    for (unsigned edge = 0; edge < PUSH_EDGES; edge++) {
        const zxc_pins out = zxc_cpu_edge(&cpu, in ^= ZXC_CLK);
        assert(zxc_cpu_at_boundary(&cpu) == (edge == 0));
        if (!(out & ZXC_WR_N))
            pushed |= (unsigned)zxc_data_out(out) << 8 * (zxc_address(out) & 1);
    }
    const zxc_position at = zxc_cpu_position(&cpu);
    assert(at.activity == ZXC_ACTIVITY_INSTRUCTION && at.cycle == ZXC_CYCLE_WRITE && at.address == 0x8000);
    assert(at.length == 1 && at.bytes[0] == PUSH_BC && at.mcycle == 3 && at.tstate == 3 && !at.waiting);
    zxc_cpu snapshot = cpu;
    zxc_cpu_edge(&snapshot, in ^ ZXC_CLK);
    const zxc_registers end = zxc_cpu_registers(&snapshot);
    assert(pushed == 0x1234 && end.sp == 0x8FFE && end.pc == 0x8001 && end.r == 13 && end.hl_alt == 9);
    return 0;
}
