#include "model/next/io/keyboard.h"

#include "model/next/registers.h"

enum { KEY_ROWS = 8, KEY_COLUMNS = 0x1F, FE_UNUSED = 0xA0, FE_EAR_IN = 0x40 };

uint8_t zxc_keyboard_read(const zxc_next_inputs *in, uint16_t address, uint8_t port_fe, bool other_ear, bool issue2) {
    unsigned pressed = 0;
    for (unsigned row = 0; row < KEY_ROWS; row++)
        pressed |= address >> (KEY_ROWS + row) & 1 ? 0 : in->keys[row];
    bool ear =
        !(in->lines & ZXC_NEXT_IN_EAR) == other_ear || (port_fe & ZXC_FE_EAR) || (issue2 && (port_fe & ZXC_FE_MIC));
    return (uint8_t)(FE_UNUSED | zxc_bits_if(ear, FE_EAR_IN) | (~pressed & KEY_COLUMNS));
}

uint8_t zxc_gather_bits(uint32_t word, const uint8_t places[8]) {
    unsigned byte = 0;
    for (unsigned i = 0; i < 8; i++)
        byte = byte << 1 | (word >> places[i] & 1);
    return (uint8_t)byte;
}

uint8_t zxc_keyboard_read_register(const zxc_next_inputs *in, uint8_t number) {
    static const uint8_t punctuation_and_cursors[] = {8, 9, 10, 11, 1, 15, 14, 13};
    static const uint8_t editing_keys[] = {12, 7, 6, 5, 4, 3, 2, 0};
    return zxc_gather_bits(in->extended_keys, number == ZXC_NR_EXTENDED_KEYS0 ? punctuation_and_cursors : editing_keys);
}
