/* Leads the CPU from one machine cycle to the next: fetches, bus accesses, interrupts, HALT and bus grants. */
#include "model/cpu/alu.h"
#include "model/cpu/operations.h"
#include "model/cpu/waveforms.h"

static zxc_pins start(zxc_cpu *cpu, zxc_cycle_kind kind, const zxc_half_cycle *waveform, zxc_pins address_and_data) {
    cpu->kind = (uint8_t)kind;
    cpu->half_cycle = waveform;
    cpu->resting = (cpu->resting & ZXC_HALT_N) | AT_REST | address_and_data;
    return outputs(cpu);
}

static zxc_pins start_m1(zxc_cpu *cpu, zxc_cycle_kind kind, const zxc_half_cycle *waveform) {
    return start(cpu, kind, waveform, cpu->pairs[PC]);
}

static zxc_pins operate(zxc_cpu *cpu, unsigned operation) {
    if (operation != NOTHING)
        zxc_cpu_operations[operation](cpu);
    return outputs(cpu);
}

static void keep_byte(zxc_cpu *cpu, uint8_t byte) {
    cpu->bytes[cpu->byte_count++ % sizeof cpu->bytes] = byte;
}

static uint16_t address_of(const zxc_cpu *cpu, const zxc_cycle *cycle) {
    return cycle->pair == BUS ? zxc_address(cpu->resting) : (uint16_t)(cpu->pairs[cycle->pair] + cycle->offset);
}

/* HALT */

static bool accepts_int(const zxc_cpu *cpu) {
    return asserted(cpu->sampled, ZXC_INT_N) && cpu->iff1 && !cpu->int_held_off;
}

/* The falling edge of T4, by which the chip knows whether it will wake. */
zxc_pins zxc_cpu_show_halt(zxc_cpu *cpu, zxc_pins in) {
    (void)in;
    if (!has(cpu, ZXC_QUIRK_HALT_LATE))
        cpu->resting = cpu->nmi_pending || accepts_int(cpu) ? cpu->resting | ZXC_HALT_N : cpu->resting & ~ZXC_HALT_N;
    return outputs(cpu);
}

static void show_late_halt(zxc_cpu *cpu) {
    if (cpu->halted && has(cpu, ZXC_QUIRK_HALT_LATE))
        cpu->resting &= ~ZXC_HALT_N;
}

zxc_pins zxc_cpu_end_late_halt(zxc_cpu *cpu, zxc_pins in) {
    (void)in;
    if (!cpu->halted)
        cpu->resting |= ZXC_HALT_N;
    return outputs(cpu);
}

/* Bus requests, which are granted between any two machine cycles. */

static zxc_pins grant_bus(zxc_cpu *cpu) {
    const zxc_cycle *next = cpu->next_cycle;
    show_late_halt(cpu);
    /* A HALT taken from the bus in IM 0: the acknowledge, which ends a late HALT, lasts as long as the grant. */
    if (cpu->kind == ZXC_CYCLE_BUS_GRANT && cpu->activity == ZXC_ACTIVITY_INT && has(cpu, ZXC_QUIRK_HALT_LATE))
        cpu->resting |= ZXC_HALT_N;
    if (has(cpu, ZXC_QUIRK_NO_FLOAT))
        cpu->resting = (cpu->resting & ~ZXC_A) | (next->kind == CYCLE_END ? cpu->pairs[PC] : address_of(cpu, next));
    else
        cpu->resting &= ~(ZXC_A_OE | ZXC_STROBE_OE | ZXC_NEXTREG_WE);
    cpu->kind = ZXC_CYCLE_BUS_GRANT;
    cpu->half_cycle = zxc_grant_waveform;
    return outputs(cpu);
}

zxc_pins zxc_cpu_release_bus(zxc_cpu *cpu, zxc_pins in) {
    (void)in;
    if (!asserted(cpu->sampled, ZXC_BUSRQ_N) && !has(cpu, ZXC_QUIRK_BUSAK_LATE))
        cpu->half_cycle = zxc_pause_waveform;
    return outputs(cpu);
}

/* The beginning of an instruction, or of what comes in its place. */

static zxc_pins acknowledge(zxc_cpu *cpu) {
    cpu->steady = UNSTEADY; /* for the sake of the quirks of its strobes */
    return start_m1(cpu, ZXC_CYCLE_INT_ACK, zxc_acknowledge_waveform);
}

static zxc_pins accept_int(zxc_cpu *cpu) {
    /* The chip copies IFF2 to P/V only now, when the interrupt has already cleared it. */
    if (cpu->cycle->operation == LOAD_A_FROM_I_OR_R && !has(cpu, ZXC_QUIRK_LD_A_IR_KEEPS_PARITY))
        amend_flags(cpu, FLAG_PV, 0);
    cpu->iff1 = cpu->iff2 = cpu->halted = false;
    cpu->activity = ZXC_ACTIVITY_INT;
    if (cpu->im == 0)
        cpu->mode |= MODE_IM0;
    return acknowledge(cpu);
}

static zxc_pins accept_nmi(zxc_cpu *cpu) {
    bool after_ei = cpu->cycle->operation == ENABLE_INTERRUPTS;
    cpu->iff1 = after_ei && has(cpu, ZXC_QUIRK_EI_SURVIVES_NMI);
    if (after_ei)
        cpu->iff2 = cpu->iff1;
    cpu->nmi_pending = cpu->halted = false;
    cpu->activity = ZXC_ACTIVITY_NMI;
    return start_m1(cpu, ZXC_CYCLE_NMI_ACK, zxc_dummy_fetch_waveform);
}

static zxc_pins begin_interruptible_fetch(zxc_cpu *cpu) {
    show_late_halt(cpu);
    if (cpu->nmi_pending)
        return accept_nmi(cpu);
    if (accepts_int(cpu))
        return accept_int(cpu);
    if (!cpu->halted)
        return start_m1(cpu, ZXC_CYCLE_FETCH, zxc_fetch_waveform);
    cpu->activity = ZXC_ACTIVITY_HALTED;
    return start_m1(cpu, ZXC_CYCLE_FETCH, zxc_dummy_fetch_waveform);
}

static zxc_pins begin_instruction(zxc_cpu *cpu) {
    cpu->mode &= ~(MODE_INDEXED | MODE_IM0);
    cpu->start = cpu->pairs[PC];
    cpu->mcycle = 1;
    cpu->activity = ZXC_ACTIVITY_INSTRUCTION;
    cpu->page = ZXC_PAGE_BASE;
    cpu->hl_pair = HL;
    cpu->byte_count = 0;
    if (asserted(cpu->sampled, ZXC_INT_N) || cpu->halted || cpu->nmi_pending)
        return begin_interruptible_fetch(cpu);
    return start_m1(cpu, ZXC_CYCLE_FETCH, zxc_fetch_waveform);
}

/* In IM 0 the chip takes the whole instruction from the device: PC stands still, and each M1 is an acknowledge. */
static bool device_gives_every_byte(const zxc_cpu *cpu) {
    return has(cpu, MODE_IM0) && !has(cpu, ZXC_QUIRK_IM0_FIRST_BYTE);
}

/* No interrupt comes between a prefix and this fetch. */
static zxc_pins begin_fetch_after_prefix(zxc_cpu *cpu) {
    if (device_gives_every_byte(cpu))
        return acknowledge(cpu);
    cpu->mode &= ~MODE_IM0;
    return start_m1(cpu, ZXC_CYCLE_FETCH, zxc_fetch_waveform);
}

/* The rising edge of T3 in any M1 cycle: the refresh begins, and so does the instruction. */
static inline zxc_pins decode(zxc_cpu *cpu, const zxc_form *form) {
    unsigned ir = cpu->pairs[IR];
    cpu->resting = (cpu->resting & ~ZXC_A) | ir;
    set_pair(cpu, IR, (ir & ~0x7FU) | ((ir + 1) & 0x7F));
    cpu->previous_q = cpu->q;
    cpu->q = 0;
    cpu->int_held_off = false;
    cpu->cycle = form->cycles;
    cpu->next_cycle = form->cycles + 1;
    cpu->half_cycle = zxc_waveforms[CYCLE_FETCH][form->cycles->tstates];
    return operate(cpu, form->cycles->operation);
}

zxc_pins zxc_cpu_decode_opcode(zxc_cpu *cpu, zxc_pins in) {
    cpu->pairs[PC]++;
    cpu->opcode = zxc_data_in(in);
    keep_byte(cpu, zxc_data_in(in));
    return decode(cpu, form_of(cpu->page, zxc_data_in(in), cpu->mode));
}

static const zxc_form *response_form(zxc_cpu *cpu) {
    enum { RST_38 = 0xFF };
    if (cpu->activity != ZXC_ACTIVITY_INT)
        return &zxc_forms[cpu->halted ? FORM_HALTED : FORM_NMI];
    if (cpu->im == 2)
        return &zxc_forms[FORM_IM2];
    if (cpu->im == 1)
        cpu->opcode = RST_38;
    keep_byte(cpu, cpu->opcode);
    if (cpu->opcode == 0 && cpu->page == ZXC_PAGE_BASE && has(cpu, ZXC_QUIRK_IM0_NOP_CALLS))
        return &zxc_forms[FORM_IM0_CALL];
    return form_of(cpu->page, cpu->opcode, cpu->mode);
}

zxc_pins zxc_cpu_decode_response(zxc_cpu *cpu, zxc_pins in) {
    cpu->opcode = zxc_data_in(in);
    decode(cpu, response_form(cpu));
    /* With this quirk, what delays IORQ is armed again only in a second machine cycle. */
    if (cpu->kind == ZXC_CYCLE_INT_ACK && has(cpu, ZXC_QUIRK_INT_ACK_IORQ))
        cpu->int_strobe_early = cpu->next_cycle->kind == CYCLE_END || cpu->next_cycle->kind == CYCLE_FETCH;
    return outputs(cpu);
}

/* The other machine cycles. One that reads operates when the byte is in; any other does so at once. */

static inline void start_access(zxc_cpu *cpu, const zxc_cycle *cycle, enum cycle_kind kind, zxc_pins data) {
    start(cpu, public_kind(kind), zxc_waveforms[kind][cycle->tstates], address_of(cpu, cycle) | data);
    if (!device_gives_every_byte(cpu) || cycle->pair != PC)
        add_to_pair(cpu, cycle->pair, cycle->step);
}

static zxc_pins begin_read(zxc_cpu *cpu, const zxc_cycle *cycle, enum cycle_kind kind, zxc_pins nextreg) {
    start_access(cpu, cycle, kind, nextreg);
    return cpu->resting;
}

static zxc_pins begin_write(zxc_cpu *cpu, const zxc_cycle *cycle, enum cycle_kind kind) {
    start_access(cpu, cycle, kind, kind == CYCLE_IDLE ? 0 : (zxc_pins)get(cpu, cycle->half) << ZXC_D_OUT_SHIFT);
    return operate(cpu, cycle->operation);
}

static zxc_pins nextreg_write(const zxc_cpu *cpu) {
    return ZXC_NEXTREG_WE | (zxc_pins)get(cpu, HIGH) << ZXC_NEXTREG_NUM_SHIFT |
           (zxc_pins)get(cpu, LOW) << ZXC_D_OUT_SHIFT;
}

static zxc_pins begin_rare_cycle(zxc_cpu *cpu, const zxc_cycle *cycle) {
    switch (cycle->kind) {
    case CYCLE_OUT:
    case CYCLE_IDLE: return begin_write(cpu, cycle, cycle->kind);
    case CYCLE_NEXTREG: return begin_read(cpu, cycle, CYCLE_READ, nextreg_write(cpu));
    case CYCLE_WRITE_UNLESS_A:
        return get(cpu, LOW) == get(cpu, A) ? begin_read(cpu, cycle, CYCLE_READ, 0)
                                            : begin_write(cpu, cycle, CYCLE_WRITE);
    default: return begin_read(cpu, cycle, cycle->kind, 0);
    }
}

zxc_pins zxc_cpu_begin_cycle(zxc_cpu *cpu, zxc_pins in) {
    (void)in;
    const zxc_cycle *cycle = cpu->next_cycle;
    if (asserted(cpu->sampled, ZXC_BUSRQ_N))
        return grant_bus(cpu);
    if (cycle->kind == CYCLE_END)
        return begin_instruction(cpu);
    cpu->mcycle++;
    cpu->cycle = cycle;
    cpu->next_cycle = cycle + 1;
    if (cycle->kind == CYCLE_READ)
        return begin_read(cpu, cycle, CYCLE_READ, 0);
    if (cycle->kind == CYCLE_WRITE)
        return begin_write(cpu, cycle, CYCLE_WRITE);
    return cycle->kind == CYCLE_FETCH ? begin_fetch_after_prefix(cpu) : begin_rare_cycle(cpu, cycle);
}

zxc_pins zxc_cpu_latch_data(zxc_cpu *cpu, zxc_pins in) {
    set(cpu, cpu->cycle->half, zxc_data_in(in));
    keep_byte(cpu, zxc_data_in(in));
    return operate(cpu, cpu->cycle->operation);
}

zxc_pins zxc_cpu_address_de(zxc_cpu *cpu, zxc_pins in) {
    (void)in;
    cpu->resting = (cpu->resting & ~ZXC_A) | cpu->pairs[DE];
    return outputs(cpu);
}
