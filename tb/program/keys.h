/* The names that events give to the Next's keys, joystick switches and other input lines. */
#pragma once

enum {
    /* A key of the matrix is 5 * row + column; row 0 is the one that A8 selects. */
    ZXC_KEY_COLUMNS = 5,
    ZXC_KEY_ROWS = 8,
    /* Then the 16 extended keys, in the order of zxc_next_inputs.extended_keys, the NMI buttons, and F1 to F8. */
    ZXC_KEY_EXTENDED = ZXC_KEY_ROWS * ZXC_KEY_COLUMNS,
    ZXC_KEY_MULTIFACE = ZXC_KEY_EXTENDED + 16,
    ZXC_KEY_DRIVE,
    ZXC_KEY_F1,
    ZXC_KEY_COUNT = ZXC_KEY_F1 + 8,

    ZXC_JOYSTICK_SWITCHES = 12
};

/* A line event holds one of these at the opposite of its level at rest. */
typedef enum {
    ZXC_LINE_EAR,
    ZXC_LINE_CTS0,
    ZXC_LINE_CTS1,
    ZXC_LINE_RX0,
    ZXC_LINE_RX1,
    ZXC_LINE_SCL,
    ZXC_LINE_SDA,
    ZXC_LINE_MISO,
    ZXC_LINE_ROMCS,
    ZXC_LINE_IORQULA,
    ZXC_LINE_BCLK, /* the Pi's I2S: its bit clock, word select and data */
    ZXC_LINE_LRCLK,
    ZXC_LINE_PCM,
    ZXC_LINE_PI_SCL,
    ZXC_LINE_PI_SDA,
    ZXC_LINE_COUNT
} zxc_line;

/* Each list ends with NULL. A switch's place in its list is its bit in an event's mask. */
extern const char *const zxc_key_names[ZXC_KEY_COUNT + 1];
extern const char *const zxc_joystick_names[ZXC_JOYSTICK_SWITCHES + 1];
extern const char *const zxc_line_names[ZXC_LINE_COUNT + 1];
