/* The operands of an instruction, as the source writes them. */
#pragma once

#include "tb/program/asm/expression.h"

enum { ZXC_MAX_OPERANDS = 3 };

typedef enum {
    ZXC_OPERAND_NAME,    /* a register or a condition */
    ZXC_OPERAND_POINTER, /* (HL) */
    ZXC_OPERAND_INDEXED, /* (IX+5) */
    ZXC_OPERAND_VALUE,
    ZXC_OPERAND_ADDRESS /* (1234) */
} zxc_operand_kind;

typedef struct {
    zxc_operand_kind kind;
    const char *name; /* from zxc_operand_name, so that pointers can be compared */
    int32_t value;
    const char *at;
} zxc_asm_operand;

typedef struct {
    zxc_asm_operand item[ZXC_MAX_OPERANDS];
    int count;
} zxc_operands;

/* The one spelling of a register or a condition, or NULL. */
const char *zxc_operand_name(zxc_asm_word word);
bool zxc_is_register(zxc_asm_word word);

/* Reads up to the end of the statement. P, M, Z and the like are conditions
 * only before a comma, or anywhere with `lone_condition`; elsewhere they can be
 * labels. */
bool zxc_scan_operands(zxc_scanner *scanner, const zxc_expression_scope *scope, bool lone_condition,
                       zxc_operands *operands);

/* Whether the end of the line, a comment or the colon between two statements
 * comes next. */
bool zxc_scan_at_statement_end(zxc_scanner *scanner);
