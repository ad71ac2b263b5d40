#!/usr/bin/env bash
# Every enable is exercised, and the clocking that the trial chooses is not held against a correct core.
# shellcheck source=lib.sh
. "$ZXCOSIM_SOURCE/tests/lib.sh"

# configure STYLE 'CLOCK PINS' [LINE]...: the other clock pins are tied to their idle levels.
configure() {
    local pin
    {
        printf '[zxcosim]\nversion = 1\n[pins]\n'
        for pin in clk $2; do echo "$pin = $pin"; done
        printf '[ties]\nstyle = %s\n' "$1"
        [[ " $2 " == *" cen "* ]] || echo 'cen = 1'
        for pin in z80_clk cen_rise cen_fall; do [[ " $2 " == *" $pin "* ]] || echo "$pin = 0"; done
        printf '%s\n' "${@:3}"
    } >core.ini
}

core=(--rtl "$ZXCOSIM_SOURCE/tests/rtl-bridge/data/clocked.v" --rtl "$ZXCOSIM_SOURCE/rtl-bridge/rtl/cpu" --top clocked
    --profile z80n --config core.ini)

# heeds STYLE 'CLOCK PINS' DESCRIPTION
heeds() {
    configure "$1" "$2"
    expect 0 zxcosim verify "${core[@]}" --test opcodes/base/7x --test nmi/02 --test wait/02 --test reset/ei
    says "$3"
    says '^PASS.*edge'
    configure "$1" "$2" 'careless = 1'
    expect 1 zxcosim run "${core[@]}" --fail-fast
}

heeds 1 cen 'outputs move while its enable is low'
heeds 2 'cen_rise cen_fall' 'two clock enables, 1 clock for each edge'
heeds 3 'z80_clk cen' '3 clocks for each edge' # HALT alone needs them
heeds 4 cen 'one clock enable, 2 clocks for each T-state'
heeds 0 cen 'one clock enable, both edges'
says 'only with gaps in the clock enables'
never_says 'outputs move'

configure 0 cen 'careless = 1' '[clock]' 'gaps = none'
expect 0 zxcosim run "${core[@]}"
configure 0 cen '[clock]' 'gaps = some'
expect 2 zxcosim run "${core[@]}"
says 'gaps must be irregular or none'

# A core that leaves reset half way through T1 is still locked to the right phase.
configure 5 ''
expect 0 zxcosim run "${core[@]}"
says '^PASS.*edge'

# The trial never meets the slow address. The finding is replayed with more clocks, and goes away.
printf ' LD HL,0ABCDH\n LD A,(HL)\n HALT\n' >slow.asm
configure 3 z80_clk 'slow = 1'
expect 0 zxcosim run slow.asm "${core[@]}"
says 'starting again with 6 for each edge'
configure 3 z80_clk 'slow = 1' '[clock]' 'idle_clocks = 2'
expect 1 zxcosim run slow.asm "${core[@]}"

# Shards that were tied differently are not of one run.
for shard in 1 2; do
    configure 0 cen "slow = $((shard - 1))"
    expect 0 zxcosim verify "${core[@]}" --test registers --test nmi/00 --shard $shard/2 --json $shard.json
done
expect 2 zxcosim merge 1.json 2.json
says 'configuration'
