/* Turns the text of one instruction into bytes, by matching it with the model's
 * instruction table. */
#pragma once

#include "model/cpu/instructions.h"
#include "tb/program/asm/expression.h"

typedef struct {
    uint8_t bytes[ZXC_MAX_INSTRUCTION_BYTES];
    const zxc_instruction *instruction;
} zxc_encoding;

bool zxc_is_mnemonic(zxc_asm_word word);
/* The mnemonic that a mistyped word probably meant, or NULL. */
const char *zxc_suggest_mnemonic(zxc_asm_word word);

/* Reads the operands that follow a mnemonic. An operand that is out of range is
 * reported through the scanner, but still gives true and an encoding: its value
 * may change in the next pass, and its size must not. */
bool zxc_encode_instruction(zxc_scanner *scanner, const zxc_expression_scope *scope, zxc_asm_word mnemonic,
                            zxc_encoding *encoding);

/* Reports a value that is neither a signed nor an unsigned number of that many
 * bits. */
void zxc_check_width(const zxc_scanner *scanner, const char *at, int32_t value, int bits);
