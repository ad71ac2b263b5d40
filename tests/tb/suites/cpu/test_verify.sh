#!/usr/bin/env bash
# The project's core passes the whole suite with every bin covered, and no accident passes for success.
# shellcheck source=lib.sh
. "$ZXCOSIM_SOURCE/tests/lib.sh"

if [ -z "${ZXCOSIM_SANITIZED:-}" ]; then
    expect 0 zxcosim verify
    says '^cover opcode +1,780 of 1,780 bins'
    never_says 'holes|^skip'
    # Each case also spends about 435 T-states on its reset and on loading and reading the registers.
    read -r tstates cases < <(sed -n 's/,//g; s/^PASS *\([0-9]*\) T-states compared in \([0-9]*\) cases.*/\1 \2/p' .output)
    [ $((tstates + cases * 435)) -le 42000000 ] || fail "the suite takes more than 42 million T-states"
fi

for level in edge tstate bus; do
    expect 0 zxcosim verify --compare $level --shard 3/40
    says "shard 3 of 40"
done

expect 0 zxcosim verify --test opcodes/ed --list
[ "$(wc -l <.output)" = 16 ] || fail "--list gave $(wc -l <.output) tests"
expect 0 zxcosim verify --test opcodes/cb/0x
says '^cover opcode +[0-9]+ of 1,780 bins; holes: '

expect 0 zxcosim verify --test registers --soak 1s --seed 7
says 'soaked with seeds 7 to [0-9]{2}'

# start_soak: leaves the first process in $first, once it has a worker.
start_soak() {
    "$ZXCOSIM" verify --test random --soak 10m --jobs 2 >.output 2>&1 &
    first=$!
    until [ "$(pgrep -c -P "$first" -x zxcosim)" = 2 ]; do
        kill -0 "$first" || fail "the soak ended by itself"
        sleep 0.1
    done
}

ends_incomplete() {
    local status=0
    wait "$first" || status=$?
    [ "$status" = 2 ] || fail "it exited $status, expected 2"
    says "$1"
    says '^INCOMPLETE'
}

start_soak
kill -KILL "$(pgrep -n -P "$first" -x zxcosim)"
ends_incomplete '^ERROR a worker was ended by a signal .* in test random/'

start_soak
kill -TERM "$first"
ends_incomplete '^ERROR interrupted'
