/* The keyboard and the tape input, as port $FE and two NextREGs show them. It has no state.
 *
 *   the keys, the extended keys -->+----------+--> port $FE
 *   EAR, port $FE's last write --->| keyboard |--> NextREGs $B0 and $B1
 *                                  +----------+
 */
#pragma once

#include <zxcosim/next_pins.h>

#include "model/next/bus.h"

/* Port $FE, as it is written. */
enum { ZXC_FE_BORDER = 0x07, ZXC_FE_MIC = 0x08, ZXC_FE_EAR = 0x10 };

/* `other_ear` inverts the EAR input. With `issue2`, MIC reads back as the Spectrum of that issue does. */
uint8_t zxc_keyboard_read(const zxc_next_inputs *in, uint16_t address, uint8_t port_fe, bool other_ear, bool issue2);
uint8_t zxc_keyboard_read_register(const zxc_next_inputs *in, uint8_t number);

/* Gathers the bits of `word` that `places` lists, from bit 7 down. */
uint8_t zxc_gather_bits(uint32_t word, const uint8_t places[8]);
