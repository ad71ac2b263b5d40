#include "tb/next/snapshots.h"

#include <string.h>

#include "tb/next/explainer.h"

/* The interval is over a frame, since wrong pixels become a sighting only at the end of theirs. */
enum { INTERVAL = 600000 /* ticks */, ALWAYS_KEPT = 3, SOURCES = ZXC_SIDES + 1 };
enum { BOARD = offsetof(zxc_next_session, inputs), BOARD_SIZE = offsetof(zxc_next_session, ending) - BOARD };

typedef struct {
    const zxc_program *program;
    uint64_t tick, tstates;
    GBytes *sources[SOURCES];
    zxc_attachments attachments;
    char board[BOARD_SIZE];
} snapshot;

static void free_snapshot(void *data) {
    snapshot *kept = data;
    for (unsigned i = 0; i < SOURCES; i++)
        g_clear_pointer(&kept->sources[i], g_bytes_unref);
    zxc_attachments_clear(&kept->attachments);
    g_free(kept);
}

GPtrArray *zxc_next_snapshots_new(void) {
    return g_ptr_array_new_with_free_func(free_snapshot);
}

/* The two sides, and then the model if it is neither. NULL where there is none. */
static zxc_source *source_of(const zxc_next_session *session, unsigned i) {
    zxc_next_source *source = i < ZXC_SIDES ? session->sides[i] : session->guide;
    return source && (i < ZXC_SIDES || source != session->sides[ZXC_EXPECTED]) ? &source->source : NULL;
}

static bool has_sighting(const zxc_next_session *session, const snapshot *from, const snapshot *to) {
    for (unsigned i = 0; i < session->sightings->len; i++) {
        const zxc_next_sighting *sighting = session->sightings->pdata[i];
        if (sighting->tick >= from->tick && sighting->tick < to->tick)
            return true;
    }
    return false;
}

/* A simulator that cannot be saved is replayed from power-on. */
void zxc_next_keep_snapshot(const zxc_next_session *session) {
    GPtrArray *all = session->bench->snapshots;
    const snapshot *last = all->len ? all->pdata[all->len - 1] : NULL;
    if (session->loading || session->tick < (last ? last->tick : 0) + INTERVAL)
        return;
    snapshot *kept = g_new(snapshot, 1);
    *kept = (snapshot){session->trial.program, session->tick, session->tstates,
                       .attachments = zxc_attachments_copy(&session->attachments)};
    memcpy(kept->board, (const char *)session + BOARD, BOARD_SIZE);
    for (unsigned i = 0; i < SOURCES; i++) {
        zxc_source *source = source_of(session, i);
        if (source && !(kept->sources[i] = source->save(source, NULL)))
            kept->program = NULL;
    }
    g_ptr_array_add(all, kept);
    /* A waveform begins before its finding, and so perhaps before the snapshot that is nearest to that. */
    const unsigned oldest = all->len - ALWAYS_KEPT - 1;
    if (all->len > ALWAYS_KEPT && !has_sighting(session, all->pdata[oldest], all->pdata[oldest + 2]))
        g_ptr_array_remove_index(all, oldest);
}

bool zxc_next_restore_snapshot(zxc_next_session *session, GError **error) {
    const GPtrArray *all = session->bench->snapshots;
    const snapshot *best = NULL;
    for (unsigned i = 0; i < all->len; i++) {
        const snapshot *kept = all->pdata[i];
        if (kept->program == session->trial.program && kept->tstates <= session->trial.wave.first_tstate)
            best = kept;
    }
    if (!best)
        return true;
    for (unsigned i = 0; i < SOURCES; i++)
        if (best->sources[i] && !source_of(session, i)->restore(source_of(session, i), best->sources[i], error))
            return false;
    const uint64_t last_tick = session->last_tick;
    memcpy((char *)session + BOARD, best->board, BOARD_SIZE);
    session->last_tick = last_tick;
    zxc_next_loader_clear(&session->loader);
    zxc_attachments_clear(&session->attachments);
    session->attachments = zxc_attachments_copy(&best->attachments);
    session->player = session->attachments.player;
    zxc_comparator_restart(&session->comparator, session->tick);
    return true;
}
