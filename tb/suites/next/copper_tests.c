/* The copper. Its writes are best timed through NextREG $20, which shows on INT, and the MMU, which shows on the
 * address of the next access. */
#include "model/next/machine.h"
#include "tb/suites/next/tests.h"

enum { USER = 0x7F, START = 0x40, EACH_FRAME = 0xC0, WAIT = 0x8000 };

static uint16_t move(unsigned number, unsigned value) {
    return (uint16_t)(number << 8 | value);
}

static uint16_t wait_for(unsigned line, unsigned column) {
    return (uint16_t)(WAIT | column << 9 | line);
}

static void watch_user_register(zxc_asm_text *source, unsigned times) {
    zxc_emit_out(source, 0x243B, USER);
    zxc_emit(source, "inc b : ld d,%u", times);
    zxc_emit(source, "in a,(c) : dec d : jr nz,$-3");
}

/* A list that runs round and round, counting in a register. */
static void load_counting_list(zxc_asm_text *source, unsigned number, unsigned first, unsigned range) {
    zxc_emit_nextreg(source, ZXC_NR_SPEED, ZXC_NEXT_28MHZ);
    zxc_emit(source, "ld hl,%u : ld e,0", ZXC_COPPER_INSTRUCTIONS);
    zxc_emit(source, "fill: ld a,l : and %u : ld a,0 : jr z,$+4 : ld a,$%02X : nextreg $63,a",
             1 + 2 * zxc_pick(source, 4), number);
    zxc_emit(source, "inc e : ld a,e : and %u : add a,%u : nextreg $63,a", range - 1, first);
    zxc_emit(source, "dec hl : ld a,h : or l : jr nz,fill");
    zxc_emit_nextreg(source, ZXC_NR_SPEED, source->variant);
}

static void modes(zxc_asm_text *source) {
    load_counting_list(source, USER, 0, 0x100);
    for (unsigned i = 0; i < 30; i++) {
        zxc_emit_nextreg(source, ZXC_NR_COPPER_CONTROL, zxc_pick_byte(source) & 0xC7);
        watch_user_register(source, 1 + zxc_pick(source, 8));
        zxc_emit_read_nextreg(source, ZXC_NR_COPPER_CONTROL);
    }
}

static void waits(zxc_asm_text *source) {
    uint16_t list[30];
    for (unsigned i = 0; i < G_N_ELEMENTS(list) / 3; i++) {
        list[3 * i] = wait_for(10 + i, i == 0 ? 0 : zxc_pick(source, 55));
        list[3 * i + 1] = move(ZXC_NR_RAISE_INTERRUPT, 0x80);
        list[3 * i + 2] = move(USER, zxc_pick_byte(source));
    }
    zxc_emit_copper_list(source, list, G_N_ELEMENTS(list));
    zxc_emit_nextreg(source, ZXC_NR_COPPER_CONTROL, START);
    zxc_emit_wait_for_line(source, 18);
    watch_user_register(source, 25U << source->variant);
}

static void each_frame(zxc_asm_text *source) {
    const uint16_t list[] = {move(ZXC_NR_RAISE_INTERRUPT, 0x80),
                             move(USER, 1),
                             wait_for(1, 20),
                             move(USER, 2),
                             wait_for(1, 60),
                             move(USER, 3)};
    zxc_emit_copper_list(source, list, G_N_ELEMENTS(list));
    zxc_emit_nextreg(source, ZXC_NR_SPEED, ZXC_NEXT_28MHZ);
    zxc_emit_nextreg(source, ZXC_NR_COPPER_CONTROL, EACH_FRAME);
    zxc_emit_wait_for_line(source, 0);
    watch_user_register(source, 150);
}

/* Bytes and words, from odd addresses too, and over the end of the memory. */
static void loading(zxc_asm_text *source) {
    zxc_emit_nextreg(source, ZXC_NR_COPPER_ADDRESS, 0xFE);
    zxc_emit_nextreg(source, ZXC_NR_COPPER_CONTROL, 0x07);
    for (unsigned address = 0; address < 120; address++) {
        unsigned number = zxc_pick(source, 2) ? ZXC_NR_COPPER_DATA : ZXC_NR_COPPER_WORD;
        zxc_emit_nextreg(source, number, address % 2 ? zxc_pick_byte(source) : zxc_pick(source, 2) * USER);
        if (address % 16 == 1) {
            zxc_emit_read_nextreg(source, ZXC_NR_COPPER_ADDRESS);
            zxc_emit_read_nextreg(source, ZXC_NR_COPPER_CONTROL);
        }
    }
    for (unsigned i = 0; i < 12; i++) {
        zxc_emit_out(source, 0x243B, USER);
        zxc_emit(source, "inc b : nextreg $62,$40");
        zxc_emit_jitter(source);
        zxc_emit(source, "in a,(c) : nextreg $62,0 : in a,(c)");
    }
}

/* Both write at once, and the CPU's write has to wait. */
static void against_cpu(zxc_asm_text *source) {
    load_counting_list(source, USER, 0, 0x100);
    zxc_emit_nextreg(source, ZXC_NR_COPPER_CONTROL, START);
    for (unsigned i = 0; i < 60; i++) {
        zxc_emit_jitter(source);
        zxc_emit_nextreg(source, ZXC_NR_MMU0 + 6, 16 + zxc_pick(source, 100));
        zxc_emit(source, "ld a,($C000)");
    }
}

static void with_paging(zxc_asm_text *source) {
    load_counting_list(source, ZXC_NR_MMU0 + 6, 8, 16);
    zxc_emit_nextreg(source, ZXC_NR_COPPER_CONTROL, START);
    zxc_emit(source, "ld hl,$DF00");
    for (unsigned i = 0; i < 60; i++) {
        zxc_emit_jitter(source);
        zxc_emit(source, "inc (hl)");
    }
}

static void with_speed(zxc_asm_text *source) {
    load_counting_list(source, ZXC_NR_SPEED, 0, 4);
    zxc_emit_nextreg(source, ZXC_NR_COPPER_CONTROL, START);
    for (unsigned i = 0; i < 60; i++) {
        zxc_emit_jitter(source);
        zxc_emit(source, "ld hl,$%04X : inc (hl)", i % 2 ? 0x5F00 : 0xC000);
        zxc_emit_read_nextreg(source, ZXC_NR_SPEED);
    }
}

/* The copper writes a sprite's attributes or the palette in the very tick in which the CPU uses their ports. */
static void with_sprite_port(zxc_asm_text *source) {
    enum { SPRITE_X = 0x35, SPRITE_VISIBLE = 0x80 };
    load_counting_list(source, SPRITE_X, 0, 0x100);
    zxc_emit(source, "nextreg $07,3 : ld bc,$005B : out (c),b : djnz $-2 : nextreg $15,3 : nextreg $62,$40 : ld "
                     "bc,$303B : ld a,1 : out (c),a");
    for (unsigned i = 0; i < 48; i++)
        zxc_emit(source,
                 "ld a,%u : out ($57),a : ld a,%u : out ($57),a : xor a : out ($57),a : ld a,$%02X : out ($57),a%s",
                 17 * (i % 12), 17 * (i / 12), SPRITE_VISIBLE, i % 2 ? " : nop" : "");
    zxc_emit(source, "nextreg $62,0 : nextreg $4B,$FF : nextreg $43,$20 : nextreg $40,$E3 : nextreg $41,$FF");
    zxc_emit_wait_for_line(source, 40);
}

static void with_ulaplus(zxc_asm_text *source) {
    enum { PALETTE_VALUE = 0x41 };
    load_counting_list(source, PALETTE_VALUE, 0, 0x100);
    zxc_emit(source, "ld bc,$BF3B : xor a : out (c),a : ld b,$FF : nextreg $62,$40");
    for (unsigned i = 0; i < 60; i++) {
        zxc_emit_jitter(source);
        zxc_emit_in(source, 0xFF3B);
    }
}

#define COPPER ZXC_PART(COPPER)

const zxc_next_test zxc_next_copper_tests[] = {
    {"copper/loading", loading, ZXC_AT_EACH_SPEED, COPPER, 0},
    {"copper/modes", modes, ZXC_AT_EACH_SPEED, COPPER, 0},
    {"copper/waits", waits, ZXC_AT_EACH_SPEED, COPPER, ZXC_PART(RASTER)},
    {"copper/each-frame", each_frame, ZXC_ONCE, COPPER, ZXC_PART(RASTER) | ZXC_PART(SPEED)},
    {"pairs/copper-nextreg", against_cpu, ZXC_AT_EACH_SPEED, COPPER | ZXC_PART(NEXTREG), ZXC_PART(PAGING)},
    {"pairs/copper-paging", with_paging, ZXC_AT_EACH_SPEED, COPPER | ZXC_PART(PAGING), 0},
    {"pairs/copper-sprites", with_sprite_port, ZXC_ONCE, ZXC_PART(SPRITES),
     COPPER | ZXC_PART(SPEED) | ZXC_PART(RASTER) | ZXC_PART(PALETTE)},
    {"pairs/copper-ulaplus", with_ulaplus, ZXC_AT_EACH_SPEED, COPPER | ZXC_PART(PALETTE), 0},
    {"pairs/copper-speed", with_speed, ZXC_ONCE, COPPER | ZXC_PART(SPEED), 0},
    {0},
};
