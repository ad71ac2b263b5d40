; Sums the keys, which come at random, and the bytes of the card, at $9000.
        ;! key space for 1..300 about every 500
        org $8000
        ld sp,$C000
        call start_card
        ld a,18                 ; READ_MULTIPLE_BLOCK
        call command
        ld hl,$9000
again:  in a,(SPI)
        add a,(hl)
        ld b,a
        xor a
        in a,($FE)
        add a,b
        rlca
        ld (hl),a
        jr again
        include "card.inc"
