/* The DMA, alone and with the parts that it meets. */
#include "model/next/machine.h"
#include "tb/suites/next/tests.h"

enum { ZXN_PORT = 0x6B, Z80_PORT = 0x0B, DOWN = 0, UP = 1, FIXED = 2 };
enum { LOAD = 0xCF, CONTINUE = 0xD3, ENABLE = 0x87, DISABLE = 0x83, READ_MASK = 0xBB, START_READS = 0xA7 };

typedef struct {
    unsigned address, step, timing;
    bool is_io;
} end;

typedef struct {
    unsigned port;
    end from, to;
    bool from_b, burst, restart;
    unsigned length, prescaler;
} transfer;

static void send(zxc_asm_text *source, unsigned port, unsigned value) {
    zxc_emit(source, "ld a,$%02X : out ($%02X),a", value, port);
}

static unsigned describe(const end *side) {
    return 0x40 | side->step << 4 | (side->is_io ? 0x08U : 0);
}

/* Everything up to LOAD. */
static void program(zxc_asm_text *source, const transfer *t) {
    const end *a = t->from_b ? &t->to : &t->from;
    const end *b = t->from_b ? &t->from : &t->to;
    unsigned label = zxc_new_label(source);
    zxc_emit(source, "ld hl,dma%u : ld bc,(dma%u_end-dma%u)*256+$%02X : otir", label, label, label, t->port);
    zxc_emit_data(source, "dma%u: db $%02X,$%02X", label, DISABLE, t->from_b ? 0x79 : 0x7D);
    zxc_emit_data(source, "dw $%04X,%u", a->address, t->length);
    zxc_emit_data(source, "db $%02X,%u, $%02X,$%02X,%u", describe(a) | 0x04, a->timing, describe(b), b->timing | 0x20,
                  t->prescaler);
    zxc_emit_data(source, "db $%02X,$%02X,$%02X, $%02X, $%02X", t->burst ? 0xCD : 0xAD, b->address & 0xFF,
                  b->address >> 8, t->restart ? 0xA2 : 0x82, LOAD);
    zxc_emit_data(source, "dma%u_end:", label);
}

static void start(zxc_asm_text *source, const transfer *t) {
    program(source, t);
    send(source, t->port, ENABLE);
}

static void read_registers(zxc_asm_text *source, unsigned port, unsigned count) {
    zxc_emit(source, "ld bc,$%02X%02X", count, port);
    zxc_emit(source, "in a,(c) : djnz $-2");
}

static transfer pick_copy(zxc_asm_text *source) {
    static const uint16_t sources[] = {0x8020, 0x8040, 0x5F80, 0xDFF8, 0x1000};
    static const uint16_t destinations[] = {0x5F80, 0xDFF8, 0xE100, 0xB000, 0x1000};
    transfer t = {.port = zxc_pick(source, 2) ? ZXN_PORT : Z80_PORT};
    t.from.address = ZXC_PICK_FROM(source, sources);
    t.from.step = zxc_pick(source, 4);
    t.from.timing = zxc_pick(source, 4);
    t.to.address = ZXC_PICK_FROM(source, destinations);
    t.to.step = zxc_pick(source, 4);
    t.to.timing = zxc_pick(source, 4);
    t.from_b = zxc_pick(source, 2);
    t.burst = zxc_pick(source, 2);
    t.length = zxc_pick(source, 12);
    return t;
}

static void copies(zxc_asm_text *source) {
    zxc_emit_nextreg(source, ZXC_NR_MMU0 + 7, ZXC_NEXT_BANK7_PAGE);
    for (unsigned i = 0; i < 24; i++) {
        zxc_begin_round(source);
        transfer t = pick_copy(source);
        t.length += i == 0 ? 0x100 : 0;
        start(source, &t);
        zxc_emit_jitter(source);
        if (zxc_pick(source, 3) == 0) {
            send(source, t.port, CONTINUE);
            send(source, t.port, zxc_pick(source, 2) ? ENABLE : 0xC0);
        }
        zxc_emit(source, "nop : nop");
        read_registers(source, t.port, 7);
    }
}

static void to_and_from_ports(zxc_asm_text *source) {
    zxc_emit_out(source, 0x243B, 0x7F);
    for (unsigned i = 0; i < 20; i++) {
        zxc_begin_round(source);
        transfer t = pick_copy(source);
        end *port = i % 2 ? &t.from : &t.to;
        *port = (end){i % 4 < 2 ? 0x253B : 0x243B, FIXED, i / 4 % 4, true};
        start(source, &t);
        zxc_emit(source, "nop : nop");
        zxc_emit_in(source, 0x243B);
        zxc_emit_read_nextreg(source, 0x7F);
    }
}

static void commands(zxc_asm_text *source) {
    static const uint8_t singles[] = {0xC3, 0xC7, 0xCB, LOAD, CONTINUE, 0xBF, 0x8B, START_READS, 0xB3, 0xAF, DISABLE};
    transfer t = {ZXN_PORT, {0x8000, UP, 2, false}, {0xC100, UP, 0, false}, .length = 3};
    program(source, &t);
    for (unsigned i = 0; i < 100; i++) {
        zxc_begin_round(source);
        unsigned port = zxc_pick(source, 2) ? ZXN_PORT : Z80_PORT;
        unsigned flags = zxc_pick(source, 4);
        switch (zxc_pick(source, 7)) {
        case 0:
            send(source, port, READ_MASK);
            send(source, port, zxc_pick_byte(source));
            break;
        case 1: send(source, port, ENABLE); break;
        case 2: /* WR0 with some of its parameters: port A's low byte, and the length's */
            send(source, port, 0x05 | (flags & 1) << 3 | (flags & 2) << 4);
            for (unsigned follow = (flags + 1) / 2; follow; follow--)
                send(source, port, zxc_pick(source, 6));
            break;
        case 3: /* WR3 with its mask and match bytes, which would be commands if they were not taken */
            send(source, port, 0x80 | flags << 3);
            for (unsigned follow = (flags + 1) / 2; follow; follow--)
                send(source, port, ENABLE);
            break;
        default: send(source, port, ZXC_PICK_FROM(source, singles)); break;
        }
        zxc_emit(source, "nop : nop");
        read_registers(source, port, 1 + zxc_pick(source, 4));
    }
}

/* Sends a base byte, and a parameter for each of the flags that it has. */
static void send_group(zxc_asm_text *source, unsigned base, unsigned flags, const unsigned *parameters) {
    g_autoptr(GString) line = g_string_new(NULL);
    g_string_printf(line, "ld a,$%02X : out (c),a", base);
    for (; flags; flags >>= 1, parameters++)
        if (flags & 1)
            g_string_append_printf(line, " : ld a,$%02X : out (c),a", *parameters);
    zxc_emit(source, "%s", line->str);
}

/* Each write register with any of its parameters. Addresses stay in the top 16 KB, and transfers stay short. */
static void send_any_group(zxc_asm_text *source) {
    static const uint8_t idle_commands[] = {0xAB, 0xA3, 0xB7, 0xAF, 0xB3, 0x93, 0xC2,
                                            0x86, 0xC7, 0xCB, 0xC3, 0x8B, 0xBF};
    const unsigned low = zxc_pick_byte(source), high = 0xD0 + zxc_pick(source, 0x20), flags = zxc_pick(source, 16);
    const unsigned value = zxc_pick_byte(source), length = zxc_pick(source, 6), timing = zxc_pick_byte(source);
    switch (zxc_pick(source, 8)) {
    case 0:
    case 1:
        send_group(source, flags << 3 | (value & 4) | (1 + value % 3), flags, (unsigned[]){low, high, length, 0});
        break;
    case 2:
    case 3: /* WR1 or WR2. A DMA that takes no prescaler for port A takes that byte as a WR2, which is safe. */
        send_group(source, value & 0x74, value & 0x40 ? 1 | (timing >> 4 & 2) : 0, (unsigned[]){timing, 0});
        break;
    case 4: send_group(source, 0x80 | (value & 0x3C), value >> 3 & 3, (unsigned[]){ENABLE, ENABLE}); break;
    case 5:
        send_group(source, 0x81 | (value & (flags & 3 ? 0x70 : 0x60)) | (flags & 3) << 2, flags & 3,
                   (unsigned[]){low, high});
        break;
    case 6: send_group(source, 0x82 | (value & 0x18), 0, NULL); break;
    default: send_group(source, ZXC_PICK_FROM(source, idle_commands), 0, NULL); break;
    }
}

static void parameters(zxc_asm_text *source) {
    program(source, &(transfer){ZXN_PORT, {0xD000, UP, 2, false}, {0xE000, UP, 0, false}, .length = 3});
    for (unsigned i = 0; i < 60; i++) {
        zxc_begin_round(source);
        zxc_emit(source, "ld c,$%02X", zxc_pick(source, 2) ? ZXN_PORT : Z80_PORT);
        for (unsigned groups = 0; groups < 4; groups++)
            send_any_group(source);
        zxc_emit(source, "ld a,$%02X : out (c),a : ld a,$%02X : out (c),a : nop : nop", LOAD, ENABLE);
        zxc_emit(source, "ld b,7 : in a,(c) : djnz $-2");
    }
    /* A WR4 that announces the interrupt byte alone. */
    zxc_emit(source, "ld a,$91 : out (c),a : ld a,$%02X : out (c),a : out (c),a : in a,(c)", START_READS);
}

/* With no timing, no WR5 and no mask, the values of a reset hold. */
static void defaults(zxc_asm_text *source) {
    zxc_emit(source, "ld hl,$+10 : ld bc,$0C6B : otir : jr $+14 : db $7D,0,$80,3,0,$14,$10,$AD,0,$C0,$%02X,$%02X", LOAD,
             ENABLE);
    read_registers(source, ZXN_PORT, 8);
}

/* Every mask, from its start and after each way of starting again. No two registers hold the same byte. */
static void read_masks(zxc_asm_text *source) {
    zxc_emit_nextreg(source, ZXC_NR_SPEED, ZXC_NEXT_28MHZ);
    start(source, &(transfer){ZXN_PORT, {0x8020, UP, 2, false}, {0xE140, UP, 2, false}, .length = 0x102});
    zxc_emit(source, "ld de,$%02X00 : ld c,$%02X", READ_MASK, ZXN_PORT);
    zxc_emit(source, "mask: out (c),d : out (c),e : ld b,9 : in a,(c) : djnz $-2");
    zxc_emit(source, "ld a,$%02X : out (c),a : in a,(c) : in a,(c)", START_READS);
    zxc_emit(source, "ld a,$BF : out (c),a : in a,(c) : in a,(c)");
    zxc_emit(source, "inc e : jp p,mask");
}

static unsigned tstates_in(const zxc_asm_text *source, unsigned ticks) {
    return ticks / (8U >> source->variant);
}

static void prescaler(zxc_asm_text *source) {
    for (unsigned i = 0; i < 12; i++) {
        zxc_begin_round(source);
        transfer t = pick_copy(source);
        /* A transfer that restarts for ever must leave the CPU time to stop it. */
        t.prescaler = (i % 3 == 2 ? 8 : 1) + zxc_pick(source, 12);
        t.length = 2 + zxc_pick(source, 4);
        t.burst = i % 3;
        t.restart = i % 3 == 2;
        t.from.step = t.to.step = UP;
        start(source, &t);
        read_registers(source, t.port, 7);
        zxc_emit_delay(source, tstates_in(source, 32 * t.prescaler * t.length * (t.restart ? 2 : 1)));
        read_registers(source, t.port, 7);
        send(source, t.port, DISABLE);
    }
}

/* The copper turns the pages under a running transfer; then the DMA itself writes to a paging port. */
static void with_paging(zxc_asm_text *source) {
    uint16_t list[96];
    transfer t = {ZXN_PORT, {0xC000, UP, 2, false}, {0xE000, UP, 1, false}, .length = 60};
    for (size_t i = 0; i < G_N_ELEMENTS(list); i++) {
        list[i] = (uint16_t)(i % 3 ? 0 : (ZXC_NR_MMU0 + 6 + zxc_pick(source, 2)) << 8);
        list[i] |= (uint16_t)(i % 3 ? 0 : 6 + zxc_pick(source, 20));
    }
    zxc_emit_copper_list(source, list, G_N_ELEMENTS(list));
    zxc_emit_nextreg(source, ZXC_NR_COPPER_ADDRESS, 2 * G_N_ELEMENTS(list));
    zxc_emit(source, "nextreg $63,0 : nextreg $63,0");
    t.length = tstates_in(source, 3000) / 5;
    program(source, &t);
    zxc_emit_nextreg(source, ZXC_NR_COPPER_CONTROL, 0x40);
    send(source, t.port, ENABLE);
    zxc_emit(source, "nop : nop");
    zxc_emit_nextreg(source, ZXC_NR_COPPER_CONTROL, 0);

    zxc_emit(source, "ld a,3 : ld ($BF00),a");
    t = (transfer){ZXN_PORT, {0xBF00, FIXED, 1, false}, {0x7FFD, FIXED, 0, true}, .length = 2};
    start(source, &t);
    zxc_emit(source, "nop : ld a,($C000)");
}

static void with_contention(zxc_asm_text *source) {
    zxc_emit_timing(source);
    for (unsigned i = 0; i < 8; i++) {
        zxc_begin_round(source);
        transfer t = pick_copy(source);
        t.length = 40;
        (i % 2 ? &t.from : &t.to)->address = 0x5F80;
        if (i >= 6)
            t.to = (end){0x00FE, FIXED, t.to.timing, true};
        start(source, &t);
    }
}

static void start_timer(zxc_asm_text *source, unsigned ticks) {
    zxc_emit_out(source, 0x183B, 0x87);
    zxc_emit(source, "ld a,%u : out (c),a", MIN(ticks / 16, 0xFF));
}

static void use_hardware_im2(zxc_asm_text *source) {
    zxc_emit_nextreg(source, ZXC_NR_INTERRUPT_ENABLE, 0);
    zxc_emit_nextreg(source, ZXC_NR_INTERRUPT_CONTROL, ZXC_NRC0_HARDWARE_IM2);
    zxc_emit_vectors(source, "handler");
    zxc_emit_data(source, "handler: ei : reti");
}

/* The CPU's HALT stays low while the DMA has the bus. */
static void during_halt(zxc_asm_text *source) {
    transfer t = {ZXN_PORT,
                  {0x8000, UP, 2, false},
                  {0xC000, FIXED, 2, false},
                  .burst = true,
                  .restart = true,
                  .length = 9,
                  .prescaler = 5 + zxc_pick(source, 4)};
    use_hardware_im2(source);
    start_timer(source, 2000);
    start(source, &t);
    zxc_emit(source, "ei : halt : halt : di");
    zxc_emit_nextreg(source, ZXC_NR_EXPANSION, ZXC_NR80_ENABLE);
    zxc_emit(source, "ei : halt : halt : di");
    send(source, t.port, DISABLE);
}

/* Bursts fall on each clock of the handler in turn, and so between the two bytes of RETI. */
static void during_reti(zxc_asm_text *source) {
    unsigned ticks = 8U >> source->variant;
    transfer t = {ZXN_PORT,      {0x8000, UP, 2, false}, {0xC000, FIXED, 2, false},
                  .burst = true, .restart = true,        .length = 9};
    t.prescaler = ticks > 2 ? ticks * 3 / 4 : 1;
    use_hardware_im2(source);
    start(source, &t);
    zxc_emit(source, "ei");
    for (unsigned i = 0; i < 60; i++) {
        zxc_emit_jitter(source);
        zxc_emit_nextreg(source, ZXC_NR_RAISE_INTERRUPT, 1 + zxc_pick(source, 3));
    }
    zxc_emit_read_nextreg(source, ZXC_NR_INTERRUPT_STATUS + 1);
    send(source, t.port, DISABLE);
}

static void interrupted(zxc_asm_text *source) {
    transfer t = {ZXN_PORT, {0x8000, UP, 1, false}, {0xC000, UP, 1, false}, .length = 150};
    use_hardware_im2(source);
    start_timer(source, 200 * (8U >> source->variant));
    zxc_emit(source, "ei");
    for (unsigned i = 0; i < 4; i++) {
        zxc_begin_round(source);
        zxc_emit_nextreg(source, ZXC_NR_INTERRUPT_DMA + 1, i ? 0x01 : 0x02);
        t.from.timing = zxc_pick(source, 3);
        start(source, &t);
        zxc_emit_delay(source, 200);
    }
}

/* Only an interrupt can end a continuous transfer that restarts. */
static void endless(zxc_asm_text *source) {
    use_hardware_im2(source);
    zxc_emit_nextreg(source, ZXC_NR_INTERRUPT_DMA + 1, 0x01);
    for (unsigned i = 0; i < 4; i++) {
        transfer t = pick_copy(source);
        t.burst = false;
        t.restart = true;
        t.length += 2; /* the last byte of a block is never held back */
        zxc_begin_round(source);
        program(source, &t);
        start_timer(source, 200 * (8U >> source->variant));
        send(source, t.port, ENABLE);
        zxc_emit(source, "nop : nop : nop");
        send(source, t.port, DISABLE);
        read_registers(source, t.port, 7);
        zxc_emit_out(source, 0x183B, 0x03);
        zxc_emit(source, "ei : nop : nop : di");
    }
}

/* With interrupts off a request stays pending, and holds the DMA back if its bit of NextREGs $CC to $CE is set. */
static void held_back(zxc_asm_text *source) {
    enum { UART_TX = 0x133B, UART_RX = 0x143B, UART_SELECT = 0x153B, BIT_TICKS = 14 };
    zxc_emit_nextreg(source, ZXC_NR_SPEED, ZXC_NEXT_28MHZ);
    zxc_emit_nextreg(source, ZXC_NR_PI_PERIPHERALS, 0x30);
    program(source, &(transfer){ZXN_PORT, {0x8000, UP, 2, false}, {0xC000, UP, 2, false}, .length = 1});
    for (unsigned i = 0; i < 120; i++) {
        const unsigned uart = zxc_pick(source, 2), uart_bit = zxc_pick(source, 7);
        zxc_begin_round(source);
        zxc_emit(source,
                 "nextreg $C0,0 : nextreg $C0,1 : nextreg $C6,$%02X : nextreg $CC,$%02X : nextreg $CD,$%02X : nextreg "
                 "$CE,$%02X",
                 1U << i % 8 | 0x44, 1U << i % 3, zxc_pick_byte(source), 1U << uart_bit);
        if (i % 3 == 0) {
            zxc_emit_nextreg(source, ZXC_NR_RAISE_INTERRUPT, 1U << zxc_pick(source, 8));
        } else {
            zxc_emit(source,
                     "ld bc,$%04X : ld a,$%02X : out (c),a : dec b : ld a,%u : out (c),a : ld a,$80 : out (c),a",
                     UART_SELECT, uart << 6, BIT_TICKS);
            if (i % 3 == 1)
                zxc_emit_out(source, UART_TX, i);
            else
                zxc_emit(source, "nop ;! uart %u gets %u baud %u at here", uart, i,
                         ZXC_NEXT_TICKS_PER_SECOND / BIT_TICKS);
            zxc_emit(source, "ld b,14 : djnz $ : ld b,$%02X : in a,(c)", UART_RX >> 8);
        }
        zxc_emit(source, "ld a,$%02X : out ($%02X),a : nop : nop", ENABLE, ZXN_PORT);
        zxc_emit_nextreg(source, ZXC_NR_INTERRUPT_STATUS + 2, 1U << zxc_pick(source, 7));
        zxc_emit_read_nextreg(source, ZXC_NR_INTERRUPT_STATUS + 2);
        zxc_emit_nextreg(source, ZXC_NR_INTERRUPT_CONTROL, 0);
        zxc_emit_read_nextreg(source, ZXC_NR_INTERRUPT_STATUS + 2);
    }
}

static void with_nmi(zxc_asm_text *source) {
    transfer t = {ZXN_PORT, {0x8000, UP, 1, false}, {0xC000, UP, 1, false}, .length = 100};
    zxc_emit_nextreg(source, ZXC_NR_PERIPHERAL2, 0x08);
    zxc_emit_nextreg(source, ZXC_NR_PORT_ENABLES + 1, 0xFD); /* no Multiface memory: the handler is in the ROM */
    for (unsigned i = 0; i < 2; i++) {
        zxc_begin_round(source);
        /* The NMI comes at the end of a list of NOPs that outlasts the start of the transfer. */
        unsigned address = 2 * 90 * (8U >> source->variant);
        zxc_emit_nextreg(source, ZXC_NR_COPPER_ADDRESS, address & 0xFF);
        zxc_emit_nextreg(source, ZXC_NR_COPPER_CONTROL, address >> 8);
        zxc_emit(source, "nextreg $63,$02 : nextreg $63,$08 : nextreg $63,$FF : nextreg $63,$FF");
        zxc_emit_nextreg(source, ZXC_NR_INTERRUPT_DMA, i ? 0x80 : 0);
        program(source, &t);
        zxc_emit_nextreg(source, ZXC_NR_COPPER_CONTROL, 0x40);
        send(source, t.port, ENABLE);
        zxc_emit_delay(source, 100);
    }
    zxc_emit_data(source, "org $66");
    zxc_emit_data(source, "retn");
}

/* Bursts fall among the pushes and pops that a stackless NMI keeps from memory. They may spoil the return address,
 * so the handler sets it again. */
static void with_stackless_nmi(zxc_asm_text *source) {
    transfer t = {ZXN_PORT,      {0x8000, UP, 1, false}, {0xC000, FIXED, 2, false},
                  .burst = true, .restart = true,        .length = 9};
    t.prescaler = 1U << (ZXC_NEXT_28MHZ - source->variant);
    zxc_emit(source, "nextreg $06,$08 : nextreg $83,$FD : nextreg $C0,$08");
    start(source, &t);
    for (unsigned i = 0; i < 40; i++) {
        zxc_emit_jitter(source);
        zxc_emit(source, "ld ix,$+10 : nextreg $02,$08 : nop : nop");
    }
    send(source, t.port, DISABLE);
    zxc_emit_data(source, "org $66 : ld bc,$243B : ld a,$C2 : out (c),a : inc b : in a,(c)");
    zxc_emit_data(source, "dec b : ld a,$C3 : out (c),a : inc b : in a,(c)");
    zxc_emit_data(source, "ld a,ixl : nextreg $C2,a : ld a,ixh : nextreg $C3,a : retn");
}

/* A burst that asks for the bus again before the CPU has taken it back; and the DMA at its own port. */
static void tight_corners(zxc_asm_text *source) {
    for (unsigned i = 0; i < 9 * 4; i++) {
        transfer t = {ZXN_PORT,    {0x8000, UP, i % 3, false}, {0xC000, UP, i / 3 % 3, false}, .burst = true,
                      .length = 4, .prescaler = 1 + i / 9};
        zxc_begin_round(source);
        start(source, &t);
        zxc_emit_delay(source, 13 + tstates_in(source, 32 * t.prescaler * t.length));
    }
    for (unsigned i = 0; i < 2; i++) {
        const end own = {ZXN_PORT, FIXED, 0, true}, memory = {0x8000, UP, 0, false}, scratch = {0xC000, UP, 0, false};
        start(source, &(transfer){ZXN_PORT, i ? own : memory, i ? scratch : own, .length = 12});
        zxc_emit(source, "nop : nop");
        read_registers(source, ZXN_PORT, 7);
    }
}

#define DMA ZXC_PART(DMA)

const zxc_next_test zxc_next_dma_tests[] = {
    {"dma/copies", copies, ZXC_AT_EACH_SPEED, DMA, 0},
    {"dma/ports", to_and_from_ports, ZXC_AT_EACH_SPEED, DMA, 0},
    {"dma/commands", commands, ZXC_AT_EACH_SPEED, DMA, 0},
    {"dma/prescaler", prescaler, ZXC_AT_EACH_SPEED, DMA, 0},
    {"dma/parameters", parameters, ZXC_AT_EACH_SPEED, DMA, 0},
    {"dma/defaults", defaults, ZXC_ONCE, DMA, 0},
    {"dma/read-masks", read_masks, ZXC_ONCE, DMA, ZXC_PART(SPEED)},
    {"dma/tight-corners", tight_corners, ZXC_AT_EACH_SPEED, DMA, 0},
    {"pairs/dma-stackless", with_stackless_nmi, ZXC_AT_EACH_SPEED, DMA | ZXC_PART(NMI), 0},
    {"pairs/dma-endless", endless, ZXC_AT_EACH_SPEED, DMA | ZXC_PART(IM2), ZXC_PART(CTC)},
    {"pairs/dma-held-back", held_back, ZXC_FOUR_TIMES, DMA | ZXC_PART(IM2),
     ZXC_PART(UART) | ZXC_PART(GPIO) | ZXC_PART(SPEED)},
    {"pairs/dma-paging", with_paging, ZXC_AT_EACH_SPEED, DMA | ZXC_PART(PAGING), ZXC_PART(COPPER)},
    {"pairs/dma-contention", with_contention, ZXC_IN_EACH_MODEL, DMA | ZXC_PART(CONTENTION), ZXC_PART(RASTER)},
    {"pairs/dma-reti", during_reti, ZXC_AT_EACH_SPEED, DMA | ZXC_PART(IM2), 0},
    {"pairs/dma-halt", during_halt, ZXC_AT_EACH_SPEED, DMA | ZXC_PART(IM2), ZXC_PART(CTC)},
    {"pairs/dma-ctc", interrupted, ZXC_AT_EACH_SPEED, DMA | ZXC_PART(IM2), ZXC_PART(CTC)},
    {"pairs/dma-nmi", with_nmi, ZXC_AT_EACH_SPEED, DMA | ZXC_PART(NMI), ZXC_PART(COPPER)},
    {0},
};

/* A little of everything, for `run` with no program. */
static void tour(zxc_asm_text *source) {
    static const uint16_t list[] = {0x8005, 0x7F55, 0x8006, 0x5614};
    transfer t = {ZXN_PORT, {0x8000, UP, 2, false}, {0x5800, UP, 2, false}, .length = 64};
    use_hardware_im2(source);
    zxc_emit_copper_list(source, list, G_N_ELEMENTS(list));
    zxc_emit_nextreg(source, ZXC_NR_COPPER_CONTROL, 0xC0);
    start_timer(source, 2000);
    for (unsigned speed = ZXC_NEXT_3MHZ5; speed <= ZXC_NEXT_28MHZ; speed++) {
        zxc_emit_nextreg(source, ZXC_NR_SPEED, speed);
        zxc_emit_out(source, 0x7FFD, speed);
        start(source, &t);
        zxc_emit(source, "ei : halt : ld hl,$C000 : inc (hl)");
        zxc_emit_read_nextreg(source, 0x7F);
    }
    zxc_emit_nextreg(source, ZXC_NR_SPEED, ZXC_NEXT_3MHZ5);
    zxc_emit_wait_for_line(source, 0);
    zxc_emit(source, "ld hl,$4000 : ld de,$4001 : ld bc,100 : ldir");
}

const zxc_next_test zxc_next_tour = {"tour", tour, ZXC_ONCE, 0, 0};
