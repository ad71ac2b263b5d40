#include "waves/vcd_header.h"

#include <limits.h>
#include <string.h>

enum { QUOTED_LENGTH = 40, NAME_BLOCK = 16 << 10, DECIMAL = 10, THOUSAND = 1000 };

typedef struct {
    zxc_vcd_header *header;
    zxc_wave_input *input;
    GString *body; /* of the current command, with single spaces */
    const char *scopes[ZXC_WAVE_MAX_DEPTH + 1];
    unsigned depth;
    size_t name_bytes;
} parser;

uint64_t zxc_vcd_code(const char *identifier, size_t length) {
    static const uint64_t fnv_prime = 0x100000001B3;
    uint64_t code = 0;
    for (size_t i = 0; i < length; i++) {
        unsigned char c = (unsigned char)identifier[i];
        code = length <= sizeof code ? code << CHAR_BIT | c : (code ^ c) * fnv_prime;
    }
    return length <= sizeof code ? code : code | (uint64_t)INT64_MIN;
}

char *zxc_vcd_quote(const char *word, size_t length) {
    g_autofree char *start = g_strndup(word, MIN(length, QUOTED_LENGTH));
    return g_strescape(start, "\"\\");
}

static bool is(const char *word, size_t length, const char *text) {
    return length == strlen(text) && memcmp(word, text, length) == 0;
}

/* Reads up to $end, into `body` unless that is NULL. */
static bool read_body(zxc_wave_input *input, GString *body, GError **error) {
    const char *word = NULL;
    size_t length = 0;
    while (zxc_input_word(input, &word, &length, error)) {
        if (length == 0)
            return zxc_input_fail(input, error, "the waveform is cut off before an $end");
        if (is(word, length, "$end"))
            return true;
        if (body && body->len + length > ZXC_WAVE_MAX_NAME) {
            return zxc_input_fail(input, error, "a declaration is longer than the limit of %d bytes",
                                  ZXC_WAVE_MAX_NAME);
        }
        if (body) {
            g_string_append(body, body->len > 0 ? " " : "");
            g_string_append_len(body, word, (gssize)length);
        }
    }
    return false;
}

bool zxc_vcd_skip_command(zxc_wave_input *input, GError **error) {
    return read_body(input, NULL, error);
}

static bool charge_name(parser *p, const char *name, GError **error) {
    p->name_bytes += strlen(name) + 1;
    return p->name_bytes <= ZXC_WAVE_MAX_NAME_BYTES ||
           zxc_input_fail(p->input, error, "the names take more than the limit of %d MB",
                          ZXC_WAVE_MAX_NAME_BYTES >> 20);
}

static bool read_timescale(parser *p, GError **error) {
    static const char *const units[] = {"fs", "ps", "ns", "us", "ms", "s"};
    char *unit = NULL;
    double femtoseconds = g_ascii_strtod(p->body->str, &unit);
    unit += *unit == ' ';
    for (size_t i = 0; i < G_N_ELEMENTS(units); i++) {
        if (g_ascii_strcasecmp(unit, units[i]) == 0 && femtoseconds >= 1 && femtoseconds < (double)INT64_MAX) {
            p->header->femtoseconds = (uint64_t)femtoseconds;
            return true;
        }
        femtoseconds *= THOUSAND;
    }
    g_autofree char *quoted = zxc_vcd_quote(p->body->str, p->body->len);
    return zxc_input_fail(p->input, error, "'%s' is not a timescale such as 10 ns", quoted);
}

static bool open_scope(parser *p, GError **error) {
    if (p->depth == ZXC_WAVE_MAX_DEPTH)
        return zxc_input_fail(p->input, error, "scopes nest deeper than the limit of %d", ZXC_WAVE_MAX_DEPTH);
    const char *space = strchr(p->body->str, ' ');
    const char *outer = p->scopes[p->depth];
    g_autofree char *path = space ? g_strconcat(outer, *outer ? "." : "", space + 1, NULL) : g_strdup(outer);
    if (!charge_name(p, path, error))
        return false;
    p->scopes[++p->depth] = g_string_chunk_insert_const(p->header->names, path);
    return true;
}

/* Reads "[15:0]", "[0:15]" or "[15..0]". */
static void read_range(const char *bracket, zxc_wave_signal *signal) {
    char *end = NULL;
    guint64 left = g_ascii_strtoull(bracket + 1, &end, DECIMAL);
    guint64 right = g_ascii_strtoull(end + strspn(end, ":."), &end, DECIMAL);
    signal->ranged = *end == ']' && MAX(left, right) < INT_MAX;
    signal->ascending = signal->ranged && left < right;
    signal->lowest = signal->ranged ? (unsigned)MIN(left, right) : 0;
    if (signal->ranged && signal->width == 0)
        signal->width = (unsigned)MAX(left, right) - signal->lowest + 1;
}

/* "\a [15:0]" becomes "a", and "a [3]" and "a[3:3]" become "a[3]". */
zxc_wave_signal *zxc_vcd_declare(zxc_vcd_header *header, const char *scope, char *name, uint64_t code, unsigned width) {
    zxc_wave_signal signal = {.scope = *scope ? scope : header->top, .code = code, .width = width};
    name += name[0] == '\\' && name[1] != '\0';
    char *bracket = strrchr(name, '[');
    if (bracket && bracket != name && g_str_has_suffix(bracket, "]")) {
        char *colon = strpbrk(bracket, ":.");
        if (colon)
            read_range(bracket, &signal);
        if (colon && signal.width == 1) {
            colon[0] = ']';
            colon[1] = '\0';
        } else if (colon) {
            *bracket = '\0';
        }
        if (bracket[-1] == ' ')
            memmove(bracket - 1, bracket, strlen(bracket) + 1);
    }
    signal.name = g_string_chunk_insert(header->names, name);
    g_array_append_val(header->signals, signal);
    return &g_array_index(header->signals, zxc_wave_signal, header->signals->len - 1);
}

static bool declare(parser *p, GError **error) {
    static const char *const not_logic[] = {"real", "realtime", "real_parameter", "shortreal", "string", "event", NULL};
    g_auto(GStrv) fields = g_strsplit(p->body->str, " ", 4);
    guint64 width = 0;
    if (g_strcmp0(fields[0], "port") == 0)
        return zxc_input_fail(p->input, error, "extended VCD ($dumpports) is not read; record with $dumpvars");
    if (g_strv_length(fields) != 4 || !g_ascii_string_to_unsigned(fields[1], DECIMAL, 0, UINT_MAX, &width, NULL))
        return zxc_input_fail(p->input, error, "$var needs a type, a width, an identifier and a name");
    if (p->header->signals->len == ZXC_WAVE_MAX_SIGNALS)
        return zxc_input_fail(p->input, error, "there are more signals than the limit of %d", ZXC_WAVE_MAX_SIGNALS);
    zxc_wave_signal *signal = zxc_vcd_declare(p->header, p->scopes[p->depth], fields[3],
                                              zxc_vcd_code(fields[2], strlen(fields[2])), (unsigned)width);
    signal->width = g_strv_contains(not_logic, fields[0]) ? 0 : (unsigned)width;
    return charge_name(p, signal->name, error);
}

static bool close_scope(parser *p, GError **error) {
    (void)error;
    p->depth -= p->depth > 0;
    return true;
}

static bool read_command(parser *p, const char *word, size_t length, GError **error) {
    static const struct {
        const char *name;
        bool (*apply)(parser *p, GError **error);
    } commands[] = {
        {"$var", declare},
        {"$scope", open_scope},
        {"$upscope", close_scope},
        {"$timescale", read_timescale},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++) {
        if (is(word, length, commands[i].name)) {
            g_string_truncate(p->body, 0);
            return read_body(p->input, p->body, error) && commands[i].apply(p, error);
        }
    }
    return zxc_vcd_skip_command(p->input, error);
}

zxc_vcd_header zxc_vcd_new_header(void) {
    GStringChunk *names = g_string_chunk_new(NAME_BLOCK);
    return (zxc_vcd_header){.signals = g_array_new(FALSE, FALSE, sizeof(zxc_wave_signal)),
                            .names = names,
                            .top = g_string_chunk_insert_const(names, "")};
}

bool zxc_vcd_read_header(zxc_vcd_header *header, zxc_wave_input *input, GError **error) {
    g_autoptr(GString) body = g_string_new(NULL);
    parser p = {.header = header, .input = input, .body = body};
    p.scopes[0] = header->top;
    const char *word = NULL;
    size_t length = 0;
    while (zxc_input_word(input, &word, &length, error)) {
        if (length == 0)
            return zxc_input_fail(input, error, "the waveform is cut off before $enddefinitions");
        if (is(word, length, "$enddefinitions"))
            return zxc_vcd_skip_command(input, error);
        if (is(word, length, "META")) { /* sigrok-cli writes "META samplerate: N" among the VCD */
            input->at += strcspn(input->at, "\n");
        } else if (word[0] != '$') {
            g_autofree char *quoted = zxc_vcd_quote(word, length);
            return zxc_input_fail(input, error,
                                  "not VCD or FST, nor CSV with a header and samples: '%s' where a $keyword belongs",
                                  quoted);
        } else if (!read_command(&p, word, length, error)) {
            return false;
        }
    }
    return false;
}

void zxc_vcd_clear_header(zxc_vcd_header *header) {
    g_clear_pointer(&header->signals, g_array_unref);
    g_clear_pointer(&header->names, g_string_chunk_free);
}
