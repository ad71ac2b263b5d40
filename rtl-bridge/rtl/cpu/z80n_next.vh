// The ZX Spectrum Next's additions. Part of z80n_sequencer.

// The Next's CPU fills the spare cycles of PUSH nn and NEXTREG by reading its last operand again.
task automatic reread_operand;
  read(pc - 16'd1, 3);
endtask

task automatic write_nextreg(input [7:0] number, input [7:0] value);
  begin
    {nextreg_cycle, nextreg_num, nextreg_value} <= {1'b1, number, value};
    reread_operand;
  end
endtask

// LDIX, LDDX, LDIRX, LDDRX, LDPIRX and ED B6 copy a byte unless it equals A. DE always counts up.
task automatic run_masked_copy;
  case (step)
    0: read(opcode[0] ? {hl[15:3], de[2:0]} : hl, 3);
    1: begin
      write(de, data, 5);
      if (data == a) cycle <= CYCLE_READ;  // the Next's CPU turns the skipped write into a read
      {bc, de} <= {bc - 16'd1, de + 16'd1};
      if (!opcode[0]) hl <= hl + direction;
    end
    2: begin
      end_block_round(bc != 0);
      if (opcode != 8'hB4) address <= pc;  // only LDIRX holds DE while it winds PC back
    end
    default: jump(pc - 16'd2);
  endcase
endtask

task automatic run_next;
  case (op)
    OP_TEST:
    if (step == 0) read_operand(3);
    else begin
      set_flags(flags);
      finish;
    end

    OP_ADD_RR_NN:
    if (step < 2) read_operand(4);
    else begin
      set_pair(added_pair, register_pair(added_pair) + word);
      finish;
    end

    OP_PUSH_NN:  // the operand is big-endian
    case (step)
      0, 2: read_operand(3);
      1, 3: push(data);
      4: reread_operand;
      default: finish;
    endcase

    OP_OUTINB:
    case (step)
      0: read(hl, 3);
      1: begin
        write_port(bc, data);
        hl <= hl + 16'd1;
      end
      default: finish;
    endcase

    OP_NEXTREG_N:
    case (step)
      0, 1: read_operand(3);
      2: write_nextreg(low_byte, data);
      3: reread_operand;
      default: finish;
    endcase

    OP_NEXTREG_A:
    case (step)
      0: read_operand(3);
      1: write_nextreg(data, a);
      2: reread_operand;
      default: finish;
    endcase

    OP_JP_C:
    if (step == 0) begin
      read_port(bc);
      base_length <= 5;
    end else jump({pc[15:14], data, 6'd0});

    OP_LDIX: run_masked_copy;

    OP_LDWS:
    case (step)
      0: read(hl, 3);
      1: write(de, data, 3);
      default: begin
        {de[15:8], hl[7:0]} <= {result, hl[7:0] + 8'd1};
        set_flags(flags);
        finish;
      end
    endcase

    default: begin
      case (op)
        OP_NEXT_A:  a <= result;
        OP_NEXT_DE: de <= result16;
        OP_NEXT_HL: hl <= result16;
        default: begin  // ADD rr,A
          set_pair(added_pair, register_pair(added_pair) + {8'd0, a});
          set_flags({f[7:1], 1'b0});
        end
      endcase
      finish;
    end
  endcase
endtask
