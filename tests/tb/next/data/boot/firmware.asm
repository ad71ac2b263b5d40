; Stands for TBBLUE.FW and the system. After a soft reset it finds the first .nex file on the card, by looking at the
; start of each cluster, and starts it. The file must hold bank 2 alone.
BUFFER  equ $5C00
FIRST   equ 2048                ; the partition's first sector

        org $6000-512
        dw 0,2                  ; the first module: its block, and its length
        ds 508

        nextreg $04,0           ; in configuration mode the ROM can be written
        ld a,$C3
        ld (0),a
        ld hl,system
        ld (1),hl
        nextreg $03,$B3
        nextreg $02,1
        jr $

system: nextreg $07,3
        ld sp,$6000
        call start_card
        ld hl,BUFFER
        ld de,FIRST
        call read_sector
        ld hl,(BUFFER+36)       ; two FATs, after the reserved sectors
        add hl,hl
        ld de,(BUFFER+14)
        add hl,de
        add hl,FIRST
        ex de,hl
search: add de,32
        ld hl,BUFFER
        call read_sector
        ld hl,(BUFFER+3)
        ld bc,'t'+256*'V'
        or a
        sbc hl,bc
        jr nz,search
        ld hl,$8000
load:   inc de
        call read_sector
        bit 6,h
        jr z,load
        ld sp,(BUFFER+12)
        ld hl,(BUFFER+14)
        jp (hl)
        include "card.inc"
        ds $6400-$
