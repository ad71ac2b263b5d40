#!/usr/bin/env bash
# Each style of core, as a wrapper round the project's own, attaches with no configuration and passes.
# shellcheck source=lib.sh
. "$ZXCOSIM_SOURCE/tests/lib.sh"

attach() {
    expect 0 zxcosim run --rtl "$ZXCOSIM_SOURCE/tests/rtl-bridge/data/styles" --rtl "$ZXCOSIM_SOURCE/rtl-bridge/rtl/cpu" \
        --top "$@"
}

attach chip_like
says 'clk=!CLK reset_n=!RESET'
says 'd_in=D$'
says 'tied +nTEST=1 TURBO=0'
says 'unused +DEBUG'
says '^PASS.*edge'

attach two_enables
says 'two clock enables, 2 clocks for each edge'
says 'd_oe=!cpu_data_oe_n'
says 'left out.*rfsh_n'
says '^PASS.*edge'

attach one_edge
says 'one clock enable, one edge'
says 'm1_n=!m1'
says '^PASS.*tstate'

attach divided --parameter CLOCKS=6
says '6 clocks for each T-state'
says '^PASS.*edge'

attach sampled
says "a fast clock samples the Z80's, 3 clocks for each edge"
says 'clk=MCLK z80_clk=CLK reset_n=RESET'
says '^PASS.*edge'
