/* Paging. The physical address of every access is compared, so a test need only make
 * accesses. */
#include "model/next/machine.h"
#include "tb/suites/next/tests.h"

enum { CODE_SLOT = 4, BANK6_PAGE = 12, CONFIG_MODE = 0x07, UNLOCK = 0x80 };

/* All-RAM paging can put bank 6 where the code runs. */
static void copy_code_to_bank6(zxc_asm_text *source) {
    zxc_emit_nextreg(source, ZXC_NR_SPEED, ZXC_NEXT_28MHZ);
    zxc_emit_nextreg(source, ZXC_NR_MMU0 + 6, BANK6_PAGE);
    zxc_emit(source, "ld hl,$8000 : ld de,$C000 : ld bc,finish+2-$8000 : ldir");
    zxc_emit_nextreg(source, ZXC_NR_SPEED, source->variant);
}

static void set_machine_type(zxc_asm_text *source, unsigned type) {
    zxc_emit_nextreg(source, ZXC_NR_MACHINE, CONFIG_MODE);
    zxc_emit_nextreg(source, ZXC_NR_MACHINE, type);
}

static void mmu(zxc_asm_text *source) {
    static const uint8_t edges[] = {0, 9, 10, 11, 12, 13, 14, 15, 95, 96, 223, 224, 254, 255};
    for (unsigned i = 0; i < 160; i++) {
        unsigned slot = zxc_pick(source, 7);
        slot += slot >= CODE_SLOT;
        zxc_emit_nextreg(source, ZXC_NR_MMU0 + slot,
                         zxc_pick(source, 2) ? ZXC_PICK_FROM(source, edges) : zxc_pick_byte(source));
        zxc_emit_touch(source, slot);
        zxc_emit_touch(source, zxc_pick(source, 8));
    }
    /* The new page holds the very next opcode. */
    zxc_emit_nextreg(source, ZXC_NR_MMU0 + 6, 40);
    zxc_emit(source, "ld hl,swap : ld de,swap+$4000 : ld bc,16 : ldir");
    zxc_emit(source, "swap: nextreg $54,40 : nextreg $54,4 : nop");
}

static void change_paging(zxc_asm_text *source) {
    static const uint16_t ports[] = {0x7FFD, 0x7FFD, 0xDFFD, 0x1FFD, 0xEFF7};
    unsigned value = zxc_pick_byte(source);
    switch (zxc_pick(source, 10)) {
    case 0: zxc_emit_nextreg(source, ZXC_NR_PAGING_MODE, value & 3); break;
    case 1:
    case 2: zxc_emit_nextreg(source, ZXC_NR_PAGING, value); break;
    case 3: zxc_emit_nextreg(source, ZXC_NR_PERIPHERAL3, UNLOCK); break;
    case 4: zxc_emit_nextreg(source, ZXC_NR_MMU0 + (zxc_pick(source, 7) + CODE_SLOT + 1) % 8, value); break;
    default:
        value &= zxc_pick(source, 3) ? 0xDF : 0xFF;
        zxc_emit_out(source, ZXC_PICK_FROM(source, ports), value);
        break;
    }
}

static void legacy_ports(zxc_asm_text *source) {
    static const uint8_t shown[] = {ZXC_NR_PAGING, ZXC_NR_PERIPHERAL3, ZXC_NR_MMU0, ZXC_NR_MMU0 + 3, ZXC_NR_MMU0 + 7};
    copy_code_to_bank6(source);
    for (unsigned i = 0; i < 150; i++) {
        change_paging(source);
        zxc_emit(source, "ld a,($1F00) : ld a,($%04X) : ld a,($FF00)", 0x3F00 + 0x2000 * zxc_pick(source, 5));
        zxc_emit_read_nextreg(source, ZXC_PICK_FROM(source, shown));
    }
}

static void roms(zxc_asm_text *source) {
    for (unsigned type = ZXC_NEXT_48K; type <= ZXC_NEXT_PENTAGON; type++) {
        set_machine_type(source, type);
        for (unsigned i = 0; i < 48; i++) {
            zxc_emit_nextreg(source, ZXC_NR_ALT_ROM, (i % 16) << 4);
            zxc_emit_nextreg(source, ZXC_NR_PAGING, zxc_pick(source, 4));
            zxc_emit_touch(source, zxc_pick(source, 2));
        }
    }
}

/* It runs at $C000, which Layer 2 never covers. */
static void layer2(zxc_asm_text *source) {
    zxc_emit(source, "jp $C000");
    zxc_emit(source, "org $C000");
    for (unsigned i = 0; i < 120; i++) {
        unsigned value = zxc_pick_byte(source);
        if (zxc_pick(source, 3)) {
            zxc_emit_out(source, 0x123B, value & (zxc_pick(source, 4) ? 0xCD : 0x17));
        } else {
            const unsigned bank = zxc_pick(source, 2) ? value : value % 8;
            zxc_emit_nextreg(source, ZXC_NR_LAYER2_BANK + zxc_pick(source, 2), bank);
        }
        zxc_emit_touch(source, zxc_pick(source, 2));
        zxc_emit_touch(source, 2 + zxc_pick(source, 5));
        zxc_emit_in(source, 0x123B);
    }
}

const zxc_next_test zxc_next_memory_tests[] = {
    {"paging/mmu", mmu, ZXC_AT_EACH_SPEED, ZXC_PART(PAGING), 0},
    {"paging/ports", legacy_ports, ZXC_AT_EACH_SPEED, ZXC_PART(PAGING), 0},
    {"paging/roms", roms, ZXC_AT_EACH_SPEED, ZXC_PART(PAGING), 0},
    {"paging/layer2", layer2, ZXC_AT_EACH_SPEED, ZXC_PART(PAGING), 0},
    {0},
};
