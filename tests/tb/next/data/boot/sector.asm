; What rom.asm loads. It writes itself to sector 2, which must have been blank, and reads it back.
        org $8000
        nextreg $03,$B3         ; leave the boot ROM, as a +3
        ld sp,$C000
        call start_card
        call first_byte
        or a
        jr nz,$
        ld a,24                 ; WRITE_BLOCK
        ld de,2
        call command
        jr nz,$
        ld a,$FE
        call send
        ld hl,$8000
        ld bc,SPI
        otir
        otir
        call send               ; the CRC is not checked
        call send
        call answer
        cp $E5
        jr nz,$
busy:   call receive
        inc a
        jr nz,busy
        call first_byte
        cp $ED
        jr nz,$
        halt

first_byte:
        ld hl,$9000
        ld de,2
        call read_sector
        ld a,($9000)
        ret
        include "card.inc"
