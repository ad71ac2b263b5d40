/* For the tests of devices that run from the 28 MHz clock, whatever the CPU's speed: time is in ticks of that clock.
 * The speed is the test's variant, so a test that has none begins with zxc_emit_full_speed. */
#pragma once

#include "tb/suites/next/tests.h"

extern const zxc_next_test zxc_next_sound_tests[], zxc_next_serial_tests[], zxc_next_input_tests[],
    zxc_next_expansion_tests[], zxc_next_board_tests[];

void zxc_emit_full_speed(zxc_asm_text *s);
/* The T-states that this many ticks take, and at least one. */
unsigned zxc_tstates_in(const zxc_asm_text *s, unsigned ticks);
/* For about that long, these idle, or read a port again and again. They change DE too. */
void zxc_emit_pause(zxc_asm_text *s, unsigned ticks);
void zxc_emit_poll(zxc_asm_text *s, unsigned port, unsigned ticks);
