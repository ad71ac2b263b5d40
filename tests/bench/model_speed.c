/* The CPU model beside z80ex, on a Spectrum ROM that computes in floating point and prints.
 * usage: model_speed ROM      prints the millions of T-states a second of each */
#include <stdio.h>
#include <string.h>
#include <time.h>
#include <z80ex/z80ex.h>

#include <zxcosim/cpu.h>

enum { ROM_SIZE = 0x4000, WORKLOAD = 0x8000, BOOT_TSTATES = 8000000, TSTATES = 40000000, ROUNDS = 7 };

static const uint8_t workload[] = {
    0xF3, 0x3E, 0x02, 0xCD, 0x01, 0x16,                   /* DI; open the screen's channel */
    0x3E, 0x16, 0xD7, 0xAF, 0xD7, 0xAF, 0xD7,             /* PRINT AT 0,0 */
    0xED, 0x5F, 0x3C, 0xCD, 0x28, 0x2D,                   /* put R + 1 on the calculator's stack */
    0xEF, 0x31, 0x28, 0x01, 0x1F, 0x04, 0x24, 0x26, 0x38, /* EXP ATN (SQR x * SIN x) */
    0xCD, 0xE3, 0x2D, 0x18, 0xE5,                         /* print it, and again */
};

static uint8_t memory[0x10000], booted[0x10000];
static unsigned long counted;

static double cpu_seconds(void) {
    return (double)clock() / CLOCKS_PER_SEC;
}

static Z80EX_BYTE read_memory(Z80EX_CONTEXT *cpu, Z80EX_WORD address, int m1, void *unused) {
    (void)cpu, (void)m1, (void)unused;
    return memory[address];
}

static void write_memory(Z80EX_CONTEXT *cpu, Z80EX_WORD address, Z80EX_BYTE value, void *unused) {
    (void)cpu, (void)unused;
    if (address >= ROM_SIZE)
        memory[address] = value;
}

static Z80EX_BYTE read_port(Z80EX_CONTEXT *cpu, Z80EX_WORD port, void *unused) {
    (void)cpu, (void)port, (void)unused;
    return 0xFF;
}

static void write_port(Z80EX_CONTEXT *cpu, Z80EX_WORD port, Z80EX_BYTE value, void *unused) {
    (void)cpu, (void)port, (void)value, (void)unused;
}

static void count_tstate(Z80EX_CONTEXT *cpu, void *unused) {
    (void)cpu, (void)unused;
    counted++;
}

static double run_z80ex(Z80EX_CONTEXT *cpu, unsigned long tstates) {
    double start = cpu_seconds();
    for (counted = 0; counted < tstates || z80ex_last_op_type(cpu);)
        z80ex_step(cpu);
    return (double)counted / (cpu_seconds() - start) / 1e6;
}

/* Every strobe that moves data is active after some falling edge, which is when the memory answers. */
static double run_model(zxc_cpu *cpu, unsigned long tstates) {
    double start = cpu_seconds();
    zxc_pins in = ZXC_INPUTS_IDLE;
    for (unsigned long tstate = 0; tstate < tstates; tstate++) {
        zxc_cpu_edge(cpu, in | ZXC_CLK);
        zxc_pins out = zxc_cpu_edge(cpu, in);
        in = zxc_with_data_in(in, out & ZXC_IORQ_N ? memory[zxc_address(out)] : 0xFF);
        if (!(out & (ZXC_MREQ_N | ZXC_WR_N)) && zxc_address(out) >= ROM_SIZE)
            memory[zxc_address(out)] = zxc_data_out(out);
    }
    return (double)tstates / (cpu_seconds() - start) / 1e6;
}

static double best(double a, double b) {
    return a > b ? a : b;
}

int main(int argc, char **argv) {
    FILE *rom = argc == 2 ? fopen(argv[1], "rb") : NULL;
    if (!rom || fread(memory, 1, ROM_SIZE, rom) != ROM_SIZE) {
        fprintf(stderr, "usage: model_speed ROM, where ROM is a Spectrum ROM of 16 KB\n");
        return 2;
    }
    fclose(rom);
    Z80EX_CONTEXT *other =
        z80ex_create(read_memory, NULL, write_memory, NULL, read_port, NULL, write_port, NULL, NULL, NULL);
    z80ex_set_tstate_callback(other, count_tstate, NULL);
    run_z80ex(other, BOOT_TSTATES);
    memcpy(memory + WORKLOAD, workload, sizeof workload);
    memcpy(booted, memory, sizeof memory);
    zxc_registers start = {.pc = WORKLOAD, .sp = z80ex_get_reg(other, regSP), .iy = z80ex_get_reg(other, regIY)};

    double model_speed = 0, other_speed = 0;
    for (int round = 0; round < ROUNDS; round++) {
        zxc_cpu cpu;
        zxc_cpu_init(&cpu, 0);
        zxc_cpu_set_registers(&cpu, &start);
        memcpy(memory, booted, sizeof memory);
        model_speed = best(model_speed, run_model(&cpu, TSTATES));

        z80ex_reset(other);
        z80ex_set_reg(other, regPC, start.pc);
        z80ex_set_reg(other, regSP, start.sp);
        z80ex_set_reg(other, regIY, start.iy);
        memcpy(memory, booted, sizeof memory);
        other_speed = best(other_speed, run_z80ex(other, TSTATES));
        /* Both must have done the same work. They may stop an instruction apart. */
        int apart = zxc_cpu_registers(&cpu).sp - z80ex_get_reg(other, regSP);
        if (apart < -2 || apart > 2 || z80ex_get_reg(other, regIFF1)) {
            fprintf(stderr, "the two did not run the same code, or the ROM left the workload\n");
            return 1;
        }
    }
    z80ex_destroy(other);
    printf("%.1f %.1f\n", model_speed, other_speed);
    return 0;
}
