/* Tables of samples, as Saleae, Vivado's ILA, SignalTap and sigrok export them and as spreadsheets save them again.
 * The input's first window decides the header, the separator, and each column's width and radix. A value is parsed only
 * if its column is watched, so other columns may hold anything. */
#include "waves/capture.h"

#include "waves/reader.h"

#include <math.h>
#include <string.h>

enum {
    BINARY = 2,
    OCTAL = 8,
    DECIMAL = 10,
    HEX = 16,
    MAX_COLUMNS = 4096,
    FEWEST_COLUMNS = 3,
    BYTE = 8,
    WORD = 16,
    NONE = -1
};
enum { FEMTOSECONDS_IN_PS = 1000, PS_IN_NS = 1000 };

typedef struct {
    char *name;
    unsigned width, radix; /* 0 until they are known */
    unsigned longest;      /* of the values in the first window */
    bool not_binary, above_nine;
} column;

typedef struct {
    zxc_capture capture;
    zxc_wave_input *input;
    char separator;
    GString *line;
    char *fields[MAX_COLUMNS + 1];
    int field_count; /* up to the last that is not empty */
    column columns[MAX_COLUMNS];
    int column_count, time_column, window_column;
    bool shows_hex, shows_decimal;             /* in a bus of no stated radix */
    double picoseconds, first_time, last_time; /* the first is the unit of the others */
    uint64_t rows, time, step;
    bool gap;
} table;

/* Returns the end of the line that begins at `at`, and cuts a copy of it into fields. */
static const char *split_line(table *t, const char *at) {
    size_t length = strcspn(at, "\r\n");
    g_string_append_len(g_string_truncate(t->line, 0), at, (gssize)length);
    char *from = t->line->str;
    t->field_count = 0;
    for (int i = 0; *from && i <= MAX_COLUMNS; i++) {
        from += strspn(from, " ");
        char *to = t->fields[i] = from;
        for (bool quoted = false; *from && (quoted || *from != t->separator); from++) {
            quoted ^= *from == '"';
            if (*from != '"')
                *to++ = *from;
        }
        from += *from != '\0';
        *to = '\0';
        t->field_count = *g_strstrip(t->fields[i]) ? i + 1 : t->field_count;
    }
    return at + length;
}

static bool parse_value(const char *text, unsigned radix, unsigned width, zxc_wave_value *value) {
    size_t length = strlen(text);
    const char *point = strpbrk(text, ".,");
    const char *rest = point ? point + 1 + strspn(point + 1, "0") : "";
    /* A whole number, as a spreadsheet may show it. In a bus, 0.00E+00 may once have been 00E5. */
    if (point && point[1] == '0' && (!*rest || (width == 1 && g_ascii_strcasecmp(rest, "E+00") == 0)))
        length = (size_t)(point - text);
    bool negative = radix == DECIMAL && *text == '-';
    size_t prefix = g_ascii_strncasecmp(text, "0x", 2) == 0 && g_ascii_isxdigit(text[2]) ? 2 : *text == '$';
    bool suffix = length > 1 && g_ascii_tolower(text[length - 1]) == 'h';
    radix = prefix || suffix ? HEX : radix;
    *value = (zxc_wave_value){0};
    for (size_t i = prefix + negative; i + suffix < length; i++) {
        char c = g_ascii_tolower(text[i]);
        bool unknown = c == 'x' || c == 'u', floating = c == 'z';
        unsigned digit = unknown || floating ? 0 : (unsigned)g_ascii_xdigit_value(c);
        if (digit >= radix || value->bits > UINT64_MAX / radix)
            return false;
        uint64_t all = i == 0 || radix == DECIMAL ? UINT64_MAX : radix - 1;
        value->bits = value->bits * radix + digit;
        value->unknown = value->unknown * radix | (unknown ? all : 0);
        value->floating = value->floating * radix | (floating ? all : 0);
    }
    bool fits = value->bits <= zxc_wave_mask(width);
    value->bits = negative ? -value->bits : value->bits;
    return fits && length > prefix + negative;
}

static bool column_value(zxc_capture *capture, uint64_t code, zxc_wave_value *value, GError **error) {
    table *t = (table *)capture;
    const column *c = &t->columns[code - 1];
    const char *text = t->gap ? "x" : (int)code <= t->field_count ? t->fields[code - 1] : "";
    if (c->radix && parse_value(text, c->radix, c->width, value))
        return true;
    g_autofree char *name = zxc_vcd_quote(c->name, strlen(c->name)), *shown = zxc_vcd_quote(text, strlen(text));
    if (!c->radix)
        return zxc_input_fail(t->input, error,
                              "the values of %s could be hex or decimal; write them with 0x, or put a row such as "
                              "'Radix - HEX,UNSIGNED' below the header",
                              name);
    if (!*text)
        return zxc_input_fail(t->input, error, "this row has no value for %s", name);
    return zxc_input_fail(t->input, error, "'%s' is not a value of %s, which has %u bit%s in base %u%s", shown, name,
                          c->width, c->width == 1 ? "" : "s", c->radix,
                          strstr(text, "E+") ? "; a spreadsheet has taken hex for a number, so import it as text" : "");
}

static bool read_time(table *t, GError **error) {
    char *text = t->time_column < t->field_count ? g_strdelimit(t->fields[t->time_column], ",", '.') : "";
    char *end = NULL;
    double time = g_ascii_strtod(text, &end);
    t->first_time = t->rows ? t->first_time : time;
    double elapsed = round((time - t->first_time) * t->picoseconds);
    if (*end || end == text || !(elapsed < (double)INT64_MAX) || (t->rows && time < t->last_time)) {
        g_autofree char *shown = zxc_vcd_quote(text, strlen(text));
        return zxc_input_fail(t->input, error, "'%s' is not a time, as a plain number, that follows the last", shown);
    }
    /* Rounding may have given two rows one time. They keep their order. */
    uint64_t now = t->rows ? MAX((uint64_t)elapsed, t->time + 1) : 0;
    t->step = now - t->time;
    t->time = now;
    t->last_time = time;
    return true;
}

static bool next_row(zxc_capture *capture, uint64_t *time, GError **error) {
    table *t = (table *)capture;
    zxc_wave_input *input = t->input;
    *time = t->time + t->step;
    /* `at` stays on the row that was read, for the sake of messages. */
    for (t->field_count = 0; t->field_count == 0;) {
        input->at += t->line->len;
        g_string_truncate(t->line, 0);
        input->at += strspn(input->at, "\r\n");
        if (input->exhausted && input->at == input->end)
            return false;
        if (input->exhausted || strpbrk(input->at, "\r\n"))
            split_line(t, input->at);
        else if (!zxc_input_refill(input, error))
            return false;
    }
    if (t->field_count > t->column_count)
        return zxc_input_fail(input, error, "this row has more values than the header has names");
    if (t->time_column == NONE)
        t->time = t->rows * (t->step = PS_IN_NS);
    else if (!read_time(t, error))
        return false;
    /* Time has passed between two windows of an ILA. */
    t->gap = t->rows++ && t->window_column != NONE && t->window_column < t->field_count &&
             g_str_equal(t->fields[t->window_column], "0");
    *time = t->time;
    return true;
}

static void close_table(zxc_capture *capture) {
    table *t = (table *)capture;
    for (int i = 0; i < t->column_count; i++)
        g_free(t->columns[i].name);
    g_string_free(t->line, TRUE);
    g_free(t);
}

static bool matches(const char *pattern, const char *text) {
    return g_regex_match_simple(pattern, text, G_REGEX_CASELESS | G_REGEX_RAW, 0);
}

static bool is_sample_row(const table *t) {
    int bits = 0;
    zxc_wave_value value;
    for (int i = 0; i < t->field_count; i++)
        bits += strcspn(t->fields[i], ".,") == 1 && parse_value(t->fields[i], BINARY, 1, &value);
    return bits >= 2;
}

/* Returns the first row of samples that has some text above it, or NULL, and takes its separator. */
static const char *find_samples(table *t) {
    bool titled = false;
    for (const char *at = t->input->at, *end; at < t->input->end; at = end + 1) {
        size_t length = strcspn(at, "\r\n");
        t->separator = ' ';
        for (const char *separator = ",;\t"; *separator; separator++)
            t->separator = memchr(at, *separator, length) ? *separator : t->separator;
        end = split_line(t, at);
        if (titled && is_sample_row(t))
            return at;
        titled |= t->field_count > 0;
    }
    return NULL;
}

static unsigned radix_named(const char *name) {
    static const char *const names[] = {[BINARY] = "BIN", [OCTAL] = "OCT", [DECIMAL] = "SIGNED", [HEX] = "HEX"};
    for (unsigned radix = BINARY; radix <= HEX; radix++)
        if (names[radix] && strcasestr(name, names[radix]))
            return radix;
    return 0;
}

/* Of the rows above the samples, the header is the last with the most different names. NULL if none has three. */
static const char *find_header(table *t, const char *samples, const char **radixes) {
    const char *header = NULL;
    guint columns = (guint)t->field_count, most = FEWEST_COLUMNS;
    for (const char *at = t->input->at, *end; at < samples; at = end + 1) {
        end = split_line(t, at);
        g_autoptr(GHashTable) names = g_hash_table_new(g_str_hash, g_str_equal);
        int radix_count = 0;
        for (int i = 0; i < t->field_count; i++) {
            g_hash_table_add(names, t->fields[i]);
            radix_count += radix_named(t->fields[i]) != 0;
        }
        guint score = MIN(g_hash_table_size(names), columns);
        if (header && 2 * radix_count > t->field_count) {
            *radixes = at;
        } else if (score >= most) {
            most = score;
            header = at;
        }
    }
    return header;
}

static void name_column(table *t, int index, const char *name) {
    static const char *const units[] = {"\\bps\\b", "\\bns\\b", "(\\bu|\xB5|\xBC)s\\b", "\\bms\\b"};
    if (g_str_has_prefix(name, "; Channels") && strstr(name, ": ")) /* sigrok names them only in a comment */
        name = strstr(name, ": ") + 2;
    t->columns[index].name = g_strdup(name);
    if (matches("^sample in window$", name))
        t->window_column = index;
    if (t->time_column == NONE && matches("^samples?( in buffer| number)?$", name)) {
        t->time_column = index;
        t->picoseconds = PS_IN_NS;
    } else if (t->time_column == NONE && matches("^time(stamp)?($|[ [(])", name)) {
        t->time_column = index;
        t->picoseconds = 1;
        for (size_t i = 0; i < G_N_ELEMENTS(units) && !matches(units[i], name); i++)
            t->picoseconds *= PS_IN_NS;
    }
}

static void survey_value(column *c, const char *text) {
    size_t length = strcspn(text, ".,");
    /* A spoilt value must not make a wire look like a bus, which would leave its pin out. */
    if (strspn(text, "0123456789abcdefABCDEFxXzZuUh$-") < length)
        return;
    c->longest = MAX(c->longest, (unsigned)length);
    c->not_binary |= strspn(text, "01xXzZuU") < length;
    c->above_nine |= length > 1 && g_ascii_isxdigit(text[length - 1]);
}

/* A bus is binary if its values are too long to be anything else. One with no range has 8 bits or 16. */
static void size_column(column *c, const zxc_wave_signal *declared) {
    unsigned hex_digits = declared->ranged ? (declared->width + 3) / 4 : WORD / 4;
    bool binary = !c->not_binary && (c->longest > hex_digits || (c->longest <= 1 && !declared->ranged));
    c->radix = c->radix ? c->radix : binary ? BINARY : 0;
    c->width = declared->ranged     ? declared->width
               : c->radix == BINARY ? MAX(c->longest, 1)
               : c->longest <= 1    ? 1
               : c->longest <= 3    ? BYTE
                                    : WORD;
}

/* Hex shows itself by a letter or a leading zero, and decimal by a number too long for hex. */
static void survey_radix(table *t, int index, const char *text) {
    column *c = &t->columns[index];
    bool marked = g_ascii_strncasecmp(text, "0x", 2) == 0 || *text == '$' || g_str_has_suffix(text, "h");
    if (marked && !c->radix)
        c->radix = HEX;
    if (c->radix || c->width == 1 || index == t->time_column || text[strspn(text, "0123456789abcdefABCDEF")])
        return;
    t->shows_hex |= strpbrk(text, "abcdefABCDEF") || (text[0] == '0' && text[1]);
    t->shows_decimal |= strlen(text) > (c->width + 3) / 4;
}

static void survey(table *t, const char *at, bool radixes) {
    for (const char *end; (end = split_line(t, at)) < t->input->end || t->input->exhausted; at = end + 1) {
        for (int i = 0; i < MIN(t->field_count, t->column_count); i++)
            radixes ? survey_radix(t, i, t->fields[i]) : survey_value(&t->columns[i], t->fields[i]);
        if (end >= t->input->end)
            break;
    }
}

static void declare_columns(table *t, const char *samples, zxc_vcd_header *header) {
    survey(t, samples, false);
    g_autoptr(GHashTable) names = g_hash_table_new(g_str_hash, g_str_equal);
    for (int i = 0; i < t->column_count; i++) {
        g_autofree char *name = g_strdup(t->columns[i].name);
        zxc_wave_signal *signal = zxc_vcd_declare(header, "", name, (uint64_t)i + 1, 0);
        size_column(&t->columns[i], signal);
        signal->width = i == t->time_column || t->columns[i].width > ZXC_WAVE_WORD_BITS ? 0 : t->columns[i].width;
        g_hash_table_add(names, (char *)signal->name);
    }
    survey(t, samples, true);
    for (int i = 0; i < t->column_count; i++) {
        column *c = &t->columns[i];
        zxc_wave_signal *signal = &g_array_index(header->signals, zxc_wave_signal, i);
        if (!c->radix)
            c->radix = t->shows_hex || !c->above_nine ? HEX : t->shows_decimal ? DECIMAL : 0;
        /* SignalTap lists a bus and then its bits, which need no radix. */
        g_autofree char *bit = g_strdup_printf("%s[%u]", signal->name, signal->lowest);
        signal->width = g_hash_table_contains(names, bit) ? 0 : signal->width;
    }
}

zxc_capture *zxc_capture_open_csv(zxc_wave_input *input, zxc_vcd_header *header, GError **error) {
    table *t = g_new0(table, 1);
    t->capture = (zxc_capture){next_row, column_value, close_table};
    t->input = input;
    t->line = g_string_new(NULL);
    t->time_column = t->window_column = NONE;
    const char *radixes = NULL, *samples = find_samples(t), *names = samples ? find_header(t, samples, &radixes) : NULL;
    if (names)
        split_line(t, names);
    if (!names || t->field_count > MAX_COLUMNS) {
        if (names)
            zxc_input_fail(input, error, "there are more columns than the limit of %d", MAX_COLUMNS);
        close_table(&t->capture);
        return NULL;
    }
    for (; t->column_count < t->field_count; t->column_count++)
        name_column(t, t->column_count, t->fields[t->column_count]);
    split_line(t, radixes ? radixes : "");
    for (int i = 0; i < MIN(t->field_count, t->column_count); i++)
        t->columns[i].radix = radix_named(t->fields[i]);
    declare_columns(t, samples, header);
    header->femtoseconds = FEMTOSECONDS_IN_PS;
    input->at = samples;
    g_string_truncate(t->line, 0);
    return &t->capture;
}
