// Names shared by the modules of the Z80N. Included inside each module.
// verilator lint_off UNUSEDPARAM
// (No module uses every name.)

// Kinds of machine cycle.
localparam [2:0] CYCLE_IDLE = 0, CYCLE_FETCH = 1, CYCLE_ACKNOWLEDGE = 2, CYCLE_READ = 3,
                 CYCLE_WRITE = 4, CYCLE_INPUT = 5, CYCLE_OUTPUT = 6;

// What the opcode register means: a byte of one opcode table, or nothing, in a response to an interrupt.
localparam [2:0] TABLE_BASE = 0, TABLE_CB = 1, TABLE_ED = 2, TABLE_NMI = 3, TABLE_IM1 = 4, TABLE_IM2 = 5;

// Bits of F. X and Y are the undocumented bits 3 and 5.
localparam FLAG_C = 0, FLAG_N = 1, FLAG_P = 2, FLAG_X = 3, FLAG_H = 4, FLAG_Y = 5, FLAG_Z = 6, FLAG_S = 7;

// Register fields of an opcode.
localparam [2:0] REG_B = 0, REG_C = 1, REG_D = 2, REG_E = 3, REG_H = 4, REG_L = 5, REG_MEMORY = 6, REG_A = 7;
localparam [1:0] PAIR_BC = 0, PAIR_DE = 1, PAIR_HL = 2, PAIR_SP = 3;
localparam [1:0] INDEX_NONE = 0, INDEX_IX = 1, INDEX_IY = 2;

// Operations: instructions that differ only in a field of the opcode share one.
// R is a register, RR a pair, M the byte at HL or IX+d, N and NN operands, IND the byte at BC or DE.
localparam [6:0]
    OP_NOP = 0, OP_HALT = 1, OP_DI_EI = 2, OP_IM = 3, OP_PREFIX_INDEX = 4, OP_PREFIX_CB = 5, OP_PREFIX_ED = 6,
    OP_NMI = 7, OP_IM1 = 8, OP_IM2 = 9,
    // Loads and exchanges
    OP_LD_R_R = 10, OP_LD_R_N = 11, OP_LD_R_M = 12, OP_LD_M_R = 13, OP_LD_M_N = 14, OP_LD_A_IND = 15,
    OP_LD_IND_A = 16, OP_LD_A_ABS = 17, OP_LD_ABS_A = 18, OP_LD_RR_NN = 19, OP_LD_RR_ABS = 20,
    OP_LD_ABS_RR = 21, OP_LD_SP_HL = 22, OP_LD_IR_A = 23, OP_LD_A_IR = 24, OP_PUSH = 25, OP_POP = 26,
    OP_EX_AF = 27, OP_EXX = 28, OP_EX_DE_HL = 29, OP_EX_SP_HL = 30,
    // Arithmetic and bits
    OP_ALU_R = 32, OP_ALU_N = 33, OP_ALU_M = 34, OP_INC_DEC_R = 35, OP_INC_DEC_M = 36, OP_ACCUMULATOR = 37,
    OP_NEG = 38, OP_RLD_RRD = 39, OP_MODIFY_R = 40, OP_MODIFY_M = 41, OP_BIT_R = 42, OP_BIT_M = 43,
    OP_INC_DEC_RR = 44, OP_ADD_HL = 45, OP_ADC_SBC_HL = 46,
    // Jumps
    OP_JP = 48, OP_JP_HL = 49, OP_JR = 50, OP_DJNZ = 51, OP_CALL = 52, OP_RET = 53, OP_RETN = 54, OP_RST = 55,
    // Ports and blocks
    OP_IN_A = 56, OP_OUT_A = 57, OP_IN_R = 58, OP_OUT_R = 59, OP_LDI = 60, OP_CPI = 61, OP_INI = 62, OP_OUTI = 63,
    // The Next's additions
    OP_NEXT_A = 64, OP_TEST = 65, OP_NEXT_DE = 66, OP_NEXT_HL = 67, OP_ADD_RR_A = 68, OP_ADD_RR_NN = 69,
    OP_PUSH_NN = 70, OP_OUTINB = 71, OP_NEXTREG_N = 72, OP_NEXTREG_A = 73, OP_JP_C = 74, OP_LDIX = 75,
    OP_LDWS = 76;
// verilator lint_on UNUSEDPARAM
