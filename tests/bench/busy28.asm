; At 28 MHz, with every layer, 64 moving sprites, the copper, the DMA and three AY channels at work.
        org $8000
        nextreg $07,$03         ; 28 MHz
        nextreg $15,$03         ; sprites, also over the border
        nextreg $69,$80         ; Layer 2
        nextreg $6B,$80         ; tilemap

        nextreg $43,$20         ; the sprites' palette, then Layer 2's
        ld b,0
colour: ld a,b
        nextreg $41,a
        djnz colour
        nextreg $43,$10
layer2: ld a,b
        nextreg $41,a
        djnz layer2

        ld bc,$303B             ; pattern 0
        xor a
        out (c),a
        ld b,0
shape:  ld a,b
        out ($5B),a
        djnz shape

        nextreg $61,0           ; on each of 192 lines the copper scrolls Layer 2
        nextreg $62,0
        ld b,0
line:   nextreg $60,$80
        ld a,b
        nextreg $60,a
        nextreg $60,$16
        nextreg $60,a
        inc b
        cp 191
        jr nz,line
        nextreg $60,$FF
        nextreg $60,$FF
        nextreg $62,$C0

        ld hl,tones
        ld d,0
tone:   ld bc,$FFFD
        out (c),d
        ld b,$BF
        ld a,(hl)
        out (c),a
        inc hl
        inc d
        ld a,d
        cp 14
        jr nz,tone

again:  inc e                   ; move the sprites
        ld bc,$303B
        xor a
        out (c),a
        ld b,64
sprite: ld a,b
        add a,a
        add a,b
        ld d,a
        add a,e
        out ($57),a
        ld a,d
        add a,32
        out ($57),a
        xor a
        out ($57),a
        ld a,$80
        out ($57),a
        djnz sprite

        ld hl,copy              ; the DMA copies part of the screen
        ld bc,(tones-copy)*256+$6B
        otir

        ld hl,$4000             ; and the CPU fills another
fill:   ld a,r
        ld (hl),a
        inc hl
        bit 1,h
        jr z,fill
        jr again

copy:   db $83,$7D
        dw $4000,$0800
        db $14,$10,$AD
        dw $4800
        db $82,$CF,$87
tones:  db $20,0,$31,0,$47,0,$05,$30,$0F,$0C,$10,$10,0,$0E
