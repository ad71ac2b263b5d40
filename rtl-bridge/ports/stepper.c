/* Turns one edge of the Z80's clock into whatever clocking the core needs. */
#include "rtl-bridge/ports/stepper.h"

#include "rtl-bridge/ports/gaps.h"
#include "rtl-bridge/ports/wiring.h"

enum { FETCHES_TO_LOCK_PHASE = 2 };

typedef zxc_pins (*edge_function)(zxc_device *device, zxc_pins pins);

struct zxc_device {
    edge_function edge;
    zxc_evaluator evaluator;
    zxc_pins inputs;             /* as last driven */
    zxc_pins needs_settling;     /* inputs whose change must take effect before the clock moves */
    void *direct[ZXC_TERMINALS]; /* for edge_directly: each terminal's storage */
    void *direct_unknown[ZXC_TERMINALS];
    zxc_wiring wiring;
    zxc_device_status status;
    zxc_sim *sim;
    int clocks_per_tstate, idle_clocks;

    /* For a core with an enable. */
    edge_function steady_edge, gapped_edge;
    zxc_pins gapped_level; /* of CLK, in the edges that may have a gap */
    bool gaps_at_both_edges, allows_gaps;
    zxc_gap_style gap_style;
    zxc_gaps gaps;
    int gap, fixed_gap; /* in clocks */

    /* For a core that divides its clock. */
    bool clock;
    bool is_early; /* M1 has fallen, and the rising edge that shows it is still to come */
    int fetches_to_lock;
    zxc_pins last_outputs;
};

static zxc_pins edge_after_fault(zxc_device *device, zxc_pins pins) {
    device->status.unknown = ZXC_OUTPUTS;
    return (pins & ZXC_INPUTS) | ZXC_CONTROLS;
}

static G_GNUC_NO_INLINE void note_fault(zxc_device *device) {
    zxc_sim_failed(device->sim);
    device->status.fault = zxc_sim_fault(device->sim);
    device->edge = edge_after_fault;
}

static void evaluate(zxc_device *device) {
    if (!device->status.fault && !device->evaluator.eval(device->evaluator.state))
        note_fault(device);
}

static void set_clock(zxc_device *device, bool level) {
    zxc_wiring_drive(&device->wiring, ZXC_TERMINAL_CLK, level);
    evaluate(device);
}

static void run_clocks(zxc_device *device, int count) {
    for (int i = 0; i < count; i++) {
        set_clock(device, true);
        set_clock(device, false);
    }
}

/* Returns whether the core must be given time to see them. */
static bool drive_inputs(zxc_device *device, zxc_pins pins) {
    const zxc_pins changed = pins ^ device->inputs;
    device->inputs = pins;
    if (changed & ZXC_D_IN)
        zxc_wiring_drive(&device->wiring, ZXC_TERMINAL_D_IN, zxc_data_in(pins));
    for (zxc_terminal terminal = ZXC_TERMINAL_RESET; (changed & ZXC_INPUTS_IDLE) && terminal < ZXC_TERMINAL_D_IN;
         terminal++)
        if (changed & zxc_terminals[terminal].bits)
            zxc_wiring_drive(&device->wiring, terminal, (pins & zxc_terminals[terminal].bits) != 0);
    return changed & device->needs_settling;
}

static void settle_inputs(zxc_device *device, zxc_pins pins) {
    if (drive_inputs(device, pins))
        evaluate(device);
}

static zxc_pins read_outputs(zxc_device *device, zxc_pins pins) {
    if (device->status.fault)
        return edge_after_fault(device, pins);
    return (pins & ZXC_INPUTS) | zxc_wiring_read(&device->wiring, &device->status.unknown);
}

static zxc_pins edge_of_own_clock(zxc_device *device, zxc_pins pins) {
    settle_inputs(device, pins);
    set_clock(device, pins & ZXC_CLK);
    return read_outputs(device, pins);
}

static inline uint64_t byte_at(const void *storage, zxc_pins place) {
    const uint8_t *byte = storage;
    return (uint64_t)*byte << __builtin_ctzll(place);
}

static inline uint64_t gather_directly(void *const storage[ZXC_TERMINALS]) {
    return *(const uint16_t *)storage[ZXC_TERMINAL_A] | byte_at(storage[ZXC_TERMINAL_D_OUT], ZXC_D_OUT) |
           byte_at(storage[ZXC_TERMINAL_M1], ZXC_M1_N) | byte_at(storage[ZXC_TERMINAL_MREQ], ZXC_MREQ_N) |
           byte_at(storage[ZXC_TERMINAL_IORQ], ZXC_IORQ_N) | byte_at(storage[ZXC_TERMINAL_RD], ZXC_RD_N) |
           byte_at(storage[ZXC_TERMINAL_WR], ZXC_WR_N) | byte_at(storage[ZXC_TERMINAL_RFSH], ZXC_RFSH_N) |
           byte_at(storage[ZXC_TERMINAL_HALT], ZXC_HALT_N) | byte_at(storage[ZXC_TERMINAL_BUSAK], ZXC_BUSAK_N) |
           byte_at(storage[ZXC_TERMINAL_D_OE], ZXC_D_OE) | byte_at(storage[ZXC_TERMINAL_NEXTREG_WE], ZXC_NEXTREG_WE);
}

/* edge_of_own_clock, for the usual core that has a whole port for each pin and no Z. */
static zxc_pins edge_directly(zxc_device *device, zxc_pins pins) {
    *(uint8_t *)device->direct[ZXC_TERMINAL_D_IN] = zxc_data_in(pins);
    if (G_UNLIKELY((pins ^ device->inputs) & device->needs_settling))
        return edge_of_own_clock(device, pins);
    device->inputs = pins;
    *(uint8_t *)device->direct[ZXC_TERMINAL_CLK] = (pins & ZXC_CLK) != 0;
    if (G_UNLIKELY(!device->evaluator.eval(device->evaluator.state))) {
        note_fault(device);
        return edge_after_fault(device, pins);
    }
    if (device->wiring.can_be_unknown && (device->status.unknown || gather_directly(device->direct_unknown)))
        return read_outputs(device, pins);
    const uint64_t word = (gather_directly(device->direct) ^ device->wiring.inverted) | device->wiring.held_high;
    if (G_UNLIKELY(word & ZXC_NEXTREG_WE))
        return read_outputs(device, pins);
    return (pins & ZXC_INPUTS) | zxc_wiring_finish(&device->wiring, word);
}

/* The strobes of such a core never rise between cycles. They are shown only while the clock is low, or while WAIT
 * stretches the cycle. */
static zxc_pins edge_of_cycle_per_clock(zxc_device *device, zxc_pins pins) {
    const zxc_pins step = edge_of_own_clock(device, pins);
    const bool is_waiting = device->wiring.present & ~pins & ZXC_WAIT_N;
    return (pins & ZXC_CLK) && !is_waiting ? step | ZXC_STROBES | ZXC_M1_N : step;
}

static void set_enable(zxc_device *device, bool level) {
    zxc_wiring_drive(&device->wiring, ZXC_TERMINAL_CEN, level);
    evaluate(device);
}

/* Lowers the clock of a core whose lone enable is otherwise high, with a gap in which that is low. */
static zxc_pins fall_with_gap(zxc_device *device, zxc_pins pins) {
    if (device->gap_style != ZXC_GAP_AFTER_FALL)
        set_enable(device, false);
    set_clock(device, false);
    const zxc_pins before_gap = read_outputs(device, pins);
    if (device->gap_style == ZXC_GAP_AFTER_FALL) {
        set_enable(device, false);
        run_clocks(device, device->gap);
        set_enable(device, true);
    } else {
        run_clocks(device, device->gap - 1);
        set_clock(device, true);
        set_enable(device, true);
        set_clock(device, false);
    }
    device->gap = 0;
    return device->gap_style == ZXC_GAP_AFTER_RISE || device->status.fault ? read_outputs(device, pins) : before_gap;
}

static zxc_pins gapped_edge_of_own_clock(zxc_device *device, zxc_pins pins) {
    settle_inputs(device, pins);
    return fall_with_gap(device, pins);
}

static void run_half_clocks(zxc_device *device, int count) {
    for (int i = 0; i < count; i++) {
        device->clock = !device->clock;
        if (device->gap && !device->clock)
            fall_with_gap(device, 0);
        else
            set_clock(device, device->clock);
    }
}

/* Runs half a T-state, or until M1 falls. Returns whether it did. */
static bool run_to_fetch(zxc_device *device) {
    for (int i = 0; i < device->clocks_per_tstate; i++) {
        run_half_clocks(device, 1);
        const zxc_pins before = device->last_outputs;
        device->last_outputs = read_outputs(device, 0);
        if (before & ~device->last_outputs & ZXC_M1_N)
            return true;
    }
    return false;
}

/* The core's divider may leave reset in any phase, so an edge is cut short or put off until the fall of M1 lies in the
 * middle of a rising one. The second fetch has the last word, for a core may leave reset part of the way through the
 * first. Later fetches move nothing: a wrong M1 must show. */
static zxc_pins edge_of_divided_clock(zxc_device *device, zxc_pins pins) {
    settle_inputs(device, pins);
    if (!(pins & ZXC_RESET_N)) {
        device->fetches_to_lock = FETCHES_TO_LOCK_PHASE;
        device->is_early = false;
        device->last_outputs = ZXC_M1_N;
    }
    if (!(pins & ZXC_RESET_N) || device->fetches_to_lock == 0) {
        run_half_clocks(device, device->clocks_per_tstate);
    } else if (pins & ZXC_CLK) {
        if (device->is_early || run_to_fetch(device)) {
            run_half_clocks(device, (device->clocks_per_tstate - 1) / 2);
            device->fetches_to_lock--;
            device->is_early = false;
        }
    } else {
        const zxc_pins before = read_outputs(device, pins);
        device->is_early = run_to_fetch(device);
        if (device->is_early)
            return before;
    }
    return read_outputs(device, pins);
}

static void pulse(zxc_device *device, zxc_terminal enable) {
    zxc_wiring_drive(&device->wiring, enable, 1);
    run_clocks(device, 1);
    zxc_wiring_drive(&device->wiring, enable, 0);
    run_clocks(device, device->idle_clocks);
}

static zxc_pins edge_of_one_enable(zxc_device *device, zxc_pins pins) {
    settle_inputs(device, pins);
    for (int i = 0; (pins & ZXC_CLK) && i < device->clocks_per_tstate; i++)
        pulse(device, ZXC_TERMINAL_CEN);
    return read_outputs(device, pins);
}

static zxc_pins edge_of_two_enables(zxc_device *device, zxc_pins pins) {
    settle_inputs(device, pins);
    pulse(device, pins & ZXC_CLK ? ZXC_TERMINAL_CEN_RISE : ZXC_TERMINAL_CEN_FALL);
    return read_outputs(device, pins);
}

/* Such a core may imitate the chip's latches, so it is clocked with the new inputs before the Z80's clock moves. */
static zxc_pins edge_of_sampled_clock(zxc_device *device, zxc_pins pins) {
    if (drive_inputs(device, pins))
        run_clocks(device, 1 + device->idle_clocks);
    zxc_wiring_drive(&device->wiring, ZXC_TERMINAL_Z80_CLK, (pins & ZXC_CLK) != 0);
    run_clocks(device, 1 + device->idle_clocks);
    return read_outputs(device, pins);
}

/* Enables that come in pulses are low already. */
static zxc_pins gapped_edge_of_pulses(zxc_device *device, zxc_pins pins) {
    settle_inputs(device, pins);
    run_clocks(device, device->gap);
    return device->steady_edge(device, pins);
}

/* An enable beside a second clock or a pair of enables overrules them, so a whole T-state passes while it is low. */
static zxc_pins gapped_edge_of_master_enable(zxc_device *device, zxc_pins pins) {
    set_enable(device, false);
    device->steady_edge(device, pins);
    run_clocks(device, device->gap);
    device->steady_edge(device, pins ^ ZXC_CLK);
    set_enable(device, true);
    run_clocks(device, 1 + device->idle_clocks);
    return device->steady_edge(device, pins);
}

static zxc_pins edge_with_gaps(zxc_device *device, zxc_pins pins) {
    device->gap = 0;
    if (device->allows_gaps && (device->gaps_at_both_edges || (pins & ZXC_CLK) == device->gapped_level))
        device->gap = device->fixed_gap ? device->fixed_gap : zxc_gaps_next(&device->gaps);
    const zxc_pins step = (device->gap ? device->gapped_edge : device->steady_edge)(device, pins);
    zxc_gaps_follow(&device->gaps, step);
    return step;
}

/* Fills in `direct`, if edge_directly can serve. */
static bool connect_directly(zxc_device *device) {
    static uint16_t absent;
    const zxc_wiring *wiring = &device->wiring;
    if (wiring->can_float || !zxc_wiring_has(wiring, ZXC_TERMINAL_RD) || (wiring->present & (ZXC_A_OE | ZXC_STROBE_OE)))
        return false;
    for (zxc_terminal terminal = 0; terminal <= ZXC_TERMINAL_NEXTREG_WE; terminal++) {
        device->direct[terminal] = device->direct_unknown[terminal] = &absent;
        if (!zxc_wiring_has(wiring, terminal))
            continue;
        const zxc_tap *tap = &wiring->taps[wiring->first_tap[terminal]];
        const bool is_written_here = terminal == ZXC_TERMINAL_CLK || terminal == ZXC_TERMINAL_D_IN;
        if (wiring->first_tap[terminal + 1] - wiring->first_tap[terminal] != 1 ||
            tap->port->width != zxc_terminal_width(terminal) || (is_written_here && tap->invert))
            return false;
        device->direct[terminal] = zxc_terminal_is_input(terminal) ? tap->port->in : tap->port->out;
        if (tap->port->unknown)
            device->direct_unknown[terminal] = tap->port->unknown;
    }
    return true;
}

static edge_function choose_clocking(zxc_device *device, const zxc_attachment *attachment) {
    const zxc_wiring *wiring = &device->wiring;
    if (zxc_wiring_has(wiring, ZXC_TERMINAL_CEN) && device->idle_clocks > 0 &&
        !zxc_wiring_has(wiring, ZXC_TERMINAL_Z80_CLK) && !zxc_wiring_has(wiring, ZXC_TERMINAL_CEN_RISE))
        return edge_of_one_enable;
    zxc_wiring_drive(wiring, ZXC_TERMINAL_CEN, 1);
    if (zxc_wiring_has(wiring, ZXC_TERMINAL_CEN_RISE))
        return edge_of_two_enables;
    if (zxc_wiring_has(wiring, ZXC_TERMINAL_Z80_CLK)) {
        device->needs_settling |= ZXC_D_IN;
        return edge_of_sampled_clock;
    }
    if (device->clocks_per_tstate > 1)
        return edge_of_divided_clock;
    if (attachment->has_cycle_per_clock)
        return edge_of_cycle_per_clock;
    return connect_directly(device) ? edge_directly : edge_of_own_clock;
}

static void add_gaps(zxc_device *device, zxc_gap_style style) {
    const edge_function steady = device->steady_edge = device->edge;
    device->edge = edge_with_gaps;
    device->allows_gaps = true;
    device->gap_style = style;
    device->gaps_at_both_edges = steady == edge_of_two_enables || steady == edge_of_sampled_clock;
    device->gapped_level = steady == edge_of_one_enable ? ZXC_CLK : 0;
    if (device->gaps_at_both_edges && zxc_wiring_has(&device->wiring, ZXC_TERMINAL_CEN))
        device->gapped_edge = gapped_edge_of_master_enable;
    else if (steady == edge_of_two_enables || steady == edge_of_one_enable)
        device->gapped_edge = gapped_edge_of_pulses;
    else
        device->gapped_edge = steady == edge_of_divided_clock ? steady : gapped_edge_of_own_clock;
}

/* Resets the core, and feeds it NOPs until it has begun a few fetches. */
static void warm_up(zxc_device *device) {
    enum { FETCHES = 4 };
    zxc_pins in = ZXC_INPUTS_IDLE, out = ZXC_M1_N;
    for (int edge = 0; edge < ZXC_TRIAL_RESET_EDGES; edge++)
        zxc_device_edge(device, (in ^= ZXC_CLK) & ~ZXC_RESET_N);
    for (int edge = 0, fetches = 0; edge < ZXC_TRIAL_FETCH_EDGES && (fetches < FETCHES || (in & ZXC_CLK)); edge++) {
        const zxc_pins before = out;
        out = zxc_device_edge(device, in ^= ZXC_CLK);
        fetches += (before & ~out & ZXC_M1_N) != 0;
    }
}

zxc_device *zxc_device_attach(const zxc_design *design, const zxc_attachment *attachment, GError **error) {
    g_autoptr(zxc_device) device = g_new0(zxc_device, 1);
    device->sim = zxc_sim_open(design, error);
    if (!device->sim || !zxc_wiring_bind(&device->wiring, attachment, device->sim, error))
        return NULL;
    device->evaluator = zxc_sim_evaluator(device->sim);
    device->clocks_per_tstate = attachment->clocks_per_tstate;
    device->idle_clocks = attachment->idle_clocks;
    /* A control input may be an asynchronous reset or a clock of its own; data matters early only to a latch. */
    device->needs_settling = ZXC_INPUTS_IDLE | (zxc_design_is_latch_free(design) ? 0 : ZXC_D_IN);
    for (zxc_terminal terminal = 0; terminal <= ZXC_TERMINAL_D_IN; terminal++)
        zxc_wiring_drive(&device->wiring, terminal, zxc_terminal_is_active_low(terminal));
    device->inputs = ZXC_INPUTS_IDLE;
    device->edge = choose_clocking(device, attachment);
    evaluate(device);
    if (attachment->needs_warm_up)
        warm_up(device);
    if (attachment->has_gaps && !device->status.fault)
        add_gaps(device, attachment->gap_style);
    if (device->status.fault) {
        zxc_fail(error, "%s", device->status.fault);
        return NULL;
    }
    return g_steal_pointer(&device);
}

void zxc_device_close(zxc_device *device) {
    if (!device)
        return;
    zxc_wiring_clear(&device->wiring);
    zxc_sim_close(device->sim);
    g_free(device);
}

zxc_pins zxc_device_edge(zxc_device *device, zxc_pins pins) {
    return device->edge(device, pins);
}

/* All of a device that changes as it runs, beside its sim. */
typedef struct {
    zxc_pins inputs, unknown, last_outputs;
    zxc_gaps gaps;
    uint16_t clock, is_early;
    int32_t fetches_to_lock;
} saved_device;

GBytes *zxc_device_save(zxc_device *device, GError **error) {
    const saved_device saved = {device->inputs, device->status.unknown, device->last_outputs,   device->gaps,
                                device->clock,  device->is_early,       device->fetches_to_lock};
    return zxc_sim_save(device->sim, &saved, sizeof saved, error);
}

bool zxc_device_restore(zxc_device *device, GBytes *snapshot, GError **error) {
    saved_device saved;
    if (!zxc_sim_restore(device->sim, snapshot, &saved, sizeof saved, error))
        return false;
    device->inputs = saved.inputs;
    device->status = (zxc_device_status){.unknown = saved.unknown};
    device->clock = saved.clock;
    device->last_outputs = saved.last_outputs;
    device->gaps = saved.gaps;
    device->is_early = saved.is_early;
    device->fetches_to_lock = saved.fetches_to_lock;
    return true;
}

void zxc_device_allow_gaps(zxc_device *device, bool allowed) {
    device->allows_gaps = allowed;
}

void zxc_device_fix_gaps(zxc_device *device, int clocks) {
    device->fixed_gap = clocks;
}

zxc_pins zxc_device_pins(const zxc_device *device) {
    return device->wiring.present;
}

const zxc_device_status *zxc_device_status_of(const zxc_device *device) {
    return &device->status;
}

zxc_sim *zxc_device_sim(const zxc_device *device) {
    return device->sim;
}
