#!/usr/bin/env bash
# A small seeded sample of the mutation run.
# shellcheck source=tests/lib.sh
. "$ZXCOSIM_SOURCE/tests/lib.sh"
need_tool yosys
[ -z "${ZXCOSIM_SANITIZED:-}" ] || skip "the plain build runs this sample"

mutate=$ZXCOSIM_SOURCE/tests/mutation/run.sh

expect 2 "$mutate" --count none
says 'needs a number'

mkdir mine && touch mine/notes
expect 2 "$mutate" --out mine
says 'not empty'
[ -e mine/notes ] || fail "the run emptied a folder that was not its own"

expect 0 "$mutate" --count 12 --seed 1 --target 80 --test 'random/*/01' --test 'random/*/02' --out "a \$ folder"
says '^12 mutants from seed 1: [0-9]+ proved harmless; of the other [0-9]+, [1-9][0-9]* caught'

# Any design gets faults in a copy of its source, and only in the files that it uses.
cp -r "$ZXCOSIM_SOURCE/rtl-bridge/rtl/cpu" core
for _ in {1..3000}; do echo "// a && b"; done >>core/z80n_bus.v
{ echo "module spare (input a, b, output y);" && for _ in {1..3000}; do echo "assign y = a && b;"; done && echo endmodule; } >core/spare.v
before=$(cat core/* | cksum)
expect 0 "$mutate" --rtl core --top z80n_cpu --count 2 --target 50 --test 'random/*/01' --out edited -- --profile z80n
says '^2 mutants from seed 1: .* [12] caught'
if grep -qE 'spare|// a' edited/edits.txt; then fail "a comment or an unused file was edited"; fi
[ "$(diff -r core edited/runs/1/rtl | grep -c '^>')" = 1 ] || fail "a mutant is not one line from the design"
[ "$(cat core/* | cksum)" = "$before" ] || fail "the design itself was changed"
