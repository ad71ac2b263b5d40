/* VHDL as a list of tokens. Comments, and all that lies between translate_off and translate_on, are left out. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef enum {
    ZXC_TOKEN_END, /* what lies before the first token and after the last */
    ZXC_TOKEN_NAME,
    ZXC_TOKEN_LITERAL,
    ZXC_TOKEN_SYMBOL,
} zxc_token_kind;

typedef struct {
    zxc_token_kind kind;
    unsigned line, column;
    const char *text; /* as written */
    const char *word; /* a name in lower case; otherwise the same as `text` */
    unsigned partner; /* for a bracket, the index of the other; for any other token, or if there is none, its own */
} zxc_token;

typedef struct {
    char *path;
    GArray *tokens;
    GStringChunk *words;
    bool is_stand_in; /* it begins with ZXC_STAND_IN_MARK */
} zxc_vhdl_file;

/* A file that begins so is preferred to any other that has a unit of the same name. */
#define ZXC_STAND_IN_MARK "-- zxcosim: stand-in"

/* Never fails: it is for GHDL to say what is wrong with the text. */
zxc_vhdl_file *zxc_vhdl_file_new(const char *path, const char *text);
void zxc_vhdl_file_free(zxc_vhdl_file *file);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_vhdl_file, zxc_vhdl_file_free)

/* Any index may be asked for, so `index - 1` and `index + 2` need no check. */
const zxc_token *zxc_token_at(const zxc_vhdl_file *file, unsigned index);

/* Whether the tokens from `index` on match the pattern: words parted by spaces, where "?" is any name and "a|b" is
 * either word. */
bool zxc_tokens_match(const zxc_vhdl_file *file, unsigned index, const char *pattern);

/* The first index from `index` on, outside any brackets that open there, that matches; or else `end`. */
unsigned zxc_tokens_find(const zxc_vhdl_file *file, unsigned index, unsigned end, const char *pattern);

/* The tokens on one line. The caller frees it. */
char *zxc_tokens_text(const zxc_vhdl_file *file, unsigned first, unsigned end);
