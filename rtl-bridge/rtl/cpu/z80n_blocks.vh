// Ports and block instructions. Part of z80n_sequencer.

// The five T-states that wind PC back also rewrite flags, which shows if an interrupt follows.
task automatic repeat_block;
  reg [15:0] again;
  reg [ 2:0] b_stepped;
  begin
    again = pc - 16'd2;
    {f[FLAG_Y], f[FLAG_X]} <= {again[13], again[11]};
    wz <= again + 16'd1;
    if (op == OP_INI || op == OP_OUTI) begin
      b_stepped = !f[FLAG_C] ? bc[10:8] : f[FLAG_N] ? bc[10:8] - 3'd1 : bc[10:8] + 3'd1;
      f[FLAG_P] <= f[FLAG_P] ^ (^b_stepped);
      if (f[FLAG_C]) f[FLAG_H] <= bc[11:8] == (f[FLAG_N] ? 4'h0 : 4'hF);
    end
    jump(again);
  end
endtask

task automatic end_block_round(input unfinished);
  begin
    set_flags(flags);
    if (repeats && unfinished) idle(5);
    else finish;
  end
endtask

task automatic run_port_or_block;
  case (op)
    OP_IN_A:
    case (step)
      0: read_operand(3);
      1: read_port({a, data});
      default: begin
        a  <= data;
        wz <= address + 16'd1;
        finish;
      end
    endcase

    OP_OUT_A:
    case (step)
      0: read_operand(3);
      1: begin
        write_port({a, data}, a);
        wz <= {a, data + 8'd1};
      end
      default: finish;
    endcase

    OP_IN_R, OP_OUT_R:
    if (step == 0) begin
      if (op == OP_IN_R) read_port(bc);
      else write_port(bc, register(target));
      wz <= bc + 16'd1;
    end else begin
      if (op == OP_IN_R) begin
        set_register(target, data);
        set_flags(flags);
      end
      finish;
    end

    OP_LDI:
    case (step)
      0: read(hl, 3);
      1: begin
        write(de, data, 5);
        {bc, de, hl} <= {bc - 16'd1, de + direction, hl + direction};
      end
      2: end_block_round(bc != 0);
      default: repeat_block;
    endcase

    OP_CPI:
    case (step)
      0: read(hl, 3);
      1: begin
        idle(5);
        {bc, hl, wz} <= {bc - 16'd1, hl + direction, wz + direction};
      end
      2: end_block_round(bc != 0 && a != data);
      default: repeat_block;
    endcase

    OP_INI:
    case (step)
      0: read_port(bc);
      1: begin
        write(hl, data, 3);
        {bc[15:8], hl, wz} <= {bc[15:8] - 8'd1, hl + direction, bc + direction};
      end
      2: end_block_round(bc[15:8] != 0);
      default: repeat_block;
    endcase

    default:  // OUTI: B counts down before it goes out as the port's high byte
    case (step)
      0: begin
        read(hl, 3);
        bc[15:8] <= bc[15:8] - 8'd1;
      end
      1: begin
        write_port(bc, data);
        {hl, wz} <= {hl + direction, bc + direction};
      end
      2: end_block_round(bc[15:8] != 0);
      default: repeat_block;
    endcase
  endcase
endtask
