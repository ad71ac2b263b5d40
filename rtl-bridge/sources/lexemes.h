/* HDL text cut into words, strings and single symbols, for a quick look at it. Comments are passed over. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef enum { ZXC_LEXEME_END, ZXC_LEXEME_WORD, ZXC_LEXEME_STRING, ZXC_LEXEME_OTHER } zxc_lexeme_kind;

/* It points into the text. A string's span leaves out the quotes. */
typedef struct {
    zxc_lexeme_kind kind;
    const char *start;
    size_t length;
} zxc_lexeme;

zxc_lexeme zxc_next_verilog_lexeme(const char **cursor);
zxc_lexeme zxc_next_vhdl_lexeme(const char **cursor);

/* A string is never equal. */
bool zxc_lexeme_is(zxc_lexeme word, const char *text);
bool zxc_lexeme_is_any_case(zxc_lexeme word, const char *text);

/* The caller frees these. */
char *zxc_lexeme_text(zxc_lexeme word);
char *zxc_lexeme_lower_text(zxc_lexeme word);
