#!/usr/bin/env bash
# verify --machine next passes the project's own machine, and blames a fault in each peripheral on that peripheral.
# shellcheck source=tests/lib.sh
. "$ZXCOSIM_SOURCE/tests/lib.sh"

if [ -z "${ZXCOSIM_SANITIZED:-}" ]; then
    expect 0 zxcosim verify --machine next
    says '^cover peripheral +16 of 16 bins'
fi

# shellcheck source=rtl-bridge/machine_faults.sh
. "$ZXCOSIM_SOURCE/tests/rtl-bridge/machine_faults.sh"

switch_on
expect 0 verify "${tests[@]/#/--test=}"
# Shrinking is slow under the sanitizers, which therefore get a sample of the faults.
step=1
if [ -n "${ZXCOSIM_SANITIZED:-}" ]; then step=6; fi
for ((n = 0; n < ${#tests[@]}; n += step)); do
    switch_on $((n + 1))
    rm -rf zxcosim-out
    expect 1 verify --test "${tests[n]}"
    says "^FAIL  ${blamed[n]}"
    says '^FAIL  1 finding'
    lines=$(cat zxcosim-out/*.asm | wc -l)
    [ "$lines" -le 30 ] || fail "the replay of ${tests[n]} has $lines lines"
done

# A wrong picture comes with three of them, which the page shows too.
switch_on 11
expect 1 verify --test video/ula-modes --html page.html
for picture in model rtl difference; do
    file "zxcosim-out/ula-$picture.png" | grep -q 'PNG image data, 720 x 606' || fail "no picture of the $picture"
done
[ "$(grep -o 'data:image/png' page.html | wc -l)" = 3 ] || fail "the page does not show the three pictures"

# A fault that shows only at one moment keeps none of the lines before it, but the time that they took.
switch_on 18
expect 1 verify --test nextreg/defaults --out moment
grep -q 'T-states go by$' moment/*.asm || fail "the replay has no pause"

# A fault in the CPU does not swallow the finding of one in the sound.
switch_on 16 18
expect 1 verify --test cpu/opcodes-base --test nextreg/defaults --brief
says "^FAIL  ${blamed[17]}"
says '^FAIL  2 findings'

# --brief names the fault, and makes no file.
switch_on 17
expect 1 verify --test nextreg/board-controls --brief --out brief
says 'speaker_excl is 0, expected 1'
[ ! -e brief ] || fail "--brief wrote files"

# Release 0.2.0 had neither that pin nor that test, so its baseline still holds. The verdict says what that leaves out.
old=$ZXCOSIM_SOURCE/tests/compatibility/data/machine-baseline-0.2.0.json
expect 0 verify --test nextreg --machine-quirk +reset-cause-late --baseline "$old"
says '^KNOWN'
says '6 tests are newer than the baseline'
says "left out: .*the board's controls, which are newer than the baseline"
switch_on 2
expect 1 verify --test nextreg --machine-quirk +reset-cause-late --baseline "$old" --brief
says '^FAIL  NextREG file, NextREG [$]09'
