/* The NextREG file, the resets and port decoding. */
#include "model/next/machine.h"
#include "tb/suites/next/tests.h"

enum { CONFIG_MODE = 0x07, PLUS3_MACHINE = 0x03, CODE_SLOT = 4, STACK_SLOT = 5 };

static bool device_has(const zxc_asm_text *source, unsigned number) {
    const zxc_next_register_info *info = zxc_next_describe_register((uint8_t)number);
    return !info->name || (source->parts & ZXC_NEXT_PART_BIT(info->part));
}

/* The bits that can be set without a reset, an NMI, a new core or the loss of the program's own memory. */
static unsigned harmless_bits(unsigned number) {
    switch (number) {
    case ZXC_NR_RESET: return 0x80;
    case ZXC_NR_MACHINE: return 0xF8;
    case ZXC_NR_CORE_BOOT: return 0x7F;
    case ZXC_NR_PAGING: return 0xFB;
    case ZXC_NR_ALT_ROM: return 0xF7;
    default: return 0xFF;
    }
}

static bool may_write(const zxc_asm_text *source, unsigned number) {
    return device_has(source, number) && number != ZXC_NR_SPEED && number != ZXC_NR_EXPANSION &&
           number != ZXC_NR_COPPER_CONTROL && number != ZXC_NR_MMU0 + CODE_SLOT && number != ZXC_NR_MMU0 + STACK_SLOT;
}

static void write_either_way(zxc_asm_text *source, unsigned number, unsigned value) {
    switch (zxc_pick(source, 3)) {
    case 0: zxc_emit_nextreg(source, number, value); break;
    case 1: zxc_emit(source, "ld a,$%02X : nextreg $%02X,a", value, number); break;
    default:
        zxc_emit_out(source, 0x243B, number);
        zxc_emit(source, "inc b : ld a,$%02X : out (c),a", value);
        break;
    }
}

static void read_all(zxc_asm_text *source) {
    zxc_emit_in(source, 0x243B);
    for (unsigned number = 0; number < ZXC_NR_COUNT; number++)
        zxc_emit_read_nextreg(source, number);
}

static void scramble(zxc_asm_text *source, bool read_back) {
    for (unsigned number = 0; number < ZXC_NR_COUNT; number++) {
        unsigned value = zxc_pick_byte(source);
        bool exists = zxc_next_describe_register((uint8_t)number)->name;
        for (unsigned pass = 0; may_write(source, number) && pass <= (read_back && exists); pass++) {
            write_either_way(source, number, (pass ? ~value : value) & harmless_bits(number));
            if (read_back)
                zxc_emit_read_nextreg(source, number);
        }
    }
}

static void defaults(zxc_asm_text *source) {
    zxc_emit_nextreg(source, ZXC_NR_SPEED, ZXC_NEXT_14MHZ);
    read_all(source);
}

/* Each bit is written both ways. The second reading shows a write that went to the wrong register. */
static void read_back(zxc_asm_text *source) {
    scramble(source, true);
    read_all(source);
}

static void soft_reset(zxc_asm_text *source) {
    zxc_emit(source, "again:");
    read_all(source);
    zxc_emit(source, "ld hl,resets_left : dec (hl) : jp m,finish");
    scramble(source, false);
    zxc_emit_out(source, 0x7FFD, zxc_pick_byte(source));
    zxc_emit_nextreg(source, ZXC_NR_EXPANSION, zxc_pick_byte(source) & 0x77);
    zxc_emit_nextreg(source, ZXC_NR_PERIPHERAL5, 0); /* no DivMMC at the restart */
    zxc_emit_nextreg(source, ZXC_NR_RESET, 0x01);
    zxc_emit(source, "jr $");
    zxc_emit_data(source, "resets_left: db 2");
    zxc_emit_data(source, "org 0");
    zxc_emit_data(source, "ld sp,$C000 : nextreg $07,%u : jp again", source->variant);
}

/* The reset finds every part at work, and the ports are read as well as the NextREGs. */
static void busy_reset(zxc_asm_text *source) {
    static const struct {
        uint16_t port;
        uint8_t value;
    } writes[] = {{0x00FE, 0x1F}, {0x00FF, 0x3F}, {0x7FFD, 0x1F}, {0xDFFD, 0x4F}, {0x1FFD, 0x1E}, {0xEFF7, 0x04},
                  {0x00E3, 0x4F}, {0x123B, 0xCA}, {0x123B, 0x17}, {0x103B, 0x00}, {0x113B, 0x00}, {0x00E7, 0xFE},
                  {0x153B, 0x40}, {0x133B, 0x00}, {0x133B, 0x00}, {0xFFFD, 0xFE}, {0xFFFD, 0x08}, {0xBFFD, 0x0F},
                  {0x00FB, 0xFF}, {0xBF3B, 0x3F}, {0xBF3B, 0x40}, {0xFF3B, 0x01}, {0x303B, 0xFF}, {0x183B, 0x85},
                  {0x183B, 0x10}, {0x000B, 0xA2}, {0x000B, 0xBB}, {0x000B, 0x06}, {0x000B, 0x7D}, {0x3FFD, 0x5A}};
    zxc_emit(source, "again: ld sp,$C000 : nextreg $07,%u", source->variant);
    for (size_t i = 0; i < G_N_ELEMENTS(writes); i++)
        zxc_emit_in(source, writes[i].port);
    zxc_emit(source, "ld hl,$1F00 : inc (hl) : ld h,$FF : inc (hl)");
    read_all(source);
    zxc_emit(source, "ld hl,resets_left : dec (hl) : jp m,finish");
    zxc_emit(source, "nextreg $08,$1E : nextreg $A0,$39 : nextreg $D8,1 : nextreg $44,$FF : nextreg $18,1 : nextreg "
                     "$19,1 : nextreg $1A,1 : nextreg $1B,1");
    for (size_t i = 0; i < G_N_ELEMENTS(writes); i++)
        zxc_emit_out(source, writes[i].port, writes[i].value);
    zxc_emit(source,
             "im 2 : nextreg $C0,$09 : nextreg $20,$CF : nextreg $02,$0C : nextreg $62,$C0 : nextreg $02,$1D : jr $");
    zxc_emit_data(source, "resets_left: db 1");
    zxc_emit_data(source, "org 0 : jp again");
}

/* What a reset leaves in the pointers that cannot be read shows in where the first writes go. */
static void hidden_defaults(zxc_asm_text *source) {
    zxc_emit(source, "ld bc,$FF3B : ld a,$E5 : out (c),a : nextreg $40,192");
    zxc_emit_read_nextreg(source, 0x41);
    zxc_emit(source, "nextreg $09,$10 : ld bc,$0557 : out (c),c : djnz $-2");
    zxc_emit_read_nextreg(source, 0x34);
    zxc_emit(source, "ld bc,$123B : ld a,$05 : out (c),a : ld hl,$1F10 : inc (hl) : xor a : out (c),a");
    zxc_emit(source, "nextreg $06,$08 : nextreg $03,7 : nextreg $04,5 : ld a,$C9 : ld ($66),a : nextreg $03,3 : "
                     "nextreg $02,$08 : nop");
    for (unsigned high = 0; high < 16; high++)
        zxc_emit_in(source, high << 12 | 0x3F);
}

static void hard_reset(zxc_asm_text *source) {
    zxc_emit_nextreg(source, ZXC_NR_RESET, 0x80);
    zxc_emit_read_nextreg(source, ZXC_NR_RESET);
    zxc_emit_nextreg(source, ZXC_NR_RESET, 0x02);
    zxc_emit(source, "jr $");
}

static void configuration_mode(zxc_asm_text *source) {
    static const uint8_t guarded[] = {ZXC_NR_PERIPHERAL2, ZXC_NR_PERIPHERAL5, ZXC_NR_CORE_BOOT};
    for (unsigned i = 0; i < 40; i++) {
        const unsigned number = ZXC_PICK_FROM(source, guarded), machine = zxc_pick_byte(source);
        zxc_emit_nextreg(source, ZXC_NR_MACHINE, machine | (zxc_pick(source, 2) ? CONFIG_MODE : 0));
        zxc_emit_read_nextreg(source, ZXC_NR_MACHINE);
        zxc_emit_nextreg(source, number, zxc_pick_byte(source) & harmless_bits(number));
        zxc_emit_read_nextreg(source, number);
        zxc_emit_nextreg(source, ZXC_NR_CONFIG_BANK, zxc_pick_byte(source));
        zxc_emit(source, "ld hl,$%04X : inc (hl)", 0x1F00 + 0x2000 * zxc_pick(source, 2));
    }
}

/* Configuration mode guards NextREG $11, and the board answers each change of it with a reset. */
static void video_timing(zxc_asm_text *source) {
    zxc_emit(source, "again: nextreg $%02X,$%02X", ZXC_NR_MACHINE, PLUS3_MACHINE);
    zxc_emit_nextreg(source, ZXC_NR_VIDEO_TIMING, zxc_pick_byte(source) | 1);
    zxc_emit_read_nextreg(source, ZXC_NR_VIDEO_TIMING);
    zxc_emit_read_nextreg(source, ZXC_NR_RESET);
    zxc_emit(source, "ld hl,timings_left : dec (hl) : jp m,finish");
    zxc_emit_nextreg(source, ZXC_NR_MACHINE, CONFIG_MODE);
    zxc_emit(source, "ld a,(hl) : xor $%02X : nextreg $%02X,a : jp again", zxc_pick_byte(source), ZXC_NR_VIDEO_TIMING);
    zxc_emit_data(source, "timings_left: db 8");
    zxc_emit_data(source, "org 0");
    zxc_emit_data(source, "jp again");
}

/* Those that other registers and ports are another way to. */
static void aliases(zxc_asm_text *source) {
    static const uint16_t ports[] = {0x00FF, 0x123B, 0x7FFD};
    static const uint8_t numbers[] = {ZXC_NR_DISPLAY, ZXC_NR_LINE_INTERRUPT, ZXC_NR_INTERRUPT_ENABLE};
    zxc_emit_nextreg(source, ZXC_NR_PERIPHERAL3, ZXC_NR08_TIMEX_READ);
    for (unsigned i = 0; i < 24; i++) {
        unsigned port = ZXC_PICK_FROM(source, ports);
        unsigned number = ZXC_PICK_FROM(source, numbers);
        if (zxc_pick(source, 2))
            zxc_emit_out(source, port, zxc_pick_byte(source) & (port == 0x00FF ? 0xFF : 0x1B));
        else
            zxc_emit_nextreg(source, number, zxc_pick_byte(source));
        for (size_t each = 0; each < G_N_ELEMENTS(numbers); each++)
            zxc_emit_read_nextreg(source, numbers[each]);
        zxc_emit_in(source, 0x00FF);
        zxc_emit_in(source, 0x123B);
    }
}

/* A port of the machine, often with one address bit turned over. */
static unsigned pick_port(zxc_asm_text *source) {
    static const uint16_t ports[] = {0x00FE, 0x00FF, 0x7FFD, 0xDFFD, 0x1FFD, 0xEFF7, 0x0FFD, 0x3FFD, 0x243B, 0x253B,
                                     0x103B, 0x113B, 0x123B, 0x133B, 0x143B, 0x153B, 0x163B, 0x183B, 0x1B3B, 0x1C3B,
                                     0xBF3B, 0xFF3B, 0x000B, 0x006B, 0xFFFD, 0xBFFD, 0xBFF5, 0x00E7, 0x00EB, 0x00E3,
                                     0xFBDF, 0xFFDF, 0xFADF, 0x001F, 0x0037, 0x00DF, 0x303B, 0x003F, 0x00BF, 0x00F1};
    unsigned port = ZXC_PICK_FROM(source, ports);
    return zxc_pick(source, 2) ? port : port ^ 1U << zxc_pick(source, 16);
}

static void pick_enables(zxc_asm_text *source, unsigned first) {
    for (unsigned i = 0; i < 4; i++) {
        unsigned often = zxc_pick_byte(source);
        zxc_emit_nextreg(source, first + i, often | zxc_pick_byte(source));
    }
}

static void decode_reads(zxc_asm_text *source) {
    zxc_emit_out(source, 0x00FF, 0x40);
    zxc_emit_nextreg(source, ZXC_NR_PERIPHERAL3, ZXC_NR08_TIMEX_READ);
    for (unsigned round = 0; round < 12; round++) {
        for (unsigned i = 0; i < 40; i++)
            zxc_emit_in(source, pick_port(source));
        pick_enables(source, ZXC_NR_PORT_ENABLES);
    }
}

static void write_and_show(zxc_asm_text *source) {
    static const uint16_t ports[] = {0x7FFD, 0xDFFD, 0x1FFD, 0xEFF7, 0x123B, 0x00FF, 0x3FFD, 0x7FF1, 0xDFF9};
    unsigned port = ZXC_PICK_FROM(source, ports);
    port ^= zxc_pick(source, 2) ? 1U << (2 + zxc_pick(source, 14)) : 0;
    /* Neither all-RAM paging nor Layer 2 over the program. */
    zxc_emit_out(source, port, zxc_pick_byte(source) & 0x5E);
    zxc_emit(source, "call show");
}

static void add_show(zxc_asm_text *source) {
    zxc_emit_data(source, "show: ld bc,$243B : ld a,$8E : out (c),a : inc b : in a,(c)");
    zxc_emit_data(source, "dec b : ld a,$69 : out (c),a : inc b : in a,(c)");
    zxc_emit_data(source, "ld a,($0000) : ld a,($C000) : ret");
}

static void decode_writes(zxc_asm_text *source) {
    for (unsigned round = 0; round < 12; round++) {
        for (unsigned i = 0; i < 12; i++)
            write_and_show(source);
        pick_enables(source, ZXC_NR_PORT_ENABLES);
    }
    add_show(source);
}

/* The display timing changes the decoding, and the length of the interrupt's pulse. */
static void decode_in_timing(zxc_asm_text *source) {
    zxc_emit_timing(source);
    zxc_emit_nextreg(source, ZXC_NR_RAISE_INTERRUPT, 0x80);
    zxc_emit_delay(source, 50);
    zxc_emit_nextreg(source, ZXC_NR_SPEED, ZXC_NEXT_28MHZ);
    decode_reads(source);
    decode_writes(source);
}

/* Each enable is turned off alone, by each of the two masks. */
static void enables(zxc_asm_text *source) {
    static const uint16_t ports[ZXC_ENABLE_ALWAYS] = {
        0x00FF, 0x7FFD, 0xDFFD, 0x1FFD, 0x0FFD, 0x006B, 0x001F, 0x0037, 0x00E3, 0x003F, 0x103B, 0x00EB, 0x153B, 0xFBDF,
        0x303B, 0x123B, 0xFFFD, 0,      0,      0,      0,      0,      0,      0x00DF, 0xFF3B, 0x000B, 0xEFF7, 0x183B};
    zxc_emit_nextreg(source, ZXC_NR_PERIPHERAL3, ZXC_NR08_TIMEX_READ);
    for (unsigned first = ZXC_NR_PORT_ENABLES; first <= ZXC_NR_EXPANSION_ENABLES; first += 4) {
        for (unsigned bit = 0; bit < ZXC_ENABLE_ALWAYS; bit++) {
            bool pages = (bit >= ZXC_ENABLE_7FFD && bit <= ZXC_ENABLE_1FFD) || bit == ZXC_ENABLE_EFF7;
            for (unsigned on = 0; ports[bit] && on < 2; on++) {
                zxc_emit_nextreg(source, first + bit / 8, on ? 0xFF : 0xFF ^ 1U << bit % 8);
                if (pages || bit == ZXC_ENABLE_TIMEX || bit == ZXC_ENABLE_LAYER2) {
                    zxc_emit_out(source, ports[bit], first == ZXC_NR_PORT_ENABLES ? 0x0E : 0x00);
                    zxc_emit(source, "call show");
                }
                zxc_emit_in(source, ports[bit]);
            }
        }
        zxc_emit_nextreg(source, ZXC_NR_EXPANSION, ZXC_NR80_ENABLE);
    }
    add_show(source);
}

const zxc_next_test zxc_next_register_tests[] = {
    {"nextreg/defaults", defaults, ZXC_ONCE, ZXC_PART(NEXTREG), ZXC_PART(SPEED)},
    {"nextreg/read-back", read_back, ZXC_AT_EACH_SPEED, ZXC_PART(NEXTREG), 0},
    {"nextreg/aliases", aliases, ZXC_AT_EACH_SPEED, ZXC_PART(NEXTREG), ZXC_PART(PAGING)},
    {"nextreg/configuration-mode", configuration_mode, ZXC_ONCE, ZXC_PART(NEXTREG), ZXC_PART(PAGING)},
    {"nextreg/video-timing", video_timing, ZXC_ONCE, ZXC_PART(NEXTREG), ZXC_PART(PAGING)},
    {"nextreg/soft-reset", soft_reset, ZXC_AT_EACH_SPEED, ZXC_PART(NEXTREG), ZXC_PART(PAGING)},
    {"nextreg/hidden-defaults", hidden_defaults, ZXC_ONCE, ZXC_PART(NEXTREG), ZXC_NEXT_ALL_PARTS},
    {"nextreg/busy-reset", busy_reset, ZXC_AT_EACH_SPEED, ZXC_PART(NEXTREG), ZXC_NEXT_ALL_PARTS},
    {"nextreg/hard-reset", hard_reset, ZXC_ONCE, ZXC_PART(NEXTREG), 0},
    {"ports/reads", decode_reads, ZXC_AT_EACH_SPEED, ZXC_PART(PORTS), 0},
    {"ports/writes", decode_writes, ZXC_AT_EACH_SPEED, ZXC_PART(PORTS), ZXC_PART(PAGING)},
    {"ports/timing", decode_in_timing, ZXC_IN_EACH_MODEL, ZXC_PART(PORTS),
     ZXC_PART(PAGING) | ZXC_PART(RASTER) | ZXC_PART(SPEED)},
    {"ports/enables", enables, ZXC_ONCE, ZXC_PART(PORTS), ZXC_PART(PAGING)},
    {0},
};
