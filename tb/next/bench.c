#include "tb/next/bench.h"

#include <string.h>

#include "support/interrupt.h"
#include "support/progress.h"
#include "tb/next/diagnosis.h"
#include "tb/next/parts.h"

enum { TICKS_BETWEEN_CHECKS = 0x4000, TICKS_AFTER_FAILURE = 64 };

static const zxc_pins JUDGED_AT_EVERY_EDGE = ZXC_A | ZXC_CONTROLS | ZXC_WAIT_N | ZXC_INT_N | ZXC_NMI_N | ZXC_BUSRQ_N;

static bool open_waves(zxc_next_bench *bench, GError **error) {
    size_t count = 0;
    const zxc_inner_signal *inner = NULL;
    if (bench->device && zxc_design_request(bench->setup->design)->inner_waves) {
        inner = zxc_sim_watch(zxc_machine_sim(bench->device), &count);
    }
    bench->waves = zxc_next_waves_open(bench->plan.wave.path, bench->device ? bench->setup->parts : 0,
                                       bench->setup->cpu_quirks, inner, count, error);
    bench->wave_is_empty = true;
    return bench->waves;
}

zxc_next_bench *zxc_next_bench_new(const zxc_next_setup *setup, const zxc_program *program, const zxc_next_plan *plan,
                                   GError **error) {
    g_autoptr(zxc_next_bench) bench = g_new0(zxc_next_bench, 1);
    bench->setup = setup;
    bench->program = program;
    bench->plan = *plan;
    bench->model = g_malloc(zxc_next_size());
    zxc_next_power_on(bench->model, setup->cpu_quirks, setup->quirks);
    zxc_next_fill_sram(bench->model->sram, program);
    if (setup->design) {
        bench->device = zxc_machine_open(setup->design, error);
        if (!bench->device) {
            return NULL;
        }
        zxc_next_fill_sram(zxc_machine_sram(bench->device), program);
        bench->model->absent = ZXC_NEXT_ALL_PARTS & ~setup->parts;
        bench->compared_lines = zxc_next_lines_of(setup->parts) & ~(uint32_t)ZXC_VIDEO_LINES;
        bench->video = zxc_video_check_new(setup->parts);
        bench->sound.parts = setup->parts;
    }
    zxc_next_loader_start(&bench->loader, program);
    bench->loading = true;
    bench->player = zxc_player_new(program);
    bench->attachments = zxc_attachments_new(bench->player);
    bench->inputs.lines = ZXC_NEXT_IN_AT_REST;
    if (plan->audio) {
        bench->audio.file = zxc_wav_create(plan->audio, ZXC_AUDIO_RATE, 2, error);
        if (!bench->audio.file) {
            return NULL;
        }
    }
    bench->reset = zxc_reset_generator_at_power_on();
    return !plan->wave.path || open_waves(bench, error) ? g_steal_pointer(&bench) : NULL;
}

void zxc_next_bench_free(zxc_next_bench *bench) {
    zxc_next_loader_clear(&bench->loader);
    g_clear_pointer(&bench->waves, zxc_next_waves_discard);
    g_clear_pointer(&bench->audio.file, zxc_wav_discard);
    g_clear_pointer(&bench->device, zxc_machine_close);
    g_clear_pointer(&bench->player, zxc_player_free);
    g_clear_pointer(&bench->video, zxc_video_check_free);
    g_clear_pointer(&bench->finding, zxc_finding_free);
    g_clear_pointer(&bench->video_finding, zxc_video_finding_free);
    g_free(bench->model);
    g_free(bench);
}

const zxc_next_sample *zxc_next_recall(const zxc_next_bench *bench, uint64_t age) {
    return age < MIN(bench->recorded, ZXC_NEXT_HISTORY)
               ? &bench->history[(bench->recorded - 1 - age) % ZXC_NEXT_HISTORY]
               : NULL;
}

static void end(zxc_next_bench *bench, zxc_next_ending ending) {
    if (bench->ending == ZXC_NEXT_RUNNING) {
        bench->ending = ending;
    }
}

static void mark_failure(zxc_next_bench *bench, const zxc_next_sample *sample) {
    if (!bench->failed) {
        bench->failed = true;
        bench->failed_tick = sample->tick;
        bench->failed_tstate = bench->tstates;
    }
}

static void diverge(zxc_next_bench *bench, const zxc_next_sample *sample, zxc_next_difference difference) {
    if (!bench->failed) {
        bench->finding = zxc_next_diagnose(bench, sample, &difference, &bench->suspects);
    }
    mark_failure(bench, sample);
    end(bench, ZXC_NEXT_DIVERGED);
}

/* The data bus counts while it is written, and at the edge at which the CPU takes it. */
static zxc_pins judged_pins(zxc_pins before, zxc_pins step) {
    zxc_pins ended = ~before & step;
    bool taken = (ended & ZXC_M1_N) || ((ended & ZXC_RD_N) && (before & ZXC_RFSH_N));
    return JUDGED_AT_EVERY_EDGE | (step & ZXC_WR_N ? 0 : ZXC_D_OUT) | (taken && (step & ZXC_BUSAK_N) ? ZXC_D_IN : 0);
}

/* A program's pin events reach the machine through its expansion bus. */
static void play(zxc_next_bench *bench, zxc_pins step) {
    static const struct {
        zxc_pins pin;
        uint32_t line;
    } wires[] = {{ZXC_WAIT_N, ZXC_NEXT_IN_BUS_WAIT_N},
                 {ZXC_INT_N, ZXC_NEXT_IN_BUS_INT_N},
                 {ZXC_NMI_N, ZXC_NEXT_IN_BUS_NMI_N},
                 {ZXC_BUSRQ_N, ZXC_NEXT_IN_BUS_BUSRQ_N}};
    uint32_t changes = bench->player->changes;
    zxc_pins pins = zxc_player_step(bench->player, step);
    if (changes == bench->player->changes) {
        return;
    }
    for (size_t i = 0; i < G_N_ELEMENTS(wires); i++) {
        bench->inputs.lines = (bench->inputs.lines & ~wires[i].line) | (pins & wires[i].pin ? wires[i].line : 0);
    }
    if (!(pins & ZXC_RESET_N)) {
        zxc_reset_generator_press(&bench->reset);
    }
    if (bench->player->stopped) {
        end(bench, ZXC_NEXT_STOP_EVENT);
    }
}

static void begin_instruction(zxc_next_bench *bench, zxc_pins step) {
    const zxc_next *model = bench->model;
    bench->instruction_address = zxc_address(step);
    if (bench->device || bench->waves) {
        for (unsigned i = 0; i < sizeof bench->instruction; i++) {
            bench->instruction[i] = zxc_next_loader_peek(&bench->loader, model, (uint16_t)(zxc_address(step) + i));
        }
    }
    if (!bench->started && !bench->loader.feeding) {
        bench->started = true;
        bench->first_tick = model->tick;
        bench->first_frame = model->raster.frames;
    }
    if (bench->started && bench->plan.wave.from_address && zxc_address(step) == bench->plan.wave.address) {
        bench->plan.wave.from_address = false;
        bench->wave_origin = bench->tstates;
    }
    if (!(step & ZXC_HALT_N) && zxc_cpu_position(&model->cpu).activity == ZXC_ACTIVITY_HALTED &&
        !zxc_cpu_registers(&model->cpu).iff1 && (step & ZXC_NMI_N) && !zxc_player_may_wake(bench->player)) {
        end(bench, ZXC_NEXT_HALTED);
    }
}

static void take_edge(zxc_next_bench *bench, zxc_pins step) {
    bool rising = step & ZXC_CLK;
    if (rising && bench->model->began_instruction) {
        begin_instruction(bench, step);
    }
    if (bench->started) {
        play(bench, step);
        if (rising && ++bench->tstates == bench->plan.max_tstates) {
            end(bench, ZXC_NEXT_LIMIT);
        }
    }
}

static void follow_bus(zxc_next_bench *bench, const zxc_next_sample *sample, unsigned half) {
    zxc_pins step = sample->pins[ZXC_EXPECTED].bus[half];
    bool edge = (step ^ bench->bus) & ZXC_CLK;
    zxc_pins judged = ZXC_CLK;
    if (edge) {
        bench->awake = (step & ZXC_RESET_N) && (bench->awake || !(step & ZXC_M1_N));
        judged |= bench->awake ? judged_pins(bench->bus, step) : 0;
        bench->lent_reads += (judged & ZXC_D_IN) && bench->model->io.unmodelled && !(bench->bus & ZXC_IORQ_N);
    }
    zxc_pins wrong = bench->device ? (step ^ sample->pins[ZXC_ACTUAL].bus[half]) & judged : 0;
    if (G_UNLIKELY(wrong)) {
        diverge(bench, sample, (zxc_next_difference){.half = half, .wrong[ZXC_WORD_BUS] = wrong});
    }
    if (edge) {
        bench->bus = step;
        take_edge(bench, step);
    }
}

static void compare_pins(zxc_next_bench *bench, const zxc_next_sample *sample) {
    const zxc_next_outputs *model = &sample->pins[ZXC_EXPECTED];
    const zxc_next_outputs *device = &sample->pins[ZXC_ACTUAL];
    bool request = model->lines & ZXC_NEXT_OUT_RAM_REQUEST;
    zxc_next_difference difference = {.half = 1};
    uint64_t *wrong = difference.wrong;

    wrong[ZXC_WORD_LINES] =
        (model->lines ^ device->lines) & bench->compared_lines & ~(request ? 0U : ZXC_NEXT_OUT_RAM_WRITE);
    if (request && (bench->setup->parts & ZXC_PART(PAGING))) {
        wrong[ZXC_WORD_RAM] = zxc_next_word_of(sample, ZXC_EXPECTED, ZXC_WORD_RAM, 0) ^
                              zxc_next_word_of(sample, ZXC_ACTUAL, ZXC_WORD_RAM, 0);
    }
    if (bench->setup->parts & ZXC_PART(GPIO)) {
        wrong[ZXC_WORD_GPIO] = (model->gpio ^ device->gpio) | (uint64_t)(model->gpio_enable ^ device->gpio_enable)
                                                                  << 32;
    }
    if (G_UNLIKELY(wrong[ZXC_WORD_GPIO]) && zxc_next_uses_i2s(bench->model)) {
        wrong[ZXC_WORD_GPIO] &= ~((uint64_t)ZXC_GPIO_I2S << 32 | ZXC_GPIO_I2S);
        bench->sound.excused_ticks++;
    }
    if (G_UNLIKELY(!zxc_sound_check_tick(&bench->sound, bench->model, device))) {
        wrong[ZXC_WORD_MEDIA] = (uint64_t)(model->audio_left ^ device->audio_left) << 16 |
                                (uint64_t)(model->audio_right ^ device->audio_right) << 32;
    }
    if (G_UNLIKELY(wrong[ZXC_WORD_LINES] | wrong[ZXC_WORD_RAM] | wrong[ZXC_WORD_GPIO] | wrong[ZXC_WORD_MEDIA])) {
        diverge(bench, sample, difference);
    }
}

static void compare_picture(zxc_next_bench *bench, const zxc_next_sample *sample) {
    if (!zxc_video_check_tick(bench->video, &bench->model->video.out, &sample->pins[ZXC_EXPECTED],
                              &sample->pins[ZXC_ACTUAL])) {
        end(bench, ZXC_NEXT_DIVERGED);
    }
    if (G_UNLIKELY(zxc_video_check_failed(bench->video))) {
        mark_failure(bench, sample);
    }
}

/* The board's answer to the machine's reset outputs. */
static void drive_reset(zxc_next_bench *bench) {
    uint32_t lines = bench->model->out.lines;
    if (lines & ZXC_NEXT_OUT_RESET_HARD) {
        end(bench, ZXC_NEXT_HARD_RESET);
    }
    if (zxc_reset_generator_tick(&bench->reset, lines)) {
        bench->inputs.lines |= ZXC_NEXT_IN_RESET;
        bench->awake = false;
    } else if (bench->inputs.lines & ZXC_NEXT_IN_RESET) {
        bench->inputs.lines &= ~(uint32_t)ZXC_NEXT_IN_RESET;
        if (bench->started) {
            zxc_next_loader_restart(&bench->loader);
            bench->loading = true;
        }
    }
}

static bool recording(const zxc_next_bench *bench) {
    return !bench->failed || bench->model->tick <= bench->failed_tick + TICKS_AFTER_FAILURE;
}

static bool in_wave_span(const zxc_next_bench *bench) {
    const zxc_wave_request *wave = &bench->plan.wave;
    uint64_t tstate = bench->tstates - bench->wave_origin - 1;
    return bench->started && !wave->from_address && tstate >= wave->first_tstate && tstate <= wave->last_tstate;
}

/* False if the device has failed. */
static bool tick(zxc_next_bench *bench) {
    zxc_next *model = bench->model;
    bool record = recording(bench);
    zxc_next_sample *sample = record ? &bench->history[bench->recorded++ % ZXC_NEXT_HISTORY] : &bench->unrecorded;

    drive_reset(bench);
    zxc_attachments_tick(&bench->attachments, &model->out, &bench->inputs);
    sample->tick = model->tick;
    if (bench->device) {
        if (!zxc_machine_tick(bench->device, &bench->inputs, &sample->pins[ZXC_ACTUAL])) {
            return false;
        }
        model->device_bus[0] = sample->pins[ZXC_ACTUAL].bus[0];
        model->device_bus[1] = sample->pins[ZXC_ACTUAL].bus[1];
    }
    sample->pins[ZXC_EXPECTED] = *zxc_next_tick(model, &bench->inputs);
    follow_bus(bench, sample, 0);
    follow_bus(bench, sample, 1);
    if (bench->device && bench->awake) {
        compare_pins(bench, sample);
    }
    if (bench->device && !bench->finding && sample->tick >= ZXC_NEXT_POWER_ON_TICKS) {
        compare_picture(bench, sample);
    }
    if (bench->device || bench->waves) {
        zxc_next_sample_state(sample, model);
        sample->instruction_address = bench->instruction_address;
        memcpy(sample->instruction, bench->instruction, sizeof sample->instruction);
    }
    if (bench->waves && record && in_wave_span(bench)) {
        zxc_next_waves_add(bench->waves, sample, bench->failed);
        bench->wave_is_empty = false;
    }
    if (bench->audio.file && bench->started && bench->awake) {
        zxc_audio_tick(&bench->audio, &model->out);
    }
    if (bench->loading) {
        bench->loading =
            zxc_next_loader_feed(&bench->loader, model, bench->device ? zxc_machine_sram(bench->device) : NULL);
    }
    return true;
}

static bool past_limit(const zxc_next_bench *bench) {
    const zxc_next_plan *plan = &bench->plan;
    const zxc_next *model = bench->model;
    return bench->started && ((plan->max_ticks && model->tick - bench->first_tick >= plan->max_ticks) ||
                              (plan->max_frames && model->raster.frames - bench->first_frame >= plan->max_frames));
}

static bool conclude(zxc_next_bench *bench, GError **error) {
    if (bench->failed && !bench->finding) {
        bench->video_finding = zxc_video_check_finding(bench->video, error);
        if (!bench->video_finding) {
            return false;
        }
        bench->finding = zxc_next_describe_picture(bench, bench->video_finding);
        bench->suspects = ZXC_NEXT_PART_BIT(bench->video_finding->part);
    } else if (bench->suspects & ~bench->setup->parts) {
        g_autofree char *parts = zxc_part_keys(bench->suspects & ~bench->setup->parts);
        return zxc_fail(error, "%s uses a part that the device lacks or that is left out: %s (%s; %s)",
                        bench->program->name, parts, bench->finding->moment, bench->finding->message);
    }
    if (bench->failed) {
        bench->ending = ZXC_NEXT_DIVERGED;
    }
    if (bench->audio.file && !zxc_wav_finish(g_steal_pointer(&bench->audio.file), error)) {
        return false;
    }
    return !bench->waves || bench->wave_is_empty ||
           zxc_next_waves_finish(g_steal_pointer(&bench->waves), bench->suspects, error);
}

bool zxc_next_bench_run(zxc_next_bench *bench, GError **error) {
    zxc_progress progress = zxc_progress_start("running", bench->plan.max_tstates, "T-states");
    bool sound = true;
    while (sound && (bench->ending == ZXC_NEXT_RUNNING || (bench->failed && recording(bench)))) {
        sound = tick(bench);
        if (past_limit(bench)) {
            end(bench, ZXC_NEXT_LIMIT);
        }
        if (bench->model->tick % TICKS_BETWEEN_CHECKS == 0) {
            if (zxc_interrupted()) {
                end(bench, ZXC_NEXT_INTERRUPTED);
            } else if (bench->plan.progress) {
                zxc_progress_update(&progress, bench->tstates);
            }
        }
    }
    zxc_progress_end(&progress);
    if (!sound && !bench->failed) {
        return zxc_fail(error, "%s, at T-state %" G_GUINT64_FORMAT, zxc_sim_fault(zxc_machine_sim(bench->device)),
                        bench->tstates);
    }
    return conclude(bench, error);
}

const char *zxc_next_ending_text(zxc_next_ending ending) {
    static const char *const texts[] = {[ZXC_NEXT_HALTED] = "stopped at HALT",
                                        [ZXC_NEXT_STOP_EVENT] = "stopped by the program's stop event",
                                        [ZXC_NEXT_HARD_RESET] = "stopped at a hard reset",
                                        [ZXC_NEXT_LIMIT] = "stopped at the limit",
                                        [ZXC_NEXT_DIVERGED] = "stopped at the first difference",
                                        [ZXC_NEXT_INTERRUPTED] = "interrupted"};
    return texts[ending];
}

static bool write_pictures(const zxc_video_finding *video, zxc_finding *finding, const char *folder, GError **error) {
    static const char *const titles[ZXC_PICTURES] = {"model", "rtl", "difference"};
    g_autofree char *stem = zxc_finding_path(finding, folder, "");
    g_auto(GStrv) paths = zxc_video_finding_write_pictures(video, stem, error);
    for (unsigned i = 0; paths && i < ZXC_PICTURES; i++) {
        zxc_add_note(finding->pictures, titles[i], "%s", paths[i]);
    }
    return paths;
}

bool zxc_next_bench_write_files(const zxc_next_bench *bench, zxc_finding *finding, const char *folder, GError **error) {
    g_autofree char *path = zxc_finding_path(finding, folder, ".vcd");
    zxc_next_waves *waves = zxc_next_waves_open(path, bench->setup->parts, bench->setup->cpu_quirks, NULL, 0, error);
    if (!waves) {
        return false;
    }
    for (uint64_t age = MIN(bench->recorded, ZXC_NEXT_HISTORY); age-- > 0;) {
        const zxc_next_sample *sample = zxc_next_recall(bench, age);
        zxc_next_waves_add(waves, sample, sample->tick >= bench->failed_tick);
    }
    if (!zxc_next_waves_finish(waves, bench->suspects | (bench->video_finding ? ZXC_PART(SYNC) : 0), error)) {
        return false;
    }
    zxc_finding_set_wave(finding, path);
    return !bench->video_finding || write_pictures(bench->video_finding, finding, folder, error);
}

void zxc_next_bench_remark(const zxc_next_bench *bench, zxc_verdict *verdict) {
    if (bench->lent_reads) {
        zxc_add_sorted(
            verdict->notes,
            "reads of the Pi's I2S, or of parts that are left out, were not judged: the model took the device's bytes");
    }
    if (bench->video && bench->video->excused_ticks) {
        zxc_add_sorted(verdict->notes, "pixels that depend on parts that are left out were not judged");
    }
    if (bench->sound.excused_ticks) {
        zxc_add_sorted(verdict->notes,
                       "sound was not judged while the Pi's I2S, or a part that is left out, had a share in it");
    }
    if (bench->ending == ZXC_NEXT_INTERRUPTED) {
        zxc_add_sorted(verdict->troubles, "interrupted");
    }
}
