/* The raster, contention, the floating bus and the CPU's speeds. */
#include "model/next/machine.h"
#include "tb/suites/next/tests.h"

enum { NO_FRAME_INTERRUPT = 0x04 };

static void interrupt_at_line(zxc_asm_text *source, unsigned line, unsigned control) {
    zxc_emit_nextreg(source, ZXC_NR_LINE_INTERRUPT_LOW, line & 0xFF);
    zxc_emit_nextreg(source, ZXC_NR_LINE_INTERRUPT, control | ZXC_NR22_LINE_ENABLE | line >> 8);
    zxc_emit(source, "ei : halt");
    zxc_emit_read_nextreg(source, ZXC_NR_LINE_INTERRUPT);
    zxc_emit_read_nextreg(source, ZXC_NR_LINE_HIGH);
    zxc_emit_read_nextreg(source, ZXC_NR_LINE_LOW);
}

/* The handler leaves interrupts off. */
static void use_im1(zxc_asm_text *source) {
    zxc_emit(source, "im 1");
    zxc_emit_data(source, "org $38");
    zxc_emit_data(source, "ret");
}

/* The first frame is the +3's, and holds the change; the second is measured to its last line. */
static void frame(zxc_asm_text *source) {
    use_im1(source);
    zxc_emit_timing(source);
    interrupt_at_line(source, 2 + zxc_pick(source, 180), 0);
    interrupt_at_line(source, 256 + zxc_pick(source, 8), NO_FRAME_INTERRUPT);
    interrupt_at_line(source, 0, NO_FRAME_INTERRUPT);
    zxc_emit_read_nextreg(source, ZXC_NR_PERIPHERAL1);
}

static void line_interrupts(zxc_asm_text *source) {
    use_im1(source);
    zxc_emit(source, "ei : halt");
    for (unsigned line = 5; line < 24; line += 2 + zxc_pick(source, 2)) {
        zxc_begin_round(source);
        interrupt_at_line(source, line, NO_FRAME_INTERRUPT);
    }
    /* The loop and the line have no common factor, so at 28 MHz the line changes at each tick of a read in turn. */
    zxc_emit(source, "ld de,%u", source->variant == ZXC_NEXT_28MHZ ? 2000 : 60);
    zxc_emit(source, "poll: in a,(c) : dec de : ld a,d : or e : jp nz,poll");
}

/* The copper chooses the next line a tick later each time, until it is too late for the interrupt. */
static void line_chosen_late(zxc_asm_text *source) {
    enum { FIRST_LINE = 20, TRIES = 16, WAIT_AT_COLUMN_252 = 0x8000 | 30 << 9 };
    uint16_t list[TRIES * (TRIES + 2)] = {0};
    size_t count = 0;
    for (unsigned nops = 0; nops < TRIES; nops++) {
        unsigned line = FIRST_LINE + nops;
        list[count] = (uint16_t)(WAIT_AT_COLUMN_252 | line);
        count += 1 + nops;
        list[count++] = (uint16_t)(ZXC_NR_LINE_INTERRUPT_LOW << 8 | (line + 1));
    }
    zxc_emit_nextreg(source, ZXC_NR_SPEED, ZXC_NEXT_28MHZ);
    zxc_emit_copper_list(source, list, count);
    zxc_emit_nextreg(source, ZXC_NR_LINE_INTERRUPT, NO_FRAME_INTERRUPT | ZXC_NR22_LINE_ENABLE);
    zxc_emit_nextreg(source, ZXC_NR_COPPER_CONTROL, 0x40);
    zxc_emit_wait_for_line(source, FIRST_LINE + TRIES + 1);
}

static void line_offset(zxc_asm_text *source) {
    unsigned offset = 100 + zxc_pick(source, 150);
    use_im1(source);
    zxc_emit_nextreg(source, ZXC_NR_LINE_OFFSET, offset);
    interrupt_at_line(source, offset + 2, NO_FRAME_INTERRUPT);
    interrupt_at_line(source, 0, NO_FRAME_INTERRUPT);
    interrupt_at_line(source, 2, NO_FRAME_INTERRUPT);
}

/* Accesses of each kind, to each bank and to ports on both sides of each rule. */
static void access_something(zxc_asm_text *source) {
    static const char *const accesses[] = {"ld a,($5F00)",
                                           "ld ($7F00),a",
                                           "ld hl,$DF00 : inc (hl)",
                                           "ld hl,$5F00 : ld de,$DF00 : ld bc,2 : ldir",
                                           "ld hl,$4000 : ld b,1 : rld",
                                           "call $6000",
                                           "ld a,$40 : ld i,a : inc hl : add hl,bc : xor a : ld i,a"};
    static const uint16_t ports[] = {0x00FE, 0x40FE, 0x40FB, 0x00FB, 0xC0FB, 0x7FFD, 0xBF3B, 0xFF3B};
    zxc_emit_jitter(source);
    switch (zxc_pick(source, 6)) {
    case 0: zxc_emit_nextreg(source, ZXC_NR_MMU0 + 6, zxc_pick(source, 20)); break;
    case 1: zxc_emit_in(source, ZXC_PICK_FROM(source, ports)); break;
    case 2: zxc_emit_out(source, ZXC_PICK_FROM(source, ports), 0); break;
    default: zxc_emit(source, "%s", ZXC_PICK_FROM(source, accesses)); break;
    }
}

static void plant_routine(zxc_asm_text *source) {
    zxc_emit(source, "ld hl,$C923 : ld ($6000),hl"); /* INC HL, RET */
}

static void contention(zxc_asm_text *source) {
    plant_routine(source);
    zxc_emit_timing(source);
    for (unsigned i = 0; i < 300; i++) {
        zxc_begin_round(source);
        access_something(source);
        if (i % 100 >= 90) {
            zxc_emit_nextreg(source, ZXC_NR_PERIPHERAL3, i % 100 == 99 ? 0 : ZXC_NR08_NO_CONTENTION);
            zxc_emit_read_nextreg(source, ZXC_NR_PERIPHERAL3);
        }
    }
}

static void last_contended_line(zxc_asm_text *source) {
    zxc_emit_wait_for_line(source, ZXC_NEXT_SCREEN_LINES - 2);
    zxc_emit(source, "ld hl,$4000 : ld de,$4001 : ld bc,40 : ldir");
}

static void fill_top_of_screen(zxc_asm_text *source, unsigned base) {
    for (unsigned row = 0; row < 8; row++)
        zxc_emit(source, "ld hl,finish-%u : ld de,$%04X : ld bc,64 : ldir", 64 + 9 * row, base + 0x100 * row);
    zxc_emit(source, "ld hl,$8000 : ld de,$%04X : ld bc,64 : ldir", base + 0x1800);
}

static void floating_bus(zxc_asm_text *source) {
    zxc_emit_nextreg(source, ZXC_NR_SPEED, ZXC_NEXT_28MHZ);
    zxc_emit_nextreg(source, ZXC_NR_MMU0 + 6, ZXC_NEXT_BANK7_PAGE);
    fill_top_of_screen(source, 0x4000);
    fill_top_of_screen(source, 0xC000);
    zxc_emit_nextreg(source, ZXC_NR_SPEED, ZXC_NEXT_3MHZ5);
    zxc_emit_timing(source);
    for (unsigned i = 0; i < 300; i++) {
        zxc_begin_round(source);
        if (i % 60 == 59) {
            zxc_emit_nextreg(source, ZXC_NR_SPEED, (i / 60 + 1) % 4);
            zxc_emit_nextreg(source, ZXC_NR_DISPLAY, zxc_pick(source, 2) ? 0x40 : 0);
        }
        if (zxc_pick(source, 8) == 0)
            zxc_emit(source, "ld a,($%04X)", 0x4000 + zxc_pick(source, 64));
        zxc_emit_jitter(source);
        zxc_emit(source, "ld a,$0F : in a,($%02X)", source->variant % 4 == 2 || i % 16 == 0 ? 0xFD : 0xFF);
    }
    zxc_emit_out(source, 0x7FFD, ZXC_7FFD_LOCK);
    zxc_emit_in(source, 0x0FFD);
}

static void speed_changes(zxc_asm_text *source) {
    plant_routine(source);
    for (unsigned i = 0; i < 200; i++) {
        zxc_begin_round(source);
        unsigned speed = zxc_pick(source, 4);
        if (zxc_pick(source, 4)) {
            zxc_emit_nextreg(source, ZXC_NR_SPEED, speed);
        } else {
            zxc_emit_out(source, 0x243B, ZXC_NR_SPEED);
            zxc_emit(source, "inc b : ld a,%u : out (c),a : in a,(c)", speed);
        }
        access_something(source);
    }
}

static void expansion_bus_slows(zxc_asm_text *source) {
    for (unsigned i = 0; i < 4; i++) {
        zxc_begin_round(source);
        zxc_emit_jitter(source);
        zxc_emit_nextreg(source, ZXC_NR_EXPANSION, i % 2 ? 0 : ZXC_NR80_ENABLE);
        zxc_emit_read_nextreg(source, ZXC_NR_SPEED);
    }
}

const zxc_next_test zxc_next_timing_tests[] = {
    {"raster/frame", frame, ZXC_IN_EACH_TIMING, ZXC_PART(RASTER), 0},
    {"raster/line-interrupt", line_interrupts, ZXC_AT_EACH_SPEED, ZXC_PART(RASTER), 0},
    {"raster/line-chosen-late", line_chosen_late, ZXC_ONCE, ZXC_PART(RASTER), ZXC_PART(COPPER) | ZXC_PART(SPEED)},
    {"raster/line-offset", line_offset, ZXC_ONCE, ZXC_PART(RASTER), 0},
    {"contention/accesses", contention, ZXC_IN_EACH_MODEL, ZXC_PART(CONTENTION), ZXC_PART(RASTER)},
    {"contention/last-line", last_contended_line, ZXC_ONCE, ZXC_PART(CONTENTION), ZXC_PART(RASTER)},
    {"floating-bus/screen", floating_bus, ZXC_IN_EACH_MODEL, ZXC_PART(FLOATING_BUS),
     ZXC_PART(RASTER) | ZXC_PART(SPEED)},
    {"speed/changes", speed_changes, ZXC_ONCE, ZXC_PART(SPEED), 0},
    {"speed/expansion-bus", expansion_bus_slows, ZXC_AT_EACH_SPEED, ZXC_PART(SPEED), 0},
    {0},
};
