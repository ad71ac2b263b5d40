#!/usr/bin/env bash
# When an output cannot be written, the exit status and the reports say so, and no temporary file is left.
# shellcheck source=lib.sh
. "$ZXCOSIM_SOURCE/tests/lib.sh"

tidy() {
    local left
    left=$(find . -name '.zxcosim-*')
    [ -z "$left" ] || fail "a temporary file was left: $left"
}

# The reports of a run that exits 2.
do_not_pass() {
    [ -s report.json ] || fail "there is no report"
    if grep -q '"result": "pass"' report.json; then fail "the JSON report says pass"; fi
    grep -q '<error' report.xml || fail "the JUnit report has no error"
    rm report.json report.xml
    tidy
}

reports=(--json report.json --junit report.xml)
expect 0 zxcosim run "${reports[@]}"
grep -q '"result": "pass"' report.json || fail "the JSON report does not say pass"
printf 'loop: INC A\n JR loop\n' >loop.asm

limited() (
    ulimit -f 16
    zxcosim "$@"
)
for wave in wave.vcd wave.fst; do
    expect 2 limited run --random --max-tstates 20000 --wave $wave "${reports[@]}"
    says "cannot write $wave"
    [ ! -e $wave ] || fail "half a waveform was kept"
    do_not_pass
done

closed() {
    zxcosim "$@" >&-
}
expect 2 closed run "${reports[@]}"
says 'cannot write to standard output'
do_not_pass

mkfifo pipe
# shellcheck disable=SC2094
unread() {
    exec 3<>pipe 4>pipe 3<&-
    zxcosim "$@" >&4
}
expect 2 unread verify --test registers "${reports[@]}"
says 'Broken pipe'
do_not_pass

# The last report cannot be written, so the earlier ones must not pass.
expect 2 zxcosim run "${reports[@]}" --html /dev/full
do_not_pass

# A waveform that never ends, and a signal to end it.
for signal in TERM HUP; do
    env --default-signal=HUP "$ZXCOSIM" run loop.asm --wave wave.fst "${reports[@]}" >.output 2>&1 &
    until compgen -G '.zxcosim-*' >/dev/null && grep -q '^core' .output; do sleep 0.05; done
    kill -$signal $!
    kill -$signal $! 2>/dev/null || true
    status=0
    wait $! || status=$?
    [ $status = 2 ] || fail "SIG$signal gave the exit status $status"
    do_not_pass
done
