#include "rtl-bridge/sources/lexemes.h"

#include <string.h>

bool zxc_lexeme_is(zxc_lexeme word, const char *text) {
    return word.kind != ZXC_LEXEME_STRING && strlen(text) == word.length && strncmp(word.start, text, word.length) == 0;
}

bool zxc_lexeme_is_any_case(zxc_lexeme word, const char *text) {
    return word.kind != ZXC_LEXEME_STRING && strlen(text) == word.length &&
           g_ascii_strncasecmp(word.start, text, word.length) == 0;
}

char *zxc_lexeme_text(zxc_lexeme word) {
    return g_strndup(word.start, word.length);
}

char *zxc_lexeme_lower_text(zxc_lexeme word) {
    return g_ascii_strdown(word.start, (gssize)word.length);
}

static const char *skip_blanks_and_comments(const char *at, const char line_comment[2]) {
    for (;;) {
        if (g_ascii_isspace(*at)) {
            at++;
        } else if (at[0] == line_comment[0] && at[1] == line_comment[1]) {
            at += strcspn(at, "\n");
        } else if (at[0] == '/' && at[1] == '*') {
            const char *end = strstr(at + 2, "*/");
            at = end != NULL ? end + 2 : at + strlen(at);
        } else {
            return at;
        }
    }
}

static bool is_word_letter(char letter) {
    return g_ascii_isalnum(letter) || letter == '_' || letter == '$';
}

// A string that is never closed ends with its line.
static zxc_lexeme read_string(const char **cursor, bool has_escapes) {
    const char *start = *cursor + 1;
    const char *at = start;
    while (*at != '\0' && *at != '"' && *at != '\n')
        at += has_escapes && at[0] == '\\' && at[1] != '\0' ? 2 : 1;
    *cursor = *at == '"' ? at + 1 : at;
    return (zxc_lexeme){ZXC_LEXEME_STRING, start, (size_t)(at - start)};
}

static zxc_lexeme read_word_or_symbol(const char **cursor) {
    const char *start = *cursor;
    if (*start == '\0')
        return (zxc_lexeme){ZXC_LEXEME_END, start, 0};
    const char *at = start + 1;
    const bool is_word = is_word_letter(*start) || *start == '`';
    while (is_word && is_word_letter(*at))
        at++;
    *cursor = at;
    return (zxc_lexeme){is_word ? ZXC_LEXEME_WORD : ZXC_LEXEME_OTHER, start, (size_t)(at - start)};
}

zxc_lexeme zxc_next_verilog_lexeme(const char **cursor) {
    *cursor = skip_blanks_and_comments(*cursor, "//");
    if (**cursor == '"')
        return read_string(cursor, true);
    if (**cursor == '\\') { // an escaped name, which runs to the next blank
        const zxc_lexeme name = {ZXC_LEXEME_WORD, *cursor + 1, strcspn(*cursor + 1, " \t\r\n")};
        *cursor = name.start + name.length;
        return name;
    }
    return read_word_or_symbol(cursor);
}

zxc_lexeme zxc_next_vhdl_lexeme(const char **cursor) {
    const char *at = skip_blanks_and_comments(*cursor, "--");
    *cursor = at;
    if (*at == '"')
        return read_string(cursor, false);
    if (at[0] == '\'' && at[1] != '\0' && at[2] == '\'') {
        *cursor = at + 3;
        return (zxc_lexeme){ZXC_LEXEME_STRING, at + 1, 1};
    }
    return read_word_or_symbol(cursor);
}
