#include "tb/cpu/trace/differ.h"

#include "support/interrupt.h"
#include "support/text.h"
#include "tb/cpu/trace/follower.h"
#include "tb/cpu/trace/judge.h"
#include "tb/cpu/trace/seeker.h"

enum { HELD_STEPS = ZXC_RING_LENGTH };
/* In samples. Cores differ in how soon they leave reset, and so in how far they get in the same time. */
enum { LENGTH_TOLERANCE = 64 };

typedef struct side {
    zxc_recording *recording;
    zxc_sample_ring *ring;
    uint64_t at; /* the next entry to compare */
    bool ended;
    uint64_t surplus; /* the most entries for which it ran on where the other had stopped */
} side;

typedef struct differ {
    side sides[ZXC_SIDES];
    zxc_level level;
    uint64_t most_steps;
    zxc_judge judge;
    GError *error;
    bool wanted; /* the stretch has not diverged */

    /* The model follows the first trace only to name its instructions, and steps wait here for those names. */
    zxc_follower *namer;
    uint64_t named; /* the sample that the namer's next step is for */
    uint64_t made, judged;
    uint64_t blind; /* steps at which the first trace had X on its strobes, so that nothing was compared */
    struct {
        zxc_step step;
        uint64_t sample;
    } held[HELD_STEPS];
    zxc_position positions[ZXC_RING_LENGTH];
} differ;

static void begin_naming(void *listener, uint64_t sample, G_GNUC_UNUSED bool from_reset) {
    ((differ *)listener)->named = sample;
}

static bool name_step(void *listener, const zxc_step *step) {
    differ *d = listener;
    if (!step->paused[ZXC_ACTUAL])
        d->positions[d->named++ % ZXC_RING_LENGTH] = step->position;
    return true;
}

static bool end_naming(G_GNUC_UNUSED void *listener) {
    return true;
}

static bool read_entry(differ *d, side *s) {
    zxc_sample sample;
    s->ended = s->ended || d->error || zxc_interrupted() || !zxc_recording_next(s->recording, &sample, &d->error);
    if (s->ended)
        return false;
    if (s == &d->sides[ZXC_EXPECTED]) {
        d->positions[s->ring->end % ZXC_RING_LENGTH] = (zxc_position){0};
        zxc_follower_push(d->namer, &sample);
    }
    zxc_ring_add(s->ring, &sample);
    return true;
}

static bool is_break(const zxc_sample *sample) {
    return !(sample->pins & ZXC_RESET_N) || sample->after_gap;
}

/* Moves to the first fetch after the next reset or gap or, at the start of a trace, to its first whole fetch. */
static bool find_start(differ *d, side *s, bool first) {
    zxc_seeker seeker = {.reset_only = true};
    zxc_start start;
    bool found = s->ring->end > 0 && zxc_seek(&seeker, s->ring, &start);
    while (!found) {
        first |= s->ring->end > 0 && zxc_ring_at(s->ring, s->ring->end - 1)->sample.after_gap;
        if (!read_entry(d, s))
            break;
        const zxc_ring_entry *newest = zxc_ring_at(s->ring, s->ring->end - 1);
        bool may_start = (first || seeker.was_reset) && (newest->sample.pins & ZXC_RESET_N);
        found = zxc_seek(&seeker, s->ring, &start) ||
                (may_start && newest->begins == ZXC_BUS_FETCH && zxc_find_fetch_start(s->ring, &start.entry));
    }
    s->at = found ? start.entry : s->ring->end;
    return found;
}

/* The next entry, unless the trace ends or breaks there. RESET falls during the entry before the one that shows it. */
static const zxc_ring_entry *peek(differ *d, side *s) {
    while (s->ring->end < s->at + 2 && read_entry(d, s)) {
    }
    bool last = s->at + 1 >= s->ring->end;
    if (s->at >= s->ring->end || (!last && is_break(&zxc_ring_at(s->ring, s->at + 1)->sample)))
        return NULL;
    return zxc_ring_at(s->ring, s->at);
}

static void judge_held_steps(differ *d, uint64_t settled) {
    for (; d->judged < d->made; d->judged++) {
        uint64_t sample = d->held[d->judged % HELD_STEPS].sample;
        if (sample >= settled && d->made - d->judged < HELD_STEPS / 2)
            return;
        zxc_step *step = &d->held[d->judged % HELD_STEPS].step;
        step->position = d->positions[sample % ZXC_RING_LENGTH];
        d->wanted = d->wanted && zxc_judge_step(&d->judge, step);
        d->blind += d->wanted && (step->unjudged & ZXC_MREQ_N) && (step->unjudged & ZXC_RD_N);
    }
}

static void add_step(differ *d, const zxc_ring_entry *const entries[ZXC_SIDES]) {
    zxc_step step = {0};
    const zxc_sample *samples[ZXC_SIDES];
    for (zxc_side i = ZXC_EXPECTED; i < ZXC_SIDES; i++) {
        side *s = &d->sides[i];
        const zxc_ring_entry *other = entries[ZXC_ACTUAL - i];
        step.paused[i] = d->level == ZXC_LEVEL_BUS && entries[i]->begins && !other->begins && !other->hung;
        s->at += !step.paused[i];
        samples[i] = &zxc_ring_at(s->ring, s->at - 1)->sample;
        step.pins[i] = samples[i]->pins;
    }
    /* The looser levels take read data from a strobe's last step, so that step is given the byte that was taken. */
    for (zxc_side i = ZXC_EXPECTED; i < ZXC_SIDES && d->level != ZXC_LEVEL_EDGE; i++) {
        const side *s = &d->sides[i];
        step.pins[i] = zxc_with_data_in(step.pins[i], zxc_data_in(zxc_ring_at(s->ring, s->at)->sample.pins));
        step.unjudged |= s->at < s->ring->end ? 0 : ZXC_D_IN;
    }
    /* Where the first trace has X it says nothing. */
    step.unjudged |= samples[ZXC_EXPECTED]->unknown;
    step.unknown = samples[ZXC_ACTUAL]->unknown & ZXC_OUTPUTS;
    step.time = samples[ZXC_EXPECTED]->time;
    d->held[d->made % HELD_STEPS].step = step;
    d->held[d->made++ % HELD_STEPS].sample = d->sides[ZXC_EXPECTED].at - 1;
}

static void compare_stretch(differ *d) {
    side *first = &d->sides[ZXC_EXPECTED];
    zxc_judge_begin(&d->judge, first->at);
    for (d->wanted = true; d->wanted && d->made < d->most_steps;) {
        const zxc_ring_entry *entries[ZXC_SIDES] = {peek(d, first), peek(d, &d->sides[ZXC_ACTUAL])};
        if (!entries[ZXC_EXPECTED] || !entries[ZXC_ACTUAL])
            break;
        add_step(d, entries);
        judge_held_steps(d, zxc_follower_settled(d->namer));
    }
    if (first->ended || d->sides[ZXC_ACTUAL].ended)
        zxc_follower_finish(d->namer);
    judge_held_steps(d, UINT64_MAX);
}

static void pass_surplus(differ *d, side *s) {
    uint64_t from = s->at;
    while (peek(d, s))
        s->at++;
    s->surplus = MAX(s->surplus, s->at - from);
}

static void compare_all(differ *d) {
    for (bool first = true; d->made < d->most_steps; first = false) {
        bool found[ZXC_SIDES] = {find_start(d, &d->sides[ZXC_EXPECTED], first),
                                 find_start(d, &d->sides[ZXC_ACTUAL], first)};
        bool both = found[ZXC_EXPECTED] && found[ZXC_ACTUAL];
        if (both)
            compare_stretch(d);
        if (!found[ZXC_EXPECTED] && !found[ZXC_ACTUAL])
            return;
        bool diverged = both && !zxc_judge_end(&d->judge);
        for (zxc_side i = ZXC_EXPECTED; i < ZXC_SIDES && !diverged && d->made < d->most_steps; i++)
            pass_surplus(d, &d->sides[i]);
    }
}

/* What one trace has beyond the other was compared with nothing: a simulation that died must not pass. */
static void report_surplus(const differ *d, zxc_verdict *verdict) {
    for (const side *s = d->sides; s < d->sides + ZXC_SIDES; s++) {
        const char *name = zxc_recording_about(s->recording)->name;
        if (d->made == 0 && s->surplus == 0) {
            zxc_add_line(verdict->troubles, "%s: %s", name, s->at ? "no fetch was found" : "the clock never moves");
        } else if (d->made > 0 && s->surplus > LENGTH_TOLERANCE) {
            zxc_add_line(verdict->troubles,
                         "%s runs on for %s T-states where the other trace has ended or is reset; --max-tstates "
                         "compares only the start",
                         name, zxc_grouped(s->surplus / 2).text);
        }
    }
}

bool zxc_diff_recordings(zxc_recording *const recordings[ZXC_SIDES], const zxc_diff_setup *setup, zxc_verdict *verdict,
                         GError **error) {
    const zxc_level level = setup->level;
    const zxc_recording_facts *first = zxc_recording_about(recordings[ZXC_EXPECTED]);
    zxc_pins second = zxc_recording_about(recordings[ZXC_ACTUAL])->present;
    zxc_pins common = zxc_outputs_at_level(first->present & second, level);
    zxc_quirks quirks = zxc_profile_named(first->present & ZXC_STROBE_OE ? "z80n" : "next")->quirks;
    zxc_comparison comparison = {.level = level,
                                 .compared = common & (ZXC_OUTPUTS | ZXC_D_IN),
                                 .names = {"first", "second"},
                                 .quirks = quirks,
                                 .timescale = first->timescale,
                                 .report_time = true};
    g_autofree differ *d = g_new0(differ, 1);
    if (!zxc_judge_open(&d->judge, &comparison, setup->folder, setup->wave, verdict, error))
        return false;
    d->level = level;
    d->most_steps = setup->most_tstates ? 2 * MIN(setup->most_tstates, UINT64_MAX / 2) : UINT64_MAX;
    d->namer = zxc_follower_new(&(zxc_follower_setup){
        .level = ZXC_LEVEL_TSTATE,
        .quirks = quirks,
        .present = first->present,
        .lenient = true,
        .listener = d,
        .begin = begin_naming,
        .step = name_step,
        .end = end_naming,
    });
    for (zxc_side i = ZXC_EXPECTED; i < ZXC_SIDES; i++)
        d->sides[i] = (side){.recording = recordings[i], .ring = zxc_ring_new(ZXC_LEVEL_EDGE, ZXC_INPUTS)};
    compare_all(d);
    report_surplus(d, verdict);
    zxc_pins either = first->present | second | zxc_pins_worth_naming(0);
    zxc_judge_close(&d->judge, d->sides[ZXC_EXPECTED].ring->end, either & ZXC_OUTPUTS & ~common);
    verdict->tstates -= MIN(verdict->tstates, d->blind / 2);
    if (d->blind > LENGTH_TOLERANCE)
        zxc_add_line(verdict->troubles, "%s is X for %s T-states, in which nothing could be compared", first->name,
                     zxc_grouped(d->blind / 2).text);
    if (d->error)
        zxc_add_sorted(verdict->troubles, d->error->message);
    g_clear_error(&d->error);
    zxc_follower_free(d->namer);
    g_free(d->sides[ZXC_EXPECTED].ring);
    g_free(d->sides[ZXC_ACTUAL].ring);
    return true;
}
