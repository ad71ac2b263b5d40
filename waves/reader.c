/* The value changes of a VCD. Each record is scanned straight from the input's window; one that runs into the window's
 * end is scanned again after a refill. */
#include "waves/reader.h"

#include "waves/capture.h"

#include <limits.h>
#include <string.h>

enum { DECIMAL = 10, MAX_SAFE_DIGITS = 19 };

/* Where a watched signal goes. Aliases give one identifier several taps. */
typedef struct {
    uint64_t mask; /* in place */
    uint8_t word;
    uint8_t shift;
    uint8_t width;
    uint8_t next;
} tap;

enum { UNDECLARED, UNWATCHED, FIRST_TAP, MAX_TAPS = ZXC_WAVE_WORDS * ZXC_WAVE_WORD_BITS };

struct zxc_wave_reader {
    zxc_wave_input input;
    zxc_vcd_header header;
    zxc_capture *capture; /* or NULL, for VCD and FST */
    zxc_wave_moment moment;
    uint64_t time;
    bool touched; /* a watched signal has been given a value at this time */
    bool started;

    tap taps[FIRST_TAP + MAX_TAPS];
    uint64_t watched_codes[MAX_TAPS];
    unsigned tap_count;
    /* The first tap of each identifier: directly for those of one byte, by open hashing for others. */
    uint8_t short_taps[UCHAR_MAX + 1];
    uint64_t *codes;
    uint8_t *long_taps;
    unsigned hash_bits;
};

typedef enum { SCANNED, MOMENT_OVER, NEEDS_MORE, FAILED } outcome;

/* Identifiers */

static inline size_t find_slot(const zxc_wave_reader *reader, uint64_t code) {
    static const uint64_t golden_ratio = 0x9E3779B97F4A7C15;
    size_t slot = (code * golden_ratio) >> (ZXC_WAVE_WORD_BITS - reader->hash_bits);
    while (reader->codes[slot] != code && reader->codes[slot] != 0)
        slot = (slot + 1) & zxc_wave_mask(reader->hash_bits);
    return slot;
}

static inline uint8_t *first_tap(zxc_wave_reader *reader, uint64_t code) {
    return code <= UCHAR_MAX ? &reader->short_taps[code] : &reader->long_taps[find_slot(reader, code)];
}

static void index_codes(zxc_wave_reader *reader) {
    size_t count = 0;
    const zxc_wave_signal *signals = zxc_wave_signals(reader, &count);
    reader->hash_bits = g_bit_storage(count) + 1;
    reader->codes = g_new0(uint64_t, (size_t)1 << reader->hash_bits);
    reader->long_taps = g_new0(uint8_t, (size_t)1 << reader->hash_bits);
    for (size_t i = 0; i < count; i++) {
        reader->codes[find_slot(reader, signals[i].code)] = signals[i].code;
        *first_tap(reader, signals[i].code) = UNWATCHED;
    }
}

/* Values */

enum { IS_ONE = 1, IS_UNKNOWN = 2, IS_FLOATING = 4, IS_LOGIC = 8 };

static const uint8_t logic[UCHAR_MAX + 1] = {
    ['0'] = IS_LOGIC,
    ['L'] = IS_LOGIC,
    ['l'] = IS_LOGIC,
    ['1'] = IS_LOGIC | IS_ONE,
    ['H'] = IS_LOGIC | IS_ONE,
    ['h'] = IS_LOGIC | IS_ONE,
    ['Z'] = IS_LOGIC | IS_FLOATING,
    ['z'] = IS_LOGIC | IS_FLOATING,
    ['X'] = IS_LOGIC | IS_UNKNOWN,
    ['x'] = IS_LOGIC | IS_UNKNOWN,
    ['U'] = IS_LOGIC | IS_UNKNOWN,
    ['u'] = IS_LOGIC | IS_UNKNOWN,
    ['W'] = IS_LOGIC | IS_UNKNOWN,
    ['w'] = IS_LOGIC | IS_UNKNOWN,
    ['-'] = IS_LOGIC | IS_UNKNOWN,
};

static const uint64_t each_byte = 0x0101010101010101;

static inline uint64_t load_word(const char *text) {
    uint64_t word = 0;
    memcpy(&word, text, sizeof word);
    return GUINT64_FROM_LE(word);
}

/* The first byte that is white space, found eight bytes at a time. */
static inline const char *end_of_word(const char *text) {
    for (;; text += sizeof(uint64_t)) {
        uint64_t word = load_word(text);
        uint64_t spaces = (word - each_byte * '!') & ~word & each_byte << (CHAR_BIT - 1);
        if (spaces != 0)
            return text + __builtin_ctzll(spaces) / CHAR_BIT;
    }
}

/* Parses 1 to 64 digits. A short value is extended with 0, or with its first digit if x or z. */
static inline bool parse_vector(const char *digits, size_t length, zxc_wave_value *value) {
    static const uint64_t gather = 0x8040201008040201; /* moves each byte's low bit to the top byte */
    unsigned first = logic[(unsigned char)digits[0]];
    *value = (zxc_wave_value){0};
    for (; length >= CHAR_BIT && (load_word(digits) & ~each_byte) == each_byte * '0';
         digits += CHAR_BIT, length -= CHAR_BIT) {
        value->bits =
            value->bits << CHAR_BIT | (load_word(digits) & each_byte) * gather >> (ZXC_WAVE_WORD_BITS - CHAR_BIT);
    }
    value->unknown = first & IS_UNKNOWN ? UINT64_MAX : 0;
    value->floating = first & IS_FLOATING ? UINT64_MAX : 0;
    unsigned all = IS_LOGIC;
    for (size_t i = 0; i < length; i++) {
        unsigned digit = logic[(unsigned char)digits[i]];
        all &= digit;
        value->bits = value->bits << 1 | (digit & IS_ONE);
        value->unknown = value->unknown << 1 | ((digit & IS_UNKNOWN) != 0);
        value->floating = value->floating << 1 | ((digit & IS_FLOATING) != 0);
    }
    return all != 0;
}

static inline void store(zxc_wave_reader *reader, const tap *to, zxc_wave_value value) {
    zxc_wave_value *word = &reader->moment.words[to->word];
    word->bits ^= (word->bits ^ value.bits << to->shift) & to->mask;
    word->unknown ^= (word->unknown ^ value.unknown << to->shift) & to->mask;
    word->floating ^= (word->floating ^ value.floating << to->shift) & to->mask;
    reader->touched = true;
}

/* Records */

static G_GNUC_NO_INLINE outcome refuse(zxc_wave_reader *reader, const char *from, const char *to, const char *problem,
                                       GError **error) {
    g_autofree char *quoted = zxc_vcd_quote(from, (size_t)(to - from));
    reader->input.at = from;
    bool last = reader->input.exhausted && to >= reader->input.end - 1;
    zxc_input_fail(&reader->input, error, "'%s' %s%s", quoted, problem, last ? ": the waveform seems cut off" : "");
    return FAILED;
}

/* Scans an identifier, and finds its first tap. */
static inline const char *scan_identifier(zxc_wave_reader *reader, const char *at, unsigned *found) {
    if (zxc_input_is_word(at[0]) && !zxc_input_is_word(at[1])) {
        *found = reader->short_taps[(unsigned char)at[0]];
        return at + 1;
    }
    const char *end = end_of_word(at);
    size_t length = (size_t)(end - at);
    uint64_t code = length > 0 && length <= sizeof code
                        ? GUINT64_SWAP_LE_BE(load_word(at)) >> (sizeof code - length) * CHAR_BIT
                        : zxc_vcd_code(at, length);
    *found = *first_tap(reader, code);
    return end;
}

static inline outcome scan_scalar(zxc_wave_reader *reader, const char **at, GError **error) {
    const char *record = *at;
    unsigned found = 0;
    const char *end = scan_identifier(reader, record + 1, &found);
    if (end >= reader->input.end)
        return NEEDS_MORE;
    if (found == UNDECLARED)
        return refuse(reader, record, end, "changes no declared signal", error);
    unsigned digit = logic[(unsigned char)*record];
    zxc_wave_value value = {digit & IS_ONE, digit & IS_UNKNOWN ? UINT64_MAX : 0, digit & IS_FLOATING ? UINT64_MAX : 0};
    for (; found >= FIRST_TAP; found = reader->taps[found].next)
        store(reader, &reader->taps[found], value);
    *at = end + 1;
    return SCANNED;
}

/* A vector, a real or a string: a letter, the value, white space and the identifier. */
static inline outcome scan_vector(zxc_wave_reader *reader, const char **at, GError **error) {
    const char *record = *at;
    const char *end = end_of_word(record);
    size_t length = (size_t)(end - record) - 1;
    while (end < reader->input.end && !zxc_input_is_word(*end))
        end++;
    unsigned found = 0;
    end = scan_identifier(reader, end, &found);
    if (end >= reader->input.end && !reader->input.exhausted)
        return NEEDS_MORE;
    if (found == UNDECLARED)
        return refuse(reader, record, end, "changes no declared signal", error);
    for (; found >= FIRST_TAP; found = reader->taps[found].next) {
        zxc_wave_value value;
        if (length == 0 || length > reader->taps[found].width || (*record | ' ') != 'b' ||
            !parse_vector(record + 1, length, &value))
            return refuse(reader, record, end, "is not a value of that signal", error);
        store(reader, &reader->taps[found], value);
    }
    *at = end + 1;
    return SCANNED;
}

/* The rare times: with twenty digits, or with a fraction of zero, as some Python tools write. */
static G_GNUC_NO_INLINE bool parse_odd_time(const char *digits, const char *end, uint64_t *time) {
    g_autofree char *text = g_strndup(digits, (size_t)(end - digits));
    char *point = strchr(text, '.');
    if (point && point[1 + strspn(point + 1, "0")] == '\0')
        *point = '\0';
    guint64 number = 0;
    bool parsed = g_ascii_string_to_unsigned(text, DECIMAL, 0, UINT64_MAX, &number, NULL);
    *time = number;
    return parsed;
}

/* Takes eight decimal digits at once if there are so many, by adding neighbours in three rounds. */
static inline const char *parse_digits(const char *digits, uint64_t *number) {
    uint64_t word = load_word(digits) ^ each_byte * '0';
    *number = 0;
    if (((word | (word + each_byte * (16 - DECIMAL))) & each_byte * 0xF0) == 0) {
        word = (word * 10 + (word >> 8)) & 0x00FF00FF00FF00FF;
        word = (word * 100 + (word >> 16)) & 0x0000FFFF0000FFFF;
        *number = (word * 10000 + (word >> 32)) & UINT32_MAX;
        digits += sizeof word;
    }
    for (; *digits >= '0' && *digits <= '9'; digits++)
        *number = *number * DECIMAL + (uint64_t)(*digits - '0');
    return digits;
}

static inline outcome scan_time(zxc_wave_reader *reader, const char **at, GError **error) {
    const char *digits = *at + 1;
    uint64_t time = 0;
    const char *end = parse_digits(digits, &time);
    bool plain = !zxc_input_is_word(*end) && end > digits && end - digits <= MAX_SAFE_DIGITS;
    end = plain ? end : end_of_word(end);
    if (end >= reader->input.end)
        return NEEDS_MORE;
    if (!plain && !parse_odd_time(digits, end, &time))
        return refuse(reader, *at, end, "is not a time", error);
    if (time < reader->time)
        return refuse(reader, *at, end, "goes back in time", error);
    bool over = reader->touched && time > reader->time;
    reader->moment.time = reader->time;
    reader->time = time;
    *at = end + 1;
    return over ? MOMENT_OVER : SCANNED;
}

/* $dumpvars, $dumpoff and their kin only wrap value changes. Other commands are skipped. */
static G_GNUC_NO_INLINE outcome scan_command(zxc_wave_reader *reader, GError **error) {
    const char *word = NULL;
    size_t length = 0;
    if (!zxc_input_word(&reader->input, &word, &length, error))
        return FAILED;
    if (word[0] != '$' || strncmp(word, "$var", length) == 0 ||
        strncmp(word, "$enddefinitions", MAX(length, sizeof "$end")) == 0)
        return refuse(reader, word, word + length, "is not a time or a value change", error);
    if (strncmp(word, "$dumpo", strlen("$dumpo")) == 0)
        reader->moment.off = word[strlen("$dumpo")] == 'f';
    bool wraps = strncmp(word, "$dump", strlen("$dump")) == 0 || strncmp(word, "$end", length) == 0;
    return wraps || zxc_vcd_skip_command(&reader->input, error) ? SCANNED : FAILED;
}

static inline outcome scan_record(zxc_wave_reader *reader, const char **at, GError **error) {
    char first = **at;
    if (logic[(unsigned char)first])
        return scan_scalar(reader, at, error);
    if (first == '#')
        return scan_time(reader, at, error);
    if (!zxc_input_is_word(first)) {
        if (*at >= reader->input.end)
            return NEEDS_MORE;
        ++*at;
        return SCANNED;
    }
    int lower = first | ' ';
    if (lower == 'b' || lower == 'r' || lower == 's')
        return scan_vector(reader, at, error);
    reader->input.at = *at;
    outcome result = scan_command(reader, error);
    *at = reader->input.at;
    return result;
}

static const zxc_wave_moment *next_row(zxc_wave_reader *reader, GError **error) {
    zxc_capture *capture = reader->capture;
    if (!capture->next(capture, &reader->time, error))
        return NULL;
    for (unsigned i = 0; i < reader->tap_count; i++) {
        zxc_wave_value value;
        if (!capture->value(capture, reader->watched_codes[i], &value, error))
            return NULL;
        store(reader, &reader->taps[FIRST_TAP + i], value);
    }
    reader->moment.time = reader->time;
    return &reader->moment;
}

const zxc_wave_moment *zxc_wave_next(zxc_wave_reader *reader, GError **error) {
    if (reader->capture)
        return next_row(reader, error);
    zxc_wave_input *input = &reader->input;
    if (!reader->started && input->fst)
        zxc_fst_select(input->fst, reader->watched_codes, reader->tap_count);
    reader->started = true;
    reader->touched = false;
    for (;;) {
        const char *at = input->at;
        outcome result = SCANNED;
        while (result == SCANNED)
            result = scan_record(reader, &at, error);
        input->at = at;
        if (result != NEEDS_MORE)
            return result == MOMENT_OVER ? &reader->moment : NULL;
        if (input->exhausted) {
            reader->moment.time = reader->time;
            return reader->touched ? &reader->moment : NULL;
        }
        if (!zxc_input_refill(input, error))
            return NULL;
    }
}

/* The reader */

static bool read_declarations(zxc_wave_reader *reader, const char *channels, GError **error) {
    zxc_wave_input *input = &reader->input;
    const char *start = input->at + strspn(input->at, " \t\r\n");
    GError *failure = NULL;
    if (input->kind == ZXC_INPUT_ZIP)
        reader->capture = zxc_capture_open_sigrok(input, &reader->header, &failure);
    else if (input->kind == ZXC_INPUT_RAW)
        reader->capture = zxc_capture_open_raw(input, channels, &reader->header, &failure);
    else if (input->kind == ZXC_INPUT_TEXT && *start != '$' && !strstr(start, "$var"))
        reader->capture = zxc_capture_open_csv(input, &reader->header, &failure);
    if (failure)
        g_propagate_error(error, failure);
    return !failure && (reader->capture || zxc_vcd_read_header(&reader->header, input, error));
}

zxc_wave_reader *zxc_wave_open_with_channels(const char *path, const char *channels, GError **error) {
    g_autoptr(zxc_wave_reader) reader = g_new0(zxc_wave_reader, 1);
    reader->header = zxc_vcd_new_header();
    if (!zxc_input_open(&reader->input, path, channels != NULL, error) || !read_declarations(reader, channels, error))
        return NULL;
    index_codes(reader);
    return g_steal_pointer(&reader);
}

zxc_wave_reader *zxc_wave_open(const char *path, GError **error) {
    return zxc_wave_open_with_channels(path, NULL, error);
}

void zxc_wave_close(zxc_wave_reader *reader) {
    if (reader->capture)
        reader->capture->close(reader->capture);
    zxc_input_close(&reader->input);
    zxc_vcd_clear_header(&reader->header);
    g_free(reader->codes);
    g_free(reader->long_taps);
    g_free(reader);
}

const zxc_wave_signal *zxc_wave_signals(const zxc_wave_reader *reader, size_t *count) {
    *count = reader->header.signals->len;
    return (const zxc_wave_signal *)(const void *)reader->header.signals->data;
}

uint64_t zxc_wave_femtoseconds(const zxc_wave_reader *reader) {
    return reader->header.femtoseconds;
}

uint64_t zxc_wave_last_time(const zxc_wave_reader *reader) {
    return reader->time;
}

void zxc_wave_watch(zxc_wave_reader *reader, const zxc_wave_signal *signal, unsigned word, unsigned shift) {
    g_assert(word < ZXC_WAVE_WORDS && signal->width > 0 && reader->tap_count < MAX_TAPS);
    g_assert(signal->width <= ZXC_WAVE_WORD_BITS && shift + signal->width <= ZXC_WAVE_WORD_BITS);
    uint8_t *first = first_tap(reader, signal->code);
    uint64_t mask = zxc_wave_mask(signal->width) << shift;
    reader->taps[FIRST_TAP + reader->tap_count] =
        (tap){mask, (uint8_t)word, (uint8_t)shift, (uint8_t)signal->width, *first};
    *first = (uint8_t)(FIRST_TAP + reader->tap_count);
    reader->watched_codes[reader->tap_count++] = signal->code;
    reader->moment.words[word].unknown |= mask;
}
