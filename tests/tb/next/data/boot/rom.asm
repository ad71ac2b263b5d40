; A boot ROM that loads sector 1 of the card, and runs it.
        org 0
        di
        nextreg $07,3           ; 28 MHz
        ld sp,$C000
        call start_card
        ld hl,$8000
        ld de,1
        call read_sector
        jp $8000
        include "card.inc"
