#include "tb/cpu/stepping.h"

enum { SNAPSHOT_STEPS = ZXC_BLOCK_EDGES / 2 };

static zxc_session *session_of(zxc_board *board) {
    return (zxc_session *)(void *)((char *)board - offsetof(zxc_session, as_board));
}

/* Which outputs count depends on five of the reference's: WR and the enables. */
#define DECIDING_LOW ZXC_WR_N
#define DECIDING_HIGH (ZXC_D_OE | ZXC_A_OE | ZXC_STROBE_OE | ZXC_NEXTREG_WE)
enum { DECIDING_SHIFT = 31 };

static inline unsigned mask_index(zxc_pins expected) {
    return (unsigned)((expected & DECIDING_HIGH) >> DECIDING_SHIFT) | ((expected & DECIDING_LOW) != 0);
}

/* At the looser levels, the matcher knows what counts. */
static void tabulate_masks(zxc_session *session) {
    const zxc_pins compared = session->terms.device ? session->monitor.comparison.compared : 0;
    for (zxc_pins index = 0; index < G_N_ELEMENTS(session->masks); index++) {
        const zxc_pins expected = (index << DECIDING_SHIFT & DECIDING_HIGH) | (index & 1 ? DECIDING_LOW : 0);
        session->masks[mask_index(expected)] =
            session->terms.level == ZXC_LEVEL_EDGE ? ~zxc_judged_outputs(expected, compared) : 0;
    }
}

static void take_snapshot(zxc_session *session, uint64_t number) {
    const zxc_snapshot *last = &session->snapshots[(session->snapshot_count - 1) % ZXC_SNAPSHOTS];
    if (!session->snapshot_count || number >= last->number + SNAPSHOT_STEPS)
        session->snapshots[session->snapshot_count++ % ZXC_SNAPSHOTS] =
            (zxc_snapshot){session->board->reference.model, number, session->edge - 1};
}

/* Runs the model through its last few blocks again, to tell where it was at each step. */
static uint64_t locate(zxc_monitor *monitor) {
    enum { BLOCKS = 4 };
    zxc_session *session = (zxc_session *)monitor;
    const zxc_snapshot *from =
        &session->snapshots[(session->snapshot_count - MIN(session->snapshot_count, BLOCKS)) % ZXC_SNAPSHOTS];
    zxc_cpu cpu = from->cpu;
    for (uint64_t number = from->number; number < monitor->comparator.next; number++) {
        zxc_step *step = zxc_history_at(&monitor->comparator, number);
        if (number > from->number)
            zxc_cpu_edge(&cpu, step->pins[ZXC_EXPECTED] & ZXC_INPUTS);
        step->position = zxc_cpu_position(&cpu);
        step->time = number * ZXC_EDGE_TIME;
    }
    return from->number;
}

/* Returns how many of the next steps are all inside the waveform's span, or all outside. */
static unsigned plan_recording(zxc_session *session, unsigned most) {
    const zxc_wave_request *wave = &session->trial.wave;
    session->loop.recording = false;
    if (!session->loop.recorder || !session->wave_armed)
        return session->loop.recorder ? 1 : most;
    const uint64_t edge = session->edge - session->wave_origin;
    const uint64_t first = 2 * MIN(wave->first_tstate, UINT64_MAX / 4),
                   end = 2 * MIN(wave->last_tstate, UINT64_MAX / 4) + 2;
    session->loop.recording = edge >= first && edge < end;
    return (unsigned)MIN(most, edge < first ? first - edge : edge < end ? end - edge : most);
}

/* What only some runs need of the reference's steps. */
static void look_closely(zxc_session *session, zxc_step *steps, unsigned count) {
    zxc_observer *observer = session->trial.observer;
    for (unsigned i = 0; i < count; i++) {
        const zxc_pins pins = steps[i].pins[ZXC_EXPECTED];
        steps[i].time = (session->edge + session->stalls + i) * ZXC_EDGE_TIME;
        steps[i].unjudged |= session->terms.reference ? steps[i].unknown : 0;
        steps[i].unknown = 0;
        if (observer)
            observer->see(observer, pins, &steps[i].position);
    }
    const zxc_pins pins = steps[0].pins[ZXC_EXPECTED];
    if (session->loop.recorder && !session->wave_armed && !(pins & ZXC_M1_N) &&
        zxc_address(pins) == session->trial.wave.address) {
        session->wave_armed = true;
        session->wave_origin = session->edge;
        plan_recording(session, 1);
    }
}

static unsigned lead_in_step(zxc_session *session, zxc_step *steps, unsigned most) {
    const zxc_cpu_board_state state = session->board->state;
    most = plan_recording(session, most);
    const bool closely = session->monitor.comparator.watching || session->trial.observer || session->loop.recording ||
                         session->terms.reference || (session->loop.recorder && !session->wave_armed);
    const unsigned count = zxc_cpu_board_run(session->board, steps, closely, most);
    for (zxc_step *step = steps; step < steps + count; step++) {
        step->pins[ZXC_ACTUAL] = step->pins[ZXC_EXPECTED];
        step->unjudged = session->masks[mask_index(step->pins[ZXC_EXPECTED])];
        step->paused[ZXC_EXPECTED] = step->paused[ZXC_ACTUAL] = false;
    }
    if (closely)
        look_closely(session, steps, count);
    if (session->board->padding || session->board->state == ZXC_BOARD_STOPPED)
        session->monitor.padding = session->monitor.comparator.next + session->board->stop_edge - session->edge;
    session->edge += count;
    session->loop.paused = session->board->state != state;
    take_snapshot(session, session->monitor.comparator.next + count - 1);
    return count;
}

/* The device is given the reference's data and interrupts once both have begun the same transfer. WAIT and BUSRQ change
 * no order, so it gets those as they come; but not while the reference stands still, for then they would never end. */
static unsigned lead_in_order(zxc_session *session, zxc_step *step) {
    const zxc_pins handed_on = ZXC_D_IN | ZXC_INT_N | ZXC_NMI_N, holds = ZXC_WAIT_N | ZXC_BUSRQ_N;
    const zxc_pins device = session->fed.pins;
    const bool waits[] = {zxc_monitor_is_ahead(&session->monitor, ZXC_EXPECTED),
                          zxc_monitor_is_ahead(&session->monitor, ZXC_ACTUAL)};
    if (session->transfer_begun && !waits[ZXC_EXPECTED] && !waits[ZXC_ACTUAL])
        session->device_inputs = (session->device_inputs & ~handed_on) | (session->board->inputs & handed_on);
    const zxc_bus_kind transfer = session->board->transfer;
    const uint64_t padding = session->monitor.padding, stop_edge = session->board->stop_edge;
    *step = session->last_step;
    if (waits[ZXC_EXPECTED]) {
        step->time += ZXC_EDGE_TIME;
        session->stalls++;
    } else {
        lead_in_step(session, step, 1);
    }
    if (session->board->stop_edge == stop_edge)
        session->monitor.padding = padding;
    session->transfer_begun = session->board->transfer && session->board->transfer != transfer;
    if (!waits[ZXC_ACTUAL] && (device & ZXC_CLK))
        session->device_inputs =
            (session->device_inputs & ~holds) | (waits[ZXC_EXPECTED] ? holds : session->board->inputs & holds);
    step->pins[ZXC_ACTUAL] = waits[ZXC_ACTUAL] ? device : session->device_inputs | (~device & ZXC_CLK);
    for (zxc_side side = ZXC_EXPECTED; side < ZXC_SIDES; side++)
        step->paused[side] = waits[side];
    return 1;
}

static unsigned lead(zxc_board *board, void *steps, unsigned most) {
    zxc_session *session = session_of(board);
    return session->terms.level == ZXC_LEVEL_BUS && session->terms.device ? lead_in_order(session, steps)
                                                                          : lead_in_step(session, steps, most);
}

static void follow(zxc_board *board, void *steps, unsigned count) {
    zxc_session *session = session_of(board);
    const zxc_bus_kind transfer = session->fed.transfer;
    session->last_step = ((zxc_step *)steps)[count - 1];
    session->fed.pins = session->last_step.pins[ZXC_ACTUAL];
    session->fed.transfer = zxc_transfer_after(transfer, session->fed.pins);
    session->transfer_begun |= session->fed.transfer && session->fed.transfer != transfer;
    session->loop.paused |= zxc_monitor_is_done(&session->monitor);
}

void zxc_session_advance(zxc_session *session, unsigned most) {
    zxc_loop_run(&session->loop, most);
}

void zxc_session_resume(zxc_session *session, zxc_pins reference_step) {
    zxc_monitor *monitor = &session->monitor;
    zxc_cpu_source *reference = &session->board->reference;
    session->as_board = (zxc_board){lead, follow};
    tabulate_masks(session);
    zxc_monitor_restart(monitor, session->edge);
    monitor->is_live = true;
    monitor->locate = reference->device ? NULL : locate;
    /* With no device there is nothing to compare, and the matcher would find the board's idle pins wanting. */
    monitor->comparator.by_signal &= session->terms.device != NULL;
    monitor->comparator.watching &= session->terms.device != NULL;

    zxc_step *step = zxc_history_at(&monitor->comparator, session->edge);
    *step = (zxc_step){.pins = {reference_step, session->terms.device ? session->fed.pins : reference_step},
                       .unjudged = session->masks[mask_index(reference_step)],
                       .position = zxc_cpu_source_position(reference)};
    plan_recording(session, 1);
    look_closely(session, step, 1);
    step->unknown = session->terms.device ? zxc_device_status_of(session->terms.device)->unknown : 0;
    session->last_step = *step;
    session->fed.transfer = zxc_transfer_of(session->fed.pins);
    session->device_inputs = ZXC_INPUTS_IDLE;
    session->transfer_begun = false;
    session->snapshot_count = 0;
    session->edge++;
    take_snapshot(session, monitor->comparator.next);
    zxc_compare(&monitor->comparator, 1);
    if (session->loop.recording)
        zxc_recorder_add(session->loop.recorder, step,
                         zxc_step_differs(&monitor->comparator, monitor->comparator.first));
}
