#include "tb/sources/trace/moments.h"

#include "support/error.h"

#include <string.h>

enum { MOST_AHEAD = 1 << 16, ENOUGH_READS = 64, FEWEST_READS = 3, MOST_STRAY_EDGES = 2 };
/* Reads follow each other within 4 T-states, or 5 with a wait. Two samples in a T-state put 6 between them. */
enum { WIDEST_READ_SPACING = 5 };
enum { LONGEST_REPEAT = 4096 }; /* of one sample: in a longer stall nothing more happens */

static const zxc_wave_moment *ahead_at(const zxc_moments *m, guint index) {
    return &g_array_index(m->ahead, zxc_wave_moment, index);
}

/* What is absent, x or z is high. */
static zxc_pins levels_of(const zxc_moments *m, const zxc_wave_moment *moment) {
    const zxc_wave_value *word = &moment->words[ZXC_WORD_PINS];
    return (word->bits ^ m->inverted) | word->unknown | word->floating | ~m->watched;
}

static bool falls(const zxc_moments *m, guint index, zxc_pins pin) {
    return levels_of(m, ahead_at(m, index - 1)) & ~levels_of(m, ahead_at(m, index)) & pin;
}

static uint64_t turned(const zxc_moments *m, uint64_t word) {
    uint64_t result = word;
    for (guint i = 0; i < m->ascending->len; i++) {
        zxc_pins place = g_array_index(m->ascending, zxc_pins, i);
        int low = __builtin_ctzll(place), high = low + __builtin_popcountll(place) - 1;
        result &= ~place;
        for (int bit = low; bit <= high; bit++)
            result |= (word >> bit & 1) << (low + high - bit);
    }
    return result;
}

/* a[0] is A0, unless the addresses of successive reads count up only when it is taken for A15. */
static void choose_order(zxc_moments *m) {
    int votes = 0;
    uint64_t last = 0;
    for (guint i = 1; i < m->ahead->len; i++) {
        uint64_t bits = ahead_at(m, i)->words[ZXC_WORD_PINS].bits;
        if (falls(m, i, ZXC_RD_N)) {
            votes += zxc_address(turned(m, bits) - turned(m, last)) == 1;
            votes -= zxc_address(bits - last) == 1;
            last = bits;
        }
    }
    if (votes < 0)
        g_array_set_size(m->ascending, 0);
}

static bool same_pins(const zxc_wave_moment *a, const zxc_wave_moment *b) {
    return memcmp(a->words, b->words, sizeof a->words) == 0;
}

/* The mean of the shortest gaps between changes, since times may have been rounded. The first gap may be part of one.
 */
static uint64_t find_period(const zxc_moments *m) {
    uint64_t shortest = UINT64_MAX, sum = 0, count = 0;
    for (int round = 0; round < 2; round++) {
        for (guint i = 1, last = 0; i < m->ahead->len; i++) {
            if (same_pins(ahead_at(m, i), ahead_at(m, last)))
                continue;
            uint64_t gap = last ? ahead_at(m, i)->time - ahead_at(m, last)->time : UINT64_MAX;
            shortest = MIN(shortest, gap);
            if (round == 1 && last && gap - shortest <= shortest / 2) {
                sum += gap;
                count++;
            }
            last = i;
        }
    }
    return count ? sum / count : 0;
}

static uint64_t samples_between(const zxc_moments *m, uint64_t from, uint64_t to) {
    return (to - from + m->period / 2) / m->period;
}

/* In the first half of T1, M1 is low and RD is not yet. In its second half both are, so RD is seen in two samples. */
static bool find_phase(zxc_moments *m) {
    uint64_t spacing = UINT64_MAX, width = UINT64_MAX;
    int late_votes = 0;
    for (guint i = 1, fell = 0; i < m->ahead->len; i++) {
        uint64_t since = fell ? samples_between(m, ahead_at(m, fell)->time, ahead_at(m, i)->time) : UINT64_MAX;
        if (falls(m, i, ZXC_RD_N)) {
            spacing = MIN(spacing, since);
            fell = i;
        } else if (levels_of(m, ahead_at(m, i)) & ZXC_RD_N) {
            width = MIN(width, since);
        }
        late_votes += !falls(m, i, ZXC_M1_N) ? 0 : falls(m, i, ZXC_RD_N) ? 1 : -1;
    }
    m->late = m->watched & ZXC_M1_N ? late_votes > 0 : width > 1;
    return spacing <= WIDEST_READ_SPACING;
}

bool zxc_moments_survey(zxc_moments *m, GError **error) {
    m->ahead = g_array_new(FALSE, FALSE, sizeof(zxc_wave_moment));
    unsigned reads = 0, edges = 0;
    bool unknown_clock = false;
    while (reads < ENOUGH_READS && m->ahead->len < MOST_AHEAD) {
        const zxc_wave_moment *now = zxc_wave_next(m->reader, &m->failure);
        if ((m->ended = !now))
            break;
        guint index = g_array_append_vals(m->ahead, now, 1)->len - 1;
        reads += index > 0 && falls(m, index, ZXC_RD_N);
        edges += index > 0 && falls(m, index, ZXC_CLK);
        unknown_clock |= now->words[ZXC_WORD_PINS].unknown & ZXC_CLK && !(levels_of(m, now) & ZXC_RD_N);
    }
    choose_order(m);
    if (m->watched & ZXC_CLK && (edges > MOST_STRAY_EDGES || unknown_clock || reads < FEWEST_READS + edges))
        return true;
    m->period = find_period(m);
    /* An analyser's memory may begin with samples that were never taken. */
    while (m->ahead_used < m->ahead->len && !(levels_of(m, ahead_at(m, m->ahead_used)) & (ZXC_RD_N | ZXC_WR_N)))
        m->ahead_used++;
    if (m->period && reads >= FEWEST_READS && (m->has_enable || find_phase(m)))
        return true;
    if (m->failure) {
        g_propagate_error(error, g_steal_pointer(&m->failure));
        return false;
    }
    return zxc_fail(error,
                    "%s, and the samples are not one for each T-state. Capture the CPU's clock or its enable, or name "
                    "it with --pin",
                    m->watched & ZXC_CLK ? "the clock never moves" : "no signal was found for: clk");
}

void zxc_moments_clear(zxc_moments *moments) {
    g_clear_pointer(&moments->ahead, g_array_unref);
    g_clear_pointer(&moments->ascending, g_array_unref);
    g_clear_error(&moments->failure);
}

static bool take(zxc_moments *m, zxc_wave_moment *moment) {
    const zxc_wave_moment *next = m->ahead_used < m->ahead->len ? ahead_at(m, m->ahead_used++)
                                  : m->ended                    ? NULL
                                                                : zxc_wave_next(m->reader, &m->failure);
    m->ended |= !next;
    if (!next)
        return false;
    *moment = *next;
    zxc_wave_value *word = &moment->words[ZXC_WORD_PINS];
    *word = (zxc_wave_value){turned(m, word->bits), turned(m, word->unknown), turned(m, word->floating)};
    return true;
}

/* Each sample is shown at a rising edge and at a falling one. */
static bool supply_clock(zxc_moments *m) {
    while (m->half == m->halves) {
        if (!m->has_coming && !take(m, &m->coming))
            return false;
        m->held = m->coming;
        while ((m->has_coming = take(m, &m->coming)) && same_pins(&m->held, &m->coming)) {
        }
        uint64_t samples =
            samples_between(m, m->held.time, m->has_coming ? m->coming.time : zxc_wave_last_time(m->reader));
        m->halves = 2 * MIN(MAX(samples, !m->has_coming), LONGEST_REPEAT);
        m->half = 0;
    }
    bool rising = m->half % 2 == 0;
    m->made = m->held;
    m->made.time = 2 * m->held.time + m->half++ * m->period;
    zxc_wave_value *word = &m->made.words[ZXC_WORD_PINS];
    zxc_pins levels = word->bits ^ m->inverted;
    zxc_pins not_yet_low = m->late && rising ? m->last_levels & ZXC_STROBES : 0;
    m->last_levels = levels;
    word->bits = ((levels & ~ZXC_CLK) | not_yet_low | (rising ? ZXC_CLK : 0)) ^ m->inverted;
    /* A row of x marks a break in the capture. */
    word->unknown = (word->unknown & ~ZXC_CLK) | (word->unknown & ZXC_RD_N && word->unknown & ZXC_MREQ_N ? ZXC_CLK : 0);
    word->floating &= ~ZXC_CLK;
    return true;
}

const zxc_wave_moment *zxc_moments_make(zxc_moments *m, GError **error) {
    bool made = m->period ? supply_clock(m) : take(m, &m->made);
    m->plain = !m->period && !m->ascending->len && !m->ended && m->ahead_used == m->ahead->len;
    if (!made && m->failure)
        g_propagate_error(error, g_steal_pointer(&m->failure));
    return made ? &m->made : NULL;
}
