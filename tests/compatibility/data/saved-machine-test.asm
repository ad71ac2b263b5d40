; nextreg/soft-reset-28mhz, seed 1
;! machine next
;! palettes black
;! registers pc=$8000
    org $8000
    ld sp,$C000
    nextreg $07,$03
again:
    ld bc,$243B : in a,(c)
    ld bc,$243B : ld a,$00 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$01 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$02 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$03 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$04 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$05 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$06 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$07 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$08 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$09 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$0A : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$0C : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$0D : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$0E : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$0F : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$10 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$11 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$12 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$13 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$14 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$1A : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$1C : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$1D : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$1E : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$1F : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$20 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$21 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$22 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$23 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$24 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$25 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$26 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$27 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$28 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$2C : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$2D : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$2E : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$3A : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$3B : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$3C : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$3D : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$3E : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$3F : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$40 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$41 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$42 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$43 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$44 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$45 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$46 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$47 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$48 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$49 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$4A : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$4D : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$4E : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$4F : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$50 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$51 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$52 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$53 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$54 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$55 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$56 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$57 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$58 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$59 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$5A : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$5B : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$5C : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$5D : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$5E : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$5F : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$60 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$61 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$62 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$63 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$64 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$65 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$66 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$67 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$68 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$69 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$6D : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$72 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$73 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$74 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$7A : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$7B : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$7C : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$7D : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$7E : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$7F : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$80 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$81 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$82 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$83 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$84 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$85 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$86 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$87 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$88 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$89 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$8A : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$8B : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$8C : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$8D : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$8E : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$8F : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$94 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$95 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$96 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$97 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$9C : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$9D : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$9E : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$9F : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$A1 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$A3 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$A4 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$A5 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$A6 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$A7 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$AA : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$AB : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$AC : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$AD : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$AE : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$AF : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$B3 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$B4 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$B5 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$B6 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$B7 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$BC : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$BD : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$BE : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$BF : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$C0 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$C1 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$C4 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$C5 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$C6 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$C7 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$C8 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$C9 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$CB : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$CC : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$CD : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$CE : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$CF : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$D0 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$D1 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$D2 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$D3 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$D4 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$D5 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$D6 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$D7 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$DB : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$DC : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$DD : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$DE : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$DF : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$E0 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$E1 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$E2 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$E3 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$E4 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$E5 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$E6 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$E7 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$E8 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$E9 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$EA : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$EB : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$EC : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$ED : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$EE : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$EF : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$F0 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$F1 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$F2 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$F3 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$F4 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$F5 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$F6 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$F7 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$F8 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$F9 : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$FA : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$FB : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$FC : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$FD : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$FE : out (c),a : inc b : in a,(c)
    ld bc,$243B : ld a,$FF : out (c),a : inc b : in a,(c)
    ld hl,resets_left : dec (hl) : jp m,finish
    ld a,$D5 : nextreg $00,a
    ld bc,$243B : ld a,$01 : out (c),a
    inc b : ld a,$4E : out (c),a
    nextreg $02,$00
    ld bc,$243B : ld a,$03 : out (c),a
    inc b : ld a,$68 : out (c),a
    ld a,$9C : nextreg $04,a
    ld bc,$243B : ld a,$05 : out (c),a
    inc b : ld a,$41 : out (c),a
    nextreg $06,$A5
    ld a,$EB : nextreg $08,a
    ld a,$DB : nextreg $09,a
    ld a,$50 : nextreg $0A,a
    ld a,$0A : nextreg $0C,a
    ld a,$A4 : nextreg $0D,a
    ld a,$70 : nextreg $0E,a
    ld a,$3F : nextreg $0F,a
    ld bc,$243B : ld a,$10 : out (c),a
    inc b : ld a,$5D : out (c),a
    ld bc,$243B : ld a,$11 : out (c),a
    inc b : ld a,$CF : out (c),a
    ld a,$38 : nextreg $12,a
    nextreg $13,$81
    nextreg $14,$C7
    ld a,$FF : nextreg $1A,a
    ld a,$47 : nextreg $1C,a
    ld bc,$243B : ld a,$1D : out (c),a
    inc b : ld a,$96 : out (c),a
    ld a,$2B : nextreg $1E,a
    ld bc,$243B : ld a,$1F : out (c),a
    inc b : ld a,$16 : out (c),a
    ld a,$75 : nextreg $20,a
    ld bc,$243B : ld a,$21 : out (c),a
    inc b : ld a,$40 : out (c),a
    ld a,$14 : nextreg $22,a
    nextreg $23,$A5
    ld a,$5E : nextreg $24,a
    nextreg $25,$C9
    ld bc,$243B : ld a,$26 : out (c),a
    inc b : ld a,$A7 : out (c),a
    nextreg $27,$DC
    nextreg $28,$4B
    nextreg $2C,$C0
    nextreg $2D,$94
    nextreg $2E,$5B
    ld bc,$243B : ld a,$3A : out (c),a
    inc b : ld a,$2E : out (c),a
    ld a,$D1 : nextreg $3B,a
    ld bc,$243B : ld a,$3C : out (c),a
    inc b : ld a,$52 : out (c),a
    ld a,$45 : nextreg $3D,a
    nextreg $3E,$C0
    ld a,$84 : nextreg $3F,a
    nextreg $40,$92
    nextreg $41,$DF
    ld a,$61 : nextreg $42,a
    ld a,$02 : nextreg $43,a
    nextreg $44,$CA
    ld bc,$243B : ld a,$45 : out (c),a
    inc b : ld a,$46 : out (c),a
    nextreg $46,$86
    ld bc,$243B : ld a,$47 : out (c),a
    inc b : ld a,$B6 : out (c),a
    ld a,$DC : nextreg $48,a
    ld a,$A3 : nextreg $49,a
    nextreg $4A,$9B
    ld bc,$243B : ld a,$4D : out (c),a
    inc b : ld a,$C1 : out (c),a
    ld a,$B5 : nextreg $4E,a
    nextreg $4F,$4E
    ld a,$08 : nextreg $50,a
    ld a,$A8 : nextreg $51,a
    ld a,$2C : nextreg $52,a
    nextreg $53,$B3
    ld a,$E6 : nextreg $56,a
    ld bc,$243B : ld a,$57 : out (c),a
    inc b : ld a,$B1 : out (c),a
    ld bc,$243B : ld a,$58 : out (c),a
    inc b : ld a,$00 : out (c),a
    ld a,$10 : nextreg $59,a
    nextreg $5A,$A8
    ld bc,$243B : ld a,$5B : out (c),a
    inc b : ld a,$A2 : out (c),a
    ld bc,$243B : ld a,$5C : out (c),a
    inc b : ld a,$EA : out (c),a
    nextreg $5D,$48
    nextreg $5E,$6E
    ld bc,$243B : ld a,$5F : out (c),a
    inc b : ld a,$AD : out (c),a
    ld a,$0B : nextreg $60,a
    ld bc,$243B : ld a,$61 : out (c),a
    inc b : ld a,$AA : out (c),a
    ld a,$69 : nextreg $63,a
    ld a,$E7 : nextreg $64,a
    nextreg $65,$79
    ld a,$B5 : nextreg $66,a
    ld a,$1C : nextreg $67,a
    ld a,$CF : nextreg $68,a
    ld a,$DC : nextreg $69,a
    ld a,$80 : nextreg $6D,a
    nextreg $72,$0B
    ld bc,$243B : ld a,$73 : out (c),a
    inc b : ld a,$AD : out (c),a
    ld a,$79 : nextreg $74,a
    ld bc,$243B : ld a,$7A : out (c),a
    inc b : ld a,$64 : out (c),a
    ld a,$0E : nextreg $7B,a
    ld bc,$243B : ld a,$7C : out (c),a
    inc b : ld a,$FB : out (c),a
    ld a,$FC : nextreg $7D,a
    ld a,$12 : nextreg $7E,a
    nextreg $7F,$F2
    ld a,$D5 : nextreg $81,a
    ld bc,$243B : ld a,$82 : out (c),a
    inc b : ld a,$8E : out (c),a
    ld bc,$243B : ld a,$83 : out (c),a
    inc b : ld a,$7D : out (c),a
    nextreg $84,$C8
    nextreg $85,$42
    ld bc,$243B : ld a,$86 : out (c),a
    inc b : ld a,$3D : out (c),a
    nextreg $87,$4D
    nextreg $88,$C7
    nextreg $89,$B3
    ld a,$B2 : nextreg $8A,a
    nextreg $8B,$83
    nextreg $8C,$10
    ld a,$FF : nextreg $8D,a
    ld bc,$243B : ld a,$8E : out (c),a
    inc b : ld a,$6A : out (c),a
    ld a,$02 : nextreg $8F,a
    nextreg $94,$18
    ld bc,$243B : ld a,$95 : out (c),a
    inc b : ld a,$25 : out (c),a
    ld a,$40 : nextreg $96,a
    ld bc,$243B : ld a,$97 : out (c),a
    inc b : ld a,$02 : out (c),a
    ld bc,$243B : ld a,$9C : out (c),a
    inc b : ld a,$48 : out (c),a
    ld a,$88 : nextreg $9D,a
    ld a,$26 : nextreg $9E,a
    ld bc,$243B : ld a,$9F : out (c),a
    inc b : ld a,$4A : out (c),a
    nextreg $A1,$30
    nextreg $A3,$18
    nextreg $A4,$33
    ld bc,$243B : ld a,$A5 : out (c),a
    inc b : ld a,$F9 : out (c),a
    ld a,$04 : nextreg $A6,a
    ld bc,$243B : ld a,$A7 : out (c),a
    inc b : ld a,$B2 : out (c),a
    ld bc,$243B : ld a,$AA : out (c),a
    inc b : ld a,$18 : out (c),a
    ld a,$B7 : nextreg $AB,a
    ld bc,$243B : ld a,$AC : out (c),a
    inc b : ld a,$79 : out (c),a
    ld a,$E5 : nextreg $AD,a
    ld bc,$243B : ld a,$AE : out (c),a
    inc b : ld a,$4F : out (c),a
    ld a,$6F : nextreg $AF,a
    ld bc,$243B : ld a,$B3 : out (c),a
    inc b : ld a,$C3 : out (c),a
    ld a,$81 : nextreg $B4,a
    ld a,$34 : nextreg $B5,a
    ld a,$B0 : nextreg $B6,a
    nextreg $B7,$10
    ld bc,$243B : ld a,$BC : out (c),a
    inc b : ld a,$56 : out (c),a
    ld bc,$243B : ld a,$BD : out (c),a
    inc b : ld a,$29 : out (c),a
    nextreg $BE,$A1
    ld bc,$243B : ld a,$BF : out (c),a
    inc b : ld a,$DF : out (c),a
    ld a,$15 : nextreg $C0,a
    ld bc,$243B : ld a,$C1 : out (c),a
    inc b : ld a,$5C : out (c),a
    nextreg $C4,$9B
    nextreg $C5,$35
    ld a,$19 : nextreg $C6,a
    ld a,$B2 : nextreg $C7,a
    ld bc,$243B : ld a,$C8 : out (c),a
    inc b : ld a,$8D : out (c),a
    nextreg $C9,$7D
    nextreg $CB,$C0
    nextreg $CC,$B8
    ld a,$6D : nextreg $CD,a
    nextreg $CE,$D4
    ld a,$71 : nextreg $CF,a
    ld bc,$243B : ld a,$D0 : out (c),a
    inc b : ld a,$89 : out (c),a
    nextreg $D1,$8E
    ld bc,$243B : ld a,$D2 : out (c),a
    inc b : ld a,$1E : out (c),a
    ld a,$4E : nextreg $D3,a
    ld bc,$243B : ld a,$D4 : out (c),a
    inc b : ld a,$3F : out (c),a
    ld bc,$243B : ld a,$D5 : out (c),a
    inc b : ld a,$33 : out (c),a
    nextreg $D6,$EF
    nextreg $D7,$F6
    ld a,$78 : nextreg $DB,a
    ld bc,$243B : ld a,$DC : out (c),a
    inc b : ld a,$DF : out (c),a
    nextreg $DD,$8C
    ld a,$52 : nextreg $DE,a
    nextreg $DF,$98
    ld a,$33 : nextreg $E0,a
    ld a,$6A : nextreg $E1,a
    ld bc,$243B : ld a,$E2 : out (c),a
    inc b : ld a,$0E : out (c),a
    ld a,$5B : nextreg $E3,a
    ld a,$5C : nextreg $E4,a
    nextreg $E5,$54
    nextreg $E6,$6E
    ld a,$7E : nextreg $E7,a
    nextreg $E8,$FE
    ld a,$20 : nextreg $E9,a
    nextreg $EA,$0D
    ld bc,$243B : ld a,$EB : out (c),a
    inc b : ld a,$39 : out (c),a
    ld a,$DE : nextreg $EC,a
    nextreg $ED,$98
    ld bc,$243B : ld a,$EE : out (c),a
    inc b : ld a,$E2 : out (c),a
    ld a,$F7 : nextreg $EF,a
    nextreg $F0,$61
    ld a,$03 : nextreg $F1,a
    ld a,$A8 : nextreg $F2,a
    nextreg $F3,$D1
    nextreg $F4,$EB
    ld bc,$243B : ld a,$F5 : out (c),a
    inc b : ld a,$A6 : out (c),a
    nextreg $F6,$D8
    ld bc,$243B : ld a,$F7 : out (c),a
    inc b : ld a,$7F : out (c),a
    ld a,$10 : nextreg $F8,a
    ld a,$B6 : nextreg $F9,a
    nextreg $FA,$91
    ld bc,$243B : ld a,$FB : out (c),a
    inc b : ld a,$AF : out (c),a
    ld bc,$243B : ld a,$FC : out (c),a
    inc b : ld a,$A9 : out (c),a
    ld bc,$243B : ld a,$FD : out (c),a
    inc b : ld a,$82 : out (c),a
    ld a,$82 : nextreg $FE,a
    ld bc,$243B : ld a,$FF : out (c),a
    inc b : ld a,$30 : out (c),a
    ld bc,$7FFD : ld a,$A6 : out (c),a
    nextreg $80,$67
    nextreg $0A,$00
    nextreg $02,$01
    jr $
finish: di
    halt
resets_left: db 2
    org 0
    ld sp,$C000 : nextreg $07,3 : jp again
