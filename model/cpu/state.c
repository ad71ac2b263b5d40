/* The CPU's state as callers see it. */
#include "model/cpu/waveforms.h"

bool zxc_cpu_at_boundary(const zxc_cpu *cpu) {
    const zxc_half_cycle *now = cpu->half_cycle;
    return cpu->byte_count == 0 &&
           (now == zxc_fetch_waveform || now == zxc_dummy_fetch_waveform || now == zxc_acknowledge_waveform);
}

zxc_registers zxc_cpu_registers(const zxc_cpu *cpu) {
    const uint16_t *pairs = cpu->pairs;
    return (zxc_registers){.af = pairs[AF],
                           .bc = pairs[BC],
                           .de = pairs[DE],
                           .hl = pairs[HL],
                           .ix = pairs[IX],
                           .iy = pairs[IY],
                           .sp = pairs[SP],
                           .pc = pairs[PC],
                           .af_alt = pairs[AF_ALT],
                           .bc_alt = pairs[BC_ALT],
                           .de_alt = pairs[DE_ALT],
                           .hl_alt = pairs[HL_ALT],
                           .wz = pairs[WZ],
                           .i = (uint8_t)get(cpu, I),
                           .r = (uint8_t)get(cpu, R),
                           .im = cpu->im,
                           .q = cpu->q,
                           .iff1 = cpu->iff1,
                           .iff2 = cpu->iff2};
}

void zxc_cpu_set_registers(zxc_cpu *cpu, const zxc_registers *registers) {
    uint16_t *pairs = cpu->pairs;
    pairs[AF] = registers->af;
    pairs[BC] = registers->bc;
    pairs[DE] = registers->de;
    pairs[HL] = registers->hl;
    pairs[IX] = registers->ix;
    pairs[IY] = registers->iy;
    pairs[SP] = registers->sp;
    pairs[PC] = registers->pc;
    pairs[AF_ALT] = registers->af_alt;
    pairs[BC_ALT] = registers->bc_alt;
    pairs[DE_ALT] = registers->de_alt;
    pairs[HL_ALT] = registers->hl_alt;
    pairs[WZ] = registers->wz;
    pairs[IR] = (uint16_t)(registers->i << 8 | registers->r);
    cpu->im = registers->im > 2 ? 2 : registers->im;
    cpu->q = registers->q;
    cpu->iff1 = registers->iff1;
    cpu->iff2 = registers->iff2;
    if (!zxc_cpu_at_boundary(cpu))
        return;
    cpu->start = registers->pc;
    cpu->resting = (cpu->resting & ~ZXC_A) | registers->pc;
    if (cpu->activity == ZXC_ACTIVITY_INT)
        cpu->mode = cpu->im ? cpu->mode & ~MODE_IM0 : cpu->mode | MODE_IM0;
}

/* The CPU keeps every byte that it reads. Only the first few are the instruction. */
static unsigned bytes_of_instruction(const zxc_cpu *cpu) {
    if (cpu->activity == ZXC_ACTIVITY_INT && !has(cpu, MODE_IM0) && cpu->page == ZXC_PAGE_BASE)
        return 0;
    unsigned count = cpu->byte_count < ZXC_MAX_INSTRUCTION_BYTES ? cpu->byte_count : ZXC_MAX_INSTRUCTION_BYTES;
    if (count <= 1)
        return count;
    zxc_page page;
    uint8_t opcode;
    if (!zxc_instruction_decode(cpu->bytes, count, &page, &opcode))
        return count;
    unsigned length = zxc_instruction_length(page, opcode, cpu->mode);
    return length < count ? length : count;
}

zxc_position zxc_cpu_position(const zxc_cpu *cpu) {
    zxc_position position = {.activity = cpu->activity,
                             .cycle = cpu->kind,
                             .address = cpu->start,
                             .length = (uint8_t)bytes_of_instruction(cpu),
                             .mcycle = cpu->mcycle,
                             .tstate = cpu->half_cycle->tstate,
                             .waiting = cpu->waiting || cpu->half_cycle->automatic_wait};
    for (unsigned i = 0; i < position.length; i++)
        position.bytes[i] = cpu->bytes[i];
    return position;
}
