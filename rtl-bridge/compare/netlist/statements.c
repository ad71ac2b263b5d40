#include "rtl-bridge/compare/netlist/statements.h"

#include <stdint.h>
#include <string.h>

#include "support/intern.h"

typedef struct {
    const char *word; /* interned */
    zxc_hdl_line place;
} token;

typedef struct {
    unsigned first, end;
    guint64 hash;
} span;

struct zxc_statements {
    bool is_vhdl;
    GArray *tokens, *spans;
};

enum { NOWHERE = -1 };

zxc_statements *zxc_statements_new(bool is_vhdl) {
    zxc_statements *text = g_new(zxc_statements, 1);
    *text =
        (zxc_statements){is_vhdl, g_array_new(false, false, sizeof(token)), g_array_new(false, false, sizeof(span))};
    return text;
}

void zxc_statements_free(void *statements) {
    zxc_statements *text = statements;
    g_array_unref(text->tokens);
    g_array_unref(text->spans);
    g_free(text);
}

void zxc_statements_add(zxc_statements *statements, const char *word, zxc_hdl_line place) {
    g_array_append_val(statements->tokens, ((token){zxc_interned(word), place}));
}

static const char *word_at(const zxc_statements *text, unsigned at) {
    return at < text->tokens->len ? g_array_index(text->tokens, token, at).word : "";
}

static zxc_hdl_line place_at(const zxc_statements *text, unsigned at) {
    return at < text->tokens->len ? g_array_index(text->tokens, token, at).place : (zxc_hdl_line){0};
}

static span span_at(const zxc_statements *text, unsigned index) {
    return g_array_index(text->spans, span, index);
}

/* `choices` has a space on both sides of each word. */
static bool is_any(const zxc_statements *text, unsigned at, const char *choices) {
    const char *word = word_at(text, at);
    for (const char *found = choices; *word && (found = strstr(found + 1, word));)
        if (found[-1] == ' ' && found[strlen(word)] == ' ')
            return true;
    return false;
}

/* The next token, past the whole of a bracket if one opens here. */
static unsigned after(const zxc_statements *text, unsigned at) {
    int depth = 0;
    do
        depth += is_any(text, at, " ( [ { ") - is_any(text, at, " ) ] } ");
    while (++at < text->tokens->len && depth > 0);
    return at;
}

static unsigned past(const zxc_statements *text, unsigned at, const char *choices) {
    while (at < text->tokens->len && !is_any(text, at, choices))
        at = after(text, at);
    return MIN(at + 1, text->tokens->len);
}

static unsigned end_of_vhdl(const zxc_statements *text, unsigned first) {
    const unsigned stop = past(text, first, " ; generate begin process ");
    return is_any(text, stop - 1, " process ") ? past(text, past(text, stop, " process "), " ; ") : stop;
}

static unsigned end_of_verilog(const zxc_statements *text, unsigned first) {
    if (is_any(text, first, " task function "))
        return past(text, first, " endtask endfunction ");
    if (!is_any(text, first, " always always_ff always_comb always_latch initial ")) {
        unsigned at = after(text, first);
        while (at < text->tokens->len && !is_any(text, at - 1, " ; ") &&
               !is_any(text, at, " always always_ff always_comb always_latch initial task function assign "))
            at = after(text, at);
        return at;
    }
    int depth = 0;
    for (unsigned at = first; at < text->tokens->len; at = after(text, at)) {
        depth += is_any(text, at, " begin case casex casez ") - is_any(text, at, " end endcase ");
        if (depth <= 0 && is_any(text, at, " ; end endcase ") && !is_any(text, at + 1, " else "))
            return at + 1;
    }
    return text->tokens->len;
}

static span make_span(const zxc_statements *text, unsigned first, unsigned end) {
    span made = {first, end, 0};
    for (unsigned at = first; at < end; at++)
        made.hash = (made.hash ^ made.hash >> 29 ^ GPOINTER_TO_SIZE(word_at(text, at))) * UINT64_C(0xBF58476D1CE4E5B9);
    return made;
}

void zxc_statements_finish(zxc_statements *statements) {
    for (unsigned first = 0, end; first < statements->tokens->len; first = end) {
        end = statements->is_vhdl ? end_of_vhdl(statements, first) : end_of_verilog(statements, first);
        const span statement = make_span(statements, first, end);
        g_array_append_val(statements->spans, statement);
    }
}

static int find_word(const zxc_statements *text, span within, const char *word) {
    for (unsigned at = within.first; at < within.end; at++)
        if (word_at(text, at) == word)
            return (int)at;
    return NOWHERE;
}

zxc_hdl_line zxc_statements_declaration(const zxc_statements *statements, const char *name) {
    const int at = find_word(statements, (span){.end = statements->tokens->len}, zxc_interned(name));
    return place_at(statements, at == NOWHERE ? 0 : (unsigned)at);
}

const char *zxc_statements_type(const zxc_statements *statements, const char *name) {
    const int at = find_word(statements, (span){.end = statements->tokens->len}, zxc_interned(name));
    if (at == NOWHERE)
        return "";
    const unsigned type = past(statements, (unsigned)at, " : ");
    return word_at(statements, type + is_any(statements, type, " in out inout buffer "));
}

/* Whether the name at this token is what a statement assigns, and not something that is compared. */
static bool is_target(const zxc_statements *text, span statement, unsigned at) {
    unsigned next = at + 1, start = at;
    while (is_any(text, next, " ( [ . "))
        next = is_any(text, next, " . ") ? next + 2 : after(text, next);
    if (!text->is_vhdl && is_any(text, at - 1, " { , ") && is_any(text, next, " , } ")) {
        next = past(text, next, " } ) ; ");
        while (start > statement.first && !is_any(text, start, " { "))
            start--;
    }
    if (text->is_vhdl)
        return is_any(text, next, " <= := ") &&
               (at == statement.first || is_any(text, at - 1, " ; then else begin => : is loop select "));
    return is_any(text, next, " <= = ") && !is_any(text, start - 1, " ( && || = <= ? ! ");
}

static int last_assignment(const zxc_statements *text, span statement, const char *word) {
    for (unsigned at = statement.end; at-- > statement.first;)
        if (word_at(text, at) == word && is_target(text, statement, at))
            return (int)at;
    return NOWHERE;
}

static bool has_statement(const zxc_statements *text, span statement) {
    for (unsigned i = 0; i < text->spans->len; i++)
        if (span_at(text, i).hash == statement.hash)
            return true;
    return false;
}

static span line_from(const zxc_statements *text, unsigned first, unsigned limit) {
    unsigned end = first;
    while (end < limit && place_at(text, end).line == place_at(text, first).line)
        end++;
    return make_span(text, first, end);
}

static bool has_line(const zxc_statements *text, span statement, span wanted) {
    for (span line = {.end = statement.first}; line.end < statement.end;)
        if ((line = line_from(text, line.end, statement.end)).hash == wanted.hash)
            return true;
    return false;
}

/* What is left of the statement without the beginning and the end that it shares with the likest of the other
 * version's edited statements, which goes in `*earlier`. */
static span edited_part(const zxc_statements *text, span statement, const zxc_statements *other, span *earlier) {
    span best = statement;
    for (unsigned i = 0; i < other->spans->len; i++) {
        const span candidate = span_at(other, i);
        span part = statement, rest = candidate;
        while (part.first < part.end && rest.first < rest.end &&
               word_at(text, part.first) == word_at(other, rest.first))
            part.first++, rest.first++;
        while (part.first < part.end && rest.first < rest.end &&
               word_at(text, part.end - 1) == word_at(other, rest.end - 1))
            part.end--, rest.end--;
        if (part.end - part.first < best.end - best.first && !has_statement(text, candidate)) {
            best = part;
            *earlier = candidate;
        }
    }
    return best;
}

/* Of the edited lines, the first that names the signal; or else the last before the signal is next named. */
static zxc_driver edited_line(const zxc_statements *text, span statement, const zxc_statements *other,
                              const char *word) {
    span earlier = {0};
    const span part = edited_part(text, statement, other, &earlier);
    zxc_driver driver = {.place = place_at(text, MIN(part.first, statement.end - 1)), .is_edited = true};
    bool is_settled = false;
    for (span line = {.end = statement.first}; line.end < statement.end && line.end <= part.end;) {
        line = line_from(text, line.end, statement.end);
        if (line.end <= part.first)
            continue;
        const int at = find_word(text, line, word);
        const bool is_new = line.first <= part.first || !has_line(other, earlier, line);
        if (is_new && at != NOWHERE &&
            (is_target(text, statement, (unsigned)at) || is_any(text, (unsigned)at + 1, " => ( ")))
            return (zxc_driver){place_at(text, line.first), .is_edited = true, .is_edited_here = true};
        if (is_new && !is_settled && line.first < part.end)
            driver.place = place_at(text, line.first);
        is_settled |= at != NOWHERE;
    }
    return driver;
}

static bool is_instance(const zxc_statements *text, span statement, unsigned at) {
    return text->is_vhdl ? find_word(text, statement, zxc_interned("map")) != NOWHERE
                         : is_any(text, statement.end - 2, " ) ") && is_any(text, at - 1, " ( , { ") &&
                               find_word(text, statement, zxc_interned("=")) == NOWHERE &&
                               !is_any(text, statement.first, " module always always_ff ");
}

/* The name of the function, task or constant that a statement defines; NULL for any other statement. */
static const char *defined_name(const zxc_statements *text, span statement) {
    if (text->is_vhdl)
        return is_any(text, statement.first, " constant ") ? word_at(text, statement.first + 1) : NULL;
    if (!is_any(text, statement.first, " function task localparam parameter "))
        return NULL;
    unsigned at = statement.first;
    while (at + 1 < statement.end && !is_any(text, at + 1, " ( ; = "))
        at = is_any(text, at + 1, " [ ") ? after(text, at + 1) - 1 : at + 1;
    return word_at(text, at);
}

/* Points the driver at an edit in something that its statement uses, if there is one. */
static void follow_definitions(const zxc_statements *text, span user, const zxc_statements *other, zxc_driver *driver) {
    for (unsigned i = 0; other && i < text->spans->len && !driver->is_edited; i++) {
        const span definition = span_at(text, i);
        const char *name = defined_name(text, definition);
        if (name && find_word(text, user, name) != NOWHERE && !has_statement(other, definition))
            *driver = (zxc_driver){.place = edited_line(text, definition, other, name).place, .is_edited = true};
    }
}

zxc_driver zxc_statements_driver(const zxc_statements *statements, const zxc_statements *other, const char *name) {
    const char *word = zxc_interned(name);
    zxc_driver assigned = {0}, connected = {0}, declared = {.place = zxc_statements_declaration(statements, name)};
    bool is_first = true;
    for (unsigned i = 0; i < statements->spans->len; i++) {
        const span statement = span_at(statements, i);
        const int mention = find_word(statements, statement, word);
        if (mention == NOWHERE)
            continue;
        const int assignment = last_assignment(statements, statement, word);
        const bool is_edited = other && !has_statement(other, statement);
        if (assignment != NOWHERE && !assigned.is_edited_here && (is_edited || !assigned.is_edited)) {
            assigned = is_edited ? edited_line(statements, statement, other, word)
                                 : (zxc_driver){.place = place_at(statements, (unsigned)assignment)};
            follow_definitions(statements, statement, other, &assigned);
            assigned.is_assigned = true;
        } else if (is_first && is_edited) {
            declared.is_edited = edited_line(statements, statement, other, word).place.line == declared.place.line;
        } else if (!is_first && is_instance(statements, statement, (unsigned)mention) && !connected.is_edited) {
            const zxc_hdl_line place = place_at(statements, (unsigned)mention);
            const bool is_here = is_edited && edited_line(statements, statement, other, word).place.line == place.line;
            if (is_here || !connected.place.file)
                connected = (zxc_driver){.place = place, .is_edited = is_here};
        }
        is_first = false;
    }
    if (assigned.is_assigned)
        return assigned.is_edited || !declared.is_edited ? assigned : declared;
    return connected.place.file ? connected : declared;
}

zxc_driver zxc_statements_connection(const zxc_statements *statements, const zxc_statements *other, const char *label,
                                     const char *port) {
    const char *word = zxc_interned(port);
    for (unsigned i = 0; i < statements->spans->len; i++) {
        const span statement = span_at(statements, i);
        const int at = find_word(statements, statement, zxc_interned(label));
        if (at == NOWHERE || !is_any(statements, (unsigned)at + 1, statements->is_vhdl ? " : " : " ( [ "))
            continue;
        if (other && !has_statement(other, statement))
            return edited_line(statements, statement, other, word);
        const int named = find_word(statements, statement, word);
        return (zxc_driver){.place = place_at(statements, (unsigned)(named == NOWHERE ? at : named))};
    }
    return (zxc_driver){0};
}

static bool is_in_any(const GPtrArray *texts, span statement) {
    for (guint i = 0; i < texts->len; i++)
        if (has_statement(texts->pdata[i], statement))
            return true;
    return false;
}

const char *zxc_statements_unlisted_read(const zxc_statements *statements, const GPtrArray *others, GHashTable *signals,
                                         zxc_hdl_line *place) {
    for (unsigned i = 0; !statements->is_vhdl && i < statements->spans->len; i++) {
        const span block = span_at(statements, i);
        if (!is_any(statements, block.first, " always ") || !is_any(statements, block.first + 1, " @ ") ||
            is_any(statements, block.first + 2, " * ") || is_any(statements, block.first + 3, " * posedge negedge ") ||
            is_in_any(others, block))
            continue;
        const span list = {.first = block.first + 2, .end = after(statements, block.first + 2)};
        for (unsigned at = list.end; at < block.end; at++) {
            const char *word = word_at(statements, at);
            if (g_hash_table_contains(signals, word) && find_word(statements, list, word) == NOWHERE &&
                last_assignment(statements, block, word) == NOWHERE) {
                *place = place_at(statements, block.first);
                return word;
            }
        }
    }
    return NULL;
}
