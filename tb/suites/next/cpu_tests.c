/* The machine's CPU, where it stands: each opcode from random registers, which are then pushed. The CPU's own suite
 * goes further, but needs the CPU alone. The cases lie in the ROM, so an instruction may write anywhere. */
#include <string.h>
#include <zxcosim/quirks.h>

#include "model/cpu/instructions.h"
#include "model/next/machine.h"
#include "tb/suites/next/tests.h"

/* The Timex port reads back what was written, at any high address. Nothing answers at the other. */
enum { READ_PORT = 0xFF, WRITTEN_PORT = 0x13 };
enum { VECTOR_PAGE = 0x3E, RAM_START = 0x4100, RAM_SIZE = 0xBE00, OPCODES = 0x100 };

typedef enum { CALM, INTERRUPTED, SHARING_THE_BUS } setting;

typedef struct {
    zxc_instruction instruction;
    unsigned af, bc, de, hl, ix, iy, sp;
    unsigned operand; /* its bytes, the first lowest */
    unsigned datum;   /* what it finds in memory or at a port */
    unsigned label;   /* of the line after it */
} cpu_case;

static unsigned pick_word(zxc_asm_text *s, unsigned like) {
    static const uint8_t corners[] = {0x00, 0x00, 0x01, 0x0F, 0x10, 0x7F, 0x80, 0xFF, 0xFF};
    unsigned word = 0;
    for (unsigned shift = 0; shift < 16; shift += 8) {
        const unsigned kind = zxc_pick(s, 8);
        word |= (kind == 0 ? like : kind < 4 ? ZXC_PICK_FROM(s, corners) : zxc_pick_byte(s)) << shift;
    }
    return word;
}

static unsigned pick_ram(zxc_asm_text *s) {
    return RAM_START + zxc_pick(s, RAM_SIZE);
}

static bool mentions(const cpu_case *c, const char *text) {
    return strstr(c->instruction.text, text);
}

static bool makes(const cpu_case *c, zxc_cycle_kind kind) {
    for (unsigned i = 0; i < c->instruction.cycle_count; i++)
        if (c->instruction.cycles[i].kind == kind)
            return true;
    return false;
}

static unsigned address_read(const cpu_case *c) {
    const unsigned displacement = (unsigned)(int8_t)c->operand;
    return (mentions(c, "(BC)")                         ? c->bc
            : mentions(c, "(DE)")                       ? c->de
            : mentions(c, "(IX+")                       ? c->ix + displacement
            : mentions(c, "(IY+")                       ? c->iy + displacement
            : mentions(c, "(nn)")                       ? c->operand
            : mentions(c, "(SP)") || mentions(c, "POP") ? c->sp
                                                        : c->hl) &
           UINT16_MAX;
}

/* Keeps the stack in RAM, repeats few, and I/O away from the peripherals. */
static void tame(zxc_asm_text *s, cpu_case *c, zxc_page page) {
    const bool is_io = makes(c, ZXC_CYCLE_IN) || makes(c, ZXC_CYCLE_OUT);
    const bool repeats = page == ZXC_PAGE_ED && c->instruction.short_cycle_count != c->instruction.cycle_count;
    if (repeats || (page == ZXC_PAGE_ED && zxc_pick(s, 4) == 0))
        c->bc = (1 + zxc_pick(s, 3)) << (is_io ? 8 : 0);
    if (is_io) {
        c->operand = makes(c, ZXC_CYCLE_IN) ? READ_PORT : WRITTEN_PORT;
        c->bc = (c->bc & 0xFF00) | c->operand;
    }
    if (mentions(c, "DJNZ") && zxc_pick(s, 2))
        c->bc = 0x100 | (c->bc & UINT8_MAX);
    if (mentions(c, "LD SP,"))
        c->hl = c->ix = c->iy = c->operand = c->datum = pick_ram(s);
    if (mentions(c, "NEXTREG"))
        c->operand = (c->operand & 0xFF00) | ZXC_NR_USER;
    if (mentions(c, "JP (C)"))
        c->datum = zxc_pick(s, 2) ? UINT8_MAX : 2 + zxc_pick(s, 6);
}

static void append_load(GString *line, const cpu_case *c, const char *pair, const char *jump, unsigned value) {
    if (mentions(c, jump))
        g_string_append_printf(line, " : ld %s,after%u", pair, c->label);
    else
        g_string_append_printf(line, " : ld %s,$%04X", pair, value);
}

static void emit_start(zxc_asm_text *s, const cpu_case *c, setting how) {
    g_autoptr(GString) line = g_string_new(NULL);
    g_string_printf(line, "ld sp,$%04X", c->sp);
    if (how == INTERRUPTED)
        g_string_append_printf(line, " : ld a,$%02X : ld i,a : im %u", VECTOR_PAGE, zxc_pick(s, 3));
    if (makes(c, ZXC_CYCLE_IN))
        g_string_append_printf(line, " : ld a,$%02X : out ($%02X),a", c->datum & UINT8_MAX, READ_PORT);
    else if (mentions(c, "(") || mentions(c, "POP") || (makes(c, ZXC_CYCLE_READ) && !strchr(c->instruction.text, ' ')))
        g_string_append_printf(line, " : ld hl,$%04X : ld ($%04X),hl", c->datum, address_read(c));
    if (mentions(c, "RET") || mentions(c, "JP (C)"))
        g_string_append_printf(line, " : ld hl,after%u : push hl", c->label);
    g_string_append_printf(line, " : ld hl,$%04X : push hl : pop af : ld bc,$%04X : ld de,$%04X", c->af, c->bc, c->de);
    append_load(line, c, "hl", "JP (HL)", c->hl);
    append_load(line, c, "ix", "JP (IX)", c->ix);
    append_load(line, c, "iy", "JP (IY)", c->iy);
    zxc_emit(s, "%s%s", line->str, how == INTERRUPTED ? " : ei" : "");
}

static void emit_instruction(zxc_asm_text *s, const cpu_case *c, zxc_page page, uint8_t opcode, setting how) {
    uint8_t bytes[ZXC_MAX_INSTRUCTION_BYTES];
    const unsigned first = zxc_instruction_encode(page, opcode, bytes), length = c->instruction.length;
    const bool is_relative = g_str_has_suffix(c->instruction.text, "e"), goes_back = is_relative && c->operand % 2;
    const bool is_absolute = (mentions(c, "JP") || mentions(c, "CALL")) && mentions(c, "nn");
    const unsigned operand = goes_back ? (uint8_t) - (length + 2) : is_relative ? 1 : c->operand;
    for (unsigned i = first; i < (page >= ZXC_PAGE_DDCB ? first + 1 : length); i++)
        bytes[i] = (uint8_t)(operand >> 8 * (i - first));
    g_autoptr(GString) line = g_string_new(NULL);
    if (goes_back)
        g_string_printf(line, "jr $+4 : jr after%u : ", c->label);
    for (unsigned i = 0; i < (is_absolute ? first : length); i++)
        g_string_append_printf(line, "%s$%02X", i ? "," : "db ", bytes[i]);
    if (is_absolute)
        g_string_append_printf(line, " : dw after%u", c->label);
    if (how == INTERRUPTED) {
        const unsigned delay = zxc_pick(s, 4);
        zxc_emit(s, ";! %s at here after %u for %s", zxc_pick(s, 3) ? "int" : "nmi", delay,
                 mentions(c, "HALT") ? "50" : "4..50");
    }
    zxc_emit(s, "%s : %s ; %s", line->str, how == INTERRUPTED ? "nop" : "di", c->instruction.text);
}

/* False if the opcode is a prefix, or cannot be run in this setting. */
static bool emit_case(zxc_asm_text *s, zxc_page page, uint8_t opcode, setting how) {
    cpu_case c = {.af = pick_word(s, 0)};
    if (!zxc_instruction_describe(page, opcode, zxc_profile_named("next")->quirks, &c.instruction) ||
        (mentions(&c, "HALT") && how != INTERRUPTED))
        return false;
    unsigned *const words[] = {&c.bc, &c.de, &c.hl, &c.ix, &c.iy, &c.operand, &c.datum};
    for (size_t i = 0; i < G_N_ELEMENTS(words); i++)
        *words[i] = pick_word(s, c.af >> 8);
    c.sp = pick_ram(s);
    c.label = zxc_new_label(s);
    tame(s, &c, page);
    if (how == INTERRUPTED && mentions(&c, "LD I,A"))
        c.af = VECTOR_PAGE << 8;
    zxc_begin_round(s);
    emit_start(s, &c, how);
    emit_instruction(s, &c, page, opcode, how);
    /* BIT shows two bits of WZ, and LD A,I shows IFF2. */
    zxc_emit(s, "after%u: push af : %s : push af : push bc : push de : push hl : push ix : push iy", c.label,
             how == INTERRUPTED ? "ld a,i : di" : "bit 0,(hl)");
    return true;
}

/* Every restart, every vector and every target of JP (C) leads to a RET. */
static void begin_cases(zxc_asm_text *s, setting how) {
    zxc_emit_nextreg(s, ZXC_NR_PERIPHERAL3, ZXC_NR08_TIMEX_READ | ZXC_NR08_NO_CONTENTION);
    if (how == INTERRUPTED) {
        zxc_emit(s, ";! waits 0..2 on all");
        zxc_emit(s, ";! vector $C7,$D7,$DF,$E7,$EF,$F7,$FF");
        zxc_emit_nextreg(s, ZXC_NR_EXPANSION, ZXC_NR80_ENABLE);
    } else {
        zxc_emit_nextreg(s, ZXC_NR_SPEED, ZXC_NEXT_28MHZ);
    }
    /* The DMA takes the bus for ever, to copy a byte of the ROM onto itself. */
    if (how == SHARING_THE_BUS)
        zxc_emit(s, "ld hl,$+10 : ld bc,$0F6B : otir : jr $+17 : db $7D,0,0,9,0,$64,2,$60,$22,1,$C5,0,$A2,$CF,$87");
    zxc_emit(s, "jp $200");
    zxc_emit(s, "org $200");
    zxc_emit_data(s, "org 0 : ds $200,$C9");
    zxc_emit_data(s, "org $%02X00 : ds 257,1 : ds $BF,0 : ret", VECTOR_PAGE);
}

static void emit_page(zxc_asm_text *s, zxc_page page, setting how) {
    begin_cases(s, how);
    for (unsigned opcode = 0; opcode < OPCODES; opcode++)
        emit_case(s, page, (uint8_t)opcode, how);
}

static void each_opcode(zxc_asm_text *s) {
    emit_page(s, s->variant, CALM);
}

static void with_interrupts(zxc_asm_text *s) {
    emit_page(s, s->variant, INTERRUPTED);
}

static void with_dma(zxc_asm_text *s) {
    emit_page(s, s->variant, SHARING_THE_BUS);
}

/* The opcodes whose work depends most on their operands. */
static void busy_opcodes(zxc_asm_text *s) {
    static const uint8_t base[] = {0x07, 0x09, 0x0F, 0x10, 0x17, 0x1F, 0x2F, 0x34, 0x35, 0x37, 0x39, 0x3F};
    static const uint8_t ed[] = {0x27, 0x31, 0x32, 0x33, 0x34, 0x35, 0x36, 0x42, 0x4A, 0x5A, 0x62, 0x6A, 0x72,
                                 0x7A, 0x90, 0x98, 0xA0, 0xA1, 0xA2, 0xA3, 0xA4, 0xA5, 0xA8, 0xA9, 0xAA, 0xAB,
                                 0xAC, 0xB0, 0xB1, 0xB2, 0xB3, 0xB4, 0xB6, 0xB7, 0xB8, 0xB9, 0xBA, 0xBB, 0xBC};
    enum { FIRST_CONDITIONAL = 0xC0, CASES = 60 };
    begin_cases(s, CALM);
    for (unsigned i = 0; i < CASES; i++) {
        emit_case(s, ZXC_PAGE_BASE, ZXC_PICK_FROM(s, base), CALM);
        emit_case(s, ZXC_PAGE_BASE, (uint8_t)(FIRST_CONDITIONAL + zxc_pick(s, OPCODES - FIRST_CONDITIONAL)), CALM);
        for (unsigned more = 0; more < 3; more++)
            emit_case(s, ZXC_PAGE_ED, ZXC_PICK_FROM(s, ed), CALM);
    }
}

/* A, B, E, H and L go through every value. */
static void sweep(zxc_asm_text *s, const char *instruction, unsigned flags) {
    const unsigned label = zxc_new_label(s);
    zxc_begin_round(s);
    zxc_emit(
        s,
        "sweep%u: ld sp,$C000 : ld ixl,$%02X : push ix : pop af : ld b,a : ld d,$%02X : ld e,a : ld h,a : ld l,a : "
        "%s : push af : push de : push hl : inc ixh : jr nz,sweep%u",
        label, flags, zxc_pick_byte(s), instruction, label);
}

static void sweeps(zxc_asm_text *s) {
    static const char *const instructions[] = {
        "neg",       "swapnib",   "mirror a", "setae",   "bsla de,b", "bsra de,b",       "bsrl de,b",
        "bsrf de,b", "brlc de,b", "mul d,e",  "pixeldn", "pixelad",   "ld i,a : ld a,i", "ld r,a : ld a,r",
        "rld",       "rrd",       "inc a",    "dec a",   "adc a,d",   "sbc a,d",         "out ($FF),a : in a,(c)"};
    static const char *const branches[] = {"jr nz,$+3", "jr z,$+3", "jr nc,$+3", "jr c,$+3",  "jp nz,$+4", "jp z,$+4",
                                           "jp nc,$+4", "jp c,$+4", "jp po,$+4", "jp pe,$+4", "jp p,$+4",  "jp m,$+4"};
    enum { FLAG_H = 0x10, FLAGS_N_AND_C = 3 };
    begin_cases(s, CALM);
    zxc_emit(s, "ld ixh,0 : ld c,$%02X", READ_PORT);
    for (unsigned flags = 0; flags < 8; flags++)
        sweep(s, "daa", (flags & FLAGS_N_AND_C) | (flags > FLAGS_N_AND_C ? FLAG_H : 0));
    for (size_t i = 0; i < G_N_ELEMENTS(instructions); i++)
        sweep(s, instructions[i], zxc_pick_byte(s));
    for (size_t i = 0; i < 2 * G_N_ELEMENTS(branches); i++)
        zxc_emit(s, "ld hl,%u : push hl : pop af : %s : nop", i % 2 ? UINT8_MAX : 0, branches[i / 2]);
}

/* Prefixes in a row, before opcodes that do and do not heed them. */
static void prefixes(zxc_asm_text *s) {
    static const char *const prefixes[] = {"", ",$DD", ",$FD", ",$FD,$DD"};
    static const char *const endings[] = {"inc hl",    "inc h", "ex de,hl",  "exx",       "adc hl,hl",
                                          "add hl,a",  "neg",   "add hl,de", "ld h,b",    "ex (sp),hl",
                                          "ex af,af'", "nop",   "mul d,e",   "add hl,$81"};
    begin_cases(s, CALM);
    for (unsigned i = 0; i < 100; i++) {
        const char *ending = ZXC_PICK_FROM(s, endings), *more = ZXC_PICK_FROM(s, prefixes);
        zxc_begin_round(s);
        zxc_emit(s, "ld sp,$C000 : db %s%s : %s : push af : push de : push hl : push ix : push iy",
                 zxc_pick(s, 2) ? "$DD" : "$FD", more, ending);
    }
}

/* In IM 0 the vector may be any instruction. These take one, two and three machine cycles. */
static void im0(zxc_asm_text *s) {
    zxc_emit(s, ";! vector $3C,$0A,$C5,$D1,$34,$E5,$E1,$00");
    zxc_emit(s, "nextreg $80,$80 : im 0 : ld hl,$C000");
    for (unsigned i = 0; i < 8; i++) {
        zxc_emit(s, "ei : nop : nop : di ;! int at here for 12");
        zxc_emit(s, "push af : push de");
    }
}

#define CPU ZXC_PART(CPU)

const zxc_next_test zxc_next_cpu_tests[] = {
    {"cpu/opcodes", each_opcode, ZXC_ON_EACH_PAGE, CPU, ZXC_PART(SPEED)},
    {"cpu/operands", busy_opcodes, ZXC_FOUR_TIMES, CPU, ZXC_PART(SPEED)},
    {"cpu/sweeps", sweeps, ZXC_ONCE, CPU, ZXC_PART(SPEED)},
    {"cpu/prefixes", prefixes, ZXC_ONCE, CPU, ZXC_PART(SPEED)},
    {"cpu/interrupted", with_interrupts, ZXC_ON_EACH_PAGE, CPU, ZXC_PART(EXPANSION) | ZXC_PART(NMI)},
    {"cpu/im0", im0, ZXC_ONCE, CPU, ZXC_PART(EXPANSION)},
    {"pairs/cpu-dma", with_dma, ZXC_ON_EACH_PAGE, CPU | ZXC_PART(DMA), ZXC_PART(SPEED)},
    {0},
};
