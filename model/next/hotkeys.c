#include "model/next/hotkeys.h"

enum { NR06_60HZ_KEY = 0x20, NR06_SPEED_AND_BUS_KEYS = 0x80, SPEED_BITS = 0x03 };

void zxc_hotkeys_tick(zxc_hotkeys *keys, uint32_t lines) {
    const unsigned down = zxc_hotkeys_of(lines);
    *keys = (zxc_hotkeys){.down = (uint16_t)down, .pressed = (uint16_t)(down & ~(unsigned)keys->down)};
}

/* The bus stays as it is if switching it would take away an overlay that is in use. */
static bool may_switch_bus(const zxc_hotkey_inputs *in, const uint8_t *reg) {
    return !((reg[ZXC_NR_PORT_ENABLES + 1] ^ reg[ZXC_NR_EXPANSION_ENABLES + 1]) & in->overlays);
}

void zxc_hotkeys_act(unsigned pressed, const zxc_hotkey_inputs *in, uint8_t *reg) {
    const bool is_pentagon = (reg[ZXC_NR_MACHINE] >> ZXC_NR03_TIMING_SHIFT & ZXC_NR03_MODEL) == ZXC_NEXT_PENTAGON;
    if (pressed & ZXC_HOTKEY_SCANDOUBLER)
        reg[ZXC_NR_PERIPHERAL1] ^= ZXC_NR05_SCANDOUBLER;
    if ((pressed & ZXC_HOTKEY_60HZ) && (reg[ZXC_NR_PERIPHERAL2] & NR06_60HZ_KEY) && !is_pentagon)
        reg[ZXC_NR_PERIPHERAL1] ^= ZXC_NR05_60HZ;
    if (pressed & ZXC_HOTKEY_SCANLINES)
        zxc_next_set_bits(&reg[ZXC_NR_PERIPHERAL4], ZXC_NR09_SCANLINES, reg[ZXC_NR_PERIPHERAL4] + 1U);
    if (in->reset || !(reg[ZXC_NR_PERIPHERAL2] & NR06_SPEED_AND_BUS_KEYS))
        return;
    if (pressed & ZXC_HOTKEY_SPEED)
        zxc_next_set_bits(&reg[ZXC_NR_SPEED], SPEED_BITS, reg[ZXC_NR_SPEED] + 1U);
    if ((pressed & (ZXC_HOTKEY_EXPANSION_ON | ZXC_HOTKEY_EXPANSION_OFF)) && may_switch_bus(in, reg))
        zxc_next_set_bits(&reg[ZXC_NR_EXPANSION], ZXC_NR80_ENABLE,
                          zxc_bits_if(pressed & ZXC_HOTKEY_EXPANSION_ON, ZXC_NR80_ENABLE));
}
