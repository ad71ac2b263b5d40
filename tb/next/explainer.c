#include "tb/next/explainer.h"

#include <string.h>

#include "tb/next/diagnosis.h"
#include "tb/next/parts.h"

/* In ticks: what a waveform shows after a difference, and how far a run goes on after it has failed. */
enum { TICKS_SHOWN_AFTER = 64, TICKS_AFTER_FAILURE = 600000, MOST_SIGHTINGS = 400 };

#define LAYERS                                                                                                        \
    (ZXC_PART(ULA) | ZXC_PART(PALETTE) | ZXC_PART(LORES) | ZXC_PART(LAYER2) | ZXC_PART(TILEMAP) | ZXC_PART(SPRITES) | \
     ZXC_PART(MIXER))
#define RASTER_USERS \
    (LAYERS | ZXC_PART(RASTER) | ZXC_PART(SYNC) | ZXC_PART(CONTENTION) | ZXC_PART(FLOATING_BUS) | ZXC_PART(COPPER))

static bool is_bus_output(const zxc_signal *signal) {
    return signal->word == ZXC_WORD_BUS && (signal->mask & (ZXC_OUTPUTS | ZXC_CLK));
}

/* After one of these, the two memories may hold different bytes. */
static bool is_of_memory(const zxc_signal *signal) {
    return signal->part == ZXC_NEXT_PART_PAGING ||
           (signal->word == ZXC_WORD_BUS && (signal->mask & (ZXC_A | ZXC_D_OUT | ZXC_WR_N)));
}

/* A fault in the CPU shows first on its bus, or on a pin that follows the bus at once. */
static bool shows_cpu(const zxc_signal *signal) {
    if (signal->word == ZXC_WORD_BUS)
        return !(signal->mask & (ZXC_INT_N | ZXC_NMI_N));
    return ZXC_NEXT_PART_BIT(signal->part) & (ZXC_PART(PAGING) | ZXC_PART(EXPANSION) | ZXC_PART(CONTENTION));
}

static bool is_sound(const zxc_signal *signal) {
    return signal->word == ZXC_WORD_MEDIA && signal->part == ZXC_NEXT_PART_BEEPER;
}

/* Whether an earlier sighting may have brought this one about. `surely` says that it cannot be judged apart. */
static bool follows(const zxc_next_session *session, const zxc_next_sighting *lead, const zxc_next_sighting *later,
                    bool *surely) {
    const bool reads_memory = later->signal->word == ZXC_WORD_BUS && later->signal->mask == ZXC_D_IN && !later->is_read;
    const bool same_access =
        is_of_memory(later->signal) &&
        (lead->tick + TICKS_SHOWN_AFTER > later->tick || session->model->dma.holds_bus) &&
        (lead->part == later->part || lead->part == ZXC_NEXT_PART_DMA || is_bus_output(lead->signal));
    /* Earlier RTL cannot take the device's byte, so what it reads differently may show anywhere. */
    *surely = (is_of_memory(lead->signal) && (reads_memory || same_access)) ||
              (session->guide != session->sides[ZXC_EXPECTED] && lead->signal->word == ZXC_WORD_BUS && !later->is_read);
    if (*surely || (lead->is_read && later->is_read))
        return *surely;
    /* The sound is a sum, so one wrong voice spoils it at each change of another. */
    return (later->suspects & ZXC_NEXT_PART_BIT(lead->part)) || (is_sound(lead->signal) && is_sound(later->signal)) ||
           (lead->suspects & session->trial.aimed_at & later->suspects) ||
           (lead->part == ZXC_NEXT_PART_SPEED && later->difference.kind == ZXC_KIND_TIMING &&
            (later->suspects & (ZXC_PART(PAGING) | ZXC_PART(CONTENTION)))) ||
           (lead->part == ZXC_NEXT_PART_RASTER && (later->suspects & RASTER_USERS));
}

static void set_lead(zxc_next_sighting *sighting, const zxc_next_sighting *lead, bool surely) {
    sighting->difference.lead = lead->difference.lead ? lead->difference.lead : zxc_lead_name(&lead->difference);
    sighting->difference.alone = !surely;
}

/* A pin or a pixel says little of what was being done, so the test stands for the input. */
static const char *input_of(const zxc_next_session *session, bool is_read) {
    const char *test = session->collector->test, *variant = test ? strrchr(test, '-') : NULL;
    if (!test || is_read || !session->started)
        return NULL;
    return variant && g_str_has_suffix(variant, "mhz") ? zxc_intern("%.*s", (int)(variant - test), test) : test;
}

static zxc_next_sighting *find_sighting(const zxc_next_session *session, const zxc_difference *d) {
    for (unsigned i = 0; i < session->sightings->len; i++) {
        zxc_next_sighting *sighting = session->sightings->pdata[i];
        const zxc_difference *own = &sighting->difference;
        if (own->signal == d->signal && own->how == d->how && own->place == d->place && own->part == d->part &&
            own->input == d->input)
            return sighting;
    }
    return NULL;
}

static bool explains(const zxc_next_session *session) {
    return !session->collector->test || session->collector->wanted;
}

/* The plainest case of a fault is the soonest one in a test of its own part. */
static void weigh(const zxc_next_session *session, zxc_next_sighting *sighting) {
    const zxc_next_parts aimed_at = session->trial.aimed_at, own = ZXC_NEXT_PART_BIT(sighting->part);
    const bool is_broad = aimed_at & ZXC_BROAD_PARTS;
    const bool is_sure = aimed_at == own && !sighting->is_guessed && own != ZXC_PART(MIXER);
    const unsigned doubt = !aimed_at ? 0 : is_sure ? is_broad : aimed_at & own ? 2 : 3;
    const zxc_next_parts near = aimed_at | session->trial.uses | sighting->suspects | ZXC_PART(CPU);
    const zxc_next_parts parts = is_sure ? sighting->suspects & ~own : is_broad ? ZXC_NEXT_ALL_PARTS : near;
    g_autofree char *suspects = zxc_part_keys(shows_cpu(sighting->signal) ? parts : parts & ~ZXC_PART(CPU));
    sighting->difference.suspects = doubt ? zxc_interned(suspects) : NULL;
    sighting->difference.size = sighting->tick + doubt * ZXC_NEXT_DOUBT_SIZE;
}

/* Takes the finding. */
static zxc_next_sighting *add_sighting(zxc_next_session *session, zxc_next_sighting seen, zxc_finding *finding) {
    zxc_next_sighting *sighting = g_memdup2(&seen, sizeof seen);
    zxc_difference *d = &sighting->difference;
    sighting->finding = finding;
    d->causes = zxc_intern("%s %s", d->part,
                           seen.is_read && g_str_has_prefix(d->place, "NextREG") && seen.part == ZXC_NEXT_PART_NEXTREG
                               ? d->place
                           : seen.signal->word == ZXC_WORD_MEDIA ? "output"
                                                                 : d->signal);
    weigh(session, sighting);
    bool surely = false;
    for (unsigned i = 0; i < session->sightings->len && (!d->lead || d->alone); i++)
        if (follows(session, session->sightings->pdata[i], sighting, &surely) && (surely || !d->lead))
            set_lead(sighting, session->sightings->pdata[i], surely);
    g_ptr_array_add(session->sightings, sighting);

    if (!d->lead && (ZXC_NEXT_PART_BIT(seen.part) & ~session->bench->parts) && !session->refusal)
        zxc_fail(&session->refusal, "%s uses a part that the device lacks or that is left out: %s (%s; %s)",
                 session->trial.program->name, d->part, finding->moment, finding->message);
    const zxc_collector *collector = session->collector;
    d->subject = finding->subject;
    d->message = finding->message;
    const bool fails = !zxc_goes_with_lead(d) && !collector->wanted && !zxc_collector_accepts(collector, d);
    if (session->refusal || (fails && (collector->fail_fast || !collector->test)) ||
        session->sightings->len == MOST_SIGHTINGS)
        session->last_tick =
            MIN(session->last_tick,
                session->tick + (collector->fail_fast || session->refusal ? TICKS_SHOWN_AFTER : TICKS_AFTER_FAILURE));
    return sighting;
}

/* A test knows what it exercises, which settles a symptom that fits several parts. */
static void prefer(zxc_next_blame *blame, zxc_next_parts aimed_at) {
    const zxc_next_parts fitting = blame->others & aimed_at;
    if (fitting && !(aimed_at & ZXC_NEXT_PART_BIT(blame->part))) {
        blame->others |= ZXC_NEXT_PART_BIT(blame->part);
        blame->part = (zxc_next_part)__builtin_ctzll(fitting);
    }
    blame->others &= ~ZXC_NEXT_PART_BIT(blame->part);
}

/* Waits for the steps that follow each new sighting, and then keeps its waveform. */
static void sees(zxc_comparator *comparator, uint64_t number) {
    zxc_next_session *session = (zxc_next_session *)comparator;
    comparator->watching = false;
    for (unsigned i = 0; i < session->sightings->len; i++) {
        zxc_next_sighting *sighting = session->sightings->pdata[i];
        if (!sighting->finding->evidence && number >= sighting->tick + TICKS_SHOWN_AFTER)
            sighting->finding->evidence = zxc_next_evidence(session, sighting->tick, ZXC_NEXT_PART_BIT(sighting->part));
        comparator->watching |= !sighting->finding->evidence;
    }
    if (session->picture_tick && !session->picture_evidence && number >= session->picture_tick + TICKS_SHOWN_AFTER)
        session->picture_evidence = zxc_next_evidence(session, session->picture_tick, ZXC_PART(SYNC));
    comparator->watching |= session->picture_tick && !session->picture_evidence;
}

static void mismatch_begins(zxc_comparator *comparator, const zxc_mismatch *mismatch) {
    zxc_next_session *session = (zxc_next_session *)comparator;
    const zxc_signal *signal = mismatch->signal;
    session->open[mismatch->slot] = NULL;
    if (signal->word == ZXC_WORD_MEDIA && signal->part == ZXC_NEXT_PART_SYNC)
        return;
    const unsigned expected = zxc_signal_value(signal, mismatch->values[ZXC_EXPECTED]);
    const unsigned actual = zxc_signal_value(signal, mismatch->values[ZXC_ACTUAL]);
    const zxc_pins before = session->bus_before[mismatch->word == ZXC_WORD_LATE_BUS];
    zxc_next_blame blame = signal->word == ZXC_WORD_MEDIA
                               ? zxc_sound_check_blame(&session->sound, session->model, session->sides[ZXC_ACTUAL]->out)
                               : zxc_next_assign_blame(session->model, signal, before, expected, actual);
    const zxc_next_part likeliest = blame.part;
    prefer(&blame, session->trial.aimed_at);
    const bool is_read =
        signal->word == ZXC_WORD_BUS && signal->mask == ZXC_D_IN && !(before & ZXC_IORQ_N) && (before & ZXC_M1_N);
    const bool is_value = zxc_signal_width(signal) > 2;
    zxc_next_sighting seen = {
        .difference = {.signal = zxc_interned(signal->name),
                       .how = is_read ? zxc_bits_words(expected ^ actual)
                                      : zxc_interned(is_value ? "wrong value" : "wrong level"),
                       .place = zxc_interned(*blame.register_name ? blame.register_name : zxc_part_key(blame.part)),
                       .input = input_of(session, is_read),
                       .part = zxc_interned(zxc_part_key(blame.part)),
                       .kind = is_value ? ZXC_KIND_VALUE : ZXC_KIND_TIMING,
                       .directed = true},
        .part = blame.part,
        .suspects = ZXC_NEXT_PART_BIT(blame.part) | blame.others,
        .signal = signal,
        .is_read = is_read,
        .is_guessed = blame.part != likeliest,
        .tick = mismatch->first};
    zxc_next_sighting *sighting = find_sighting(session, &seen.difference);
    if (!sighting && session->sightings->len < MOST_SIGHTINGS) {
        sighting = add_sighting(session, seen, zxc_next_diagnose(session, mismatch, &blame));
        comparator->watching |= explains(session);
    }
    if (sighting && is_read)
        sighting->difference.bits |= expected ^ actual;
    session->open[mismatch->slot] = sighting;
}

static void mismatch_ends(zxc_comparator *comparator, const zxc_mismatch *mismatch) {
    zxc_next_sighting *sighting = ((zxc_next_session *)comparator)->open[mismatch->slot];
    if (sighting)
        sighting->difference.digest +=
            zxc_stir(zxc_stir(mismatch->first, mismatch->length), mismatch->values[ZXC_ACTUAL]);
}

const zxc_explainer zxc_next_explainer = {mismatch_begins, mismatch_ends, sees};

/* The wrong pixels of a frame are one sighting. */
static void end_picture(zxc_next_session *session) {
    g_autoptr(zxc_video_finding) video = zxc_video_check_finding(session->video, explains(session));
    const zxc_signal *signal = zxc_signal_named(&zxc_next_table, "rgb");
    const char *part = zxc_interned(zxc_part_key(video->part));
    const zxc_next_sighting seen = {.difference = {zxc_interned(signal->name), zxc_interned("wrong value"), part,
                                                   input_of(session, false), part, .directed = true},
                                    .part = video->part,
                                    .suspects = ZXC_NEXT_PART_BIT(video->part) | (LAYERS & session->trial.aimed_at),
                                    .signal = signal,
                                    .tick = session->picture_tick};
    zxc_evidence *evidence = g_steal_pointer(&session->picture_evidence);
    zxc_next_sighting *sighting = find_sighting(session, &seen.difference);
    zxc_finding *finding = zxc_next_describe_picture(session, video);
    finding->evidence = evidence ? evidence : zxc_next_evidence(session, session->picture_tick, ZXC_PART(SYNC));
    finding->evidence->style.leading_parts |= ZXC_NEXT_PART_BIT(video->part);
    for (unsigned i = 0; i < ZXC_PICTURES; i++)
        finding->evidence->pictures[i] = g_steal_pointer(&video->png[i]);
    if (sighting)
        zxc_finding_free(finding);
    else
        sighting = add_sighting(session, seen, finding);
    sighting->difference.digest += video->digest;
    session->picture_tick = 0;
    zxc_video_check_forget(session->video);
}

void zxc_next_check_media(zxc_next_session *session, zxc_next_step *step) {
    const zxc_next_outputs *expected = session->sides[ZXC_EXPECTED]->out, *actual = session->sides[ZXC_ACTUAL]->out;
    zxc_bits *unjudged = step->rows[ZXC_ROW_UNJUDGED];
    const zxc_video_output *pixel = &session->model->video.out;
    if (G_UNLIKELY(zxc_video_check_ends_frame(session->video, pixel)) && session->picture_tick)
        end_picture(session);
    /* A pixel that only one side blanks is a matter of that pin. */
    const bool counts = !(unjudged[ZXC_WORD_MEDIA] & 1) &&
                        !((expected->lines ^ actual->lines) & ~unjudged[ZXC_WORD_LINES] & ZXC_NEXT_OUT_BLANK_N);
    if (!zxc_video_check_tick(session->video, pixel, expected->rgb, counts ? actual->rgb : expected->rgb)) {
        if (!session->picture_tick) {
            session->picture_tick = session->tick;
            session->picture_tstate = session->tstates;
            g_free(session->picture_model);
            session->picture_model = explains(session) ? g_memdup2(session->model, sizeof *session->model) : NULL;
            session->picture_colour = pixel->rgb;
        }
        session->comparator.watching |= explains(session) && !session->picture_evidence;
    } else if (expected->rgb != actual->rgb) {
        unjudged[ZXC_WORD_MEDIA] |= ((zxc_bits)1 << ZXC_AUDIO_LEFT_SHIFT) - 1;
    }
    if (session->model->sound.settling)
        zxc_sound_check_note_voices(&session->sound, session->model);
    if (G_UNLIKELY(zxc_wrong_bits(step, ZXC_PIN_WORDS, ZXC_WORD_MEDIA) >> ZXC_AUDIO_LEFT_SHIFT) &&
        zxc_sound_check_excuse(&session->sound, session->model))
        unjudged[ZXC_WORD_MEDIA] |= UINT64_MAX << ZXC_AUDIO_LEFT_SHIFT;
}

/* All that has gone wrong since the sides last fetched alike comes of their parting. */
void zxc_next_check_fetch(zxc_next_session *session, zxc_pins expected, zxc_pins actual) {
    if (!session->parted_at && !((expected ^ actual) & (ZXC_M1_N | ZXC_A) & session->bench->judged[ZXC_WORD_BUS])) {
        session->in_step_at = session->tick;
        session->in_step_address = zxc_address(expected);
        return;
    }
    session->parted_at = session->parted_at ? session->parted_at : session->in_step_at + 1;
    session->last_tick = MIN(session->last_tick, session->tick + TICKS_SHOWN_AFTER);
}

void zxc_next_collect(zxc_next_session *session) {
    zxc_collector *collector = session->collector;
    zxc_comparator_flush(&session->comparator);
    if (session->picture_tick)
        end_picture(session);
    const zxc_next_sighting *parting = NULL;
    for (unsigned i = 0; i < session->sightings->len; i++) {
        zxc_next_sighting *sighting = session->sightings->pdata[i];
        if (parting)
            set_lead(sighting, parting, true);
        else if (session->parted_at && sighting->tick + 1 >= session->parted_at)
            parting = sighting;
        zxc_difference d = sighting->difference;
        d.size |= d.lead ? ZXC_LARGEST_SIZE / 2 : 0;
        const bool wanted = zxc_is_wanted(collector, &d);
        zxc_collect_difference(collector, &d);
        if (!wanted)
            continue;
        if (!sighting->finding->evidence)
            sighting->finding->evidence = zxc_next_evidence(session, sighting->tick, ZXC_NEXT_PART_BIT(sighting->part));
        zxc_collect_finding(collector, &d, g_steal_pointer(&sighting->finding));
    }
}
