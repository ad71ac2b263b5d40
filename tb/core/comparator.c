#include "tb/core/comparator.h"

#include <string.h>

/* In steps: a signal that is further off than this is wrong, not early or late. */
enum { LONGEST_SKEW = 4 };

void zxc_comparator_init(zxc_comparator *comparator, const zxc_signal_table *table, const zxc_explainer *explainer,
                         unsigned capacity) {
    memset(comparator, 0, offsetof(zxc_comparator, mismatches));
    comparator->table = table;
    comparator->explainer = explainer;
    comparator->by_signal = true;
    comparator->capacity = capacity;
    comparator->diverged_at = UINT64_MAX;
    comparator->steps = g_malloc(capacity * table->step_size);
}

void zxc_comparator_clear(zxc_comparator *comparator) {
    g_clear_pointer(&comparator->steps, g_free);
}

void zxc_comparator_restart(zxc_comparator *comparator, uint64_t number) {
    comparator->first = comparator->next = number;
    comparator->any_open = false;
    comparator->diverged_at = UINT64_MAX;
    memset(comparator->open, 0, sizeof comparator->open);
}

void *zxc_history_copy(const zxc_comparator *comparator, uint64_t from, uint64_t to) {
    const size_t size = comparator->table->step_size;
    char *copy = g_malloc((to - from) * size);
    for (uint64_t number = from; number < to; number++)
        memcpy(copy + (number - from) * size, zxc_history_at(comparator, number), size);
    return copy;
}

/* `now` holds the values that ended the mismatch. A bus that is half a clock late may move to a wrong value. */
static zxc_manner manner_of(const zxc_mismatch *mismatch, const zxc_bits now[ZXC_SIDES]) {
    for (zxc_side leader = ZXC_EXPECTED; leader < ZXC_SIDES && mismatch->length <= LONGEST_SKEW; leader++) {
        const zxc_side other = leader == ZXC_EXPECTED ? ZXC_ACTUAL : ZXC_EXPECTED;
        const bool followed =
            now[other] == mismatch->values[leader] || (mismatch->length == 1 && now[other] != mismatch->values[other]);
        if (mismatch->moved[leader] && !mismatch->moved[other] && followed)
            return leader == ZXC_EXPECTED ? ZXC_MANNER_LATE : ZXC_MANNER_EARLY;
    }
    return ZXC_MANNER_WRONG;
}

static void end_mismatch(zxc_comparator *comparator, zxc_mismatch *mismatch, const zxc_bits now[ZXC_SIDES]) {
    comparator->open[mismatch->word] &= ~mismatch->signal->mask;
    if (mismatch->manner != ZXC_MANNER_UNKNOWN)
        mismatch->manner = manner_of(mismatch, now);
    if (comparator->explainer->ends)
        comparator->explainer->ends(comparator, mismatch);
}

static void follow_signal(zxc_comparator *comparator, const zxc_signal *signal, unsigned word, unsigned slot,
                          uint64_t number) {
    const zxc_signal_table *table = comparator->table;
    const void *step = zxc_history_at(comparator, number);
    const zxc_bits wrong = zxc_wrong_bits(step, table->words, word) & signal->mask;
    const zxc_bits now[] = {zxc_step_word(table, step, ZXC_EXPECTED, word) & signal->mask,
                            zxc_step_word(table, step, ZXC_ACTUAL, word) & signal->mask};
    zxc_mismatch *mismatch = &comparator->mismatches[slot];
    if (comparator->open[word] & signal->mask) {
        if (wrong && memcmp(now, mismatch->values, sizeof now) == 0) {
            mismatch->length++;
            return;
        }
        end_mismatch(comparator, mismatch, now);
    }
    if (!wrong)
        return;
    const bool unknown = zxc_step_word(table, step, ZXC_ROW_UNKNOWN, word) & wrong;
    *mismatch = (zxc_mismatch){signal, word,
                               slot,   number,
                               1,      {now[0], now[1]},
                               wrong,  .manner = unknown ? ZXC_MANNER_UNKNOWN : ZXC_MANNER_WRONG};
    const void *before = zxc_history_at(comparator, number - 1);
    for (zxc_side side = ZXC_EXPECTED; side < ZXC_SIDES; side++)
        mismatch->moved[side] = number == comparator->first
                                    ? side == ZXC_EXPECTED
                                    : (zxc_step_word(table, before, side, word) & signal->mask) != now[side];
    comparator->open[word] |= signal->mask;
    if (comparator->explainer->begins)
        comparator->explainer->begins(comparator, mismatch);
}

static void follow_signals(zxc_comparator *comparator, uint64_t number) {
    const zxc_signal_table *table = comparator->table;
    const void *step = zxc_history_at(comparator, number);
    zxc_bits busy[ZXC_MOST_WORDS] = {0}, open = 0;
    for (unsigned word = 0; word < table->words; word++)
        busy[word] = zxc_wrong_bits(step, table->words, word) | comparator->open[word];
    unsigned slot = 0;
    for (const zxc_signal *signal = table->signals; signal->name && signal->word < table->words; signal++, slot++) {
        if (busy[signal->word] & signal->mask)
            follow_signal(comparator, signal, signal->word, slot, number);
        if (signal->word == 0 && table->second_half && (slot++, busy[table->second_half] & signal->mask))
            follow_signal(comparator, signal, table->second_half, slot, number);
    }
    for (unsigned word = 0; word < table->words; word++)
        open |= comparator->open[word];
    comparator->any_open = open;
}

static inline zxc_bits any_wrong(const void *step, unsigned words) {
    zxc_bits wrong = zxc_wrong_bits(step, words, 0);
    for (unsigned word = 1; word < words; word++)
        wrong |= zxc_wrong_bits(step, words, word);
    return wrong;
}

void zxc_compare(zxc_comparator *comparator, unsigned count) {
    const unsigned words = comparator->table->words;
    const size_t size = comparator->table->step_size;
    const char *step = zxc_history_at(comparator, comparator->next);
    uint64_t number = comparator->next;
    comparator->next += count;
    /* Nearly all steps end in this loop. */
    if (comparator->by_signal && !comparator->watching && !comparator->any_open)
        for (; count > 0 && !any_wrong(step, words); count--, step += size)
            number++;
    for (; count > 0; count--, step += size, number++) {
        if (comparator->by_signal && (comparator->any_open || any_wrong(step, words)))
            follow_signals(comparator, number);
        if (comparator->watching)
            comparator->explainer->sees(comparator, number);
    }
}

void zxc_comparator_flush(zxc_comparator *comparator) {
    const zxc_signal_table *table = comparator->table;
    unsigned slot = 0;
    for (const zxc_signal *signal = table->signals; signal->name && signal->word < table->words; signal++)
        for (unsigned half = 0; half <= (signal->word == 0 && table->second_half); half++, slot++)
            if (comparator->open[half ? table->second_half : signal->word] & signal->mask)
                end_mismatch(comparator, &comparator->mismatches[slot], comparator->mismatches[slot].values);
    comparator->any_open = false;
}

bool zxc_step_differs(const zxc_comparator *comparator, uint64_t number) {
    return number >= comparator->diverged_at ||
           (comparator->by_signal && any_wrong(zxc_history_at(comparator, number), comparator->table->words));
}
