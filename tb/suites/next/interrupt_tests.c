/* The CTC, the interrupt controller and the NMI. */
#include "model/next/machine.h"
#include "tb/suites/next/tests.h"

enum { CTC_PORT = 0x183B, CONTROL = 0x01, RESET = 0x02, CONSTANT = 0x04, COUNTER = 0x40, INTERRUPT = 0x80 };
enum { RAISABLE = 0xCF };

static unsigned channel_port(unsigned channel) {
    return CTC_PORT + (channel << 8);
}

static void program_channel(zxc_asm_text *source, unsigned channel, unsigned control, unsigned constant) {
    zxc_emit_out(source, channel_port(channel), control | CONTROL | CONSTANT);
    zxc_emit(source, "ld a,%u : out (c),a", constant);
}

static void read_channel(zxc_asm_text *source, unsigned channel, unsigned times) {
    zxc_emit(source, "ld bc,$%04X : ld d,%u", channel_port(channel), times);
    zxc_emit(source, "in a,(c) : dec d : jr nz,$-3");
}

/* With the CPU deaf to them, interrupts still show on INT, to the clock. */
static void timers(zxc_asm_text *source) {
    zxc_emit_nextreg(source, ZXC_NR_INTERRUPT_ENABLE, 0);
    for (unsigned i = 0; i < 8; i++) {
        zxc_begin_round(source);
        bool slow = i >= 4;
        program_channel(source, i % 4, INTERRUPT | RESET | (slow ? 0x20 : 0), 1 + zxc_pick(source, slow ? 3 : 40));
        read_channel(source, i % 4, 4U << source->variant);
        zxc_emit_read_nextreg(source, ZXC_NR_INTERRUPT_STATUS + 1);
        zxc_emit_out(source, channel_port(i % 4), CONTROL | RESET);
        zxc_emit_nextreg(source, ZXC_NR_INTERRUPT_STATUS + 1, 0xFF);
    }
    program_channel(source, 0, RESET, 0);
    read_channel(source, 0, 4);
}

static void cascade(zxc_asm_text *source) {
    zxc_emit_nextreg(source, ZXC_NR_INTERRUPT_ENABLE, 0);
    for (unsigned first = 0; first < ZXC_CTC_CHANNELS; first++) {
        zxc_begin_round(source);
        for (unsigned i = ZXC_CTC_CHANNELS; i-- > 1;) {
            unsigned mode =
                i == 3 && first % 2 ? 0x08 : COUNTER; /* the last may be a timer that waits for its trigger */
            unsigned edge = zxc_pick(source, 2) << 4;
            program_channel(source, (first + i) % 4, RESET | mode | edge | (i == 3 ? INTERRUPT : 0),
                            2 + zxc_pick(source, 2));
        }
        program_channel(source, first, RESET, 2 + zxc_pick(source, 4));
        for (unsigned i = 0; i < ZXC_CTC_CHANNELS; i++)
            read_channel(source, (first + i) % 4, 2U << source->variant);
    }
}

static void ctc_at_random(zxc_asm_text *source) {
    zxc_emit_nextreg(source, ZXC_NR_INTERRUPT_ENABLE, 0);
    for (unsigned i = 0; i < 200; i++) {
        zxc_begin_round(source);
        unsigned channel = zxc_pick(source, 16) ? zxc_pick(source, 4) : 4 + zxc_pick(source, 4);
        unsigned value = zxc_pick_byte(source);
        switch (zxc_pick(source, 8)) {
        case 0: zxc_emit_nextreg(source, ZXC_NR_INTERRUPT_ENABLE + 1, value); break;
        case 1: zxc_emit_read_nextreg(source, ZXC_NR_INTERRUPT_ENABLE + 1); break;
        case 2:
        case 3: zxc_emit_out(source, channel_port(channel), value); break;
        default: program_channel(source, channel, value, zxc_pick(source, 12)); break;
        }
        zxc_emit_in(source, channel_port(zxc_pick(source, 2) ? channel : zxc_pick(source, 4)));
    }
}

static void read_status(zxc_asm_text *source) {
    static const uint8_t status[] = {ZXC_NR_RAISE_INTERRUPT, ZXC_NR_INTERRUPT_STATUS, ZXC_NR_INTERRUPT_STATUS + 1};
    zxc_emit_read_nextreg(source, ZXC_PICK_FROM(source, status));
}

static void pulses(zxc_asm_text *source) {
    zxc_emit_nextreg(source, ZXC_NR_INTERRUPT_ENABLE, 0);
    zxc_emit_vectors(source, "handler");
    for (unsigned i = 0; i < 24; i++) {
        zxc_begin_round(source);

        zxc_emit(source, "%s", i % 3 ? "di" : "ei");
        zxc_emit_nextreg(source, ZXC_NR_RAISE_INTERRUPT, 1U << i % 8);
        zxc_emit_jitter(source);
        read_status(source);
        zxc_emit_nextreg(source, ZXC_NR_INTERRUPT_STATUS + i % 2, zxc_pick_byte(source));
        read_status(source);
    }
    zxc_emit_data(source, "handler: ret");
}

static void use_chain(zxc_asm_text *source, const char *handler) {
    zxc_emit_vectors(source, handler);
    zxc_emit_nextreg(source, ZXC_NR_INTERRUPT_ENABLE, 0);
    zxc_emit_nextreg(source, ZXC_NR_INTERRUPT_CONTROL,
                     (zxc_pick_byte(source) & ZXC_NRC0_VECTOR) | ZXC_NRC0_HARDWARE_IM2);
}

static void priorities(zxc_asm_text *source) {
    use_chain(source, "handler");
    for (unsigned i = 0; i < 12; i++) {
        zxc_begin_round(source);
        zxc_emit_nextreg(source, ZXC_NR_RAISE_INTERRUPT, i ? zxc_pick_byte(source) : RAISABLE);
        read_status(source);
        zxc_emit(source, "ei : nop : nop : di");
        zxc_emit_nextreg(source, ZXC_NR_INTERRUPT_STATUS + i % 2, 0xFF);
    }
    zxc_emit_data(source, "handler: ei : reti");
}

/* The handler returns with RET, so sources stay in service until the test itself runs a RETI, or a likeness of one. */
static void nesting(zxc_asm_text *source) {
    static const char *const returns[] = {"reti",
                                          "reti",
                                          "reti",
                                          "retn",
                                          "db $CB,$ED,$4D : ret",
                                          "db $DD : reti",
                                          "ld bc,$4DED : ret",
                                          "db $ED,$5D",
                                          "db $ED,$ED,$4D : ret"};
    static const char *const modes[] = {"im 0", "im 1", "db $ED,$7E", "db $ED,$6E", "db $ED,$76"};
    use_chain(source, "handler");
    for (unsigned i = 0; i < 150; i++) {
        zxc_begin_round(source);
        switch (zxc_pick(source, 10)) {
        case 0:
        case 1: zxc_emit_nextreg(source, ZXC_NR_RAISE_INTERRUPT, 1U << zxc_pick(source, 8)); break;
        case 2: read_status(source); break;
        case 3: zxc_emit_nextreg(source, ZXC_NR_INTERRUPT_STATUS + zxc_pick(source, 2), 0xFF); break;
        case 4:
            zxc_emit(source, "%s", ZXC_PICK_FROM(source, modes));
            zxc_emit_nextreg(source, ZXC_NR_RAISE_INTERRUPT, zxc_pick_byte(source) & 0x41);
            zxc_emit_read_nextreg(source, ZXC_NR_INTERRUPT_CONTROL);
            zxc_emit(source, "im 2");
            break;
        case 5: zxc_emit(source, "nextreg $C0,%u : nextreg $C0,$A1", zxc_pick(source, 4) ? 1U : 0U); break;
        default: zxc_emit(source, "call return%u", zxc_pick(source, G_N_ELEMENTS(returns))); break;
        }
        zxc_emit(source, "%s", zxc_pick(source, 2) ? "ei : nop : di" : "nop");
    }
    zxc_emit_data(source, "handler: ret");
    for (size_t i = 0; i < G_N_ELEMENTS(returns); i++)
        zxc_emit_data(source, "return%zu: %s", i, returns[i]);
}

/* The controller decodes RETI, RETN and IM for itself, so it must not be misled by what only looks like them. */
static void look_alikes(zxc_asm_text *source) {
    static const char *const runs[] = {
        "db $DD,$FD,$ED,$4D",   "db $FD,$DD,$00,$ED,$4D", "db $DD,$DD,$FD,$ED,$4D", "db $CB,$CB,$ED,$4D",
        "db $CB,$DD,$ED,$4D",   "db $ED,$CB,$ED,$4D",     "db $ED,$DD,$ED,$4D",     "db $4D : ret",
        "db $ED,$44,$4D : ret", "db $FD,$ED,$56 : ret",   "db $CB,$ED,$56 : ret",   "db $ED,$16 : ret",
        "db $ED,$D6 : ret",     "db $ED,$57 : ret",       "db $ED,$66 : ret",       "db $ED,$45"};
    use_chain(source, "handler");
    for (size_t i = 0; i < G_N_ELEMENTS(runs); i++) {
        zxc_begin_round(source);
        zxc_emit(source, "nextreg $C0,0 : nextreg $C0,1 : im 2 : nextreg $20,$41 : ei : nop : nop : di");
        zxc_emit(source, "call $+5 : jr after%zu : %s", i, runs[i]);
        zxc_emit(source, "after%zu:", i);
        zxc_emit_read_nextreg(source, ZXC_NR_INTERRUPT_CONTROL);
    }
    zxc_emit_data(source, "handler: ret");
}

/* Outside IM 2 the chain neither answers an acknowledge nor heeds RETI, and the ULA falls back on a pulse. */
static void other_modes(zxc_asm_text *source) {
    use_chain(source, "handler");
    for (unsigned mode = 0; mode < 2; mode++) {
        zxc_emit(source, "im %u : nextreg $20,$41 : ei : nop : nop : di", mode);
        zxc_emit(source, "im 2 : ei : nop : nop : di : im %u : call leave : im 2 : ei : nop : nop : di", mode);
        zxc_emit(source, "call leave : ei : nop : nop : di : call leave");
    }
    zxc_emit_data(source, "handler: ret");
    zxc_emit_data(source, "leave: reti");
    zxc_emit_data(source, "org $38 : ret");
}

static void real_sources(zxc_asm_text *source) {
    unsigned ticks = 8U >> source->variant;
    use_chain(source, "handler");
    zxc_emit_nextreg(source, ZXC_NR_LINE_INTERRUPT_LOW, 5);
    zxc_emit_nextreg(source, ZXC_NR_INTERRUPT_ENABLE, 0x03);
    for (unsigned channel = 0; channel < ZXC_CTC_CHANNELS; channel++)
        program_channel(source, channel, (channel == 2 ? 0 : INTERRUPT) | RESET, (22 + zxc_pick(source, 9)) * ticks);
    zxc_emit(source, "ei");
    zxc_emit_delay(source, 8000 / ticks);
    read_status(source);
    zxc_emit_data(source, "handler: ei : nop : reti");
}

/* With the Multiface's ports off its button still raises an NMI, whose handler is then in the ROM. */
static void use_rom_handler(zxc_asm_text *source) {
    zxc_emit_nextreg(source, ZXC_NR_PERIPHERAL2, 0x08);
    zxc_emit_nextreg(source, ZXC_NR_PORT_ENABLES + 1, 0xFD);
    zxc_emit_data(source, "leave: retn");
    zxc_emit_data(source, "org $66");
    zxc_emit_data(source, "jp (ix)");
}

static void stackless(zxc_asm_text *source) {
    static const char *const endings[] = {"db $ED,$55", "db $ED,$5D", "db $ED,$65", "db $ED,$6D",
                                          "db $ED,$75", "db $ED,$7D", "reti",       "ret"};
    use_rom_handler(source);
    for (unsigned i = 0; i < 24; i++) {
        zxc_begin_round(source);
        zxc_emit_nextreg(source, ZXC_NR_INTERRUPT_CONTROL, zxc_pick(source, 4) ? ZXC_NRC0_STACKLESS_NMI : 0);
        zxc_emit(source, "ld ix,handler%u : ld sp,$C000", i);
        zxc_emit_nextreg(source, ZXC_NR_RESET, 0x08);
        zxc_emit(source, "nop : nop : jr back%u", i);
        zxc_emit(source, "handler%u:", i);
        zxc_emit_read_nextreg(source, ZXC_NR_NMI_RETURN_LOW);
        zxc_emit_read_nextreg(source, ZXC_NR_NMI_RETURN_HIGH);
        if (zxc_pick(source, 6) == 0)
            zxc_emit(source, "nextreg $C0,0 : nextreg $C0,8");
        /* The stack and the registers both lead on, by different ways. */
        zxc_emit(source, "pop hl : ld hl,back%u-1 : push hl", i);
        zxc_emit(source, "nextreg $C2,back%u & 255 : nextreg $C3,back%u / 256", i, i);
        zxc_emit(source, "%s", i < 12 ? "retn" : ZXC_PICK_FROM(source, endings));
        zxc_emit(source, "nop");
        zxc_emit(source, "back%u: nextreg $C2,again%u & 255 : nextreg $C3,again%u / 256 : call leave : nop", i, i, i);
        zxc_emit(source, "again%u:", i);
    }
}

static void io_traps(zxc_asm_text *source) {
    use_rom_handler(source);
    zxc_emit(source, "ld ix,leave");
    for (unsigned i = 0; i < 24; i++) {
        zxc_begin_round(source);
        unsigned port = zxc_pick(source, 2) ? 0x2FFD : 0x3FFD;
        zxc_emit_nextreg(source, ZXC_NR_IO_TRAPS, zxc_pick(source, 5) != 0);
        if (zxc_pick(source, 2))
            zxc_emit_in(source, port);
        else
            zxc_emit_out(source, port, zxc_pick_byte(source));
        zxc_emit_read_nextreg(source, ZXC_NR_RESET);
        zxc_emit_read_nextreg(source, ZXC_NR_IO_TRAP_DATA);
        zxc_emit_read_nextreg(source, ZXC_NR_IO_TRAP_CAUSE);
        zxc_emit_nextreg(source, ZXC_NR_RESET, zxc_pick(source, 2) << 4);
    }
}

/* Requests come from the copper and the expansion bus too, and while an earlier NMI is being served. */
static void every_request(zxc_asm_text *source) {
    static const uint16_t traps[] = {0x2FFD, 0x3FFD, 0x3FF1, 0x3FF9};
    zxc_emit(source,
             "nextreg $06,$18 : nextreg $D8,1 : nextreg $03,7 : nextreg $04,5 : ld a,$C9 : ld ($66),a : nextreg $03,3");
    for (unsigned i = 0; i < 100; i++) {
        const unsigned value = zxc_pick_byte(source);
        switch (zxc_pick(source, 8)) {
        case 0:
            zxc_emit(source,
                     "nextreg $62,0 : nextreg $61,0 : nextreg $63,2 : nextreg $63,$%02X : nextreg $63,$FF : nextreg "
                     "$63,$FF : nextreg $62,$40",
                     value & 0x1C);
            break;
        case 1: zxc_emit_nextreg(source, ZXC_NR_EXPANSION, value & (ZXC_NR80_ENABLE | ZXC_NR80_NO_MEMORY)); break;
        case 2: zxc_emit(source, "nop : nop : nop ;! nmi at here for 3"); break;
        case 3: zxc_emit_in(source, ZXC_PICK_FROM(source, traps)); break;
        case 4:
        case 5: zxc_emit_out(source, ZXC_PICK_FROM(source, traps), value & 0x07); break;
        default: zxc_emit(source, "call leave : nextreg $02,0"); break;
        }
        zxc_emit_read_nextreg(source,
                              (const unsigned[]){ZXC_NR_RESET, ZXC_NR_IO_TRAP_DATA, ZXC_NR_IO_TRAP_CAUSE}[i % 3]);
    }
    zxc_emit_data(source, "leave: retn");
    zxc_emit_data(source, "org $66 : ret");
}

static void expansion_bus(zxc_asm_text *source) {
    zxc_emit(source, ";! nmi about every 300 times 8 for 2..60 seed %u", zxc_pick_byte(source));
    zxc_emit(source, ";! int about every 250 times 8 for 2..30 seed %u", zxc_pick_byte(source));
    zxc_emit(source, ";! wait about every 90 times 30 for 1..3 seed %u", zxc_pick_byte(source));
    use_rom_handler(source);
    zxc_emit(source, "ld ix,leave : im 1");
    zxc_emit_nextreg(source, ZXC_NR_EXPANSION, ZXC_NR80_ENABLE);
    for (unsigned i = 0; i < 16; i++) {
        zxc_emit_nextreg(source, ZXC_NR_EXPANSION_CONTROL, zxc_pick(source, 2) << 5);
        zxc_emit_nextreg(source, ZXC_NR_INTERRUPT_ENABLE, zxc_pick(source, 4) ? 0x80 : 0);
        zxc_emit(source, "ei");
        zxc_emit_delay(source, 150);
    }
    zxc_emit_data(source, "org $38");
    zxc_emit_data(source, "ret");
}

const zxc_next_test zxc_next_interrupt_tests[] = {
    {"ctc/timers", timers, ZXC_AT_EACH_SPEED, ZXC_PART(CTC), 0},
    {"ctc/cascade", cascade, ZXC_AT_EACH_SPEED, ZXC_PART(CTC), 0},
    {"ctc/random", ctc_at_random, ZXC_AT_EACH_SPEED, ZXC_PART(CTC), 0},
    {"im2/pulses", pulses, ZXC_AT_EACH_SPEED, ZXC_PART(IM2), 0},
    {"im2/priorities", priorities, ZXC_AT_EACH_SPEED, ZXC_PART(IM2), 0},
    {"im2/nesting", nesting, ZXC_AT_EACH_SPEED, ZXC_PART(IM2), 0},
    {"im2/look-alikes", look_alikes, ZXC_ONCE, ZXC_PART(IM2), 0},
    {"im2/other-modes", other_modes, ZXC_ONCE, ZXC_PART(IM2), 0},
    {"pairs/im2-ctc", real_sources, ZXC_AT_EACH_SPEED, ZXC_PART(IM2) | ZXC_PART(CTC), ZXC_PART(RASTER)},
    {"nmi/stackless", stackless, ZXC_AT_EACH_SPEED, ZXC_PART(NMI), 0},
    {"nmi/io-traps", io_traps, ZXC_AT_EACH_SPEED, ZXC_PART(NMI), 0},
    {"nmi/every-request", every_request, ZXC_FOUR_TIMES, ZXC_PART(NMI),
     ZXC_PART(COPPER) | ZXC_PART(MULTIFACE) | ZXC_PART(DIVMMC) | ZXC_PART(EXPANSION)},
    {"nmi/expansion-bus", expansion_bus, ZXC_ONCE, ZXC_PART(NMI), 0},
    {0},
};
