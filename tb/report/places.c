#include "tb/report/places.h"

#include <string.h>

#include "support/text.h"

enum { SHORT_LIST = 90, MOST_MNEMONICS = 16, NO_BYTE = -1 };

const char *zxc_page_prefix(zxc_page page) {
    static const char *const prefixes[ZXC_PAGE_COUNT] = {"", "CB ", "ED ", "DD ", "FD ", "DD CB ", "FD CB "};
    return prefixes[page];
}

static int byte_at(const char *text) {
    return g_ascii_isxdigit(text[0]) && g_ascii_isxdigit(text[1])
               ? g_ascii_xdigit_value(text[0]) << 4 | g_ascii_xdigit_value(text[1])
               : NO_BYTE;
}

/* The byte that ends "ED 4A" or "NextREG $7E". */
static int last_byte(const char *place) {
    const size_t length = strlen(place);
    return length == 2 || (length > 2 && strchr(" $", place[length - 3])) ? byte_at(place + length - 2) : NO_BYTE;
}

bool zxc_parse_opcode(const char *place, zxc_page *page, uint8_t *opcode) {
    *opcode = (uint8_t)last_byte(place);
    for (*page = ZXC_PAGE_BASE; *page < ZXC_PAGE_COUNT && last_byte(place) != NO_BYTE; (*page)++)
        if (g_str_has_prefix(place, zxc_page_prefix(*page)) && strlen(place) == strlen(zxc_page_prefix(*page)) + 2)
            return true;
    return false;
}

static int by_length(const void *a, const void *b) {
    const char *one = *(char *const *)a, *other = *(char *const *)b;
    return strlen(one) != strlen(other) ? (int)strlen(one) - (int)strlen(other) : strcmp(one, other);
}

static bool follows(const char *place, const char *before) {
    return last_byte(before) != NO_BYTE && last_byte(place) == last_byte(before) + 1 &&
           strlen(place) == strlen(before) && strncmp(place, before, strlen(place) - 2) == 0;
}

char *zxc_list_places(const GPtrArray *places) {
    g_autofree char **sorted = g_memdup2(places->pdata, places->len * sizeof *sorted);
    GString *text = g_string_new("");
    if (sorted)
        qsort(sorted, places->len, sizeof *sorted, by_length);
    for (unsigned first = 0, end = 0; first < places->len; first = end) {
        for (end = first + 1; end < places->len && follows(sorted[end], sorted[end - 1]);)
            end++;
        zxc_append_entry(text, ", ", sorted[first]);
        if (end - first > 1)
            g_string_append_printf(text, "-%02X", (unsigned)last_byte(sorted[end - 1]));
    }
    return g_string_free(text, false);
}

char *zxc_summarise_places(const GPtrArray *places) {
    g_autofree char *whole = zxc_list_places(places);
    if (strlen(whole) <= SHORT_LIST)
        return g_steal_pointer(&whole);
    g_autoptr(GPtrArray) mnemonics = g_ptr_array_new_with_free_func(g_free), others = g_ptr_array_new();
    for (unsigned i = 0; i < places->len; i++) {
        zxc_page page = ZXC_PAGE_BASE;
        uint8_t opcode = 0;
        zxc_instruction instruction;
        if (zxc_parse_opcode(places->pdata[i], &page, &opcode) &&
            zxc_instruction_describe(page, opcode, zxc_profile_named("z80n")->quirks, &instruction))
            zxc_add_line(mnemonics, "%.*s", (int)strcspn(instruction.text, " "), instruction.text);
        else
            g_ptr_array_add(others, places->pdata[i]);
    }
    GString *text = g_string_new("");
    if (mnemonics->len)
        g_string_printf(text, "%s opcodes", zxc_grouped(places->len - others->len).text);
    for (unsigned i = 0; i < mnemonics->len && mnemonics->len <= MOST_MNEMONICS; i++)
        g_string_append_printf(text, "%s %s", i ? "," : ":", (const char *)mnemonics->pdata[i]);
    if (mnemonics->len > MOST_MNEMONICS)
        g_string_append_printf(text, " of %u families", mnemonics->len);
    g_autofree char *rest = zxc_list_places(others);
    if (strlen(rest) > SHORT_LIST)
        g_string_append_printf(text, "%s%u other places", text->len ? "; " : "", others->len);
    else if (*rest)
        zxc_append_entry(text, "; ", rest);
    return g_string_free(text, false);
}

static const char ignored[] = " \t$+";

bool zxc_same_words(const char *a, const char *b) {
    for (;; a++, b++) {
        a += strspn(a, ignored);
        b += strspn(b, ignored);
        if (!*a || g_ascii_tolower(*a) != g_ascii_tolower(*b))
            return !*a && !*b;
    }
}

bool zxc_entry_names_place(const char *entry, const char *place) {
    const char *dash = strrchr(entry, '-');
    if (zxc_same_words(entry, place) || !dash || last_byte(place) == NO_BYTE)
        return zxc_same_words(entry, place);
    g_autofree char *first = g_strstrip(g_strndup(entry, (size_t)(dash - entry))),
                    *last = g_strstrip(g_strdup(dash + 1));
    if (last_byte(first) == NO_BYTE || last_byte(place) < last_byte(first) || last_byte(place) > last_byte(last))
        return false;
    memcpy(first + strlen(first) - 2, place + strlen(place) - 2, 2);
    return zxc_same_words(first, place);
}
