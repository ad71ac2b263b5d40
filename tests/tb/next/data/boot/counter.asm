; Counts 12 frames in bank 5 by interrupts, with the screen's memory in the bottom slot. Then it halts if its registers,
; its paging and a colour are as it left them.
        org $8000
        ld sp,$C000
        ld hl,$BD00
        ld de,$BD01
        ld bc,256
        ld (hl),$BB
        ldir
        ld a,$C3
        ld ($BBBB),a
        ld hl,frame
        ld ($BBBC),hl
        ld a,$BD
        ld i,a
        im 2
        nextreg $50,10
        nextreg $57,40
        nextreg $40,5
        nextreg $41,$9C
        nextreg $40,5
        ld ix,$1234
        ld ($E000),ix
        ei
wait:   halt
        ld a,(0)
        cp 12
        jr nz,wait
        di
        ld a,($E000)
        cp ixl
        jr nz,$
        ld bc,$243B
        ld a,$41
        out (c),a
        inc b
        in a,(c)
        cp $9C
        jr nz,$
        halt

frame:  ld hl,$4000
        inc (hl)
        ld a,(hl)
        out ($FE),a
        ei
        reti
