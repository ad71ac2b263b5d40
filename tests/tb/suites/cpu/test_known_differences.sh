#!/usr/bin/env bash
# A known difference never hides a new one: of two or three faults chosen at random, all but one are waived or put in
# a baseline, and the last is always found. ZXCOSIM_ROUNDS and ZXCOSIM_SEED choose other samples.
# The dollar signs in patterns are those of hexadecimal numbers.
# shellcheck disable=SC2016
# shellcheck source=lib.sh
. "$ZXCOSIM_SOURCE/tests/lib.sh"
# shellcheck source=tb/faults.sh
. "$ZXCOSIM_SOURCE/tests/tb/faults.sh"
# shellcheck source=tb/known_differences.sh
. "$ZXCOSIM_SOURCE/tests/tb/known_differences.sh"

seed_faults

# Each fault, the test that is sure to meet it, and words that its finding has.
faults=(
    'late-out opcodes/base/dx wr_n is 1, expected 0: it falls half a clock late'
    'ei-delay int/ei ^FAIL +EI '
    'out-c-ff opcodes/ed/7x ^FAIL +OUT \(C\),'
    'reset-mode reset/ei events +reset at'
    'port-wait wait/d3 events +wait at'
    'long-djnz opcodes/base/1x ^FAIL +DJNZ '
    'long-call opcodes/base/cx ^FAIL +CALL '
    'rst-target im0/base ^FAIL +RST \$28'
    'im2-vector int/00 ^FAIL +INT response'
    'nmi-target nmi/00 ^FAIL +NMI response'
    'jp-wz opcodes/base/cx WZ bit'
    'add-wz wz/base ^FAIL +ADD HL,'
    'late-refresh opcodes/base/0x mreq_n is 1, expected 0'
    'no-grant busrq/02 busak_n is 1, expected 0'
    'retn-iff int/nmi-retn program RET[NI]'
    'half-carry opcodes/base/9x flag H'
    'test-half-carry opcodes/ed/2x ^FAIL +TEST '
    'daa exhaustive/accumulator ^FAIL +DAA '
    'sra opcodes/cb/2x ^FAIL +SRA '
    'scf-q opcodes/base/8x ^FAIL +SCF '
    'multiply opcodes/ed/3x ^FAIL +MUL '
    'zero16 walks/ed/40-7f flag Z'
    'refresh-address opcodes/base/0x the core refreshes'
    'push-order opcodes/base/dx ^FAIL +PUSH DE'
    'load-de opcodes/base/1x ^FAIL +LD DE,'
    'displacement opcodes/dd/7x \(IX-'
)

verify() {
    zxcosim verify --rtl faulty --top z80n_cpu --profile z80n --test registers --test 'random/*/01' "$@"
}

hide_faults_behind_others 6 "${faults[@]}"

if [ -n "${ZXCOSIM_SANITIZED:-}" ]; then exit 0; fi

# CPI is what shows the low bits of WZ. Its own fault is not blamed on the instruction before it, and hides no other.
switch_on cpi-wz
expect 1 verify --test wz --test opcodes/ed/ax --json cpi.json
[ "$(jq -r '[.differences[].place | select(test("^ED [AB][19]$") | not)] | length' cpi.json)" = 0 ] ||
    fail "another opcode is blamed: $(jq -c '[.differences[].place]' cpi.json)"
printf '%s\n' '[cpi]' 'reason = r' 'opcode = ED A1, ED A9, ED B1, ED B9' >cpi.waivers
expect 0 verify --test wz --test opcodes/ed/ax --waivers cpi.waivers
switch_on cpi-wz ini-wz
expect 1 verify --test wz --test opcodes/ed/ax --waivers cpi.waivers
says '^FAIL +INI '

# A baseline says what is mended, and that does not fail.
switch_on
expect 0 verify --test wz --test opcodes/ed/ax --baseline cpi.json
says '^MENDED +CP[ID]'

# A run goes on past a waived difference.
printf ' ORG 8000h\n LD DE,$0303\n MUL D,E\n PUSH DE\n LD B,2\n DJNZ $\n DI\n HALT\n' >two.asm
printf '%s\n' '[mul]' 'reason = r' 'opcode = ED 30' >mul.waivers
run=(zxcosim run two.asm --rtl faulty --top z80n_cpu --profile z80n --waivers mul.waivers)
switch_on multiply
expect 0 "${run[@]}"
says '^WAIVED'
switch_on multiply long-djnz
expect 1 "${run[@]}"
says '^FAIL +DJNZ'
