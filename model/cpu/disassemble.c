/* Fills an instruction's text with its operands. */
#include "model/cpu/instructions.h"

static char *write_hex(char *text, unsigned value, unsigned digits) {
    *text++ = '$';
    while (digits--)
        *text++ = "0123456789ABCDEF"[value >> 4 * digits & 15];
    return text;
}

/* `next` is the address after the instruction. A displacement replaces the plus sign before it if it is negative. */
static char *write_operand(char *text, char mark, unsigned size, const uint8_t *bytes, unsigned next) {
    int offset = bytes[0] < 0x80 ? bytes[0] : bytes[0] - 0x100;
    switch (mark) {
    case 'd': text[-1] = offset < 0 ? '-' : '+'; return write_hex(text, (unsigned)(offset < 0 ? -offset : offset), 2);
    case 'e': return write_hex(text, next + (unsigned)offset, 4);
    case 'm': return write_hex(text, (unsigned)bytes[0] << 8 | bytes[1], 4);
    default: return size == 2 ? write_hex(text, (unsigned)bytes[1] << 8 | bytes[0], 4) : write_hex(text, bytes[0], 2);
    }
}

unsigned zxc_disassemble(const uint8_t *bytes, size_t size, uint16_t address, zxc_quirks quirks,
                         char text[ZXC_INSTRUCTION_TEXT_SIZE]) {
    zxc_instruction instruction = {.text = "DB n", .length = 1};
    zxc_page page;
    uint8_t opcode, encoding[ZXC_MAX_INSTRUCTION_BYTES];
    size_t operand = 0;
    if (zxc_instruction_decode(bytes, size, &page, &opcode)) {
        zxc_instruction_describe(page, opcode, quirks, &instruction);
        operand = zxc_instruction_encode(page, opcode, encoding);
    }
    for (const char *from = instruction.text; *from;) {
        unsigned operand_size = *from < 'a' ? 0 : from[1] == from[0] ? 2 : 1;
        if (!operand_size || operand + operand_size > size) {
            *text++ = *from++;
        } else {
            text = write_operand(text, *from, operand_size, bytes + operand, address + instruction.length);
            from += operand_size;
        }
        operand += operand_size;
    }
    *text = '\0';
    return instruction.length;
}
