/* One program on a machine's two sides, from power-on. This is the machine's board: it holds reset, feeds the loader,
 * plays the program's events, and says which bits count at each tick.
 *
 * The device takes each tick first. The model then takes the device's clock, interrupts, waits and bytes in place of
 * its own, so that it stays in step when those differ. If the reference is earlier RTL, the model follows that in the
 * same way, and serves only to explain. */
#pragma once

#include "model/next/reset_generator.h"
#include "tb/next/audio.h"
#include "tb/next/bench.h"
#include "tb/next/board/attachments.h"
#include "tb/next/board/loader.h"
#include "tb/next/board/route.h"
#include "tb/next/sound_check.h"
#include "tb/next/video_check.h"
#include "tb/next/whereabouts.h"
#include "tb/program/player.h"

typedef enum {
    ZXC_NEXT_RUNNING,
    ZXC_NEXT_HALTED,
    ZXC_NEXT_STOP_EVENT,
    ZXC_NEXT_HARD_RESET, /* the board would now load the FPGA afresh */
    ZXC_NEXT_LIMIT,
    ZXC_NEXT_FAILED, /* soon after a difference that is not accepted */
    ZXC_NEXT_OUT_OF_STEP,
    ZXC_NEXT_REFUSED, /* the program cannot go on without something that it was not given */
    ZXC_NEXT_INTERRUPTED
} zxc_next_ending;

typedef struct zxc_next_session {
    zxc_comparator comparator;
    zxc_board board;
    zxc_loop loop;
    const zxc_next_bench *bench;
    zxc_trial trial;
    zxc_collector *collector;

    zxc_next_source *sides[ZXC_SIDES]; /* the second is NULL if the model runs alone */
    zxc_next_source *guide;            /* the model, which may be the first side too */
    zxc_next *model;
    zxc_next_step guide_step; /* if it is not */
    const zxc_machine_info *infos[ZXC_SIDES];
    zxc_pins takes, cpu_only; /* the inputs that the model can take from RTL; and as in zxc_machine_info */
    uint8_t *srams[ZXC_LOADER_SRAMS];
    zxc_next_loader loader;
    const zxc_route *route;
    zxc_player *player; /* the attachments' */
    zxc_attachments attachments;
    zxc_audio audio;

    /* A snapshot copies all from here to before `ending`. */
    zxc_next_inputs inputs, heard; /* as the board makes them, and as the sides get them */
    zxc_reset_generator reset;
    bool awake; /* the CPU has fetched since the last reset: its pins now count */
    bool loading;
    bool started;           /* the loader is done, or the machine boots: T-states count */
    bool arrived;           /* the program has had its first fetch: limits and events count */
    zxc_pins bus;           /* the reference's, at the last edge of the CPU's clock */
    zxc_pins bus_before[2]; /* the same before each half of this tick */
    zxc_pins device_bus;
    zxc_pins judged_bus; /* the pins that counted at the last */
    uint16_t last_opcodes;

    uint64_t tick, tstates, first_tick, first_tstate, first_frame, wave_origin;
    uint64_t last_tick; /* at which the run ends for a difference */
    uint64_t unmodelled_reads;
    uint16_t instruction_address;
    uint8_t instruction[4];
    zxc_whereabouts whereabouts;
    zxc_next_ending ending;

    /* The explainer's. */
    zxc_video_check *video;
    zxc_sound_check sound;
    GPtrArray *sightings;
    struct zxc_next_sighting *open[ZXC_MOST_SIGNALS]; /* what each mismatch under way belongs to */
    uint64_t in_step_at;                              /* the tick of the last fetch that both sides made alike */
    uint16_t in_step_address;                         /* and its address */
    uint64_t parted_at;                               /* one more than that tick, once they are out of step */
    uint64_t picture_tick, picture_tstate;            /* of the first wrong pixel of this frame; else 0 */
    uint16_t picture_colour;                          /* the model's, there */
    zxc_next *picture_model;                          /* as it was then, if the picture is to be explained */
    zxc_evidence *picture_evidence;
    GError *refusal; /* the program needs a part that the device lacks */
} zxc_next_session;

/* The bench and the program must outlast it. The collector may be NULL if the model runs alone. */
zxc_next_session *zxc_next_session_open(const zxc_next_bench *bench, const zxc_trial *trial, zxc_collector *collector,
                                        GError **error);
void zxc_next_session_free(zxc_next_session *session);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_next_session, zxc_next_session_free)

const char *zxc_next_ending_text(zxc_next_ending ending);

/* Runs so many ticks, or to an ending. */
void zxc_next_session_advance(zxc_next_session *session, unsigned ticks);

/* Runs to an ending, and gives the collector its differences and counts. False if a side fails, or the program needs a
 * part that the device lacks. */
bool zxc_next_session_run(zxc_next_session *session, GError **error);

static inline void zxc_next_end(zxc_next_session *session, zxc_next_ending ending) {
    session->ending = session->ending ? session->ending : ending;
    session->loop.paused = true;
}
