; Halts if the real-time clock gives its hour as 12.
SCL     equ $103B
SDA     equ $113B
        org $8000
        ld sp,$C000
        call start
        ld d,$D0
        call exchange
        ld d,2
        call exchange
        call start
        ld d,$D1
        call exchange
        ld d,$FF
        call exchange
        ld a,d
        cp $12
        jr nz,$
        halt

start:  ld a,1
        call raise
        xor a
        out (c),a
        jr lower

; Sends D and a high ninth bit, and returns in D what the line showed.
exchange:
        ld e,8
next:   ld a,d
        rlca
        call clock
        rra
        rl d
        dec e
        jr nz,next
        ld a,1
clock:  call raise
        in a,(c)
lower:  ld bc,SCL
        ld l,0
        out (c),l
        ret

; Sets SDA to A, and then raises SCL.
raise:  ld bc,SDA
        out (c),a
        dec b
        ld l,1
        out (c),l
        inc b
        ret
