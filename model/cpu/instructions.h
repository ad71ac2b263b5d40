/* The instruction table, as the assembler, the disassembler and the timing table read it. */
#pragma once

#include <zxcosim/cpu.h>

typedef enum zxc_page {
    ZXC_PAGE_BASE,
    ZXC_PAGE_CB,
    ZXC_PAGE_ED,
    ZXC_PAGE_DD,
    ZXC_PAGE_FD,
    ZXC_PAGE_DDCB,
    ZXC_PAGE_FDCB,
    ZXC_PAGE_COUNT
} zxc_page;

enum { ZXC_MAX_CYCLES = 8, ZXC_MAX_INSTRUCTION_BYTES = 4, ZXC_INSTRUCTION_TEXT_SIZE = 32 };

typedef struct zxc_machine_cycle {
    zxc_cycle_kind kind;
    unsigned tstates; /* with the automatic wait state of I/O */
} zxc_machine_cycle;

typedef struct zxc_instruction {
    /* Upper case stands for itself: "RST $38", "IM 1", "BIT 7,H", "OUT (C),0", "IN F,(C)", "SLL B", "LD IXH,IXL",
     * "RLC (IX+d),B". Lower case marks the operands, in the order of their bytes: n a byte, nn a word, mm a word with
     * its high byte first, d a displacement, e a relative jump. In DDCB and FDCB, d comes before the opcode. */
    char text[ZXC_INSTRUCTION_TEXT_SIZE];
    unsigned length; /* in bytes, with prefixes */
    bool alias;      /* another encoding has the same text, and is the one to assemble */
    bool undocumented;
    bool z80n;
    zxc_machine_cycle cycles[ZXC_MAX_CYCLES]; /* with the prefixes' fetches */
    unsigned cycle_count;
    unsigned short_cycle_count;  /* if the condition fails or the block ends; else the same as cycle_count */
    unsigned short_last_tstates; /* the length of the last of those cycles: CALL cc is a T-state shorter untaken */
} zxc_instruction;

/* False if the opcode is itself a prefix. Of the quirks, only those that change opcodes or cycles matter. */
bool zxc_instruction_describe(zxc_page page, uint8_t opcode, zxc_quirks quirks, zxc_instruction *instruction);

/* The length alone, which is quicker. */
unsigned zxc_instruction_length(zxc_page page, uint8_t opcode, zxc_quirks quirks);

/* Writes the prefixes and the opcode in their places, and zero for each operand byte. Returns the index at which the
 * operands begin. */
unsigned zxc_instruction_encode(zxc_page page, uint8_t opcode, uint8_t bytes[ZXC_MAX_INSTRUCTION_BYTES]);

/* Finds the page and opcode of the instruction that the bytes begin. False if they end before the opcode, or if they
 * begin with a DD or FD that another prefix cancels. */
bool zxc_instruction_decode(const uint8_t *bytes, size_t size, zxc_page *page, uint8_t *opcode);

/* Writes text such as "LD (IX-$05),$80", and returns the instruction's length. An operand that lies past `size` keeps
 * its lower-case mark. What cannot be decoded becomes "DB $DD", of length 1. */
unsigned zxc_disassemble(const uint8_t *bytes, size_t size, uint16_t address, zxc_quirks quirks,
                         char text[ZXC_INSTRUCTION_TEXT_SIZE]);
