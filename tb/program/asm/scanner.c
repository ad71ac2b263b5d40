#include "tb/program/asm/scanner.h"

#include "support/error.h"

#include <string.h>

enum { LONGEST_LINE_SHOWN = 160, LONGEST_WORD_SHOWN = 24, LAST_LATIN1 = 0xFF };

/* Tabs are kept so that the mark lines up; other control characters could drive
 * the terminal. */
static void show_line(const zxc_scanner *scanner, const char *at, GString *message) {
    g_string_append(message, "\n    ");
    for (const char *c = scanner->text; *c; c = g_utf8_next_char(c)) {
        gunichar character = g_utf8_get_char(c);
        g_string_append_unichar(message, character != '\t' && g_unichar_iscntrl(character) ? '?' : character);
    }
    g_string_append(message, "\n    ");
    for (const char *c = scanner->text; c < at; c = g_utf8_next_char(c))
        g_string_append_c(message, *c == '\t' ? '\t' : ' ');
    g_string_append_c(message, '^');
}

bool zxc_scan_fail(const zxc_scanner *scanner, const char *at, const char *format, ...) {
    if (!scanner->error || *scanner->error)
        return false;
    g_autoptr(GString) message = g_string_new(NULL);
    g_string_printf(message, "%s:%u:%ld: ", scanner->file, scanner->line,
                    g_utf8_strlen(scanner->text, at - scanner->text) + 1);
    va_list arguments;
    va_start(arguments, format);
    g_string_append_vprintf(message, format, arguments);
    va_end(arguments);
    if (strlen(scanner->text) <= LONGEST_LINE_SHOWN)
        show_line(scanner, at, message);
    return zxc_fail(scanner->error, "%s", message->str);
}

bool zxc_scan_expected(zxc_scanner *scanner, const char *what) {
    if (!zxc_scan_peek(scanner))
        return zxc_scan_fail(scanner, scanner->at, "expected %s before the end of the line", what);
    int length = 0;
    while (length < LONGEST_WORD_SHOWN && g_ascii_isgraph(scanner->at[length]))
        length++;
    if (length == 0) {
        return zxc_scan_fail(scanner, scanner->at, "expected %s, not the character U+%04X", what,
                             g_utf8_get_char(scanner->at));
    }
    return zxc_scan_fail(scanner, scanner->at, "expected %s, not '%.*s'", what, length, scanner->at);
}

char zxc_scan_peek(zxc_scanner *scanner) {
    static const char no_break_space[] = "\xC2\xA0"; /* comes with text pasted from a manual */
    for (;;)
        if (g_ascii_isspace(*scanner->at))
            scanner->at++;
        else if (scanner->at[0] == no_break_space[0] && scanner->at[1] == no_break_space[1])
            scanner->at += 2;
        else
            break;
    if (scanner->at[0] == ';' || (scanner->at[0] == '/' && scanner->at[1] == '/'))
        return '\0';
    return *scanner->at;
}

bool zxc_scan_text(zxc_scanner *scanner, const char *text) {
    if (zxc_scan_peek(scanner) != text[0] || !g_str_has_prefix(scanner->at, text))
        return false;
    scanner->at += strlen(text);
    return true;
}

bool zxc_scan_keyword(zxc_scanner *scanner, const char *keyword) {
    size_t length = strlen(keyword);
    zxc_scan_peek(scanner);
    if (g_ascii_strncasecmp(scanner->at, keyword, length) != 0 || zxc_is_name_character(scanner->at[length]))
        return false;
    scanner->at += length;
    return true;
}

bool zxc_is_name_character(char c) {
    return g_ascii_isalnum(c) || c == '_' || c == '.' || c == '?' || c == '@';
}

zxc_asm_word zxc_scan_name(zxc_scanner *scanner) {
    char first = zxc_scan_peek(scanner);
    zxc_asm_word name = {scanner->at, 0};
    if (zxc_is_name_character(first) && !g_ascii_isdigit(first)) {
        while (zxc_is_name_character(*scanner->at) || *scanner->at == '$') {
            scanner->at++;
            name.length++;
        }
    }
    return name;
}

void zxc_scan_item(zxc_scanner *scanner) {
    const char *at = scanner->at;
    /* After a letter or a digit, an apostrophe is that of AF' or of a number. */
    if (*at == '"' || (*at == '\'' && (at == scanner->text || !g_ascii_isalnum(at[-1]))))
        for (at++; *at && *at != *scanner->at; at++)
            at += *scanner->at == '"' && at[0] == '\\' && at[1];
    scanner->at = at + (*at != '\0');
}

bool zxc_scan_to(zxc_scanner *scanner, const char *stops) {
    while (zxc_scan_peek(scanner) && !strchr(stops, *scanner->at))
        zxc_scan_item(scanner);
    return zxc_scan_peek(scanner);
}

bool zxc_word_is(zxc_asm_word word, const char *text) {
    return g_ascii_strncasecmp(word.text, text, (gsize)word.length) == 0 && text[word.length] == '\0';
}

static bool scan_escape(zxc_scanner *scanner, gunichar *character) {
    static const char letters[] = "0abdefnrtv\\\"'?";
    static const char meanings[] = "\0\a\b\x7F\x1B\f\n\r\t\v\\\"'?";
    const char *at = scanner->at;
    if (at[0] == 'x' && g_ascii_isxdigit(at[1]) && g_ascii_isxdigit(at[2])) {
        *character = (gunichar)(g_ascii_xdigit_value(at[1]) << 4 | g_ascii_xdigit_value(at[2]));
        scanner->at += 3;
        return true;
    }
    const char *letter = *at ? strchr(letters, g_ascii_tolower(*at)) : NULL;
    if (!letter)
        return zxc_scan_fail(scanner, at - 1, "unknown escape; write \\\\ for a backslash");
    *character = (gunichar)meanings[letter - letters];
    scanner->at++;
    return true;
}

/* Double quotes take backslash escapes; in single quotes only '' is special.
 * Characters become their Latin-1 codes, so that the bytes do not depend on how
 * the source was saved. */
bool zxc_scan_string(zxc_scanner *scanner, GByteArray *bytes) {
    char quote = zxc_scan_peek(scanner);
    const char *start = scanner->at++;
    for (;;) {
        const char *here = scanner->at;
        if (!*here)
            return zxc_scan_fail(scanner, start, "this string has no closing quote");
        gunichar character = g_utf8_get_char(here);
        scanner->at = g_utf8_next_char(here);
        if (*here == quote) {
            if (quote == '"' || *scanner->at != quote)
                return true;
            scanner->at++;
        } else if (*here == '\\' && quote == '"' && !scan_escape(scanner, &character)) {
            return false;
        }
        if (character > LAST_LATIN1)
            return zxc_scan_fail(scanner, here, "the character U+%04X does not fit in a byte", character);
        uint8_t byte = (uint8_t)character;
        g_byte_array_append(bytes, &byte, 1);
    }
}
