/* A cursor on one line of source, and the errors that point into it. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* A stretch of a line. It is not terminated. */
typedef struct {
    const char *text;
    int length;
} zxc_asm_word;

typedef struct {
    const char *file;
    uint32_t line;
    const char *text; /* the whole line, in UTF-8 */
    const char *at;
    GError **error; /* takes the first failure; later ones are its echoes, and are
                       dropped */
} zxc_scanner;

/* Reports "file:line:column: message", and shows the line with a mark under
 * `at`. Returns false. */
bool zxc_scan_fail(const zxc_scanner *scanner, const char *at, const char *format, ...) G_GNUC_PRINTF(3, 4);
/* Fails at the cursor with "expected <what>", and says what stands there
 * instead. */
bool zxc_scan_expected(zxc_scanner *scanner, const char *what);

/* Each of these first moves past blanks. */

/* The next character, or '\0' at the end of the line and at a comment. */
char zxc_scan_peek(zxc_scanner *scanner);
/* Moves past `text` if it comes next. */
bool zxc_scan_text(zxc_scanner *scanner, const char *text);
/* Moves past `keyword`, in any letter case, if it comes next as a whole word.
 */
bool zxc_scan_keyword(zxc_scanner *scanner, const char *keyword);
/* Moves past a name: a label, a mnemonic or a register. Its length is 0 if none
 * comes next. */
zxc_asm_word zxc_scan_name(zxc_scanner *scanner);
/* Appends the bytes of the quoted string that comes next. */
bool zxc_scan_string(zxc_scanner *scanner, GByteArray *bytes);

/* Moves past one character, or a whole string. */
void zxc_scan_item(zxc_scanner *scanner);
/* Moves to the first of the `stops` that is in no string. False if the end of the line or a comment comes first. */
bool zxc_scan_to(zxc_scanner *scanner, const char *stops);

bool zxc_is_name_character(char c);
/* Compares in any letter case. */
bool zxc_word_is(zxc_asm_word word, const char *text);
