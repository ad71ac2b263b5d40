#!/usr/bin/env bash
# Each fault in the Verilog gives one finding, with a program of a few instructions that replays it.
# The dollar signs in patterns are those of hexadecimal numbers.
# shellcheck disable=SC2016
# shellcheck source=lib.sh
. "$ZXCOSIM_SOURCE/tests/lib.sh"
# shellcheck source=tb/faults.sh
. "$ZXCOSIM_SOURCE/tests/tb/faults.sh"

seed_faults
verify=(zxcosim verify --rtl faulty --top z80n_cpu)

# The test that is sure to meet a fault, and others that may meet it in disguise. ZXCOSIM_WHOLE_SUITE=1 runs them all.
choose_tests() {
    tests=()
    if [ -n "${ZXCOSIM_WHOLE_SUITE:-}" ]; then return; fi
    for name in "$@" registers 'random/*/01'; do tests+=(--test "$name"); done
}

# finds FAULT TEST FINDING [COUNT]: a fault that spoils several flags or registers gives a finding for each.
finds() {
    switch_on "$1"
    choose_tests "$2"
    rm -rf zxcosim-out
    expect 1 "${verify[@]}" "${tests[@]}"
    says "^FAIL +${4:-1} findings?;"
    says "$3"
    says '^ +program [^·]*(· [^·]*){0,5}$'
    never_says '…'
    [ -s "$(sed -n '/^ *view /{s/.*gtkwave //p;q}' .output)" ] || fail "$1 has no save file"
    local message replay
    message=$(grep -A1 -m1 '^FAIL' .output | tail -n 1)
    replay=$(sed -n '/^ *replay /{s/^ *replay  zxcosim //p;q}' .output)
    # shellcheck disable=SC2086
    expect 1 zxcosim $replay
    grep -qF -- "$message" .output || fail "the replay of $1 does not say: $message"
}

finds late-out opcodes/base/dx 'wr_n is 1, expected 0: it falls half a clock late'
finds ei-delay int/ei '^FAIL +EI '
finds out-c-ff opcodes/ed/7x 'agrees with --quirk \+out-c-ff'
finds reset-mode reset/ei 'events +reset at'
finds port-wait wait/d3 'events +wait at'
if [ -z "${ZXCOSIM_SANITIZED:-}" ]; then
    finds long-djnz opcodes/base/1x '^FAIL +DJNZ '
    finds long-call opcodes/base/cx '^FAIL +CALL '
    finds rst-target im0/base '^FAIL +RST \$28'
    finds im2-vector int/00 '^FAIL +INT response'
    finds nmi-target nmi/00 '^FAIL +NMI response'
    finds jp-wz opcodes/base/cx 'WZ bit'
    finds add-wz wz/base '^FAIL +ADD HL,'
    finds late-refresh opcodes/base/0x 'mreq_n is 1, expected 0'
    finds no-grant busrq/02 'busak_n is 1, expected 0'
    finds retn-iff int/nmi-retn 'program RET[NI]'
    finds half-carry opcodes/ed/bx 'flag H' 2
    finds test-half-carry opcodes/ed/2x '^FAIL +TEST '
    finds daa exhaustive/accumulator '^FAIL +DAA '
    finds sra opcodes/cb/2x '^FAIL +SRA '
    finds scf-q opcodes/base/8x '^FAIL +SCF ' 2
    finds multiply opcodes/ed/3x '^FAIL +MUL '
    finds zero16 walks/ed/40-7f 'flag Z'
    finds refresh-address opcodes/base/0x 'the core refreshes'
    finds push-order opcodes/base/dx '^FAIL +PUSH DE'
    finds load-de opcodes/base/1x '^FAIL +LD DE,'
    finds displacement opcodes/dd/7x '\(IX-' 4
fi

# both FAULT FAULT TEST TEST: in the last three pairs, the first fault spoils nearly every case.
both() {
    switch_on "$1" "$2"
    choose_tests "$3" "$4"
    expect 1 "${verify[@]}" "${tests[@]}"
    says '^FAIL +2 findings;'
}

both sra long-call opcodes/cb/2x opcodes/base/cx
both late-refresh multiply opcodes/base/0x opcodes/ed/3x
both refresh-address long-djnz opcodes/base/0x opcodes/base/1x
both load-de ei-delay opcodes/base/1x int/ei

# A register that cannot be read out is one finding. Without the test that finds it, the verdict still names it.
switch_on stuck-r
expect 1 "${verify[@]}" --test registers --test opcodes/base/0x
says '^FAIL +1 finding;'
expect 0 "${verify[@]}" --test opcodes/base/0x
says '^PASS .*left out: .*, R$'

# The result does not depend on how the work is split.
switch_on half-carry ei-delay
tests=(--test opcodes/base/0x --test opcodes/base/9x --test int/ei --test 'random/*/02' --seed 5)
expect 1 "${verify[@]}" "${tests[@]}" --jobs 1
sed -n '/^FAIL/,$p' .output >one.txt
expect 1 "${verify[@]}" "${tests[@]}" --jobs 3
sed -n '/^FAIL/,$p' .output | diff one.txt - || fail "--jobs changed the result"
for shard in 1 2 3; do
    "$ZXCOSIM" "${verify[@]:1}" "${tests[@]}" --shard $shard/3 --json $shard.json >/dev/null || true
done
expect 1 zxcosim merge 3.json 1.json 2.json
sed -n '/^FAIL/,$p' .output | diff one.txt - || fail "--shard changed the result"
