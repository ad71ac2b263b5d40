// The registers, and the machine cycles of each operation.
//
// Work is done on the rising edge that ends a machine cycle: it uses the byte just read, and
// describes the next cycle. `step` counts those edges, from 0 at the end of the opcode's fetch.
module z80n_sequencer (
    input  wire        clk,
    input  wire        reset_n,
    input  wire [ 7:0] d_in,
    // The bus unit
    input  wire        take_opcode,
    input  wire        last_t,
    input  wire [ 7:0] data,
    output reg  [ 2:0] cycle,
    output wire [ 3:0] length,
    output reg  [15:0] address,
    output reg  [ 7:0] d_out,
    // The interrupt unit
    input  wire        take_nmi,
    input  wire        take_int,
    input  wire        iff2,
    input  wire [ 1:0] mode,
    input  wire        halted,
    output wire [ 6:0] op,
    output wire [ 1:0] opcode_4_3,
    output reg         responding,
    // NEXTREG
    output reg         nextreg_cycle,
    output reg  [ 7:0] nextreg_num,
    output reg  [ 7:0] nextreg_value
);
  `include "z80n_defs.vh"

  reg [7:0] a, f, i, r;
  reg [15:0] bc, de, hl, ix, iy, sp, pc, wz, af_alt, bc_alt, de_alt, hl_alt;
  reg wrote_flags, q;  // this instruction wrote F; the one before it did
  reg [7:0] opcode, low_byte;
  reg [2:0] opcode_table, step, base_length;
  reg [1:0] index, displacement_step;

  // ---- Decoding and operands

  wire [1:0] fetch_extra;
  wire uses_memory;
  wire indexed = index != INDEX_NONE;
  z80n_decode decode (.*);

  assign opcode_4_3 = opcode[4:3];
  wire is_m1 = cycle == CYCLE_FETCH || cycle == CYCLE_ACKNOWLEDGE;
  assign length = {1'b0, base_length} + {2'd0, is_m1 ? fetch_extra : 2'd0};

  wire [2:0] source = opcode[2:0], target = opcode[5:3];
  wire [1:0] pair = opcode[5:4];
  wire [15:0] hl_or_index = index == INDEX_IX ? ix : index == INDEX_IY ? iy : hl;
  wire [15:0] memory_address = indexed ? wz : hl;
  wire [15:0] word = {data, low_byte};
  wire [15:0] displacement = {{8{data[7]}}, data};
  wire [15:0] direction = opcode[3] ? 16'hFFFF : 16'd1;  // of block instructions, and of INC and DEC rr
  wire repeats = opcode[4];
  // ADD rr,A is ED 31 to 33 and ADD rr,nn ED 34 to 36, each in the order HL, DE, BC.
  wire [1:0] added_pair = (opcode[2] ? 2'd2 : 2'd3) - opcode[1:0];

  // H and L stand for halves of the index register, unless the instruction also has (IX+d).
  wire index_halves = displacement_step == 0;

  function automatic [7:0] register(input [2:0] name);
    case (name)
      REG_B: register = bc[15:8];
      REG_C: register = bc[7:0];
      REG_D: register = de[15:8];
      REG_E: register = de[7:0];
      REG_H: register = index_halves ? hl_or_index[15:8] : hl[15:8];
      REG_L: register = index_halves ? hl_or_index[7:0] : hl[7:0];
      REG_MEMORY: register = 0;  // OUT (C),0
      REG_A: register = a;
    endcase
  endfunction

  function automatic [15:0] register_pair(input [1:0] name);
    case (name)
      PAIR_BC: register_pair = bc;
      PAIR_DE: register_pair = de;
      PAIR_HL: register_pair = hl_or_index;
      PAIR_SP: register_pair = sp;
    endcase
  endfunction

  // NZ Z NC C PO PE P M
  function automatic holds(input [2:0] condition);
    case (condition[2:1])
      2'd0: holds = f[FLAG_Z] == condition[0];
      2'd1: holds = f[FLAG_C] == condition[0];
      2'd2: holds = f[FLAG_P] == condition[0];
      2'd3: holds = f[FLAG_S] == condition[0];
    endcase
  endfunction

  wire taken = opcode[0] || holds(target);  // JP, CALL and RET: the odd opcodes have no condition
  wire [15:0] pair_value = register_pair(pair);
  wire [15:0] pushed = pair == PAIR_SP ? {a, f} : pair_value;

  reg [7:0] operand;
  always @*
    case (op)
      OP_LD_R_R, OP_ALU_R, OP_MODIFY_R, OP_BIT_R: operand = register(source);
      OP_INC_DEC_R: operand = register(target);
      OP_LD_A_IR: operand = opcode[3] ? r : i;
      OP_NEXT_A: operand = de[7:0];
      OP_LDIX: operand = d_out;  // a skipped write reads another byte
      OP_LDWS: operand = de[15:8];
      default: operand = data;
    endcase

  wire [7:0] result, flags, flags16;
  wire [15:0] result16;

  z80n_alu alu (
      .b(bc[15:8]),
      .port_addend(op == OP_INI ? bc[7:0] + direction[7:0] : hl[7:0]),
      .more(bc != 0),
      .parity_in(iff2 && !take_int),  // on the NMOS chip, an accepted interrupt clears IFF2 first
      .wz_yx({wz[13], wz[11]}),
      .*
  );

  z80n_alu16 alu16 (
      .variant(opcode[3:0]),
      .count(bc[12:8]),
      .hl(hl_or_index),
      .operand(pair_value),
      .result(result16),
      .flags(flags16),
      .*
  );

  // ---- Writing registers

  task automatic set_register(input [2:0] name, input [7:0] value);
    case (name)
      REG_B: bc[15:8] <= value;
      REG_C: bc[7:0] <= value;
      REG_D: de[15:8] <= value;
      REG_E: de[7:0] <= value;
      REG_H:
      if (index_halves) set_pair(PAIR_HL, {value, hl_or_index[7:0]});
      else hl[15:8] <= value;
      REG_L:
      if (index_halves) set_pair(PAIR_HL, {hl_or_index[15:8], value});
      else hl[7:0] <= value;
      REG_MEMORY: ;
      REG_A: a <= value;
    endcase
  endtask

  task automatic set_pair(input [1:0] name, input [15:0] value);
    case (name)
      PAIR_BC: bc <= value;
      PAIR_DE: de <= value;
      PAIR_HL:
      if (index == INDEX_IX) ix <= value;
      else if (index == INDEX_IY) iy <= value;
      else hl <= value;
      PAIR_SP: sp <= value;
    endcase
  endtask

  task automatic set_flags(input [7:0] value);
    begin
      f <= value;
      wrote_flags <= 1;
    end
  endtask

  // ---- Starting the next machine cycle
  // These tasks seldom call each other: Yosys builds a multiplexer for every argument of every call.

  // The address pins keep their value.
  task automatic idle(input [2:0] tstates);
    {cycle, base_length} <= {CYCLE_IDLE, tstates};
  endtask

  task automatic read(input [15:0] at, input [2:0] tstates);
    {cycle, address, base_length} <= {CYCLE_READ, at, tstates};
  endtask

  task automatic write(input [15:0] at, input [7:0] value, input [2:0] tstates);
    {cycle, address, d_out, base_length} <= {CYCLE_WRITE, at, value, tstates};
  endtask

  task automatic read_port(input [15:0] port);
    {cycle, address, base_length} <= {CYCLE_INPUT, port, 3'd4};
  endtask

  task automatic write_port(input [15:0] port, input [7:0] value);
    {cycle, address, d_out, base_length} <= {CYCLE_OUTPUT, port, value, 3'd4};
  endtask

  // In mode 0, the whole of an acknowledged instruction leaves PC alone.
  task automatic read_operand(input [2:0] tstates);
    {cycle, address, base_length, pc} <= {CYCLE_READ, pc, tstates, responding ? pc : pc + 16'd1};
  endtask

  task automatic push(input [7:0] value);
    {cycle, address, d_out, base_length, sp} <= {CYCLE_WRITE, sp - 16'd1, value, 3'd3, sp - 16'd1};
  endtask

  task automatic pop;
    {cycle, address, base_length, sp} <= {CYCLE_READ, sp, 3'd3, sp + 16'd1};
  endtask

  localparam [5:0] FETCH = {CYCLE_FETCH, 3'd4}, ACKNOWLEDGE = {CYCLE_ACKNOWLEDGE, 3'd6};

  // After a prefix no interrupt is taken. In mode 0, the device supplies the next opcode too.
  task automatic fetch_from(input [2:0] next_table);
    {cycle, base_length, address, opcode_table, step} <= {responding ? ACKNOWLEDGE : FETCH, pc, next_table, 3'd0};
  endtask

  wire [2:0] int_table = mode == 0 ? TABLE_BASE : mode == 1 ? TABLE_IM1 : TABLE_IM2;

  // Ends the instruction, and starts the next one or the response to an interrupt.
  task automatic finish;
    begin
      {cycle, base_length, address} <= {take_int ? ACKNOWLEDGE : FETCH, pc};
      opcode_table <= take_nmi ? TABLE_NMI : take_int ? int_table : TABLE_BASE;
      responding <= take_nmi || take_int;
      {step, displacement_step, index} <= 0;
    end
  endtask

  task automatic jump(input [15:0] next);
    begin
      finish;
      {pc, address} <= {next, next};
    end
  endtask

  task automatic jump_through_wz(input [15:0] next);
    begin
      finish;
      {pc, address, wz} <= {next, next, next};
    end
  endtask

  // ---- The operations

  `include "z80n_loads.vh"
  `include "z80n_arithmetic.vh"
  `include "z80n_jumps.vh"
  `include "z80n_blocks.vh"
  `include "z80n_next.vh"

  // (IX+d) puts two cycles ahead of step 0. Where another operand follows d, reading it hides the addition.
  task automatic add_displacement;
    begin
      displacement_step <= displacement_step + 2'd1;
      if (displacement_step == 0) read_operand(3);
      else begin
        wz <= hl_or_index + displacement;
        if (op == OP_LD_M_N || op == OP_PREFIX_CB) read_operand(5);
        else idle(5);
        if (op == OP_LD_M_N) step <= 1;
      end
    end
  endtask

  task automatic run_prefix;
    case (op)
      OP_PREFIX_INDEX: begin
        index <= opcode[5] ? INDEX_IY : INDEX_IX;
        fetch_from(TABLE_BASE);
      end
      OP_PREFIX_ED: begin
        index <= INDEX_NONE;
        fetch_from(TABLE_ED);
      end
      default:
      if (indexed) begin  // DD CB d op: the opcode came as an operand, and every form reads (IX+d)
        {opcode_table, opcode} <= {TABLE_CB, data};
        read(wz, 4);
      end else fetch_from(TABLE_CB);
    endcase
  endtask

  always @(posedge clk) begin
    if (take_opcode) begin
      opcode <= halted ? 8'h76 : d_in;  // HALT repeats itself, and ignores the byte that it fetches
      if (!halted && !responding) pc <= pc + 16'd1;
      address <= {i, r};
      r[6:0] <= r[6:0] + 7'd1;
      {q, wrote_flags} <= {wrote_flags, 1'b0};
    end

    if (last_t) begin
      {low_byte, nextreg_cycle} <= {data, 1'b0};
      if (indexed && uses_memory && displacement_step != 2) add_displacement;
      else begin
        step <= step + 3'd1;
        if (op <= OP_IM) finish;
        else if (op <= OP_PREFIX_ED) run_prefix;
        else if (op <= OP_IM2) run_jump;
        else if (op < OP_ALU_R) run_load;
        else if (op < OP_JP) run_arithmetic;
        else if (op < OP_IN_A) run_jump;
        else if (op < OP_NEXT_A) run_port_or_block;
        else run_next;
      end
    end

    // The first fetch begins on the third rising edge after reset: the end of an idle NOP.
    if (!reset_n) begin
      {pc, i, r, opcode, opcode_table, step, displacement_step, index} <= 0;
      {wrote_flags, responding, nextreg_cycle} <= 0;
      idle(3);
    end
  end
endmodule
