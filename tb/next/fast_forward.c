#include "tb/next/fast_forward.h"

#include <string.h>

#include "support/interrupt.h"
#include "support/text.h"
#include "tb/next/board/carry.h"

/* In frames: how long it waits for a moment at which nothing is under way, and then for one with nothing vital. */
enum { SHORT_WAIT = 3, LONG_WAIT = 500 };

static bool find_quiet_moment(zxc_next_session *session, GError **error) {
    const zxc_next *model = session->model;
    const uint32_t first = model->raster.frames;
    const char *obstacle = "the CPU is held";
    session->trial.max_frames = session->trial.max_ticks = 0;
    for (session->ending = ZXC_NEXT_RUNNING; !session->ending; zxc_next_session_advance(session, 1)) {
        bool vital = true;
        if (model->began_instruction && session->awake && !session->loading)
            obstacle = zxc_state_obstacle(model, &vital);
        if (!vital && (!obstacle || model->raster.frames - first >= SHORT_WAIT))
            return true;
        if (zxc_interrupted())
            return zxc_fail(error, "interrupted");
        if (model->raster.frames - first == LONG_WAIT)
            return zxc_fail(error, "--fast-forward found no state to carry in %d more frames: %s", LONG_WAIT, obstacle);
    }
    return true;
}

zxc_next_carried *zxc_next_fast_forward(const zxc_next_bench *bench, const zxc_trial *given, uint64_t frames,
                                        GError **error) {
    zxc_next_bench alone = *bench;
    alone.machines[ZXC_EXPECTED] = alone.machines[ZXC_ACTUAL] = NULL;
    alone.parts = ZXC_NEXT_ALL_PARTS;
    const zxc_trial trial = {.program = given->program,
                             .max_frames = frames,
                             .max_ticks = !frames,
                             .show_progress = true,
                             .screenshot = given->screenshot};
    g_autoptr(zxc_next_session) session = zxc_next_session_open(&alone, &trial, NULL, error);
    if (!session || !zxc_next_session_run(session, error) ||
        (session->ending == ZXC_NEXT_LIMIT && !find_quiet_moment(session, error)))
        return NULL;
    frames = session->model->raster.frames - session->first_frame;
    if (session->ending) {
        zxc_fail(error, "--fast-forward leaves nothing to compare: the run %s after %s frames",
                 zxc_next_ending_text(session->ending), zxc_grouped(frames).text);
        return NULL;
    }
    g_autoptr(GString) note = g_string_new(NULL);
    g_string_printf(note, "the model ran alone for %s frames; not carried: ", zxc_grouped(frames).text);
    zxc_start_code code;
    if (!zxc_carry_state(session->model, bench->cpu_quirks, &code, note, error))
        return NULL;
    zxc_next_carried *carried = g_new(zxc_next_carried, 1);
    memcpy(carried->sram, session->guide->sram, sizeof carried->sram);
    carried->code = code;
    carried->attachments = zxc_attachments_copy(&session->attachments);
    carried->inputs = session->inputs;
    carried->note = g_strdup(note->str);
    return carried;
}

void zxc_next_carried_free(zxc_next_carried *carried) {
    zxc_start_code_clear(&carried->code);
    zxc_attachments_clear(&carried->attachments);
    g_free(carried->note);
    g_free(carried);
}
