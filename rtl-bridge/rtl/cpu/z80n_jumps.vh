// Jumps, calls, returns and the responses to interrupts. Part of z80n_sequencer.

task automatic run_jump;
  case (op)
    OP_JP:
    if (step < 2) read_operand(3);
    else begin
      wz <= word;
      jump(taken ? word : pc);
    end

    OP_JP_HL: jump(hl_or_index);

    OP_JR, OP_DJNZ:
    case (step)
      0: begin
        if (op == OP_DJNZ) bc[15:8] <= bc[15:8] - 8'd1;
        read_operand(3);
      end
      1:
      if (op == OP_DJNZ ? bc[15:8] != 0 : !opcode[5] || holds({1'b0, opcode[4:3]})) idle(5);
      else finish;
      default: jump_through_wz(pc + displacement);
    endcase

    OP_CALL:
    case (step)
      0: read_operand(3);
      1: read_operand(taken ? 4 : 3);
      2: begin
        wz <= word;
        if (taken) push(pc[15:8]);
        else finish;
      end
      3: push(pc[7:0]);
      default: jump(wz);
    endcase

    OP_RET, OP_RETN:
    if (!taken) finish;
    else if (step < 2) pop;
    else jump_through_wz(word);

    default:  // RST and the responses
    case (step)
      0: push(pc[15:8]);
      1: push(pc[7:0]);
      2:
      case (op)
        OP_RST:  jump_through_wz({10'd0, target, 3'd0});
        OP_NMI:  jump_through_wz(16'h0066);
        OP_IM1:  jump_through_wz(16'h0038);
        default: read({i, opcode}, 3);  // in mode 2 the opcode register holds the vector
      endcase
      3: read(address + 16'd1, 3);
      default: jump_through_wz(word);
    endcase
  endcase
endtask
