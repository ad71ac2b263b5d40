/* The CTC alone, against Zilog's manual and docs/next-timing.md. */
#include "tests/testing.h"

#include "model/next/ctc.h"

enum { CHANNEL_0 = 0x183B, CHANNEL_1 = 0x193B, CHANNEL_4 = 0x1C3B, NEVER = 5000 };

static void program(zxc_ctc *ctc, uint16_t port, unsigned control, uint8_t constant) {
    zxc_ctc_write(ctc, port, (uint8_t)(control | ZXC_CTC_IS_CONTROL | ZXC_CTC_CONSTANT_FOLLOWS));
    zxc_ctc_write(ctc, port, constant);
}

static unsigned ticks_to_zero(zxc_ctc *ctc, unsigned channel) {
    unsigned ticks = 0;
    do
        zxc_ctc_tick(ctc, &(zxc_ctc_inputs){0});
    while (++ticks < NEVER && !(ctc->zero >> channel & 1));
    return ticks;
}

static void a_timer_starts_a_tick_after_its_constant(void **state) {
    (void)state;
    zxc_ctc ctc = {0};
    program(&ctc, CHANNEL_0, 0, 3);
    assert_int_equal(ticks_to_zero(&ctc, 0), 1 + 3 * 16);
    assert_int_equal(ticks_to_zero(&ctc, 0), 3 * 16);
    program(&ctc, CHANNEL_0, ZXC_CTC_SOFT_RESET | ZXC_CTC_DIVIDE_BY_256, 2);
    assert_int_equal(ticks_to_zero(&ctc, 0), 1 + 2 * 256);
    zxc_ctc_write(&ctc, CHANNEL_0, ZXC_CTC_IS_CONTROL | ZXC_CTC_SOFT_RESET);
    assert_int_equal(ticks_to_zero(&ctc, 0), NEVER);
}

static void a_counter_counts_the_channel_before_it(void **state) {
    (void)state;
    zxc_ctc ctc = {0};
    program(&ctc, CHANNEL_0, 0, 2);
    program(&ctc, CHANNEL_1, ZXC_CTC_COUNTER | ZXC_CTC_RISING_EDGE, 5);
    assert_int_equal(ticks_to_zero(&ctc, 1), 1 + 5 * 2 * 16 + 1);
}

static void a_write_while_it_sleeps_keeps_the_prescaler(void **state) {
    (void)state;
    zxc_ctc ctc = {0};
    program(&ctc, CHANNEL_0, ZXC_CTC_DIVIDE_BY_256, 1);
    for (unsigned tick = 0; tick < 1 + 100; tick++)
        zxc_ctc_tick(&ctc, &(zxc_ctc_inputs){0});
    zxc_ctc_write(&ctc, CHANNEL_0, ZXC_CTC_IS_CONTROL);
    assert_int_equal(zxc_ctc_read(&ctc, CHANNEL_0), 1);
    assert_int_equal(ticks_to_zero(&ctc, 0), 7 * 16 - 100);
}

static void only_four_channels_exist(void **state) {
    (void)state;
    zxc_ctc ctc = {0};
    program(&ctc, CHANNEL_4, 0, 1);
    assert_int_equal(ticks_to_zero(&ctc, 0), NEVER);
    zxc_ctc_enable_interrupts(&ctc, 0xF5);
    assert_int_equal(zxc_ctc_interrupt_enables(&ctc), 0x05);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_timer_starts_a_tick_after_its_constant),
        cmocka_unit_test(a_counter_counts_the_channel_before_it),
        cmocka_unit_test(a_write_while_it_sleeps_keeps_the_prescaler),
        cmocka_unit_test(only_four_channels_exist),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
