; An SD card's driver. Any failure ends in a loop, so that only success reaches a HALT.
SELECT  equ $E7
SPI     equ $EB

; Sends the command in A, with the argument DE and the CRC in C. Returns the status in A, and Z if it is 0.
command:
        push af
        ld a,$FE
        out (SELECT),a
        pop af
        or $40
        call send
        xor a
        call send
        call send
        ld a,d
        call send
        ld a,e
        call send
        ld a,c
        call send
answer: call receive
        cp $FF
        jr z,answer
        or a
        ret

send:   out (SPI),a
        ret

receive:
        in a,(SPI)
        ret

start_card:
        xor a                   ; GO_IDLE_STATE
        ld de,0
        ld c,$95
        call command
        dec a
        jr nz,$
        ld a,55                 ; APP_CMD
        call command
        ld a,41                 ; SD_SEND_OP_COND
        call command
        jr nz,$
        ret

; From sector DE to HL, which moves on.
read_sector:
        ld a,17
        call command
        jr nz,$
        call answer
        cp $FE
        jr nz,$
        ld bc,SPI
        inir
        inir
        call receive
        call receive
deselect:
        ld a,$FF
        out (SELECT),a
        ret
