#include "model/cpu/phases.h"

static zxc_pins then(zxc_cpu *cpu, enum phase phase) {
    cpu->phase = (uint8_t)phase;
    return cpu->out;
}

static bool asserted(zxc_pins pins, zxc_pins pin) {
    return !(pins & pin);
}

static zxc_pins operate_then(zxc_cpu *cpu, unsigned operation, zxc_pins (*go_on)(zxc_cpu *)) {
    if (operation)
        zxc_cpu_operations[operation](cpu);
    return go_on(cpu);
}

/* The last T-states of a machine cycle. Each rising edge samples the inputs, and the last sample counts. */

static zxc_pins end_tstate(zxc_cpu *cpu) {
    return then(cpu, cpu->tail ? TAIL_RISE : cpu->next_cycle->kind);
}

static zxc_pins tail_rise(zxc_cpu *cpu, zxc_pins in) {
    cpu->sampled = in;
    cpu->tail--;
    cpu->tstate++;
    cpu->out = (cpu->out | ZXC_RFSH_N);
    return then(cpu, TAIL_FALL);
}

static zxc_pins tail_fall(zxc_cpu *cpu, zxc_pins in) {
    (void)in;
    return end_tstate(cpu);
}

/* WAIT. The falling edge of T2 has sampled it; this is asked at the rising edge after. */

static bool must_wait(zxc_cpu *cpu, zxc_pins in) {
    if (cpu->sampled & in & ZXC_WAIT_N)
        return false;
    if (!asserted(has(cpu, ZXC_QUIRK_WAIT_RISING_EDGE) ? in : cpu->sampled, ZXC_WAIT_N))
        return false;
    cpu->tstate = 2 | WAITING;
    return true;
}

static zxc_pins sample_then(zxc_cpu *cpu, zxc_pins in, enum phase phase) {
    cpu->sampled = in;
    return then(cpu, phase);
}

static zxc_pins tstate_then(zxc_cpu *cpu, uint8_t tstate, enum phase phase) {
    cpu->tstate = tstate;
    return then(cpu, phase);
}

/* Bus requests, which are granted between any two machine cycles. */

static unsigned address_of(const zxc_cpu *cpu, const zxc_cycle *cycle) {
    return cycle->pair == BUS ? zxc_address(cpu->out) : (uint16_t)(cpu->pairs[cycle->pair] + cycle->offset);
}

/* The chip has decided on an interrupt before it grants the bus. */
static void sample_in_grant(zxc_cpu *cpu, zxc_pins in) {
    zxc_pins kept = has(cpu, ZXC_QUIRK_INTERRUPT_IN_GRANT) ? 0 : ZXC_INT_N;
    cpu->sampled = (cpu->sampled & kept) | (in & ~kept);
}

static zxc_pins begin_grant(zxc_cpu *cpu, zxc_pins in) {
    sample_in_grant(cpu, in);
    const zxc_cycle *next = cpu->next_cycle;
    cpu->out = (cpu->out | ZXC_RFSH_N) & ~(ZXC_BUSAK_N | ZXC_D_OE);
    if (has(cpu, ZXC_QUIRK_NO_FLOAT))
        cpu->out = (cpu->out & ~ZXC_A) | (next->kind == CYCLE_END ? cpu->pairs[PC] : address_of(cpu, next));
    else
        cpu->out &= ~(ZXC_A_OE | ZXC_STROBE_OE | ZXC_NEXTREG_WE | ZXC_NEXTREG_NUM);
    if (cpu->halted && has(cpu, ZXC_QUIRK_HALT_LATE))
        cpu->out &= ~ZXC_HALT_N;
    cpu->kind = ZXC_CYCLE_BUS_GRANT;
    return tstate_then(cpu, 1, GRANT_FALL);
}

static zxc_pins grant_fall(zxc_cpu *cpu, zxc_pins in) {
    (void)in;
    if (asserted(cpu->sampled, ZXC_BUSRQ_N))
        return then(cpu, GRANT_RISE);
    if (!has(cpu, ZXC_QUIRK_BUSAK_LATE))
        cpu->out |= ZXC_BUSAK_N;
    return then(cpu, cpu->next_cycle->kind);
}

static zxc_pins grant_rise(zxc_cpu *cpu, zxc_pins in) {
    sample_in_grant(cpu, in);
    return then(cpu, GRANT_FALL);
}

static bool bus_requested(const zxc_cpu *cpu) {
    return asserted(cpu->sampled, ZXC_BUSRQ_N);
}

/* The opcode fetch */

static zxc_pins start_m1(zxc_cpu *cpu, zxc_cycle_kind kind, enum phase phase) {
    cpu->out = (cpu->out & ZXC_HALT_N) | (QUIET & ~ZXC_M1_N) | cpu->pairs[PC];
    cpu->kind = (uint8_t)kind;
    return tstate_then(cpu, 1, phase);
}

static bool accepts_int(const zxc_cpu *cpu) {
    return asserted(cpu->sampled, ZXC_INT_N) && cpu->iff1 && !cpu->int_held_off;
}

/* The chip copies IFF2 to P/V only now, when the interrupt has already cleared it. */
static void clear_parity_of_ld_a_ir(zxc_cpu *cpu) {
    if (cpu->cycle->operation == LOAD_A_FROM_I_OR_R && !has(cpu, ZXC_QUIRK_LD_A_IR_KEEPS_PARITY))
        set_flags(cpu, get(cpu, F) & ~(unsigned)FLAG_PV);
}

static zxc_pins accept_nmi(zxc_cpu *cpu) {
    bool after_ei = cpu->cycle->operation == ENABLE_INTERRUPTS;
    cpu->iff1 = after_ei && has(cpu, ZXC_QUIRK_EI_SURVIVES_NMI);
    if (after_ei)
        cpu->iff2 = cpu->iff1;
    cpu->nmi_pending = cpu->halted = false;
    cpu->activity = ZXC_ACTIVITY_NMI;
    return start_m1(cpu, ZXC_CYCLE_NMI_ACK, RESPONSE_T1_FALL);
}

static zxc_pins accept_int(zxc_cpu *cpu) {
    clear_parity_of_ld_a_ir(cpu);
    cpu->iff1 = cpu->iff2 = cpu->halted = false;
    cpu->activity = ZXC_ACTIVITY_INT;
    if (cpu->im == 0)
        cpu->mode |= MODE_IM0;
    return start_m1(cpu, ZXC_CYCLE_INT_ACK, ACKNOWLEDGE_T1_FALL);
}

static zxc_pins begin_special_instruction(zxc_cpu *cpu) {
    if (cpu->halted && has(cpu, ZXC_QUIRK_HALT_LATE))
        cpu->out &= ~ZXC_HALT_N;
    if (cpu->nmi_pending)
        return accept_nmi(cpu);
    if (accepts_int(cpu))
        return accept_int(cpu);
    if (!cpu->halted)
        return start_m1(cpu, ZXC_CYCLE_FETCH, FETCH_T1_FALL);
    cpu->activity = ZXC_ACTIVITY_HALTED;
    return start_m1(cpu, ZXC_CYCLE_FETCH, RESPONSE_T1_FALL);
}

static zxc_pins begin_instruction(zxc_cpu *cpu, zxc_pins in) {
    if (bus_requested(cpu))
        return begin_grant(cpu, in);
    cpu->mode &= ~(MODE_INDEXED | MODE_IM0);
    cpu->start = cpu->pairs[PC];
    cpu->hl_pair = HL;
    cpu->page = ZXC_PAGE_BASE;
    cpu->byte_count = 0;
    cpu->mcycle = 1;
    cpu->activity = ZXC_ACTIVITY_INSTRUCTION;
    if (asserted(cpu->sampled, ZXC_INT_N) | cpu->halted | cpu->nmi_pending)
        return begin_special_instruction(cpu);
    return start_m1(cpu, ZXC_CYCLE_FETCH, FETCH_T1_FALL);
}

/* The fetch after a prefix. No interrupt comes between the two. */
static zxc_pins begin_fetch(zxc_cpu *cpu, zxc_pins in) {
    if (bus_requested(cpu))
        return begin_grant(cpu, in);
    cpu->mcycle++;
    if (has(cpu, MODE_IM0) && !has(cpu, ZXC_QUIRK_IM0_FIRST_BYTE))
        return start_m1(cpu, ZXC_CYCLE_INT_ACK, ACKNOWLEDGE_T1_FALL);
    cpu->mode &= ~MODE_IM0;
    return start_m1(cpu, ZXC_CYCLE_FETCH, FETCH_T1_FALL);
}

static zxc_pins fetch_t1_fall(zxc_cpu *cpu, zxc_pins in) {
    (void)in;
    cpu->out &= ~(ZXC_MREQ_N | ZXC_RD_N);
    return then(cpu, FETCH_T2_RISE);
}

static zxc_pins fetch_t2_rise(zxc_cpu *cpu, zxc_pins in) {
    (void)in;
    return tstate_then(cpu, 2, FETCH_T2_FALL);
}

static zxc_pins fetch_t2_fall(zxc_cpu *cpu, zxc_pins in) {
    return sample_then(cpu, in, FETCH_T3_RISE);
}

static void keep_byte(zxc_cpu *cpu, uint8_t byte) {
    cpu->bytes[cpu->byte_count++ % sizeof cpu->bytes] = byte;
}

static zxc_pins then_refresh(zxc_cpu *cpu) {
    return tstate_then(cpu, 3, REFRESH_T3_FALL);
}

/* The rising edge of T3 in any M1 cycle: the refresh begins, and so does the instruction. */
static inline zxc_pins decode(zxc_cpu *cpu, const zxc_form *form) {
    unsigned ir = cpu->pairs[IR];
    /* Only a CPU that samples WAIT late gets here with WAIT just seen, and then its strobes end late too. */
    zxc_pins late = asserted(cpu->sampled, ZXC_WAIT_N) ? ~cpu->out & (ZXC_MREQ_N | ZXC_RD_N) : 0;
    cpu->out = (cpu->out & ZXC_HALT_N) | (QUIET & ~ZXC_RFSH_N & ~late) | ir;
    set_pair(cpu, IR, (ir & ~0x7FU) | ((ir + 1) & 0x7F));
    cpu->previous_q = cpu->q;
    cpu->q = 0;
    cpu->int_held_off = false;
    cpu->cycle = form->cycles;
    cpu->next_cycle = form->cycles + 1;
    cpu->tail = (uint8_t)(form->cycles->tstates - 4);
    return operate_then(cpu, form->cycles->operation, then_refresh);
}

static zxc_pins fetch_t3_rise(zxc_cpu *cpu, zxc_pins in) {
    if (must_wait(cpu, in))
        return then(cpu, FETCH_T2_FALL);
    cpu->pairs[PC]++;
    cpu->opcode = zxc_data_in(in);
    keep_byte(cpu, cpu->opcode);
    return decode(cpu, form_of(cpu->page, zxc_data_in(in), cpu->mode));
}

static zxc_pins refresh_t3_fall(zxc_cpu *cpu, zxc_pins in) {
    (void)in;
    cpu->out = (cpu->out | ZXC_RD_N) & ~ZXC_MREQ_N;
    return then(cpu, REFRESH_T4_RISE);
}

static zxc_pins refresh_t4_rise(zxc_cpu *cpu, zxc_pins in) {
    cpu->sampled = in;
    return tstate_then(cpu, 4, REFRESH_T4_FALL);
}

static void show_halt(zxc_cpu *cpu) {
    bool wakes = cpu->nmi_pending || accepts_int(cpu);
    cpu->out = wakes ? cpu->out | ZXC_HALT_N : cpu->out & ~ZXC_HALT_N;
}

static zxc_pins refresh_t4_fall(zxc_cpu *cpu, zxc_pins in) {
    (void)in;
    cpu->out |= ZXC_MREQ_N;
    if (cpu->halted && !has(cpu, ZXC_QUIRK_HALT_LATE))
        show_halt(cpu);
    return end_tstate(cpu);
}

/* M1 cycles that leave PC alone: those of HALT, NMI and INT. INT's has two wait states of its own, and IORQ in place
 * of MREQ and RD. */

static void end_late_halt(zxc_cpu *cpu) {
    if (!cpu->halted)
        cpu->out |= ZXC_HALT_N;
}

static zxc_pins response_t1_fall(zxc_cpu *cpu, zxc_pins in) {
    fetch_t1_fall(cpu, in);
    return then(cpu, RESPONSE_T2_RISE);
}

static zxc_pins response_t2_rise(zxc_cpu *cpu, zxc_pins in) {
    (void)in;
    end_late_halt(cpu);
    return tstate_then(cpu, 2, RESPONSE_T2_FALL);
}

static zxc_pins response_t2_fall(zxc_cpu *cpu, zxc_pins in) {
    return sample_then(cpu, in, RESPONSE_T3_RISE);
}

static const zxc_form *response_form(zxc_cpu *cpu) {
    enum { RST_38 = 0xFF };
    if (cpu->activity != ZXC_ACTIVITY_INT)
        return &zxc_forms[cpu->activity == ZXC_ACTIVITY_NMI ? FORM_NMI : FORM_NOTHING];
    if (cpu->im == 2)
        return &zxc_forms[FORM_IM2];
    if (cpu->im == 1)
        cpu->opcode = RST_38;
    keep_byte(cpu, cpu->opcode);
    return form_of(cpu->page, cpu->opcode, cpu->mode);
}

static zxc_pins response_t3_rise(zxc_cpu *cpu, zxc_pins in) {
    if (has(cpu, ZXC_QUIRK_INT_ACK_IORQ))
        cpu->out |= ZXC_IORQ_N;
    if (must_wait(cpu, in))
        return then(cpu, RESPONSE_T2_FALL);
    cpu->opcode = zxc_data_in(in);
    const zxc_form *form = response_form(cpu);
    decode(cpu, form);
    /* What delays IORQ is armed again only in a second machine cycle. */
    if (cpu->kind == ZXC_CYCLE_INT_ACK && has(cpu, ZXC_QUIRK_INT_ACK_IORQ))
        cpu->int_strobe_early = cpu->next_cycle->kind == CYCLE_END || cpu->next_cycle->kind == CYCLE_FETCH;
    return cpu->out;
}

static zxc_pins acknowledge_t1_fall(zxc_cpu *cpu, zxc_pins in) {
    (void)in;
    return then(cpu, ACKNOWLEDGE_RISE);
}

static zxc_pins acknowledge_rise(zxc_cpu *cpu, zxc_pins in) {
    (void)in;
    end_late_halt(cpu);
    if (cpu->int_strobe_early)
        cpu->out &= ~ZXC_IORQ_N;
    if (cpu->tstate & WAITING)
        return then(cpu, RESPONSE_T2_FALL);
    return tstate_then(cpu, cpu->tstate == 1 ? 2 : 2 | WAITING, ACKNOWLEDGE_FALL);
}

static zxc_pins acknowledge_fall(zxc_cpu *cpu, zxc_pins in) {
    (void)in;
    if (cpu->tstate & WAITING)
        cpu->out &= ~ZXC_IORQ_N;
    return then(cpu, ACKNOWLEDGE_RISE);
}

/* The other machine cycles */

static inline zxc_pins start_cycle(zxc_cpu *cpu, zxc_pins in, zxc_cycle_kind kind, enum phase phase) {
    if (bus_requested(cpu))
        return begin_grant(cpu, in);
    const zxc_cycle *cycle = cpu->cycle = cpu->next_cycle++;
    unsigned address =
        kind == ZXC_CYCLE_IDLE ? address_of(cpu, cycle) : (uint16_t)(cpu->pairs[cycle->pair] + cycle->offset);
    cpu->out = (cpu->out & ZXC_HALT_N) | QUIET | address;
    if (!has(cpu, MODE_IM0) || cycle->pair != PC || has(cpu, ZXC_QUIRK_IM0_FIRST_BYTE))
        add_to_pair(cpu, cycle->pair, cycle->step);
    cpu->tail = (uint8_t)(cycle->tstates - (kind == ZXC_CYCLE_IN || kind == ZXC_CYCLE_OUT ? 4 : 3));
    cpu->mcycle++;
    cpu->kind = (uint8_t)kind;
    return tstate_then(cpu, 1, phase);
}

static zxc_pins begin_read(zxc_cpu *cpu, zxc_pins in) {
    return start_cycle(cpu, in, ZXC_CYCLE_READ, READ_T1_FALL);
}

static zxc_pins begin_write(zxc_cpu *cpu, zxc_pins in) {
    return start_cycle(cpu, in, ZXC_CYCLE_WRITE, WRITE_T1_FALL);
}

static zxc_pins begin_in(zxc_cpu *cpu, zxc_pins in) {
    return start_cycle(cpu, in, ZXC_CYCLE_IN, IO_T1_FALL);
}

static zxc_pins begin_out(zxc_cpu *cpu, zxc_pins in) {
    return start_cycle(cpu, in, ZXC_CYCLE_OUT, IO_T1_FALL);
}

static zxc_pins begin_idle(zxc_cpu *cpu, zxc_pins in) {
    return start_cycle(cpu, in, ZXC_CYCLE_IDLE, IDLE_T1_FALL);
}

static zxc_pins begin_nextreg(zxc_cpu *cpu, zxc_pins in) {
    begin_read(cpu, in);
    if (cpu->kind == ZXC_CYCLE_READ)
        cpu->out |= ZXC_NEXTREG_WE | (zxc_pins)get(cpu, HIGH) << ZXC_NEXTREG_NUM_SHIFT |
                    (zxc_pins)get(cpu, LOW) << ZXC_D_OUT_SHIFT;
    return cpu->out;
}

static zxc_pins begin_write_unless_a(zxc_cpu *cpu, zxc_pins in) {
    return get(cpu, LOW) == get(cpu, A) ? begin_read(cpu, in) : begin_write(cpu, in);
}

static zxc_pins read_t1_fall(zxc_cpu *cpu, zxc_pins in) {
    (void)in;
    cpu->out &= ~(ZXC_MREQ_N | ZXC_RD_N);
    return then(cpu, READ_T2_RISE);
}

static zxc_pins read_t2_rise(zxc_cpu *cpu, zxc_pins in) {
    (void)in;
    if (cpu->cycle->kind == CYCLE_READ_THEN_DE)
        cpu->out = (cpu->out & ~ZXC_A) | cpu->pairs[DE];
    return tstate_then(cpu, 2, READ_T2_FALL);
}

static zxc_pins read_t2_fall(zxc_cpu *cpu, zxc_pins in) {
    return sample_then(cpu, in, READ_T3_RISE);
}

static zxc_pins t3_rise(zxc_cpu *cpu, zxc_pins in, enum phase t2_fall, enum phase t3_fall) {
    if (must_wait(cpu, in))
        return then(cpu, t2_fall);
    cpu->sampled = in;
    return tstate_then(cpu, 3, t3_fall);
}

static zxc_pins read_t3_rise(zxc_cpu *cpu, zxc_pins in) {
    return t3_rise(cpu, in, READ_T2_FALL, READ_T3_FALL);
}

static zxc_pins read_t3_fall(zxc_cpu *cpu, zxc_pins in) {
    set(cpu, cpu->cycle->half, zxc_data_in(in));
    keep_byte(cpu, zxc_data_in(in));
    cpu->out |= ZXC_STROBES;
    return operate_then(cpu, cpu->cycle->operation, end_tstate);
}

static void drive_data(zxc_cpu *cpu) {
    cpu->out |= ZXC_D_OE | (zxc_pins)get(cpu, cpu->cycle->half) << ZXC_D_OUT_SHIFT;
}

static zxc_pins write_t1_fall(zxc_cpu *cpu, zxc_pins in) {
    (void)in;
    drive_data(cpu);
    cpu->out &= ~ZXC_MREQ_N;
    return then(cpu, WRITE_T2_RISE);
}

static zxc_pins write_t2_rise(zxc_cpu *cpu, zxc_pins in) {
    (void)in;
    return tstate_then(cpu, 2, WRITE_T2_FALL);
}

static zxc_pins write_t2_fall(zxc_cpu *cpu, zxc_pins in) {
    if (cpu->kind == ZXC_CYCLE_WRITE)
        cpu->out &= ~ZXC_WR_N;
    return sample_then(cpu, in, WRITE_T3_RISE);
}

static zxc_pins write_t3_rise(zxc_cpu *cpu, zxc_pins in) {
    return t3_rise(cpu, in, WRITE_T2_FALL, WRITE_T3_FALL);
}

static zxc_pins write_t3_fall(zxc_cpu *cpu, zxc_pins in) {
    (void)in;
    cpu->out |= ZXC_STROBES;
    return operate_then(cpu, cpu->cycle->operation, end_tstate);
}

/* An I/O cycle has a wait state of its own, and from there on runs as a read or a write does. */

static zxc_pins io_t1_fall(zxc_cpu *cpu, zxc_pins in) {
    (void)in;
    if (cpu->kind == ZXC_CYCLE_OUT)
        drive_data(cpu);
    return then(cpu, IO_T2_RISE);
}

static zxc_pins io_t2_rise(zxc_cpu *cpu, zxc_pins in) {
    (void)in;
    if (!has(cpu, MODE_IM0) || !has(cpu, ZXC_QUIRK_IM0_NO_IO))
        cpu->out &= ~(ZXC_IORQ_N | (cpu->kind == ZXC_CYCLE_OUT ? ZXC_WR_N : ZXC_RD_N));
    return tstate_then(cpu, 2, IO_T2_FALL);
}

static zxc_pins io_t2_fall(zxc_cpu *cpu, zxc_pins in) {
    (void)in;
    return then(cpu, IO_TW_RISE);
}

static zxc_pins io_tw_rise(zxc_cpu *cpu, zxc_pins in) {
    (void)in;
    return tstate_then(cpu, 2 | WAITING, cpu->kind == ZXC_CYCLE_OUT ? WRITE_T2_FALL : READ_T2_FALL);
}

/* An idle cycle ends as a write does, with nothing to release. */

static zxc_pins idle_t1_fall(zxc_cpu *cpu, zxc_pins in) {
    (void)in;
    return then(cpu, IDLE_T2_RISE);
}

static zxc_pins idle_t2_rise(zxc_cpu *cpu, zxc_pins in) {
    (void)in;
    return tstate_then(cpu, 2, IDLE_T2_FALL);
}

static zxc_pins idle_t2_fall(zxc_cpu *cpu, zxc_pins in) {
    return sample_then(cpu, in, IDLE_T3_RISE);
}

static zxc_pins idle_t3_rise(zxc_cpu *cpu, zxc_pins in) {
    if (has(cpu, ZXC_QUIRK_WAIT_IDLE) && must_wait(cpu, in))
        return then(cpu, IDLE_T2_FALL);
    cpu->sampled = in;
    return tstate_then(cpu, 3, WRITE_T3_FALL);
}

/* Counts the rising edges since RESET ended. */
static zxc_pins in_reset(zxc_cpu *cpu, zxc_pins in) {
    if (!(in & ZXC_CLK) || --cpu->countdown) {
        if (in & ZXC_CLK)
            cpu->sampled = in;
        return cpu->out;
    }
    cpu->sampled = ZXC_INPUTS_IDLE;
    return begin_instruction(cpu, in);
}

zxc_pins (*const zxc_cpu_phases[PHASE_COUNT])(zxc_cpu *cpu, zxc_pins in) = {
    [BEGIN_INSTRUCTION] = begin_instruction,
    [CYCLE_FETCH] = begin_fetch,
    [CYCLE_READ] = begin_read,
    [CYCLE_WRITE] = begin_write,
    [CYCLE_IN] = begin_in,
    [CYCLE_OUT] = begin_out,
    [CYCLE_IDLE] = begin_idle,
    [CYCLE_NEXTREG] = begin_nextreg,
    [CYCLE_READ_THEN_DE] = begin_read,
    [CYCLE_WRITE_UNLESS_A] = begin_write_unless_a,
    [FETCH_T1_FALL] = fetch_t1_fall,
    [FETCH_T2_RISE] = fetch_t2_rise,
    [FETCH_T2_FALL] = fetch_t2_fall,
    [FETCH_T3_RISE] = fetch_t3_rise,
    [ACKNOWLEDGE_T1_FALL] = acknowledge_t1_fall,
    [ACKNOWLEDGE_RISE] = acknowledge_rise,
    [ACKNOWLEDGE_FALL] = acknowledge_fall,
    [RESPONSE_T1_FALL] = response_t1_fall,
    [RESPONSE_T2_RISE] = response_t2_rise,
    [RESPONSE_T2_FALL] = response_t2_fall,
    [RESPONSE_T3_RISE] = response_t3_rise,
    [REFRESH_T3_FALL] = refresh_t3_fall,
    [REFRESH_T4_RISE] = refresh_t4_rise,
    [REFRESH_T4_FALL] = refresh_t4_fall,
    [READ_T1_FALL] = read_t1_fall,
    [READ_T2_RISE] = read_t2_rise,
    [READ_T2_FALL] = read_t2_fall,
    [READ_T3_RISE] = read_t3_rise,
    [READ_T3_FALL] = read_t3_fall,
    [WRITE_T1_FALL] = write_t1_fall,
    [WRITE_T2_RISE] = write_t2_rise,
    [WRITE_T2_FALL] = write_t2_fall,
    [WRITE_T3_RISE] = write_t3_rise,
    [WRITE_T3_FALL] = write_t3_fall,
    [IO_T1_FALL] = io_t1_fall,
    [IO_T2_RISE] = io_t2_rise,
    [IO_T2_FALL] = io_t2_fall,
    [IO_TW_RISE] = io_tw_rise,
    [IDLE_T1_FALL] = idle_t1_fall,
    [IDLE_T2_RISE] = idle_t2_rise,
    [IDLE_T2_FALL] = idle_t2_fall,
    [IDLE_T3_RISE] = idle_t3_rise,
    [TAIL_RISE] = tail_rise,
    [TAIL_FALL] = tail_fall,
    [GRANT_FALL] = grant_fall,
    [GRANT_RISE] = grant_rise,
    [IN_RESET] = in_reset,
};
