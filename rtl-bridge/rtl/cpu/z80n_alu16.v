// The 16-bit result and the new F of each operation on register pairs.
module z80n_alu16 (
    input  wire [ 6:0] op,
    input  wire [ 3:0] variant,  // the low digit of the opcode
    input  wire [ 7:0] f,
    input  wire [ 4:0] count,    // B, for the barrel shifts
    input  wire [15:0] de,
    input  wire [15:0] hl,       // or the index register that stands for it
    input  wire [15:0] operand,
    output reg  [15:0] result,
    output reg  [ 7:0] flags
);
  `include "z80n_defs.vh"

  // The screen address of a pixel: the bits of y are shuffled, and a byte holds 8 columns.
  function automatic [12:0] screen_offset(input [7:0] y, input [4:0] column);
    screen_offset = {y[7:6], y[2:0], y[5:3], column};
  endfunction

  reg carry_in, carry_out, subtract;

  always @* begin
    result = hl;
    flags = f;
    {carry_in, carry_out, subtract} = 0;
    case (op)
      OP_ADD_HL, OP_ADC_SBC_HL: begin
        carry_in = op == OP_ADC_SBC_HL && f[FLAG_C];
        subtract = op == OP_ADC_SBC_HL && !variant[3];
        if (subtract) {carry_out, result} = {1'b0, hl} - {1'b0, operand} - {16'd0, carry_in};
        else {carry_out, result} = {1'b0, hl} + {1'b0, operand} + {16'd0, carry_in};
        {flags[FLAG_Y], flags[FLAG_X], flags[FLAG_N], flags[FLAG_C]} = {result[13], result[11], subtract, carry_out};
        flags[FLAG_H] = hl[12] ^ operand[12] ^ result[12];
        if (op == OP_ADC_SBC_HL) begin
          {flags[FLAG_S], flags[FLAG_Z]} = {result[15], result == 0};
          flags[FLAG_P] = hl[15] ^ operand[15] ^ result[15] ^ carry_out;
        end
      end

      OP_NEXT_DE:
      case (variant)
        4'h8: result = de << count;  // BSLA
        4'h9: result = de[15] ? ~(~de >> count) : de >> count;  // BSRA
        4'hA: result = de >> count;  // BSRL
        4'hB: result = ~(~de >> count);  // BSRF
        4'hC: result = de << count[3:0] | de >> 5'd16 - {1'b0, count[3:0]};  // BRLC
        default: result = de[15:8] * de[7:0];  // MUL
      endcase

      OP_NEXT_HL:
      if (variant[0]) result[12:0] = screen_offset({hl[12:11], hl[7:5], hl[10:8]} + 8'd1, hl[4:0]);  // PIXELDN
      else result = {3'b010, screen_offset(de[15:8], de[7:3])};  // PIXELAD

      default: ;
    endcase
  end
endmodule
