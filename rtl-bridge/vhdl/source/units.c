#include "rtl-bridge/vhdl/source/units.h"

#include <string.h>

static const struct {
    const char *pattern;
    zxc_unit_kind kind;
    unsigned name, is;
} headings[] = {
    {"entity ? is", ZXC_UNIT_ENTITY, 1, 2},
    {"architecture ? of ? is", ZXC_UNIT_ARCHITECTURE, 3, 4},
    {"package body ? is", ZXC_UNIT_PACKAGE_BODY, 2, 3},
    {"package|context ? is", ZXC_UNIT_PACKAGE, 1, 2},
    {"configuration ? of ? is", ZXC_UNIT_PACKAGE, 1, 4},
};

void zxc_unit_free(void *data) {
    zxc_unit *unit = data;
    g_hash_table_unref(unit->edits);
    g_hash_table_unref(unit->repairs);
    g_free(unit);
}

static zxc_unit *unit_at(const zxc_vhdl_file *file, unsigned index) {
    for (size_t i = 0; i < G_N_ELEMENTS(headings); i++) {
        if (zxc_tokens_match(file, index, headings[i].pattern)) {
            zxc_unit *unit = g_new(zxc_unit, 1);
            *unit = (zxc_unit){.file = file,
                               .kind = headings[i].kind,
                               .name = zxc_token_at(file, index + headings[i].name)->word,
                               .keyword = index,
                               .is = index + headings[i].is,
                               .end = file->tokens->len,
                               .edits = g_hash_table_new_full(NULL, NULL, NULL, g_free),
                               .repairs = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL)};
            return unit;
        }
    }
    return NULL;
}

void zxc_find_units(const zxc_vhdl_file *file, GPtrArray *units) {
    zxc_unit *last = NULL;
    unsigned context = 0; /* where the latest run of library and use clauses began */
    for (unsigned index = 0; index < file->tokens->len;) {
        zxc_unit *unit = unit_at(file, index);
        if (unit) {
            unit->first = last ? context : 0;
            if (last)
                last->end = context;
            g_ptr_array_add(units, unit);
            last = unit;
        }
        bool is_clause = !unit && zxc_tokens_match(file, index, "library|use|context");
        index = zxc_tokens_find(file, index, file->tokens->len, ";") + 1;
        context = is_clause ? context : index;
    }
}

static const char *text_of(const zxc_unit *unit, unsigned index) {
    const char *edited = g_hash_table_lookup(unit->edits, GUINT_TO_POINTER(index));
    return edited ? edited : zxc_token_at(unit->file, index)->text;
}

void zxc_unit_replace(zxc_unit *unit, unsigned first, unsigned end, const char *text) {
    for (unsigned i = first; i < end; i++)
        g_hash_table_insert(unit->edits, GUINT_TO_POINTER(i), g_strdup(i == first ? text : ""));
}

void zxc_unit_prepend(zxc_unit *unit, unsigned index, const char *text) {
    g_hash_table_insert(unit->edits, GUINT_TO_POINTER(index), g_strconcat(text, " ", text_of(unit, index), NULL));
}

void zxc_unit_append(zxc_unit *unit, unsigned index, const char *text) {
    g_hash_table_insert(unit->edits, GUINT_TO_POINTER(index), g_strconcat(text_of(unit, index), " ", text, " ", NULL));
}

static void append_latin1(GString *copy, const char *text) {
    for (const char *c = text; *c; c++) {
        unsigned char byte = (unsigned char)*c, next = (unsigned char)c[1];
        bool two_bytes = (byte == 0xC2 || byte == 0xC3) && (next & 0xC0) == 0x80;
        g_string_append_c(copy, (char)(two_bytes ? byte << 6 | (next & 0x3F) : byte));
        c += two_bytes;
    }
}

/* Writes tokens up to the last that begins at or before a place, and returns its index. */
static unsigned lay_out(const zxc_unit *unit, GString *copy, unsigned last_line, unsigned last_column) {
    unsigned line = 1, column = 1; /* in the original */
    size_t line_start = 0;
    for (unsigned i = unit->first; i < unit->end; i++) {
        const zxc_token *token = zxc_token_at(unit->file, i);
        for (; line < token->line; line++, column = 1)
            line_start = g_string_append_c(copy, '\n')->len;
        for (; column < token->column; column++)
            g_string_append_c(copy, ' ');
        if (line > last_line || (line == last_line && copy->len - line_start >= last_column))
            return i > unit->first ? i - 1 : i;
        append_latin1(copy, text_of(unit, i));
        column += (unsigned)strlen(token->text);
    }
    return unit->end - 1;
}

char *zxc_unit_copy(const zxc_unit *unit) {
    GString *copy = g_string_new(NULL);
    lay_out(unit, copy, G_MAXUINT, 0);
    return g_string_free(g_string_append_c(copy, '\n'), false);
}

unsigned zxc_unit_token_at(const zxc_unit *unit, unsigned line, unsigned column) {
    g_autoptr(GString) copy = g_string_new(NULL);
    return lay_out(unit, copy, line, column);
}

static void add_items(const zxc_vhdl_file *file, unsigned first, unsigned end, GArray *list) {
    unsigned colon = zxc_tokens_find(file, first, end, ":");
    if (colon == end)
        return;
    zxc_interface_item item = {.direction = ZXC_PORT_INPUT, .declaration = first, .end = end};
    if (zxc_tokens_match(file, colon + 1, "out|buffer|inout"))
        item.direction = zxc_tokens_match(file, colon + 1, "inout") ? ZXC_PORT_INOUT : ZXC_PORT_OUTPUT;
    item.type = colon + 1 + zxc_tokens_match(file, colon + 1, "in|out|buffer|inout");
    item.value = zxc_tokens_find(file, item.type, end, ":=");
    for (unsigned i = first + zxc_tokens_match(file, first, "signal|constant"); i < colon; i += 2) {
        item.name = zxc_token_at(file, i);
        g_array_append_val(list, item);
    }
}

GArray *zxc_interface_list(const zxc_vhdl_file *file, unsigned keyword, const char *which) {
    GArray *list = g_array_new(false, false, sizeof(zxc_interface_item));
    unsigned at = keyword + 2 + zxc_tokens_match(file, keyword + 2, "is");
    if (g_str_equal(which, "port") && zxc_tokens_match(file, at, "generic ("))
        at = zxc_token_at(file, at + 1)->partner + 2;
    if (zxc_tokens_match(file, at, which) && zxc_tokens_match(file, at + 1, "(")) {
        unsigned close = zxc_token_at(file, at + 1)->partner;
        for (unsigned first = at + 2, end = 0; first < close; first = end + 1) {
            end = zxc_tokens_find(file, first, close, ";");
            add_items(file, first, end, list);
        }
    }
    return list;
}

GArray *zxc_record_fields(const zxc_vhdl_file *file, unsigned index, zxc_port_direction direction) {
    GArray *list = g_array_new(false, false, sizeof(zxc_interface_item));
    unsigned close = zxc_tokens_find(file, index, file->tokens->len, "end");
    for (unsigned first = index + 1, end = 0; first < close; first = end + 1) {
        end = zxc_tokens_find(file, first, close, ";");
        add_items(file, first, end, list);
    }
    for (unsigned i = 0; i < list->len; i++)
        g_array_index(list, zxc_interface_item, i).direction = direction;
    return list;
}

const zxc_interface_item *zxc_interface_find(const GArray *list, const char *name) {
    for (unsigned i = 0; i < list->len; i++)
        if (!g_ascii_strcasecmp(g_array_index(list, zxc_interface_item, i).name->word, name))
            return &g_array_index(list, zxc_interface_item, i);
    return NULL;
}

const char *zxc_interface_type(const zxc_vhdl_file *file, const zxc_interface_item *item) {
    unsigned at = item->type;
    while (zxc_tokens_match(file, at, "? . ?"))
        at += 2;
    return zxc_token_at(file, at)->word;
}
