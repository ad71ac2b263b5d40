/* The copper alone, against docs/next-timing.md. */
#include "tests/testing.h"

#include "model/next/copper.h"
#include "model/next/registers.h"

enum { START = 0x40, CONTINUE = 0x80, EACH_FRAME = 0xC0, HALT = 0xFFFF };

static zxc_copper copper;

static void load(const uint16_t *list, size_t count, uint8_t control) {
    zxc_copper_reset(&copper);
    for (size_t i = 0; i < count; i++) {
        zxc_copper_write(&copper, ZXC_NR_COPPER_WORD, (uint8_t)(list[i] >> 8));
        zxc_copper_write(&copper, ZXC_NR_COPPER_WORD, (uint8_t)list[i]);
    }
    zxc_copper_write(&copper, ZXC_NR_COPPER_CONTROL, control);
}

/* A bit for each of eight ticks, set where it moves. */
static unsigned moves_at(uint16_t line, uint16_t column) {
    unsigned moves = 0;
    for (unsigned tick = 0; tick < 8; tick++) {
        zxc_copper_tick(&copper, &(zxc_copper_inputs){line, column});
        moves |= (unsigned)copper.move.valid << tick;
    }
    return moves;
}

static void a_new_mode_and_a_nop_take_one_tick_and_a_move_two(void **state) {
    (void)state;
    load((const uint16_t[]){0x4011, 0x4122, 0x0000, 0x4233, HALT}, 5, START);
    assert_int_equal(moves_at(9, 9), 1 << 1 | 1 << 3 | 1 << 6);
    assert_int_equal(moves_at(9, 9), 0);
    assert_true(copper.asleep);
}

static void wait_needs_its_line_and_at_least_its_column(void **state) {
    (void)state;
    load((const uint16_t[]){0x8000 | 2 << 9 | 100, 0x4011, HALT}, 3, START);
    assert_int_equal(moves_at(101, 300), 0);
    assert_int_equal(moves_at(100, 27), 0);
    assert_false(copper.asleep);
    assert_int_equal(moves_at(100, 28), 1 << 1);
}

static void mode_3_is_held_at_the_top_of_the_frame_and_mode_2_goes_on(void **state) {
    (void)state;
    load((const uint16_t[]){0x4011, HALT}, 2, EACH_FRAME);
    assert_int_equal(moves_at(5, 5), 1 << 1);
    assert_int_equal(moves_at(0, 0), 0);
    assert_int_equal(moves_at(0, 1), 1 << 0);
    zxc_copper_write(&copper, ZXC_NR_COPPER_CONTROL, CONTINUE);
    assert_int_equal(moves_at(0, 0), 0);
    assert_int_equal(copper.pc, 1);
}

static void only_the_word_register_holds_a_high_byte_back(void **state) {
    (void)state;
    load((const uint16_t[]){0x1111}, 1, 0);
    zxc_copper_write(&copper, ZXC_NR_COPPER_ADDRESS, 0);
    zxc_copper_write(&copper, ZXC_NR_COPPER_WORD, 0x22);
    assert_int_equal(copper.list[0], 0x1111);
    zxc_copper_write(&copper, ZXC_NR_COPPER_ADDRESS, 0);
    zxc_copper_write(&copper, ZXC_NR_COPPER_DATA, 0x33);
    assert_int_equal(copper.list[0], 0x3311);
    zxc_copper_write(&copper, ZXC_NR_COPPER_ADDRESS, 0xFF);
    zxc_copper_write(&copper, ZXC_NR_COPPER_DATA, 0);
    assert_int_equal(zxc_copper_read(&copper, ZXC_NR_COPPER_CONTROL), 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_new_mode_and_a_nop_take_one_tick_and_a_move_two),
        cmocka_unit_test(wait_needs_its_line_and_at_least_its_column),
        cmocka_unit_test(mode_3_is_held_at_the_top_of_the_frame_and_mode_2_goes_on),
        cmocka_unit_test(only_the_word_register_holds_a_high_byte_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
