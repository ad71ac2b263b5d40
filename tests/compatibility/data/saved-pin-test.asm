; LD E,L: busak_n is 1, expected 0: it rises half a clock early
;! version 1
;! registers pc=$EDB0
;! busrq at 2.5 for 1
;! stop at 5

        ORG $EDB0
        LD E,L
