/* The board's reset. A testbench ticks it before each tick of the machine.
 *
 *   RESET_SOFT, VIDEO_TIMING -->+-----------------+
 *   the reset button ---------->| reset generator |--> RESET
 *                               +-----------------+
 *
 * <zxcosim/next_pins.h> states its behaviour. */
#pragma once

#include <stdbool.h>
#include <zxcosim/next_pins.h>

typedef struct {
    uint32_t video_timing; /* those lines, as last seen */
    uint16_t wait, left;   /* ticks before RESET rises, and for which it then stays high */
} zxc_reset_generator;

static inline zxc_reset_generator zxc_reset_generator_at_power_on(void) {
    return (zxc_reset_generator){.left = ZXC_NEXT_POWER_ON_TICKS};
}

/* The button acts at once, and holds RESET as a soft reset does from the last tick at which it is down. */
static inline void zxc_reset_generator_press(zxc_reset_generator *generator) {
    generator->wait = 0;
    generator->left = ZXC_NEXT_SOFT_RESET_TICKS;
}

/* `lines` are the machine's outputs at the end of the last tick. Returns RESET for the coming one. */
static inline bool zxc_reset_generator_tick(zxc_reset_generator *generator, uint32_t lines) {
    if ((lines & ZXC_NEXT_OUT_VIDEO_TIMING) != generator->video_timing) {
        *generator = (zxc_reset_generator){lines & ZXC_NEXT_OUT_VIDEO_TIMING, 2, ZXC_NEXT_POWER_ON_TICKS - 1};
    } else if ((lines & ZXC_NEXT_OUT_RESET_SOFT) && !generator->left) {
        generator->wait = 1;
        generator->left = ZXC_NEXT_SOFT_RESET_TICKS;
    }
    if (!generator->left)
        return false;
    if (generator->wait) {
        generator->wait--;
        return false;
    }
    generator->left--;
    return true;
}
