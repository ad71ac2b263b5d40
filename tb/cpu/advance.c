/* The clock loops. */
#include <string.h>

#include "tb/cpu/session.h"

static zxc_block *block_at(zxc_session *session, unsigned number) {
    return &session->blocks[number % ZXC_KEPT_BLOCKS];
}

static zxc_block *begin_block(zxc_session *session) {
    zxc_block *block = block_at(session, session->block_count++);
    block->cpu = session->system->cpu;
    block->resumed = false;
    block->first_edge = session->edge;
    block->count = block->device_count = 0;
    return block;
}

bool zxc_session_diverged(const zxc_session *session) {
    return session->monitor && zxc_monitor_diverged(session->monitor);
}

static zxc_step step_of(const zxc_block *block, unsigned index, const zxc_position *position) {
    return (zxc_step){.pins = {block->expected[index], block->actual[index]},
                      .time = (block->first_edge + index) * ZXC_EDGE_TIME,
                      .position = *position};
}

/* Runs the model through the last two blocks again, to tell the monitor where it was at each step. Only the last step
 * can have had an X that counts. */
void zxc_session_watch(zxc_session *session) {
    if (session->monitor)
        return;
    session->monitor = zxc_monitor_new(&session->comparison);
    const unsigned first = session->block_count - MIN(session->block_count, 3);
    zxc_monitor_restart(session->monitor, block_at(session, first)->first_edge);
    for (unsigned number = first; number < session->block_count; number++) {
        const zxc_block *block = block_at(session, number);
        zxc_cpu cpu = block->cpu;
        for (unsigned i = 0; i < block->device_count; i++) {
            if (!block->resumed)
                zxc_cpu_edge(&cpu, block->expected[i] & ZXC_INPUTS);
            const zxc_position position = zxc_cpu_position(&cpu);
            zxc_step step = step_of(block, i, &position);
            if (number + 1 == session->block_count && i + 1 == block->device_count)
                step.unknown = session->status->unknown;
            zxc_monitor_push(session->monitor, &step);
        }
    }
}

static void record(zxc_session *session, const zxc_step *step, uint64_t edge) {
    const zxc_wave_request *wave = &session->trial->wave;
    const zxc_pins pins = step->pins[ZXC_EXPECTED];
    if (!session->wave_armed && !(pins & ZXC_M1_N) && zxc_address(pins) == wave->address) {
        session->wave_armed = true;
        session->wave_origin = edge;
    }
    const uint64_t tstate = (edge - session->wave_origin) / 2;
    if (session->wave_armed && tstate >= wave->first_tstate && tstate <= wave->last_tstate) {
        zxc_recorder_add(session->recorder, step, zxc_session_diverged(session));
        session->wave_begun = true;
    }
}

static bool may_record(const zxc_session *session) {
    const zxc_wave_request *wave = &session->trial->wave;
    if (!session->recorder || !session->wave_armed)
        return session->recorder;
    const uint64_t tstate = (session->edge - session->wave_origin) / 2;
    return tstate + ZXC_BLOCK_EDGES >= wave->first_tstate && tstate <= wave->last_tstate;
}

static void judge(zxc_session *session, const zxc_step *step, uint64_t edge) {
    if (session->monitor) {
        session->explained = !zxc_monitor_push(session->monitor, step);
    } else if (session->rig->device && zxc_wrong_outputs(step->pins[ZXC_EXPECTED], step->pins[ZXC_ACTUAL],
                                                         step->unknown, session->comparison.compared)) {
        zxc_session_watch(session);
    }
    if (session->recorder)
        record(session, step, edge);
    if (session->trial->observer && !step->paused[ZXC_EXPECTED] && !zxc_session_diverged(session))
        session->trial->observer->see(session->trial->observer, step->pins[ZXC_EXPECTED], &step->position);
}

/* Which outputs count depends on five of the model's: WR and the enables. */
#define DECIDING_LOW ZXC_WR_N
#define DECIDING_HIGH (ZXC_D_OE | ZXC_A_OE | ZXC_STROBE_OE | ZXC_NEXTREG_WE)
enum { DECIDING_SHIFT = 31 };

static inline unsigned mask_index(zxc_pins expected) {
    return (unsigned)((expected & DECIDING_HIGH) >> DECIDING_SHIFT) | ((expected & DECIDING_LOW) != 0);
}

static void tabulate_masks(zxc_session *session) {
    for (zxc_pins index = 0; index < G_N_ELEMENTS(session->masks); index++) {
        const zxc_pins expected = (index << DECIDING_SHIFT & DECIDING_HIGH) | (index & 1 ? DECIDING_LOW : 0);
        session->masks[mask_index(expected)] = zxc_wrong_outputs(expected, ~expected, 0, session->comparison.compared);
    }
}

/* The loop that nearly all time is spent in. It stops after the first step that differs. */
static bool follow_quickly(zxc_session *session, zxc_block *block) {
    zxc_device *device = session->rig->device;
    const zxc_device_status *status = session->status;
    const zxc_pins *masks = session->masks;
    const unsigned count = block->count;
    for (unsigned i = 0; i < count; i++) {
        const zxc_pins expected = block->expected[i];
        const zxc_pins actual = block->actual[i] = zxc_device_edge(device, expected & ZXC_INPUTS);
        if (G_UNLIKELY(((expected ^ actual) | status->unknown) & masks[mask_index(expected)])) {
            block->device_count = i + 1;
            return false;
        }
    }
    block->device_count = count;
    return true;
}

static void follow_closely(zxc_session *session, zxc_block *block, const zxc_position *positions) {
    zxc_device *device = session->rig->device;
    while (block->device_count < block->count && !session->explained) {
        const unsigned i = block->device_count++;
        block->actual[i] = device ? zxc_device_edge(device, block->expected[i] & ZXC_INPUTS) : block->expected[i];
        zxc_step step = step_of(block, i, &positions[i]);
        step.unknown = device ? session->status->unknown : 0;
        judge(session, &step, block->first_edge + i);
    }
}

static void find_positions(const zxc_block *block, zxc_position *positions) {
    zxc_cpu cpu = block->cpu;
    for (unsigned i = 0; i < block->count; i++) {
        zxc_cpu_edge(&cpu, block->expected[i] & ZXC_INPUTS);
        positions[i] = zxc_cpu_position(&cpu);
    }
}

static void advance_in_step(zxc_session *session, zxc_block *block, unsigned most) {
    zxc_position positions[ZXC_BLOCK_EDGES];
    const bool closely = session->monitor || session->trial->observer || may_record(session);
    block->count = zxc_system_run(session->system, block->expected, closely ? positions : NULL, most);
    if (!closely && !session->rig->device)
        return;
    if (!closely && !follow_quickly(session, block)) {
        zxc_session_watch(session);
        find_positions(block, positions);
    }
    follow_closely(session, block, positions);
    session->device.pins = block->actual[block->device_count - 1];
}

/* The device is given the model's data and interrupts once both have begun the same transfer. WAIT and BUSRQ change
 * no order, so it gets those as they come; but not while the model stands still, for then they would never end. */
static zxc_pins bus_level_inputs(zxc_session *session, bool model_paused) {
    const zxc_pins holds = ZXC_WAIT_N | ZXC_BUSRQ_N;
    if (session->device.pins & ZXC_CLK)
        session->device_inputs =
            (session->device_inputs & ~holds) | (model_paused ? holds : session->system->inputs & holds);
    return session->device_inputs | (~session->device.pins & ZXC_CLK);
}

static void step_in_order(zxc_session *session, zxc_block *block) {
    const zxc_pins handed_on = ZXC_D_IN | ZXC_INT_N | ZXC_NMI_N;
    zxc_step *step = &session->last_step;
    const zxc_bus_kind model_transfer = session->system->transfer, device_transfer = session->device.transfer;
    for (zxc_side side = ZXC_EXPECTED; side < ZXC_SIDES; side++)
        step->paused[side] = zxc_monitor_is_ahead(session->monitor, side);
    if (!step->paused[ZXC_EXPECTED]) {
        zxc_system_run(session->system, &step->pins[ZXC_EXPECTED], &step->position, 1);
        block->expected[block->count++] = step->pins[ZXC_EXPECTED];
    }
    if (!step->paused[ZXC_ACTUAL]) {
        const zxc_pins inputs = bus_level_inputs(session, step->paused[ZXC_EXPECTED]);
        session->device.pins = step->pins[ZXC_ACTUAL] = zxc_device_edge(session->rig->device, inputs);
        session->device.transfer = zxc_transfer_after(device_transfer, session->device.pins);
        step->unknown = session->status->unknown;
    }
    session->stalls += step->paused[ZXC_EXPECTED];
    step->time += ZXC_EDGE_TIME;
    judge(session, step, block->first_edge + block->count - 1);
    const bool begun = (session->system->transfer && session->system->transfer != model_transfer) ||
                       (session->device.transfer && session->device.transfer != device_transfer);
    if (begun && !zxc_monitor_is_ahead(session->monitor, ZXC_EXPECTED) &&
        !zxc_monitor_is_ahead(session->monitor, ZXC_ACTUAL))
        session->device_inputs = (session->device_inputs & ~handed_on) | (session->system->inputs & handed_on);
}

void zxc_session_advance(zxc_session *session, unsigned most) {
    zxc_block *block = begin_block(session);
    if (session->rig->level == ZXC_LEVEL_BUS) {
        const zxc_system_state state = session->system->state;
        while (block->count < most && session->system->state == state && !session->explained)
            step_in_order(session, block);
    } else {
        advance_in_step(session, block, most);
    }
    session->edge += block->count;
}

void zxc_session_resume(zxc_session *session, zxc_pins model_step) {
    const zxc_rig *rig = session->rig;
    tabulate_masks(session);
    session->block_count = 0;
    zxc_block *block = begin_block(session);
    zxc_system_resume(session->system, model_step);
    block->resumed = true;
    block->count = block->device_count = 1;
    block->expected[0] = model_step;
    block->actual[0] = rig->device ? session->device.pins : model_step;
    if (rig->level != ZXC_LEVEL_EDGE && !session->monitor)
        session->monitor = zxc_monitor_new(&session->comparison);
    if (session->monitor)
        zxc_monitor_restart(session->monitor, session->edge);

    const zxc_position position = zxc_cpu_position(&session->system->cpu);
    session->last_step = step_of(block, 0, &position);
    session->last_step.time += session->stalls * ZXC_EDGE_TIME;
    session->last_step.unknown = rig->device ? session->status->unknown : 0;
    session->device.transfer = zxc_transfer_of(session->device.pins);
    session->device_inputs = ZXC_INPUTS_IDLE;
    judge(session, &session->last_step, session->edge++);
}

zxc_tape *zxc_session_tape(const zxc_session *session) {
    const unsigned first = session->block_count - MIN(session->block_count, ZXC_KEPT_BLOCKS);
    const zxc_block *block = &session->blocks[first % ZXC_KEPT_BLOCKS];
    zxc_tape *tape = g_malloc(sizeof *tape + (session->edge - block->first_edge) * sizeof *tape->steps);
    *tape = (zxc_tape){.cpu = block->cpu, .first_edge = block->first_edge};
    if (!block->resumed)
        zxc_cpu_edge(&tape->cpu, block->expected[0] & ZXC_INPUTS);
    for (unsigned number = first; number < session->block_count; number++) {
        block = &session->blocks[number % ZXC_KEPT_BLOCKS];
        memcpy(tape->steps + tape->count, block->expected, block->count * sizeof *tape->steps);
        tape->count += block->count;
    }
    return tape;
}
