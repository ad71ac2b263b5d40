/* The block instructions, the Z80N's among them. */
#include "model/cpu/alu.h"
#include "model/cpu/operations.h"

enum { DESCENDS = 0x08, LDPIRX_OPCODE = 0xB7 };

static int direction(const zxc_cpu *cpu) {
    return cpu->opcode & DESCENDS ? -1 : 1;
}

/* Flag bit 3 is bit 3 of the sum, and flag bit 5 is its bit 1. */
static unsigned bits_35_of(unsigned sum) {
    return (sum & FLAG_3) | (sum << 4 & FLAG_5);
}

static unsigned count_down(zxc_cpu *cpu) {
    add_to_pair(cpu, BC, -1);
    return cpu->pairs[BC] ? FLAG_PV : 0;
}

/* The ALU adds the byte to A, and only flag bits 3 and 5 show it. In LDPIRX it ORs the byte with B instead. */
static void finish_move(zxc_cpu *cpu) {
    unsigned more = count_down(cpu), byte = get(cpu, LOW);
    unsigned result = cpu->opcode == LDPIRX_OPCODE ? get(cpu, B) | byte : get(cpu, A) + byte;
    amend_flags(cpu, FLAGS_35 | FLAG_H | FLAG_PV | FLAG_N, bits_35_of(result) | more);
    if (!cpu->pairs[BC])
        end_instruction(cpu);
}

void zxc_cpu_block_move(zxc_cpu *cpu) {
    add_to_pair(cpu, HL, direction(cpu));
    add_to_pair(cpu, DE, direction(cpu));
    finish_move(cpu);
}

void zxc_cpu_z80n_block_move(zxc_cpu *cpu) {
    if (cpu->opcode != LDPIRX_OPCODE)
        add_to_pair(cpu, HL, direction(cpu));
    add_to_pair(cpu, DE, 1);
    finish_move(cpu);
}

void zxc_cpu_block_compare(zxc_cpu *cpu) {
    unsigned a = get(cpu, A), byte = get(cpu, LOW);
    unsigned flags = arithmetic_flags(a, byte, a - byte) & (FLAG_S | FLAG_Z | FLAG_H);
    flags |=
        has(cpu, ZXC_QUIRK_BLOCK_COMPARE_FLAGS) ? byte & FLAGS_35 : bits_35_of(a - byte - (flags & FLAG_H ? 1 : 0));
    set_flags(cpu, flags | count_down(cpu) | FLAG_N | carry(cpu));
    add_to_pair(cpu, HL, direction(cpu));
    add_to_pair(cpu, WZ, direction(cpu));
    if (!cpu->pairs[BC] || a == byte)
        end_instruction(cpu);
}

/* B has been decremented. The ALU adds the byte to the low byte of an address, and that sum shows in the flags. */
static void finish_transfer(zxc_cpu *cpu, unsigned addend) {
    unsigned b = get(cpu, B), byte = get(cpu, LOW), sum = byte + (addend & 0xFF);
    if (has(cpu, ZXC_QUIRK_BLOCK_IO_FLAGS))
        subtract(cpu, (b + 1) & 0xFF, 1, 0);
    else
        set_flags(cpu,
                  sign_zero_35(b) | (byte >> 6 & FLAG_N) | (sum > 0xFF ? FLAG_H | FLAG_C : 0) | parity((sum & 7) ^ b));
    if (!b)
        end_instruction(cpu);
}

void zxc_cpu_block_in(zxc_cpu *cpu) {
    cpu->pairs[WZ] = (uint16_t)(cpu->pairs[BC] + direction(cpu));
    set(cpu, B, get(cpu, B) - 1);
    add_to_pair(cpu, HL, direction(cpu));
    finish_transfer(cpu, get(cpu, Z));
}

void zxc_cpu_block_out_begin(zxc_cpu *cpu) {
    set(cpu, B, get(cpu, B) - 1);
}

void zxc_cpu_block_out(zxc_cpu *cpu) {
    uint16_t source = cpu->pairs[HL];
    cpu->pairs[WZ] = (uint16_t)(cpu->pairs[BC] + direction(cpu));
    add_to_pair(cpu, HL, direction(cpu));
    finish_transfer(cpu, get(cpu, L));
    cpu->pairs[DATA] = source;
}

/* While PC is wound back, B passes through the ALU once more: plus or minus 1 if the sum carried. */
static void repeat_transfer_flags(zxc_cpu *cpu) {
    unsigned flags = get(cpu, F), b = get(cpu, B), again = b;
    if (flags & FLAG_C)
        again = flags & FLAG_N ? b - 1 : b + 1;
    amend_flags(cpu, FLAG_H | FLAG_PV, ((b ^ again) & FLAG_H) | ((flags ^ ~parity(again & 7)) & FLAG_PV));
}

void zxc_cpu_block_repeat(zxc_cpu *cpu) {
    enum { TRANSFERS = 2, Z80N_OPCODE = 4 };
    add_to_pair(cpu, PC, -2);
    if (cpu->opcode & Z80N_OPCODE)
        return;
    set_pair(cpu, WZ, cpu->pairs[PC] + 1U);
    if (has(cpu, ZXC_QUIRK_BLOCK_REPEAT_FLAGS))
        return;
    amend_flags(cpu, FLAGS_35, get(cpu, PC_HIGH));
    if (cpu->opcode & TRANSFERS && !has(cpu, ZXC_QUIRK_BLOCK_IO_FLAGS))
        repeat_transfer_flags(cpu);
}
