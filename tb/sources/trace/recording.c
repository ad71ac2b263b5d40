/* A signal's value in a half clock is its value just before the next edge. What changes at the same time as the clock
 * has changed after the edge, as a simulator means it. */
#include "tb/sources/trace/recording.h"

#include "support/error.h"
#include "support/text.h"
#include "tb/sources/trace/moments.h"

#include <string.h>

enum { PINS = ZXC_WORD_PINS, EXTRAS = ZXC_WORD_EXTRAS };
enum { VALUE_SHIFT = 0, COMMAND_SHIFT = 16, RISE_ENABLE_SHIFT = 24, FALL_ENABLE_SHIFT = 25 };
enum { NEXTREG_COMMAND = 2 }; /* of the Next's CPU, whose strobe serves other commands too */
enum { BYTE = 8, DECIMAL = 10, FEMTOSECONDS = -15, FEMTOSECONDS_IN_NS = 1000000, LONGEST_UNIT = 2 };
enum { MOST_READ_AHEAD = 1 << 16, READS_THAT_SHOW_STYLE = 16 };
enum { MOST_LOST_EDGES = 64, MOST_UNCLOCKED_READS = 2 };

#define ENABLES (ZXC_D_OE | ZXC_A_OE | ZXC_STROBE_OE)

static const zxc_pins places[ZXC_MAPPED_ROLES] = {
    [ZXC_ROLE_CLK] = ZXC_CLK,
    [ZXC_ROLE_RESET] = ZXC_RESET_N,
    [ZXC_ROLE_WAIT] = ZXC_WAIT_N,
    [ZXC_ROLE_INT] = ZXC_INT_N,
    [ZXC_ROLE_NMI] = ZXC_NMI_N,
    [ZXC_ROLE_BUSRQ] = ZXC_BUSRQ_N,
    [ZXC_ROLE_M1] = ZXC_M1_N,
    [ZXC_ROLE_MREQ] = ZXC_MREQ_N,
    [ZXC_ROLE_IORQ] = ZXC_IORQ_N,
    [ZXC_ROLE_RD] = ZXC_RD_N,
    [ZXC_ROLE_WR] = ZXC_WR_N,
    [ZXC_ROLE_RFSH] = ZXC_RFSH_N,
    [ZXC_ROLE_HALT] = ZXC_HALT_N,
    [ZXC_ROLE_BUSAK] = ZXC_BUSAK_N,
    [ZXC_ROLE_ADDRESS] = ZXC_A,
    [ZXC_ROLE_DATA_IN] = ZXC_D_IN,
    [ZXC_ROLE_DATA_OUT] = ZXC_D_OUT,
    [ZXC_ROLE_DATA_ENABLE] = ZXC_D_OE,
    [ZXC_ROLE_ADDRESS_ENABLE] = ZXC_A_OE,
    [ZXC_ROLE_CONTROL_ENABLE] = ZXC_STROBE_OE,
};

struct zxc_recording {
    zxc_recording_facts facts;
    zxc_wave_reader *reader;
    zxc_moments moments;
    uint64_t time_factor;
    zxc_pins watched, inverted;
    uint64_t inverted_extras;
    bool shared_data, has_command, has_rise_enable, has_fall_enable;
    zxc_pins floated; /* the enables that z has shown to be off */

    zxc_wave_moment before; /* the latest moment */
    bool level;             /* of the CPU's clock */
    bool edge_open;         /* an edge has come whose outputs are not yet final */
    zxc_sample edge;
    uint64_t half_period;
    bool gap;
    uint64_t lost_time;       /* for which the clock was x, since it first moved */
    unsigned unclocked_reads; /* since the last edge */
    zxc_pins pulses;          /* RESET, if it has fallen since the last edge */

    GArray *read_ahead;
    unsigned read_ahead_used;
    GError *failure; /* met while reading ahead */
};

static void watch(zxc_recording *r, const zxc_mapped_pin *pin, zxc_pins place) {
    unsigned shift = (unsigned)__builtin_ctzll(place);
    for (unsigned bit = 0; bit < (pin->whole ? 1 : ZXC_WIDEST_PIN); bit++) {
        const zxc_wave_signal *signal = pin->whole ? pin->whole : pin->bits[bit];
        if (!signal)
            continue;
        zxc_pins part = zxc_wave_mask(signal->width) << (shift + bit);
        zxc_wave_watch(r->reader, signal, PINS, shift + bit);
        r->watched |= part;
        if (signal->ascending)
            g_array_append_val(r->moments.ascending, part);
    }
    r->inverted |= pin->inverted ? place : 0;
}

static bool watch_extra(zxc_recording *r, const zxc_mapped_pin *pin, unsigned shift) {
    if (pin->whole) {
        zxc_wave_watch(r->reader, pin->whole, EXTRAS, shift);
        r->inverted_extras |= (uint64_t)pin->inverted << shift;
    }
    return pin->whole != NULL;
}

static void watch_nextreg(zxc_recording *r, const zxc_mapped_pin *pins) {
    const zxc_wave_signal *value = pins[ZXC_ROLE_NEXTREG_VALUE].whole, *number = pins[ZXC_ROLE_NEXTREG_NUMBER].whole;
    if (!pins[ZXC_ROLE_NEXTREG_WRITE].whole || !value || (value->width == BYTE && !number))
        return;
    watch(r, &pins[ZXC_ROLE_NEXTREG_WRITE], ZXC_NEXTREG_WE);
    watch_extra(r, &pins[ZXC_ROLE_NEXTREG_VALUE], VALUE_SHIFT);
    if (value->width == BYTE)
        watch_extra(r, &pins[ZXC_ROLE_NEXTREG_NUMBER], VALUE_SHIFT + BYTE);
    r->has_command = watch_extra(r, &pins[ZXC_ROLE_NEXTREG_COMMAND], COMMAND_SHIFT);
    r->facts.present |= ZXC_NEXTREG_NUM;
}

static void watch_pins(zxc_recording *r, const zxc_pin_map *map) {
    for (unsigned role = 0; role < ZXC_MAPPED_ROLES; role++)
        if (places[role])
            watch(r, &map->pins[role], places[role]);
    r->shared_data = zxc_pin_map_has(map, ZXC_ROLE_DATA);
    watch(r, &map->pins[ZXC_ROLE_DATA], ZXC_D_IN);
    watch(r, &map->pins[ZXC_ROLE_DATA], ZXC_D_OUT);
    watch_nextreg(r, map->pins);
    r->has_rise_enable = watch_extra(r, &map->pins[ZXC_ROLE_CLOCK_ENABLE], RISE_ENABLE_SHIFT);
    r->has_fall_enable = watch_extra(r, &map->pins[ZXC_ROLE_FALL_ENABLE], FALL_ENABLE_SHIFT);
    r->facts.present |= r->watched | ZXC_CLK;
    r->before.words[PINS].unknown = r->watched | ZXC_CLK;
}

static zxc_pins with_nextreg(uint64_t extras, zxc_pins pins) {
    uint64_t number = extras >> (VALUE_SHIFT + BYTE) & UINT8_MAX, value = extras >> VALUE_SHIFT & UINT8_MAX;
    return (pins & ~ZXC_D_OUT) | value << ZXC_D_OUT_SHIFT | number << ZXC_NEXTREG_NUM_SHIFT;
}

/* Completes the open edge with the outputs of the latest moment. */
static void take_outputs(zxc_recording *r, zxc_sample *sample) {
    const zxc_wave_value *word = &r->before.words[PINS], *extras = &r->before.words[EXTRAS];
    zxc_pins pins = ((word->bits ^ r->inverted) | ((ZXC_CONTROLS | ENABLES) & ~r->watched)) & ZXC_OUTPUTS;
    zxc_pins floating = word->floating & ZXC_OUTPUTS;
    /* A control line that nothing drives is pulled up. */
    pins |= floating & ZXC_CONTROLS;
    zxc_pins unknown = (word->unknown & ZXC_OUTPUTS) | (floating & ~ZXC_CONTROLS);
    if (!r->shared_data) {
        zxc_pins off = ((floating & ZXC_D_OUT) == ZXC_D_OUT ? ZXC_D_OE : 0) |
                       ((floating & ZXC_A) == ZXC_A ? ZXC_A_OE : 0) | (floating & ZXC_STROBES ? ZXC_STROBE_OE : 0);
        pins &= ~off;
        unknown |= (floating & ZXC_STROBES) != (ZXC_STROBES & r->watched) ? floating & ZXC_STROBES : 0;
        r->floated |= off;
    }
    if (pins & ZXC_NEXTREG_WE) {
        if (r->has_command && (uint8_t)(extras->bits >> COMMAND_SHIFT) != NEXTREG_COMMAND) {
            pins &= ~ZXC_NEXTREG_WE;
        } else {
            pins = with_nextreg(extras->bits, pins);
            unknown = with_nextreg(extras->unknown | extras->floating, unknown);
        }
    }
    *sample =
        (zxc_sample){r->edge.pins | pins, r->edge.unknown | unknown, r->edge.time * r->time_factor, r->edge.after_gap};
}

/* A control input that is x or z is taken as inactive. */
static zxc_pins inputs_of(const zxc_recording *r, const zxc_wave_value *word) {
    zxc_pins idle = (word->unknown | word->floating | ~r->watched) & ZXC_INPUTS_IDLE;
    return ((word->bits ^ r->inverted) | idle) & ZXC_INPUTS_IDLE;
}

static void open_edge(zxc_recording *r, const zxc_wave_moment *now) {
    const zxc_wave_value *word = &r->before.words[PINS];
    /* A logic analyser may first see slow data in the same sample as the edge. If RD is still low, that is the byte. */
    bool still_read = r->shared_data && !((now->words[PINS].bits ^ r->inverted) & ZXC_RD_N);
    const zxc_wave_value *data = still_read ? &now->words[PINS] : word;
    uint64_t time = now->time;
    r->level = !r->level;
    r->half_period = time - r->edge.time;
    r->edge =
        (zxc_sample){.pins = (inputs_of(r, word) & ~r->pulses) | (data->bits & ZXC_D_IN) | (r->level ? ZXC_CLK : 0),
                     .unknown = (data->unknown | data->floating) & ZXC_D_IN,
                     .time = time,
                     .after_gap = r->gap};
    r->edge_open = true;
    r->gap = false;
    r->unclocked_reads = 0;
    r->pulses = 0;
}

/* With enables, the recorded clock is a faster one, and only some of its edges are the CPU's. */
static bool is_cpu_edge(zxc_recording *r, bool rising) {
    uint64_t extras = r->before.words[EXTRAS].bits ^ r->inverted_extras;
    if (!r->has_rise_enable) {
        r->level = !rising;
        return true;
    }
    if (!r->level)
        return rising && (extras >> RISE_ENABLE_SHIFT & 1);
    return !r->has_fall_enable || (rising && (extras >> FALL_ENABLE_SHIFT & 1));
}

static bool clock_is_lost(const zxc_wave_moment *moment) {
    return ((moment->words[PINS].unknown | moment->words[PINS].floating) & ZXC_CLK) && !moment->off;
}

/* What a trace holds where it has no clock was compared with nothing: a simulation that died must not pass. */
static void check_clock_lasted(zxc_recording *r, GError **error) {
    uint64_t end = zxc_moments_last_time(&r->moments),
             edges = r->half_period ? (end - r->edge.time) / r->half_period : 0;
    if (r->half_period && clock_is_lost(&r->before) && !r->edge_open && edges > MOST_LOST_EDGES)
        zxc_fail(error, "%s: the clock is X or Z for the last %s T-states", r->facts.name, zxc_grouped(edges / 2).text);
    else if (r->lost_time > end / 2 && r->half_period && r->lost_time / r->half_period > MOST_LOST_EDGES)
        zxc_fail(error, "%s: the clock is X or Z for most of the trace", r->facts.name);
    else if (r->half_period && !r->before.off && r->unclocked_reads > MOST_UNCLOCKED_READS)
        zxc_fail(error, "%s: the clock stops, and %s more reads follow", r->facts.name,
                 zxc_grouped(r->unclocked_reads).text);
}

static bool read_sample(zxc_recording *r, zxc_sample *sample, GError **error) {
    GError *failure = NULL;
    for (const zxc_wave_moment *now; (now = zxc_moments_next(&r->moments, &failure));) {
        const zxc_wave_value *was = &r->before.words[PINS], *is = &now->words[PINS];
        bool complete = false;
        if ((was->unknown | was->floating | is->unknown | is->floating) & ZXC_CLK) {
            r->lost_time += r->half_period && clock_is_lost(&r->before) ? now->time - r->before.time : 0;
            r->gap |= r->edge_open;
            r->edge_open = false;
        } else if (((was->bits ^ is->bits) & ZXC_CLK) && is_cpu_edge(r, (is->bits ^ r->inverted) & ZXC_CLK)) {
            complete = r->edge_open;
            if (complete)
                take_outputs(r, sample);
            open_edge(r, now);
        }
        if (!((is->bits ^ r->inverted) & ZXC_RESET_N))
            r->pulses |= r->edge.pins & ~inputs_of(r, is) & ZXC_RESET_N;
        r->unclocked_reads += (was->bits & ~is->bits & ~is->unknown & ZXC_RD_N) != 0;
        r->before = *now;
        if (complete)
            return true;
    }
    /* The last edge counts only if its outputs had as long to settle as those of the edge before. */
    bool complete = !failure && r->edge_open && zxc_moments_last_time(&r->moments) - r->edge.time >= r->half_period;
    if (complete)
        take_outputs(r, sample);
    if (failure)
        g_propagate_error(error, failure);
    else if (!complete)
        check_clock_lasted(r, error);
    r->edge_open = false;
    return complete;
}

/* What the first few reads show of the core's style. */
typedef struct style {
    unsigned reads;
    bool reading, reads_at_falling_edge, refreshes;
} style;

static void study(style *s, const zxc_sample *sample) {
    zxc_pins pins = sample->pins | sample->unknown;
    bool begins = !(pins & ZXC_RD_N) && !s->reading && (pins & ZXC_RESET_N);
    s->reading = !(pins & ZXC_RD_N);
    s->reads += begins;
    s->reads_at_falling_edge |= begins && !(pins & ZXC_CLK);
    s->refreshes |= !(pins & ZXC_RFSH_N);
}

static void read_ahead(zxc_recording *r) {
    style s = {.reading = true};
    zxc_sample sample;
    while (s.reads < READS_THAT_SHOW_STYLE && r->read_ahead->len < MOST_READ_AHEAD &&
           read_sample(r, &sample, &r->failure)) {
        g_array_append_val(r->read_ahead, sample);
        study(&s, &sample);
    }
    bool one_edge = r->facts.per_tstate || (s.reads > 1 && !s.reads_at_falling_edge);
    r->facts.level = one_edge ? ZXC_LEVEL_TSTATE : ZXC_LEVEL_EDGE;
    /* Such a core may be built without refresh, and still have the port. */
    r->facts.present &= one_edge && !s.refreshes ? ~ZXC_RFSH_N : ~(zxc_pins)0;
    /* A core that floats its address floats its strobes. One that never shows z may have no way to. */
    r->facts.present |= r->floated | (r->floated & ZXC_A_OE ? ZXC_STROBE_OE : 0);
    /* Such samples do not show on which side of an edge a request came, so it is inferred from the response. */
    r->facts.present &= r->facts.per_tstate ? ~(ZXC_INT_N | ZXC_NMI_N) : ~(zxc_pins)0;
    /* The shortest bus grant ends before the second half of its T-state. */
    r->facts.present &= r->moments.late ? ~ZXC_BUSAK_N : ~(zxc_pins)0;
}

static void choose_unit(zxc_recording *r) {
    uint64_t femtoseconds = zxc_wave_femtoseconds(r->reader);
    r->time_factor = MAX((femtoseconds ? femtoseconds : FEMTOSECONDS_IN_NS) / (r->moments.period ? 2 : 1), 1);
    r->facts.timescale = FEMTOSECONDS;
    for (; r->time_factor % DECIMAL == 0 && r->facts.timescale < LONGEST_UNIT; r->facts.timescale++)
        r->time_factor /= DECIMAL;
}

zxc_recording *zxc_recording_open(const char *path, const zxc_pin_choices *choices, GError **error) {
    g_autoptr(zxc_recording) r = g_new0(zxc_recording, 1);
    r->facts.name = g_strdup(strcmp(path, "-") == 0 ? "standard input" : path);
    r->read_ahead = g_array_new(FALSE, FALSE, sizeof(zxc_sample));
    r->reader = zxc_wave_open_with_channels(path, choices->channels, error);
    if (!r->reader)
        return NULL;
    size_t count = 0;
    const zxc_wave_signal *signals = zxc_wave_signals(r->reader, &count);
    zxc_pin_map map;
    if (!zxc_pin_map_find(&map, signals, count, choices, error)) {
        g_prefix_error(error, "%s: ", r->facts.name);
        return NULL;
    }
    zxc_moments *m = &r->moments;
    m->ascending = g_array_new(FALSE, FALSE, sizeof(zxc_pins));
    watch_pins(r, &map);
    *m = (zxc_moments){r->reader, r->watched, r->inverted, m->ascending, .has_enable = r->has_rise_enable};
    bool ascends = m->ascending->len > 0;
    if (!zxc_moments_survey(m, error)) {
        if (error && !g_str_has_prefix((*error)->message, r->facts.name))
            g_prefix_error(error, "%s: ", r->facts.name);
        return NULL;
    }
    r->facts.per_tstate = m->period && !m->has_enable;
    g_autofree char *pins = zxc_pin_map_text(&map);
    g_autofree char *scope = g_utf8_make_valid(map.scope, -1);
    r->facts.mapping = g_strconcat(scope, *scope ? ": " : "", pins,
                                   !ascends            ? ""
                                   : m->ascending->len ? "; in an ascending range, index 0 is the lowest bit"
                                                       : "; in an ascending range, index 0 is the highest bit",
                                   !m->period      ? ""
                                   : m->has_enable ? "; one sample for each clock"
                                   : m->late       ? "; one sample for each T-state, from its second half"
                                                   : "; one sample for each T-state, from its first half",
                                   NULL);
    choose_unit(r);
    read_ahead(r);
    if (!r->failure || r->read_ahead->len > 0)
        return g_steal_pointer(&r);
    g_propagate_error(error, g_steal_pointer(&r->failure));
    return NULL;
}

void zxc_recording_close(zxc_recording *recording) {
    g_clear_pointer(&recording->reader, zxc_wave_close);
    zxc_moments_clear(&recording->moments);
    g_clear_error(&recording->failure);
    g_array_unref(recording->read_ahead);
    g_free(recording->facts.name);
    g_free(recording->facts.mapping);
    g_free(recording);
}

const zxc_recording_facts *zxc_recording_about(const zxc_recording *recording) {
    return &recording->facts;
}

bool zxc_recording_next(zxc_recording *recording, zxc_sample *sample, GError **error) {
    if (recording->read_ahead_used < recording->read_ahead->len) {
        *sample = g_array_index(recording->read_ahead, zxc_sample, recording->read_ahead_used++);
        return true;
    }
    if (!recording->failure)
        return read_sample(recording, sample, error);
    g_propagate_error(error, g_error_copy(recording->failure));
    return false;
}
