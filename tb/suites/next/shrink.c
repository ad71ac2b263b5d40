#include "tb/suites/next/shrink.h"

#include <string.h>

#include "tb/core/shrinker.h"
#include "tb/next/explainer.h"
#include "tb/next/parts.h"
#include "tb/next/session.h"
#include "tb/suites/next/commentary.h"
#include "tb/suites/next/pauses.h"
#include "tb/suites/next/rewrites.h"
#include "tb/suites/next/still.h"
#include "tb/suites/next/video_scenes.h"

/* In ticks of the device. A trial costs its start, and the model alone runs so many times as fast. */
enum { TICKS_FOR_A_FINDING = 48000000, START_TICKS = 4000, SLACK_TICKS = 8192, MODEL_SPEED = 16 };
enum { FRAME_TICKS = 600000, FIRST_TRIALS = 80, PAUSE_TRIALS = 400, MOST_TRIALS = 2000, FEW_LINES = 20 };

typedef struct {
    zxc_fragments fragments;
    zxc_bench *bench, *model;
    const zxc_finding *finding;
    uint64_t aimed_at, ticks_left;
    GStrv lines;
    GArray *removable;  /* the number of each fragment's line */
    zxc_pause *times;   /* of each line, if a pause is to take the place of those that go */
    bool merges_pauses; /* their time goes to the next pause instead */
    char *source;       /* the shortest so far */
    zxc_difference wanted;
    zxc_difference shown;  /* its difference */
    uint64_t reach, bound; /* the ticks in which a shorter one must show it, and must end */
} shrinking;

static void spend(shrinking *job, uint64_t ticks) {
    job->ticks_left -= MIN(job->ticks_left, ticks);
}

static zxc_next_session *open_model(const shrinking *job, const zxc_program *program) {
    return zxc_next_session_open((zxc_next_bench *)job->model, &(zxc_trial){.program = program}, NULL, NULL);
}

static zxc_next_session *run_model(shrinking *job, const zxc_program *program, uint64_t ticks) {
    zxc_next_session *session = open_model(job, program);
    zxc_next_session_advance(session, (unsigned)ticks);
    spend(job, session->tick / MODEL_SPEED);
    return session;
}

static uint64_t tick_of(const zxc_difference *d) {
    return d->size % ZXC_NEXT_DOUBT_SIZE;
}

static bool is_pixel(const zxc_difference *d) {
    return strcmp(d->signal, "rgb") == 0;
}

/* With fewer layers on, a wrong pixel may look like the mixer's fault, or cease to. */
static bool is_alike(const zxc_difference *d, const zxc_difference *wanted) {
    const char *mixer = zxc_interned(zxc_part_key(ZXC_NEXT_PART_MIXER));
    if (is_pixel(d) && is_pixel(wanted))
        return d->part == wanted->part || (!d->lead && (d->part == mixer || wanted->part == mixer));
    return zxc_same_difference(d, wanted);
}

static zxc_verdict *run_device(shrinking *job, const zxc_program *program, uint64_t reach,
                               const zxc_difference *wanted) {
    g_autoptr(zxc_verdict) verdict = zxc_verdict_new("verify");
    g_autoptr(GError) error = NULL;
    zxc_test_result result = {0};
    g_auto(zxc_collector) collector = {
        verdict,       &result,         .test = job->finding->shown.test, .seed = job->finding->shown.seed,
        .exact = true, .wanted = wanted};
    const zxc_trial trial = {.program = program, .reach = reach, .aimed_at = job->aimed_at};
    spend(job, START_TICKS + reach);
    return job->bench->run(job->bench, &trial, &collector, &error) ? g_steal_pointer(&verdict) : NULL;
}

/* Takes the source as the shortest, if it shows the difference. */
static bool try_source(shrinking *job, const char *source) {
    g_autoptr(zxc_program) program = job->ticks_left ? zxc_assemble(job->finding->shown.test, source, NULL) : NULL;
    if (!program)
        return false;
    g_autoptr(zxc_next_session) alone = zxc_has_stop_event(source) ? NULL : run_model(job, program, job->bound);
    const uint64_t end = alone ? alone->tick : job->reach;
    g_autoptr(zxc_verdict) verdict =
        !alone || alone->ending ? run_device(job, program, MIN(job->reach, end), NULL) : NULL;
    g_autoptr(GPtrArray) differences = verdict ? zxc_differences_sorted(verdict->differences) : g_ptr_array_new();
    for (unsigned i = 0; i < differences->len; i++) {
        const zxc_difference *d = differences->pdata[i];
        if (!is_alike(d, &job->wanted))
            continue;
        const uint64_t tick = tick_of(d);
        job->reach = tick + tick / 8 + SLACK_TICKS;
        job->bound = alone ? end + end / 8 + SLACK_TICKS : job->reach + FRAME_TICKS;
        job->shown = *d;
        zxc_set_text(&job->source, "%s", source);
        return true;
    }
    return false;
}

static bool shows(zxc_fragments *fragments, const bool *kept) {
    shrinking *job = (shrinking *)fragments;
    g_autoptr(GString) source = g_string_new(NULL);
    zxc_pause owed = {0};
    for (unsigned line = 0, next = 0; job->ticks_left && job->lines[line]; line++) {
        const bool stays =
            next == fragments->count || g_array_index(job->removable, unsigned, next) != line || kept[next++];
        const bool is_pause = job->times && zxc_is_pause(job->lines[line]);
        if (job->times && job->times[line].tstates && (!stays || is_pause))
            owed = (zxc_pause){owed.tstates + job->times[line].tstates, job->times[line].at_28mhz};
        if (stays && (is_pause || !job->merges_pauses)) {
            zxc_append_pause(source, owed);
            owed.tstates = 0;
        }
        if (stays && !is_pause)
            g_string_append_printf(source, "%s\n", job->lines[line]);
    }
    return try_source(job, source->str);
}

static bool is_frame(const char *line) {
    static const char *const starts[] = {";! machine",    ";! palettes", ";! registers", ";! stop",
                                         "    org $8000", "    device",  "finish:"};
    for (size_t i = 0; i < G_N_ELEMENTS(starts); i++)
        if (g_str_has_prefix(line, starts[i]))
            return true;
    return strcmp(line, "    halt") == 0;
}

/* Data cannot go while code names it, so the first pass leaves it alone. */
static void remove_lines(shrinking *job, bool with_data, unsigned most_trials) {
    g_autofree char *source = g_strchomp(g_strdup(job->source));
    g_auto(GStrv) lines = job->lines = g_strsplit(source, "\n", -1);
    g_autoptr(GArray) removable = job->removable = g_array_new(false, false, sizeof(unsigned));
    for (unsigned i = 0; lines[i] && (with_data || strcmp(lines[i], "    halt") != 0); i++)
        if (!is_frame(lines[i]))
            g_array_append_val(removable, i);
    job->fragments = (zxc_fragments){removable->len, shows};
    g_free(zxc_shrink(&job->fragments, most_trials));
}

/* Another source may take longer to show the difference, and to end. */
static bool try_other(shrinking *job, const char *source, uint64_t reach, uint64_t bound) {
    const uint64_t usual_reach = job->reach, usual_bound = job->bound;
    job->reach = reach;
    job->bound = bound;
    if (source && try_source(job, source))
        return true;
    job->reach = usual_reach;
    job->bound = usual_bound;
    return false;
}

static void try_rewrite(shrinking *job, zxc_rewrite rewrite) {
    enum { MOST_REPEATS = 33 };
    g_autofree char *source = zxc_rewritten(job->source, rewrite);
    if (rewrite == ZXC_REPEAT_CODE)
        try_other(job, source, job->reach, MIN(job->bound * MOST_REPEATS, ZXC_VIDEO_SCENE_MAX_TICKS));
    else
        try_other(job, source, rewrite == ZXC_ENDLESS_SCENE ? job->reach : job->bound, job->bound);
}

static unsigned count_lines(const shrinking *job) {
    unsigned lines = 0;
    for (const char *at = job->source; (at = strchr(at, '\n')); at++)
        lines++;
    return lines;
}

static bool is_long(const shrinking *job) {
    return count_lines(job) > FEW_LINES;
}

static void replace_lines_with_pauses(shrinking *job, bool merges) {
    g_autoptr(zxc_program) program = zxc_assemble(job->finding->shown.test, job->source, NULL);
    g_autoptr(zxc_next_session) alone = open_model(job, program);
    job->times = zxc_time_lines(alone, count_lines(job) + 1, tick_of(&job->shown));
    job->merges_pauses = merges;
    remove_lines(job, false, PAUSE_TRIALS);
    g_clear_pointer(&job->times, g_free);
}

static bool try_still(shrinking *job) {
    g_autoptr(zxc_program) program = zxc_assemble(job->finding->shown.test, job->source, NULL);
    g_autoptr(zxc_next_session) alone = run_model(job, program, tick_of(&job->shown));
    zxc_next_parts parts = 0;
    zxc_parts_read(job->shown.part, &parts, NULL);
    for (unsigned recolours = 0; recolours <= 1; recolours++) {
        g_autofree char *still = zxc_still_source(alone->model, (zxc_next_part)__builtin_ctzll(parts), recolours);
        if (try_other(job, still, 2 * FRAME_TICKS, 2 * FRAME_TICKS))
            return true;
    }
    return false;
}

/* The sprites' status often goes wrong before their picture does, but says less. */
static bool aim_at_picture(shrinking *job) {
    if (is_pixel(&job->wanted) || job->aimed_at != ZXC_PART(SPRITES) ||
        strcmp(job->wanted.part, zxc_part_key(ZXC_NEXT_PART_SPRITES)) != 0)
        return false;
    job->wanted.signal = zxc_interned("rgb");
    if (try_other(job, job->finding->source, job->bound, job->bound))
        return true;
    job->wanted = job->finding->shown;
    return false;
}

static void shrink(shrinking *job) {
    const bool is_still = is_pixel(&job->shown) && try_still(job);
    if (!is_still)
        for (zxc_rewrite each = ZXC_ENDLESS_SCENE; each <= ZXC_BRIEF_COLOURS; each++)
            try_rewrite(job, each);
    try_rewrite(job, ZXC_HOLD_EVENTS);
    remove_lines(job, false, FIRST_TRIALS);
    for (unsigned pass = 0; pass < 2 && is_long(job) && !is_still && !zxc_has_stop_event(job->source); pass++)
        replace_lines_with_pauses(job, pass > 0);
    if (is_long(job) && !is_pixel(&job->shown)) {
        try_rewrite(job, ZXC_HURRY_EVENTS);
        try_rewrite(job, ZXC_REPEAT_CODE);
    }
    remove_lines(job, true, MOST_TRIALS);
}

zxc_finding *zxc_next_shrink(zxc_bench *bench, const zxc_finding *finding, uint64_t aimed_at, uint64_t *ticks) {
    const zxc_settings alone = {.model_only = true,
                                .machine_quirks = bench->settings->machine_quirks,
                                .profile = ((zxc_next_bench *)bench)->profile,
                                .quirks = bench->settings->quirks};
    g_autoptr(zxc_bench) model = zxc_next_bench_open(&alone, NULL);
    const uint64_t given = MIN(*ticks, TICKS_FOR_A_FINDING);
    shrinking job = {.bench = bench,
                     .model = model,
                     .finding = finding,
                     .aimed_at = aimed_at,
                     .ticks_left = given,
                     .wanted = finding->shown,
                     .reach = finding->evidence->reach + SLACK_TICKS,
                     .bound = ZXC_VIDEO_SCENE_MAX_TICKS};
    if (!aim_at_picture(&job) && !try_source(&job, finding->source))
        return NULL;
    shrink(&job);
    g_autofree char *source = zxc_with_comments(job.source, job.shown.test, job.shown.seed);
    g_free(job.source);
    g_autoptr(zxc_program) program = zxc_assemble(job.shown.test, source, NULL);
    job.shown.case_number = 0;
    g_autoptr(zxc_verdict) verdict = program ? run_device(&job, program, job.bound, &job.shown) : NULL;
    *ticks -= given - job.ticks_left;
    zxc_finding *shrunk = verdict && verdict->findings->len ? g_ptr_array_steal_index(verdict->findings, 0) : NULL;
    if (!shrunk)
        return NULL;
    shrunk->source = g_steal_pointer(&source);
    if (job.shown.part != finding->shown.part) {
        zxc_set_text(&shrunk->subject, "%s", finding->subject);
        zxc_set_text(&shrunk->peripheral, "%s", finding->peripheral);
    }
    shrunk->shown = finding->shown;
    /* A picture takes GHDL's simulator minutes, however short its program is. */
    if (is_pixel(&job.shown))
        shrunk->evidence->reach = MAX(shrunk->evidence->reach, bench->longest_ghdl_replay + 1);
    return shrunk;
}
