#include "model/next/io/input.h"

#include "model/next/machine.h"

enum { KEY_ROWS = 8, KEY_COLUMNS = 0x1F, FE_UNUSED = 0xA0, FE_EAR_IN = 0x40, NR08_ISSUE2 = 0x01 };
enum {
    NR_EXTENDED_KEYS0 = 0xB0,
    NR_EXTENDED_KEYS1 = 0xB1,
    NR_PAD_BUTTONS = 0xB2,
    NR_ULA_CONTROL = 0x68,
    NR68_CANCEL_KEYS = 0x10
};
enum { MODE_KEMPSTON1 = 1, MODE_KEMPSTON2 = 4, MODE_PAD1 = 5, MODE_PAD2 = 6, KEMPSTON_SWITCHES = 0x3F };
enum { NR0B_ENABLE = 0x80, NR0B_UART = 0x20, NR0B_RIGHT = 0x10, NR0B_CLOCK = 0x10, NR0B_PARAMETER = 0x01 };
enum { CLOCK_CHANNEL = 1 << 3, MOUSE_UNUSED = 0x08, MOUSE_WHEEL_SHIFT = 4 };

void zxc_next_input_reset(zxc_next *m) {
    zxc_next_drive(m, ZXC_NEXT_OUT_KEYS_CANCEL, false);
}

static uint8_t read_ula(const zxc_next *m) {
    unsigned pressed = 0;
    for (unsigned row = 0; row < KEY_ROWS; row++) {
        pressed |= m->bus.address >> (KEY_ROWS + row) & 1 ? 0 : m->in.keys[row];
    }
    bool issue2 = m->reg[ZXC_NR_PERIPHERAL3] & NR08_ISSUE2;
    bool ear = m->in.lines & ZXC_NEXT_IN_EAR || m->port_fe & ZXC_FE_EAR || (issue2 && m->port_fe & ZXC_FE_MIC);
    return (uint8_t)(FE_UNUSED | (ear ? FE_EAR_IN : 0) | (~pressed & KEY_COLUMNS));
}

/* NextREG $05 keeps each mode's top bit apart from the other two. */
static unsigned joystick_mode(const zxc_next *m, unsigned stick) {
    unsigned setting = m->reg[ZXC_NR_PERIPHERAL1];
    return stick == 0 ? setting >> 6 | (setting >> 1 & 4) : (setting >> 4 & 3) | (setting << 1 & 4);
}

static bool read_kempston(const zxc_next *m, unsigned plain_mode, unsigned pad_mode, uint8_t *value) {
    bool answers = false;
    *value = 0;
    for (unsigned stick = 0; stick < 2; stick++) {
        unsigned mode = joystick_mode(m, stick);
        if (mode == plain_mode || mode == pad_mode) {
            *value |= (uint8_t)(mode == pad_mode ? m->in.joystick[stick] : m->in.joystick[stick] & KEMPSTON_SWITCHES);
            answers = true;
        }
    }
    return answers;
}

/* Gathers the bits of `word` that `places` lists, from bit 7 down. */
static uint8_t gather(uint32_t word, const uint8_t places[8]) {
    unsigned byte = 0;
    for (unsigned i = 0; i < 8; i++) {
        byte = byte << 1 | (word >> places[i] & 1);
    }
    return (uint8_t)byte;
}

static uint8_t read_mouse_buttons(const zxc_next *m) {
    unsigned buttons = m->in.mouse_buttons;
    unsigned pressed = (buttons & 4) | (buttons << 1 & 2) | (buttons >> 1 & 1);
    unsigned shown = m->quirks & ZXC_NEXT_QUIRK_MOUSE_BUTTONS_INVERTED ? ~pressed & 7 : pressed;
    return (uint8_t)((unsigned)m->in.mouse_wheel << MOUSE_WHEEL_SHIFT | MOUSE_UNUSED | shown);
}

bool zxc_next_input_read_port(const zxc_next *m, zxc_next_port port, uint8_t *value) {
    switch (port) {
    case ZXC_PORT_ULA: *value = read_ula(m); return true;
    case ZXC_PORT_KEMPSTON1: return read_kempston(m, MODE_KEMPSTON1, MODE_PAD1, value);
    case ZXC_PORT_KEMPSTON2: return read_kempston(m, MODE_KEMPSTON2, MODE_PAD2, value);
    case ZXC_PORT_MOUSE_X: *value = m->in.mouse_x; return true;
    case ZXC_PORT_MOUSE_Y: *value = m->in.mouse_y; return true;
    case ZXC_PORT_MOUSE_BUTTONS: *value = read_mouse_buttons(m); return true;
    default: return false;
    }
}

uint8_t zxc_next_input_read_register(const zxc_next *m, uint8_t number, uint8_t value) {
    static const uint8_t punctuation_and_cursors[] = {8, 9, 10, 11, 1, 15, 14, 13};
    static const uint8_t editing_keys[] = {12, 7, 6, 5, 4, 3, 2, 0};
    static const uint8_t x_z_y_mode[] = {26, 25, 24, 27, 10, 9, 8, 11}; /* the right pad's lie 16 bits up */
    switch (number) {
    case NR_EXTENDED_KEYS0: return gather(m->in.extended_keys, punctuation_and_cursors);
    case NR_EXTENDED_KEYS1: return gather(m->in.extended_keys, editing_keys);
    case NR_PAD_BUTTONS: return gather((uint32_t)m->in.joystick[1] << 16 | m->in.joystick[0], x_z_y_mode);
    default: return value;
    }
}

void zxc_next_input_write_register(zxc_next *m, uint8_t number, uint8_t value) {
    if (number == NR_ULA_CONTROL) {
        zxc_next_drive(m, ZXC_NEXT_OUT_KEYS_CANCEL, value & NR68_CANCEL_KEYS);
    }
    zxc_next_drive(m, ZXC_NEXT_OUT_JOYSTICK_IO_MODE, m->reg[ZXC_NR_JOYSTICK_IO] & NR0B_ENABLE);
}

const uint16_t *zxc_next_uart_joystick(const zxc_next *m, unsigned uart) {
    unsigned mode = m->reg[ZXC_NR_JOYSTICK_IO];
    bool redirected = mode & NR0B_ENABLE && mode & NR0B_UART && (mode & NR0B_PARAMETER) == uart;
    return redirected ? &m->in.joystick[!!(mode & NR0B_RIGHT)] : NULL;
}

void zxc_next_joystick_clock(zxc_next *m) {
    unsigned mode = m->reg[ZXC_NR_JOYSTICK_IO];
    bool pin7 = m->out.lines & ZXC_NEXT_OUT_JOYSTICK_PIN7;
    if (mode & NR0B_UART) {
        pin7 = m->uarts.uart[mode & NR0B_PARAMETER].tx.line;
    } else if (!(mode & NR0B_CLOCK)) {
        pin7 = mode & NR0B_PARAMETER;
    } else if (m->ctc.zero & CLOCK_CHANNEL) {
        pin7 = !(pin7 && mode & NR0B_PARAMETER);
    }
    zxc_next_drive(m, ZXC_NEXT_OUT_JOYSTICK_PIN7, pin7);
    zxc_next_drive(m, ZXC_NEXT_OUT_JOYSTICK_IO_MODE, mode & NR0B_ENABLE);
}
