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
        case 3:
            value |= zxc_pick_byte(s);
            zxc_emit_nextreg(s, ZXC_NR_EXPANSION_ENABLES + zxc_pick(s, 4), value);
            break;
        case 4: zxc_emit_nextreg(s, ZXC_NR_PERIPHERAL1, (value & 0xFA) | 1); break;
        case 5: zxc_emit_out(s, ZXC_PICK_FROM(s, paging), 0); break;
        case 6:
        case 7:
        case 8: zxc_emit_out(s, ZXC_PICK_FROM(s, ports), value & 0x1E); break;
        default: zxc_emit_in(s, ZXC_PICK_FROM(s, ports));
        }
    }
}

static const uint16_t every_port[] = {0x00FE, 0x00FF, 0x0FFD, 0x1FFD, 0x2FFD, 0x3FFD, 0x7FFD, 0xDFFD, 0xEFF7, 0x00E3,
                                      0x003F, 0x00BF, 0x009F, 0x00E7, 0x00EB, 0x243B, 0x253B, 0x103B, 0x113B, 0x123B,
                                      0x133B, 0x143B, 0x153B, 0x163B, 0x006B, 0x000B, 0xFFFD, 0xBFFD, 0xBFF5, 0x00FB,
                                      0x00DF, 0x00B3, 0x001F, 0x00F1, 0x000F, 0x00F3, 0x004F, 0x00F9, 0x005F, 0xFADF,
                                      0xFBDF, 0xFFDF, 0x0037, 0x0057, 0x005B, 0x303B, 0xBF3B, 0xFF3B, 0x183B};

/* Reads each port, with the address lines in HL turned over. */
static void add_port_reader(zxc_asm_text *s) {
    g_autoptr(GString) list = g_string_new(NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(every_port); i++)
        g_string_append_printf(list, "$%04X,", every_port[i]);
    zxc_emit_data(s, "read_ports: ld de,ports");
    zxc_emit_data(s, ".next: ld a,(de) : or a : ret z : inc de : xor l : ld c,a : ld a,(de) : inc de : xor h : ld b,a "
                     ": in a,(c) : jr .next");
    zxc_emit_data(s, "ports: dw %s0", list->str);
}

/* The bus's IORQ shows whether the machine takes a port for its own, even one that cannot be read. */
static void begin_decoding(zxc_asm_text *s) {
    enum { BOTH_KEMPSTON_PORTS = 0x43 };
    zxc_emit(s, ";! port any gives random");
    zxc_emit_nextreg(s, ZXC_NR_PERIPHERAL1, BOTH_KEMPSTON_PORTS);
    zxc_emit_nextreg(s, ZXC_NR_EXPANSION, ZXC_NR80_ENABLE);
    add_port_reader(s);
}

static void write_address_lines(zxc_asm_text *s) {
    begin_decoding(s);
    zxc_emit_nextreg(s, ZXC_NR_IO_TRAPS, 1);
    for (unsigned line = 0; line < 16; line++)
        zxc_emit(s, "ld hl,$%04X : call read_ports", 1U << line);
    /* Another timing changes nothing until the next frame. */
    zxc_emit(s, "nextreg $03,$90 : ld hl,0 : call read_ports");
}

/* Each enable alone, and then some at random. */
static void write_enables(zxc_asm_text *s) {
    begin_decoding(s);
    for (unsigned bit = 0; bit < ZXC_ENABLE_ALWAYS + 6; bit++) {
        const uint32_t enables = bit < ZXC_ENABLE_ALWAYS ? 1U << bit : (uint32_t)zxc_random_next(&s->random);
        zxc_emit(
            s,
            "nextreg $86,$%02X : nextreg $87,$%02X : nextreg $88,$%02X : nextreg $89,$%02X : ld hl,0 : call read_ports",
            enables & UINT8_MAX, enables >> 8 & UINT8_MAX, enables >> 16 & UINT8_MAX, enables >> 24);
    }
}

/* Some ports take a write that another's decoding would give them, or give it up. */
static void write_shared_addresses(zxc_asm_text *s) {
    static const uint16_t ports[] = {0xDFFD, 0xFFFD, 0x1FFD, 0x5FFD, 0x7FF1, 0x7FF9,
                                     0xDFF1, 0xDFF9, 0x1FF1, 0x1FF9, 0xBFF5, 0xEFF7};
    zxc_emit(s, "nextreg $07,3 : nextreg $08,$08");
    for (size_t i = 0; i < 8 * G_N_ELEMENTS(ports); i++) {
        if (i % G_N_ELEMENTS(ports) == 0) {
            const unsigned often = zxc_pick_byte(s);
            zxc_emit(s, "nextreg $82,$%02X : nextreg $84,$%02X", often | zxc_pick_byte(s),
                     i / G_N_ELEMENTS(ports) % 2 ? 0xFF : 0xFB);
        }
        zxc_emit_out(s, ports[i % G_N_ELEMENTS(ports)], zxc_pick_byte(s) & 0x16);
        zxc_emit(s, "ld bc,$BFF5 : in a,(c) : ld a,($1F10) : ld a,($DF10)");
    }
}

static void write_propagation(zxc_asm_text *s) {
    begin_decoding(s);
    for (unsigned bit = 0; bit < 6; bit++)
        zxc_emit(s, "nextreg $8A,$%02X : ld hl,0 : call read_ports", 1U << bit);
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
    {"expansion/propagation", write_propagation, ZXC_ONCE, ZXC_PART(EXPANSION), ZXC_NEXT_ALL_PARTS},
    {"ports/address-lines", write_address_lines, ZXC_ONCE, ZXC_PART(PORTS), ZXC_NEXT_ALL_PARTS},
    {"ports/shared-addresses", write_shared_addresses, ZXC_ONCE, ZXC_PART(PORTS),
     ZXC_PART(PAGING) | ZXC_PART(AY) | ZXC_PART(DAC) | ZXC_PART(SPEED)},
    {"ports/each-enable", write_enables, ZXC_ONCE, ZXC_PART(PORTS), ZXC_NEXT_ALL_PARTS},
    {"pairs/expansion-divmmc", write_traps, ZXC_ONCE, ZXC_PART(EXPANSION) | ZXC_PART(DIVMMC), ZXC_PART(PAGING)},
    {"pairs/expansion-im2", write_interrupts, ZXC_ONCE, ZXC_PART(EXPANSION) | ZXC_PART(IM2), 0},
    {"i2s/random", write_i2s, ZXC_AT_EACH_SPEED, ZXC_PART(GPIO), ZXC_PART(DAC) | ZXC_PART(BEEPER) | ZXC_PART(KEYBOARD)},
    {0},
};
