#!/usr/bin/env bash
# The project's own CPU is lint-clean, and synthesises with no latch, loop or second driver.
# shellcheck source=tests/lib.sh
. "$ZXCOSIM_SOURCE/tests/lib.sh"
need_tool yosys
[ -z "${ZXCOSIM_SANITIZED:-}" ] || skip "none of the project's C runs here"

cp -r "$ZXCOSIM_SOURCE/rtl-bridge/rtl/cpu" cpu
expect 0 verilator --lint-only -Wall -Icpu --top-module z80n_cpu cpu/*.v

synthesise() {
    yosys -q -p "read_verilog -sv cpu/*.v; hierarchy -top $1; proc -noopt; opt_clean; flatten
        select -assert-none t:*latch*; techmap; check -assert"
}
expect 0 synthesise z80n_cpu

# The check can fail: without its default, the ALU has to remember a value.
sed -i '/^    result = hl;$/d' cpu/z80n_alu16.v
rm cpu/z80n_sequencer.v
expect 1 synthesise z80n_alu16
says 'selection is not empty'
