// The 8-bit result and the new F of each operation. The sequencer decides when to keep them.
module z80n_alu (
    input  wire [6:0] op,
    input  wire [7:0] opcode,
    input  wire [7:0] a,
    input  wire [7:0] f,
    input  wire [7:0] operand,
    input  wire [7:0] b,
    input  wire [7:0] port_addend,  // block I/O adds C+1, C-1 or L to the byte to make H, P and C
    input  wire       more,         // BC is not yet zero
    input  wire       parity_in,    // P of LD A,I and LD A,R
    input  wire       q,            // the previous instruction wrote F
    input  wire [1:0] wz_yx,        // bits 13 and 11 of WZ, which BIT on memory shows
    output reg  [7:0] result,
    output reg  [7:0] flags
);
  `include "z80n_defs.vh"

  // Each function returns {result, flags}.

  function automatic [15:0] logical(input [7:0] value, input half, input carry);
    logical = {value, value[7], value == 0, value[5], half, value[3], ~^value, 1'b0, carry};
  endfunction

  function automatic [15:0] sum(input [7:0] x, input [7:0] y, input carry, input subtract);
    reg [8:0] total;
    reg half, overflow;
    begin
      total = subtract ? {1'b0, x} - {1'b0, y} - {8'd0, carry} : {1'b0, x} + {1'b0, y} + {8'd0, carry};
      half = x[4] ^ y[4] ^ total[4];
      overflow = x[7] ^ y[7] ^ total[7] ^ total[8];
      sum = {total[7:0], total[7], total[7:0] == 0, total[5], half, total[3], overflow, subtract, total[8]};
    end
  endfunction

  // RLC RRC RL RR SLA SRA SLL SRL
  function automatic [15:0] shift(input [2:0] kind, input [7:0] value, input carry);
    reg fill;
    begin
      case (kind)
        3'd0, 3'd5: fill = value[7];
        3'd1: fill = value[0];
        3'd2, 3'd3: fill = carry;
        3'd6: fill = 1;
        default: fill = 0;
      endcase
      shift = logical(kind[0] ? {fill, value[7:1]} : {value[6:0], fill}, 1'b0, kind[0] ? value[0] : value[7]);
    end
  endfunction

  function automatic [15:0] decimal_adjust(input [7:0] value, input half, input subtract, input carry);
    reg [7:0] correction, adjusted;
    reg high;
    begin
      high = carry || value > 8'h99;
      correction = {high ? 4'h6 : 4'h0, half || value[3:0] > 4'h9 ? 4'h6 : 4'h0};
      adjusted = subtract ? value - correction : value + correction;
      decimal_adjust = logical(adjusted, value[4] ^ adjusted[4], high) | {14'd0, subtract, 1'b0};
    end
  endfunction

  wire [2:0] variant = opcode[5:3];
  reg  [7:0] hidden;  // the value from which X and Y come, where that is not the result
  reg        port_carry;

  always @* begin
    result = a;
    flags = f;
    hidden = 0;
    port_carry = 0;
    case (op)
      OP_ALU_R, OP_ALU_N, OP_ALU_M:
      case (variant)
        3'd4: {result, flags} = logical(a & operand, 1'b1, 1'b0);
        3'd5: {result, flags} = logical(a ^ operand, 1'b0, 1'b0);
        3'd6: {result, flags} = logical(a | operand, 1'b0, 1'b0);
        3'd7: begin  // CP
          {hidden, flags} = sum(a, operand, 1'b0, 1'b1);
          {flags[FLAG_Y], flags[FLAG_X]} = {operand[5], operand[3]};
        end
        default: {result, flags} = sum(a, operand, variant[0] && f[FLAG_C], variant[1]);  // ADD ADC SUB SBC
      endcase

      OP_INC_DEC_R, OP_INC_DEC_M: begin
        {result, flags} = sum(operand, 8'd1, 1'b0, opcode[0]);
        flags[FLAG_C]   = f[FLAG_C];
      end

      OP_ACCUMULATOR:
      case (variant)
        3'd4: {result, flags} = decimal_adjust(a, f[FLAG_H], f[FLAG_N], f[FLAG_C]);
        3'd5: begin  // CPL
          result = ~a;
          {flags[FLAG_Y], flags[FLAG_H], flags[FLAG_X], flags[FLAG_N]} = {result[5], 1'b1, result[3], 1'b1};
        end
        3'd6, 3'd7: begin  // SCF, CCF
          hidden = q ? a : a | f;
          {flags[FLAG_Y], flags[FLAG_X], flags[FLAG_N]} = {hidden[5], hidden[3], 1'b0};
          flags[FLAG_H] = variant[0] && f[FLAG_C];
          flags[FLAG_C] = !flags[FLAG_H];
        end
        default: begin  // RLCA RRCA RLA RRA
          {result, flags} = shift(variant, a, f[FLAG_C]);
          {flags[FLAG_S], flags[FLAG_Z], flags[FLAG_P]} = {f[FLAG_S], f[FLAG_Z], f[FLAG_P]};
        end
      endcase

      OP_MODIFY_R, OP_MODIFY_M:
      if (opcode[7]) begin  // RES, SET
        result = operand;
        result[variant] = opcode[6];
      end else {result, flags} = shift(variant, operand, f[FLAG_C]);

      OP_BIT_R, OP_BIT_M: begin
        {hidden, flags} = logical(operand & 8'd1 << variant, 1'b1, f[FLAG_C]);
        {flags[FLAG_Y], flags[FLAG_X]} = op == OP_BIT_M ? wz_yx : {operand[5], operand[3]};
      end

      OP_NEG: {result, flags} = sum(8'd0, a, 1'b0, 1'b1);
      OP_RLD_RRD: {result, flags} = logical({a[7:4], opcode[3] ? operand[7:4] : operand[3:0]}, 1'b0, f[FLAG_C]);
      OP_IN_R: {result, flags} = logical(operand, 1'b0, f[FLAG_C]);

      OP_LD_A_IR: begin
        {result, flags} = logical(operand, 1'b0, f[FLAG_C]);
        flags[FLAG_P]   = parity_in;
      end

      OP_LDI, OP_LDIX: begin
        hidden = opcode == 8'hB7 ? b | operand : a + operand;  // LDPIRX is the odd one
        flags[5:1] = {hidden[1], 1'b0, hidden[3], more, 1'b0};
      end

      OP_CPI: begin
        {hidden, flags} = sum(a, operand, 1'b0, 1'b1);
        hidden = hidden - {7'd0, flags[FLAG_H]};
        {flags[FLAG_Y], flags[FLAG_X], flags[FLAG_P], flags[FLAG_C]} = {hidden[1], hidden[3], more, f[FLAG_C]};
      end

      OP_INI, OP_OUTI: begin
        {hidden, flags} = logical(b, 1'b0, 1'b0);
        {port_carry, hidden} = {1'b0, operand} + {1'b0, port_addend};
        {flags[FLAG_H], flags[FLAG_C]} = {2{port_carry}};
        flags[FLAG_P] = flags[FLAG_P] ^ (^hidden[2:0]);
        flags[FLAG_N] = operand[7];
      end

      OP_TEST: {hidden, flags} = logical(a & operand, 1'b1, 1'b0);
      OP_LDWS: {result, flags} = sum(operand, 8'd1, 1'b0, 1'b0);

      OP_NEXT_A:
      case (opcode)
        8'h23:   result = {a[3:0], a[7:4]};  // SWAPNIB
        8'h24:   result = {a[0], a[1], a[2], a[3], a[4], a[5], a[6], a[7]};  // MIRROR
        default: result = 8'h80 >> operand[2:0];  // SETAE
      endcase

      default: ;
    endcase
  end
endmodule
