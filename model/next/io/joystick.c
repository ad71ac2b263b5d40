#include "model/next/io/joystick.h"

#include <stddef.h>

#include "model/next/io/keyboard.h"

enum { MODE_KEMPSTON1 = 1, MODE_KEMPSTON2 = 4, MODE_PAD1 = 5, MODE_PAD2 = 6, KEMPSTON_SWITCHES = 0x3F };

/* NextREG $05 keeps each mode's top bit apart from the other two. */
unsigned zxc_joystick_mode(uint8_t modes, unsigned stick) {
    enum { LOW_BITS = 3, TOP_BIT = 4 };
    static const uint8_t low_shift[] = {6, 4};
    static const uint8_t top_bit[] = {0x08, 0x02};
    return (modes >> low_shift[stick] & LOW_BITS) | zxc_bits_if(modes & top_bit[stick], TOP_BIT);
}

bool zxc_joysticks_read(const zxc_joystick_inputs *in, bool second, uint8_t *value) {
    bool answers = false;
    *value = 0;
    for (unsigned stick = 0; stick < 2; stick++) {
        const unsigned mode = zxc_joystick_mode(in->modes, stick);
        bool pad = mode == (second ? MODE_PAD2 : MODE_PAD1);
        if (pad || mode == (second ? MODE_KEMPSTON2 : MODE_KEMPSTON1)) {
            *value |= (uint8_t)(pad ? in->switches[stick] : in->switches[stick] & KEMPSTON_SWITCHES);
            answers = true;
        }
    }
    return answers;
}

uint8_t zxc_joysticks_read_register(const zxc_joystick_inputs *in) {
    static const uint8_t x_z_y_mode[] = {26, 25, 24, 27, 10, 9, 8, 11}; /* the right pad's lie 16 bits up */
    return zxc_gather_bits((uint32_t)in->switches[1] << 16 | in->switches[0], x_z_y_mode);
}

const uint16_t *zxc_joystick_of_uart(const zxc_joystick_inputs *in, unsigned uart) {
    bool given =
        zxc_all_set(in->io_mode, ZXC_NR0B_ENABLE | ZXC_NR0B_UART) && (in->io_mode & ZXC_NR0B_PARAMETER) == uart;
    return given ? &in->switches[!!(in->io_mode & ZXC_NR0B_RIGHT)] : NULL;
}

bool zxc_joysticks_next_pin7(const zxc_joysticks *joysticks, const zxc_joystick_inputs *in) {
    bool parameter = in->io_mode & ZXC_NR0B_PARAMETER;
    if (in->io_mode & ZXC_NR0B_UART)
        return in->uart_tx[parameter];
    if (!(in->io_mode & ZXC_NR0B_CLOCK))
        return parameter;
    return in->ctc_zero ? !(joysticks->pin7 && parameter) : joysticks->pin7;
}
