/* The course of one run: reset, loading the registers, the program, and reading the registers out. */
#include <string.h>

#include "support/interrupt.h"
#include "support/progress.h"
#include "support/text.h"
#include "tb/cpu/session.h"
#include "tb/cpu/wording.h"

/* In edges. The chip asks for three clocks of RESET. */
enum { POWER_ON_RESET = 32, SHORTEST_RESET = 6, LONGEST_RESET = 1 << 24, LOADING_NMI_EDGE = 36 };
/* Short runs are not cut by Ctrl-C, or the shrinking of a finding would take them for agreement. */
enum { UNINTERRUPTED_EDGES = 1 << 16 };
enum { BLOCKS_PER_UPDATE = 64, LOAD_TSTATES = 205, RELOAD_TSTATES = 600, READ_OUT_TSTATES = 190 };

void zxc_outcome_clear(zxc_outcome *outcome) {
    zxc_finding_free(outcome->finding);
    zxc_monitor_free(outcome->monitor);
    g_free(outcome->tape);
    *outcome = (zxc_outcome){0};
}

static bool check_device(const zxc_session *session, GError **error) {
    if (!session->rig->device || !session->status->fault)
        return true;
    if (session->edge == 0)
        return zxc_fail(error, "%s, before the program began", session->status->fault);
    const uint64_t edge = zxc_session_diverged(session) ? zxc_monitor_symptom(session->monitor).edge : session->edge;
    return zxc_fail(error, "%s, at T-state %s", session->status->fault, zxc_grouped(edge / 2).text);
}

static bool fail_to_start(const zxc_session *session, GError **error) {
    if (!check_device(session, error))
        return false;
    if (session->status->unknown & session->comparison.compared & ZXC_CONTROLS) {
        g_autofree char *names = zxc_signal_names(session->status->unknown & session->comparison.compared);
        return zxc_fail(error, "the core drives X after reset, on %s", names);
    }
    return zxc_fail(error, "the core never fetches an opcode after reset: it may be held in reset, in a wait or in a "
                           "bus request, or lack its clock; check the ports' mapping and polarities");
}

/* Brings both sides, which are in reset, to the first fetch of the program. False if the device does not get there. */
static bool feed_both(zxc_session *session, zxc_script *script, unsigned reset_edges, unsigned *cycles_made) {
    zxc_fed_cpu model = {.model = &session->system->cpu, .pins = session->system->last};
    zxc_feed_reset(&model, 1);
    zxc_feed(&model, script, true);
    zxc_feed_to_fetch(&model, false);
    if (session->rig->device) {
        zxc_feed_reset(&session->device, reset_edges);
        *cycles_made = zxc_feed(&session->device, script, true);
        if (*cycles_made < script->count || script->addresses[0] != 0 || !zxc_feed_to_fetch(&session->device, false))
            return false;
        /* A core that moves M1 on the falling edge is then half a clock into the fetch. */
        if (!(session->device.pins & ZXC_CLK) && session->rig->level != ZXC_LEVEL_BUS)
            return false;
    }
    zxc_session_resume(session, model.pins);
    return true;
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

static void conclude_divergence(zxc_session *session, zxc_outcome *outcome) {
    while (!session->explained && session->system->state != ZXC_SYSTEM_RESETTING)
        zxc_session_advance(session, ZXC_BLOCK_EDGES / 8);
    outcome->ending = ZXC_ENDED_BY_DIVERGENCE;
    outcome->finding = zxc_monitor_finding(session->monitor);
    outcome->symptom = zxc_monitor_symptom(session->monitor);
}

static void conclude_in_words(zxc_session *session, zxc_outcome *outcome, const char *subject, const char *message) {
    outcome->ending = ZXC_ENDED_BY_DIVERGENCE;
    outcome->finding = zxc_finding_new();
    outcome->finding->subject = g_strdup(subject);
    outcome->finding->message = g_strdup(message);
    outcome->finding->tstate = session->edge / 2;
    outcome->symptom = (zxc_symptom){.kind = ZXC_SYMPTOM_CYCLE, .pin = "m1_n", .edge = session->edge};
}

/* The device did not follow the instructions that load its registers. Run in lockstep, they show where it left. */
static void explain_loading(zxc_session *session, const zxc_script *script, zxc_outcome *outcome) {
    g_autoptr(zxc_program) empty = zxc_program_new("");
    script_source reader = {{.next = next_script_byte}, script, 0};
    zxc_system_free(session->system);
    if (script->nmi_cycle)
        zxc_program_add_event(empty, (zxc_event){.kind = ZXC_EVENT_NMI, .start = LOADING_NMI_EDGE});
    session->system = zxc_system_new(empty, session->rig->level, session->rig->pins);
    session->system->source = &reader.source;
    session->comparison.program = NULL;
    g_clear_pointer(&session->monitor, zxc_monitor_free);
    g_clear_pointer(&session->recorder, zxc_recorder_discard);
    session->edge = 0;
    zxc_cpu_init(&session->system->cpu, session->rig->quirks);
    zxc_fed_cpu model = {.model = &session->system->cpu, .pins = ZXC_M1_N};
    zxc_feed_to_fetch(&model, true);
    zxc_feed_reset(&session->device, POWER_ON_RESET);
    zxc_feed_to_fetch(&session->device, true);
    /* The next edge must be a falling one, even if M1 came half a clock late. */
    if (!(session->device.pins & ZXC_CLK))
        session->device.pins = zxc_device_edge(session->rig->device, ZXC_INPUTS_IDLE | ZXC_CLK);
    zxc_session_resume(session, model.pins);
    while (!zxc_session_diverged(session) && session->edge < 2 * (uint64_t)RELOAD_TSTATES + ZXC_BLOCK_EDGES)
        zxc_session_advance(session, ZXC_BLOCK_EDGES);
    if (zxc_session_diverged(session))
        conclude_divergence(session, outcome);
    else
        conclude_in_words(session, outcome, "reset", "the core does not always start properly after a reset");
    zxc_add_note(outcome->finding->notes, "while", "loading the registers after reset; T-states count from the reset");
}

static bool load_registers(zxc_session *session, zxc_script *script, unsigned reset_edges, zxc_outcome *outcome,
                           GError **error) {
    unsigned cycles_made = 0;
    if (feed_both(session, script, reset_edges, &cycles_made))
        return true;
    if (session->status->fault || (cycles_made == 0 && !zxc_transfer_of(session->device.pins)))
        return fail_to_start(session, error);
    explain_loading(session, script, outcome);
    return true;
}

/* Outputs mean nothing until the first fetch after a reset, and cores differ in how soon that comes and in what
 * their registers then hold. So nothing is compared until the registers have been loaded again. */
static bool pass_through_reset(zxc_session *session, zxc_outcome *outcome, GError **error) {
    zxc_system *system = session->system;
    unsigned edges = 0;
    do {
        zxc_pins step;
        zxc_system_run(system, &step, NULL, 1);
        if (++edges == LONGEST_RESET)
            return zxc_fail(error, "the program's events hold RESET low for ever");
    } while (!(system->inputs & ZXC_RESET_N) || (system->last & ZXC_CLK));
    session->edge += edges;
    const zxc_registers registers = zxc_cpu_registers(&system->cpu);
    zxc_script script;
    zxc_script_reload(&script, &registers, session->rig->feeding);
    outcome->fed_tstates += RELOAD_TSTATES;
    return load_registers(session, &script, MAX(edges, SHORTEST_RESET), outcome, error);
}

/* The last instruction of the program, before the NOP that follows a stop. */
static zxc_position last_instruction(const zxc_tape *tape, uint64_t stop_edge) {
    zxc_cpu cpu = tape->cpu;
    for (unsigned i = 1; i < tape->count && tape->first_edge + i < stop_edge; i++)
        zxc_cpu_edge(&cpu, tape->steps[i] & ZXC_INPUTS);
    return zxc_cpu_position(&cpu);
}

static void add_register(GString *text, unsigned item, unsigned expected, unsigned actual) {
    static const char *const flags[] = {"C", "N", "P/V", "3", "H", "5", "Z", "S"};
    const int digits = (int)zxc_readout_items[item].digits;
    const char *mark = digits > 1 ? "$" : "";
    g_string_append_printf(text, "%s%s is %s%0*X, expected %s%0*X", text->len ? "; " : "", zxc_readout_items[item].name,
                           mark, digits, actual, mark, digits, expected);
    if (item != ZXC_READOUT_F)
        return;
    const char *lead = __builtin_popcount(expected ^ actual) > 1 ? " (flags " : " (flag ";
    for (unsigned bit = G_N_ELEMENTS(flags); bit-- > 0;) {
        if ((expected ^ actual) >> bit & 1) {
            g_string_append_printf(text, "%s%s", lead, flags[bit]);
            lead = ", ";
        }
    }
    g_string_append_c(text, ')');
}

static bool only_wz_is_wrong(const zxc_outcome *outcome) {
    for (unsigned item = 0; item < ZXC_READOUT_ITEMS; item++)
        if (outcome->wrong_items >> item & 1 && !g_str_has_prefix(zxc_readout_items[item].name, "WZ"))
            return false;
    return true;
}

/* A closing CPI or CPD only brings WZ's low bits into view. It is the instruction before that set them. */
static zxc_position instruction_at_fault(const zxc_tape *tape, uint64_t stop_edge, zxc_outcome *outcome) {
    enum { CPI_EDGES = 32, PREFIX_ED = 0xED, CPI = 0xA1, CPD = 0xA9 };
    const zxc_position last = last_instruction(tape, stop_edge);
    if (last.length != 2 || last.bytes[0] != PREFIX_ED || (last.bytes[1] != CPI && last.bytes[1] != CPD) ||
        stop_edge <= tape->first_edge + CPI_EDGES + 1 || !only_wz_is_wrong(outcome))
        return last;
    zxc_add_note(outcome->finding->notes, "wz", "its low bits are shown by the carry of the %s that follows",
                 last.bytes[1] == CPI ? "CPI" : "CPD");
    return last_instruction(tape, stop_edge - CPI_EDGES);
}

static void conclude_registers(zxc_session *session, const unsigned *expected, const unsigned *actual,
                               zxc_outcome *outcome) {
    g_autoptr(GString) message = g_string_new("");
    for (unsigned item = 0; item < ZXC_READOUT_ITEMS; item++)
        if (outcome->wrong_items >> item & 1)
            add_register(message, item, expected[item], actual[item]);
    conclude_in_words(session, outcome, "", message->str);
    outcome->wrong_flags = expected[ZXC_READOUT_F] ^ actual[ZXC_READOUT_F];
    const uint64_t stop_edge = session->system->stop_edge;
    g_autofree zxc_tape *tape = zxc_session_tape(session);
    const zxc_position position = instruction_at_fault(tape, stop_edge, outcome);
    const char *name = zxc_readout_items[__builtin_ctz(outcome->wrong_items)].name;
    outcome->symptom = (zxc_symptom){
        .kind = ZXC_SYMPTOM_REGISTER, .pin = name, .edge = stop_edge, .where = position, .instruction = position};
    zxc_finding *finding = outcome->finding;
    zxc_name_instruction(finding, &position, session->rig->quirks, session->trial->program);
    finding->register_name = g_strdup(name);
    finding->tstate = stop_edge / 2;
    zxc_set_text(&finding->moment, "registers at its end, T-state %s", zxc_grouped(finding->tstate).text);
}

static void read_registers_out(zxc_session *session, zxc_outcome *outcome) {
    const zxc_feeding feeding = session->rig->feeding;
    zxc_script scripts[ZXC_SIDES];
    zxc_script_read_out(&scripts[ZXC_EXPECTED], feeding);
    scripts[ZXC_ACTUAL] = scripts[ZXC_EXPECTED];
    zxc_cpu cpu = session->system->cpu;
    zxc_fed_cpu model = {.model = &cpu, .pins = session->system->last};
    zxc_feed(&model, &scripts[ZXC_EXPECTED], false);

    /* The device may still be in the last fetch, or already in the next. */
    const bool ahead = session->monitor && zxc_monitor_is_ahead(session->monitor, ZXC_ACTUAL);
    session->device.transfer = ahead ? ZXC_BUS_NONE : zxc_transfer_of(session->device.pins);
    outcome->fed_tstates += READ_OUT_TSTATES;
    if (zxc_feed(&session->device, &scripts[ZXC_ACTUAL], false) < scripts[ZXC_ACTUAL].count) {
        if (session->rig->unread_items != UINT32_MAX)
            conclude_in_words(session, outcome, "reading the registers",
                              "the core does not make the bus cycles of PUSH, BIT, LD A,I, LD A,R or EXX");
        return;
    }
    unsigned values[ZXC_SIDES][ZXC_READOUT_ITEMS];
    for (zxc_side side = ZXC_EXPECTED; side < ZXC_SIDES; side++)
        zxc_readout_values(&scripts[side], feeding, values[side]);
    for (unsigned item = 0; item < ZXC_READOUT_ITEMS; item++)
        outcome->wrong_items |= (uint32_t)(values[ZXC_EXPECTED][item] != values[ZXC_ACTUAL][item]) << item;
    outcome->wrong_items &= ~session->rig->unread_items;
    if (outcome->wrong_items)
        conclude_registers(session, values[ZXC_EXPECTED], values[ZXC_ACTUAL], outcome);
}

/* Returns false when the run is over. */
static bool goes_on(zxc_session *session, uint64_t last_edge, zxc_outcome *outcome) {
    const zxc_system *system = session->system;
    if (outcome->finding || zxc_session_diverged(session))
        return false;
    if (system->state == ZXC_SYSTEM_HALTED || system->state == ZXC_SYSTEM_STOPPED)
        outcome->ending = system->state == ZXC_SYSTEM_HALTED ? ZXC_ENDED_AT_HALT : ZXC_ENDED_AT_STOP;
    else if (session->edge >= last_edge)
        outcome->ending = ZXC_ENDED_AT_LIMIT;
    else if (session->edge > UNINTERRUPTED_EDGES && zxc_interrupted())
        outcome->ending = ZXC_ENDED_BY_INTERRUPT;
    else
        return true;
    return false;
}

static bool run_program(zxc_session *session, zxc_outcome *outcome, GError **error) {
    const zxc_trial *trial = session->trial;
    const uint64_t last_edge = trial->max_tstates ? MIN(trial->max_tstates, UINT64_MAX / 2) * 2 : UINT64_MAX;
    zxc_progress progress = {0};
    if (trial->show_progress)
        progress = zxc_progress_start("running", trial->max_tstates, "T-states");
    uint64_t edges_in_reset = 0;
    bool working = true;
    for (unsigned blocks = 0; working && goes_on(session, last_edge, outcome); blocks++) {
        if (session->system->state == ZXC_SYSTEM_RESETTING) {
            const uint64_t before = session->edge;
            working = pass_through_reset(session, outcome, error);
            edges_in_reset += session->edge - MIN(session->edge, before + 1);
        } else {
            zxc_session_advance(session, (unsigned)MIN(last_edge - session->edge, ZXC_BLOCK_EDGES));
        }
        if (trial->show_progress && blocks % BLOCKS_PER_UPDATE == 0)
            zxc_progress_update(&progress, session->edge / 2);
    }
    if (trial->show_progress)
        zxc_progress_end(&progress);
    if (!working || outcome->finding || !check_device(session, error))
        return working && outcome->finding;

    if (session->monitor)
        zxc_monitor_end(session->monitor);
    outcome->tstates = (session->edge - edges_in_reset) / 2;
    if (zxc_session_diverged(session)) {
        conclude_divergence(session, outcome);
        outcome->tstates = outcome->finding->tstate - MIN(outcome->finding->tstate, edges_in_reset / 2);
    } else if (outcome->ending == ZXC_ENDED_AT_STOP && session->rig->device) {
        read_registers_out(session, outcome);
    } else if (session->monitor && zxc_monitor_cycles(session->monitor) == 0) {
        outcome->tstates = 0;
    }
    if (outcome->finding) {
        zxc_session_watch(session);
        zxc_monitor_mark(session->monitor, outcome->symptom.edge + session->stalls);
        outcome->tape = zxc_session_tape(session);
    }
    return outcome->finding || check_device(session, error);
}

static bool open_recorder(zxc_session *session, GError **error) {
    const zxc_wave_request *wave = &session->trial->wave;
    if (!wave->path)
        return true;
    size_t count = 0;
    const zxc_inner_signal *inner =
        wave->internals && session->rig->device ? zxc_sim_watch(zxc_device_sim(session->rig->device), &count) : NULL;
    session->wave_armed = !wave->from_address;
    session->recorder = zxc_recorder_open(wave->path, &session->comparison, inner, count, error);
    return session->recorder;
}

static zxc_session *open_session(const zxc_rig *rig, const zxc_trial *trial) {
    zxc_session *session = g_new(zxc_session, 1);
    memset(session, 0, offsetof(zxc_session, blocks));
    session->rig = rig;
    session->trial = trial;
    session->comparison = (zxc_comparison){.level = rig->level,
                                           .compared = rig->pins & ZXC_OUTPUTS,
                                           .names = {"model", rig->device ? "rtl" : NULL},
                                           .quirks = rig->quirks,
                                           .program = trial->program,
                                           .timescale = ZXC_WAVE_TIMESCALE,
                                           .style = rig->style};
    session->system = zxc_system_new(trial->program, rig->level, rig->pins);
    session->system->source = trial->source;
    session->system->cpm = trial->cpm;
    if (trial->source)
        trial->source->rewind(trial->source);
    zxc_cpu_init(&session->system->cpu, rig->quirks);
    session->device.device = rig->device;
    session->status = rig->device ? zxc_device_status_of(rig->device) : NULL;
    return session;
}

/* The waveform is kept whatever happened, for it is most wanted when something went wrong. */
static bool close_session(zxc_session *session, zxc_outcome *outcome, GError **error) {
    /* The next run's first edge is a rising one. */
    if (session->rig->device && (session->device.pins & ZXC_CLK))
        zxc_device_edge(session->rig->device, ZXC_INPUTS_IDLE);
    bool written = true;
    outcome->wave_is_empty = !session->wave_begun || !session->recorder;
    if (session->recorder && session->wave_begun)
        written = zxc_recorder_finish(session->recorder, error);
    else if (session->recorder)
        zxc_recorder_discard(session->recorder);
    outcome->style = session->monitor ? zxc_monitor_style(session->monitor) : session->rig->style;
    if (outcome->finding)
        outcome->monitor = session->monitor;
    else
        zxc_monitor_free(session->monitor);
    zxc_system_free(session->system);
    g_free(session);
    return written;
}

bool zxc_lockstep(const zxc_rig *rig, const zxc_trial *trial, zxc_outcome *outcome, GError **error) {
    zxc_outcome_clear(outcome);
    zxc_session *session = open_session(rig, trial);
    zxc_script script;
    zxc_script_load(&script, &trial->program->registers, rig->feeding);
    outcome->fed_tstates = LOAD_TSTATES;
    const bool ran = open_recorder(session, error) &&
                     load_registers(session, &script, POWER_ON_RESET, outcome, error) &&
                     (outcome->finding || run_program(session, outcome, error));
    if (outcome->finding)
        zxc_session_watch(session);
    return close_session(session, outcome, ran ? error : NULL) && ran;
}
