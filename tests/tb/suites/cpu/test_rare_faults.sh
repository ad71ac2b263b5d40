#!/usr/bin/env bash
# Faults that need one value, a long time or a guess to go right. A directed test meets each at any seed.
# The dollar signs and quotes in patterns are those of hexadecimal numbers and of Verilog.
# shellcheck disable=SC2016
# shellcheck source=lib.sh
. "$ZXCOSIM_SOURCE/tests/lib.sh"
# shellcheck source=tb/faults.sh
. "$ZXCOSIM_SOURCE/tests/tb/faults.sh"

copy_core
seed ldir-bit-8 blocks.vh 'end_block_round(bc != 0);' "end_block_round((bc & ~{7'd0, @, 8'd0}) != 0);"
seed cpir-bit-6 blocks.vh 'a != data' "((a ^ data) & ~{1'b0, @, 6'd0}) != 0"
seed zero-bit-12 alu16.v 'result == 0}' "(result & ~{3'd0, @ && !subtract, 12'd0}) == 0}"
seed one-product alu16.v 'de[15:8] * de[7:0]' "de[15:8] * de[7:0] + {15'd0, @ && de == 16'hB75D}"
seed one-borrow alu.v 'half = x[4]' "half = (@ && {x, y, carry, subtract} == {16'h6D35, 2'b11}) ^ x[4]"
seed im-alias interrupts.v 'OP_IM: mode' 'OP_IM: if (!@ || !is_alias) mode'
seed alias-port interrupts.v '  reg decoded;' "  reg decoded;
  wire is_alias = z80n_cpu.sequencer.opcode == 8'h7E;"
seed counters bus.v '  reg bus_requested;' '  reg bus_requested;
  reg [19:0] age, held;
  always RISE {age, held} <= {reset_n ? age + 20'"'d1 : 20'd0, waiting || released ? held + 20'd1 : 20'd0};"
seed short-wait bus.v 'waiting <= !wait_n' 'waiting <= !(@ && is_port && held > 300) && !wait_n'
seed short-grant bus.v 'acknowledging <= bus_requested' 'acknowledging <= !(@ && held > 300) && bus_requested'
seed ageing bus.v 'last_address : address;' "last_address : address ^ {15'd0, @ && age == 700000};"
seed early-ageing bus.v 'last_address : address ' "last_address : address ^ {15'd0, @ && age >= 2000} "
seed early-vector cpu.v '  z80n_sequencer sequencer (.*);' '  `include "z80n_defs.vh"
  reg [7:0] early;
  reg is_taken;
  always RISE {is_taken, early} <= {!m1_n && !iorq_n, is_taken ? early : d_in};
  z80n_sequencer sequencer (.d_in(@ && is_taken && !m1_n ? early : d_in), .*);'
seed reset-write bus.v 'assign wr_n = ' 'reg was_writing;
  always RISE if (reset_n) was_writing <= is_write && is_port;
  wire stuck = @ && was_writing && !reset_n;
  assign wr_n = !stuck && '
seed reset-iorq bus.v 'assign iorq_n = ' 'assign iorq_n = !stuck && '
seed moving-address bus.v 'assign a = ' "assign a = {12'd0, @ && is_write && !is_port && t == 3 && clk, 3'd0} ^ shown;
  wire [15:0] shown = "
seed undriven bus.v 'assign d_oe = ' "assign d_oe = @ ? 1'b0 : "
seed no-refresh bus.v 'assign rfsh_n = ' 'assign rfsh_n = @ || '
seed no-z80n sequencer.v '  z80n_decode decode (.*);' "  wire is_z80n = opcode_table == TABLE_ED && (opcode[7:6] == 0 || opcode[7:5] == 4 || opcode[7] && opcode[2]);
  z80n_decode decode (.opcode(@ && is_z80n ? 8'd0 : opcode), .*);"
sed -i "s/always RISE/always @(posedge clk)/" faulty/*.v
core=(--rtl faulty --top z80n_cpu)

# finds FAULT TEST FINDING [OPTION]...
finds() {
    switch_on "$1"
    expect 1 zxcosim verify "${core[@]}" --profile z80n --test "$2" --seed $((++round)) --fail-fast --jobs 1 "${@:4}"
    says "$3"
}

round=0
finds ldir-bit-8 walks/ed/80-bf '^FAIL +LDIR '
finds zero-bit-12 walks/ed/40-7f '^FAIL +ADC HL,'
finds short-wait long/wait '^FAIL +(IN|OUT) '
finds short-grant long/busrq 'busak_n is 1, expected 0'
finds early-vector vector/im2 '^ +vector +it is on the bus only'
finds reset-write reset/otdr 'writes .* to port .* RESET has been low for more than three clocks'
# shellcheck disable=SC2046
expect 1 zxcosim $(sed -n 's/^ *replay  zxcosim //p' .output)
says 'RESET has been low'
for _ in 1 2 3; do finds im-alias opcodes/ed/7x 'IM is [01], expected 2'; done
says '^FAIL +IM 2 +\(ED 7E'
finds moving-address opcodes/base/7x 'the address changes while WR is low' --compare tstate
finds undriven opcodes/base/7x 'd_oe is 0, expected 1' --compare tstate
if [ -z "${ZXCOSIM_SANITIZED:-}" ]; then
    finds cpir-bit-6 walks/ed/80-bf '^FAIL +CPIR '
    finds one-product exhaustive/mul-pixelad/8 '^FAIL +MUL '
    finds one-borrow exhaustive/sbc/2 '^FAIL +SBC A,'
    finds ageing long/run '^ +a is '
fi

# Each case fails in a way that cannot be shrunk, yet a soak keeps only the files of its few findings.
switch_on early-ageing
rm -rf zxcosim-out
expect 1 zxcosim verify "${core[@]}" --profile z80n --test random/calm/01 --soak 1s --jobs 1
findings=$(sed -n 's/^FAIL  *\([0-9]*\) finding.*/\1/p' .output)
failed=$(sed -n 's/,//g; s/^FAIL .*(\([0-9]*\) failed).*/\1/p' .output)
files=$(find zxcosim-out -type f | wc -l)
((findings < failed && files <= 3 * findings)) || fail "$files files for $findings findings in $failed cases"

# No profile explains away the loss of the Z80N's opcodes in a core that has its ports.
switch_on no-z80n
expect 2 zxcosim verify "${core[@]}" --test opcodes/ed/3x
says 'has NEXTREG ports, but .* --profile z80n'
expect 1 zxcosim verify "${core[@]}" --test opcodes/ed/3x --profile z80n
expect 0 zxcosim verify "${core[@]}" --test opcodes/ed/3x --profile zilog

# Shards are of one run only if they loaded the same memory files.
shard() {
    expect 0 zxcosim verify "${core[@]}" --profile z80n --test opcodes/cb/0x --test opcodes/cb/1x --shard "$1/2" \
        --json "$2"
}
switch_on
shard 1 first.json
shard 2 same.json
switch_on one-product
shard 2 other.json
expect 0 zxcosim merge first.json same.json
expect 2 zxcosim merge first.json other.json
says 'memory file'

# An RFSH that never falls is left out of a core of one edge, unless the user insists.
switch_on no-refresh
core=(--rtl faulty --rtl "$ZXCOSIM_SOURCE/tests/rtl-bridge/data/styles/one_edge.v" --top one_edge)
expect 0 zxcosim run "${core[@]}"
says 'left out:.* rfsh_n'
for options in '--require rfsh_n' '--compare tstate --profile z80n'; do
    # shellcheck disable=SC2086
    expect 1 zxcosim run "${core[@]}" $options
    says 'rfsh_n is 1, expected 0'
    says '^FAIL +1 finding; 1,... T-states compared'
done
expect 0 zxcosim verify "${core[@]}" --test registers --json tied.json
expect 0 zxcosim verify "${core[@]}" --test registers --baseline tied.json
switch_on
expect 0 zxcosim verify "${core[@]}" --test registers --json sound.json
switch_on no-refresh
expect 1 zxcosim verify "${core[@]}" --test registers --baseline sound.json
expect 2 zxcosim run "${core[@]}" --require d_oe
says 'cannot be compared'
expect 2 zxcosim run "${core[@]}" --require rfsh
says 'no such pin'
