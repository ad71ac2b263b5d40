/* What the machine cycles do to the registers. */
#pragma once

#include "model/cpu/table.h"

extern void (*const zxc_cpu_operations[OPERATION_COUNT])(zxc_cpu *cpu);

/* block.c */
void zxc_cpu_block_move(zxc_cpu *cpu);
void zxc_cpu_block_compare(zxc_cpu *cpu);
void zxc_cpu_block_in(zxc_cpu *cpu);
void zxc_cpu_block_out_begin(zxc_cpu *cpu);
void zxc_cpu_block_out(zxc_cpu *cpu);
void zxc_cpu_block_repeat(zxc_cpu *cpu);
void zxc_cpu_z80n_block_move(zxc_cpu *cpu);

/* z80n.c */
void zxc_cpu_z80n_registers(zxc_cpu *cpu);

/* Makes the current machine cycle the instruction's last. */
static inline void end_instruction(zxc_cpu *cpu) {
    cpu->next_cycle = &zxc_forms[FORM_NOTHING].cycles[1];
}

static inline unsigned interrupt_mode_named(unsigned opcode) {
    unsigned field = field_y(opcode) & 3;
    return field ? field - 1 : 0;
}

/* The pair that ADD rr,A and ADD rr,nn name: HL, DE and BC from $31, and again from $34. */
static inline unsigned z80n_pair_named(unsigned opcode) {
    return HL - (opcode - 0x31) % 3;
}
