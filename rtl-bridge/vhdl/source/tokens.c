#include "rtl-bridge/vhdl/source/tokens.h"

#include <string.h>

typedef struct {
    zxc_vhdl_file *file;
    const char *at, *line_start;
    unsigned line;
    bool skipping;
    GArray *open_brackets;
} lexer;

const zxc_token *zxc_token_at(const zxc_vhdl_file *file, unsigned index) {
    static const zxc_token end = {.kind = ZXC_TOKEN_END, .text = "", .word = ""};
    return index < file->tokens->len ? &g_array_index(file->tokens, zxc_token, index) : &end;
}

static bool is_name_character(char c) {
    return g_ascii_isalnum(c) || c == '_' || (unsigned char)c >= 0x80;
}

static size_t name_length(const char *text) {
    size_t length = 0;
    while (is_name_character(text[length]))
        length++;
    return length;
}

/* A doubled quote stands for itself. An unfinished string ends with its line. */
static size_t quoted_length(const char *text) {
    size_t length = 1;
    while (text[length] && text[length] != '\n') {
        if (text[length] == text[0] && text[length + 1] != text[0])
            return length + 1;
        length += text[length] == text[0] ? 2 : 1;
    }
    return length;
}

static void take_pragma(lexer *lex, const char *comment, size_t length) {
    static const char *const tools[] = {"pragma", "synopsys", "synthesis"};
    enum { LONGEST = 80 };
    g_autofree char *text = g_strstrip(g_ascii_strdown(comment, (gssize)MIN(length, LONGEST)));
    for (size_t i = 0; i < G_N_ELEMENTS(tools); i++) {
        if (g_str_has_prefix(text, tools[i])) {
            const char *order = g_strdelimit(g_strchug(text + strlen(tools[i])), " ", '_');
            if (g_str_has_prefix(order, "translate_o") || g_str_has_prefix(order, "synthesis_o"))
                lex->skipping = order[strlen("translate_o")] == 'f';
            return;
        }
    }
}

static void advance(lexer *lex, size_t length) {
    for (; length; length--) {
        if (*lex->at++ == '\n') {
            lex->line++;
            lex->line_start = lex->at;
        }
    }
}

/* After a name or a closing bracket, an apostrophe begins an attribute or a qualified expression. */
static bool begins_character(const lexer *lex) {
    const zxc_token *last = zxc_token_at(lex->file, lex->file->tokens->len - 1);
    const char *at = lex->at;
    bool qualifies =
        at[1] == '(' && (last->kind == ZXC_TOKEN_NAME || *last->text == ')') && at[2] == '\'' && at[3] && at[4] == '\'';
    return at[1] && at[1] != '\n' && at[2] == '\'' && !qualifies;
}

static size_t measure_token(const lexer *lex, zxc_token_kind *kind) {
    static const char *const pairs[] = {"<=", ">=", ":=", "=>", "/=", "**", "<>"};
    const char *at = lex->at;
    size_t length = name_length(at);
    *kind = ZXC_TOKEN_LITERAL;
    if (length && at[length] == '"' && (g_ascii_isdigit(*at) || (length == 1 && strchr("bodxBODX", *at))))
        return length + quoted_length(at + length);
    if (length || *at == '\\') {
        *kind = g_ascii_isdigit(*at) ? ZXC_TOKEN_LITERAL : ZXC_TOKEN_NAME;
        return length ? length : quoted_length(at);
    }
    if (*at == '"')
        return quoted_length(at);
    if (*at == '\'' && begins_character(lex))
        return strlen("'0'");
    *kind = ZXC_TOKEN_SYMBOL;
    for (size_t i = 0; i < G_N_ELEMENTS(pairs); i++)
        if (at[0] == pairs[i][0] && at[1] == pairs[i][1])
            return 2;
    return 1;
}

static void add_token(lexer *lex, zxc_token_kind kind, size_t length) {
    GArray *tokens = lex->file->tokens, *open = lex->open_brackets;
    zxc_token token = {.kind = kind, .line = lex->line, .column = (unsigned)(lex->at - lex->line_start) + 1};
    token.partner = tokens->len;
    token.word = token.text = g_string_chunk_insert_len(lex->file->words, lex->at, (gssize)length);
    if (kind == ZXC_TOKEN_NAME && *lex->at != '\\') {
        char *word = g_string_chunk_insert_len(lex->file->words, lex->at, (gssize)length);
        for (char *c = word; *c; c++)
            *c = g_ascii_tolower(*c);
        token.word = word;
    } else if (*lex->at == '(') {
        g_array_append_val(open, token.partner);
    } else if (*lex->at == ')' && open->len) {
        token.partner = g_array_index(open, unsigned, open->len - 1);
        g_array_index(tokens, zxc_token, token.partner).partner = tokens->len;
        g_array_set_size(open, open->len - 1);
    }
    g_array_append_val(tokens, token);
}

zxc_vhdl_file *zxc_vhdl_file_new(const char *path, const char *text) {
    zxc_vhdl_file *file = g_new(zxc_vhdl_file, 1);
    *file = (zxc_vhdl_file){g_strdup(path), g_array_new(false, false, sizeof(zxc_token)), g_string_chunk_new(4096),
                            !strncmp(text, ZXC_STAND_IN_MARK, strlen(ZXC_STAND_IN_MARK))};
    g_autoptr(GArray) open_brackets = g_array_new(false, false, sizeof(unsigned));
    lexer lex = {.file = file, .at = text, .line_start = text, .line = 1, .open_brackets = open_brackets};
    while (*lex.at) {
        size_t length = 1;
        if (lex.at[0] == '-' && lex.at[1] == '-') {
            length = strcspn(lex.at, "\n");
            take_pragma(&lex, lex.at + 2, length - 2);
        } else if (lex.at[0] == '/' && lex.at[1] == '*') {
            const char *end = strstr(lex.at + 2, "*/");
            length = end ? (size_t)(end + 2 - lex.at) : strlen(lex.at);
        } else if (!g_ascii_isspace(*lex.at) && !lex.skipping) {
            zxc_token_kind kind = ZXC_TOKEN_END;
            length = measure_token(&lex, &kind);
            add_token(&lex, kind, length);
        }
        advance(&lex, length);
    }
    return file;
}

void zxc_vhdl_file_free(zxc_vhdl_file *file) {
    g_free(file->path);
    g_array_unref(file->tokens);
    g_string_chunk_free(file->words);
    g_free(file);
}

bool zxc_tokens_match(const zxc_vhdl_file *file, unsigned index, const char *pattern) {
    bool matched = false;
    for (const char *at = pattern;; at++) {
        const zxc_token *token = zxc_token_at(file, index);
        size_t length = 0;
        while (at[length] && at[length] != ' ' && at[length] != '|')
            length++;
        matched =
            matched || (*at == '?' ? token->kind == ZXC_TOKEN_NAME
                                   : *token->word == *at && !strncmp(token->word, at, length) && !token->word[length]);
        at += length;
        if (*at == '|')
            continue;
        if (!matched || !*at)
            return matched;
        matched = false;
        index++;
    }
}

unsigned zxc_tokens_find(const zxc_vhdl_file *file, unsigned index, unsigned end, const char *pattern) {
    while (index < end && !zxc_tokens_match(file, index, pattern))
        index = MAX(index, zxc_token_at(file, index)->partner) + 1;
    return MIN(index, end);
}

char *zxc_tokens_text(const zxc_vhdl_file *file, unsigned first, unsigned end) {
    GString *text = g_string_new(NULL);
    for (unsigned i = first; i < end; i++) {
        const zxc_token *token = zxc_token_at(file, i), *last = zxc_token_at(file, i - 1);
        bool touches = token->line == last->line && token->column == last->column + strlen(last->text);
        g_string_append_printf(text, "%s%s", i == first || touches ? "" : " ", token->text);
    }
    return g_string_free(text, false);
}
