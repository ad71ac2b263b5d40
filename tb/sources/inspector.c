#include "tb/sources/inspector.h"

#include <inttypes.h>

#include "rtl-bridge/compare/inner_watch.h"
#include "rtl-bridge/compare/relevance.h"
#include "support/text.h"
#include "tb/sources/versions.h"

enum { STEPS_SHOWN = 64, DIGIT_BITS = 4 };

typedef enum { COUNTING, SEEKING, SHOWING } task;

struct zxc_inspector {
    zxc_watcher watcher;
    const zxc_version *own, *reference;
    zxc_logic_diff *diff;
    char *refusal; /* why there is no diff */
    task task;

    zxc_inner_watch *watch;
    const uint64_t *tstates;
    bool *is_watched; /* these two by change */
    uint64_t *counts;

    zxc_first_difference first; /* its width is 0 until it is found */
    uint64_t first_tstate;
};

static bool see(zxc_watcher *watcher, zxc_loop *loop, uint64_t number) {
    zxc_inspector *inspector = (zxc_inspector *)watcher;
    zxc_first_difference *first = &inspector->first;
    if (inspector->task != SHOWING) {
        if (zxc_inner_watch_look(inspector->watch, number) && zxc_inner_watch_first(inspector->watch, first))
            inspector->first_tstate =
                inspector->tstates ? *inspector->tstates - MIN(*inspector->tstates, 1) : number / 2;
        return false;
    }
    if (first->width && number == first->step && loop->recorder)
        zxc_recorder_lead_with(loop->recorder, (const char *[]){first->name[ZXC_OLDER], first->name[ZXC_NEWER]},
                               first->width, zxc_history_at(loop->comparator, number));
    return first->width && number + STEPS_SHOWN >= first->step && number <= first->step + STEPS_SHOWN;
}

zxc_inspector *zxc_inspector_new(const zxc_design *const designs[ZXC_SIDES], const zxc_version *own,
                                 const zxc_version *reference, double seconds) {
    zxc_inspector *inspector = g_new(zxc_inspector, 1);
    g_autoptr(GError) error = NULL;
    *inspector = (zxc_inspector){.watcher = {see}, .own = own, .reference = reference};
    inspector->diff = zxc_diff_logic(zxc_design_request(designs[ZXC_ACTUAL]), zxc_design_request(designs[ZXC_EXPECTED]),
                                     &seconds, &error);
    if (!inspector->diff) {
        inspector->refusal = g_strdelimit(zxc_version_restore_paths(reference, error->message), "\n", ' ');
        return inspector;
    }
    inspector->is_watched = g_new0(bool, inspector->diff->changes->len + 1);
    inspector->counts = g_new0(uint64_t, inspector->diff->changes->len + 1);
    return inspector;
}

void zxc_inspector_free(zxc_inspector *inspector) {
    if (!inspector)
        return;
    zxc_inner_watch_free(inspector->watch);
    zxc_logic_diff_free(inspector->diff);
    g_free(inspector->refusal);
    g_free(inspector->is_watched);
    g_free(inspector->counts);
    g_free(inspector);
}

void zxc_inspector_describe(const zxc_inspector *inspector, zxc_verdict *verdict) {
    if (!inspector->diff)
        zxc_add_line(verdict->notes, "what has changed is not known, because the logic cannot be compared: %s",
                     inspector->refusal);
    else if (!inspector->diff->changes->len)
        zxc_add_sorted(verdict->notes, "no logic has changed: the two versions are the same in every state");
    else
        zxc_list_changes(inspector->diff, inspector->own, inspector->reference, verdict);
}

unsigned zxc_inspector_rank(const zxc_inspector *inspector, const char *test) {
    return inspector->diff ? zxc_test_relevance(inspector->diff, test) : 0;
}

static bool has_changes(const zxc_inspector *inspector) {
    return inspector && inspector->diff && inspector->diff->changes->len;
}

static void take_counts(zxc_inspector *inspector) {
    for (guint i = 0; inspector->watch && i < inspector->diff->changes->len; i++) {
        inspector->is_watched[i] |= zxc_inner_watch_shows(inspector->watch, i);
        inspector->counts[i] += zxc_inner_watch_take_count(inspector->watch, i);
    }
}

zxc_watcher *zxc_inspector_attach(zxc_inspector *inspector, zxc_sim *const sims[ZXC_SIDES], const uint64_t *tstates) {
    if (!has_changes(inspector))
        return NULL;
    take_counts(inspector);
    zxc_inner_watch_free(inspector->watch);
    inspector->watch = zxc_inner_watch_new(inspector->diff, (zxc_sim *[]){sims[ZXC_ACTUAL], sims[ZXC_EXPECTED]},
                                           inspector->task == SEEKING);
    inspector->tstates = tstates;
    return &inspector->watcher;
}

void zxc_inspector_account(zxc_inspector *inspector, zxc_verdict *verdict) {
    if (!has_changes(inspector))
        return;
    take_counts(inspector);
    for (guint i = 0; i < inspector->diff->changes->len; i++) {
        if (inspector->is_watched[i])
            zxc_verdict_cover(verdict, ZXC_CHANGE_COVERAGE,
                              g_array_index(inspector->diff->changes, zxc_logic_change, i).name, inspector->counts[i]);
        inspector->counts[i] = 0;
    }
}

bool zxc_inspector_seek(zxc_inspector *inspector) {
    if (!has_changes(inspector))
        return false;
    inspector->task = SEEKING;
    inspector->first = (zxc_first_difference){0};
    return true;
}

static const char *value_text(uint64_t value, unsigned width) {
    return zxc_intern("%s%0*" PRIX64, width > 1 ? "$" : "",
                      (int)(MIN(width, ZXC_WAVE_WORD_BITS) + DIGIT_BITS - 1) / DIGIT_BITS, value);
}

void zxc_inspector_conclude(zxc_inspector *inspector, zxc_finding *finding) {
    const zxc_first_difference *first = &inspector->first;
    inspector->task = SHOWING;
    if (!first->width) {
        zxc_add_note(finding->notes, "inner", "none of the signals that can be watched differs; see the changed logic");
        return;
    }
    const char *place = zxc_place_text(first->place[ZXC_NEWER], inspector->own);
    const char *old_place = zxc_place_text(first->place[ZXC_OLDER], inspector->reference);
    const char *values = first->width > ZXC_WAVE_WORD_BITS
                             ? ""
                             : zxc_intern(": it is %s, and was %s", value_text(first->value[ZXC_NEWER], first->width),
                                          value_text(first->value[ZXC_OLDER], first->width));
    zxc_add_note(finding->notes, "inner", "%s differs first, at T-state %s%s", first->name[ZXC_NEWER],
                 zxc_grouped(inspector->first_tstate).text, values);
    if (place)
        zxc_add_note(finding->notes, "line", old_place ? "%s  (was %s)" : "%s", place, old_place);
}
