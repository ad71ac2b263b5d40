#!/bin/bash
# prove, --against and bisect on the history of a small VHDL core.
# shellcheck source=tests/lib.sh
. "$ZXCOSIM_SOURCE/tests/lib.sh"
need_tool ghdl
need_tool yosys
need_tool git

commit() {
    git add core NOTES
    git -c user.name=test -c user.email=test@localhost commit -qm "$1"
}
line_of() {
    grep -nF -- "$1" core/loader.vhd | cut -d: -f1
}
git init -q
mkdir core
cp "$ZXCOSIM_SOURCE/tests/rtl-bridge/vhdl/data/loader.vhd" core
touch NOTES
commit "Begin"
rtl=(--rtl core --top loader)
printf ' ORG 8000h\n NOP\n' >nops.asm
run() {
    zxcosim run nops.asm "${rtl[@]}" --against git:HEAD --compare edge --profile z80n --max-tstates 120 "$@"
}

# A refactoring.
sed -i 's/\bpc\b/counter/g; s/\breads\b/left/g; s/t = 1 or t = 2/t > 0 and t < 3/' core/loader.vhd
expect 0 zxcosim prove "${rtl[@]}" --against git:HEAD
says "^PASS .*2 registers renamed.*git:HEAD = .*Begin.*the same in every state"
git checkout -q core

# A change that the program reaches, and one that it does not.
sed -i 's/pc <= pc + 1;/if pc = 16#8004# then pc <= pc + 2; else pc <= pc + 1; end if;/' core/loader.vhd
sed -i "s/d_out <= x\"00\";/d_out <= x\"01\" when pc = 16#7777# else x\"00\";/" core/loader.vhd
index=$(cksum <.git/index)
expect 1 run --json run.json --html run.html --junit run.xml
says "inner +pc differs first, at T-state [0-9]+: it is .8006, and was .8005"
says "line +core/loader.vhd:$(line_of 16#8004#) +.was [0-9a-f]{7}:core/loader.vhd:"
says "logic changed register pc .*: differed"
wave=$(jq -r '.findings[0].layout_path' run.json)
grep -q ' internals.pc' "$wave" || fail "the layout lacks the new version's signal"
grep -q ' reference_internals.pc' "$wave" || fail "the layout lacks the old version's signal"
[ "$(jq -r '.sources, .reference_revision' run.json)" = "core"$'\n'"$(git rev-parse HEAD)" ] || fail "the JSON lacks the versions"
grep -q "with uncommitted changes" run.html || fail "the page lacks the revision"
grep -q 'classname="run.changes" name="d_out".*never differed' run.xml || fail "the JUnit lacks the change"
expect 0 run --max-tstates 8
says "logic changed output d_out +core/loader.vhd:$(line_of 16#7777#): never differed"
says "with +pc = .7777"
says "^PASS .*2 changes of logic, 2 never differed"
expect 1 zxcosim prove "${rtl[@]}" --against git:HEAD --wave proof.vcd --json proof.json
says "^FAIL  (a|d_out)  [0-9]+ ns after power-on"
grep -q 'scope module old' proof.vcd || fail "the waveform lacks the old version"
[ "$(jq -c '[.result, ([.changes[].name] | sort)]' proof.json)" = '["fail",["d_out","pc"]]' ] || fail "the JSON lacks the changes"
[ "$(cksum <.git/index)" = "$index" ] || fail "the index was touched"
git checkout -q core

# A difference in a state that is never reached.
sed -i "s/wr_n <= '1';/wr_n <= '0' when reads = 3 else '1';/" core/loader.vhd
expect 2 zxcosim prove "${rtl[@]}" --against git:HEAD
says "logic changed output wr_n +core/loader.vhd:$(line_of 'reads = 3')"
says "with +reads = .3"
says "not proved"
git checkout -q core

expect 2 zxcosim prove "${rtl[@]}"
says "needs both versions"
expect 2 zxcosim bisect HEAD HEAD "${rtl[@]}"
says "must come after"
expect 2 zxcosim bisect HEAD nowhere "${rtl[@]}"
says "no commit 'nowhere'"

for note in one two; do echo $note >NOTES && commit "Note $note"; done
sed -i 's/fetching <= reads/fetching <= raeds/' core/loader.vhd
commit "Mistype"
git checkout -q HEAD~1 core
commit "Mend it"
sed -i "s/and t < 3 else/and t < 3 and pc \/= 16#8001# else/" core/loader.vhd
commit "Drop an M1"
for note in three four; do echo $note >NOTES && commit "Note $note"; done
expect 1 zxcosim bisect HEAD~7 HEAD "${rtl[@]}" --compare edge --profile z80n --test opcodes/base/0x --jobs 1
says "^skip .*Mistype.*raeds"
says "^FOUND the first commit that differs from [0-9a-f]+ is [0-9a-f]+ .Drop an M1.$"
