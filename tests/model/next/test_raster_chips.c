/* The raster, contention, the floating bus and the bus mode, each alone, against docs/next-timing.md. */
#include "tests/testing.h"

#include "model/next/bus_mode.h"
#include "model/next/contention.h"
#include "model/next/floating_bus.h"
#include "model/next/raster.h"

static unsigned clocks_to_interrupt(zxc_raster *raster, const zxc_raster_inputs *in) {
    unsigned clocks = 0;
    do {
        bool eventful = zxc_raster_clock(raster, in);
        assert_true(eventful || !(raster->frame_interrupt || raster->line_interrupt));
    } while (++clocks < 200000 && !raster->frame_interrupt && !raster->line_interrupt);
    return clocks;
}

static void frames_have_the_lengths_of_the_real_machines(void **state) {
    (void)state;
    static const unsigned tstates[] = {
        [ZXC_NEXT_48K] = 69888, [ZXC_NEXT_128K] = 70908, [ZXC_NEXT_PLUS3] = 70908, [ZXC_NEXT_PENTAGON] = 71680};
    for (unsigned timing = ZXC_NEXT_48K; timing <= ZXC_NEXT_PENTAGON; timing++) {
        const zxc_raster_inputs in = {.timing = (uint8_t)timing, .frame_interrupt_on = true};
        zxc_raster raster;
        zxc_raster_power_on(&raster, &in);
        clocks_to_interrupt(&raster, &in);
        assert_int_equal(clocks_to_interrupt(&raster, &in), 2 * tstates[timing]);
    }
}

static void a_line_interrupt_comes_from_the_line_before(void **state) {
    (void)state;
    zxc_raster_inputs in = {.timing = ZXC_NEXT_48K, .interrupt_line = 100, .line_interrupt_on = true};
    zxc_raster raster;
    zxc_raster_power_on(&raster, &in);
    in.timing = ZXC_NEXT_PENTAGON;
    clocks_to_interrupt(&raster, &in);
    assert_int_equal(raster.line, 99);
    assert_int_equal(raster.ula_column, 256);
    assert_int_equal(raster.timing, ZXC_NEXT_48K);
    clocks_to_interrupt(&raster, &in);
    assert_int_equal(raster.timing, ZXC_NEXT_PENTAGON);
}

static zxc_contention settled(zxc_contention chip, uint8_t timing, uint16_t column) {
    zxc_contention_settle(
        &chip, &(zxc_contention_inputs){
                   .enabled = true, .mreq = true, .shared_page = true, .timing = timing, .ula_column = column});
    return chip;
}

static void a_48k_holds_the_clock_once_and_a_plus_3_waits(void **state) {
    (void)state;
    zxc_contention chip = {0};
    for (uint16_t column = 0; column < 16; column++) {
        assert_int_equal(settled(chip, ZXC_NEXT_48K, column).hold_clock, column >= 3 && column <= 14);
        assert_int_equal(settled(chip, ZXC_NEXT_PLUS3, column).wait, column >= 3 || column == 0);
    }
    assert_false(settled(chip, ZXC_NEXT_48K, 256 + 5).hold_clock);
    zxc_contention_rise(&chip, true, false);
    assert_false(settled(chip, ZXC_NEXT_48K, 5).hold_clock);
    assert_true(zxc_page_is_contended(2, ZXC_NEXT_128K));
    assert_false(zxc_page_is_contended(2, ZXC_NEXT_PLUS3));
}

static void the_floating_bus_shows_four_bytes_in_sixteen_clocks(void **state) {
    (void)state;
    static const uint8_t expected[] = {0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF,
                                       2,    2,    4,    4,    6,    6,    8,    8,    0xFF};
    zxc_floating_bus bus = {.last_contended = 0x40};
    zxc_floating_bus_inputs in = {.timing = ZXC_NEXT_48K, .bytes = {2, 4, 6, 8}};
    for (; in.ula_column < sizeof expected; in.ula_column++) {
        zxc_floating_bus_clock(&bus, &in);
        assert_int_equal(zxc_floating_bus_read(&bus, &in), expected[in.ula_column]);
    }
    in.timing = ZXC_NEXT_PLUS3;
    assert_int_equal(zxc_floating_bus_read_plus3(&bus, &in), 0x40);
}

static void the_mode_waits_for_a_gap_and_contention_for_the_border(void **state) {
    (void)state;
    zxc_bus_mode mode = {0};
    zxc_bus_mode_inputs in = {.wanted = {.speed = ZXC_NEXT_14MHZ, .no_contention = true}, .strobes = ZXC_BUS_M1};
    assert_false(zxc_bus_mode_rise(&mode, &in));
    in.strobes = 0;
    assert_true(zxc_bus_mode_rise(&mode, &in));
    assert_true(mode.speed == ZXC_NEXT_14MHZ && !mode.no_contention);
    in.ula_column = ZXC_NEXT_SCREEN_WIDTH;
    assert_true(zxc_bus_mode_rise(&mode, &in) && mode.no_contention);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(frames_have_the_lengths_of_the_real_machines),
        cmocka_unit_test(a_line_interrupt_comes_from_the_line_before),
        cmocka_unit_test(a_48k_holds_the_clock_once_and_a_plus_3_waits),
        cmocka_unit_test(the_floating_bus_shows_four_bytes_in_sixteen_clocks),
        cmocka_unit_test(the_mode_waits_for_a_gap_and_contention_for_the_border),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
