/* The DivMMC and the Multiface. As in the tests of paging, the address of each access shows what is mapped in. */
#include "model/next/machine.h"
#include "tb/suites/next/tests.h"

enum { CONFIG_MODE = 0x07 };

static void touch_bottom(zxc_asm_text *source) {
    zxc_emit_touch(source, 0);
    zxc_emit_touch(source, 1);
}

static void select_rom(zxc_asm_text *source) {
    zxc_emit_nextreg(source, ZXC_NR_PAGING, zxc_pick(source, 2) ? 3 : zxc_pick(source, 4));
}

static const uint16_t entry_points[] = {0x0000, 0x0008, 0x0010, 0x0018, 0x0020, 0x0028, 0x0030, 0x0038,
                                        0x0001, 0x0040, 0x0066, 0x04C6, 0x04D7, 0x0562, 0x056A, 0x056B,
                                        0x1FF7, 0x1FF8, 0x1FFF, 0x1FF8, 0x3CFF, 0x3D00, 0x3DFF, 0x3E00};

/* Puts a RET at each entry point of whatever can be mapped at the bottom: the ROMs, the overlays and RAM bank 0. */
static void plant_returns(zxc_asm_text *source) {
    zxc_emit_nextreg(source, ZXC_NR_SPEED, ZXC_NEXT_28MHZ);
    zxc_emit_nextreg(source, ZXC_NR_MACHINE, CONFIG_MODE);
    zxc_emit(source, "ld a,16");
    zxc_emit(source, "plant: nextreg $04,a : ld sp,entry_points : ld b,%zu", G_N_ELEMENTS(entry_points));
    zxc_emit(source, "plant_one: pop hl : res 5,h : ld (hl),$C9 : set 5,h : ld (hl),$C9 : djnz plant_one");
    zxc_emit(source, "dec a : jp p,plant");
    zxc_emit(source, "ld sp,$C000");
    zxc_emit_nextreg(source, ZXC_NR_MACHINE, ZXC_NEXT_PLUS3);
    zxc_emit_nextreg(source, ZXC_NR_SPEED, source->variant);
    zxc_emit_data(source, "leave: retn");
    zxc_emit_data(source, "entry_points:");
    for (size_t i = 0; i < G_N_ELEMENTS(entry_points); i++)
        zxc_emit_data(source, "dw $%04X", entry_points[i]);
}

static void divmmc_control(zxc_asm_text *source) {
    for (unsigned i = 0; i < 80; i++) {
        if (zxc_pick(source, 3) == 0)
            zxc_emit_nextreg(source, ZXC_NR_PERIPHERAL4, 0x08);
        const unsigned control = zxc_pick_byte(source);
        zxc_emit_out(source, 0x00E3, control & (zxc_pick(source, 3) ? 0xFF : 0xC3));
        zxc_emit_in(source, 0x00E3);
        touch_bottom(source);
    }
}

static void change_automap(zxc_asm_text *source) {
    unsigned value = zxc_pick_byte(source);
    switch (zxc_pick(source, 12)) {
    case 0: zxc_emit_nextreg(source, ZXC_NR_PERIPHERAL5, zxc_pick(source, 4) ? 0x10 : 0); break;
    case 1: zxc_emit_nextreg(source, ZXC_NR_ALT_ROM, zxc_pick(source, 2) ? value & 0xF0 : 0); break;
    case 2: zxc_emit_out(source, 0xEFF7, zxc_pick(source, 3) ? 0 : 0x08); break;
    case 3: zxc_emit_out(source, 0x00E3, value & 0x0F); break;
    case 4: select_rom(source); break;
    case 5:
        value |= zxc_pick_byte(source);
        zxc_emit_nextreg(source, ZXC_NR_DIVMMC_RESTARTS + zxc_pick(source, 4), value);
        break;
    case 6: zxc_emit_nextreg(source, ZXC_NR_DIVMMC_ALWAYS + zxc_pick(source, 2), value); break;
    default: zxc_emit(source, "call leave"); break;
    }
}

static void start_automap(zxc_asm_text *source) {
    plant_returns(source);
    zxc_emit_nextreg(source, ZXC_NR_PERIPHERAL5, 0x10);
    zxc_emit_nextreg(source, ZXC_NR_PAGING, 3);
    zxc_emit_nextreg(source, ZXC_NR_DIVMMC_RESTARTS, 0xFF);
    zxc_emit_nextreg(source, ZXC_NR_DIVMMC_TRAPS, 0xFF);
}

static void divmmc_automap(zxc_asm_text *source) {
    start_automap(source);
    for (unsigned i = 0; i < 300; i++) {
        zxc_emit(source, "call $%04X", ZXC_PICK_FROM(source, entry_points));
        zxc_emit_touch(source, zxc_pick(source, 2));
        change_automap(source);
    }
}

static void press(zxc_asm_text *source, unsigned buttons) {
    zxc_emit_nextreg(source, ZXC_NR_RESET, buttons);
    zxc_emit(source, "nop");
    zxc_emit_read_nextreg(source, ZXC_NR_RESET);
}

static void divmmc_button(zxc_asm_text *source) {
    start_automap(source);
    zxc_emit_nextreg(source, ZXC_NR_PERIPHERAL2, 0x10);
    for (unsigned i = 0; i < 40; i++) {
        zxc_emit_nextreg(source, ZXC_NR_DIVMMC_TRAPS, 0x40 | zxc_pick(source, 4));
        press(source, 0x04);
        touch_bottom(source);
        zxc_emit(source, "call %s", zxc_pick(source, 2) ? "leave" : "$1FF8");
    }
}

static const uint8_t multiface_ports[] = {0x3F, 0xBF, 0x9F, 0x1F};

static void use_multiface(zxc_asm_text *source) {
    unsigned port = ZXC_PICK_FROM(source, multiface_ports);
    switch (zxc_pick(source, 8)) {
    case 0:
    case 1: press(source, 0x08); break;
    case 2: zxc_emit(source, "call leave"); break;
    case 3: zxc_emit_out(source, port, 0); break;
    case 4: {
        const unsigned paging = zxc_pick_byte(source) & 0xDF;
        zxc_emit_out(source, zxc_pick(source, 2) ? 0x7FFD : 0xDFFD, paging);
        break;
    }
    default: zxc_emit_in(source, zxc_pick(source, 16) << 12 | port); break;
    }
    zxc_emit_touch(source, zxc_pick(source, 2));
}

static void choose_multiface(zxc_asm_text *source, unsigned type) {
    zxc_emit_nextreg(source, ZXC_NR_MACHINE, CONFIG_MODE);
    zxc_emit_nextreg(source, ZXC_NR_PERIPHERAL5, type << ZXC_NR0A_MULTIFACE_SHIFT);
    zxc_emit_nextreg(source, ZXC_NR_MACHINE, ZXC_NEXT_PLUS3);
}

static void multiface_types(zxc_asm_text *source) {
    plant_returns(source);
    zxc_emit_nextreg(source, ZXC_NR_PERIPHERAL2, 0x08);
    for (unsigned type = ZXC_MULTIFACE_PLUS3; type <= ZXC_MULTIFACE_ONE; type++) {
        choose_multiface(source, type);
        for (unsigned i = 0; i < 80; i++)
            use_multiface(source);
    }
}

/* A port acts as its cycle begins, so it does not undo a press that comes later in the cycle. */
static void button_during_ports(zxc_asm_text *source) {
    enum { IO_CYCLE = 7, AFTER_IO = 11 };
    plant_returns(source);
    zxc_emit_nextreg(source, ZXC_NR_PERIPHERAL2, 0x08);
    for (unsigned type = ZXC_MULTIFACE_PLUS3; type <= ZXC_MULTIFACE_ONE; type++) {
        choose_multiface(source, type);
        for (size_t i = 0; i < 2 * G_N_ELEMENTS(multiface_ports); i++)
            for (unsigned delay = IO_CYCLE; delay <= AFTER_IO; delay++) {
                zxc_emit(source, "%s($%02X)%s : nop : nop ;! key multiface at here after %u for 3",
                         i % 2 ? "in a," : "out ", multiface_ports[i / 2], i % 2 ? "" : ",a", delay);
                zxc_emit_touch(source, 0);
                zxc_emit(source, "call leave");
            }
    }
}

static void multiface_read_back(zxc_asm_text *source) {
    static const uint16_t ports[] = {0x7FFD, 0xDFFD, 0x1FFD, 0xEFF7, 0x00FE};
    plant_returns(source);
    zxc_emit_nextreg(source, ZXC_NR_PERIPHERAL2, 0x08);
    press(source, 0x08);
    for (unsigned i = 0; i < 40; i++) {
        unsigned port = ports[i % G_N_ELEMENTS(ports)];
        zxc_emit_out(source, port, zxc_pick_byte(source) & (port == 0x1FFD ? 0xFE : 0xDF));
        zxc_emit_in(source, (port & 0xFF00) | 0x3F);
    }
}

static void both_overlays(zxc_asm_text *source) {
    start_automap(source);
    zxc_emit_nextreg(source, ZXC_NR_PERIPHERAL2, 0x18);
    for (unsigned i = 0; i < 200; i++) {
        switch (zxc_pick(source, 6)) {
        case 0: press(source, zxc_pick(source, 2) ? 0x04 : 0x0C); break;
        case 1: zxc_emit(source, "call $%04X", ZXC_PICK_FROM(source, entry_points)); break;
        case 2: zxc_emit(source, "call leave"); break;
        case 3: zxc_emit_out(source, 0x00E3, zxc_pick(source, 4) ? 0 : ZXC_DIVMMC_CONMEM); break;
        default: use_multiface(source); break;
        }
        zxc_emit_touch(source, zxc_pick(source, 2));
    }
}

/* The buttons, the function keys that switch the bus, and the port enables, while the overlays come and go. */
static void buttons(zxc_asm_text *source) {
    start_automap(source);
    zxc_emit_nextreg(source, ZXC_NR_PERIPHERAL2, 0x98);
    for (unsigned i = 0; i < 300; i++) {
        const unsigned value = zxc_pick_byte(source), often = value | zxc_pick_byte(source);
        switch (zxc_pick(source, 14)) {
        case 0:
        case 1:
            zxc_emit(source, "nop : nop : nop ;! key %s at here for 3..400", value % 2 ? "drive" : "multiface");
            break;
        case 2: zxc_emit(source, "nop : nop : nop ;! key f%u at here for 3..400", 5 + value % 2); break;
        case 3: zxc_emit(source, "nop : nop : nop ;! nmi at here for 3"); break;
        case 4: zxc_emit_nextreg(source, ZXC_NR_PERIPHERAL2, 0x80 | (often & 0x18)); break;
        case 5: zxc_emit_nextreg(source, ZXC_NR_PORT_ENABLES + 1, 0xFC | often); break;
        case 6: zxc_emit_nextreg(source, ZXC_NR_EXPANSION_ENABLES + 1, 0xFC | value); break;
        case 7: zxc_emit(source, "call $%04X", ZXC_PICK_FROM(source, entry_points)); break;
        case 8: zxc_emit_out(source, 0x00E3, value < 0x40 ? ZXC_DIVMMC_CONMEM : 0); break;
        case 9: zxc_emit_nextreg(source, ZXC_NR_RESET, value & 0x1C); break;
        case 10: use_multiface(source); break;
        default: zxc_emit(source, "call leave"); break;
        }
        zxc_emit_touch(source, zxc_pick(source, 2));
        zxc_emit_read_nextreg(source, (const unsigned[]){ZXC_NR_RESET, ZXC_NR_EXPANSION, ZXC_NR_CORE_BOOT}[i % 3]);
    }
}

/* Automapping with MAPRAM, under the Multiface and under Layer 2, whose bank 0 holds the same RETs. */
static void automap_under_others(zxc_asm_text *source) {
    start_automap(source);
    zxc_emit(source, "nextreg $06,$08 : nextreg $12,0");
    for (unsigned i = 0; i < 240; i++) {
        const unsigned value = zxc_pick_byte(source);
        switch (zxc_pick(source, 8)) {
        case 0: zxc_emit(source, "nextreg $09,$08 : ld a,$%02X : out ($E3),a", value & 0x43); break;
        case 1: zxc_emit_out(source, 0x123B, value < 0x80 ? value & 0x05 : 0); break;
        case 2: zxc_emit(source, "nextreg $B9,$%02X : nextreg $BA,$%02X", value, zxc_pick_byte(source)); break;
        case 3: press(source, 0x08); break;
        case 4: zxc_emit(source, "in a,($BF)"); break;
        default: change_automap(source); break;
        }
        zxc_emit(source, "call $%04X", ZXC_PICK_FROM(source, entry_points));
        zxc_emit_touch(source, zxc_pick(source, 2));
    }
}

/* `plant` puts a RET at HL in every memory. `visit` calls HL, looks at what is mapped in, and maps the DivMMC out. */
static void add_visit(zxc_asm_text *source) {
    zxc_emit(source, "nextreg $07,3 : nextreg $0A,$10");
    zxc_emit_data(source, "plant: nextreg $03,7 : ld a,15 : nextreg $04,a : ld d,h : ld e,l : res 5,d : ex de,hl : ld "
                          "(hl),$C9 : set 5,h : ld (hl),$C9 : ex de,hl : dec a : jp p,$-16 : nextreg $03,3 : ret");
    zxc_emit_data(source, "visit: call $+8 : ld a,($1F10) : retn : jp (hl)");
}

/* Each entry point and the addresses that differ from it in one field, under each enable alone. */
static void each_entry_point(zxc_asm_text *source) {
    static const uint16_t near_misses[] = {0x0108, 0x0088, 0x000A, 0x000C, 0x0166, 0x05C6,
                                           0x04C7, 0x0462, 0x05D7, 0x046A, 0x1EF8, 0x1F78};
    add_visit(source);
    zxc_emit(source, "nextreg $8E,3 : ld hl,$3D00 : call plant");
    for (size_t i = 0; i < G_N_ELEMENTS(entry_points) + G_N_ELEMENTS(near_misses); i++) {
        const unsigned address =
            i < G_N_ELEMENTS(entry_points) ? entry_points[i] : near_misses[i - G_N_ELEMENTS(entry_points)];
        zxc_begin_round(source);
        zxc_emit(source, "ld hl,$%04X : call plant", address);
        zxc_emit(source, "ld b,1 : ld a,b : nextreg $B8,a : nextreg $BB,a : call visit : sla b : jr nz,$-12");
        zxc_emit(source, "nextreg $B8,$FF : nextreg $B9,$FF : nextreg $BB,$FF : call $3D00 : call visit");
        for (unsigned rom = 2; rom <= 3; rom++)
            zxc_emit(source,
                     "nextreg $8E,%u : ld b,1 : ld a,b : nextreg $B9,a : rlca : nextreg $BA,a : call visit : ld a,b : "
                     "nextreg $BA,a : call visit : sla b : jr nz,$-20",
                     rom);
    }
}

/* Some entry points need the 48K BASIC, and which ROM that is depends on the machine and on the alternative ROM. */
static void each_rom(zxc_asm_text *source) {
    add_visit(source);
    zxc_emit(source, "nextreg $BB,$80 : ld hl,$3D00 : call plant");
    for (unsigned type = ZXC_NEXT_48K; type <= ZXC_NEXT_PENTAGON; type++) {
        zxc_emit(source, "nextreg $03,7 : nextreg $03,%u", type);
        for (unsigned rom = 0; rom < 4; rom++)
            zxc_emit(source,
                     "nextreg $8E,%u : ld b,0 : ld a,b : nextreg $8C,a : call visit : ld a,b : add a,16 : ld b,a : jr "
                     "nz,$-11",
                     rom);
    }
}

/* The instruction that turns automapping on lies at an entry point, and is fetched too soon to count. */
static void enabled_at_entry(zxc_asm_text *source) {
    zxc_emit(source, "nextreg $B9,$FF : ld bc,$243B : ld a,$0A : out (c),a : inc b : ld a,$10 : call $37");
    touch_bottom(source);
    zxc_emit_data(source, "org $37 : out (c),a : ret");
}

/* The DivMMC is mapped in at the first reset and awaits its NMI at the second, and the third finds the Multiface in. */
static void reset_with_overlays(zxc_asm_text *source) {
    enum { COUNT = 0xBF00 };
    start_automap(source);
    zxc_emit(source, "nextreg $06,$18 : ld a,3 : ld ($%04X),a", COUNT);
    zxc_emit(source, "nextreg $03,7 : ld b,5 : ld a,b : dec a : nextreg $04,a : ld a,$C3 : ld (0),a : ld hl,again : ld "
                     "(1),hl : djnz $-16");
    zxc_emit(source, "nextreg $03,3");
    zxc_emit(source, "call $3D00 : nextreg $02,$01 : jr $");
    zxc_emit(source, "again: ld sp,$C000 : ld hl,$3F10 : inc (hl) : call $0066 : inc (hl)");
    zxc_emit_read_nextreg(source, ZXC_NR_RESET);
    zxc_emit(source, "ld a,$7F : out ($E7),a : nextreg $03,7 : out ($E7),a : nextreg $03,3");
    zxc_emit(source, "ld hl,$%04X : dec (hl) : jr z,finish : bit 0,(hl) : jr nz,$+8 : nextreg $02,$05 : jr $", COUNT);
    zxc_emit(source, "nextreg $02,$08 : nop : nextreg $02,$01 : jr $");
}

const zxc_next_test zxc_next_overlay_tests[] = {
    {"divmmc/control", divmmc_control, ZXC_AT_EACH_SPEED, ZXC_PART(DIVMMC), 0},
    {"divmmc/automap", divmmc_automap, ZXC_AT_EACH_SPEED, ZXC_PART(DIVMMC), 0},
    {"divmmc/entry-points", each_entry_point, ZXC_ONCE, ZXC_PART(DIVMMC), ZXC_PART(SPEED)},
    {"divmmc/roms", each_rom, ZXC_ONCE, ZXC_PART(DIVMMC), ZXC_PART(SPEED) | ZXC_PART(PAGING)},
    {"divmmc/enabled-at-entry", enabled_at_entry, ZXC_ONCE, ZXC_PART(DIVMMC), 0},
    {"divmmc/button", divmmc_button, ZXC_AT_EACH_SPEED, ZXC_PART(DIVMMC), ZXC_PART(NMI)},
    {"multiface/types", multiface_types, ZXC_AT_EACH_SPEED, ZXC_PART(MULTIFACE), ZXC_PART(NMI)},
    {"multiface/read-back", multiface_read_back, ZXC_AT_EACH_SPEED, ZXC_PART(MULTIFACE), ZXC_PART(NMI)},
    {"multiface/button-during-ports", button_during_ports, ZXC_ONCE, ZXC_PART(MULTIFACE), ZXC_PART(NMI)},
    {"pairs/divmmc-multiface", both_overlays, ZXC_AT_EACH_SPEED, ZXC_PART(DIVMMC) | ZXC_PART(MULTIFACE), ZXC_PART(NMI)},
    {"pairs/divmmc-layer2", automap_under_others, ZXC_FOUR_TIMES, ZXC_PART(DIVMMC) | ZXC_PART(PAGING),
     ZXC_PART(MULTIFACE) | ZXC_PART(NMI)},
    {"pairs/divmmc-reset", reset_with_overlays, ZXC_ONCE, ZXC_PART(DIVMMC) | ZXC_PART(MULTIFACE),
     ZXC_PART(NMI) | ZXC_PART(SPI)},
    {"nmi/buttons", buttons, ZXC_AT_EACH_SPEED, ZXC_PART(NMI),
     ZXC_PART(DIVMMC) | ZXC_PART(MULTIFACE) | ZXC_PART(EXPANSION)},
    {0},
};
