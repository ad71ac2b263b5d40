/* The keyboard, the joysticks and the mouse, each alone, against the Next's documents. */
#include "tests/testing.h"

#include "model/next/io/joystick.h"
#include "model/next/io/keyboard.h"
#include "model/next/io/mouse.h"
#include "model/next/registers.h"

static void the_keyboard_gives_the_rows_whose_address_lines_are_low(void **state) {
    (void)state;
    const zxc_next_inputs in = {.keys = {[0] = 0x01, [7] = 0x10}, .extended_keys = 1};
    assert_int_equal(zxc_keyboard_read(&in, 0xFEFE, 0, true, false), 0xFE);
    assert_int_equal(zxc_keyboard_read(&in, 0x7EFE, ZXC_FE_MIC, false, false), 0xAE);
    assert_int_equal(zxc_keyboard_read(&in, 0xFFFE, ZXC_FE_MIC, false, true), 0xFF);
    assert_int_equal(zxc_keyboard_read_register(&in, ZXC_NR_EXTENDED_KEYS1), 1);
}

static void a_joystick_answers_at_the_port_of_its_mode(void **state) {
    (void)state;
    zxc_joystick_inputs in = {.switches = {0x0FF, 0x8C1}, .modes = 0x40};
    uint8_t value = 0;
    assert_true(zxc_joysticks_read(&in, false, &value) && value == 0x3F);
    assert_false(zxc_joysticks_read(&in, true, &value));
    in.modes = 0x22;
    assert_true(zxc_joysticks_read(&in, true, &value) && value == 0xC1);
    assert_int_equal(zxc_joysticks_read_register(&in), 0x10);
}

static void pin_7_is_a_level_a_clock_or_a_uart(void **state) {
    (void)state;
    zxc_joysticks joysticks = {0};
    zxc_joystick_inputs in = {.io_mode = ZXC_NR0B_CLOCK | ZXC_NR0B_PARAMETER, .ctc_zero = true};
    for (unsigned tick = 1; tick <= 3; tick++) {
        zxc_joysticks_tick(&joysticks, &in);
        assert_int_equal(joysticks.pin7, tick % 2);
    }
    in.io_mode = ZXC_NR0B_ENABLE | ZXC_NR0B_UART | ZXC_NR0B_RIGHT;
    assert_false(zxc_joysticks_next_pin7(&joysticks, &in));
    assert_ptr_equal(zxc_joystick_of_uart(&in, 0), &in.switches[1]);
    assert_null(zxc_joystick_of_uart(&in, 1));
}

static void the_mouse_has_its_left_button_in_bit_1(void **state) {
    (void)state;
    const zxc_next_inputs in = {.mouse_buttons = 1, .mouse_wheel = 9};
    assert_int_equal(zxc_mouse_read_buttons(&in, false), 0x9A);
    assert_int_equal(zxc_mouse_read_buttons(&in, true), 0x9D);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_keyboard_gives_the_rows_whose_address_lines_are_low),
        cmocka_unit_test(a_joystick_answers_at_the_port_of_its_mode),
        cmocka_unit_test(pin_7_is_a_level_a_clock_or_a_uart),
        cmocka_unit_test(the_mouse_has_its_left_button_in_bit_1),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
