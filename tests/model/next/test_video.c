/* The video units against their documents, with pixels worked out from the register descriptions. */
#include "tests/testing.h"

#include <string.h>

#include "model/next/video/registers.h"
#include "tests/model/next/raster_48k.h"

enum { LAYER2_ADDRESS = 0x40000 + 8 * 0x4000, COLUMNS = 896, LINES = 312, FALLBACK = 0707 };

static zxc_video video;
static zxc_video_inputs in;
static uint8_t sram[0x200000], bank5[0x4000], bank7[0x2000];
static zxc_video_output frame[LINES][COLUMNS];

static void set(unsigned reg, unsigned value) {
    zxc_video_write_register(&video, (uint8_t)reg, (uint8_t)value);
}

static unsigned get(unsigned reg) {
    uint8_t value = 0;
    assert_true(zxc_video_read_register(&video, (uint8_t)reg, &value));
    return value;
}

/* In every first palette, an entry's colour is twice its index. */
static int power_on(void **state) {
    (void)state;
    zxc_video_power_on(&video);
    memset(sram, 0, sizeof sram);
    memset(bank5, 0, sizeof bank5);
    in = (zxc_video_inputs){0};
    for (unsigned palette = 0; palette < PALETTE_SECOND; palette++) {
        set(REG_PALETTE_CONTROL, palette << PALETTE_EDITED_SHIFT);
        for (unsigned index = 0; index < ZXC_PALETTE_COLOURS; index++) {
            set(REG_PALETTE_9_BITS, index);
            set(REG_PALETTE_9_BITS, 0);
        }
    }
    set(REG_PALETTE_CONTROL, 0);
    return 0;
}

static void draw(void) {
    for (unsigned tick = 0; tick < FRAME_TICKS; tick++) {
        set_raster(&in, tick);
        zxc_video_tick(&video, &in, &(zxc_video_memories){sram, bank5, bank7});
        frame[video.out.line][video.out.column] = video.out;
    }
}

static const zxc_video_output *half_pixel(int x, int y, int half) {
    const zxc_video_geometry *geometry = zxc_video_geometry_of(ZXC_VIDEO_TIMING_48K, false);
    return &frame[geometry->paper_top + y][2 * (geometry->paper_left + x) + half];
}

/* The palette index at a pixel of the paper. */
static unsigned shown(int x, int y) {
    assert_int_equal(half_pixel(x, y, 0)->rgb, half_pixel(x, y, 1)->rgb);
    return half_pixel(x, y, 0)->rgb / 2U;
}

static unsigned layer(int x, int y) {
    return half_pixel(x, y, 0)->layer;
}

static void add_sprite(unsigned x, unsigned y, unsigned flags, unsigned fifth) {
    const unsigned bytes[] = {x, y, flags, SPRITE_VISIBLE | SPRITE_HAS_FIFTH_BYTE, fifth};
    for (size_t i = 0; i < ZXC_SPRITE_ATTRIBUTES; i++)
        zxc_video_write_port(&video, ZXC_VIDEO_PORT_SPRITE_ATTRIBUTE, (uint8_t)bytes[i]);
}

/* Each pixel of pattern 0 is its row and column as two hex digits, so pixel $E3 is transparent. */
static void show_sprites(void) {
    for (unsigned i = 0; i < 256; i++) {
        zxc_video_write_port(&video, ZXC_VIDEO_PORT_SPRITE_PATTERN, (uint8_t)i);
        zxc_video_tick(&video, &in, &(zxc_video_memories){sram, bank5, bank7});
    }
    set(REG_LAYERS, LAYERS_SPRITES);
}

static void ula_shows_ink_paper_and_border(void **state) {
    (void)state;
    bank5[0x0921] = 0x80; /* row 73, column 1 */
    bank5[0x1800 + 9 * 32 + 1] = 0x40 | 2 << 3 | 5;
    in.border = 3;
    draw();
    assert_int_equal(shown(8, 73), 8 + 5);
    assert_int_equal(shown(9, 73), 24 + 2);
    assert_int_equal(shown(-1, 73), 16 + 3);
    assert_int_equal(shown(256, 191), 16 + 3);
    assert_int_equal(layer(255, 191), ZXC_LAYER_ULA);
    assert_int_equal(layer(255, 192), ZXC_LAYER_BORDER);

    set(REG_ULA_SCROLL_X, 11);
    set(REG_ULA_SCROLL_Y, 74);
    set(REG_ULANEXT_INK_MASK, 0x0F);
    set(REG_PALETTE_CONTROL, PALETTE_ULANEXT);
    draw();
    assert_int_equal(shown(253, 191), 0x05);
    assert_int_equal(shown(254, 191), 128 + 0x05);
}

static void layer2_is_stored_by_rows_or_by_columns(void **state) {
    (void)state;
    in.layer2_visible = true;
    sram[LAYER2_ADDRESS + 10 * 256 + 20] = 0x5A;
    draw();
    assert_int_equal(shown(20, 10), 0x5A);

    set(REG_LAYER2_CONTROL, 0x21);
    draw();
    assert_int_equal(half_pixel(10 - 32, 20 - 32, 0)->rgb, 2 * 0x15);
    assert_int_equal(half_pixel(10 - 32, 20 - 32, 1)->rgb, 2 * 0x1A);
}

static void tiles_turn_clockwise(void **state) {
    (void)state;
    bank5[0x0C00 + 32] = 0x70; /* the top left pixel of tile 1 */
    bank5[0x2C00 + 2 * 41] = 1;
    bank5[0x2C00 + 2 * 41 + 1] = 0x32;
    set(REG_TILEMAP_CONTROL, TILEMAP_VISIBLE);
    draw();
    assert_int_equal(shown(15 - 32, 8 - 32), 0x37);
    assert_int_equal(shown(8 - 32, 8 - 32), 0x30);
}

static void unified_sprites_turn_and_grow_about_their_anchor(void **state) {
    (void)state;
    show_sprites();
    add_sprite(32 + 100, 32 + 50, 0x02, 0x20 | 1 << 1); /* turned, unified, twice as tall */
    add_sprite(16, 0, 0, 0x40);
    draw();
    assert_int_equal(shown(100, 50), 0xF0);
    assert_int_equal(shown(115, 51), 0x00);
    assert_int_equal(shown(100, 50 + 32), 0xF0);
    assert_int_equal(layer(101, 50 + 6), ZXC_LAYER_ULA);
    assert_int_equal(zxc_video_read_port(&video, ZXC_VIDEO_PORT_SPRITE_SELECT), 0);
}

static void an_unwritten_pattern_is_transparent(void **state) {
    (void)state;
    set(REG_LAYERS, LAYERS_SPRITES);
    add_sprite(50, 50, 0, 0);
    draw();
    assert_int_equal(layer(20, 20), ZXC_LAYER_ULA);
    set(REG_SPRITE_TRANSPARENT, 0);
    draw();
    assert_int_equal(shown(20, 20), 0xE3);
}

static void sprites_report_collision_and_overrun_once(void **state) {
    (void)state;
    show_sprites();
    add_sprite(50, 50, 0, 0);
    add_sprite(65, 65, 0, 0);
    draw();
    assert_int_equal(zxc_video_read_port(&video, ZXC_VIDEO_PORT_SPRITE_SELECT), SPRITE_STATUS_COLLISION);
    assert_int_equal(zxc_video_read_port(&video, ZXC_VIDEO_PORT_SPRITE_SELECT), 0);
    for (unsigned i = 0; i < 15; i++)
        add_sprite(0, 100, 0, 3 << 3);
    draw();
    assert_true(zxc_video_read_port(&video, ZXC_VIDEO_PORT_SPRITE_SELECT) & SPRITE_STATUS_OVERRUN);
}

static void each_order_puts_its_first_layer_on_top(void **state) {
    (void)state;
    static const zxc_video_layer top[] = {ZXC_LAYER_SPRITES, ZXC_LAYER_LAYER2, ZXC_LAYER_SPRITES,
                                          ZXC_LAYER_LAYER2,  ZXC_LAYER_ULA,    ZXC_LAYER_ULA};
    show_sprites();
    add_sprite(32, 32, 0, 0);
    in.layer2_visible = true;
    for (unsigned order = 0; order < sizeof top / sizeof *top; order++) {
        set(REG_LAYERS, order << LAYERS_ORDER_SHIFT | LAYERS_SPRITES);
        draw();
        assert_int_equal(layer(0, 0), top[order]);
    }
}

static void blending_adds_and_clamps_each_channel(void **state) {
    (void)state;
    in.layer2_visible = true;
    sram[LAYER2_ADDRESS] = 0752 / 2; /* on paper 0, which is 0040 */
    sram[LAYER2_ADDRESS + 1] = 0xE3;
    set(REG_LAYERS, 6 << LAYERS_ORDER_SHIFT);
    draw();
    assert_int_equal(half_pixel(0, 0, 0)->rgb, 0772);
    assert_int_equal(half_pixel(1, 0, 0)->rgb, FALLBACK);
    set(REG_LAYERS, 7 << LAYERS_ORDER_SHIFT);
    draw();
    assert_int_equal(half_pixel(0, 0, 0)->rgb, 0240);
}

static void palettes_and_windows_read_back(void **state) {
    (void)state;
    set(REG_PALETTE_CONTROL, PALETTE_HOLD_INDEX | PALETTE_LAYER2 << PALETTE_EDITED_SHIFT);
    set(REG_PALETTE_9_BITS, 0x12);
    assert_int_equal(get(REG_PALETTE_FIRST_BYTE), 0x12);
    set(REG_PALETTE_9_BITS, 0x81);
    assert_int_equal(get(REG_PALETTE_8_BITS), 0x12);
    assert_int_equal(get(REG_PALETTE_9_BITS), 0x81);
    assert_int_equal(get(REG_PALETTE_INDEX), 0);

    set(REG_CLIP_TILEMAP, 7);
    assert_int_equal(get(REG_CLIP_TILEMAP), 159);
    assert_int_equal(get(REG_CLIP_CONTROL), 0x40);
    set(REG_CLIP_CONTROL, 0x08);
    assert_int_equal(get(REG_CLIP_TILEMAP), 7);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(ula_shows_ink_paper_and_border, power_on),
        cmocka_unit_test_setup(layer2_is_stored_by_rows_or_by_columns, power_on),
        cmocka_unit_test_setup(tiles_turn_clockwise, power_on),
        cmocka_unit_test_setup(unified_sprites_turn_and_grow_about_their_anchor, power_on),
        cmocka_unit_test_setup(an_unwritten_pattern_is_transparent, power_on),
        cmocka_unit_test_setup(sprites_report_collision_and_overrun_once, power_on),
        cmocka_unit_test_setup(each_order_puts_its_first_layer_on_top, power_on),
        cmocka_unit_test_setup(blending_adds_and_clamps_each_channel, power_on),
        cmocka_unit_test_setup(palettes_and_windows_read_back, power_on),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
