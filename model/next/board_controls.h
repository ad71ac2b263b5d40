/* What the NextREGs ask of the parts of the board that lie outside the machine: the flash, the PS/2 and joystick
 * ports and their key maps, the scan doubler, HDMI, the speaker and the ESP.
 *
 *   NextREGs $05 to $0A, $A8, $A9 -->+----------+
 *   writes to $10, $28, $29, $2B --->| board    |--> the ZXC_NEXT_BOARD_ fields, but for HDMI_PIXEL
 *   the raster's settings and marks->| controls |
 *                                    +----------+
 *
 * docs/next-timing.md states its behaviour. */
#pragma once

#include "model/next/raster.h"
#include "model/next/registers.h"

#define ZXC_BOARD_KEYMAP_PINS \
    (ZXC_NEXT_BOARD_KEYMAP_ADDR | ZXC_NEXT_BOARD_KEYMAP_DATA | ZXC_NEXT_BOARD_KEYMAP_WE | ZXC_NEXT_BOARD_JOYMAP_WE)

/* All zeros is the state at power-on. No reset reaches it. */
typedef struct {
    bool flash_boot;
    bool for_joysticks; /* which of the two key maps is written */
    uint16_t keymap_address;
} zxc_board_controls;

/* A NextREG's write, as it is stored. */
void zxc_board_controls_write(zxc_board_controls *controls, uint8_t number, uint8_t value);

/* All fields but ZXC_BOARD_KEYMAP_PINS. */
uint64_t zxc_board_settings(const zxc_board_controls *controls, const uint8_t *reg, const zxc_raster *raster);
/* Those, in the tick before a write of this value to NextREG $2B is stored. */
uint64_t zxc_board_keymap_write(const zxc_board_controls *controls, uint8_t value);
