// Names the operation that an opcode stands for, and says how long its fetch lasts.
module z80n_decode (
    input  wire [2:0] opcode_table,
    input  wire [7:0] opcode,
    input  wire       indexed,       // after DD or FD
    output reg  [6:0] op,
    output reg  [1:0] fetch_extra,   // T-states that follow the refresh in the same machine cycle
    output reg        uses_memory    // has an (HL) operand, which an index prefix turns into (IX+d)
);
  `include "z80n_defs.vh"

  function automatic [6:0] decode_base(input [7:0] code);
    case (code[7:6])
      2'd0: decode_base = decode_00_to_3f(code[5:0]);
      2'd1:
      if (code == 8'h76) decode_base = OP_HALT;
      else if (code[2:0] == REG_MEMORY) decode_base = OP_LD_R_M;
      else if (code[5:3] == REG_MEMORY) decode_base = OP_LD_M_R;
      else decode_base = OP_LD_R_R;
      2'd2: decode_base = code[2:0] == REG_MEMORY ? OP_ALU_M : OP_ALU_R;
      2'd3: decode_base = decode_c0_to_ff(code[5:0]);
    endcase
  endfunction

  function automatic [6:0] decode_00_to_3f(input [5:0] code);
    casez (code)
      6'b000_000: decode_00_to_3f = OP_NOP;
      6'b001_000: decode_00_to_3f = OP_EX_AF;
      6'b010_000: decode_00_to_3f = OP_DJNZ;
      6'b011_000, 6'b1??_000: decode_00_to_3f = OP_JR;
      6'b??0_001: decode_00_to_3f = OP_LD_RR_NN;
      6'b??1_001: decode_00_to_3f = OP_ADD_HL;
      6'b0?0_010: decode_00_to_3f = OP_LD_IND_A;
      6'b0?1_010: decode_00_to_3f = OP_LD_A_IND;
      6'b100_010: decode_00_to_3f = OP_LD_ABS_RR;
      6'b101_010: decode_00_to_3f = OP_LD_RR_ABS;
      6'b110_010: decode_00_to_3f = OP_LD_ABS_A;
      6'b111_010: decode_00_to_3f = OP_LD_A_ABS;
      6'b???_011: decode_00_to_3f = OP_INC_DEC_RR;
      6'b???_10?: decode_00_to_3f = code[5:3] == REG_MEMORY ? OP_INC_DEC_M : OP_INC_DEC_R;
      6'b???_110: decode_00_to_3f = code[5:3] == REG_MEMORY ? OP_LD_M_N : OP_LD_R_N;
      default: decode_00_to_3f = OP_ACCUMULATOR;
    endcase
  endfunction

  function automatic [6:0] decode_c0_to_ff(input [5:0] code);
    casez (code)
      6'b???_000, 6'b001_001: decode_c0_to_ff = OP_RET;
      6'b??0_001: decode_c0_to_ff = OP_POP;
      6'b011_001: decode_c0_to_ff = OP_EXX;
      6'b101_001: decode_c0_to_ff = OP_JP_HL;
      6'b111_001: decode_c0_to_ff = OP_LD_SP_HL;
      6'b???_010, 6'b000_011: decode_c0_to_ff = OP_JP;
      6'b001_011: decode_c0_to_ff = OP_PREFIX_CB;
      6'b010_011: decode_c0_to_ff = OP_OUT_A;
      6'b011_011: decode_c0_to_ff = OP_IN_A;
      6'b100_011: decode_c0_to_ff = OP_EX_SP_HL;
      6'b101_011: decode_c0_to_ff = OP_EX_DE_HL;
      6'b11?_011: decode_c0_to_ff = OP_DI_EI;
      6'b???_100, 6'b001_101: decode_c0_to_ff = OP_CALL;
      6'b??0_101: decode_c0_to_ff = OP_PUSH;
      6'b?11_101: decode_c0_to_ff = OP_PREFIX_INDEX;
      6'b101_101: decode_c0_to_ff = OP_PREFIX_ED;
      6'b???_110: decode_c0_to_ff = OP_ALU_N;
      default: decode_c0_to_ff = OP_RST;
    endcase
  endfunction

  function automatic [6:0] decode_ed(input [7:0] code);
    casez (code)
      8'b01_???_000: decode_ed = OP_IN_R;
      8'b01_???_001: decode_ed = OP_OUT_R;
      8'b01_???_010: decode_ed = OP_ADC_SBC_HL;
      8'b01_??0_011: decode_ed = OP_LD_ABS_RR;
      8'b01_??1_011: decode_ed = OP_LD_RR_ABS;
      8'b01_???_100: decode_ed = OP_NEG;
      8'b01_???_101: decode_ed = OP_RETN;
      8'b01_???_110: decode_ed = OP_IM;
      8'h47, 8'h4F: decode_ed = OP_LD_IR_A;
      8'h57, 8'h5F: decode_ed = OP_LD_A_IR;
      8'h67, 8'h6F: decode_ed = OP_RLD_RRD;
      8'b10_1??_000: decode_ed = OP_LDI;
      8'b10_1??_001: decode_ed = OP_CPI;
      8'b10_1??_010: decode_ed = OP_INI;
      8'b10_1??_011: decode_ed = OP_OUTI;
      8'h23, 8'h24, 8'h95: decode_ed = OP_NEXT_A;  // SWAPNIB, MIRROR, SETAE
      8'h27: decode_ed = OP_TEST;
      8'h28, 8'h29, 8'h2A, 8'h2B, 8'h2C, 8'h30: decode_ed = OP_NEXT_DE;  // the barrel shifts, MUL
      8'h31, 8'h32, 8'h33: decode_ed = OP_ADD_RR_A;
      8'h34, 8'h35, 8'h36: decode_ed = OP_ADD_RR_NN;
      8'h8A: decode_ed = OP_PUSH_NN;
      8'h90: decode_ed = OP_OUTINB;
      8'h91: decode_ed = OP_NEXTREG_N;
      8'h92: decode_ed = OP_NEXTREG_A;
      8'h93, 8'h94: decode_ed = OP_NEXT_HL;  // PIXELDN, PIXELAD
      8'h98: decode_ed = OP_JP_C;
      8'hA4, 8'hAC, 8'hB4, 8'hB6, 8'hB7, 8'hBC: decode_ed = OP_LDIX;
      8'hA5: decode_ed = OP_LDWS;
      default: decode_ed = OP_NOP;
    endcase
  endfunction

  wire is_bit_test = opcode[7:6] == 2'd1;

  always @* begin
    case (opcode_table)
      TABLE_BASE: op = decode_base(opcode);
      TABLE_CB:
      if (indexed || opcode[2:0] == REG_MEMORY) op = is_bit_test ? OP_BIT_M : OP_MODIFY_M;
      else op = is_bit_test ? OP_BIT_R : OP_MODIFY_R;
      TABLE_ED: op = decode_ed(opcode);
      TABLE_NMI: op = OP_NMI;
      TABLE_IM1: op = OP_IM1;
      default: op = OP_IM2;
    endcase

    case (op)
      OP_INC_DEC_RR, OP_LD_SP_HL: fetch_extra = 2;
      OP_DJNZ, OP_PUSH, OP_RST, OP_LD_IR_A, OP_LD_A_IR, OP_INI, OP_OUTI, OP_OUTINB, OP_NMI, OP_IM1, OP_IM2:
      fetch_extra = 1;
      OP_RET: fetch_extra = opcode[0] ? 0 : 1;  // testing a condition takes a T-state
      default: fetch_extra = 0;
    endcase

    case (op)
      OP_LD_R_M, OP_LD_M_R, OP_LD_M_N, OP_ALU_M, OP_INC_DEC_M, OP_PREFIX_CB: uses_memory = 1;
      default: uses_memory = 0;
    endcase
  end
endmodule
