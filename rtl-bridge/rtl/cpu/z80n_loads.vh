// Loads, exchanges and the stack. Part of z80n_sequencer.

// LD A,(BC), LD A,(nn) and their stores. A store leaves A in the high byte of WZ.
task automatic access_a(input [15:0] at);
  begin
    wz <= at + 16'd1;
    if (opcode[3]) read(at, 3);
    else begin
      write(at, a, 3);
      wz[15:8] <= a;
    end
  end
endtask

task automatic finish_access_a;
  begin
    if (opcode[3]) a <= data;
    finish;
  end
endtask

task automatic run_load;
  case (op)
    OP_LD_R_R, OP_LD_R_N, OP_LD_R_M:
    if (step == 0 && op == OP_LD_R_N) read_operand(3);
    else if (step == 0 && op == OP_LD_R_M) read(memory_address, 3);
    else begin
      set_register(target, operand);
      finish;
    end

    OP_LD_M_R:
    if (step == 0) write(memory_address, register(source), 3);
    else finish;

    OP_LD_M_N:
    case (step)
      0: read_operand(3);
      1: write(memory_address, data, 3);
      default: finish;
    endcase

    OP_LD_A_IND, OP_LD_IND_A:
    if (step == 0) access_a(pair_value);
    else finish_access_a;

    OP_LD_A_ABS, OP_LD_ABS_A:
    case (step)
      0, 1: read_operand(3);
      2: access_a(word);
      default: finish_access_a;
    endcase

    OP_LD_RR_NN:
    if (step < 2) read_operand(3);
    else begin
      set_pair(pair, word);
      finish;
    end

    OP_LD_RR_ABS:
    case (step)
      0, 1: read_operand(3);
      2: begin
        read(word, 3);
        wz <= word + 16'd1;
      end
      3: read(wz, 3);
      default: begin
        set_pair(pair, word);
        finish;
      end
    endcase

    OP_LD_ABS_RR:
    case (step)
      0, 1: read_operand(3);
      2: begin
        write(word, pair_value[7:0], 3);
        wz <= word + 16'd1;
      end
      3: write(wz, pair_value[15:8], 3);
      default: finish;
    endcase

    OP_PUSH:
    case (step)
      0: push(pushed[15:8]);
      1: push(pushed[7:0]);
      default: finish;
    endcase

    OP_POP:
    if (step < 2) pop;
    else begin
      if (pair == PAIR_SP) {a, f} <= word;
      else set_pair(pair, word);
      finish;
    end

    OP_EX_SP_HL:
    case (step)
      0: read(sp, 3);
      1: read(sp + 16'd1, 4);
      2: begin
        wz <= word;
        write(address, hl_or_index[15:8], 3);
      end
      3: write(sp, hl_or_index[7:0], 5);
      default: begin
        set_pair(PAIR_HL, wz);
        finish;
      end
    endcase

    default: begin
      case (op)
        OP_LD_SP_HL: sp <= hl_or_index;
        OP_LD_IR_A:
        if (opcode[3]) r <= a;
        else i <= a;
        OP_LD_A_IR: begin
          a <= result;
          set_flags(flags);
        end
        OP_EX_AF: {a, f, af_alt} <= {af_alt, a, f};
        OP_EXX: {bc, de, hl, bc_alt, de_alt, hl_alt} <= {bc_alt, de_alt, hl_alt, bc, de, hl};
        default: {de, hl} <= {hl, de};  // an index prefix does not change EX DE,HL
      endcase
      finish;
    end
  endcase
endtask
