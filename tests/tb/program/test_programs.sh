#!/bin/bash
# Users' programs through zxcosim run: the CP/M console, bad files, and the Next's sound as a WAV file.
# shellcheck disable=SC2016 # a $ in source is a hex mark
# shellcheck source=tests/lib.sh
. "$ZXCOSIM_SOURCE/tests/lib.sh"

cat >hello.asm <<'SOURCE'
        ORG 100H
        LD DE,text
        LD C,9
        CALL 5
        LD HL,(1)       ; the BIOS's CONOUT
        LD L,12
        LD C,'!'
        CALL jump
        LD E,'?'
        LD C,2
        JP 5            ; returns to 0
jump    JP (HL)
text    DB 'Hello$'
SOURCE
expect 0 zxcosim asm hello.asm -o HELLO.COM
expect 0 zxcosim run HELLO.COM --model-only
says '^Hello!\?$'
expect 0 zxcosim run hello.asm --machine cpm
says '^Hello!\?$'
says '^PASS'

printf ' org $100\n ld c,15\n call 5\n ret\n' >open.asm
expect 2 zxcosim run open.asm --machine cpm --model-only
says 'BDOS function 15'

printf ':03000000AF3C' >cut.hex
expect 2 zxcosim run cut.hex --model-only
says 'cut.hex:1: the record is cut off'
printf 'nmi at nowhere\n' >hello.events
expect 2 zxcosim run hello.asm --machine cpm --model-only
says "hello.events:1:8: the program has no label 'nowhere'"

# 1,750,000 / 16 / 109 is 1,003 Hz, on the left alone.
cat >tone.asm <<'SOURCE'
        ;! machine next
        ORG $8000
        LD SP,$C000
        LD HL,$006D : CALL ay
        LD HL,$07FE : CALL ay
        LD HL,$080F : CALL ay
        JR $
ay:     LD BC,$FFFD : OUT (C),H : LD B,$BF : OUT (C),L : RET
SOURCE
expect 0 zxcosim run tone.asm --model-only --max-tstates 175000 --audio tone.wav
read -r samples rises loudest right < <(od -An -v -j44 -td2 -w4 tone.wav |
    awk '{ rises += $1 > 1000 && last <= 1000; last = $1; if ($1 > top) top = $1; right += $2 != 0 }
         END { print NR, rises, top, right }')
((samples >= 2399 && samples <= 2401)) || fail "50 ms gave $samples samples"
((rises >= 50 && rises <= 51)) || fail "the tone has $rises cycles"
((loudest == 255 * 8 && right == 0)) || fail "the levels are $loudest and $right"
expect 2 zxcosim run tone.asm --model-only --max-tstates 100 --audio tone.asm
expect 2 zxcosim run HELLO.COM --events /dev/null --model-only --audio x.wav
says 'needs --machine next'
