#include "model/cpu/table.h"

/* clang-format off */

/* _M is a form with (HL), and _X its twin with (IX+d). */
enum {
    NOP = FIRST_OPCODE_FORM, PRE_CB, PRE_CB_X, PRE_CB_X_EARLY, PRE_ED, PRE_XY,
    LD_RR, LD_RN, LD_RM, LD_RX, LD_MR, LD_XR, LD_MN, LD_XN, LD_A_P, LD_P_A, LD_A_NN, LD_NN_A,
    LD_PN, LD_P_NN, LD_NN_P, LD_SP_HL, PUSH, POP, EX_AF, EXX, EX_DE_HL, EX_SP, EX_SP_BY_BYTE,
    ADD_R, ADD_M, ADD_X, ADD_N, ADC_R, ADC_M, ADC_X, ADC_N, SUB_R, SUB_M, SUB_X, SUB_N, SBC_R, SBC_M, SBC_X, SBC_N,
    AND_R, AND_M, AND_X, AND_N, XOR_R, XOR_M, XOR_X, XOR_N, OR_R, OR_M, OR_X, OR_N, CP_R, CP_M, CP_X, CP_N,
    INC_R, INC_M, INC_X, DEC_R, DEC_M, DEC_X, INC_P, DEC_P, ADD_HL, ROT_A, DAA, CPL, SCF, CCF,
    JP, JP_CC, JP_HL, JR, JR_CC, DJNZ, CALL, CALL_CC, RET, RET_CC, RST, DI, EI, HALT, IN_N, OUT_N,
    ROT_R, ROT_M, ROT_X, BIT_R, BIT_M, BIT_X, SET_R, SET_M, SET_X,
    IN_C, OUT_C, SBC_HL, ADC_HL, NEG, RETN, RETI, IM, LD_I_A, LD_R_A, LD_A_I, LD_A_R, RRD, RLD,
    LDI, LDIR, CPI, CPIR, INI, INIR, OUTI, OTIR, OTIR_SHOWING_HL,
    SWAPNIB, MIRROR, TEST, BSLA, BSRA, BSRL, BSRF, BRLC, MUL, ADD_P_A, ADD_P_NN, PUSH_NN, OUTINB, NEXTREG_N,
    NEXTREG_A, PIXELDN, PIXELAD, SETAE, JP_C, LDIX, LDWS, LDIRX, LDDRX, LDIRSCALE, LDPIRX, LDPIRX_SHOWING_DE,
};

/* Addresses: a pair, what is added for this cycle, and how the pair then moves. */
#define AT(pair)   pair, 0, 0
#define NEXT(pair) pair, 0, 1
#define OPERAND    NEXT(PC)
#define POPPED     NEXT(SP)
#define PUSHED     SP, -1, -1
#define ABOVE_SP   SP, 1, 0
#define LAST_BYTE  PC, -1, 0

/* Machine cycles: T-states, address, the byte's register, and optionally an operation and MAY_END. */
#define FETCH(t, ...)     {CYCLE_FETCH, t, OPERAND, LOW, __VA_ARGS__}
#define READ(t, ...)      {CYCLE_READ, t, __VA_ARGS__}
#define WRITE(t, ...)     {CYCLE_WRITE, t, __VA_ARGS__}
#define IN(t, ...)        {CYCLE_IN, t, __VA_ARGS__}
#define OUT(t, ...)       {CYCLE_OUT, t, __VA_ARGS__}
#define IDLE(t, ...)      {CYCLE_IDLE, t, AT(BUS), LOW, __VA_ARGS__}
#define IDLE_AT(t, ...)   {CYCLE_IDLE, t, __VA_ARGS__}
#define MAY_END           true

/* Runs of cycles that many instructions share. */
#define M1                FETCH(4, NOTHING)
#define ADDRESS           READ(3, OPERAND, Z), READ(3, OPERAND, W)
#define INDEX             M1, READ(3, OPERAND, LOW, DISPLACE), IDLE(5, NOTHING)
#define PUSH_PC(then)     WRITE(3, PUSHED, PC_HIGH), WRITE(3, PUSHED, PC_LOW, then)
#define POP_WZ(then)      READ(3, POPPED, Z), READ(3, POPPED, W, then)
#define MODIFY(pair, how) READ(4, AT(pair), LOW, how), WRITE(3, AT(pair), LOW)
#define AGAIN             IDLE(5, BLOCK_REPEAT)
#define AGAIN_AT(pair)    IDLE_AT(5, AT(pair), LOW, BLOCK_REPEAT)
#define WRITE_UNLESS_A    {CYCLE_WRITE_UNLESS_A, 5, AT(DE), HIGH, Z80N_BLOCK_MOVE, MAY_END}
#define MOVE_UNLESS_A(p)  READ(3, AT(p), LOW, COPY_LOW_TO_HIGH), WRITE_UNLESS_A

#define INDEXED(form)     MODE_INDEXED, form
#define Z80N              MODE_NO_Z80N, NOP

#define ALU(name, text) \
    [name##_R] = {text "%z",    {FETCH(4, name##_A)}}, \
    [name##_M] = {text "(HL)",  {M1, READ(3, AT(HL), LOW, name##_A)}, INDEXED(name##_X)}, \
    [name##_X] = {text "%x",    {INDEX, READ(3, AT(WZ), LOW, name##_A)}}, \
    [name##_N] = {text "n",     {M1, READ(3, OPERAND, LOW, name##_A)}}

/* What a row leaves out is zero: no operation, and no other form. */
#pragma GCC diagnostic ignored "-Wmissing-field-initializers"

const zxc_form zxc_forms[] = {
    [FORM_NOTHING] = {"", {M1}},
    [FORM_HALTED]  = {"", {FETCH(4, HALT_CPU)}},
    [FORM_NMI]     = {"", {FETCH(5, NOTHING), PUSH_PC(JUMP_TO_NMI)}},
    [FORM_IM2]     = {"", {FETCH(5, ADDRESS_VECTOR), PUSH_PC(NOTHING), READ(3, NEXT(DATA), Z),
                           READ(3, AT(DATA), W, JUMP)}},
    [FORM_IM0_CALL] = {"", {FETCH(5, NOTHING), PUSH_PC(NOTHING), READ(3, OPERAND, Z), READ(3, AT(PC), W, JUMP)}},

    [NOP]      = {"NOP", {M1}},
    [PRE_CB]   = {NULL, {FETCH(4, SELECT_CB), M1}, INDEXED(PRE_CB_X)},
    [PRE_CB_X] = {NULL, {M1, READ(3, OPERAND, LOW, DISPLACE), READ(5, OPERAND, LOW, DECODE_INDEXED_CB)},
                  ZXC_QUIRK_INDEXED_CB_EARLY, PRE_CB_X_EARLY},
    [PRE_CB_X_EARLY] = {NULL, {M1, READ(3, OPERAND, LOW, DISPLACE),
                               {CYCLE_READ_EARLY, 5, OPERAND, LOW, DECODE_INDEXED_CB}}},
    [PRE_ED]   = {NULL, {FETCH(4, SELECT_ED), M1}},
    [PRE_XY]   = {NULL, {FETCH(4, SELECT_INDEX), M1}},

    [LD_RR]    = {"LD %y,%z",   {FETCH(4, MOVE_Y_Z)}},
    [LD_RN]    = {"LD %y,n",    {M1, READ(3, OPERAND, LOW, MOVE_Y_Z)}},
    [LD_RM]    = {"LD %y,(HL)", {M1, READ(3, AT(HL), LOW, MOVE_Y_Z)}, INDEXED(LD_RX)},
    [LD_RX]    = {"LD %y,%x",   {INDEX, READ(3, AT(WZ), LOW, MOVE_Y_Z)}},
    [LD_MR]    = {"LD (HL),%z", {FETCH(4, MOVE_Y_Z), WRITE(3, AT(HL), LOW)}, INDEXED(LD_XR)},
    [LD_XR]    = {"LD %x,%z",   {M1, READ(3, OPERAND, LOW, DISPLACE), IDLE(5, MOVE_Y_Z), WRITE(3, AT(WZ), LOW)}},
    [LD_MN]    = {"LD (HL),n",  {M1, READ(3, OPERAND, LOW), WRITE(3, AT(HL), LOW)}, INDEXED(LD_XN)},
    [LD_XN]    = {"LD %x,n",    {M1, READ(3, OPERAND, LOW, DISPLACE), READ(5, OPERAND, LOW), WRITE(3, AT(WZ), LOW)}},
    [LD_A_P]   = {"LD A,(%p)",  {FETCH(4, WZ_AFTER_P), READ(3, AT(DATA), A)}},
    [LD_P_A]   = {"LD (%p),A",  {FETCH(4, STORED_A_AT_P), WRITE(3, AT(DATA), A)}},
    [LD_A_NN]  = {"LD A,(nn)",  {M1, ADDRESS, READ(3, NEXT(WZ), A)}},
    [LD_NN_A]  = {"LD (nn),A",  {M1, ADDRESS, WRITE(3, NEXT(WZ), A, A_INTO_W)}},
    [LD_PN]    = {"LD %p,nn",   {M1, READ(3, OPERAND, LOW), READ(3, OPERAND, HIGH, LOAD_P)}},
    [LD_P_NN]  = {"LD %p,(nn)", {M1, ADDRESS, READ(3, NEXT(WZ), LOW), READ(3, AT(WZ), HIGH, LOAD_P)}},
    [LD_NN_P]  = {"LD (nn),%p", {FETCH(4, TAKE_P), ADDRESS, WRITE(3, NEXT(WZ), LOW), WRITE(3, AT(WZ), HIGH)}},
    [LD_SP_HL] = {"LD SP,%h",   {FETCH(6, LOAD_SP_FROM_HL)}},
    [PUSH]     = {"PUSH %q",    {FETCH(5, TAKE_STACKED_P), WRITE(3, PUSHED, HIGH), WRITE(3, PUSHED, LOW)}},
    [POP]      = {"POP %q",     {M1, READ(3, POPPED, LOW), READ(3, POPPED, HIGH, LOAD_STACKED_P)}},
    [EX_AF]    = {"EX AF,AF'",  {FETCH(4, EXCHANGE_AF)}},
    [EXX]      = {"EXX",        {FETCH(4, EXCHANGE_PAIRS)}},
    [EX_DE_HL] = {"EX DE,HL",   {FETCH(4, EXCHANGE_DE_HL)}},
    [EX_SP]    = {"EX (SP),%h", {FETCH(4, TAKE_P), READ(3, AT(SP), Z), READ(4, ABOVE_SP, W), WRITE(3, ABOVE_SP, HIGH),
                                 WRITE(5, AT(SP), LOW, LOAD_HL_FROM_WZ)}, ZXC_QUIRK_EX_SP_ORDER, EX_SP_BY_BYTE},
    [EX_SP_BY_BYTE] = {"EX (SP),%h", {FETCH(4, TAKE_P), READ(3, AT(SP), Z), WRITE(4, AT(SP), LOW),
                                      READ(3, ABOVE_SP, W), WRITE(5, ABOVE_SP, HIGH, LOAD_HL_FROM_WZ)}},

    ALU(ADD, "ADD A,"), ALU(ADC, "ADC A,"), ALU(SUB, "SUB "), ALU(SBC, "SBC A,"),
    ALU(AND, "AND "), ALU(XOR, "XOR "), ALU(OR, "OR "), ALU(CP, "CP "),
    [INC_R]    = {"INC %y",    {FETCH(4, INCREMENT_Y)}},
    [INC_M]    = {"INC (HL)",  {M1, MODIFY(HL, INCREMENT_Y)}, INDEXED(INC_X)},
    [INC_X]    = {"INC %x",    {INDEX, MODIFY(WZ, INCREMENT_Y)}},
    [DEC_R]    = {"DEC %y",    {FETCH(4, DECREMENT_Y)}},
    [DEC_M]    = {"DEC (HL)",  {M1, MODIFY(HL, DECREMENT_Y)}, INDEXED(DEC_X)},
    [DEC_X]    = {"DEC %x",    {INDEX, MODIFY(WZ, DECREMENT_Y)}},
    [INC_P]    = {"INC %p",    {FETCH(6, INCREMENT_P)}},
    [DEC_P]    = {"DEC %p",    {FETCH(6, DECREMENT_P)}},
    [ADD_HL]   = {"ADD %h,%p", {FETCH(4, ADD_HL_P), IDLE(4, NOTHING), IDLE(3, NOTHING)}},
    [ROT_A]    = {"%sA",       {FETCH(4, ROTATE_A)}},
    [DAA]      = {"DAA",       {FETCH(4, DECIMAL_ADJUST)}},
    [CPL]      = {"CPL",       {FETCH(4, COMPLEMENT_A)}},
    [SCF]      = {"SCF",       {FETCH(4, CARRY_FLAG)}},
    [CCF]      = {"CCF",       {FETCH(4, CARRY_FLAG)}},

    [JP]       = {"JP nn",      {M1, READ(3, OPERAND, Z), READ(3, OPERAND, W, JUMP)}},
    [JP_CC]    = {"JP %c,nn",   {M1, READ(3, OPERAND, Z), READ(3, OPERAND, W, JUMP_IF)}},
    [JP_HL]    = {"JP (%h)",    {FETCH(4, JUMP_TO_HL)}},
    [JR]       = {"JR e",       {M1, READ(3, OPERAND, LOW), IDLE(5, JUMP_RELATIVE)}},
    [JR_CC]    = {"JR %j,e",    {M1, READ(3, OPERAND, LOW, END_UNLESS_JR, MAY_END), IDLE(5, JUMP_RELATIVE)}},
    [DJNZ]     = {"DJNZ e",     {FETCH(5, NOTHING), READ(3, OPERAND, LOW, END_UNLESS_DJNZ, MAY_END),
                                 IDLE(5, JUMP_RELATIVE)}},
    [CALL]     = {"CALL nn",    {M1, READ(3, OPERAND, Z), READ(4, OPERAND, W), PUSH_PC(JUMP)}},
    [CALL_CC]  = {"CALL %c,nn", {M1, READ(3, OPERAND, Z), READ(4, OPERAND, W, END_UNLESS_CALL, MAY_END),
                                 PUSH_PC(JUMP)}},
    [RET]      = {"RET",        {M1, POP_WZ(JUMP)}},
    [RET_CC]   = {"RET %c",     {FETCH(5, END_UNLESS_RET, MAY_END), POP_WZ(JUMP)}},
    [RST]      = {"RST %t",     {FETCH(5, RESTART), PUSH_PC(JUMP)}},
    [DI]       = {"DI",         {FETCH(4, DISABLE_INTERRUPTS)}},
    [EI]       = {"EI",         {FETCH(4, ENABLE_INTERRUPTS)}},
    [HALT]     = {"HALT",       {FETCH(4, HALT_CPU)}},
    [IN_N]     = {"IN A,(n)",   {M1, READ(3, OPERAND, Z, A_INTO_W), IN(4, NEXT(WZ), A)}},
    [OUT_N]    = {"OUT (n),A",  {M1, READ(3, OPERAND, Z, A_INTO_W), OUT(4, NEXT(WZ), A, A_INTO_W)}},

    [ROT_R]    = {"%s %z",      {FETCH(4, SHIFT_Z)}},
    [ROT_M]    = {"%s (HL)",    {M1, MODIFY(HL, SHIFT_Z)}},
    [ROT_X]    = {"%s %x%k",    {M1, MODIFY(WZ, SHIFT_Z)}},
    [BIT_R]    = {"BIT %b,%z",  {FETCH(4, TEST_BIT_Z)}},
    [BIT_M]    = {"BIT %b,(HL)", {M1, READ(4, AT(HL), LOW, TEST_BIT_Z)}},
    [BIT_X]    = {"BIT %b,%x",  {M1, READ(4, AT(WZ), LOW, TEST_BIT_Z)}},
    [SET_R]    = {"%r %b,%z",   {FETCH(4, CHANGE_BIT_Z)}},
    [SET_M]    = {"%r %b,(HL)", {M1, MODIFY(HL, CHANGE_BIT_Z)}},
    [SET_X]    = {"%r %b,%x%k", {M1, MODIFY(WZ, CHANGE_BIT_Z)}},

    [IN_C]     = {"IN %i,(C)",  {FETCH(4, WZ_AFTER_BC), IN(4, AT(BC), LOW, INPUT_Y)}},
    [OUT_C]    = {"OUT (C),%o", {FETCH(4, OUTPUT_Y), OUT(4, AT(BC), LOW, WZ_AFTER_BC)}},
    [SBC_HL]   = {"SBC HL,%p",  {FETCH(4, SBC_HL_P), IDLE(4, NOTHING), IDLE(3, NOTHING)}},
    [ADC_HL]   = {"ADC HL,%p",  {FETCH(4, ADC_HL_P), IDLE(4, NOTHING), IDLE(3, NOTHING)}},
    [NEG]      = {"NEG",        {FETCH(4, NEGATE_A)}},
    [RETN]     = {"RETN",       {M1, POP_WZ(RETURN_FROM_INTERRUPT)}},
    [RETI]     = {"RETI",       {M1, POP_WZ(RETURN_FROM_INTERRUPT)}},
    [IM]       = {"IM %m",      {FETCH(4, SELECT_MODE)}},
    [LD_I_A]   = {"LD I,A",     {FETCH(5, LOAD_I_OR_R)}},
    [LD_R_A]   = {"LD R,A",     {FETCH(5, LOAD_I_OR_R)}},
    [LD_A_I]   = {"LD A,I",     {FETCH(5, LOAD_A_FROM_I_OR_R)}},
    [LD_A_R]   = {"LD A,R",     {FETCH(5, LOAD_A_FROM_I_OR_R)}},
    [RRD]      = {"RRD",        {M1, READ(3, AT(HL), LOW), IDLE(4, ROTATE_DIGITS), WRITE(3, AT(HL), LOW)}},
    [RLD]      = {"RLD",        {M1, READ(3, AT(HL), LOW), IDLE(4, ROTATE_DIGITS), WRITE(3, AT(HL), LOW)}},

    [LDI]      = {"LD%d",  {M1, READ(3, AT(HL), LOW), WRITE(5, AT(DE), LOW, BLOCK_MOVE)}},
    [LDIR]     = {"LD%dR", {M1, READ(3, AT(HL), LOW), WRITE(5, AT(DE), LOW, BLOCK_MOVE, MAY_END), AGAIN}},
    [CPI]      = {"CP%d",  {M1, READ(3, AT(HL), LOW), IDLE(5, BLOCK_COMPARE)}},
    [CPIR]     = {"CP%dR", {M1, READ(3, AT(HL), LOW), IDLE(5, BLOCK_COMPARE, MAY_END), AGAIN}},
    [INI]      = {"IN%d",  {FETCH(5, NOTHING), IN(4, AT(BC), LOW), WRITE(3, AT(HL), LOW, BLOCK_IN)}},
    [INIR]     = {"IN%dR", {FETCH(5, NOTHING), IN(4, AT(BC), LOW), WRITE(3, AT(HL), LOW, BLOCK_IN, MAY_END), AGAIN}},
    [OUTI]     = {"OUT%d", {FETCH(5, BLOCK_OUT_BEGIN), READ(3, AT(HL), LOW), OUT(4, AT(BC), LOW, BLOCK_OUT)}},
    [OTIR]     = {"OT%dR", {FETCH(5, BLOCK_OUT_BEGIN), READ(3, AT(HL), LOW), OUT(4, AT(BC), LOW, BLOCK_OUT, MAY_END),
                            AGAIN}, ZXC_QUIRK_OTIR_IDLE_ADDRESS, OTIR_SHOWING_HL},
    [OTIR_SHOWING_HL] = {"OT%dR", {FETCH(5, BLOCK_OUT_BEGIN), READ(3, AT(HL), LOW),
                                   OUT(4, AT(BC), LOW, BLOCK_OUT, MAY_END), AGAIN_AT(DATA)}},

    /* The Z80N's cycles are those of the Next's CPU, reads that it throws away included. */
    [SWAPNIB]   = {"SWAPNIB",   {FETCH(4, Z80N_REGISTERS)}, Z80N},
    [MIRROR]    = {"MIRROR A",  {FETCH(4, Z80N_REGISTERS)}, Z80N},
    [TEST]      = {"TEST n",    {M1, READ(3, OPERAND, LOW, Z80N_REGISTERS)}, Z80N},
    [BSLA]      = {"BSLA DE,B", {FETCH(4, Z80N_REGISTERS)}, Z80N},
    [BSRA]      = {"BSRA DE,B", {FETCH(4, Z80N_REGISTERS)}, Z80N},
    [BSRL]      = {"BSRL DE,B", {FETCH(4, Z80N_REGISTERS)}, Z80N},
    [BSRF]      = {"BSRF DE,B", {FETCH(4, Z80N_REGISTERS)}, Z80N},
    [BRLC]      = {"BRLC DE,B", {FETCH(4, Z80N_REGISTERS)}, Z80N},
    [MUL]       = {"MUL D,E",   {FETCH(4, Z80N_REGISTERS)}, Z80N},
    [ADD_P_A]   = {"ADD %w,A",  {FETCH(4, Z80N_REGISTERS)}, Z80N},
    [ADD_P_NN]  = {"ADD %w,nn", {M1, READ(4, OPERAND, LOW), READ(4, OPERAND, HIGH, Z80N_REGISTERS)}, Z80N},
    [PUSH_NN]   = {"PUSH mm",   {M1, READ(3, OPERAND, LOW), WRITE(3, PUSHED, LOW), READ(3, OPERAND, LOW),
                                 WRITE(3, PUSHED, LOW), READ(3, LAST_BYTE, LOW)}, Z80N},
    [OUTINB]    = {"OUTINB",    {FETCH(5, NOTHING), READ(3, NEXT(HL), LOW), OUT(4, AT(BC), LOW)}, Z80N},
    [NEXTREG_N] = {"NEXTREG n,n", {M1, READ(3, OPERAND, HIGH), READ(3, OPERAND, LOW),
                                   {CYCLE_NEXTREG, 3, LAST_BYTE, LOW}, READ(3, LAST_BYTE, LOW)}, Z80N},
    [NEXTREG_A] = {"NEXTREG n,A", {FETCH(4, Z80N_REGISTERS), READ(3, OPERAND, HIGH),
                                   {CYCLE_NEXTREG, 3, LAST_BYTE, LOW}, READ(3, LAST_BYTE, LOW)}, Z80N},
    [PIXELDN]   = {"PIXELDN",   {FETCH(4, Z80N_REGISTERS)}, Z80N},
    [PIXELAD]   = {"PIXELAD",   {FETCH(4, Z80N_REGISTERS)}, Z80N},
    [SETAE]     = {"SETAE",     {FETCH(4, Z80N_REGISTERS)}, Z80N},
    [JP_C]      = {"JP (C)",    {M1, IN(5, AT(BC), LOW, Z80N_REGISTERS)}, Z80N},
    [LDWS]      = {"LDWS",      {M1, READ(3, AT(HL), LOW), WRITE(3, AT(DE), LOW, Z80N_REGISTERS)}, Z80N},
    [LDIX]      = {"LD%dX",     {M1, MOVE_UNLESS_A(HL)}, Z80N},
    [LDIRX]     = {"LDIRX",     {M1, MOVE_UNLESS_A(HL), AGAIN}, Z80N},
    [LDDRX]     = {"LDDRX",     {M1, MOVE_UNLESS_A(HL), AGAIN_AT(PC)}, Z80N},
    [LDIRSCALE] = {"LDIRSCALE", {M1, MOVE_UNLESS_A(HL), AGAIN_AT(PC)}, Z80N},
    [LDPIRX]    = {"LDPIRX",    {FETCH(4, Z80N_REGISTERS), MOVE_UNLESS_A(DATA), AGAIN_AT(PC)},
                   MODE_NO_Z80N | ZXC_QUIRK_LDPIRX_ADDRESS, LDPIRX_SHOWING_DE},
    [LDPIRX_SHOWING_DE] = {"LDPIRX", {FETCH(4, Z80N_REGISTERS),
                                      {CYCLE_READ_THEN_DE, 3, AT(DATA), LOW, COPY_LOW_TO_HIGH}, WRITE_UNLESS_A,
                                      AGAIN_AT(PC)}, Z80N},
};

/* Eight opcodes that differ in their z field: the six registers, memory, and A. */
#define ROW(registers, memory) registers, registers, registers, registers, registers, registers, memory, registers
#define TIMES_8(...) __VA_ARGS__, __VA_ARGS__, __VA_ARGS__, __VA_ARGS__, __VA_ARGS__, __VA_ARGS__, __VA_ARGS__, __VA_ARGS__
#define NOPS TIMES_8(NOP)

static const uint8_t base_map[256] = {
    /* 00 */ NOP,    LD_PN,    LD_P_A,  INC_P,    INC_R,   DEC_R,  LD_RN, ROT_A,
    /* 08 */ EX_AF,  ADD_HL,   LD_A_P,  DEC_P,    INC_R,   DEC_R,  LD_RN, ROT_A,
    /* 10 */ DJNZ,   LD_PN,    LD_P_A,  INC_P,    INC_R,   DEC_R,  LD_RN, ROT_A,
    /* 18 */ JR,     ADD_HL,   LD_A_P,  DEC_P,    INC_R,   DEC_R,  LD_RN, ROT_A,
    /* 20 */ JR_CC,  LD_PN,    LD_NN_P, INC_P,    INC_R,   DEC_R,  LD_RN, DAA,
    /* 28 */ JR_CC,  ADD_HL,   LD_P_NN, DEC_P,    INC_R,   DEC_R,  LD_RN, CPL,
    /* 30 */ JR_CC,  LD_PN,    LD_NN_A, INC_P,    INC_M,   DEC_M,  LD_MN, SCF,
    /* 38 */ JR_CC,  ADD_HL,   LD_A_NN, DEC_P,    INC_R,   DEC_R,  LD_RN, CCF,
    /* 40 */ ROW(LD_RR, LD_RM), ROW(LD_RR, LD_RM), ROW(LD_RR, LD_RM), ROW(LD_RR, LD_RM),
    /* 60 */ ROW(LD_RR, LD_RM), ROW(LD_RR, LD_RM), ROW(LD_MR, HALT),  ROW(LD_RR, LD_RM),
    /* 80 */ ROW(ADD_R, ADD_M), ROW(ADC_R, ADC_M), ROW(SUB_R, SUB_M), ROW(SBC_R, SBC_M),
    /* A0 */ ROW(AND_R, AND_M), ROW(XOR_R, XOR_M), ROW(OR_R, OR_M),   ROW(CP_R, CP_M),
    /* C0 */ RET_CC, POP,      JP_CC,   JP,       CALL_CC, PUSH,   ADD_N, RST,
    /* C8 */ RET_CC, RET,      JP_CC,   PRE_CB,   CALL_CC, CALL,   ADC_N, RST,
    /* D0 */ RET_CC, POP,      JP_CC,   OUT_N,    CALL_CC, PUSH,   SUB_N, RST,
    /* D8 */ RET_CC, EXX,      JP_CC,   IN_N,     CALL_CC, PRE_XY, SBC_N, RST,
    /* E0 */ RET_CC, POP,      JP_CC,   EX_SP,    CALL_CC, PUSH,   AND_N, RST,
    /* E8 */ RET_CC, JP_HL,    JP_CC,   EX_DE_HL, CALL_CC, PRE_ED, XOR_N, RST,
    /* F0 */ RET_CC, POP,      JP_CC,   DI,       CALL_CC, PUSH,   OR_N,  RST,
    /* F8 */ RET_CC, LD_SP_HL, JP_CC,   EI,       CALL_CC, PRE_XY, CP_N,  RST,
};

static const uint8_t cb_map[256] = {
    TIMES_8(ROW(ROT_R, ROT_M)), TIMES_8(ROW(BIT_R, BIT_M)), TIMES_8(ROW(SET_R, SET_M)), TIMES_8(ROW(SET_R, SET_M)),
};

static const uint8_t indexed_cb_map[256] = {
    TIMES_8(ROW(ROT_X, ROT_X)), TIMES_8(ROW(BIT_X, BIT_X)), TIMES_8(ROW(SET_X, SET_X)), TIMES_8(ROW(SET_X, SET_X)),
};

static const uint8_t ed_map[256] = {
    /* 00 */ NOPS, NOPS, NOPS, NOPS,
    /* 20 */ NOP,    NOP,       NOP,       SWAPNIB, MIRROR,   NOP,      NOP,       TEST,
    /* 28 */ BSLA,   BSRA,      BSRL,      BSRF,    BRLC,     NOP,      NOP,       NOP,
    /* 30 */ MUL,    ADD_P_A,   ADD_P_A,   ADD_P_A, ADD_P_NN, ADD_P_NN, ADD_P_NN,  NOP,
    /* 38 */ NOPS,
    /* 40 */ IN_C,   OUT_C,     SBC_HL,    LD_NN_P, NEG,      RETN,     IM,        LD_I_A,
    /* 48 */ IN_C,   OUT_C,     ADC_HL,    LD_P_NN, NEG,      RETI,     IM,        LD_R_A,
    /* 50 */ IN_C,   OUT_C,     SBC_HL,    LD_NN_P, NEG,      RETN,     IM,        LD_A_I,
    /* 58 */ IN_C,   OUT_C,     ADC_HL,    LD_P_NN, NEG,      RETN,     IM,        LD_A_R,
    /* 60 */ IN_C,   OUT_C,     SBC_HL,    LD_NN_P, NEG,      RETN,     IM,        RRD,
    /* 68 */ IN_C,   OUT_C,     ADC_HL,    LD_P_NN, NEG,      RETN,     IM,        RLD,
    /* 70 */ IN_C,   OUT_C,     SBC_HL,    LD_NN_P, NEG,      RETN,     IM,        NOP,
    /* 78 */ IN_C,   OUT_C,     ADC_HL,    LD_P_NN, NEG,      RETN,     IM,        NOP,
    /* 80 */ NOPS,
    /* 88 */ NOP,    NOP,       PUSH_NN,   NOP,     NOP,      NOP,      NOP,       NOP,
    /* 90 */ OUTINB, NEXTREG_N, NEXTREG_A, PIXELDN, PIXELAD,  SETAE,    NOP,       NOP,
    /* 98 */ JP_C,   NOP,       NOP,       NOP,     NOP,      NOP,      NOP,       NOP,
    /* A0 */ LDI,    CPI,       INI,       OUTI,    LDIX,     LDWS,     NOP,       NOP,
    /* A8 */ LDI,    CPI,       INI,       OUTI,    LDIX,     NOP,      NOP,       NOP,
    /* B0 */ LDIR,   CPIR,      INIR,      OTIR,    LDIRX,    NOP,      LDIRSCALE, LDPIRX,
    /* B8 */ LDIR,   CPIR,      INIR,      OTIR,    LDDRX,    NOP,      NOP,       NOP,
    /* C0 */ TIMES_8(NOPS),
};

const uint8_t *const zxc_opcode_maps[ZXC_PAGE_COUNT] = {
    [ZXC_PAGE_BASE] = base_map, [ZXC_PAGE_DD] = base_map, [ZXC_PAGE_FD] = base_map,
    [ZXC_PAGE_CB] = cb_map, [ZXC_PAGE_DDCB] = indexed_cb_map, [ZXC_PAGE_FDCB] = indexed_cb_map,
    [ZXC_PAGE_ED] = ed_map,
};

/* clang-format on */
