/* The comparison of pictures: a second copy of the model stands for the device, and is spoilt in known ways. */
#include "tests/testing.h"

#include <string.h>

#include "model/next/video/registers.h"
#include "support/random.h"
#include "tb/next/video_check.h"
#include "tests/model/next/raster_48k.h"

enum { PAPER_ENTRY = 16 };

static uint8_t sram[ZXC_NEXT_SRAM_SIZE], screen[0x4000];
static zxc_video model, device;

typedef struct {
    unsigned tick; /* at which the device's pins are flipped */
    uint16_t rgb;
} glitch;

static int power_on(void **state) {
    (void)state;
    zxc_video_power_on(&model);
    model.palettes.colour[PALETTE_ULA][PAPER_ENTRY] = 0123;
    model.palettes.colour[PALETTE_TILEMAP][0] = 0456;
    model.beam.wide_row = 300; /* as in any frame but the first */
    device = model;
    return 0;
}

static void set_both(uint8_t reg, uint8_t value) {
    zxc_video_write_register(&model, reg, value);
    zxc_video_write_register(&device, reg, value);
}

static zxc_next_outputs pins_after_tick(zxc_video *video, unsigned tick) {
    zxc_video_inputs in = {0};
    set_raster(&in, tick);
    zxc_video_tick(video, &in, &(zxc_video_memories){sram, screen, screen});
    return (zxc_next_outputs){.rgb = video->out.rgb};
}

static zxc_video_check *run(zxc_next_parts parts, unsigned ticks, glitch flip) {
    zxc_video_check *check = zxc_video_check_new(parts);
    for (unsigned tick = 0; tick < ticks; tick++) {
        zxc_next_outputs expected = pins_after_tick(&model, tick);
        zxc_next_outputs actual = pins_after_tick(&device, tick);
        if (tick == flip.tick)
            actual.rgb ^= flip.rgb;
        if (zxc_video_check_ends_frame(check, &model.out) && check->damage)
            break;
        zxc_video_check_tick(check, &model.out, expected.rgb, actual.rgb);
    }
    return check;
}

static zxc_video_finding *finding_of(unsigned ticks, glitch flip) {
    g_autoptr(zxc_video_check) check = run(ZXC_NEXT_ALL_PARTS, ticks, flip);
    assert_non_null(check->damage);
    zxc_video_finding *finding = zxc_video_check_finding(check, true);
    assert_non_null(finding);
    return finding;
}

static void equal_pictures_pass(void **state) {
    (void)state;
    g_autoptr(zxc_video_check) check = run(ZXC_NEXT_ALL_PARTS, FRAME_TICKS + LINE_TICKS, (glitch){0});
    assert_null(check->damage);
    assert_int_equal(check->frame, 1);
}

static void any_one_flipped_bit_fails_at_its_tick(void **state) {
    zxc_random random = {1};
    for (unsigned pin = 0; pin < 9; pin++) {
        power_on(state);
        glitch flip = {zxc_random_below(&random, FRAME_TICKS / 4), (uint16_t)(1U << pin)};
        g_autoptr(zxc_video_finding) finding = finding_of(flip.tick + 1, flip);
        assert_int_equal(finding->line, model.out.line);
        assert_int_equal(finding->column, model.out.column);
        assert_int_equal(finding->wrong_pixels, 1);
        assert_int_equal(finding->model_rgb ^ finding->device_rgb, flip.rgb);
    }
}

static void a_finding_counts_one_whole_frame(void **state) {
    (void)state;
    set_both(REG_TILEMAP_CONTROL, TILEMAP_VISIBLE);
    device.palettes.colour[PALETTE_TILEMAP][0] = 0457;
    g_autoptr(zxc_video_finding) finding = finding_of(3 * FRAME_TICKS, (glitch){0});
    assert_int_equal(finding->wrong_pixels, 640 * 256);
    assert_int_equal(finding->part, ZXC_NEXT_PART_TILEMAP);
    assert_non_null(strstr(finding->where, "frame 0, line 32,"));
    assert_non_null(strstr(finding->where, "(paper x -32, y -32)"));
    assert_string_equal(finding->what, "rgb is 4,5,7, expected 4,5,6 (tilemap)");
    assert_false(g_bytes_equal(finding->png[ZXC_PICTURE_REFERENCE], finding->png[ZXC_PICTURE_DEVICE]));
}

static void a_layer_that_draws_too_much_is_blamed(void **state) {
    (void)state;
    set_both(REG_ULA_CONTROL, ULA_HIDDEN);
    set_both(REG_TILEMAP_CONTROL, TILEMAP_VISIBLE);
    zxc_video_write_register(&model, REG_CLIP_TILEMAP, 1);
    g_autoptr(zxc_video_finding) finding = finding_of(FRAME_TICKS, (glitch){0});
    assert_int_equal(finding->layer, ZXC_LAYER_FALLBACK);
    assert_int_equal(finding->part, ZXC_NEXT_PART_TILEMAP);
}

static void a_covered_colour_points_to_the_mixer(void **state) {
    static const uint16_t shown[] = {0123, 0123 & 0456}; /* the ULA's, and the stencil of the two */
    for (size_t i = 0; i < G_N_ELEMENTS(shown); i++) {
        power_on(state);
        set_both(REG_TILEMAP_CONTROL, TILEMAP_VISIBLE);
        glitch flip = {70 * LINE_TICKS + 1000, shown[i] ^ 0456};
        g_autoptr(zxc_video_finding) finding = finding_of(flip.tick + 1, flip);
        assert_int_equal(finding->part, ZXC_NEXT_PART_MIXER);
    }
}

static void only_the_pixels_of_a_missing_layer_are_excused(void **state) {
    zxc_next_parts parts = ZXC_NEXT_ALL_PARTS & ~ZXC_NEXT_PART_BIT(ZXC_NEXT_PART_TILEMAP);
    for (uint16_t flip = 0; flip < 2; flip++) {
        power_on(state);
        zxc_video_write_register(&model, REG_TILEMAP_CONTROL, TILEMAP_VISIBLE);
        g_autoptr(zxc_video_check) check = run(parts, FRAME_TICKS, (glitch){20 * LINE_TICKS + 1000, flip});
        assert_int_equal(check->excused_ticks, 2 * 640 * 256);
        assert_int_equal(check->damage != NULL, flip);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(equal_pictures_pass, power_on),
        cmocka_unit_test(any_one_flipped_bit_fails_at_its_tick),
        cmocka_unit_test_setup(a_finding_counts_one_whole_frame, power_on),
        cmocka_unit_test_setup(a_layer_that_draws_too_much_is_blamed, power_on),
        cmocka_unit_test(a_covered_colour_points_to_the_mixer),
        cmocka_unit_test(only_the_pixels_of_a_missing_layer_are_excused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
