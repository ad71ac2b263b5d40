#!/usr/bin/env bash
# The two promises, held against the first release: what was written for it still works, and what it stored still opens.
# The files in data/, and every version-1.* and configuration-1.ini under tests/, are never edited.
# shellcheck source=lib.sh
. "$ZXCOSIM_SOURCE/tests/lib.sh"
tests=$ZXCOSIM_SOURCE/tests
data=$tests/compatibility/data

# A program for each public header.
flags=(-Wall -Werror -I "$ZXCOSIM_SOURCE/include" ${ZXCOSIM_SANITIZED:+"-fsanitize=address,undefined"})
libraries=("$ZXCOSIM_BUILD/libzxcosim-model.a" -L "$ZXCOSIM_BUILD" -lzxcosim-checker "-Wl,-rpath,$ZXCOSIM_BUILD")
for header in pins quirks cpu next_pins next watch; do
    expect 0 cc -std=c11 "${flags[@]}" "$data/$header.c" "${libraries[@]}" -o program
    expect 0 ./program
done
if [ -z "${ZXCOSIM_SANITIZED:-}" ]; then
    expect 0 c++ -std=c++17 "${flags[@]}" "$data/systemc.cpp" "${libraries[@]}" -lsystemc -o program
    expect 0 ./program
    says '^PASS'
fi

# Each command still takes each of its options.
while read -r command options; do
    expect 0 zxcosim help "$command"
    for option in $options; do says " $option( |$)"; done
done <"$data/options.txt"

# Saved tests.
expect 0 zxcosim run "$data/saved-cpu-test.asm"
expect 1 zxcosim run "$data/saved-cpu-test.asm" --quirk +ex-sp-order
says '^FAIL  EX \(SP\),HL  \(E3 at [$]B799\)'
expect 0 zxcosim run "$data/saved-pin-test.asm"
expect 1 zxcosim run "$data/saved-pin-test.asm" --quirk +busak-late
says 'busak_n is 1, expected 0'
expect 0 zxcosim run "$data/saved-machine-test.asm" --machine next
expect 1 zxcosim run "$data/saved-machine-test.asm" --machine next --machine-quirk +user-register-kept
says 'NextREG [$]7F'

# Reports: every member that the release wrote comes through unchanged.
# shellcheck disable=SC2016
for report in "$data/report.json" "$tests/tb/report/data/version-1.json"; do
    expect 1 zxcosim merge "$report" --json again.json
    expect 0 jq -e --slurpfile new again.json 'del(.zxcosim, .version) as $old |
        [$old | paths(type != "object" and type != "array")] | all(. as $path | ($old | getpath($path)) == ($new[0] | getpath($path)))' "$report"
done

# Waivers, on a stored report and on a new run.
expect 0 zxcosim merge "$tests/tb/report/data/version-1.json" --waivers "$tests/tb/report/data/version-1.waivers"
expect 0 zxcosim verify --quirk +ex-sp-order --test opcodes/base/ex --waivers "$data/known.waivers"

# Events, a configuration and timing baselines.
expect 0 zxcosim run "$data/saved-cpu-test.asm" --events "$data/pins.events"
expect 0 zxcosim run --rtl "$tests/rtl-bridge/data/styles" --rtl "$ZXCOSIM_SOURCE/rtl-bridge/rtl/cpu" --top unruly \
    --config "$tests/rtl-bridge/data/configuration-1.ini" --profile z80n
xz -dc "$data/timing.csv.xz" >timing.csv
expect 0 zxcosim timing --baseline timing.csv
expect 1 zxcosim timing --baseline timing.csv --profile zilog
