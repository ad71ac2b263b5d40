; Fills the screen again and again, with every layer switched on. It runs at any address.
        org $8000
        nextreg $15,$01         ; sprites
        nextreg $69,$80         ; Layer 2
        nextreg $6B,$80         ; tilemap
again:  ld hl,$4000
fill:   ld a,r
        ld (hl),a
        inc hl
        bit 5,h
        jr z,fill
        jr again
