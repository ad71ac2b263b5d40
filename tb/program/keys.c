#include "tb/program/keys.h"

#include <stddef.h>

/* clang-format off */
const char *const zxc_key_names[ZXC_KEY_COUNT + 1] = {
    "caps",  "z",      "x", "c", "v",
    "a",     "s",      "d", "f", "g",
    "q",     "w",      "e", "r", "t",
    "1",     "2",      "3", "4", "5",
    "0",     "9",      "8", "7", "6",
    "p",     "o",      "i", "u", "y",
    "enter", "l",      "k", "j", "h",
    "space", "symbol", "m", "n", "b",
    "extend", "up", "capslock", "graph", "truevideo", "invvideo", "break", "edit",
    "semicolon", "quote", "comma", "period", "delete", "right", "left", "down",
    "multiface", "drive", "f1", "f2", "f3", "f4", "f5", "f6", "f7", "f8", NULL,
};
/* clang-format on */

const char *const zxc_joystick_names[ZXC_JOYSTICK_SWITCHES + 1] = {
    "right", "left", "down", "up", "b", "c", "a", "start", "y", "z", "x", "mode", NULL,
};

const char *const zxc_line_names[ZXC_LINE_COUNT + 1] = {"ear", "cts0",  "cts1",  "rx0",     "rx1",  "scl",
                                                        "sda", "miso",  "romcs", "iorqula", "bclk", "lrclk",
                                                        "pcm", "piscl", "pisda", NULL};
