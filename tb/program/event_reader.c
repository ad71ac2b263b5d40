#include <string.h>

#include "support/suggest.h"
#include "tb/program/event_text.h"
#include "tb/program/keys.h"

enum { DECIMAL = 10, LAST_I2C_ADDRESS = 0x7F, FASTEST_BAUD = 14000000, LAST_WHEEL = 15, LAST_BUTTONS = 7 };
/* Far beyond any run, and small enough for sums of times not to overflow. */
#define LATEST_TSTATE UINT64_C(1000000000000000)

typedef struct {
    zxc_scanner *scanner;
    const zxc_expression_scope *scope;
    zxc_event event;
    bool has_time;
    uint64_t until; /* 0 where none was given */
} statement;

static bool word(statement *s, const char *keyword) {
    return zxc_scan_keyword(s->scanner, keyword);
}

static bool fail(statement *s, const char *message) {
    return zxc_scan_fail(s->scanner, s->scanner->at, "%s", message);
}

static int scan_choice(zxc_scanner *scanner, const char *const *names) {
    for (int i = 0; names[i]; i++)
        if (zxc_scan_keyword(scanner, names[i]))
            return i;
    return -1;
}

static bool fail_choice(zxc_scanner *scanner, const char *what, const char *const *names) {
    zxc_scanner ahead = *scanner;
    zxc_asm_word typed = zxc_scan_name(&ahead);
    g_autofree char *lower = g_ascii_strdown(typed.text, typed.length);
    const char *meant = typed.length ? zxc_suggest(lower, names) : NULL;
    if (meant) {
        return zxc_scan_fail(scanner, typed.text, "'%.*s' is not %s; did you mean '%s'?", typed.length, typed.text,
                             what, meant);
    }
    g_autofree char *list = g_strjoinv(", ", (char **)names);
    g_autofree char *expected = g_strdup_printf("%s (%s)", what, list);
    return zxc_scan_expected(scanner, expected);
}

static bool read_choice(statement *s, const char *what, const char *const *names, uint16_t *choice) {
    int found = scan_choice(s->scanner, names);
    *choice = (uint16_t)found;
    return found >= 0 || fail_choice(s->scanner, what, names);
}

static bool read_decimal(statement *s, uint64_t lowest, uint64_t highest, uint64_t *value) {
    zxc_scanner *scanner = s->scanner;
    if (!g_ascii_isdigit(zxc_scan_peek(scanner)))
        return zxc_scan_expected(scanner, "a decimal number");
    const char *start = scanner->at;
    g_autoptr(GString) digits = g_string_new(NULL);
    for (; g_ascii_isalnum(*scanner->at) || *scanner->at == '_'; scanner->at++)
        if (*scanner->at != '_')
            g_string_append_c(digits, *scanner->at);
    return g_ascii_string_to_unsigned(digits->str, DECIMAL, lowest, highest, value, NULL) ||
           zxc_scan_fail(scanner, start, "expected a decimal number from %" G_GUINT64_FORMAT " to %" G_GUINT64_FORMAT,
                         lowest, highest);
}

static bool read_count(statement *s, uint32_t lowest, uint32_t highest, uint32_t *count) {
    uint64_t value = 0;
    bool ok = read_decimal(s, lowest, highest, &value);
    *count = (uint32_t)value;
    return ok;
}

static bool read_value(statement *s, int32_t highest, uint16_t *value) {
    zxc_scan_peek(s->scanner);
    const char *start = s->scanner->at;
    int32_t number = 0;
    if (!zxc_scan_expression(s->scanner, s->scope, &number))
        return false;
    *value = (uint16_t)number;
    return (number >= 0 && number <= highest) ||
           zxc_scan_fail(s->scanner, start, "%d is not in the range 0 to %d", number, highest);
}

static bool read_byte(statement *s, int32_t highest, uint8_t *byte) {
    uint16_t value = 0;
    bool ok = read_value(s, highest, &value);
    *byte = (uint8_t)value;
    return ok;
}

static bool skip_unit(statement *s) {
    return word(s, "t-states") || word(s, "t-state");
}

/* T-states in the text, edges in the result. */
static bool read_time(statement *s, uint64_t *edges) {
    skip_unit(s);
    if (!read_decimal(s, 0, LATEST_TSTATE, edges))
        return false;
    *edges *= 2;
    const char *at = s->scanner->at;
    if (at[0] == '.' && at[1] != '.') {
        if ((at[1] != '5' && at[1] != '0') || g_ascii_isdigit(at[2]))
            return fail(s, "a time is a whole T-state or ends in .5");
        *edges += at[1] == '5';
        s->scanner->at += 2;
    }
    skip_unit(s);
    return true;
}

static bool read_span(statement *s, uint64_t *edges) {
    return read_time(s, edges) && (*edges > 0 || fail(s, "this must be at least half a T-state"));
}

static bool read_length(statement *s) {
    zxc_event *event = &s->event;
    if (!read_time(s, &event->length))
        return false;
    if (!zxc_scan_text(s->scanner, ".."))
        return event->length > 0 || event->kind == ZXC_EVENT_WAITS || fail(s, "this must be at least half a T-state");
    return read_time(s, &event->length_max) &&
           (event->length_max > event->length || fail(s, "a range goes from the lower number to the higher"));
}

static bool read_bytes(statement *s, bool may_be_random) {
    if (may_be_random && word(s, "random"))
        return true;
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    do {
        uint8_t byte = 0;
        if (zxc_scan_peek(s->scanner) == '"') {
            if (!zxc_scan_string(s->scanner, bytes))
                return false;
        } else if (read_byte(s, UINT8_MAX, &byte)) {
            g_byte_array_append(bytes, &byte, 1);
        } else {
            return false;
        }
    } while (zxc_scan_text(s->scanner, ","));
    if (bytes->len < 1 || bytes->len > ZXC_EVENT_MAX_BYTES)
        return zxc_scan_fail(s->scanner, s->scanner->at, "an event takes 1 to %d bytes", ZXC_EVENT_MAX_BYTES);
    memcpy(s->event.bytes, bytes->data, bytes->len);
    s->event.byte_count = (uint8_t)bytes->len;
    return true;
}

static bool read_answers(statement *s) {
    return (word(s, "gives") || zxc_scan_expected(s->scanner, "'gives'")) && read_bytes(s, true);
}

static bool read_cycles(statement *s) {
    static const char *const groups[] = {"memory", "io", "i/o", "all", "cycles", "cycle", NULL};
    static const uint16_t group_masks[] = {ZXC_CYCLES_FETCH | ZXC_CYCLES_READ | ZXC_CYCLES_WRITE,
                                           ZXC_CYCLES_IN | ZXC_CYCLES_OUT,
                                           ZXC_CYCLES_IN | ZXC_CYCLES_OUT,
                                           ZXC_CYCLES_ALL,
                                           ZXC_CYCLES_ALL,
                                           ZXC_CYCLES_ALL};
    if (!word(s, "on"))
        return zxc_scan_expected(s->scanner, "'on' and the kinds of cycle");
    (void)(word(s, "each") || word(s, "every"));
    do {
        int group = scan_choice(s->scanner, groups);
        uint16_t kind = 0;
        if (group < 0 && !read_choice(s, "a kind of cycle", zxc_cycle_names, &kind))
            return false;
        s->event.mask = (uint16_t)(s->event.mask | (group < 0 ? 1U << kind : group_masks[group]));
    } while (zxc_scan_text(s->scanner, ","));
    (void)(word(s, "cycles") || word(s, "cycle"));
    return (s->event.length | s->event.length_max) % 2 == 0 || fail(s, "waits are whole T-states");
}

static bool read_joystick(statement *s) {
    static const char *const sticks[] = {"1", "2", NULL};
    if (!read_choice(s, "a joystick", sticks, &s->event.target))
        return false;
    do {
        uint16_t bit = 0;
        if (!read_choice(s, "a joystick's switch", zxc_joystick_names, &bit))
            return false;
        s->event.mask |= (uint16_t)(1U << bit);
    } while (zxc_scan_text(s->scanner, ","));
    return true;
}

static bool read_mouse(statement *s) {
    static const char *const parts[] = {"x", "y", "wheel", "buttons", NULL};
    static const int32_t highest[] = {UINT8_MAX, UINT8_MAX, LAST_WHEEL, LAST_BUTTONS};
    for (int part = scan_choice(s->scanner, parts); part >= 0; part = scan_choice(s->scanner, parts))
        if (!read_byte(s, highest[part], &s->event.bytes[part]))
            return false;
    return true;
}

static bool read_frame(statement *s) {
    zxc_scan_peek(s->scanner);
    const char *at = s->scanner->at;
    if (at[0] < '5' || at[0] > '8' || !at[1] || !strchr("NEOneo", at[1]) || (at[2] != '1' && at[2] != '2'))
        return zxc_scan_expected(s->scanner, "a frame such as 8N1 or 7E2");
    char parity = g_ascii_tolower(at[1]);
    s->event.mask =
        (uint16_t)(('8' - at[0]) | (parity == 'e' ? ZXC_FRAME_EVEN_PARITY : 0) |
                   (parity == 'o' ? ZXC_FRAME_ODD_PARITY : 0) | (at[2] == '2' ? ZXC_FRAME_TWO_STOP_BITS : 0));
    s->scanner->at += strlen("8N1");
    return true;
}

static bool read_uart(statement *s) {
    static const char *const uarts[] = {"0", "1", NULL};
    return read_choice(s, "a UART", uarts, &s->event.target) &&
           (word(s, "gets") || zxc_scan_expected(s->scanner, "'gets'")) && read_bytes(s, true) &&
           (!word(s, "baud") || read_count(s, 1, FASTEST_BAUD, &s->event.value)) &&
           (!word(s, "frame") || read_frame(s));
}

/* As with IN A,(n), a port below 256 is decoded by its low byte alone. */
static bool read_port(statement *s) {
    zxc_event *event = &s->event;
    if (!word(s, "any")) {
        if (!read_value(s, UINT16_MAX, &event->target))
            return false;
        event->mask = event->target > UINT8_MAX ? UINT16_MAX : UINT8_MAX;
        if (word(s, "mask") && !read_value(s, UINT16_MAX, &event->mask))
            return false;
        event->target &= event->mask;
    }
    return read_answers(s);
}

static bool read_subject(statement *s) {
    switch (s->event.kind) {
    case ZXC_EVENT_KEY: return read_choice(s, "a key", zxc_key_names, &s->event.target);
    case ZXC_EVENT_LINE: return read_choice(s, "a line", zxc_line_names, &s->event.target);
    case ZXC_EVENT_JOYSTICK: return read_joystick(s);
    case ZXC_EVENT_MOUSE: return read_mouse(s);
    case ZXC_EVENT_UART: return read_uart(s);
    case ZXC_EVENT_WAITS: return read_length(s) && read_cycles(s);
    case ZXC_EVENT_VECTOR: return read_bytes(s, true);
    case ZXC_EVENT_PORT: return read_port(s);
    case ZXC_EVENT_I2C: return read_value(s, LAST_I2C_ADDRESS, &s->event.target) && read_answers(s);
    case ZXC_EVENT_SPI: return read_answers(s);
    default: word(s, "low"); return true;
    }
}

/* A plain decimal number is a T-state; anything else is an address. */
static bool comes_a_time(statement *s) {
    if (skip_unit(s))
        return true;
    const char *after = s->scanner->at + strspn(s->scanner->at, "0123456789_");
    return g_ascii_isdigit(*s->scanner->at) && !g_ascii_isalpha(*after);
}

static bool read_start(statement *s) {
    zxc_event *event = &s->event;
    if (s->has_time)
        return fail(s, "this event already has a time");
    s->has_time = true;
    if (comes_a_time(s))
        return read_time(s, &event->start);
    event->at_address = true;
    if (word(s, "here") || word(s, "this label") || word(s, "this line")) {
        if (s->scope->here < 0)
            return fail(s, "an events file has no 'here'; name a label or an address");
        event->address = (uint16_t)s->scope->here;
    } else if (!read_value(s, UINT16_MAX, &event->address)) {
        return false;
    }
    event->each_pass = word(s, "each pass");
    return (event->each_pass || !word(s, "pass") || read_count(s, 1, UINT32_MAX, &event->pass)) &&
           (!word(s, "after") || read_time(s, &event->start));
}

static bool read_period(statement *s) {
    return read_span(s, &s->event.period) && (!word(s, "times") || read_count(s, 1, UINT32_MAX, &s->event.times));
}

static bool read_clause(statement *s) {
    zxc_event *event = &s->event;
    bool timed = zxc_event_is_timed(event->kind);
    bool open_ended = zxc_event_is_held(event->kind) && !event->length && !event->length_max && !s->until;
    word(s, "with");
    if (word(s, "seed"))
        return read_decimal(s, 0, UINT64_MAX, &event->seed);
    if (event->kind == ZXC_EVENT_INT && !event->byte_count && word(s, "vector"))
        return read_bytes(s, false);
    if (timed && (word(s, "at") || word(s, "from")))
        return read_start(s);
    if (open_ended && word(s, "for"))
        return read_length(s);
    if (open_ended && (word(s, "until") || word(s, "to")))
        return read_span(s, &s->until);
    if (timed && !event->period) {
        event->random = word(s, "about every");
        if (event->random || word(s, "every"))
            return read_period(s);
    }
    return zxc_scan_expected(s->scanner, timed ? "the end of the event, or at, for, until, every or seed, each once"
                                               : "the end of the event");
}

static bool read_event(statement *s, zxc_program *program) {
    zxc_event *event = &s->event;
    while (zxc_scan_peek(s->scanner))
        if (!read_clause(s))
            return false;
    if (zxc_event_is_timed(event->kind) && !s->has_time && !event->period && event->kind != ZXC_EVENT_JUNK)
        return fail(s, "say when this happens: 'at 40', 'at LABEL' or 'every 1000'");
    if (s->until && (event->at_address || s->until <= event->start))
        return fail(s, "'until' needs a T-state after the one at which the event starts; else use 'for'");
    if (s->until)
        event->length = s->until - event->start;
    if (program->events->len >= ZXC_MAX_EVENTS)
        return zxc_scan_fail(s->scanner, s->scanner->text, "a program may have at most %d events", ZXC_MAX_EVENTS);
    zxc_program_add_event(program, *event);
    return true;
}

static bool read_equals(statement *s) {
    return zxc_scan_text(s->scanner, "=") || zxc_scan_expected(s->scanner, "'='");
}

static bool read_small_register(statement *s, zxc_registers *registers) {
    static const char *const names[] = {"i", "r", "im", "iff1", "iff2", "iff", "a", "f",
                                        "b", "c", "d",  "e",    "h",    "l",   NULL};
    enum { I, R, IM, IFF1, IFF2, IFF, FIRST_HALF };
    static const int32_t highest[] = {UINT8_MAX, UINT8_MAX, 2, 1, 1, 1};
    int found = scan_choice(s->scanner, names);
    uint8_t value = 0;
    if (found < 0)
        return zxc_scan_expected(s->scanner, "a register, such as a, hl, bc', pc, i, im or iff");
    if (!read_equals(s) || !read_byte(s, found < FIRST_HALF ? highest[found] : UINT8_MAX, &value))
        return false;
    if (found >= FIRST_HALF) {
        uint16_t *pair = zxc_word_register(registers, (found - FIRST_HALF) / 2);
        bool high = (found - FIRST_HALF) % 2 == 0;
        *pair = (uint16_t)(high ? value << 8 | (uint8_t)*pair : (*pair & ~UINT8_MAX) | value);
    }
    registers->i = found == I ? value : registers->i;
    registers->r = found == R ? value : registers->r;
    registers->im = found == IM ? value : registers->im;
    registers->iff1 = found == IFF1 || found == IFF ? value : registers->iff1;
    registers->iff2 = found == IFF2 || found == IFF ? value : registers->iff2;
    return true;
}

static bool read_register(statement *s, zxc_program *program) {
    /* Backwards, so that AF' is tried before AF. */
    for (int i = ZXC_WORD_REGISTERS - 1; i >= 0; i--) {
        if (word(s, zxc_word_register_names[i])) {
            uint16_t *value = zxc_word_register(&program->registers, i);
            program->entry_given |= value == &program->registers.pc;
            return read_equals(s) && read_value(s, UINT16_MAX, value);
        }
    }
    return read_small_register(s, &program->registers);
}

static bool read_registers(statement *s, zxc_program *program) {
    do {
        if (!read_register(s, program))
            return false;
        zxc_scan_text(s->scanner, ",");
    } while (zxc_scan_peek(s->scanner));
    return true;
}

static bool read_end(statement *s) {
    return !zxc_scan_peek(s->scanner) || zxc_scan_expected(s->scanner, "the end of the line");
}

static bool read_version(statement *s) {
    uint32_t version = 0;
    if (!read_count(s, 1, UINT32_MAX, &version))
        return false;
    if (version > ZXC_EVENTS_VERSION) {
        return zxc_scan_fail(s->scanner, s->scanner->text,
                             "these events are version %u, and this zxcosim reads up to version %d: use a newer one",
                             version, ZXC_EVENTS_VERSION);
    }
    return read_end(s);
}

static bool read_machine(statement *s, zxc_program *program) {
    static const char *const machines[] = {"flat", "cpm", "next", NULL};
    uint16_t machine = 0;
    if (!read_choice(s, "a machine", machines, &machine))
        return false;
    g_free(program->machine);
    program->machine = g_strdup(machines[machine]);
    return read_end(s);
}

static bool read_palettes(statement *s, zxc_program *program) {
    static const char *const states[] = {"standard", "black", NULL};
    uint16_t state = 0;
    if (!read_choice(s, "a state of the palettes", states, &state))
        return false;
    program->black_palettes = state;
    return read_end(s);
}

/* "two waits on each I/O cycle" is "waits 2 on io". */
static bool read_counted_waits(statement *s, int count_in_words) {
    s->event.kind = ZXC_EVENT_WAITS;
    s->event.length = 2 * (uint64_t)(count_in_words + 1);
    return (count_in_words >= 0 || read_length(s)) &&
           (word(s, "waits") || word(s, "wait") || zxc_scan_expected(s->scanner, "'waits'")) && read_cycles(s);
}

bool zxc_events_read_statement(zxc_scanner *scanner, const zxc_expression_scope *scope, zxc_program *program) {
    static const char *const counts[] = {"one", "two", "three", "four", "five", "six", "seven", "eight", "nine", NULL};
    statement s = {.scanner = scanner, .scope = scope};
    if (!zxc_scan_peek(scanner))
        return true;
    if (word(&s, "version"))
        return read_version(&s);
    if (word(&s, "palettes"))
        return read_palettes(&s, program);
    if (word(&s, "machine"))
        return read_machine(&s, program);
    if (word(&s, "registers"))
        return read_registers(&s, program);
    int count = scan_choice(scanner, counts);
    if (count >= 0 || g_ascii_isdigit(*scanner->at))
        return read_counted_waits(&s, count) && read_event(&s, program);
    uint16_t kind = 0;
    if (!read_choice(&s, "an event", zxc_event_names, &kind))
        return false;
    s.event.kind = (zxc_event_kind)kind;
    return read_subject(&s) && read_event(&s, program);
}

static bool look_up_symbol(void *program, zxc_scanner *scanner, zxc_asm_word name, int32_t *value) {
    g_autofree char *text = g_strndup(name.text, (gsize)name.length);
    const zxc_symbol *symbol = zxc_program_symbol(program, text);
    if (!symbol)
        return zxc_scan_fail(scanner, name.text, "the program has no label '%s'", text);
    *value = symbol->value;
    return true;
}

bool zxc_events_read(const char *file, const char *text, zxc_program *program, GError **error) {
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    const zxc_expression_scope scope = {.look_up = look_up_symbol, .context = program, .here = -1};
    for (uint32_t i = 0; lines[i]; i++) {
        zxc_scanner scanner = {file, i + 1, lines[i], lines[i], error};
        zxc_scan_peek(&scanner);
        if (zxc_scan_event_mark(&scanner) || *scanner.at != '#') {
            if (!zxc_events_read_statement(&scanner, &scope, program))
                return false;
        }
    }
    return true;
}

bool zxc_scan_event_mark(zxc_scanner *scanner) {
    const char *at = scanner->at;
    if (at[0] != ';' || at[1] != '!' || at[2] == '!')
        return false;
    scanner->at += 2;
    return true;
}
