; EX (SP),HL: a is $0000, expected $FFFF: the core reads $0000 where the model writes $00 to $FFFF
;! version 1
;! registers pc=$B799
;! stop at 19

        ORG $B799
        EX (SP),HL
