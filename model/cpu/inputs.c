/* Power-on and the control inputs. While those stand still the CPU only walks its waveforms, and none of this runs. */
#include "model/cpu/operations.h"
#include "model/cpu/waveforms.h"

/* The rising edges with RESET high that come before the one that begins the first fetch. */
static zxc_pins rest_a_clock(zxc_cpu *cpu, zxc_pins in);
static const zxc_half_cycle leaving_reset[] = {
    {.tstate = 1}, {.tstate = 1, .work = rest_a_clock}, {.tstate = 1}, {.tstate = 1, .work = rest_a_clock},
    {.tstate = 1}, {.work = zxc_cpu_begin_cycle},
};

/* RESET may end in either half of the clock. */
static zxc_pins rest_a_clock(zxc_cpu *cpu, zxc_pins in) {
    if (!(in & ZXC_CLK))
        cpu->half_cycle--;
    return cpu->resting;
}

static void reset(zxc_cpu *cpu) {
    cpu->pairs[PC] = cpu->pairs[IR] = 0;
    if (has(cpu, ZXC_QUIRK_RESET_AF_SP))
        cpu->pairs[AF] = cpu->pairs[AF_ALT] = cpu->pairs[SP] = 0xFFFF;
    cpu->im = 0;
    cpu->iff1 = cpu->iff2 = cpu->halted = cpu->int_strobe_early = cpu->wait_at_fall = cpu->waiting = false;
    cpu->nmi_level = cpu->nmi_seen = cpu->nmi_latched = cpu->nmi_pending = false;
    cpu->resting = AT_REST | ZXC_HALT_N;
    cpu->sampled = ZXC_INPUTS_IDLE;
    cpu->steady = UNSTEADY;
    cpu->cycle = zxc_forms[FORM_NOTHING].cycles;
    end_instruction(cpu);
    cpu->activity = ZXC_ACTIVITY_RESET;
    cpu->kind = ZXC_CYCLE_RESET;
    cpu->start = cpu->byte_count = 0;
    cpu->mcycle = 1;
    cpu->half_cycle = &leaving_reset[has(cpu, ZXC_QUIRK_RESET_EARLY) ? 2 : 0];
}

void zxc_cpu_init(zxc_cpu *cpu, zxc_quirks quirks) {
    *cpu = (zxc_cpu){.mode = mode_of(quirks)};
    for (size_t pair = 0; pair < sizeof cpu->pairs / sizeof *cpu->pairs; pair++)
        cpu->pairs[pair] = 0xFFFF;
    reset(cpu);
    cpu->half_cycle = zxc_pause_waveform;
}

/* The chip has decided on an interrupt before it grants the bus. */
static bool interrupts_decided(const zxc_cpu *cpu) {
    return cpu->kind == ZXC_CYCLE_BUS_GRANT && !has(cpu, ZXC_QUIRK_INTERRUPT_IN_GRANT);
}

/* A fall of NMI is latched at the next rising edge, as INT is sampled, and can be accepted from then on. */
static void follow_nmi(zxc_cpu *cpu, zxc_pins in) {
    bool rising = in & ZXC_CLK, level = in & ZXC_NMI_N, held = interrupts_decided(cpu);
    if (rising || !has(cpu, ZXC_QUIRK_NMI_RISING_EDGE)) {
        cpu->nmi_seen |= cpu->nmi_level && !level;
        cpu->nmi_level = level;
    }
    cpu->nmi_pending |= cpu->nmi_latched && !held;
    cpu->nmi_latched = (cpu->nmi_latched && held) || (rising && cpu->nmi_seen);
    cpu->nmi_seen &= !rising;
    /* A fall during the response to an NMI is lost. */
    if (cpu->activity == ZXC_ACTIVITY_NMI && !(held && cpu->next_cycle->kind == CYCLE_END))
        cpu->nmi_seen = cpu->nmi_latched = cpu->nmi_pending = false;
}

static void sample(zxc_cpu *cpu, zxc_pins in) {
    if (!(in & ZXC_CLK)) {
        cpu->wait_at_fall = asserted(in, ZXC_WAIT_N);
    } else if (cpu->kind != ZXC_CYCLE_RESET) {
        zxc_pins taken = interrupts_decided(cpu) ? ZXC_INPUTS_IDLE & ~ZXC_INT_N : ZXC_INPUTS_IDLE;
        cpu->sampled = (cpu->sampled & ~taken) | (in & taken);
    }
}

static bool must_wait(const zxc_cpu *cpu, zxc_pins in) {
    if (!cpu->half_cycle[1].held_by_wait || (cpu->kind == ZXC_CYCLE_IDLE && !has(cpu, ZXC_QUIRK_WAIT_IDLE)))
        return false;
    return has(cpu, ZXC_QUIRK_WAIT_RISING_EDGE) ? asserted(in, ZXC_WAIT_N) : cpu->wait_at_fall;
}

/* A wait state keeps the pins as they are, and has the last falling edge happen again. */
static zxc_pins advance(zxc_cpu *cpu, zxc_pins in) {
    zxc_pins before = outputs(cpu);
    bool waits = must_wait(cpu, in), ends_wait = cpu->half_cycle[1].held_by_wait && cpu->wait_at_fall;
    if (in & ZXC_CLK)
        cpu->waiting = waits;
    if (waits) {
        cpu->half_cycle--;
        return before;
    }
    zxc_pins out = zxc_cpu_next_half_cycle(cpu, in);
    /* Only a CPU that samples WAIT late can go on with WAIT just seen, and then a fetch's strobes end late too. */
    return ends_wait ? out & (before | ~(ZXC_MREQ_N | ZXC_RD_N)) : out;
}

static zxc_pins with_strobe_quirks(const zxc_cpu *cpu, zxc_pins out) {
    if (cpu->kind == ZXC_CYCLE_INT_ACK && has(cpu, ZXC_QUIRK_INT_ACK_IORQ) && cpu->half_cycle->tstate == 2)
        return cpu->waiting ? out | ZXC_IORQ_N : cpu->int_strobe_early ? out & ~ZXC_IORQ_N : out;
    bool io = cpu->kind == ZXC_CYCLE_IN || cpu->kind == ZXC_CYCLE_OUT;
    return io && has(cpu, MODE_IM0) && has(cpu, ZXC_QUIRK_IM0_NO_IO) ? out | ZXC_STROBES : out;
}

static bool nmi_moves(const zxc_cpu *cpu, zxc_pins in) {
    return cpu->nmi_level == asserted(in, ZXC_NMI_N) || cpu->nmi_seen || cpu->nmi_latched;
}

/* Whether more edges with these inputs would change nothing here, if NMI is at rest. */
static bool settled(const zxc_cpu *cpu, zxc_pins in) {
    bool waits = asserted(in, ZXC_WAIT_N) || cpu->wait_at_fall || cpu->waiting;
    return !waits && cpu->sampled == (in & ZXC_INPUTS_IDLE) && cpu->activity != ZXC_ACTIVITY_INT;
}

zxc_pins zxc_cpu_eventful_edge(zxc_cpu *cpu, zxc_pins in) {
    if (asserted(in, ZXC_RESET_N)) {
        reset(cpu);
        return cpu->resting;
    }
    if (nmi_moves(cpu, in) || cpu->nmi_pending)
        follow_nmi(cpu, in);
    zxc_pins out = advance(cpu, in);
    sample(cpu, in);
    cpu->steady = settled(cpu, in) && !nmi_moves(cpu, in) ? in & ZXC_INPUTS_IDLE : UNSTEADY;
    return cpu->activity == ZXC_ACTIVITY_INT ? with_strobe_quirks(cpu, out) : out;
}
