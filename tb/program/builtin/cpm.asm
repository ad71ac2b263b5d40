; The BDOS and BIOS of --machine cpm. tb/program/cpm.c defines the names of the ports.
; Input is always at its end: a key reads as Ctrl-Z, and a line as empty.

        org 0
        jp bios+3
        db 0,0
        jp bdos
        org $FDFE
stack:  dw 0
bdos:   ld a,c
        or a  : jr z,exit
        cp 1  : jr z,key
        cp 2  : jr z,put
        cp 6  : jr z,direct
        cp 9  : jr z,print
        cp 10 : jr z,line
        cp 11 : jr z,none
        cp 12 : jr z,version
refuse: ld bc,REFUSED : out (c),a
exit:   di : halt
key:    ld a,$1A : jr result
version: ld a,$22 : jr result
line:   inc de : xor a : ld (de),a : jr result
print:  ld bc,CONSOLE
.next:  ld a,(de) : cp '$' : jr z,none
        out (c),a : inc de : jr .next
conout: ld e,c : jr put
direct: ld a,e : cp $FE : jr nc,none
put:    ld bc,CONSOLE : out (c),e
none:   xor a
result: ld l,a : ld h,0 : ld b,h : ret
other:  ld a,BIOS_CALL : jr refuse
        org $FF00
bios:   jp exit : jp exit : jp none : jp key : jp conout
        dup 12
        jp other
        edup
