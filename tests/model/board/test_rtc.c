/* The real-time clock and its I2C target at their pins, with no machine. */
#include "model/board/rtc.h"
#include "tests/testing.h"

enum { WRITE = ZXC_RTC_ADDRESS << 1, READ };

static zxc_rtc rtc;

static bool drive(bool clock, bool data) {
    return zxc_rtc_tick(&rtc, &(zxc_i2c_inputs){clock, data}) && data;
}

/* SDA may not move while SCL is high. */
static bool clock_bit(bool data) {
    bool level = drive(false, data);
    assert_int_equal(drive(true, data), level);
    assert_int_equal(drive(true, data), level);
    drive(false, data);
    return level;
}

static bool send(unsigned byte) {
    for (int bit = 7; bit >= 0; bit--)
        clock_bit(byte >> bit & 1);
    return !clock_bit(true);
}

static bool start(unsigned address) {
    drive(false, true);
    drive(true, true);
    drive(true, false);
    return send(address);
}

static void expect_from(unsigned first, const char *bytes, size_t size) {
    assert_true(start(WRITE) && send(first) && start(READ));
    for (size_t i = 0; i < size; i++) {
        unsigned byte = 0;
        for (int bit = 0; bit < 8; bit++)
            byte = byte << 1 | clock_bit(true);
        assert_int_equal(byte, (uint8_t)bytes[i]);
        clock_bit(i + 1 == size);
    }
    assert_true(clock_bit(true));
}

static void gives_its_signature_and_the_time(void **state) {
    (void)state;
    zxc_rtc_power_on(&rtc);
    expect_from(0x3E, "ZX\x00\x00\x12\x02\x01\x01\x24", 9);
}

static void keeps_what_is_written(void **state) {
    (void)state;
    zxc_rtc_power_on(&rtc);
    assert_true(start(WRITE) && send(1) && send(0x59) && send(0x23));
    expect_from(0, "\x00\x59\x23\x02", 4);
}

static void ignores_other_addresses(void **state) {
    (void)state;
    zxc_rtc_power_on(&rtc);
    assert_false(start(WRITE + 2) || send(WRITE) || send(2) || send(0x55));
    expect_from(2, "\x12", 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(gives_its_signature_and_the_time),
        cmocka_unit_test(keeps_what_is_written),
        cmocka_unit_test(ignores_other_addresses),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
