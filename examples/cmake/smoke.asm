; Adds, pushes the result with its flags, and stops.
        ld sp,$9000
        ld a,$7f
        add a,1
        push af
        di
        halt
