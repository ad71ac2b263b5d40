#!/usr/bin/env bash
# `run` names the instruction and the pin of a fault in the Verilog; each level sees what it promises, and no more.
# The dollar signs in patterns are those of hexadecimal numbers.
# shellcheck disable=SC2016
# shellcheck source=lib.sh
. "$ZXCOSIM_SOURCE/tests/lib.sh"
# shellcheck source=tb/faults.sh
. "$ZXCOSIM_SOURCE/tests/tb/faults.sh"

seed_faults
run=(zxcosim run --rtl faulty --top z80n_cpu)
expect 0 "${run[@]}"
says 'chose --compare edge'
says 'chose --profile z80n'

# finds FAULT INSTRUCTION MESSAGE: with the built-in program.
finds() {
    switch_on "$1"
    rm -rf zxcosim-out
    expect 1 "${run[@]}"
    says 'chose --compare edge'
    says 'chose --profile z80n'
    says "^(FAIL| +cause) +$2"
    says "^ +$3"
    grep -q '^1.*' zxcosim-out/*.vcd || fail "$1 left no waveform"
    grep -q 'mismatch' zxcosim-out/*.gtkw || fail "$1 left no marker"
    local message
    message=$(sed -n 's/^ *replay  zxcosim //p' .output)
    # shellcheck disable=SC2086
    expect 1 zxcosim $message
    says "^FAIL +$2"
}

finds long-djnz 'DJNZ' 'm1_n is 1, expected 0: the core fetches from \$0214 1 T-state late'
finds late-out 'OUT \(\$FE\),A' 'wr_n is 1, expected 0: it falls half a clock late'
finds test-half-carry 'TEST \$0F' 'd_out is '
finds refresh-address 'JP' 'a is \$0001, expected \$0000: the core refreshes'
finds ei-delay 'EI' 'rd_n is 1, expected 0: the core takes an interrupt'
finds multiply 'MUL D,E' 'd_out is '
finds im2-vector 'INT response' 'a is \$01FC, expected \$01FE'

# passes_at FAULT LEVEL: even among random interrupts, waits and bus requests.
passes_at() {
    switch_on "$1"
    expect 0 "${run[@]}" --compare "$2" --random --max-tstates 200k
}

fails_at() {
    switch_on "$1"
    expect 1 "${run[@]}" --compare "$2" --random --max-tstates 200k
    says "$3"
}

passes_at late-out tstate
fails_at long-djnz tstate '1 T-state late'
fails_at refresh-address tstate 'the core refreshes'
fails_at port-wait tstate 'early'
passes_at long-djnz bus
passes_at long-call bus
passes_at port-wait bus
fails_at ei-delay bus 'takes an interrupt'
fails_at nmi-target bus 'fetches from \$0067'
fails_at push-order bus 'd_out is'

# A core that stops in mid-program fails at every level, promptly.
for level in edge tstate bus; do
    fails_at hang $level '^FAIL'
done

# A fault in an instruction that loads the registers is shown like any other.
switch_on short-jp
expect 1 "${run[@]}"
says '^FAIL +JP'
says 'loading the registers'

# A finding stands even if its files cannot be written.
switch_on ei-delay
expect 1 "${run[@]}" --out /dev/null/nowhere
says '^ERROR .*nowhere'
