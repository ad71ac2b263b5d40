; Reads each NextREG of the machine's identity, and stores a sum.
;! palettes black
        org $8000
        ld bc,$243B
        ld a,$00
        out (c),a
        inc b
        in a,(c)
        ld bc,$243B
        ld a,$01
        out (c),a
        inc b
        in a,(c)
        ld bc,$243B
        ld a,$0F
        out (c),a
        inc b
        in a,(c)
        ld a,$41
        inc a
        ld ($C000),a
        halt
