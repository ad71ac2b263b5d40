#!/usr/bin/env bash
# A small machine in VHDL, with a fork's own names, from its project file to a finding that GHDL's simulator confirms.
# shellcheck source=tests/lib.sh
. "$ZXCOSIM_SOURCE/tests/lib.sh"
need_tool ghdl

data=$ZXCOSIM_SOURCE/tests/tb/next/data/small_next
run_it() {
    zxcosim run "$data/store.asm" --machine next --rtl "$data/small_next.qip" "$@"
}

expect 2 run_it --config nowhere.ini
says 'nowhere.ini'

# The draft, with its one question answered, is the configuration.
expect 2 run_it
says 'cannot tell which port of small_next is o_RAM_A_REQ\.'
sed -n '/^\[zxcosim\]/,$p' .output | sed 's/= ?/= strobe/' >machine.ini

expect 0 run_it --config machine.ini
says 'i_RESET=!rst_n_i'
says 'cpu_a=address'
says 'o_RAM_A_RD_n=!o_RAM_A_RD'
says 'stall is tied to 0'
says 'machine_id=0x5A version=0x32 sub_version=0x07'
says '^PASS  [0-9]{3} T-states compared.*left out.*o_RAM_A_ADDR\[20\]'

# A tie reaches the device, and the model follows it.
printf '[ties]\ng_board_issue = 1\n' | cat machine.ini - >issue.ini
expect 0 run_it --config issue.ini
says 'board_issue=0x01'

# What the configuration states is checked.
printf '[identity]\nmachine_id = 0x0A\n' | cat machine.ini - >other.ini
expect 1 run_it --config other.ini
says 'NextREG .00'
says 'is .5A, expected .0A'

expect 1 run_it --config machine.ini -G step_of_inc=2
says 'is .43, expected .42'
says "GHDL's own simulator shows it too"

expect 0 run_it --config machine.ini -G step_of_inc=2 --leave-out cpu_do --leave-out o_RAM_A_DO
says 'left out.*d_out.*ram_data'

# A machine that asks the SRAM early differs from its first fetch. It is still loaded, and its program still compared.
expect 1 run_it --config machine.ini -G sram_delay=4
says 'of the loader'
says '^FAIL .* [0-9]{3} T-states compared.*stopped at HALT'
