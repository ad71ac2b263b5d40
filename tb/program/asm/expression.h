/* Numbers and expressions, in the notations of both dialects. Arithmetic is
 * signed and 32 bits wide. */
#pragma once

#include "tb/program/asm/scanner.h"

enum { ZXC_EXPRESSION_MAX_DEPTH = 64 };

typedef struct {
    /* Gives a symbol's value, or reports through the scanner why it has none. */
    bool (*look_up)(void *context, zxc_scanner *scanner, zxc_asm_word name, int32_t *value);
    void *context;
    int32_t here;       /* the value of $ */
    bool left_to_right; /* as on the TRS-80, & binds as tightly as + and - */
    bool condition;     /* a lone < compares; elsewhere it shifts */
} zxc_expression_scope;

/* Evaluates the longest expression that begins at the cursor, and moves past
 * it. */
bool zxc_scan_expression(zxc_scanner *scanner, const zxc_expression_scope *scope, int32_t *value);
