/* The one table that describes each instruction as a list of machine cycles. */
#pragma once

#include "model/cpu/instructions.h"
#include "model/cpu/registers.h"

enum cycle_kind {
    CYCLE_END, /* the instruction is over */
    CYCLE_FETCH,
    CYCLE_READ,
    CYCLE_WRITE,
    CYCLE_IN,
    CYCLE_OUT,
    CYCLE_IDLE,
    CYCLE_NEXTREG,        /* a read, with the NEXTREG write beside it */
    CYCLE_READ_THEN_DE,   /* a read whose address gives way to DE in T2 */
    CYCLE_READ_EARLY,     /* a read that samples on the rising edge of T3 */
    CYCLE_WRITE_UNLESS_A, /* becomes a read if the byte equals A */
    CYCLE_KINDS
};

/* What a machine cycle does once its byte has come or gone. Y, Z and P are the registers that the opcode's fields name,
 * and HL may stand for IX or IY. */
enum operation {
    NOTHING,
    /* prefixes and addresses */
    SELECT_CB,
    SELECT_ED,
    SELECT_INDEX,
    DISPLACE,
    DECODE_INDEXED_CB,
    /* loads */
    MOVE_Y_Z,
    LOAD_P,
    TAKE_P,
    LOAD_STACKED_P,
    TAKE_STACKED_P,
    LOAD_SP_FROM_HL,
    WZ_AFTER_P,
    WZ_AFTER_BC,
    A_INTO_W,
    STORED_A_AT_P,
    LOAD_I_OR_R,
    LOAD_A_FROM_I_OR_R,
    EXCHANGE_AF,
    EXCHANGE_PAIRS,
    EXCHANGE_DE_HL,
    LOAD_HL_FROM_WZ,
    /* arithmetic and logic */
    ADD_A,
    ADC_A,
    SUB_A,
    SBC_A,
    AND_A,
    XOR_A,
    OR_A,
    CP_A,
    INCREMENT_Y,
    DECREMENT_Y,
    INCREMENT_P,
    DECREMENT_P,
    ADD_HL_P,
    ADC_HL_P,
    SBC_HL_P,
    ROTATE_A,
    DECIMAL_ADJUST,
    COMPLEMENT_A,
    NEGATE_A,
    CARRY_FLAG,
    ROTATE_DIGITS,
    SHIFT_Z,
    TEST_BIT_Z,
    CHANGE_BIT_Z,
    /* jumps and control */
    JUMP,
    JUMP_IF,
    JUMP_TO_HL,
    JUMP_RELATIVE,
    END_UNLESS_JR,
    END_UNLESS_DJNZ,
    END_UNLESS_CALL,
    END_UNLESS_RET,
    RESTART,
    RETURN_FROM_INTERRUPT,
    ADDRESS_VECTOR,
    JUMP_TO_NMI,
    DISABLE_INTERRUPTS,
    ENABLE_INTERRUPTS,
    SELECT_MODE,
    HALT_CPU,
    /* I/O */
    INPUT_Y,
    OUTPUT_Y,
    /* blocks */
    BLOCK_MOVE,
    BLOCK_COMPARE,
    BLOCK_IN,
    BLOCK_OUT_BEGIN,
    BLOCK_OUT,
    BLOCK_REPEAT,
    /* Z80N */
    Z80N_REGISTERS,
    COPY_LOW_TO_HIGH,
    Z80N_BLOCK_MOVE,
    OPERATION_COUNT
};

typedef struct zxc_cycle {
    uint8_t kind, tstates;
    uint8_t pair;  /* the address is this pair plus `offset` */
    int8_t offset; /* and then the pair moves by `step` */
    int8_t step;
    uint8_t half; /* where the byte goes to or comes from */
    uint8_t operation;
    bool may_end; /* the operation can make this the last cycle */
} zxc_cycle;

/* Bits of a CPU's mode, beside its quirks. */
#define MODE_INDEXED ZXC_QUIRK(63)
#define MODE_IM0 ZXC_QUIRK(61) /* the instruction comes from an interrupting device */
#define MODE_NO_Z80N ZXC_QUIRK(62)

typedef struct zxc_form {
    /* As zxc_instruction's text, with marks that the opcode's fields fill: see instructions.c. */
    const char *text;
    zxc_cycle cycles[ZXC_MAX_CYCLES]; /* from the fetch of the opcode itself */
    zxc_quirks when;                  /* with any of these in the mode, another form applies */
    uint8_t instead;
} zxc_form;

/* The responses to interrupts are forms too. */
enum { FORM_NOTHING, FORM_HALTED, FORM_NMI, FORM_IM2, FORM_IM0_CALL, FIRST_OPCODE_FORM };

extern const zxc_form zxc_forms[];
extern const uint8_t *const zxc_opcode_maps[ZXC_PAGE_COUNT];

static inline zxc_cycle_kind public_kind(enum cycle_kind kind) {
    switch (kind) {
    case CYCLE_FETCH: return ZXC_CYCLE_FETCH;
    case CYCLE_WRITE:
    case CYCLE_WRITE_UNLESS_A: return ZXC_CYCLE_WRITE;
    case CYCLE_IN: return ZXC_CYCLE_IN;
    case CYCLE_OUT: return ZXC_CYCLE_OUT;
    case CYCLE_IDLE: return ZXC_CYCLE_IDLE;
    default: return ZXC_CYCLE_READ;
    }
}

static inline zxc_quirks mode_of(zxc_quirks quirks) {
    quirks &= ~(MODE_INDEXED | MODE_NO_Z80N | MODE_IM0);
    return quirks & ZXC_QUIRK_Z80N_OPCODES ? quirks : quirks | MODE_NO_Z80N;
}

static inline const zxc_form *form_of(unsigned page, unsigned opcode, zxc_quirks mode) {
    const zxc_form *form = &zxc_forms[zxc_opcode_maps[page][opcode]];
    while (form->when & mode)
        form = &zxc_forms[form->instead];
    return form;
}
