#include <string.h>

#include "support/interrupt.h"
#include "support/progress.h"
#include "support/text.h"
#include "tb/cpu/stepping.h"

/* In edges. The chip asks for three clocks of RESET. */
enum { POWER_ON_RESET = 32, SHORTEST_RESET = 6, LONGEST_RESET = 1 << 24, LOADING_NMI_EDGE = 36, LOADING_EDGES = 1712 };
/* Short runs are not cut by Ctrl-C, or the shrinking of a finding would take them for agreement. */
enum { UNINTERRUPTED_EDGES = 1 << 16, BLOCKS_PER_UPDATE = 64 };

static bool check_sides(const zxc_session *session, GError **error) {
    const char *reference = zxc_source_fault(&session->board->reference.source);
    const char *fault = reference ? reference : zxc_source_fault(session->loop.device);
    const char *lead = reference ? "in the old version, " : "";
    if (!fault)
        return true;
    if (session->edge == 0)
        return zxc_fail(error, "%s%s, before the program began", lead, fault);
    const uint64_t edge = session->monitor.diverged ? zxc_monitor_symptom(&session->monitor).edge : session->edge;
    return zxc_fail(error, "%s%s, at T-state %s", lead, fault, zxc_grouped(edge / 2).text);
}

static bool fail_to_start(const zxc_session *session, zxc_device *device, GError **error) {
    const char *who = device == session->terms.device ? "the core" : "the old version";
    const zxc_pins unknown = zxc_device_status_of(device)->unknown & session->monitor.comparison.compared;
    g_autofree char *names = zxc_signal_names(unknown);
    if (!check_sides(session, error))
        return false;
    if (unknown & ZXC_CONTROLS)
        return zxc_fail(error, "%s drives X after reset, on %s", who, names);
    return zxc_fail(error,
                    "%s never fetches an opcode after reset: it may be held in reset, in a wait or in a bus request, "
                    "or lack its clock; check the ports' mapping and polarities",
                    who);
}

static zxc_fed_cpu fed_reference(zxc_session *session) {
    zxc_cpu_source *reference = &session->board->reference;
    return (zxc_fed_cpu){.model = reference->device ? NULL : &reference->model,
                         .device = reference->device,
                         .pins = session->board->last,
                         .transfer = session->board->transfer};
}

/* Gaps in a clock enable only cost time while the registers go in and out. */
static void allow_gaps(const zxc_fed_cpu *cpu, bool allowed) {
    if (cpu->device)
        zxc_device_allow_gaps(cpu->device, allowed);
}

static unsigned feed(zxc_fed_cpu *cpu, zxc_script *script, bool after_reset) {
    allow_gaps(cpu, false);
    const unsigned made = zxc_feed(cpu, script, after_reset);
    allow_gaps(cpu, true);
    return made;
}

static bool read_mode(zxc_fed_cpu *cpu, unsigned *mode) {
    allow_gaps(cpu, false);
    const bool responded = zxc_feed_interrupt(cpu, mode);
    allow_gaps(cpu, true);
    return responded;
}

/* Resets a side and brings it to the first fetch of the program. `made` counts the script's cycles that it made. */
static bool load_side(zxc_fed_cpu *cpu, zxc_script *script, unsigned reset_edges, unsigned *made) {
    zxc_feed_reset(cpu, cpu->device ? reset_edges : 1);
    *made = feed(cpu, script, true);
    return *made == script->count && script->addresses[0] == 0 && zxc_feed_to_fetch(cpu, false);
}

typedef struct script_source {
    zxc_byte_source source;
    const zxc_script *script;
    unsigned next;
} script_source;

static uint8_t next_script_byte(zxc_byte_source *source, G_GNUC_UNUSED zxc_bus_kind kind) {
    script_source *reader = (script_source *)source;
    while (reader->next < reader->script->count && reader->script->kinds[reader->next] == ZXC_BUS_WRITE)
        reader->next++;
    return reader->next < reader->script->count ? reader->script->bytes[reader->next++] : 0;
}

static void open_board(zxc_session *session, const zxc_program *program) {
    session->board = zxc_cpu_board_new(program, session->terms.level, session->terms.pins);
    zxc_cpu_source_init(&session->board->reference, session->terms.reference, session->terms.quirks);
}

static void begin(zxc_session *session, zxc_pins reference_step, bool interrupts_enabled) {
    zxc_cpu_source_resume(&session->board->reference, reference_step, interrupts_enabled);
    zxc_cpu_board_resume(session->board, reference_step);
    zxc_session_resume(session, reference_step);
}

/* Resets a side, and runs it to its first fetch. The next edge is a falling one, even if M1 came half a clock late. */
static void restart_side(zxc_fed_cpu *cpu) {
    zxc_feed_reset(cpu, cpu->device ? POWER_ON_RESET : 1);
    zxc_feed_to_fetch(cpu, true);
    if (!(cpu->pins & ZXC_CLK))
        cpu->pins = zxc_device_edge(cpu->device, ZXC_INPUTS_IDLE | ZXC_CLK);
}

static void run_on(zxc_session *session) {
    while (!zxc_monitor_is_done(&session->monitor) && session->board->state != ZXC_BOARD_RESETTING)
        zxc_session_advance(session, ZXC_BLOCK_EDGES / 8);
}

static bool passes_in_step(G_GNUC_UNUSED zxc_listener *listener, G_GNUC_UNUSED const zxc_monitor *monitor,
                           const zxc_symptom *symptom) {
    return symptom->kind != ZXC_SYMPTOM_ADDRESS || symptom->cycles[ZXC_EXPECTED] != ZXC_BUS_FETCH;
}

/* The device did not follow the instructions that load its registers. Run in lockstep, they show where it left. */
static void explain_loading(zxc_session *session, const zxc_script *script) {
    static zxc_listener in_step = {passes_in_step};
    g_autoptr(zxc_program) empty = zxc_program_new("");
    script_source reader = {{.next = next_script_byte}, script, 0};
    const zxc_pins reference_clock = session->board->last & ZXC_CLK;
    const uint64_t edge = session->edge;
    zxc_cpu_board_free(session->board);
    if (script->nmi_cycle)
        zxc_program_add_event(empty, (zxc_event){.kind = ZXC_EVENT_NMI, .start = LOADING_NMI_EDGE});
    open_board(session, empty);
    session->board->source = &reader.source;
    session->board->last = reference_clock;
    session->monitor.comparison.program = NULL;
    session->monitor.listener = &in_step;
    session->trial.observer = NULL;
    zxc_recorder *recorder = g_steal_pointer(&session->loop.recorder);
    session->edge = session->stalls = 0;
    zxc_fed_cpu reference = fed_reference(session);
    restart_side(&reference);
    restart_side(&session->fed);
    begin(session, reference.pins, false);
    while (!session->monitor.diverged && session->edge < LOADING_EDGES)
        zxc_session_advance(session, ZXC_BLOCK_EDGES);
    if (session->monitor.diverged)
        run_on(session);
    session->board->source = NULL;
    session->loop.recorder = recorder;
    session->edge = edge;
    session->divergence = ZXC_DIVERGED_LOADING;
}

/* Gives the reference's step that begins the program, or else leaves the session diverged. */
static bool load_registers(zxc_session *session, zxc_script *script, unsigned reset_edges, zxc_pins *step,
                           GError **error) {
    zxc_fed_cpu reference = fed_reference(session);
    unsigned made = 0;
    if (!load_side(&reference, script, reset_edges, &made) && reference.device)
        return made ? zxc_fail(error, "the old version does not follow the instructions that load its registers")
                    : fail_to_start(session, reference.device, error);
    *step = session->board->last = reference.pins;
    session->reference_wrote_in_reset |= reference.resets.seen_at != 0;
    /* A core that moves M1 on the other edge would be half a clock into the fetch. */
    if (!session->terms.device || (load_side(&session->fed, script, reset_edges, &made) &&
                                   (!((session->fed.pins ^ *step) & ZXC_CLK) || session->terms.level == ZXC_LEVEL_BUS)))
        return true;
    if (zxc_source_fault(session->loop.device) || (made == 0 && !zxc_transfer_of(session->fed.pins)))
        return fail_to_start(session, session->terms.device, error);
    explain_loading(session, script);
    return true;
}

/* Outputs mean nothing until the first fetch after a reset, and cores differ in how soon that comes and in what
 * their registers then hold. So nothing is compared until the registers have been loaded again. */
static bool pass_through_reset(zxc_session *session, GError **error) {
    zxc_cpu_board *board = session->board;
    unsigned edges = 0;
    zxc_step step = {0};
    do {
        zxc_cpu_board_run(board, &step, false, 1);
        if (++edges == LONGEST_RESET)
            return zxc_fail(error, "the program's events hold RESET low for ever");
    } while (!(board->inputs & ZXC_RESET_N) || (board->last & ZXC_CLK));
    session->edge += edges;
    session->skipped_edges += edges;
    const zxc_registers registers = zxc_cpu_registers(&board->reference.model);
    zxc_script script;
    zxc_script_reload(&script, &registers, session->terms.feeding);
    if (!load_registers(session, &script, MAX(edges, SHORTEST_RESET), &step.pins[ZXC_EXPECTED], error))
        return false;
    if (!session->divergence)
        begin(session, step.pins[ZXC_EXPECTED], false);
    return true;
}

static void read_registers_out(zxc_session *session) {
    const zxc_terms *terms = &session->terms;
    zxc_script scripts[ZXC_SIDES];
    zxc_script_read_out(&scripts[ZXC_EXPECTED], terms->feeding);
    scripts[ZXC_ACTUAL] = scripts[ZXC_EXPECTED];
    zxc_cpu model = session->board->reference.model;
    zxc_fed_cpu reference = {
        .model = terms->reference ? NULL : &model, .device = terms->reference, .pins = session->board->last};
    const bool read = feed(&reference, &scripts[ZXC_EXPECTED], false) == scripts[ZXC_EXPECTED].count;
    if (read)
        zxc_readout_values(&scripts[ZXC_EXPECTED], terms->feeding, session->values[ZXC_EXPECTED]);
    unsigned *const mode = &session->values[ZXC_EXPECTED][ZXC_READOUT_IM];
    const bool has_mode = read && (terms->pins & ZXC_INT_N) && read_mode(&reference, mode);
    session->board->last = reference.pins;
    if (!read || !terms->device)
        return;
    /* The device may still be in the last fetch, or already in the next. */
    const bool ahead = session->monitor.comparator.watching && zxc_monitor_is_ahead(&session->monitor, ZXC_ACTUAL);
    session->fed.transfer = ahead || terms->level == ZXC_LEVEL_EDGE ? ZXC_BUS_NONE : zxc_transfer_of(session->fed.pins);
    if (feed(&session->fed, &scripts[ZXC_ACTUAL], false) < scripts[ZXC_ACTUAL].count) {
        session->divergence = terms->unread_items == UINT32_MAX ? ZXC_AGREED : ZXC_DIVERGED_READING;
        return;
    }
    zxc_readout_values(&scripts[ZXC_ACTUAL], terms->feeding, session->values[ZXC_ACTUAL]);
    /* A device that takes no interrupt is left to the tests of INT. */
    if (!has_mode || !read_mode(&session->fed, &session->values[ZXC_ACTUAL][ZXC_READOUT_IM]))
        session->values[ZXC_ACTUAL][ZXC_READOUT_IM] = *mode;
    for (unsigned item = 0; item < ZXC_READOUT_ITEMS; item++)
        session->wrong_items |= (uint32_t)(session->values[ZXC_EXPECTED][item] != session->values[ZXC_ACTUAL][item])
                                << item;
    session->wrong_items &= ~terms->unread_items;
    session->divergence = session->wrong_items ? ZXC_DIVERGED_IN_REGISTERS : ZXC_AGREED;
}

static zxc_ending ending_of(const zxc_session *session) {
    const zxc_cpu_board_state state = session->board->state;
    if (state == ZXC_BOARD_HALTED || state == ZXC_BOARD_STOPPED)
        return state == ZXC_BOARD_HALTED ? ZXC_ENDED_AT_HALT : ZXC_ENDED_AT_STOP;
    if (session->edge >= session->last_edge)
        return ZXC_ENDED_AT_LIMIT;
    return session->edge > UNINTERRUPTED_EDGES && zxc_interrupted() ? ZXC_ENDED_BY_INTERRUPT : ZXC_RUNNING;
}

static bool run_program(zxc_session *session, GError **error) {
    const zxc_trial *trial = &session->trial;
    zxc_progress progress = {0};
    if (trial->show_progress)
        progress = zxc_progress_start("running", trial->max_tstates, "T-states");
    bool working = true;
    for (unsigned blocks = 0; working && !session->divergence && !session->monitor.diverged; blocks++) {
        session->ending = ending_of(session);
        if (session->ending || session->board->state == ZXC_BOARD_RESETTING)
            zxc_monitor_end(&session->monitor);
        if (session->ending || session->monitor.diverged)
            break;
        if (session->board->state == ZXC_BOARD_RESETTING)
            working = pass_through_reset(session, error);
        else
            zxc_session_advance(session, (unsigned)MIN(session->last_edge - session->edge, ZXC_BLOCK_EDGES));
        if (trial->show_progress && blocks % BLOCKS_PER_UPDATE == 0)
            zxc_progress_update(&progress, session->edge / 2);
    }
    if (trial->show_progress)
        zxc_progress_end(&progress);
    if (!working || session->divergence || !check_sides(session, error))
        return working && session->divergence;
    if (session->monitor.diverged) {
        session->divergence = ZXC_DIVERGED_AT_PINS;
        /* A few more steps show what happened next. */
        while (!zxc_monitor_is_done(&session->monitor) && session->board->state == ZXC_BOARD_RUNNING)
            zxc_session_advance(session, ZXC_BLOCK_EDGES / 8);
    } else if (session->ending == ZXC_ENDED_AT_STOP) {
        read_registers_out(session);
    }
    return session->divergence || check_sides(session, error);
}

/* The next run's first edge is a rising one. */
static bool leave_clocks_low(zxc_session *session, bool ran) {
    if (session->terms.device && (session->fed.pins & ZXC_CLK))
        session->fed.pins = zxc_device_edge(session->terms.device, ZXC_INPUTS_IDLE);
    if (session->terms.reference && (session->board->last & ZXC_CLK))
        session->board->last = zxc_device_edge(session->terms.reference, ZXC_INPUTS_IDLE);
    return ran;
}

zxc_session *zxc_lockstep(const zxc_terms *terms, const zxc_trial *trial, zxc_listener *listener, GError **error) {
    g_autoptr(zxc_session) session = g_new(zxc_session, 1);
    memset(&session->ending, 0, offsetof(zxc_session, snapshots) - offsetof(zxc_session, ending));
    zxc_comparison comparison = {.level = terms->level,
                                 .compared = terms->pins & ZXC_OUTPUTS,
                                 .quirks = terms->quirks,
                                 .program = trial->program,
                                 .timescale = ZXC_WAVE_TIMESCALE,
                                 .style = terms->style};
    zxc_name_sides(terms->reference, terms->device, comparison.names);
    zxc_monitor_init(&session->monitor, &comparison, listener);
    session->terms = *terms;
    session->trial = *trial;
    session->last_edge = trial->max_tstates ? MIN(trial->max_tstates, UINT64_MAX / 2) * 2 : UINT64_MAX;
    open_board(session, trial->program);
    session->board->source = trial->source;
    session->board->cpm = trial->cpm;
    if (trial->source)
        trial->source->rewind(trial->source);
    zxc_cpu_source_init(&session->device, terms->device, terms->quirks);
    session->fed.device = terms->device;
    session->loop = (zxc_loop){.board = &session->as_board,
                               .device = terms->device ? &session->device.source : NULL,
                               .comparator = &session->monitor.comparator};
    session->loop.watcher = terms->reference && terms->device ? terms->watcher : NULL;
    session->wave_armed = !trial->wave.from_address;
    if (trial->wave.path) {
        const zxc_wave_style style = zxc_cpu_wave_style(&comparison);
        zxc_sim *const sims[] = {session->board->reference.source.sim, session->device.source.sim};
        if (!(session->loop.recorder =
                  zxc_recorder_open(trial->wave.path, &style, trial->wave.internals ? sims : NULL, error)))
            return NULL;
    }
    zxc_script script;
    zxc_pins step = 0;
    zxc_script_load(&script, &trial->program->registers, terms->feeding);
    bool ran = load_registers(session, &script, POWER_ON_RESET, &step, error);
    if (ran && !session->divergence) {
        begin(session, step, trial->program->registers.iff1);
        ran = run_program(session, error);
    }
    /* The waveform is most wanted when something went wrong. */
    if (!ran && session->loop.recorder && !zxc_recorder_is_empty(session->loop.recorder))
        zxc_recorder_finish(g_steal_pointer(&session->loop.recorder), NULL);
    return leave_clocks_low(session, ran) ? g_steal_pointer(&session) : NULL;
}

zxc_history *zxc_session_history(zxc_session *session) {
    const zxc_comparator *ring = &session->monitor.comparator;
    zxc_cpu_board *board = session->board;
    if (session->terms.reference || session->divergence == ZXC_DIVERGED_LOADING)
        return NULL;
    unsigned first = session->snapshot_count - MIN(session->snapshot_count, ZXC_SNAPSHOTS);
    while (session->snapshots[first % ZXC_SNAPSHOTS].number < zxc_history_oldest(ring))
        first++;
    const zxc_snapshot *from = &session->snapshots[first % ZXC_SNAPSHOTS];
    g_autoptr(GArray) steps = g_array_sized_new(false, false, sizeof(zxc_pins), (unsigned)(ring->next - from->number));
    for (uint64_t number = from->number; number < ring->next; number++) {
        const zxc_step *step = zxc_history_at(ring, number);
        if (!step->paused[ZXC_EXPECTED])
            g_array_append_val(steps, step->pins[ZXC_EXPECTED]);
    }
    while (board->state == ZXC_BOARD_RUNNING && session->edge < session->last_edge &&
           (board->stopping || !zxc_cpu_at_boundary(&board->reference.model) ||
            zxc_cpu_position(&board->reference.model).activity != ZXC_ACTIVITY_INSTRUCTION) &&
           !(session->edge > UNINTERRUPTED_EDGES && zxc_interrupted())) {
        zxc_step step;
        session->edge += zxc_cpu_board_run(board, &step, false, 1);
        if (steps->len < 2 * ZXC_LONGEST_TRIAL)
            g_array_append_val(steps, step.pins[ZXC_EXPECTED]);
    }
    session->ending = ending_of(session);
    zxc_history *history = g_malloc(sizeof *history + steps->len * sizeof *history->steps);
    *history = (zxc_history){.cpu = from->cpu,
                             .first_edge = from->edge,
                             .stop_edge = board->state == ZXC_BOARD_STOPPED ? board->stop_edge : UINT64_MAX,
                             .count = steps->len};
    memcpy(history->steps, steps->data, steps->len * sizeof *history->steps);
    return history;
}

bool zxc_session_rejoin(zxc_session *session, GError **error) {
    zxc_cpu_board *board = session->board;
    session->divergence = ZXC_AGREED;
    zxc_monitor_restart(&session->monitor, session->edge);
    bool ran = true;
    if (board->state == ZXC_BOARD_RUNNING) {
        const zxc_registers registers = zxc_cpu_registers(&board->reference.model);
        zxc_script script;
        zxc_pins step = 0;
        zxc_script_load(&script, &registers, session->terms.feeding);
        ran = load_registers(session, &script, POWER_ON_RESET, &step, error);
        if (ran && !session->divergence) {
            /* The board has already seen this edge. */
            session->edge--;
            zxc_session_resume(session, step);
        }
    }
    return leave_clocks_low(session, ran && (session->divergence || run_program(session, error)));
}

void zxc_session_abandon(zxc_session *session) {
    const uint64_t last_edge = MIN(session->last_edge, session->edge + LONGEST_RESET);
    zxc_step steps[ZXC_BLOCK_EDGES];
    while (!session->terms.reference && session->board->state == ZXC_BOARD_RUNNING && session->edge < last_edge)
        session->edge +=
            zxc_cpu_board_run(session->board, steps, false, (unsigned)MIN(last_edge - session->edge, ZXC_BLOCK_EDGES));
}

zxc_position zxc_session_last_position(zxc_session *session) {
    g_autofree zxc_evidence *evidence = zxc_monitor_evidence(&session->monitor, session->monitor.padding - 1);
    g_autofree zxc_step *steps = evidence->steps;
    return steps[evidence->mark].position;
}

void zxc_session_free(zxc_session *session) {
    g_clear_pointer(&session->loop.recorder, zxc_recorder_discard);
    zxc_monitor_clear(&session->monitor);
    zxc_cpu_board_free(session->board);
    g_free(session);
}

bool zxc_diverges(const zxc_terms *terms, const zxc_program *program, zxc_byte_source *source) {
    const zxc_trial trial = {.program = program, .source = source, .max_tstates = ZXC_LONGEST_TRIAL};
    g_autoptr(zxc_session) session = zxc_lockstep(terms, &trial, NULL, NULL);
    return session && session->divergence;
}
