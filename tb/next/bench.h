/* One program on the machine model and a device, in lockstep, from power-on. */
#pragma once

#include "model/next/reset_generator.h"
#include "tb/cpu/lockstep.h"
#include "tb/next/audio.h"
#include "tb/next/board/attachments.h"
#include "tb/next/board/loader.h"
#include "tb/next/setup.h"
#include "tb/next/sound_check.h"
#include "tb/next/video_check.h"
#include "tb/next/waves.h"
#include "tb/program/player.h"

enum { ZXC_NEXT_HISTORY = 2048 /* ticks */ };

typedef enum {
    ZXC_NEXT_RUNNING,
    ZXC_NEXT_HALTED,
    ZXC_NEXT_STOP_EVENT,
    ZXC_NEXT_HARD_RESET, /* the board would now load the FPGA afresh */
    ZXC_NEXT_LIMIT,
    ZXC_NEXT_DIVERGED,
    ZXC_NEXT_INTERRUPTED
} zxc_next_ending;

/* Limits count from the program's first fetch. */
typedef struct {
    uint64_t max_tstates, max_ticks, max_frames; /* 0: none */
    bool progress;

    zxc_wave_request wave;
    const char *audio; /* a WAV file for the model's sound, or NULL */

    zxc_next_parts aimed_at; /* where a symptom fits several parts, one of these is named */
} zxc_next_plan;

typedef struct {
    const zxc_next_setup *setup;
    const zxc_program *program;
    zxc_next_plan plan;

    zxc_next *model;
    zxc_machine *device; /* NULL with --model-only */
    zxc_next_loader loader;
    zxc_player *player;
    zxc_attachments attachments;
    zxc_video_check *video;
    zxc_sound_check sound;
    zxc_audio audio;
    zxc_next_waves *waves;
    bool wave_is_empty;

    zxc_next_inputs inputs;
    zxc_reset_generator reset;
    bool awake; /* the CPU has fetched since the last reset: its pins now count */
    bool loading;
    bool started; /* the program has had its first fetch */
    uint32_t compared_lines;
    zxc_pins bus; /* the model's last step */

    uint64_t tstates, first_tick, first_frame, wave_origin;
    uint64_t lent_reads;
    uint16_t instruction_address;
    uint8_t instruction[4];

    zxc_next_ending ending;
    zxc_finding *finding;
    zxc_video_finding *video_finding;
    zxc_next_parts suspects;

    /* A ring, which stops soon after the first difference. */
    zxc_next_sample history[ZXC_NEXT_HISTORY];
    uint64_t recorded, failed_tick, failed_tstate;
    bool failed;
    zxc_next_sample unrecorded;
} zxc_next_bench;

/* The setup and the program must outlast it. */
zxc_next_bench *zxc_next_bench_new(const zxc_next_setup *setup, const zxc_program *program, const zxc_next_plan *plan,
                                   GError **error);
void zxc_next_bench_free(zxc_next_bench *bench);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_next_bench, zxc_next_bench_free)

/* Runs to an ending. False if the device fails, or the program needs a part that the device lacks. */
bool zxc_next_bench_run(zxc_next_bench *bench, GError **error);
const char *zxc_next_ending_text(zxc_next_ending ending);

/* The sample of `age` ticks before the newest; NULL if the history does not reach it. */
const zxc_next_sample *zxc_next_recall(const zxc_next_bench *bench, uint64_t age);

/* For a bench that diverged: writes the waveform round the spot, and any pictures, under the finding's name. */
bool zxc_next_bench_write_files(const zxc_next_bench *bench, zxc_finding *finding, const char *folder, GError **error);

/* Adds what a reader must know to trust the verdict: what was passed over, and whether the run was cut short. */
void zxc_next_bench_remark(const zxc_next_bench *bench, zxc_verdict *verdict);
