#!/usr/bin/env bash
# The project's core agrees with the model, at every level; and what `run` does around the comparison.
# shellcheck source=lib.sh
. "$ZXCOSIM_SOURCE/tests/lib.sh"

long=20M looser=500k
if [ -n "${ZXCOSIM_SANITIZED:-}" ]; then long=1M looser=100k; fi

for level in edge tstate bus; do
    expect 0 zxcosim run --compare $level
    says "^PASS +1,1[0-9][0-9] T-states compared, level $level, profile z80n; stopped at HALT; left out: .*a_oe"
    expect 0 zxcosim run --compare $level --random --random-pins wait,int,nmi,busrq,reset,junk --max-tstates $looser
done
expect 0 zxcosim run --random --max-tstates $long
says '^PASS +(20|1),000,000 T-states'

# A raw binary, whose first instructions show registers that nothing has set.
printf '\xF5\xC5\xDD\xE5\xD9\xD5\x76' >'a b$.bin'
expect 0 zxcosim run 'a b$.bin' --org 0x8000 --wave 'w x.vcd'
says "gtkwave 'w x.gtkw'"
for text in 'scope module model' 'scope module rtl' ' mismatch ' 'PUSH.*IX' 'b1000000000000000 '; do
    grep -q "$text" 'w x.vcd' || fail "the waveform lacks: $text"
done
grep -A3 'model.rd_n' 'w x.gtkw' | grep -q 'rtl.rd_n' || fail "the save file does not pair the pins"
expect 2 zxcosim run 'a b$.bin' --wave 'a b$.bin'
[ "$(wc -c <'a b$.bin')" = 7 ] || fail "the waveform replaced the program"

# A T-state lasts 100 ns.
span_of() {
    grep '^#' "$1" | sed -n '1p;$p' | tr -d '\n'
}
expect 0 zxcosim run --wave span.vcd --wave-span 700:709
[ "$(span_of span.vcd)" = '#70000#71000' ] || fail "the span is $(span_of span.vcd)"
expect 0 zxcosim run --wave from.vcd --wave-from copy --wave-span :20
[ "$(span_of from.vcd)" = '#5000#7100' ] || fail "the span from a label is $(span_of from.vcd)"
expect 2 zxcosim run --wave never.vcd --wave-from 0x7777
says 'never reached'
expect 0 zxcosim run --wave all.fst
[ -s all.fst ] || fail "there is no FST file"

# The program of the demonstration really takes each kind of interrupt.
expect 0 zxcosim run --wave all.vcd
for text in 'INT.*response:.*RST.*10' 'INC.*C' 'RETI' 'NMI.*response' 'BUSAK' 'sTw' 'NEXTREG'; do
    grep -q "$text" all.vcd || fail "the built-in program never shows: $text"
done

# A run that is interrupted says how far it got, never passes, and leaves a whole waveform.
printf '\x18\xFE' >loop.bin
expect 2 timeout --preserve-status --signal INT 2 "$ZXCOSIM" run loop.bin --wave loop.vcd --wave-span :100
says '^INCOMPLETE +[0-9,]+ T-states compared'
[ "$(span_of loop.vcd)" = '#0#10100' ] || fail "the waveform of an interrupted run is cut"

printf ' NOP ;! reset at 2 for 100000000\n' >reset.asm
expect 2 zxcosim run reset.asm
says 'hold RESET low'

rom=/usr/share/spectrum-roms/opense.rom
[ -f $rom ] || skip "opense-basic is not installed; all else passed"
expect 0 zxcosim run $rom --frame-interrupt 69888 --max-tstates $long
says '^PASS +(20|1),000,000 T-states'
