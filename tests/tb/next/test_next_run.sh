#!/bin/bash
# `run --machine next` and `verify --machine next` as a user meets them, on the project's own Verilog.
# shellcheck source=tests/lib.sh
. "$ZXCOSIM_SOURCE/tests/lib.sh"

expect 0 zxcosim run --machine next --wave tour.vcd
says '^PASS .*profile z80n; stopped at HALT.*what the device lacks: .*divmmc'
for group in Paging DMA CTC Copper Raster Contention; do
    grep -q "^-$group" tour.gtkw || fail "the save file has no group for $group"
done

expect 0 zxcosim run --machine next --model-only --max-frames 1
says '^RAN .*nothing was compared'
never_says PASS

# The wrong CPU, and the wrong reading of the documents, are differences.
expect 1 zxcosim run --machine next --profile next
cat >cause.asm <<'END'
    org $8000
    ld bc,$243B : ld a,2 : out (c),a : inc b
    in a,(c)
    halt
END
expect 0 zxcosim run cause.asm --machine next
expect 1 zxcosim run cause.asm --machine next --machine-quirk +reset-cause-late
says '^FAIL  NextREG file, NextREG [$]02 '
says 'cause.asm:3'
[ -s zxcosim-out/nextreg-file-nextreg-02.vcd ] || fail "the finding left no waveform"

# A program finds the firmware's colours in the palettes, unless it asks for those of power-on.
cat >colours.asm <<'END'
    org $8000
    ld bc,$243B : ld a,$41 : out (c),a : inc b
    nextreg $43,$40 : nextreg $40,$FB : in a,(c) : cp $E7 : jr nz,$
    nextreg $43,$70 : nextreg $40,$9C : in a,(c) : cp $9C : jr nz,$
    halt
END
expect 0 zxcosim run colours.asm --machine next --max-tstates 1000
says 'stopped at HALT'
echo 'palettes black' >colours.events
expect 0 zxcosim run colours.asm --machine next --max-tstates 1000
says 'stopped at the limit'

# A part that the device lacks is neither its fault nor a silent pass.
cat >uart.asm <<'END'
    org $8000
    ld bc,$163B : in a,(c) : ld ($C000),a
    halt
END
expect 0 zxcosim run uart.asm --machine next
says 'were not judged'
cat >divmmc.asm <<'END'
    org $8000
    ld a,$80 : out ($E3),a : ld a,(0)
    halt
END
expect 2 zxcosim run divmmc.asm --machine next
says 'uses a part that the device lacks.*divmmc'
expect 2 zxcosim verify --machine next --test divmmc
never_says '^PASS'

expect 2 zxcosim run --machine next --without dmx
says "no part 'dmx'.*dma"
expect 2 zxcosim run --machine next --without cpu
expect 2 zxcosim run --machine next --machine-quirk +none
says 'reset-cause-late'
expect 2 zxcosim run --machine next --compare bus
expect 2 zxcosim run --machine next --random
expect 2 zxcosim run --machine next --screenshot both --audio ./both
says 'screenshot and --audio name the same file'
expect 2 zxcosim run --max-frames 1
says 'needs --machine next'
expect 2 zxcosim run --machine next --wave never.vcd --wave-from 0x7777
[ ! -e never.vcd ] || fail "an empty waveform was written"

expect 0 zxcosim verify --machine next --test dma/ports
says ' of 4 tests'

# A finding of the suite comes with a program that shows it again.
expect 1 zxcosim verify --machine next --test nextreg/defaults --machine-quirk +reset-cause-late --out found
replay=$(sed -n 's/^ *replay *zxcosim //p' "$scratch/.output")
read -ra words <<<"$replay"
expect 1 zxcosim "${words[@]}"
says '^FAIL  NextREG file, NextREG [$]02 '

# A run that meets its limit says where the program was, and whether it had left its code.
printf ' ORG 8000H\n LD A,1\nwait: JR wait\n' >waits.asm
expect 0 zxcosim run waits.asm --machine next --model-only --max-tstates 9000
says 'at the limit the program was at .8002 \(wait\), JR .8002; its last 256 instructions lay from .8002 to .8002'
never_says crashed
printf ' ORG 8000H\n LD A,1\ngo: JP 9000H\n' >crashes.asm
expect 0 zxcosim run crashes.asm --machine next --model-only --max-tstates 9000
says 'seems to have crashed: it went from .8002 \(go\) into empty memory at .9000, and ran 2,2[0-9]{2} of its'
