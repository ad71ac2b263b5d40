#!/usr/bin/env bash
# The card, the clock, both ways of booting and fast-forward, with a boot ROM and a firmware of our own. Each program
# reaches its HALT only if all went well.
# shellcheck source=tests/lib.sh
. "$ZXCOSIM_SOURCE/tests/lib.sh"
need_tool mcopy
data=$ZXCOSIM_SOURCE/tests/tb/next/data/boot

mkdir card programs
zxcosim asm "$data/rom.asm" -o rom.bin >/dev/null
zxcosim asm "$data/sector.asm" -o sector.bin >/dev/null
zxcosim asm "$data/firmware.asm" -o firmware.bin >/dev/null
mv firmware.bin card/TBBLUE.FW
truncate -s 2048 card.img
dd if=sector.bin of=card.img bs=512 seek=1 conv=notrunc status=none
cp card.img original.img
cp "$data/clock.asm" "$data/counter.asm" programs/

# The boot ROM loads a sector, which writes another and reads it back. The image stays as it was.
expect 0 zxcosim run --boot-rom rom.bin --sd card.img --max-frames 2
says '^PASS.*stopped at HALT'
cmp card.img original.img
expect 0 zxcosim run --boot-rom rom.bin --max-frames 1 --model-only
says 'stopped at the limit'

# The design's own boot ROM is the one that leaves at once.
expect 0 zxcosim run --boot --rtl "$ZXCOSIM_SOURCE/rtl-bridge/rtl" --top next_machine --max-tstates 100
says '^PASS'

# The clock comes with the card.
expect 0 zxcosim run programs/clock.asm --sd card.img --model-only --max-frames 1
says 'stopped at HALT'
expect 0 zxcosim run programs/clock.asm --machine next --model-only --max-frames 1
says 'stopped at the limit'

# nex FILE CODE: bank 2 alone, which starts at $8000.
nex() {
    printf 'NextV1.2\0\1\0\0\0\300\0\200\0\0\0\0\1' >"$1"
    truncate -s 512 "$1"
    cat "$2" >>"$1"
    truncate -s $((512 + 16384)) "$1"
}

# The firmware finds the program on the card. Limits count from the program's first fetch.
zxcosim asm programs/counter.asm -o counter.bin >/dev/null
nex programs/counter.nex counter.bin
mkdir alone && mv programs/counter.nex alone/
expect 0 zxcosim run alone/counter.nex --sd card --model-only --max-frames 14
says 'stopped at HALT'
expect 0 zxcosim run alone/counter.nex --sd card --model-only --max-frames 11
says 'stopped at the limit'
[ "$(ls card)" = TBBLUE.FW ] || fail "the folder was changed"

# Fast-forward passes the boot and ten of the twelve frames.
expect 0 zxcosim run alone/counter.nex --sd card --fast-forward 10 --max-frames 4
says '^PASS.*stopped at HALT'
says 'alone for 10 frames; not carried: .*NextREG .02'
expect 2 zxcosim run programs/counter.asm --fast-forward 20
says 'nothing to compare: the run stopped at HALT after 1[12] frames'

# With no system, a .nex starts at 28 MHz, and a call to esxDOS is refused.
printf '\076\052\317\232\363\166' >open.bin
nex open.nex open.bin
expect 2 zxcosim run open.nex --max-frames 1
says 'F_OPEN.*--sd'
printf '\030\376' >loop.bin
nex loop.nex loop.bin
expect 0 zxcosim run loop.nex --model-only --max-tstates 28000
says 'after 1.00 ms'

expect 2 zxcosim run --boot --model-only
says 'give --rtl, or a file with --boot-rom'
expect 2 zxcosim run open.nex --boot-rom rom.bin --sd card.img --model-only
says 'needs a system to load open.nex'
echo '10 PRINT 1' >text.bas
expect 2 zxcosim run text.bas --sd card --model-only
says 'text.bas is not BASIC as the Next saves it'
expect 2 zxcosim run --sd absent --model-only
says 'cannot read absent'
expect 2 zxcosim run programs/clock.asm --sd card --machine flat
says 'needs --machine next'
expect 2 zxcosim run --boot-rom rom.bin --sd card.img --model-only --max-frames 1 --screenshot card.img
cmp card.img original.img
printf '\363\166' >halt.bin
expect 2 zxcosim run open.nex --boot-rom halt.bin --sd card --model-only
says 'did not start open.nex'
