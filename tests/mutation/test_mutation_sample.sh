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
