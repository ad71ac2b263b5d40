# shellcheck shell=bash
# A copy of the project's core with faults edited into it. They share one build: each is switched on by a bit of the
# file faults.mem, which the core reads as it starts.

fault_names=()

# seed NAME FILE OLD NEW: in NEW, @ stands for the fault's switch.
seed() {
    local file=faulty/z80n_$2 text
    text=$(<"$file")
    [[ $text == *"$3"* ]] || fail "the core no longer has the text that the fault $1 edits: $3"
    printf '%s\n' "${text/"$3"/"${4//@/faults[0][${#fault_names[@]}]}"}" >"$file"
    fault_names+=("$1")
}

# switch_on NAME...: these faults, and no others.
switch_on() {
    local bits=0 name i
    echo "with the faults: $*"
    for name in "$@"; do
        for i in "${!fault_names[@]}"; do
            if [ "${fault_names[i]}" = "$name" ]; then bits=$((bits | 1 << i)) && continue 2; fi
        done
        fail "there is no fault $name"
    done
    printf '%x\n' "$bits" >faults.mem
}

# The quotes are Verilog's.
# shellcheck disable=SC2016
copy_core() {
    cp -r "$ZXCOSIM_SOURCE/rtl-bridge/rtl/cpu" faulty
    echo 'reg [63:0] faults[0:0]; initial $readmemh("faults.mem", faults);' >>faulty/z80n_defs.vh
    echo 0 >faults.mem
}

seed_faults() {
    copy_core
    seed long-djnz jumps.vh 'idle(5);' 'idle(@ && op == OP_DJNZ ? 6 : 5);'
    seed short-jp jumps.vh 'if (step < 2) read_operand(3);' 'if (step < (@ ? 1 : 2)) read_operand(3);'
    seed long-call jumps.vh 'read_operand(taken ? 4 : 3)' 'read_operand(taken && !@ ? 4 : 3)'
    seed rst-target jumps.vh "{10'd0, target, 3'd0}" "{10'd0, target, @ && target == 5, 2'd0}"
    seed im2-vector jumps.vh 'read({i, opcode}, 3)' 'read({i, opcode[7:2], opcode[1] && !@, opcode[0]}, 3)'
    seed nmi-target jumps.vh "16'h0066" "@ ? 16'h0067 : 16'h0066"
    seed add-wz arithmetic.vh "wz <= hl_or_index + 16'd1;" "wz <= hl_or_index + {15'd0, !@};"
    seed jp-wz jumps.vh 'wz <= word;' 'if (!@ || taken) wz <= word;'

    seed cpi-wz blocks.vh 'wz + direction}' "@ ? wz : wz + direction}"
    seed ini-wz blocks.vh "8'd1, hl + direction, bc + direction}" "8'd1, hl + direction, @ ? 16'd0 : bc + direction}"

    seed late-out bus.v 'assign wr_n = !(' 'assign wr_n = (@ && is_port && !late_strobe) || !('
    seed late-refresh bus.v 'refresh_strobe <= is_m1' 'refresh_strobe <= !@ && is_m1'
    seed port-wait bus.v 'waiting <= !wait_n' 'waiting <= !(@ && is_port) && !wait_n'
    seed hang bus.v 'waiting <= ' 'waiting <= @ && is_port && t == wait_t || '
    seed no-grant bus.v 'bus_requested <= !busrq_n' 'bus_requested <= !(@ && is_write) && !busrq_n'

    seed ei-delay interrupts.v 'op != OP_DI_EI &&' '(op != OP_DI_EI || (@ && opcode_4_3[0])) &&'
    seed retn-iff interrupts.v 'if (take_opcode && returning)' 'if (take_opcode && returning && !@)'
    seed reset-mode interrupts.v 'if (!reset_n) {' 'if (!reset_n && @) {iff1, iff2, nmi_pending, returning} <= 0;
    else if (!reset_n) {'

    seed half-carry alu.v 'half = x[4] ^ y[4] ^ total[4];' 'half = (x[4] ^ y[4] ^ total[4]) && !(@ && subtract);'
    seed test-half-carry alu.v "OP_TEST: {hidden, flags} = logical(a & operand, 1'b1," \
        'OP_TEST: {hidden, flags} = logical(a & operand, !@,'
    seed daa alu.v "value > 8'h99" "value > (@ ? 8'h9A : 8'h99)"
    seed sra alu.v "3'd0, 3'd5: fill = value[7];" "3'd0, 3'd5: fill = value[7] && !(@ && kind == 5);"
    seed scf-q alu.v 'hidden = q ? a : a | f;' 'hidden = !q || @ ? a | f : a;'
    seed multiply alu16.v 'de[15:8] * de[7:0]' 'de[15:8] * {de[7:1], de[0] && !@}'
    seed zero16 alu16.v 'result == 0}' '@ ? result[7:0] == 0 : result == 0}'

    seed refresh-address sequencer.v 'address <= {i, r};' "address <= {i, r[7], r[6:0] + {6'd0, @}};"
    seed stuck-r sequencer.v 'opcode[3] ? r : i;' 'opcode[3] && !@ ? r : i;'
    seed push-order sequencer.v 'pair == PAIR_SP ? {a, f} : pair_value' \
        'pair == PAIR_SP ? {a, f} : @ && pair == PAIR_DE ? {de[7:0], de[15:8]} : pair_value'
    seed load-de sequencer.v 'PAIR_DE: de <= value;' "PAIR_DE: de <= value ^ {15'd0, @ && op == OP_LD_RR_NN};"
    seed displacement sequencer.v 'hl_or_index + displacement;' "hl_or_index + (@ ? {8'd0, data} : displacement);"
    seed out-c-ff sequencer.v 'REG_MEMORY: register = 0;' 'REG_MEMORY: register = {8{@}};'
}
