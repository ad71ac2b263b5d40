#include "waves/fst/changes.h"

#include <string.h>

enum { NOTHING = 0, DECIMAL = 10, TIME_DIGITS = 20 };

/* Where a signal's wave lies, counted from the letter for the packing. A signal that does not change has no size. */
typedef struct {
    uint64_t start, size;
} place;

/* A wanted signal's way through its wave. Those that next change at the same time form a list. */
typedef struct {
    zxc_fst_bytes wave;
    uint64_t change; /* the varint of the next one */
    uint32_t link;   /* counts from 1; NOTHING ends the list */
} cursor;

struct zxc_fst_changes {
    const zxc_fst_signal *signals;
    uint32_t count;
    cursor *cursors;
    GPtrArray *store;

    uint64_t start_time, frame_size, frame_signals;
    zxc_fst_bytes frame; /* packed */

    zxc_fst_bytes steps; /* the rest of the table of times */
    uint64_t time_count, times_read, time;
    uint32_t *lists; /* for each time, the link to the first cursor that changes then */
};

/* One entry in the table of places. */
typedef struct {
    enum { SKIP, WAVE, ALIAS } kind;
    uint64_t value; /* so many signals; the distance from the last wave; the number of a signal, from 1 */
} entry;

/* In the third version, an alias of 0 repeats the last one. */
static entry read_entry(int type, zxc_fst_bytes *table, uint64_t *last_alias) {
    if (type == ZXC_FST_CHANGES_3 && (*table->at & 1)) {
        const int64_t value = (zxc_fst_signed_varint(table) - 1) / 2;
        *last_alias = value < 0 ? (uint64_t)-value : *last_alias;
        return value > 0 ? (entry){WAVE, (uint64_t)value} : (entry){ALIAS, *last_alias};
    }
    const uint64_t value = zxc_fst_varint(table);
    if (value == 0 && type != ZXC_FST_CHANGES_3)
        return (entry){ALIAS, zxc_fst_varint(table)};
    return (entry){value & 1 ? WAVE : SKIP, value >> 1};
}

/* Each wave ends where the next begins, and the last at `end`. An alias is of an earlier signal, and is marked by a
 * start of 0 until the sizes are known. */
static bool find_places(int type, zxc_fst_bytes table, uint64_t end, place *places, uint64_t count) {
    uint64_t signal = 0, start = 0, last_alias = 0;
    place *last = NULL;
    while (zxc_fst_left(&table) > 0) {
        const entry next = read_entry(type, &table, &last_alias);
        const uint64_t signals = next.kind == SKIP ? next.value : 1;
        if (signals > count - signal || (next.kind == ALIAS && next.value > signal) ||
            (next.kind == WAVE && (next.value == 0 || next.value > end - start)))
            return false;
        if (next.kind == ALIAS)
            places[signal].size = next.value;
        if (next.kind == WAVE) {
            start += next.value;
            if (last)
                last->size = next.value;
            last = &places[signal];
            *last = (place){start, end - start};
        }
        signal += signals;
    }
    for (uint64_t i = 0; i < signal; i++)
        if (places[i].start == 0 && places[i].size > 0)
            places[i] = places[places[i].size - 1];
    return !table.failed;
}

/* Puts the cursor on the list of the time of its next change, if it has one. `now` is the time of its last. */
static bool schedule(zxc_fst_changes *changes, uint32_t index, uint64_t now) {
    cursor *each = &changes->cursors[index];
    if (zxc_fst_left(&each->wave) == 0)
        return !each->wave.failed;
    each->change = zxc_fst_varint(&each->wave);
    const unsigned flags = changes->signals[index].width > 1   ? ZXC_FST_VECTOR_FLAGS
                           : each->change & ZXC_FST_HAS_DIGITS ? ZXC_FST_DIGIT_FLAGS
                                                               : ZXC_FST_BIT_FLAGS;
    const uint64_t step = each->change >> flags;
    if (step >= changes->time_count - now)
        return false;
    each->link = changes->lists[now + step];
    changes->lists[now + step] = index + 1;
    return true;
}

static bool open_waves(zxc_fst_changes *changes, int type, zxc_fst_bytes rest) {
    const uint64_t count = zxc_fst_varint(&rest);
    zxc_fst_bytes table_size = zxc_fst_take_last(&rest, ZXC_FST_NUMBER_SIZE);
    const zxc_fst_bytes table = zxc_fst_take_last(&rest, zxc_fst_number(&table_size));
    if (rest.failed || zxc_fst_left(&rest) == 0 || count > ZXC_FST_MOST_BYTES / sizeof(place))
        return false;
    g_autofree place *places = g_try_new0(place, count + 1);
    if (!places || !find_places(type, table, zxc_fst_left(&rest), places, count))
        return false;
    uint64_t budget = ZXC_FST_MOST_BYTES;
    for (uint32_t i = 0; i < changes->count; i++) {
        const place where = places[MIN(changes->signals[i].number, count)];
        if (where.size == 0)
            continue;
        zxc_fst_bytes wave = {rest.at + where.start, rest.at + where.start + where.size, false};
        const uint64_t size = zxc_fst_varint(&wave);
        if (size > budget)
            return false;
        budget -= size;
        changes->cursors[i].wave = size ? zxc_fst_unpack(wave, *rest.at, size, changes->store) : wave;
        if (!schedule(changes, i, 0))
            return false;
    }
    return true;
}

static bool open_times(zxc_fst_changes *changes, zxc_fst_bytes *body) {
    zxc_fst_bytes sizes = zxc_fst_take_last(body, 3 * ZXC_FST_NUMBER_SIZE);
    const uint64_t size = zxc_fst_number(&sizes), packed_size = zxc_fst_number(&sizes);
    changes->time_count = zxc_fst_number(&sizes);
    changes->steps = zxc_fst_unpack_table(zxc_fst_take_last(body, packed_size), size, changes->store);
    if (changes->steps.failed || changes->time_count > size)
        return false;
    changes->lists = g_try_new0(uint32_t, changes->time_count + 1);
    return changes->lists != NULL;
}

zxc_fst_changes *zxc_fst_changes_open(int type, zxc_fst_bytes body, const zxc_fst_signal *signals, uint32_t count) {
    g_autoptr(zxc_fst_changes) changes = g_new(zxc_fst_changes, 1);
    *changes = (zxc_fst_changes){signals, count, g_new0(cursor, count), g_ptr_array_new_with_free_func(g_free),
                                 .start_time = zxc_fst_number(&body)};
    zxc_fst_take(&body, 2 * ZXC_FST_NUMBER_SIZE);
    changes->frame_size = zxc_fst_varint(&body);
    const uint64_t packed_size = zxc_fst_varint(&body);
    changes->frame_signals = zxc_fst_varint(&body);
    changes->frame = zxc_fst_take(&body, packed_size);
    return open_times(changes, &body) && open_waves(changes, type, body) ? g_steal_pointer(&changes) : NULL;
}

void zxc_fst_changes_close(zxc_fst_changes *changes) {
    g_ptr_array_unref(changes->store);
    g_free(changes->cursors);
    g_free(changes->lists);
    g_free(changes);
}

static void put_time(GString *text, uint64_t time) {
    char line[TIME_DIGITS + 2], *at = line + sizeof line;
    *--at = '\n';
    do
        *--at = (char)('0' + time % DECIMAL);
    while ((time /= DECIMAL) > 0);
    *--at = '#';
    g_string_append_len(text, at, line + sizeof line - at);
}

/* Appends a change of the signal, and returns the room for its digits. */
static char *put_change(GString *text, const zxc_fst_signal *signal) {
    const size_t start = text->len, name_size = strlen(signal->identifier);
    const bool is_vector = signal->width > 1;
    g_string_set_size(text, start + (is_vector ? signal->width + 2 : 1) + name_size + 1);
    char *digits = text->str + start + is_vector, *name = text->str + text->len - 1 - name_size;
    if (is_vector) {
        digits[-1] = 'b';
        name[-1] = ' ';
    }
    memcpy(name, signal->identifier, name_size);
    name[name_size] = '\n';
    return digits;
}

/* A damaged digit must not become a time, a command or a second word. */
static bool put_digits(GString *text, const zxc_fst_signal *signal, zxc_fst_bytes digits) {
    if (digits.failed)
        return false;
    char *to = put_change(text, signal);
    for (uint32_t i = 0; i < signal->width; i++) {
        to[i] = g_ascii_tolower((char)digits.at[i]);
        if (!to[i] || !strchr("01" ZXC_FST_OTHER_DIGITS, to[i]))
            return false;
    }
    return true;
}

static bool put_value(GString *text, const zxc_fst_signal *signal, cursor *each) {
    const bool has_digits = each->change & ZXC_FST_HAS_DIGITS;
    if (signal->width == 1) {
        const char *digits = has_digits ? ZXC_FST_OTHER_DIGITS : "01010101";
        *put_change(text, signal) = digits[(each->change >> 1) % strlen(ZXC_FST_OTHER_DIGITS)];
        return true;
    }
    if (has_digits)
        return put_digits(text, signal, zxc_fst_take(&each->wave, signal->width));
    const zxc_fst_bytes bits = zxc_fst_take(&each->wave, (signal->width + CHAR_BIT - 1) / CHAR_BIT);
    if (bits.failed)
        return false;
    char *to = put_change(text, signal);
    for (uint32_t i = 0; i < signal->width; i++)
        to[i] = (char)('0' + (bits.at[i / CHAR_BIT] >> (CHAR_BIT - 1 - i % CHAR_BIT) & 1));
    return true;
}

bool zxc_fst_changes_frame(zxc_fst_changes *changes, GString *text) {
    const zxc_fst_bytes frame = zxc_fst_unpack_table(changes->frame, changes->frame_size, changes->store);
    put_time(text, changes->start_time);
    for (const zxc_fst_signal *signal = changes->signals; signal < changes->signals + changes->count; signal++) {
        zxc_fst_bytes rest = frame;
        zxc_fst_take(&rest, signal->frame_place);
        if (signal->number < changes->frame_signals && !put_digits(text, signal, zxc_fst_take(&rest, signal->width)))
            return false;
    }
    return true;
}

bool zxc_fst_changes_read(zxc_fst_changes *changes, GString *text, size_t enough) {
    while (text->len < enough) {
        const uint64_t now = changes->times_read - 1;
        if (changes->times_read > 0 && changes->lists[now] != NOTHING) {
            const uint32_t index = changes->lists[now] - 1;
            changes->lists[now] = changes->cursors[index].link;
            if (!put_value(text, &changes->signals[index], &changes->cursors[index]) || !schedule(changes, index, now))
                return false;
        } else if (changes->times_read < changes->time_count) {
            changes->time += zxc_fst_varint(&changes->steps);
            if (changes->lists[changes->times_read++] != NOTHING)
                put_time(text, changes->time);
        } else {
            break;
        }
    }
    return !changes->steps.failed;
}
