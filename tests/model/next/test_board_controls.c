/* The function keys, and what the machine tells the rest of the board, against docs/next-timing.md. */
#include "tests/testing.h"

#include "model/next/board_controls.h"
#include "model/next/hotkeys.h"

#define FIELD(name, value) zxc_next_board_value(ZXC_NEXT_BOARD_##name, value)

static void a_key_acts_once_however_long_it_is_held(void **state) {
    (void)state;
    const uint32_t lines = 8U << ZXC_NEXT_IN_FUNCTION_KEY_SHIFT | ZXC_NEXT_IN_BUTTON_DIVMMC;
    zxc_hotkeys keys = {0};
    assert_false(zxc_hotkeys_idle(&keys, lines));
    zxc_hotkeys_tick(&keys, lines);
    assert_int_equal(keys.pressed, ZXC_HOTKEY_SPEED | ZXC_HOTKEY_DIVMMC);
    zxc_hotkeys_tick(&keys, lines);
    assert_true(zxc_hotkeys_idle(&keys, lines));
}

static void nextreg_6_and_a_reset_stop_the_speed_key(void **state) {
    (void)state;
    uint8_t reg[ZXC_NR_COUNT] = {[ZXC_NR_SPEED] = 3, [ZXC_NR_PERIPHERAL4] = 0x83};
    zxc_hotkeys_act(ZXC_HOTKEY_SPEED | ZXC_HOTKEY_SCANLINES | ZXC_HOTKEY_60HZ, &(zxc_hotkey_inputs){0}, reg);
    assert_int_equal(reg[ZXC_NR_SPEED], 3);
    assert_int_equal(reg[ZXC_NR_PERIPHERAL4], 0x80);
    assert_int_equal(reg[ZXC_NR_PERIPHERAL1], 0);
    reg[ZXC_NR_PERIPHERAL2] = 0xA0;
    zxc_hotkeys_act(ZXC_HOTKEY_SPEED | ZXC_HOTKEY_60HZ, &(zxc_hotkey_inputs){.reset = true}, reg);
    assert_int_equal(reg[ZXC_NR_SPEED], 3);
    assert_int_equal(reg[ZXC_NR_PERIPHERAL1], ZXC_NR05_60HZ);
    zxc_hotkeys_act(ZXC_HOTKEY_SPEED, &(zxc_hotkey_inputs){0}, reg);
    assert_int_equal(reg[ZXC_NR_SPEED], 0);
}

static void the_bus_is_not_switched_under_an_overlay_that_it_would_remove(void **state) {
    (void)state;
    uint8_t reg[ZXC_NR_COUNT] = {[ZXC_NR_PERIPHERAL2] = 0x80, [ZXC_NR_PORT_ENABLES + 1] = 0x01};
    zxc_hotkeys_act(ZXC_HOTKEY_EXPANSION_ON, &(zxc_hotkey_inputs){.overlays = 0x01}, reg);
    assert_int_equal(reg[ZXC_NR_EXPANSION], 0);
    zxc_hotkeys_act(ZXC_HOTKEY_EXPANSION_ON, &(zxc_hotkey_inputs){.overlays = 0x02}, reg);
    assert_int_equal(reg[ZXC_NR_EXPANSION], ZXC_NR80_ENABLE);
}

static void a_key_map_is_written_at_an_address_that_steps_and_wraps(void **state) {
    (void)state;
    zxc_board_controls controls = {0};
    zxc_board_controls_write(&controls, ZXC_NR_KEYMAP_HIGH, 0x81);
    zxc_board_controls_write(&controls, ZXC_NR_KEYMAP_LOW, 0xFF);
    assert_int_equal(zxc_board_keymap_write(&controls, 0x5A),
                     FIELD(KEYMAP_ADDR, 0x1FF) | FIELD(KEYMAP_DATA, 0x5A) | ZXC_NEXT_BOARD_JOYMAP_WE);
    zxc_board_controls_write(&controls, ZXC_NR_KEYMAP_DATA, 0x5A);
    assert_int_equal(zxc_board_keymap_write(&controls, 0), ZXC_NEXT_BOARD_JOYMAP_WE);
}

static void the_settings_follow_their_nextregs(void **state) {
    (void)state;
    const uint8_t reg[ZXC_NR_COUNT] = {[ZXC_NR_PERIPHERAL1] = 0x68,
                                       [ZXC_NR_PERIPHERAL2] = 0x40,
                                       [ZXC_NR_PERIPHERAL4] = 0x04,
                                       [ZXC_NR_PERIPHERAL5] = 0x09};
    assert_int_equal(zxc_board_settings(&(zxc_board_controls){0}, reg, &(zxc_raster){.timing = ZXC_NEXT_128K}),
                     FIELD(JOY_LEFT_TYPE, 5) | FIELD(JOY_RIGHT_TYPE, 2) | FIELD(MOUSE_CONTROL, 5) |
                         FIELD(MACHINE_TIMING, 2));
}

/* Counts the clocks of two frames at which each HDMI output is high. */
static void run_frames(zxc_raster_inputs before, zxc_raster_inputs after, unsigned resets) {
    zxc_raster raster;
    unsigned locks = 0;
    zxc_raster_power_on(&raster, &before);
    while (raster.frames < 2) {
        const bool eventful = zxc_raster_clock(&raster, &after);
        assert_true((eventful && zxc_raster_at_line_start(&raster)) || !(raster.hdmi_lock || raster.hdmi_reset));
        locks += raster.hdmi_lock;
        resets -= raster.hdmi_reset;
    }
    assert_int_equal(locks, 2);
    assert_int_equal(resets, 0);
}

static void hdmi_is_reset_only_when_the_frame_changes_shape(void **state) {
    (void)state;
    const zxc_raster_inputs plus3 = {.timing = ZXC_NEXT_PLUS3};
    run_frames(plus3, (zxc_raster_inputs){.timing = ZXC_NEXT_128K, .scanlines = 1}, 0);
    run_frames(plus3, (zxc_raster_inputs){.timing = ZXC_NEXT_48K}, 1);
    run_frames(plus3, (zxc_raster_inputs){.timing = ZXC_NEXT_PLUS3, .scandoubler = true}, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_key_acts_once_however_long_it_is_held),
        cmocka_unit_test(nextreg_6_and_a_reset_stop_the_speed_key),
        cmocka_unit_test(the_bus_is_not_switched_under_an_overlay_that_it_would_remove),
        cmocka_unit_test(a_key_map_is_written_at_an_address_that_steps_and_wraps),
        cmocka_unit_test(the_settings_follow_their_nextregs),
        cmocka_unit_test(hdmi_is_reset_only_when_the_frame_changes_shape),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
