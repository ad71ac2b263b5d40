#!/usr/bin/env bash
# Help, suggestions, and the refusal of values that make no sense.
# shellcheck source=lib.sh
. "$ZXCOSIM_SOURCE/tests/lib.sh"

expect 0 zxcosim --version
says '^zxcosim [0-9]+\.[0-9]+\.[0-9]+$'
expect 2 zxcosim
expect 0 zxcosim --help
mapfile -t commands < <(sed -n '/^Commands:/,/^$/s/^  \([a-z][a-z]*\).*/\1/p' .output)
[ "${#commands[@]}" -ge 7 ] || fail "help lists only: ${commands[*]}"
for command in "${commands[@]}"; do
    expect 0 zxcosim "$command" --help
    says "^Usage: zxcosim $command"
    grep -A1 '^Example:' .output | grep -q "zxcosim $command" || fail "$command has no example"
done

expect 0 zxcosim run --help
[ "$(grep -B1 -E '^  --(rtl|profile|json|wave) ' .output | grep -c '^[A-Z].*:$')" = 4 ] || fail "options have lost their headings"
says 'quirks.md'
never_says 'ex-sp-order'

refuses() {
    expect 2 zxcosim "${@:2}"
    says "$1"
}

refuses "did you mean 'verify'" verfy
refuses 'did you mean --profile' run --profle next
refuses "did you mean 'zilog'" run --profile zilgo
refuses "did you mean 'ex-sp-order'" run --quirk +ex-sp-ordre
refuses "did you mean 'tstate'" run --compare tstates
refuses "'run' does not take --shard" run --shard 1/2
refuses '--top needs a value' run --top
refuses '--top needs a value' run --top --random
refuses '--random takes no value' run --random=yes
refuses 'a number from 1 up' run --max-tstates 0
refuses 'a number from 1 up' run --max-tstates 99999999999999999999
refuses 'a number' run --seed -1
refuses 'an address' run x.bin --org 0x10000
refuses 'a duration' verify --soak 3weeks
refuses "does not expect 'b.asm'" run a.asm b.asm
refuses 'needs TRACE' check
refuses 'missing.asm' run missing.asm
refuses 'makes its own program' run x.bin --random
refuses "not 'irq'" run --random-pins wait,irq
refuses 'needs --wave' run --wave-span 1:2
refuses 'two T-states in order' run --wave x.vcd --wave-span 9:2
refuses 'an address or a label' run --wave x.vcd --wave-from nowhere
refuses "selects no test; did you mean 'opcodes'" verify --test opcode
refuses 'selects no test' verify --test registers --test 'z*'
refuses 'K from 1 to N' verify --shard 0/2
refuses 'only 1 tests' verify --test registers --shard 1/2

expect 0 zxcosim run --model-only --random --max-tstates=1,500
says '^RAN +1,500 T-states .* nothing was compared'
never_says PASS

status=0
zxcosim run --model-only >/dev/full 2>.output || status=$?
[ "$status" = 2 ] || fail "a report that could not be written exited $status"
