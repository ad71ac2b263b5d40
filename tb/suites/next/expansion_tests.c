/* The expansion bus, with a card that events work, and the Pi's I2S. */
#include "model/next/machine.h"
#include "tb/suites/next/device_tests.h"

enum { MODE_BITS = ZXC_NR80_NO_MEMORY | ZXC_NR80_NO_IO | ZXC_NR80_ROM_IN_SRAM, SCRATCH = 0x1F10 };

static void shake(zxc_asm_text *s, const char *line, unsigned gap) {
    zxc_emit(s, ";! line %s about every %u for 1..%u seed %u", line, gap, gap, zxc_pick_byte(s));
}

static void change_mode(zxc_asm_text *s) {
    unsigned mode = zxc_pick(s, 2) ? zxc_pick_byte(s) & MODE_BITS : 0;
    zxc_emit_nextreg(s, ZXC_NR_EXPANSION, mode | (zxc_pick(s, 8) ? ZXC_NR80_ENABLE : 0));
}

static void write_rom(zxc_asm_text *s) {
    shake(s, "romcs", 60);
    zxc_emit_nextreg(s, ZXC_NR_EXPANSION, ZXC_NR80_ENABLE);
    for (int i = 0; i < 400; i++) {
        unsigned value = zxc_pick_byte(s);
        bool rarely = zxc_pick(s, 4) == 0;
        switch (zxc_pick(s, 14)) {
        case 0:
        case 1: change_mode(s); break;
        case 2: zxc_emit_nextreg(s, ZXC_NR_ALT_ROM, rarely ? value & 0xF0 : 0); break;
        case 3: zxc_emit_nextreg(s, ZXC_NR_MMU0 + value % 2, rarely ? 20 : UINT8_MAX); break;
        case 4: zxc_emit_out(s, 0x00E3, rarely ? ZXC_DIVMMC_CONMEM : 0); break;
        case 5: zxc_emit_out(s, 0x123B, rarely ? value & 0x05 : 0); break;
        case 6: zxc_emit_read_nextreg(s, ZXC_NR_EXPANSION_CONTROL); break;
        default: zxc_emit(s, "ld hl,$%04X : inc (hl)", zxc_pick(s, 4) * ZXC_NEXT_PAGE_SIZE + SCRATCH + value % 16);
        }
    }
}

/* The card's ROM holds RET at $00C9 and at $3DF4, where the DivMMC has a trap, and the machine's ROM and the DivMMC's
 * are given the same. */
static void write_traps(zxc_asm_text *s) {
    static const uint16_t entries[] = {0x00C9, 0x3DF4, 0x1F00 | (0xC9 ^ 0x1F)};
    zxc_emit_nextreg(s, ZXC_NR_MACHINE, 0x07);
    for (unsigned bank = 0; bank < 9; bank++) {
        zxc_emit_nextreg(s, ZXC_NR_CONFIG_BANK, bank);
        zxc_emit(s, "ld a,$C9 : ld ($00C9),a : ld ($1FD6),a : ld ($1FF8),a : ld ($1DF4),a : ld ($3DF4),a");
    }
    zxc_emit_nextreg(s, ZXC_NR_MACHINE, ZXC_NEXT_PLUS3);
    zxc_emit_nextreg(s, ZXC_NR_PERIPHERAL5, 0x10);
    zxc_emit_nextreg(s, ZXC_NR_DIVMMC_TRAPS, UINT8_MAX);
    zxc_emit_nextreg(s, ZXC_NR_PAGING, 3);
    zxc_emit_nextreg(s, ZXC_NR_EXPANSION, ZXC_NR80_ENABLE);
    for (int i = 0; i < 60; i++) {
        zxc_emit(s, "nop%s", zxc_pick(s, 2) ? " ;! line romcs at here for 36" : "");
        zxc_emit(s, "call $%04X", ZXC_PICK_FROM(s, entries));
        zxc_emit(s, "ld a,($%04X) : call $1FF8", SCRATCH);
    }
}

static void write_ports(zxc_asm_text *s) {
    static const uint16_t ports[] = {0xFEFE, 0x7FFE, 0xFF0E, 0x1234, 0x00FF, 0x001F, 0x0037,
                                     0x00E3, 0xFFFD, 0xFADF, 0x5555, 0x0FFD, 0x303B};
    static const uint16_t paging[] = {0x7FFD, 0xDFFD, 0x1FFD, 0xEFF7};
    shake(s, "iorqula", 80);
    zxc_emit(s, ";! port any gives random");
    zxc_emit(s, ";! key space about every 200 for 1..200");
    zxc_emit_nextreg(s, ZXC_NR_EXPANSION, ZXC_NR80_ENABLE);
    for (int i = 0; i < 500; i++) {
        unsigned value = zxc_pick_byte(s);
        switch (zxc_pick(s, 14)) {
        case 0: change_mode(s); break;
        case 1: zxc_emit_nextreg(s, ZXC_NR_EXPANSION_CONTROL, value); break;
        case 2: zxc_emit_nextreg(s, ZXC_NR_PROPAGATE, value); break;
        case 3: zxc_emit_nextreg(s, ZXC_NR_EXPANSION_ENABLES + zxc_pick(s, 4), value | zxc_pick_byte(s)); break;
        case 4: zxc_emit_nextreg(s, ZXC_NR_PERIPHERAL1, (value & 0xFA) | 1); break;
        case 5: zxc_emit_out(s, ZXC_PICK_FROM(s, paging), 0); break;
        case 6:
        case 7:
        case 8: zxc_emit_out(s, ZXC_PICK_FROM(s, ports), value & 0x1E); break;
        default: zxc_emit_in(s, ZXC_PICK_FROM(s, ports));
        }
    }
}

/* A card and the machine's own sources share INT and the chain. */
static void write_interrupts(zxc_asm_text *s) {
    zxc_emit(s, ";! int about every 400 times 40 for 2..40 seed %u", zxc_pick_byte(s));
    zxc_emit(s, ";! vector random");
    zxc_emit_vectors(s, "handler");
    zxc_emit_nextreg(s, ZXC_NR_EXPANSION, ZXC_NR80_ENABLE);
    for (int i = 0; i < 200; i++) {
        unsigned value = zxc_pick_byte(s);
        switch (zxc_pick(s, 10)) {
        case 0: change_mode(s); break;
        case 1: zxc_emit_nextreg(s, ZXC_NR_INTERRUPT_ENABLE, zxc_pick(s, 4) ? ZXC_NRC4_EXPANSION : 0); break;
        case 2: zxc_emit_nextreg(s, ZXC_NR_INTERRUPT_CONTROL, value & (ZXC_NRC0_VECTOR | ZXC_NRC0_HARDWARE_IM2)); break;
        case 3: zxc_emit(s, "call handler"); break;
        default: zxc_emit_nextreg(s, ZXC_NR_RAISE_INTERRUPT, value & zxc_pick_byte(s));
        }
        zxc_emit(s, "%s", zxc_pick(s, 3) ? "ei : nop : di" : "nop");
    }
    zxc_emit_data(s, "handler: reti");
}

/* Words of more and of fewer than 16 bits, in each mode. */
static void write_i2s(zxc_asm_text *s) {
    static const uint8_t read[] = {ZXC_NR_DAC_B, ZXC_NR_DAC_AD, ZXC_NR_DAC_C, ZXC_NR_GPIO + 2};
    const unsigned half = zxc_tstates_in(s, 3 + zxc_pick(s, 4));
    zxc_emit(s, ";! line bclk every %u for %u", 2 * half, half);
    zxc_emit(s, ";! line lrclk about every %u for %u..%u seed %u", 70 * half, 4 * half, 50 * half, zxc_pick_byte(s));
    shake(s, "pcm", 4 * half);
    zxc_emit_nextreg(s, ZXC_NR_PERIPHERAL3, ZXC_NR08_DACS);
    for (int i = 0; i < 300; i++) {
        unsigned value = zxc_pick_byte(s);
        switch (zxc_pick(s, 8)) {
        case 0:
            zxc_emit_nextreg(s, ZXC_NR_I2S, zxc_pick(s, 2) ? value : (value & ZXC_I2S_REVERSED) | ZXC_I2S_ON);
            break;
        case 1: zxc_emit_nextreg(s, ZXC_NR_DAC_B + zxc_pick(s, 3), value); break;
        case 2: zxc_emit_in(s, 0xFFFE); break;
        case 3: zxc_emit_pause(s, value); break;
        default: zxc_emit_read_nextreg(s, ZXC_PICK_FROM(s, read));
        }
    }
}

const zxc_next_test zxc_next_expansion_tests[] = {
    {"expansion/rom", write_rom, ZXC_ONCE, ZXC_PART(EXPANSION), ZXC_PART(PAGING) | ZXC_PART(DIVMMC) | ZXC_PART(LAYER2)},
    {"expansion/ports", write_ports, ZXC_ONCE, ZXC_PART(EXPANSION), ZXC_NEXT_ALL_PARTS},
    {"pairs/expansion-divmmc", write_traps, ZXC_ONCE, ZXC_PART(EXPANSION) | ZXC_PART(DIVMMC), ZXC_PART(PAGING)},
    {"pairs/expansion-im2", write_interrupts, ZXC_ONCE, ZXC_PART(EXPANSION) | ZXC_PART(IM2), 0},
    {"i2s/random", write_i2s, ZXC_AT_EACH_SPEED, ZXC_PART(GPIO), ZXC_PART(DAC) | ZXC_PART(BEEPER) | ZXC_PART(KEYBOARD)},
    {0},
};
