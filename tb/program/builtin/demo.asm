; What `zxcosim run` runs when it is given no program. It copies and sums a string, uses the Next's opcodes and I/O, and
; takes each kind of interrupt.
        ;! waits 2 on io
        ;! port $FE gives $BF,$1E
        JP start
        ORG $10
        INC B                   ; IM 0 comes here by RST $10
        RET
        ORG $38
        INC C                   ; IM 1
        RET
        ORG $66
        INC D                   ; NMI
        RETN
mode2:  INC E
        RETI
        ORG $01FE
        DW mode2
start:  LD SP,$9000
        LD HL,text
        LD DE,$8000
        LD BC,7
copy:   LDIR                    ;! busrq at here after 9 for 12
        LD HL,$8000
        LD B,7
        XOR A
sum:    ADD A,(HL)              ;! wait at here pass 2 after 5 for 3
        DAA
        INC HL
        DJNZ sum
        PUSH AF
        EX (SP),HL
        LD IX,$8002
        RLC (IX+1)
        BIT 7,(IX-1)
        PUSH AF
        LD DE,$0C0B             ; operands below are harmless opcodes on a plain Z80
        MUL D,E
        PUSH DE
        LD A,$1C
        SWAPNIB
        MIRROR A
        ADD HL,A
        LD B,3
        BSLA DE,B
        PIXELAD
        PIXELDN
        SETAE
        TEST $0F
        PUSH AF
        PUSH HL
        PUSH $0403
        NEXTREG $07,$03
        NEXTREG $14,A
        LD HL,text
        LD DE,$8100
        LD BC,3
        LDIRX
        IN A,($FE)
        OUT ($FE),A
        LD BC,$02FE
        INIR
        IM 0
        EI
halt0:  HALT                    ;! int at here after 10 vector $D7
        IM 1
        EI
delay:  EI                      ;! int at here
        NOP
        LD A,$01
        LD I,A
        IM 2
        EI
halt2:  HALT                    ;! int at here after 10 vector $FE
halt3:  HALT                    ;! nmi at here after 10
        PUSH BC
        PUSH DE
        DI
        HALT
text:   DB "zxcosim"
