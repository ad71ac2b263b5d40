/* The board's CPU clock and reset, each alone, against <zxcosim/next_pins.h>. */
#include "tests/testing.h"

#include "model/next/cpu_clock.h"
#include "model/next/reset_generator.h"

#include <string.h>

/* One digit of `speeds` for each tick. Gives the CPU's clock after each: _ is low, - high, and ^ high and then low. */
static const char *clock_for(const char *speeds) {
    static char levels[32];
    zxc_cpu_clock clock = {0};
    memset(levels, 0, sizeof levels);
    for (uint8_t tick = 0; speeds[tick + 1]; tick++) {
        bool high = zxc_cpu_clock_tick(
            &clock, &(zxc_cpu_clock_inputs){tick, (uint8_t)(speeds[tick] - '0'), tick / 4 % 2, false});
        levels[tick] = "_-^"[high + zxc_cpu_clock_falls(&clock, (unsigned)(speeds[tick + 1] - '0'))];
    }
    return levels;
}

static void the_slower_speeds_change_at_once(void **state) {
    (void)state;
    assert_string_equal(clock_for("0000000002222111111"), "----____-_-_--__--");
    assert_string_equal(clock_for("222000000"), "-_--____");
}

static void the_clock_stays_high_to_and_from_28_mhz(void **state) {
    (void)state;
    assert_string_equal(clock_for("03333000000000000000000"), "-^^^----------------__");
    assert_string_equal(clock_for("233222222"), "-^---_-_");
}

/* From the tick after `lines` were set. Returns the ticks for which RESET is high, and sets the first. */
static unsigned reset_after(zxc_reset_generator *generator, uint32_t lines, unsigned *first) {
    unsigned ticks = 0;
    for (unsigned tick = 1; tick < 2000; tick++) {
        if (zxc_reset_generator_tick(generator, lines) && !ticks++)
            *first = tick;
        lines &= ZXC_NEXT_OUT_VIDEO_TIMING;
    }
    return ticks;
}

static void each_cause_of_a_reset_has_its_delay_and_length(void **state) {
    (void)state;
    zxc_reset_generator generator = zxc_reset_generator_at_power_on();
    unsigned first = 0;
    assert_int_equal(reset_after(&generator, 0, &first), 1056);
    assert_int_equal(reset_after(&generator, ZXC_NEXT_OUT_RESET_SOFT, &first), 1025);
    assert_int_equal(first, 2);
    assert_int_equal(reset_after(&generator, ZXC_NEXT_OUT_VIDEO_TIMING, &first), 1055);
    assert_int_equal(first, 3);
    assert_int_equal(reset_after(&generator, ZXC_NEXT_OUT_VIDEO_TIMING, &first), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_slower_speeds_change_at_once),
        cmocka_unit_test(the_clock_stays_high_to_and_from_28_mhz),
        cmocka_unit_test(each_cause_of_a_reset_has_its_delay_and_length),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
