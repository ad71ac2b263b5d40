/* The function keys. A key acts once, one tick after it is first seen down.
 *
 *   F1 to F8, the two NMI buttons -->+---------+--> pressed
 *   whether the bus may be switched->| hotkeys |--> NextREGs $05, $07, $09 and $80
 *                                    +---------+
 *
 * docs/next-timing.md states its behaviour. */
#pragma once

#include "model/next/registers.h"

/* F1 to F10. */
enum {
    ZXC_HOTKEY_HARD_RESET = 1 << 0,
    ZXC_HOTKEY_SCANDOUBLER = 1 << 1,
    ZXC_HOTKEY_60HZ = 1 << 2,
    ZXC_HOTKEY_SOFT_RESET = 1 << 3,
    ZXC_HOTKEY_EXPANSION_ON = 1 << 4,
    ZXC_HOTKEY_EXPANSION_OFF = 1 << 5,
    ZXC_HOTKEY_SCANLINES = 1 << 6,
    ZXC_HOTKEY_SPEED = 1 << 7,
    ZXC_HOTKEY_MULTIFACE = 1 << 8,
    ZXC_HOTKEY_DIVMMC = 1 << 9,
};

/* All zeros is the state at power-on. No reset reaches it. */
typedef struct {
    uint16_t down;
    uint16_t pressed; /* for one tick */
} zxc_hotkeys;

typedef struct {
    bool reset;
    uint8_t overlays; /* those that are mapped in, as the bits of their port enables in NextREG $83 */
} zxc_hotkey_inputs;

/* The keys that the ZXC_NEXT_IN_ lines hold down. */
static inline unsigned zxc_hotkeys_of(uint32_t lines) {
    const unsigned number = (lines & ZXC_NEXT_IN_FUNCTION_KEY) >> ZXC_NEXT_IN_FUNCTION_KEY_SHIFT;
    return (1U << number >> 1 & UINT8_MAX) | zxc_bits_if(lines & ZXC_NEXT_IN_BUTTON_MULTIFACE, ZXC_HOTKEY_MULTIFACE) |
           zxc_bits_if(lines & ZXC_NEXT_IN_BUTTON_DIVMMC, ZXC_HOTKEY_DIVMMC);
}

static inline bool zxc_hotkeys_idle(const zxc_hotkeys *keys, uint32_t lines) {
    return !keys->pressed && keys->down == zxc_hotkeys_of(lines);
}

void zxc_hotkeys_tick(zxc_hotkeys *keys, uint32_t lines);
/* Changes the NextREGs for the keys that were pressed before this tick. */
void zxc_hotkeys_act(unsigned pressed, const zxc_hotkey_inputs *in, uint8_t *reg);
