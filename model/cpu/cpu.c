/* Power-on, RESET and NMI, which can come at any edge; and the CPU's state as callers see it. */
#include "model/cpu/phases.h"

static void reset(zxc_cpu *cpu) {
    cpu->pairs[PC] = cpu->pairs[IR] = 0;
    if (has(cpu, ZXC_QUIRK_RESET_AF_SP))
        cpu->pairs[AF] = cpu->pairs[AF_ALT] = cpu->pairs[SP] = 0xFFFF;
    cpu->im = 0;
    cpu->iff1 = cpu->iff2 = cpu->halted = cpu->int_strobe_early = false;
    cpu->nmi_level = cpu->nmi_seen = cpu->nmi_latched = cpu->nmi_pending = false;
    cpu->out = QUIET | ZXC_HALT_N;
    cpu->sampled = ZXC_INPUTS_IDLE;
    cpu->cycle = zxc_forms[FORM_NOTHING].cycles;
    end_instruction(cpu);
    cpu->activity = ZXC_ACTIVITY_RESET;
    cpu->kind = ZXC_CYCLE_RESET;
    cpu->start = cpu->byte_count = 0;
    cpu->mcycle = cpu->tstate = 1;
    cpu->steady = UNSTEADY;
    cpu->phase = IN_RESET;
    cpu->countdown = has(cpu, ZXC_QUIRK_RESET_EARLY) ? 2 : 3;
}

void zxc_cpu_init(zxc_cpu *cpu, zxc_quirks quirks) {
    *cpu = (zxc_cpu){.mode = mode_of(quirks)};
    for (size_t pair = 0; pair < sizeof cpu->pairs / sizeof *cpu->pairs; pair++)
        cpu->pairs[pair] = 0xFFFF;
    reset(cpu);
    cpu->countdown = 1;
}

/* A fall of NMI is latched at the next rising edge, as INT is sampled, and can be accepted from then on. */
static void follow_nmi(zxc_cpu *cpu, zxc_pins in) {
    bool rising = in & ZXC_CLK, level = in & ZXC_NMI_N;
    if (rising || !has(cpu, ZXC_QUIRK_NMI_RISING_EDGE)) {
        cpu->nmi_seen |= cpu->nmi_level && !level;
        cpu->nmi_level = level;
    }
    bool held = cpu->kind == ZXC_CYCLE_BUS_GRANT && !has(cpu, ZXC_QUIRK_INTERRUPT_IN_GRANT);
    cpu->nmi_pending |= cpu->nmi_latched && !held;
    cpu->nmi_latched = (cpu->nmi_latched && held) || (rising && cpu->nmi_seen);
    cpu->nmi_seen &= !rising;
    /* A fall during the response to an NMI is lost. */
    if (cpu->activity == ZXC_ACTIVITY_NMI && !(held && cpu->next_cycle->kind == CYCLE_END))
        cpu->nmi_seen = cpu->nmi_latched = cpu->nmi_pending = false;
    bool settled = cpu->nmi_level == level && !cpu->nmi_seen && !cpu->nmi_latched;
    cpu->steady = settled ? in & (ZXC_RESET_N | ZXC_NMI_N) : UNSTEADY;
}

zxc_pins zxc_cpu_eventful_edge(zxc_cpu *cpu, zxc_pins in) {
    if (!(in & ZXC_RESET_N)) {
        reset(cpu);
        return cpu->out;
    }
    follow_nmi(cpu, in);
    return zxc_cpu_phases[cpu->phase](cpu, in);
}

bool zxc_cpu_at_boundary(const zxc_cpu *cpu) {
    return cpu->byte_count == 0 &&
           (cpu->phase == FETCH_T1_FALL || cpu->phase == RESPONSE_T1_FALL || cpu->phase == ACKNOWLEDGE_T1_FALL);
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
    cpu->out = (cpu->out & ~ZXC_A) | registers->pc;
    if (cpu->activity == ZXC_ACTIVITY_INT)
        cpu->mode = cpu->im ? cpu->mode & ~MODE_IM0 : cpu->mode | MODE_IM0;
}

/* The CPU keeps every byte that it reads. Only the first few are the instruction. */
static unsigned bytes_of_instruction(const zxc_cpu *cpu) {
    if (cpu->activity == ZXC_ACTIVITY_INT && !has(cpu, MODE_IM0) && cpu->page == ZXC_PAGE_BASE)
        return 0;
    unsigned count = cpu->byte_count < ZXC_MAX_INSTRUCTION_BYTES ? cpu->byte_count : ZXC_MAX_INSTRUCTION_BYTES;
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
                             .tstate = cpu->tstate & (WAITING - 1),
                             .waiting = cpu->tstate & WAITING};
    for (unsigned i = 0; i < position.length; i++)
        position.bytes[i] = cpu->bytes[i];
    return position;
}
