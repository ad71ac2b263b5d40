#include <string.h>

#include "rtl-bridge/sources/lexemes.h"
#include "rtl-bridge/sources/outline.h"

typedef struct {
    const char *text;
    GArray *words;    /* of zxc_lexeme: the module's, without conditional directives */
    GArray *partners; /* of guint: for an opening bracket the index of the closing one, else its own */
    zxc_outline *outline;
} reader;

/* The words from `first` up to `end`. */
typedef struct {
    guint first, end;
} span;

static zxc_lexeme word_at(const reader *in, guint index) {
    return index < in->words->len ? g_array_index(in->words, zxc_lexeme, index) : (zxc_lexeme){ZXC_LEXEME_END, "", 0};
}

static bool is(const reader *in, guint index, const char *text) {
    return zxc_lexeme_is(word_at(in, index), text);
}

static bool is_name(const reader *in, guint index) {
    const zxc_lexeme word = word_at(in, index);
    return word.kind == ZXC_LEXEME_WORD && !g_ascii_isdigit(word.start[0]) && !strchr("`$", word.start[0]);
}

static const char *name_at(const reader *in, guint index) {
    g_autofree char *name = zxc_lexeme_text(word_at(in, index));
    return g_string_chunk_insert_const(in->outline->texts, name);
}

/* The index after a word, or after the whole of a bracket. */
static guint after(const reader *in, guint index) {
    return (index < in->partners->len ? g_array_index(in->partners, guint, index) : index) + 1;
}

static guint find(const reader *in, span within, const char *text) {
    while (within.first < within.end && !is(in, within.first, text))
        within.first = after(in, within.first);
    return MIN(within.first, within.end);
}

/* What a bracket holds, cut at its commas. */
static GArray *items_of(const reader *in, guint bracket) {
    GArray *items = g_array_new(FALSE, FALSE, sizeof(span));
    const guint close = after(in, bracket) - 1;
    for (span item = {bracket + 1, 0}; close > bracket + 1 && item.first <= close; item.first = item.end + 1) {
        item.end = find(in, (span){item.first, close}, ",");
        g_array_append_val(items, item);
    }
    return items;
}

static zxc_connection connection_to(const reader *in, const char *formal, span actual) {
    const bool is_inverted = is(in, actual.first, "!") || is(in, actual.first, "~");
    const guint name = actual.first + is_inverted;
    return (zxc_connection){formal, name + 1 == actual.end && is_name(in, name) ? name_at(in, name) : NULL, is_inverted,
                            actual.first >= actual.end};
}

/* Returns whether the list has .* */
static bool read_connections(const reader *in, guint bracket, GArray *list) {
    g_autoptr(GArray) items = items_of(in, bracket);
    bool connects_all = false;
    for (const span *item = (span *)(void *)items->data; items->len && item < &g_array_index(items, span, items->len);
         item++) {
        if (!is(in, item->first, "."))
            g_array_append_vals(list, (zxc_connection[]){connection_to(in, NULL, *item)}, 1);
        /* The branches of an `ifdef may put two connections between one pair of commas. */
        for (guint at = item->first; at < item->end && is(in, at, ".");) {
            const bool has_actual = is(in, at + 2, "(");
            const span actual = has_actual ? (span){at + 3, after(in, at + 2) - 1} : (span){at + 1, at + 2};
            if (is(in, at + 1, "*"))
                connects_all = true;
            else
                g_array_append_vals(list, (zxc_connection[]){connection_to(in, name_at(in, at + 1), actual)}, 1);
            at = has_actual ? after(in, at + 2) : at + 2;
        }
    }
    return connects_all;
}

/* "unit #(parameters) label [range] (ports), label (ports);" */
static void read_instances(const reader *in, guint unit) {
    const bool has_parameters = is(in, unit + 1, "#");
    if (is(in, unit, "module") || is(in, unit, "function") || is(in, unit, "task"))
        return;
    for (guint label = has_parameters ? after(in, unit + 2) : unit + 1; is_name(in, label);) {
        const guint ports = is(in, label + 1, "[") ? after(in, label + 1) : label + 1;
        if (!is(in, ports, "(") || !(is(in, after(in, ports), ";") || is(in, after(in, ports), ",")))
            return;
        zxc_instance *instance = zxc_outline_add_instance(in->outline, name_at(in, unit), name_at(in, label));
        instance->unit_at = (size_t)(word_at(in, unit).start - in->text);
        instance->unit_length = word_at(in, unit).length;
        instance->connects_all = read_connections(in, ports, instance->ports);
        if (has_parameters && is(in, unit + 2, "("))
            read_connections(in, unit + 2, instance->parameters);
        else if (has_parameters)
            g_array_append_val(instance->parameters, ((zxc_connection){0}));
        label = is(in, after(in, ports), ",") ? after(in, ports) + 1 : in->words->len;
    }
}

/* "defparam label.name = value, ...;" A file's modules may share a label, so the nearest instance is meant. */
static void read_defparam(const reader *in, guint keyword) {
    const guint end = find(in, (span){keyword, in->words->len}, ";");
    const gssize here = word_at(in, keyword).start - in->text;
    for (guint at = keyword + 1; at < end; at = find(in, (span){at, end}, ",") + 1) {
        zxc_instance *nearest = NULL;
        for (guint i = 0; is(in, at + 1, ".") && is(in, at + 3, "=") && i < in->outline->instances->len; i++) {
            zxc_instance *each = &g_array_index(in->outline->instances, zxc_instance, i);
            if (is(in, at, each->label) && (!nearest || (gssize)each->unit_at < here))
                nearest = each;
        }
        if (nearest)
            g_array_append_val(nearest->parameters, ((zxc_connection){.formal = name_at(in, at + 2)}));
    }
}

static void add_selections(const reader *in, guint target, const char *condition, span arm) {
    for (guint at = arm.first; at < arm.end; at++)
        if (is_name(in, at))
            g_array_append_val(in->outline->selections,
                               ((zxc_selection){name_at(in, target), condition, name_at(in, at)}));
}

/* The target is a name, or a concatenation of names whose parts match those of the arm. */
static void read_arm(const reader *in, guint target, const char *condition, span arm) {
    if (!is(in, target, "{")) {
        add_selections(in, target, condition, arm);
        return;
    }
    g_autoptr(GArray) targets = items_of(in, target), parts = items_of(in, arm.first);
    for (guint i = 0; is(in, arm.first, "{") && targets->len == parts->len && i < parts->len; i++)
        if (g_array_index(targets, span, i).first + 1 == g_array_index(targets, span, i).end)
            add_selections(in, g_array_index(targets, span, i).first, condition, g_array_index(parts, span, i));
}

/* "assign target = condition ? one : other;", or the same as a wire's declaration. */
static void read_selection(const reader *in, guint keyword) {
    const guint target = is(in, keyword + 1, "[") ? after(in, keyword + 1) : keyword + 1, equals = after(in, target);
    const guint end = is(in, equals, "=") ? find(in, (span){equals, in->words->len}, ";") : equals;
    const guint question = find(in, (span){equals, end}, "?"), colon = find(in, (span){question, end}, ":");
    if (colon == end || find(in, (span){colon, end}, "?") < end)
        return;
    g_autoptr(GString) text = g_string_new("");
    for (guint at = equals + 1; at < question; at++)
        g_string_append_len(text, word_at(in, at).start, (gssize)word_at(in, at).length);
    const char *condition = g_string_chunk_insert_const(in->outline->texts, text->str);
    read_arm(in, target, condition, (span){question + 1, colon});
    read_arm(in, target, condition, (span){colon + 1, end});
}

static void add_word(reader *in, zxc_lexeme word, GArray *open) {
    const guint index = in->words->len;
    g_array_append_val(in->words, word);
    g_array_append_val(in->partners, index);
    if (word.kind == ZXC_LEXEME_OTHER && strchr("([{", word.start[0])) {
        g_array_append_val(open, index);
    } else if (word.kind == ZXC_LEXEME_OTHER && strchr(")]}", word.start[0]) && open->len) {
        g_array_index(in->partners, guint, g_array_index(open, guint, open->len - 1)) = index;
        g_array_set_size(open, open->len - 1);
    }
}

static bool read_words(reader *in, const char *module) {
    g_autoptr(GArray) open = g_array_new(FALSE, FALSE, sizeof(guint));
    bool is_inside = !module;
    zxc_lexeme last = {ZXC_LEXEME_END, "", 0}, word;
    for (const char *cursor = in->text; (word = zxc_next_verilog_lexeme(&cursor)).kind != ZXC_LEXEME_END; last = word)
        if (!is_inside)
            is_inside = zxc_lexeme_is(last, "module") && zxc_lexeme_is(word, module);
        else if (module && zxc_lexeme_is(word, "endmodule"))
            break;
        else if (zxc_lexeme_is(word, "`ifdef") || zxc_lexeme_is(word, "`ifndef") || zxc_lexeme_is(word, "`elsif"))
            zxc_next_verilog_lexeme(&cursor);
        else if (!zxc_lexeme_is(word, "`else") && !zxc_lexeme_is(word, "`endif"))
            add_word(in, word, open);
    return is_inside;
}

zxc_outline *zxc_outline_verilog(const char *text, const char *module) {
    g_autoptr(zxc_outline) outline = zxc_outline_new(false);
    g_autoptr(GArray) words = g_array_new(FALSE, FALSE, sizeof(zxc_lexeme));
    g_autoptr(GArray) partners = g_array_new(FALSE, FALSE, sizeof(guint));
    g_autoptr(GHashTable) listed = g_hash_table_new(NULL, NULL);
    reader in = {text, words, partners, outline};
    if (!read_words(&in, module))
        return NULL;
    for (guint at = 0; at < words->len; at++) {
        if (!is_name(&in, at) || is(&in, at - 1, "."))
            continue;
        if (g_hash_table_add(listed, (gpointer)name_at(&in, at)))
            g_ptr_array_add(outline->signals, (gpointer)name_at(&in, at));
        if (is(&in, at, "assign") || is(&in, at, "wire"))
            read_selection(&in, at);
        else
            read_instances(&in, at);
    }
    for (guint at = 0; at < words->len; at++)
        if (is(&in, at, "defparam"))
            read_defparam(&in, at);
    return g_steal_pointer(&outline);
}
