#!/bin/bash
# prove, --against and bisect on the history of the project's own core; and prove on the faults that verify catches.
# shellcheck source=tests/lib.sh
. "$ZXCOSIM_SOURCE/tests/lib.sh"
# shellcheck source=tests/tb/faults.sh
. "$ZXCOSIM_SOURCE/tests/tb/faults.sh"
need_tool yosys
need_tool git

commit() {
    echo "$1" >NOTES
    git add cpu NOTES
    git -c user.name=test -c user.email=test@localhost commit -qm "$1"
}
git init -q
cp -r "$ZXCOSIM_SOURCE/rtl-bridge/rtl/cpu" cpu
commit "Begin"
commit "Write a note"
sed -i "s/value > 8'h99/value > 8'h9A/" cpu/z80n_alu.v
commit "Change DAA"
commit "Write another"
line=$(grep -n "8'h9A" cpu/z80n_alu.v | cut -d: -f1)
rtl=(--rtl cpu --top z80n_cpu)

expect 1 zxcosim bisect HEAD~3 HEAD "${rtl[@]}" --test operands/daa --jobs 1 --json bisect.json
says "^good .*Write a note.*by the program"
says "line +[0-9a-f]{7}:cpu/z80n_alu.v:"
says "^FOUND .*Change DAA"
[ "$(jq -r '.revision, .filter' bisect.json)" = "$(git rev-parse HEAD~1)"$'\n'operands/daa ] || fail "the JSON lacks the commit"

# The tests of the changed logic come first, though they are late in the suite.
expect 1 zxcosim verify "${rtl[@]}" --against git:HEAD~2 --test opcodes/base/4x --test operands/daa --jobs 1 --fail-fast
says "inner +[a-z_.]*alu[a-z_.]* differs first"
says "line +cpu/z80n_alu.v:$line "
says "of 1 test"
expect 0 zxcosim verify "${rtl[@]}" --against git:HEAD~2 --test opcodes/base/4x --jobs 1
says "logic changed register .*: never differed"
if zxcosim prove "${rtl[@]}" --against git:HEAD~2 --time-limit 2 >.output; then fail "the fault was proved"; fi
says "logic (changed|undecided) register sequencer.a "

sed -i 's/\bwaiting\b/is_held/g; s/\bbus_requested\b/asked/g; s/assign wr_n = !(/assign wr_n = ~|(/' cpu/z80n_bus.v
expect 0 zxcosim prove --rtl cpu --top z80n_bus --against git:HEAD
says "2 registers renamed"

# test_verify_faults.sh shows that verify catches each of these.
seed_faults
mv faults.mem faulty
cp -r faulty sound
for fault in bus:{late-out,late-refresh,port-wait,hang,no-grant} interrupts:{ei-delay,retn-iff,reset-mode} \
    alu:{half-carry,test-half-carry,daa,sra,scf-q} alu16:{multiply,zero16}; do
    (cd faulty && switch_on "${fault#*:}")
    expect 1 zxcosim prove --rtl faulty --against sound --top "z80n_${fault%:*}"
done
