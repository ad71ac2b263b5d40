/* The Kempston mouse. It has no state.
 *
 *   X, Y ------------->+-------+--> ports $FBDF and $FFDF, unchanged
 *   buttons, wheel --->| mouse |--> port $FADF
 *                      +-------+
 */
#pragma once

#include <zxcosim/next_pins.h>

#include "model/next/bus.h"

/* `inverted` is the quirk mouse-buttons-inverted. */
static inline uint8_t zxc_mouse_read_buttons(const zxc_next_inputs *in, bool inverted) {
    enum { PIN_LEFT = 1, PIN_RIGHT = 2, PORT_RIGHT = 1, PORT_LEFT = 2, MIDDLE = 4, UNUSED = 8, WHEEL_SHIFT = 4 };
    unsigned pressed = (in->mouse_buttons & MIDDLE) | zxc_bits_if(in->mouse_buttons & PIN_LEFT, PORT_LEFT) |
                       zxc_bits_if(in->mouse_buttons & PIN_RIGHT, PORT_RIGHT);
    return (uint8_t)((unsigned)in->mouse_wheel << WHEEL_SHIFT | UNUSED |
                     (pressed ^ zxc_bits_if(inverted, PORT_LEFT | PORT_RIGHT | MIDDLE)));
}
