; What --machine cpm gives a Spectrum program in place of the ROM. tb/program/cpm.c defines the name of the port.

        org 0
        di : halt
        org $10
        push bc : ld bc,SPECTRUM_CONSOLE : out (c),a : pop bc : ret
        org $38
        ei : ret
        org $0D6B ; CLS
        ret
        org $1601 ; CHAN-OPEN
        ret
