/* Finds an instruction's operands and results by trying it on the model, so that no list of them can fall out of date.
 */
#pragma once

#include "model/cpu/instructions.h"

/* All that an instruction can take in. Each is a word, though it may use one byte alone. */
typedef enum zxc_word {
    ZXC_WORD_AF,
    ZXC_WORD_BC,
    ZXC_WORD_DE,
    ZXC_WORD_HL,
    ZXC_WORD_IX,
    ZXC_WORD_IY,
    ZXC_WORD_SP,
    ZXC_WORD_PC,
    ZXC_WORD_IMMEDIATE, /* the operand bytes of the instruction, the first lowest */
    ZXC_WORD_DATA,      /* the bytes that it reads after its own */
    ZXC_WORDS,
    ZXC_REGISTER_WORDS = ZXC_WORD_IMMEDIATE
} zxc_word;

typedef struct zxc_values {
    uint16_t words[ZXC_WORDS];
} zxc_values;

/* A byte or a word. */
typedef struct zxc_operand {
    zxc_word word;
    unsigned shift, bits;
    bool is_address; /* it changes nothing but an address on the bus */
} zxc_operand;

typedef struct zxc_operation {
    zxc_quirks quirks;
    uint8_t code[ZXC_MAX_INSTRUCTION_BYTES];
    unsigned length, first_immediate, immediates;

    /* F is in neither list. */
    zxc_operand operands[ZXC_WORDS], results[ZXC_WORDS];
    unsigned operand_count, result_count;
    bool takes_flags, changes_flags;
} zxc_operation;

typedef struct zxc_walked_execution {
    zxc_values after;
    uint8_t bytes[ZXC_MAX_CYCLES]; /* all that it read, its opcode too */
    unsigned byte_count, tstates;
    uint64_t addresses, outputs; /* digests of its data cycles */
} zxc_walked_execution;

zxc_operation zxc_find_operands(zxc_page page, uint8_t opcode, zxc_quirks quirks);
zxc_walked_execution zxc_execute(const zxc_operation *operation, const zxc_values *before);

static inline unsigned zxc_operand_get(const zxc_values *values, const zxc_operand *operand) {
    return (unsigned)values->words[operand->word] >> operand->shift & ((1U << operand->bits) - 1);
}

static inline void zxc_operand_set(zxc_values *values, const zxc_operand *operand, unsigned value) {
    const unsigned mask = ((1U << operand->bits) - 1) << operand->shift;
    values->words[operand->word] =
        (uint16_t)((values->words[operand->word] & ~mask) | (value << operand->shift & mask));
}
