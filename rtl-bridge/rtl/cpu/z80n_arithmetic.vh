// Arithmetic, shifts and bits. Part of z80n_sequencer.

task automatic run_arithmetic;
  case (op)
    OP_ALU_R, OP_ALU_N, OP_ALU_M, OP_ACCUMULATOR, OP_NEG:
    if (step == 0 && op == OP_ALU_N) read_operand(3);
    else if (step == 0 && op == OP_ALU_M) read(memory_address, 3);
    else begin
      a <= result;
      set_flags(flags);
      finish;
    end

    OP_INC_DEC_R, OP_MODIFY_R: begin
      set_register(op == OP_MODIFY_R ? source : target, result);
      if (!opcode[7]) set_flags(flags);  // RES and SET leave F alone
      finish;
    end

    OP_INC_DEC_M, OP_MODIFY_M:
    case (step)
      0: read(memory_address, 4);
      1: begin
        write(address, result, 3);
        if (!opcode[7]) set_flags(flags);
        if (op == OP_MODIFY_M) set_register(source, result);  // DD CB also copies the result to a register
      end
      default: finish;
    endcase

    OP_BIT_R, OP_BIT_M:
    if (step == 0 && op == OP_BIT_M) read(hl, 4);
    else begin
      set_flags(flags);
      finish;
    end

    OP_RLD_RRD:
    case (step)
      0: read(hl, 3);
      1: idle(4);
      2: begin
        write(hl, opcode[3] ? {data[3:0], a[3:0]} : {a[3:0], data[7:4]}, 3);
        a <= result;
        set_flags(flags);
        wz <= hl + 16'd1;
      end
      default: finish;
    endcase

    OP_INC_DEC_RR: begin
      set_pair(pair, pair_value + direction);
      finish;
    end

    default:  // ADD, ADC and SBC HL
    case (step)
      0: idle(4);
      1: idle(3);
      default: begin
        wz <= hl_or_index + 16'd1;
        set_pair(PAIR_HL, result16);
        set_flags(flags16);
        finish;
      end
    endcase
  endcase
endtask
