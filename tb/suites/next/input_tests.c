/* Programs that read the keyboard, the joysticks, the mouse and the GPIO pins while events work them. */
#include "tb/program/keys.h"
#include "tb/suites/next/device_tests.h"

enum {
    PORT_ULA = 0xFE,
    KEMPSTON1 = 0x001F,
    KEMPSTON2 = 0x0037,
    KEMPSTON_ALIAS = 0x00DF,
    CTC3 = 0x1B3B,
    UART_TX = 0x133B,
    UART_RX = 0x143B
};
enum { MOUSE_BUTTONS = 0xFADF, MOUSE_X = 0xFBDF, MOUSE_Y = 0xFFDF };
enum {
    NR_JOYSTICKS = 0x05,
    NR_ISSUE2 = 0x08,
    NR_MOUSE = 0x0A,
    NR_JOYSTICK_IO = 0x0B,
    NR_ULA = 0x68,
    NR_MOUSE_PORTS = 0x83
};
enum { NR_GPIO_ENABLE = 0x90, NR_GPIO = 0x98, NR_PI = 0xA0, NR_ESP_ENABLE = 0xA8, NR_ESP = 0xA9 };
enum { NR_KEYS0 = 0xB0, NR_KEYS1 = 0xB1, NR_PAD_BUTTONS = 0xB2 };
enum {
    JOYSTICK_MODES = 8,
    SCANDOUBLER = 0x01,
    CANCEL_KEYS = 0x10,
    EAR_AND_MIC = 0x18,
    MOUSE_ENABLE = 0x20,
    MOUSE_SETTINGS = 0x0B
};

static void write_keyboard(zxc_asm_text *s) {
    zxc_emit_full_speed(s);
    for (unsigned key = 0; key < ZXC_KEY_MULTIFACE; key++) {
        zxc_emit(s, "nop ;! key %s at here for %d", zxc_key_names[key], key < ZXC_KEY_EXTENDED ? 60 : 130);
        if (key < ZXC_KEY_EXTENDED) {
            unsigned row = 1U << (8 + key / ZXC_KEY_COLUMNS);
            zxc_emit_in(s, (0xFF00 ^ row) | PORT_ULA);
            zxc_emit_in(s, row | PORT_ULA);
        } else {
            zxc_emit_read_nextreg(s, NR_KEYS0);
            zxc_emit_read_nextreg(s, NR_KEYS1);
        }
        zxc_emit_in(s, PORT_ULA);
    }
    zxc_emit_nextreg(s, NR_ULA, CANCEL_KEYS);
    zxc_emit_nextreg(s, NR_ULA, 0);
}

static void write_keyboard_random(zxc_asm_text *s) {
    for (int i = 0; i < 16; i++)
        zxc_emit(s, ";! key %s about every 150 for 1..80 seed %d", zxc_key_names[zxc_pick(s, ZXC_KEY_MULTIFACE)], i);
    zxc_emit(s, ";! line ear about every 700 for 1..600 seed %u", zxc_pick_byte(s));
    for (int i = 0; i < 300; i++) {
        unsigned value = zxc_pick_byte(s);
        switch (zxc_pick(s, 12)) {
        case 0: zxc_emit_out(s, PORT_ULA, value & EAR_AND_MIC); break;
        case 1: zxc_emit_nextreg(s, NR_ISSUE2, value & 1); break;
        case 2: zxc_emit_read_nextreg(s, NR_KEYS0 + value % 2); break;
        default: zxc_emit_in(s, value << 8 | (zxc_pick_byte(s) & PORT_ULA));
        }
    }
}

static void shake_joysticks(zxc_asm_text *s) {
    for (unsigned i = 0; i < 2 * ZXC_JOYSTICK_SWITCHES; i++) {
        zxc_emit(s, ";! joystick %u %s about every 300 for 1..250 seed %u", i % 2 + 1, zxc_joystick_names[i / 2],
                 zxc_pick(s, UINT16_MAX));
    }
}

static void write_joysticks(zxc_asm_text *s) {
    shake_joysticks(s);
    for (unsigned modes = 0; modes < JOYSTICK_MODES * JOYSTICK_MODES; modes++) {
        unsigned left = modes % JOYSTICK_MODES;
        unsigned right = modes / JOYSTICK_MODES;
        zxc_emit_nextreg(s, NR_JOYSTICKS,
                         (left & 3) << 6 | (right & 3) << 4 | (left & 4) << 1 | (right & 4) >> 1 | SCANDOUBLER);
        zxc_emit_nextreg(s, NR_MOUSE_PORTS, zxc_pick(s, 2) ? UINT8_MAX : UINT8_MAX ^ MOUSE_ENABLE);
        zxc_emit_in(s, KEMPSTON1);
        zxc_emit_in(s, KEMPSTON2);
        zxc_emit_in(s, KEMPSTON_ALIAS);
        zxc_emit_read_nextreg(s, NR_PAD_BUTTONS);
    }
}

static void write_joystick_io(zxc_asm_text *s) {
    enum { CTC_TIMER = 0x07, SHORT_BIT = 9 };
    shake_joysticks(s);
    zxc_emit_out(s, CTC3, CTC_TIMER);
    zxc_emit_out(s, CTC3, 3);
    zxc_emit_out(s, UART_RX, SHORT_BIT);
    zxc_emit_out(s, UART_RX, 0x80);
    for (int i = 0; i < 80; i++) {
        zxc_emit_nextreg(s, NR_JOYSTICK_IO, zxc_pick_byte(s));
        zxc_emit_out(s, UART_TX, zxc_pick_byte(s));
        zxc_emit_in(s, KEMPSTON1);
        zxc_emit_pause(s, zxc_pick_byte(s));
    }
}

static void write_mouse(zxc_asm_text *s) {
    for (unsigned i = 0; i < 32; i++) {
        unsigned x = zxc_pick_byte(s);
        unsigned y = zxc_pick_byte(s);
        zxc_emit(s, ";! mouse x %u y %u wheel %u buttons %u at here after %u", x, y, i / 2, i % 8, zxc_pick(s, 90));
        zxc_emit_nextreg(s, NR_MOUSE, zxc_pick_byte(s) & MOUSE_SETTINGS);
        zxc_emit_in(s, MOUSE_X);
        zxc_emit_in(s, MOUSE_Y);
        zxc_emit_in(s, MOUSE_BUTTONS);
    }
}

static void write_gpio(zxc_asm_text *s) {
    zxc_emit(s, ";! line rx1 about every 200 for 1..150 seed %u", zxc_pick_byte(s));
    zxc_emit(s, ";! line cts1 about every 200 for 1..150 seed %u", zxc_pick_byte(s));
    for (int i = 0; i < 200; i++) {
        unsigned value = zxc_pick_byte(s);
        unsigned which = zxc_pick(s, 4);
        switch (zxc_pick(s, 8)) {
        case 0: zxc_emit_nextreg(s, NR_PI, value); break;
        case 1: zxc_emit_nextreg(s, which % 2 ? NR_ESP : NR_ESP_ENABLE, value); break;
        case 2: zxc_emit_read_nextreg(s, NR_ESP); break;
        case 3: zxc_emit_nextreg(s, NR_GPIO_ENABLE + which, value); break;
        case 4: zxc_emit_nextreg(s, NR_GPIO + which, value); break;
        default: zxc_emit_read_nextreg(s, NR_GPIO + which);
        }
    }
}

const zxc_next_test zxc_next_input_tests[] = {
    {"keyboard/keys", write_keyboard, ZXC_ONCE, ZXC_PART(KEYBOARD), ZXC_PART(SPEED)},
    {"keyboard/random", write_keyboard_random, ZXC_AT_EACH_SPEED, ZXC_PART(KEYBOARD), ZXC_PART(BEEPER)},
    {"joystick/modes", write_joysticks, ZXC_AT_EACH_SPEED, ZXC_PART(JOYSTICK), ZXC_PART(MOUSE)},
    {"joystick/io-mode", write_joystick_io, ZXC_AT_EACH_SPEED, ZXC_PART(JOYSTICK), ZXC_PART(CTC) | ZXC_PART(UART)},
    {"mouse/random", write_mouse, ZXC_AT_EACH_SPEED, ZXC_PART(MOUSE), 0},
    {"gpio/random", write_gpio, ZXC_AT_EACH_SPEED, ZXC_PART(GPIO), ZXC_PART(UART) | ZXC_PART(SPI) | ZXC_PART(I2C)},
    {0},
};
