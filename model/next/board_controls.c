#include "model/next/board_controls.h"

#include "model/next/io/joystick.h"

#define FIELD(name, value) zxc_next_board_value(ZXC_NEXT_BOARD_##name, value)

enum { NR10_BOOT = 0x80, NR10_ID_SHIFT = 2, NR28_JOYSTICKS = 0x80, KEYMAP_SIZE = 0x200 };
enum { NR06_PS2_MOUSE_FIRST = 0x04, NR09_NO_HDMI_SOUND = 0x04, NR0A_DPI = 0x03, NR0A_SWAP_BUTTONS = 0x08 };

void zxc_board_controls_write(zxc_board_controls *controls, uint8_t number, uint8_t value) {
    const unsigned address = controls->keymap_address;
    switch (number) {
    case ZXC_NR_CORE_BOOT: controls->flash_boot = value & NR10_BOOT; break;
    case ZXC_NR_KEYMAP_HIGH:
        controls->for_joysticks = value & NR28_JOYSTICKS;
        controls->keymap_address = (uint16_t)((value & 1U) << 8 | (address & UINT8_MAX));
        break;
    case ZXC_NR_KEYMAP_LOW: controls->keymap_address = (uint16_t)((address & ~(unsigned)UINT8_MAX) | value); break;
    case ZXC_NR_KEYMAP_DATA: controls->keymap_address = (address + 1) % KEYMAP_SIZE; break;
    default: break;
    }
}

static uint64_t controllers(const uint8_t *reg) {
    const unsigned mouse = reg[ZXC_NR_PERIPHERAL5];
    return FIELD(JOY_LEFT_TYPE, zxc_joystick_mode(reg[ZXC_NR_PERIPHERAL1], 0)) |
           FIELD(JOY_RIGHT_TYPE, zxc_joystick_mode(reg[ZXC_NR_PERIPHERAL1], 1)) |
           FIELD(PS2_MODE, zxc_all_set(reg[ZXC_NR_PERIPHERAL2], NR06_PS2_MOUSE_FIRST)) |
           FIELD(MOUSE_CONTROL, (mouse & NR0A_SWAP_BUTTONS) >> 1 | (mouse & NR0A_DPI));
}

static uint64_t display(const zxc_raster *raster) {
    return FIELD(VIDEO_50_60, raster->hz60) | FIELD(VIDEO_SCANLINES, raster->scanlines) |
           FIELD(VIDEO_SCANDOUBLE, raster->scandoubler) | FIELD(MACHINE_TIMING, raster->timing) |
           FIELD(HDMI_RESET, raster->hdmi_reset) | FIELD(HDMI_LOCK, raster->hdmi_lock);
}

static uint64_t sound(const uint8_t *reg) {
    const bool speaker = reg[ZXC_NR_PERIPHERAL3] & ZXC_NR08_SPEAKER;
    return FIELD(AUDIO_HDMI_AUDIO_EN, !(reg[ZXC_NR_PERIPHERAL4] & NR09_NO_HDMI_SOUND)) |
           FIELD(AUDIO_SPEAKER_EN, speaker) |
           FIELD(AUDIO_SPEAKER_EXCL, speaker && (reg[ZXC_NR_PERIPHERAL2] & ZXC_NR06_BEEPER_TO_SPEAKER));
}

uint64_t zxc_board_settings(const zxc_board_controls *controls, const uint8_t *reg, const zxc_raster *raster) {
    return FIELD(FLASH_BOOT, controls->flash_boot) | FIELD(CORE_ID, reg[ZXC_NR_CORE_BOOT] >> NR10_ID_SHIFT) |
           FIELD(ESP_GPIO_0, reg[ZXC_NR_ESP_GPIO]) | FIELD(ESP_GPIO_0_EN, reg[ZXC_NR_ESP_GPIO_ENABLE]) |
           controllers(reg) | display(raster) | sound(reg);
}

uint64_t zxc_board_keymap_write(const zxc_board_controls *controls, uint8_t value) {
    return FIELD(KEYMAP_ADDR, controls->keymap_address) | FIELD(KEYMAP_DATA, value) |
           (controls->for_joysticks ? ZXC_NEXT_BOARD_JOYMAP_WE : ZXC_NEXT_BOARD_KEYMAP_WE);
}
