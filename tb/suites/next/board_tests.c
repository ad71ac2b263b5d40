/* The function keys, and what the machine tells the rest of the board. */
#include "model/next/machine.h"
#include "tb/suites/next/device_tests.h"

enum { CONFIG_MODE = 0x07, SET_TIMING = 0x80, SPEED_AND_BUS_KEYS = 0x80, KEY_60HZ = 0x20 };

static void press(zxc_asm_text *s, unsigned key) {
    const unsigned length = 1 + zxc_pick(s, 4);
    zxc_emit(s, "nop : nop ;! key f%u at here after %u for %u", key, zxc_pick(s, 4), length);
}

static void write_controls(zxc_asm_text *s) {
    static const uint8_t numbers[] = {ZXC_NR_PERIPHERAL1,     ZXC_NR_PERIPHERAL2, ZXC_NR_PERIPHERAL3,
                                      ZXC_NR_PERIPHERAL4,     ZXC_NR_PERIPHERAL5, ZXC_NR_CORE_BOOT,
                                      ZXC_NR_KEYMAP_HIGH,     ZXC_NR_KEYMAP_LOW,  ZXC_NR_KEYMAP_DATA,
                                      ZXC_NR_ESP_GPIO_ENABLE, ZXC_NR_KEYMAP_DATA, ZXC_NR_ESP_GPIO};
    zxc_emit(s, "nextreg $2B,$A5 : nextreg $29,$FF : nextreg $2B,$5A : nextreg $2B,$C3");
    for (unsigned i = 0; i < 240; i++) {
        if (i % 40 == 0)
            zxc_emit_nextreg(s, ZXC_NR_MACHINE, i % 80 ? CONFIG_MODE : ZXC_NEXT_PLUS3);
        const unsigned value = zxc_pick_byte(s);
        zxc_emit_nextreg(s, ZXC_PICK_FROM(s, numbers), value);
    }
}

static void wait_for_frame(zxc_asm_text *s) {
    enum { LAST_LINE_OF_PAPER = 191 };
    zxc_emit_wait_for_line(s, LAST_LINE_OF_PAPER);
    zxc_emit_wait_for_line(s, 0);
    zxc_emit_read_nextreg(s, ZXC_NR_PERIPHERAL1);
    zxc_emit_read_nextreg(s, ZXC_NR_PERIPHERAL4);
}

/* These wait for the next frame, so each frame has one change. */
static void write_display_keys(zxc_asm_text *s) {
    press(s, 7);
    wait_for_frame(s);
    press(s, 3);
    press(s, 7);
    wait_for_frame(s);
    press(s, 2);
    zxc_emit_nextreg(s, ZXC_NR_PERIPHERAL2, 0);
    press(s, 3);
    press(s, 7);
    wait_for_frame(s);
    zxc_emit_nextreg(s, ZXC_NR_MACHINE, SET_TIMING | ZXC_NEXT_48K << ZXC_NR03_TIMING_SHIFT);
    wait_for_frame(s);
}

static void write_speed_keys(zxc_asm_text *s) {
    static const uint8_t keys[] = {5, 6, 6, 8, 8};
    for (unsigned i = 0; i < 120; i++) {
        zxc_begin_round(s);
        if (zxc_pick(s, 4) == 0)
            zxc_emit_nextreg(s, ZXC_NR_PERIPHERAL2, zxc_pick(s, 3) ? SPEED_AND_BUS_KEYS : KEY_60HZ);
        press(s, ZXC_PICK_FROM(s, keys));
        zxc_emit_read_nextreg(s, zxc_pick(s, 2) ? ZXC_NR_SPEED : ZXC_NR_EXPANSION);
    }
    /* A key that stays down does not undo a write. */
    for (unsigned key = 5; key <= 6; key++) {
        zxc_emit(s, "nextreg $06,$%02X : nextreg $80,$%02X : nop : nop ;! key f%u at here for 60", SPEED_AND_BUS_KEYS,
                 key == 5 ? 0 : ZXC_NR80_ENABLE, key);
        zxc_emit_read_nextreg(s, ZXC_NR_EXPANSION);
    }
}

/* F4 does nothing in configuration mode. */
static void write_reset_keys(zxc_asm_text *s) {
    zxc_emit_nextreg(s, ZXC_NR_MACHINE, CONFIG_MODE);
    press(s, 4);
    zxc_emit_read_nextreg(s, ZXC_NR_RESET);
    zxc_emit_nextreg(s, ZXC_NR_MACHINE, ZXC_NEXT_PLUS3);
    zxc_emit(s, "jr $ ;! key f4 at here for 400");
    zxc_emit(s, "again:");
    zxc_emit_read_nextreg(s, ZXC_NR_RESET);
    zxc_emit(s, "ld b,40 : djnz $");
    press(s, 1);
    zxc_emit_data(s, "org 0 : jp again");
}

const zxc_next_test zxc_next_board_tests[] = {
    {"nextreg/board-controls", write_controls, ZXC_ONCE, ZXC_PART(NEXTREG), 0},
    {"hotkeys/display", write_display_keys, ZXC_ONCE, ZXC_PART(KEYBOARD), ZXC_PART(RASTER)},
    {"hotkeys/speed-and-bus", write_speed_keys, ZXC_ONCE, ZXC_PART(KEYBOARD), ZXC_PART(SPEED) | ZXC_PART(EXPANSION)},
    {"hotkeys/resets", write_reset_keys, ZXC_ONCE, ZXC_PART(KEYBOARD), 0},
    {0},
};
