#include "tb/next/session.h"

#include <string.h>

#include "support/interrupt.h"
#include "support/progress.h"
#include "tb/next/board/nextzxos.h"
#include "tb/next/diagnosis.h"
#include "tb/next/explainer.h"
#include "tb/next/fast_forward.h"
#include "tb/next/parts.h"
#include "tb/next/screenshot.h"
#include "tb/next/snapshots.h"

enum { HISTORY = 2048, TICKS_BETWEEN_CHECKS = 0x4000, DI_THEN_HALT = 0xF376 };

enum { LONGEST_BOOT = 1500 /* frames */, ESXDOS_ENTRY = 0x0008 };

#define CPU_INPUTS (ZXC_WAIT_N | ZXC_INT_N | ZXC_NMI_N | ZXC_BUSRQ_N)
#define VIDEO_LINES (ZXC_NEXT_OUT_HSYNC_N | ZXC_NEXT_OUT_VSYNC_N | ZXC_NEXT_OUT_CSYNC_N | ZXC_NEXT_OUT_BLANK_N)
#define RGB_BITS (((zxc_bits)1 << ZXC_AUDIO_LEFT_SHIFT) - 1)

static zxc_next_session *session_of(zxc_board *board) {
    return (zxc_next_session *)(void *)((char *)board - offsetof(zxc_next_session, board));
}

/* A program's pin events reach the machine through its expansion bus. */
static void play(zxc_next_session *session, zxc_pins step) {
    static const struct {
        zxc_pins pin;
        uint32_t line;
    } wires[] = {{ZXC_WAIT_N, ZXC_NEXT_IN_BUS_WAIT_N},
                 {ZXC_INT_N, ZXC_NEXT_IN_BUS_INT_N},
                 {ZXC_NMI_N, ZXC_NEXT_IN_BUS_NMI_N},
                 {ZXC_BUSRQ_N, ZXC_NEXT_IN_BUS_BUSRQ_N}};
    const uint32_t changes = session->player->changes;
    const zxc_pins pins = zxc_player_step(session->player, step);
    if (changes == session->player->changes)
        return;
    for (size_t i = 0; i < G_N_ELEMENTS(wires); i++)
        session->inputs.lines = (session->inputs.lines & ~wires[i].line) | (pins & wires[i].pin ? wires[i].line : 0);
    if (!(pins & ZXC_RESET_N))
        zxc_reset_generator_press(&session->reset);
    if (session->player->stopped)
        zxc_next_end(session, ZXC_NEXT_STOP_EVENT);
}

/* The model may have lost a reference in RTL, whose pins then tell. */
static bool halts_for_good(const zxc_next_session *session, zxc_pins step) {
    const zxc_cpu *cpu = &session->model->cpu;
    if ((step & ZXC_HALT_N) || !(step & ZXC_NMI_N) || zxc_player_may_wake(session->player))
        return false;
    return (zxc_cpu_position(cpu).activity == ZXC_ACTIVITY_HALTED && !zxc_cpu_registers(cpu).iff1) ||
           (session->guide != session->sides[ZXC_EXPECTED] && session->last_opcodes == DI_THEN_HALT);
}

/* Ends the run as a job that could not be done. Differences that it has already shown are still reported. */
G_GNUC_PRINTF(2, 3) static void refuse(zxc_next_session *session, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *reason = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    if (session->sightings->len)
        zxc_add_sorted(session->collector->verdict->troubles, reason);
    else if (!session->refusal)
        zxc_fail(&session->refusal, "%s", reason);
    zxc_next_end(session, ZXC_NEXT_REFUSED);
}

static void check_for_esxdos(zxc_next_session *session) {
    uint16_t caller = 0;
    const char *call = zxc_unserved_esxdos_call(session->model, &caller);
    if (call)
        refuse(session, "%s calls esxDOS's %s at $%04X, and nothing serves it: give --sd a card that holds NextZXOS%s",
               session->trial.program->name, call, caller,
               zxc_nextzxos_loads(session->trial.program->name) ? "" : ", and --boot");
}

/* A program that the system loads has begun once its file has been read, and the CPU is at its entry, if that is known.
 */
static bool arrives(const zxc_next_session *session, uint16_t address) {
    const zxc_program *program = session->trial.program;
    const uint16_t entry = program->registers.pc;
    return !session->route->installed || session->bench->carried ||
           (!session->attachments.sought &&
            (!zxc_program_is_loaded(program, entry) ||
             (address == entry && zxc_next_peek(session->model, entry) == program->memory[entry])));
}

static void begin_fetch(zxc_next_session *session, zxc_pins step) {
    const zxc_next *model = session->model;
    if (model->began_instruction) {
        session->instruction_address = zxc_address(step);
        for (unsigned i = 0; i < sizeof session->instruction && (session->loop.device || session->loop.recorder); i++)
            session->instruction[i] = zxc_next_loader_peek(&session->loader, model, (uint16_t)(zxc_address(step) + i));
    }
    if (!session->started && !session->loader.feeding) {
        session->started = true;
        if (session->bench->carried)
            session->inputs = session->bench->carried->inputs;
    }
    if (session->started && !session->arrived && arrives(session, zxc_address(step))) {
        session->arrived = true;
        session->first_tick = session->tick + 1;
        session->first_tstate = session->tstates;
        session->first_frame = model->raster.frames;
    }
    if (zxc_address(step) == ESXDOS_ENTRY && model->began_instruction && !session->route->boots &&
        !(session->collector && session->collector->test))
        check_for_esxdos(session);
    if (session->arrived && model->began_instruction)
        zxc_whereabouts_add(&session->whereabouts, zxc_address(step));
    if (session->started && session->trial.wave.from_address && zxc_address(step) == session->trial.wave.address) {
        session->trial.wave.from_address = false;
        session->wave_origin = session->tstates;
    }
    if (halts_for_good(session, step))
        zxc_next_end(session, ZXC_NEXT_HALTED);
}

/* Follows an edge of the reference's CPU clock. */
static inline void take_edge(zxc_next_session *session, zxc_pins step) {
    const zxc_pins before = session->bus;
    session->bus = step;
    if (~before & step & ZXC_M1_N)
        session->whereabouts.opcode_is_blank = (before & ZXC_HALT_N) && zxc_is_blank_opcode(zxc_data_in(step));
    session->awake = (step & ZXC_RESET_N) && (session->awake || !(step & ZXC_M1_N));
    if (session->awake && !(step & ZXC_M1_N) &&
        ((before & ZXC_M1_N) || ((step & ZXC_CLK) && session->model->began_instruction)))
        begin_fetch(session, step);
    if (!session->started)
        return;
    if (session->arrived)
        play(session, step);
    if ((step & ZXC_CLK) && ++session->tstates - session->first_tstate == session->trial.max_tstates &&
        session->arrived)
        zxc_next_end(session, ZXC_NEXT_LIMIT);
}

/* The board's answer to the machine's reset outputs. */
static void drive_reset(zxc_next_session *session) {
    const uint32_t lines = session->sides[ZXC_EXPECTED]->out->lines;
    if (lines & ZXC_NEXT_OUT_RESET_HARD)
        zxc_next_end(session, ZXC_NEXT_HARD_RESET);
    if (zxc_reset_generator_tick(&session->reset, lines)) {
        session->inputs.lines |= ZXC_NEXT_IN_RESET;
        session->awake = false;
    } else if (session->inputs.lines & ZXC_NEXT_IN_RESET) {
        session->inputs.lines &= ~(uint32_t)ZXC_NEXT_IN_RESET;
        if (session->started && session->route->firmware && session->model->registers.boot_rom) {
            refuse(session, "the firmware has reset the machine into its boot ROM, as it does to change the video "
                            "timing: give --boot");
        } else if (session->started && !session->route->boots) {
            zxc_next_loader_restart(&session->loader);
            session->loading = true;
        }
    }
}

static inline void begin_tick(zxc_next_session *session) {
    drive_reset(session);
    /* A card that is carried over must not see the loader. */
    if (session->started || !session->bench->carried)
        zxc_attachments_tick(&session->attachments, session->sides[ZXC_EXPECTED]->out, &session->inputs);
}

static bool feed_sides(zxc_next_session *session) {
    zxc_next_source *reference = session->sides[ZXC_EXPECTED];
    zxc_next_source *const others[] = {session->sides[ZXC_ACTUAL], session->guide == reference ? NULL : session->guide};
    bool goes_on = zxc_next_loader_feed(&session->loader, 0, reference->out, session->bus, reference->sram);
    for (unsigned i = 0; i < G_N_ELEMENTS(others); i++)
        if (others[i])
            goes_on |= zxc_next_loader_feed(&session->loader, i + 1, others[i]->out, others[i]->bus, others[i]->sram);
    return goes_on;
}

static inline void end_tick(zxc_next_session *session) {
    const zxc_next_outputs *out = session->sides[ZXC_EXPECTED]->out;
    if (session->audio.file && session->started && session->awake)
        zxc_audio_tick(&session->audio, out);
    if (session->loading)
        session->loading = feed_sides(session);
    const zxc_trial *trial = &session->trial;
    if (++session->tick >= session->last_tick)
        zxc_next_end(session, session->parted_at              ? ZXC_NEXT_OUT_OF_STEP
                              : session->tick == trial->reach ? ZXC_NEXT_LIMIT
                                                              : ZXC_NEXT_FAILED);
    if (session->arrived &&
        ((trial->max_ticks && session->tick - session->first_tick >= trial->max_ticks) ||
         (trial->max_frames && session->model->raster.frames - session->first_frame >= trial->max_frames)))
        zxc_next_end(session, ZXC_NEXT_LIMIT);
}

/* With nothing to compare or record, the model runs a block and fills no step. */
static unsigned run_alone(zxc_board *board, G_GNUC_UNUSED void *steps, unsigned most) {
    zxc_next_session *session = session_of(board);
    unsigned count = 0;
    do {
        begin_tick(session);
        const zxc_next_outputs *out = zxc_next_tick(session->model, &session->inputs);
        for (unsigned half = 0; half < 2; half++)
            if ((out->bus[half] ^ session->bus) & ZXC_CLK)
                take_edge(session, out->bus[half]);
        end_tick(session);
    } while (++count < most && !session->loop.paused);
    return count;
}

static unsigned lead(zxc_board *board, G_GNUC_UNUSED void *steps, G_GNUC_UNUSED unsigned most) {
    zxc_next_session *session = session_of(board);
    begin_tick(session);
    session->heard = session->inputs;
    for (zxc_side side = ZXC_EXPECTED; side < ZXC_SIDES; side++)
        if (session->infos[side])
            zxc_machine_limit_inputs(session->infos[side], &session->heard);
    return 1;
}

/* The pins of the bus that count in one half of the tick. The data counts while it is written, and at the edge at which
 * the CPU takes it. */
static inline zxc_pins follow_bus(zxc_next_session *session, const zxc_next_step *step, unsigned half) {
    const zxc_pins bus = step->rows[ZXC_EXPECTED][ZXC_WORD_BUS + half],
                   before = session->bus_before[half] = session->bus;
    const zxc_pins device_before = session->device_bus;
    session->device_bus = step->rows[ZXC_ACTUAL][ZXC_WORD_BUS + half];
    if (!((bus ^ before) & ZXC_CLK))
        return ZXC_CLK | (half || !session->awake ? 0 : session->judged_bus);
    take_edge(session, bus);
    if (!session->awake)
        return ZXC_CLK;
    const zxc_pins ended = ~before & bus;
    const bool taken = ((ended & ZXC_M1_N) || ((ended & ZXC_RD_N) && (before & ZXC_RFSH_N))) && (bus & ZXC_BUSAK_N);
    const bool unmodelled = taken && session->model->io.unmodelled && !(before & ZXC_IORQ_N) &&
                            session->guide == session->sides[ZXC_EXPECTED];
    session->unmodelled_reads += unmodelled;
    if ((ended & ZXC_M1_N) && session->loop.device) {
        session->last_opcodes =
            before & ZXC_HALT_N ? (uint16_t)(session->last_opcodes << 8 | zxc_data_in(bus)) : session->last_opcodes;
        zxc_next_check_fetch(session, before, device_before);
    }
    session->judged_bus = (ZXC_A | ZXC_CONTROLS | CPU_INPUTS | (bus & ZXC_WR_N ? 0 : ZXC_D_OUT)) &
                          ~(bus & ZXC_BUSAK_N ? 0 : session->cpu_only);
    return ZXC_CLK | session->judged_bus | (taken && !unmodelled ? ZXC_D_IN : 0);
}

static void mark_unjudged(zxc_next_session *session, zxc_next_step *step) {
    const zxc_bits *judged = session->bench->judged, lines = step->rows[ZXC_EXPECTED][ZXC_WORD_LINES];
    zxc_bits *unjudged = step->rows[ZXC_ROW_UNJUDGED];
    for (unsigned half = 0; half < 2; half++)
        unjudged[ZXC_WORD_BUS + half] = ~(follow_bus(session, step, half) & judged[ZXC_WORD_BUS]);
    /* The picture and the board's controls go on during a reset, but for the one at power-on. */
    const zxc_bits awake = session->awake ? UINT64_MAX : 0,
                   drawing = session->tick >= ZXC_NEXT_POWER_ON_TICKS ? UINT64_MAX : 0;
    const bool request = lines & ZXC_NEXT_OUT_RAM_REQUEST, write = lines & ZXC_NEXT_OUT_RAM_WRITE;
    unjudged[ZXC_WORD_LINES] =
        ~(judged[ZXC_WORD_LINES] & (awake | (drawing & VIDEO_LINES))) | (request ? 0 : ZXC_NEXT_OUT_RAM_WRITE);
    unjudged[ZXC_WORD_RAM] = ~(judged[ZXC_WORD_RAM] & awake & (!request ? 0 : write ? UINT64_MAX : UINT32_MAX));
    unjudged[ZXC_WORD_GPIO] = ~(judged[ZXC_WORD_GPIO] & awake);
    unjudged[ZXC_WORD_EXPANSION] = ~(judged[ZXC_WORD_EXPANSION] & awake);
    unjudged[ZXC_WORD_BOARD] = ~(judged[ZXC_WORD_BOARD] & drawing);
    unjudged[ZXC_WORD_MEDIA] = ~(judged[ZXC_WORD_MEDIA] & (awake | (drawing & RGB_BITS)));
}

static void follow(zxc_board *board, void *steps, G_GNUC_UNUSED unsigned count) {
    zxc_next_session *session = session_of(board);
    zxc_next_step *step = steps;
    zxc_next_source *reference = session->sides[ZXC_EXPECTED], *followed = session->sides[ZXC_ACTUAL];
    if (reference != session->guide) {
        reference->source.run(&reference->source, step, 1, ZXC_EXPECTED);
        followed = reference;
    }
    if (followed) {
        memcpy(session->model->device_bus, followed->out->bus, sizeof followed->out->bus);
        session->model->taken = session->awake ? session->takes : 0;
    }
    session->guide->source.run(&session->guide->source, reference == session->guide ? step : &session->guide_step, 1,
                               ZXC_EXPECTED);
    mark_unjudged(session, step);
    if (session->loop.device && session->tick >= ZXC_NEXT_POWER_ON_TICKS)
        zxc_next_check_media(session, step);
    zxc_next_sample_state(step, session->model);
    step->time = session->tick * ZXC_NEXT_TICK_TIME;
    step->instruction_address = session->instruction_address;
    memcpy(step->instruction, session->instruction, sizeof step->instruction);
    const zxc_wave_request *wave = &session->trial.wave;
    const uint64_t tstate = session->tstates - session->wave_origin - 1;
    session->loop.recording = session->loop.recorder && session->started && !wave->from_address &&
                              tstate >= wave->first_tstate && tstate <= wave->last_tstate;
    end_tick(session);
}

static bool open_sides(zxc_next_session *session, GError **error) {
    const zxc_next_bench *bench = session->bench;
    const bool alone = !bench->machines[ZXC_ACTUAL] && !session->trial.wave.path;
    session->board = alone ? (zxc_board){run_alone, NULL} : (zxc_board){lead, follow};
    session->sides[ZXC_EXPECTED] = session->guide =
        zxc_next_model_source(&session->heard, bench->cpu_quirks, bench->quirks);
    session->model = session->guide->model;
    session->model->absent = ZXC_NEXT_ALL_PARTS & ~bench->parts;
    session->takes = ZXC_CLK | CPU_INPUTS | ZXC_D_IN;
    unsigned srams = 0;
    session->srams[srams++] = session->guide->sram;
    for (zxc_side side = ZXC_EXPECTED; side < ZXC_SIDES; side++) {
        if (!bench->machines[side])
            continue;
        if (!(session->sides[side] = zxc_next_rtl_source(&session->heard, bench->machines[side], error)))
            return false;
        session->srams[srams++] = session->sides[side]->sram;
        session->infos[side] = zxc_machine_describe(bench->machines[side]);
        session->takes &= session->infos[side]->present.bus[0] | ZXC_CLK;
        session->cpu_only |= session->infos[side]->cpu_only;
        const uint8_t *identity = session->infos[side]->identity;
        if (side == ZXC_EXPECTED || !bench->machines[ZXC_EXPECTED])
            zxc_next_set_identity(session->model, identity[ZXC_IDENTITY_MACHINE_ID], identity[ZXC_IDENTITY_VERSION],
                                  identity[ZXC_IDENTITY_SUB_VERSION], identity[ZXC_IDENTITY_BOARD_ISSUE]);
    }

    session->loop.device = session->sides[ZXC_ACTUAL] ? &session->sides[ZXC_ACTUAL]->source : NULL;
    session->comparator.by_signal = session->loop.device;
    session->video = session->loop.device ? zxc_video_check_new(bench->parts) : NULL;
    return true;
}

/* Fills the memories, and sets the loader and the attachments going. */
static void take_route(zxc_next_session *session) {
    const zxc_next_carried *carried = session->bench->carried;
    const zxc_route *route = session->route;
    const zxc_program *loaded = route->boots ? route->firmware : session->trial.program;
    uint8_t *const *srams = session->srams;
    if (carried) {
        memcpy(srams[0], carried->sram, ZXC_NEXT_SRAM_SIZE);
        zxc_next_loader_begin(&session->loader, (zxc_start_code){g_byte_array_ref(carried->code.code),
                                                                 g_byte_array_ref(carried->code.data), 0});
    } else if (loaded) {
        zxc_next_fill_sram(srams[0], loaded);
        zxc_next_loader_start(&session->loader, loaded);
    } else {
        memcpy(zxc_next_boot_rom(session->model), route->boot_rom, ZXC_BOOT_ROM_SIZE);
        /* No loader can set the registers, which an FPGA starts as zeros. */
        zxc_cpu_set_registers(&session->model->cpu, &(zxc_registers){0});
    }
    for (unsigned i = 1; i < ZXC_LOADER_SRAMS && srams[i]; i++)
        memcpy(srams[i], srams[0], ZXC_NEXT_SRAM_SIZE);
    session->loading = session->loader.feeding;
    session->attachments = carried ? zxc_attachments_copy(&carried->attachments)
                                   : zxc_attachments_new(zxc_player_new(session->trial.program));
    session->player = session->attachments.player;
    if (!carried && (route->disk || route->boots)) {
        zxc_attachments_fit_card_and_clock(&session->attachments, route->disk);
        session->attachments.sought = route->installed;
    }
}

static void free_sighting(void *sighting) {
    zxc_finding_free(((zxc_next_sighting *)sighting)->finding);
    g_free(sighting);
}

zxc_next_session *zxc_next_session_open(const zxc_next_bench *bench, const zxc_trial *trial, zxc_collector *collector,
                                        GError **error) {
    g_autoptr(zxc_next_session) session = g_new0(zxc_next_session, 1);
    zxc_comparator_init(&session->comparator, &zxc_next_table, &zxc_next_explainer, HISTORY);
    memset(session->comparator.steps, 0, HISTORY * sizeof(zxc_next_step));
    session->loop = (zxc_loop){.board = &session->board, .comparator = &session->comparator};
    session->bench = bench;
    session->trial = *trial;
    session->collector = collector;
    session->sightings = g_ptr_array_new_with_free_func(free_sighting);
    session->sound.parts = bench->parts;
    session->last_tick = trial->reach ? trial->reach : UINT64_MAX;
    static const zxc_route by_loader;
    session->route = bench->bench.settings->route ? bench->bench.settings->route : &by_loader;
    session->inputs.lines = ZXC_NEXT_IN_AT_REST;
    session->reset = zxc_reset_generator_at_power_on();
    if (!open_sides(session, error) ||
        (trial->audio && !(session->audio.file = zxc_wav_create(trial->audio, ZXC_AUDIO_RATE, 2, error))))
        return NULL;
    take_route(session);
    if (trial->reach && trial->wave.internals && !zxc_next_restore_snapshot(session, error))
        return NULL;
    const zxc_wave_style style = zxc_next_session_style(session, trial->wave.internals ? trial->aimed_at : 0);
    zxc_sim *const sims[] = {session->sides[ZXC_EXPECTED]->source.sim,
                             session->loop.device ? session->loop.device->sim : NULL};
    session->loop.watcher = zxc_inspector_attach(bench->bench.inspector, sims, &session->tstates);
    if (trial->wave.path && !(session->loop.recorder = zxc_recorder_open(trial->wave.path, &style,
                                                                         trial->wave.internals ? sims : NULL, error)))
        return NULL;
    return g_steal_pointer(&session);
}

void zxc_next_session_free(zxc_next_session *session) {
    zxc_next_loader_clear(&session->loader);
    g_clear_pointer(&session->loop.recorder, zxc_recorder_discard);
    g_clear_pointer(&session->audio.file, zxc_wav_discard);
    for (zxc_side side = ZXC_EXPECTED; side < ZXC_SIDES; side++)
        if (session->sides[side] && session->sides[side] != session->guide)
            zxc_source_close(&session->sides[side]->source);
    zxc_source_close(&session->guide->source);
    zxc_attachments_clear(&session->attachments);
    zxc_video_check_free(session->video);
    g_free(session->picture_model);
    g_clear_pointer(&session->picture_evidence, zxc_evidence_free);
    g_clear_error(&session->refusal);
    g_ptr_array_unref(session->sightings);
    zxc_comparator_clear(&session->comparator);
    g_free(session);
}

void zxc_next_session_advance(zxc_next_session *session, unsigned ticks) {
    zxc_loop_run(&session->loop, ticks);
}

const char *zxc_next_ending_text(zxc_next_ending ending) {
    static const char *const endings[] = {[ZXC_NEXT_HALTED] = "stopped at HALT",
                                          [ZXC_NEXT_STOP_EVENT] = "stopped by the program's stop event",
                                          [ZXC_NEXT_HARD_RESET] = "stopped at a hard reset",
                                          [ZXC_NEXT_LIMIT] = "stopped at the limit",
                                          [ZXC_NEXT_FAILED] = "stopped soon after the first difference",
                                          [ZXC_NEXT_OUT_OF_STEP] = "stopped where the two CPUs fell out of step",
                                          [ZXC_NEXT_REFUSED] = "stopped where the program could not go on",
                                          [ZXC_NEXT_INTERRUPTED] = "interrupted"};
    return endings[ending];
}

/* What a reader must know to trust the verdict: what was passed over, and why the run ended. */
static void remark(const zxc_next_session *session, zxc_verdict *verdict) {
    if (session->bench->carried)
        zxc_add_sorted(verdict->notes, session->bench->carried->note);
    if (session->unmodelled_reads && session->loop.device)
        zxc_add_sorted(verdict->notes,
                       "reads of parts that are left out were not judged: the model took the device's bytes");
    if (session->video && session->video->excused_ticks)
        zxc_add_sorted(verdict->notes, "pixels that depend on parts that are left out were not judged");
    if (session->sound.excused_ticks)
        zxc_add_sorted(verdict->notes, "sound was not judged while a part that is left out had a share in it");

    if (session->ending == ZXC_NEXT_LIMIT && !session->collector->test)
        zxc_whereabouts_tell(&session->whereabouts, session->model, session->bench->cpu_quirks, session->trial.program,
                             verdict);
    if (session->ending == ZXC_NEXT_INTERRUPTED)
        zxc_add_sorted(verdict->troubles, "interrupted");
    if (!session->collector->test)
        zxc_set_text(&verdict->ending, "%s, after %.2f ms", zxc_next_ending_text(session->ending),
                     (double)(session->tick - session->first_tick) * 1e3 / ZXC_NEXT_TICKS_PER_SECOND);
}

static const char *fault_of(const zxc_next_session *session) {
    const char *fault = zxc_source_fault(session->loop.device);
    return fault ? fault : zxc_source_fault(&session->sides[ZXC_EXPECTED]->source);
}

bool zxc_next_session_run(zxc_next_session *session, GError **error) {
    const zxc_trial *trial = &session->trial;
    zxc_collector *collector = session->collector;
    zxc_progress progress = zxc_progress_start("running", trial->max_tstates, "T-states");
    const bool keeps_snapshots =
        session->bench->bench.settings->rtl.inner_waves && collector && !collector->test && !trial->reach;
    while (!session->ending && !fault_of(session)) {
        zxc_next_session_advance(session, TICKS_BETWEEN_CHECKS);
        if (keeps_snapshots && !session->ending)
            zxc_next_keep_snapshot(session);
        if (!session->arrived && session->model->raster.frames >= LONGEST_BOOT)
            zxc_next_end(session, ZXC_NEXT_REFUSED);
        if (zxc_interrupted())
            zxc_next_end(session, ZXC_NEXT_INTERRUPTED);
        else if (trial->show_progress)
            zxc_progress_update(&progress, session->arrived ? session->tstates - session->first_tstate : 0);
    }
    zxc_progress_end(&progress);
    if (fault_of(session))
        return zxc_fail(error, "%s, by T-state %" G_GUINT64_FORMAT, fault_of(session), session->tstates);
    if (session->route->installed && !session->arrived && !trial->reach && session->ending != ZXC_NEXT_INTERRUPTED &&
        session->last_tick == UINT64_MAX) {
        refuse(session, "the system on the card did not start %s in %u frames; --screenshot saves what it showed",
               trial->program->name, session->model->raster.frames);
        if (trial->screenshot && !zxc_screenshot(session->model, &session->attachments, trial->screenshot, error))
            return false;
    }
    if (session->refusal)
        return zxc_fail(error, "%s", session->refusal->message);
    if (!collector)
        return true;
    zxc_next_collect(session);
    if (session->ending == ZXC_NEXT_LIMIT && collector->test && !trial->reach && !collector->case_failed)
        return zxc_fail(error, "the test %s did not reach its end", collector->test);
    if (session->parted_at ||
        (collector->test && (session->ending == ZXC_NEXT_FAILED || session->ending == ZXC_NEXT_LIMIT)))
        zxc_lose_case(collector);
    if (session->parted_at && trial->parted_at)
        *trial->parted_at = session->started ? session->in_step_address : -1;
    zxc_count_tstates(collector, session->tstates, 0);
    remark(session, collector->verdict);
    return (!session->audio.file || zxc_wav_finish(g_steal_pointer(&session->audio.file), error)) &&
           (!trial->screenshot || zxc_screenshot(session->model, &session->attachments, trial->screenshot, error)) &&
           zxc_finish_wave(g_steal_pointer(&session->loop.recorder), trial, collector->verdict, error);
}
