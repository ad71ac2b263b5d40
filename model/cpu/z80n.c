/* What the Z80N's own opcodes do to the registers. Its block moves are in block.c. */
#include "model/cpu/alu.h"
#include "model/cpu/operations.h"

enum {
    SWAPNIB = 0x23,
    MIRROR = 0x24,
    TEST = 0x27,
    BSLA = 0x28,
    BSRA = 0x29,
    BSRL = 0x2A,
    BSRF = 0x2B,
    BRLC = 0x2C,
    MUL = 0x30,
    ADD_HL_A = 0x31,
    ADD_DE_A = 0x32,
    ADD_BC_A = 0x33,
    ADD_HL_NN = 0x34,
    ADD_DE_NN = 0x35,
    ADD_BC_NN = 0x36,
    NEXTREG_A = 0x92,
    PIXELDN = 0x93,
    PIXELAD = 0x94,
    SETAE = 0x95,
    JP_C = 0x98,
    LDWS = 0xA5,
    LDPIRX = 0xB7
};

static unsigned mirrored(unsigned byte) {
    unsigned result = 0;
    for (unsigned bit = 0; bit < 8; bit++)
        result = result << 1 | (byte >> bit & 1);
    return result;
}

static unsigned shifted_right(unsigned word, unsigned count, bool ones) {
    return ones ? ~((word ^ 0xFFFF) >> count) : word >> count;
}

/* A screen address is 010 y7 y6 y2 y1 y0, y5 y4 y3 and five bits of column. */
static unsigned screen_line(unsigned address) {
    return (address >> 5 & 0xC0) | (address >> 2 & 0x38) | (address >> 8 & 7);
}

static unsigned with_screen_line(unsigned address, unsigned y) {
    return (address & 0xE01F) | (y & 0xC0) << 5 | (y & 0x38) << 2 | (y & 7) << 8;
}

void zxc_cpu_z80n_registers(zxc_cpu *cpu) {
    unsigned a = get(cpu, A), de = cpu->pairs[DE], hl = cpu->pairs[HL], count = get(cpu, B) & 31;
    switch (cpu->opcode) {
    case SWAPNIB: set(cpu, A, a << 4 | a >> 4); break;
    case MIRROR: set(cpu, A, mirrored(a)); break;
    case TEST: set_flags(cpu, logic_flags(a & get(cpu, LOW)) | FLAG_H); break;
    case BSLA: set_pair(cpu, DE, de << count); break;
    case BSRA: set_pair(cpu, DE, shifted_right(de, count, de >> 15)); break;
    case BSRL: set_pair(cpu, DE, shifted_right(de, count, false)); break;
    case BSRF: set_pair(cpu, DE, shifted_right(de, count, true)); break;
    case BRLC: set_pair(cpu, DE, de << count % 16 | de >> (16 - count % 16)); break;
    case MUL: set_pair(cpu, DE, get(cpu, D) * get(cpu, E)); break;
    case ADD_HL_A:
    case ADD_DE_A:
    case ADD_BC_A:
        add_to_pair(cpu, z80n_pair_named(cpu->opcode), (int)a);
        amend_flags(cpu, FLAG_C, 0);
        break;
    case ADD_HL_NN:
    case ADD_DE_NN:
    case ADD_BC_NN: add_to_pair(cpu, z80n_pair_named(cpu->opcode), cpu->pairs[DATA]); break;
    case NEXTREG_A: set(cpu, LOW, a); break;
    case PIXELDN: set_pair(cpu, HL, with_screen_line(hl, screen_line(hl) + 1)); break;
    case PIXELAD: set_pair(cpu, HL, with_screen_line(0x4000 | get(cpu, E) >> 3, get(cpu, D))); break;
    case SETAE: set(cpu, A, 0x80U >> (de & 7)); break;
    case JP_C: set_pair(cpu, PC, (cpu->pairs[PC] & 0xC000U) | get(cpu, LOW) << 6); break;
    case LDWS:
        set(cpu, L, hl + 1);
        set(cpu, D, add(cpu, get(cpu, D), 1, 0));
        break;
    case LDPIRX: set_pair(cpu, DATA, (hl & ~7U) | (de & 7)); break;
    default: break;
    }
}
