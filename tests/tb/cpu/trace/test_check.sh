#!/usr/bin/env bash
# check and diff as users meet them, on what Icarus Verilog records.
source "$ZXCOSIM_SOURCE/tests/lib.sh"
need_tool iverilog
need_tool gzip

cat >program.asm <<'EOF'
        ld sp,$9000
        push bc
        push ix
        ld hl,$8000
        im 1
        ei
loop:   inc l
        ld (hl),l
        out ($FE),a
        nextreg $07,3
        jr loop
        org $38
        ret
EOF
zxcosim asm program.asm -o program.bin >/dev/null
od -An -v -tx1 program.bin >program.hex

rtl=$ZXCOSIM_SOURCE/rtl-bridge/rtl/cpu
record() {
    iverilog -g2012 -I "$rtl" -DTRACE="\"$1\"" -o bench "$ZXCOSIM_SOURCE/tests/tb/cpu/trace/bench.v" "$rtl"/*.v 2>/dev/null
    vvp bench "${@:2}" >/dev/null
}
record good.vcd
record good.fst -fst
gzip -k good.vcd

for trace in good.vcd good.fst good.vcd.gz; do
    expect 0 zxcosim check "$trace"
    says 'bench.cpu: clk=clk .*nextreg_we='
    says '^PASS  4[0-9]{2} T-states compared, level edge'
    expect 0 zxcosim check - < <(cat "$trace")
done
expect 0 zxcosim check good.vcd --compare bus --scope bench --wave "all \$of 'it'.fst"
says 'bench: clk=clk'
says 'left out: .*wait_n'
expect 1 zxcosim check good.vcd --profile zilog
says '^FAIL .*ED 91'
says "view .*gtkw"

# A waived difference that puts the model out of step hides nothing that follows it.
printf '[nextreg]\nreason = a Zilog has none\nopcode = ED 91\n' >nextreg.waivers
expect 0 zxcosim check good.vcd --quirk -z80n-opcodes --waivers nextreg.waivers
says 'out of step [2-9] times'

# Our own waveform holds two CPUs.
expect 2 zxcosim check "all \$of 'it'.fst"
says 'choose with --scope model or --scope trace'
expect 0 zxcosim check good.vcd --wave both.vcd
expect 0 zxcosim diff both.vcd both.vcd --scope trace --second-scope model
expect 2 zxcosim check good.vcd --wave good.vcd
says 'input'

# Pins that the user names.
sed 's/ mreq_n / CH7 /' good.vcd >renamed.vcd
expect 2 zxcosim check renamed.vcd
says 'no signal was found for: mreq_n'
expect 0 zxcosim check renamed.vcd --pin mreq_n=CH7 --pin rfsh_n=none
says 'left out: rfsh_n'
expect 1 zxcosim check good.vcd --pin 'wr_n=!wr_n'
expect 2 zxcosim check good.vcd --pin wr_n=a
says 'of 16 bits, cannot serve'
expect 2 zxcosim check good.vcd --pin wr_n=nothing
says "no signal 'nothing'"
expect 2 zxcosim check good.vcd --scope nowhere
says "no scope 'nowhere'"

# Traces that show nothing, or not all, never pass.
sed '/enddefinitions/q' good.vcd >still.vcd
expect 2 zxcosim check still.vcd
says 'the clock never moves'
expect 2 zxcosim diff good.vcd still.vcd
says 'still.vcd: the clock never moves'
expect 2 zxcosim check good.vcd --pin 'reset_n=!wait_n'
says 'held in reset'
expect 2 zxcosim check - </dev/null
says 'standard input is empty'
head -c -100 good.vcd.gz >cut.vcd.gz
expect 2 zxcosim check cut.vcd.gz
says 'cut off'
sed '/^#2[0-9]\{5\}$/q' good.vcd >short.vcd
expect 2 zxcosim diff good.vcd short.vcd
says 'good.vcd runs on for'
expect 0 zxcosim diff good.vcd short.vcd --max-tstates 50

# A clock or a CPU that goes X for good, and a recording that is only switched off.
id_of() {
    awk -v name="$1" '$1 == "$var" && $5 == name { print $4 }' good.vcd | sort -u | paste -sd ' '
}
spoil() {
    awk -v ids=" $(id_of "$1") $(id_of "$2") " -v mark="${3:-}" '/^#/ && ++times == 100 && mark { print; $0 = mark }
        times >= 100 && /^[01]/ && index(ids, " " substr($0, 2) " ") { $0 = "x" substr($0, 2) } 1' good.vcd
}
spoil clk clk >lost.vcd
expect 2 zxcosim check lost.vcd
says 'the clock is X or Z for the last [0-9]{3} T-states'
expect 2 zxcosim diff lost.vcd lost.vcd
spoil clk clk "\$dumpoff \$end" | grep -v dumpon >off.vcd
expect 0 zxcosim check off.vcd
spoil mreq_n rd_n >blind.vcd
expect 2 zxcosim diff blind.vcd good.vcd
says 'blind.vcd is X for [0-9]{3} T-states'
says ' [0-9]{2} T-states compared'

# Raw samples of a CPU that fetches at the first edge after its reset, under WAIT: the model must not stay in reset.
{ printf '\x3e\0\x3f\0%.0s' {1..6} && printf '\x3e\0\xbe\0' && printf '\xa9\0\xa8\0%.0s' {1..6} && printf '\xbf\0\xbe\0\xab\0\xaa\0%.0s' {1..9}; } >raw
expect 1 timeout -s KILL 20 "$ZXCOSIM" check raw --compare bus --channels clk,m1_n,mreq_n,iorq_n,rd_n,wr_n,wait_n,reset_n,d0..d7

# Either end of an ascending range may be bit 0.
sed 's/ a \[15:0\]/ a [0:15]/' good.vcd >ascending.vcd
expect 0 zxcosim check ascending.vcd
says 'index 0 is the highest bit'

# The listing, and what is left of it and of the comparison with no address bus.
expect 0 zxcosim check good.vcd --listing -
says '^ +[0-9]+  0000  31 00 90 +LD SP,.9000 +10  \?\? \?{8} (\?{4} ){5}9000$'
says '  000C  2C +INC L +4  \?\? -------\? .* 8001 '
expect 0 zxcosim check good.vcd --pin a=none --listing ran.txt
says 'left out: .*\<a\>'
grep -q ' 000C  2C .* 8001 ' ran.txt || fail "the listing has lost its way"

# Today's core against yesterday's: diff names the instruction.
expect 0 zxcosim diff good.vcd good.fst
says '^PASS  4[0-9]{2} T-states'
sed -i 's/ 2c / 2d /' program.hex
record changed.vcd
expect 1 zxcosim diff good.vcd changed.vcd
says '^FAIL  INC L'
says 'd_in is .2D, expected .2C'
