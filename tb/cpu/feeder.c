#include "tb/cpu/feeder.h"

/* In edges: how long a core may take over its first fetch, and over any later cycle. */
enum { RESET_PATIENCE = 1 << 17, CYCLE_PATIENCE = 256 };
enum { R_COUNT = 0x80, FLAGS_5_AND_3 = 0x28, FLAG_PV = 0x04 };

enum opcode {
    NOP = 0x00,
    EX_AF = 0x08,
    EXX = 0xD9,
    DI = 0xF3,
    EI = 0xFB,
    JP = 0xC3,
    LD_A_N = 0x3E,
    LD_I_A = 0xED47,
    LD_R_A = 0xED4F,
    LD_A_I = 0xED57,
    LD_A_R = 0xED5F,
    IM_0 = 0xED46,
    IM_1 = 0xED56,
    IM_2 = 0xED5E,
    IM_ALIAS = 0x20, /* added to one of those */
    RST_0 = 0xC7,
    RST_10 = 0xD7,
    BIT_0_HL = 0xCB46,
    /* These take a pair. */
    LD_PAIR = 0x01,
    POP = 0xC1,
    PUSH = 0xC5,
    STORE_PAIR = 0xED43,
    STORE_INDEX = 0x22
};

/* As added to an opcode. */
enum pair { BC = 0x00, DE = 0x10, HL = 0x20, AF = 0x30, SP = 0x30, IX = 0xDD20, IY = 0xFD20 };

static void add_cycle(zxc_script *script, zxc_bus_kind kind, unsigned byte) {
    script->kinds[script->count] = (uint8_t)kind;
    script->bytes[script->count++] = (uint8_t)byte;
}

static void add_opcode(zxc_script *script, unsigned opcode) {
    if (opcode > UINT8_MAX)
        add_cycle(script, ZXC_BUS_FETCH, opcode >> 8);
    add_cycle(script, ZXC_BUS_FETCH, opcode);
}

static void add_with_word(zxc_script *script, unsigned opcode, uint16_t word) {
    add_opcode(script, opcode);
    add_cycle(script, ZXC_BUS_READ, word);
    add_cycle(script, ZXC_BUS_READ, word >> 8);
}

static void load_pair(zxc_script *script, enum pair pair, uint16_t value, zxc_feeding feeding) {
    add_with_word(script, (feeding.load_by_pop ? POP : LD_PAIR) + pair, value);
}

/* Returns the index of the byte. */
static unsigned load_through_a(zxc_script *script, unsigned opcode, uint8_t value) {
    add_opcode(script, LD_A_N);
    add_cycle(script, ZXC_BUS_READ, value);
    const unsigned index = script->count - 1;
    add_opcode(script, opcode);
    return index;
}

static void load_pairs(zxc_script *script, const zxc_registers *registers, zxc_feeding feeding) {
    add_with_word(script, POP + AF, registers->af_alt);
    load_pair(script, BC, registers->bc_alt, feeding);
    load_pair(script, DE, registers->de_alt, feeding);
    load_pair(script, HL, registers->hl_alt, feeding);
    add_opcode(script, EX_AF);
    add_opcode(script, EXX);
    add_with_word(script, POP + AF, registers->af);
    load_pair(script, BC, registers->bc, feeding);
    load_pair(script, DE, registers->de, feeding);
    load_pair(script, HL, registers->hl, feeding);
    load_pair(script, IX, registers->ix, feeding);
    load_pair(script, IY, registers->iy, feeding);
    add_with_word(script, LD_PAIR + SP, registers->sp);
}

static unsigned count_fetches(const zxc_script *script, unsigned from) {
    unsigned fetches = 0;
    for (unsigned i = from; i < script->count; i++)
        fetches += script->kinds[i] == ZXC_BUS_FETCH;
    return fetches;
}

/* Some cores make a false start after reset, which the NOP absorbs. POP must not show an undefined SP. */
static void begin_loading(zxc_script *script) {
    script->count = script->nmi_cycle = 0;
    add_opcode(script, NOP);
    add_with_word(script, LD_PAIR + SP, 0);
}

/* The instruction under way is long enough for any core to notice the NMI. */
static void enter_nmi(zxc_script *script) {
    add_opcode(script, EI);
    script->nmi_cycle = script->count;
    add_with_word(script, LD_PAIR + SP, 0);
    add_opcode(script, NOP);
    add_cycle(script, ZXC_BUS_WRITE, 0);
    add_cycle(script, ZXC_BUS_WRITE, 0);
}

void zxc_script_load(zxc_script *script, const zxc_registers *registers, zxc_feeding feeding) {
    begin_loading(script);
    const bool in_nmi = registers->iff2 && !registers->iff1 && !feeding.no_nmi;
    if (in_nmi)
        enter_nmi(script);
    const unsigned set_mode = registers->im == 0 ? IM_0 : registers->im == 1 ? IM_1 : IM_2;
    add_opcode(script, feeding.mode_by_alias ? set_mode + IM_ALIAS : set_mode);
    load_through_a(script, LD_I_A, registers->i);
    const unsigned r_byte = load_through_a(script, LD_R_A, 0), r_loaded = script->count;
    load_pairs(script, registers, feeding);
    add_opcode(script, in_nmi ? NOP : registers->iff1 ? EI : DI);
    add_with_word(script, JP, registers->pc);
    script->bytes[r_byte] =
        (uint8_t)((registers->r & R_COUNT) | ((registers->r - count_fetches(script, r_loaded)) % R_COUNT));
}

void zxc_script_reload(zxc_script *script, const zxc_registers *registers, zxc_feeding feeding) {
    begin_loading(script);
    load_pairs(script, registers, feeding);
    /* R counts in seven bits, so it comes round to where it was. */
    for (unsigned fetches = count_fetches(script, 0) + 1; fetches < R_COUNT; fetches++)
        add_opcode(script, NOP);
    add_with_word(script, JP, 0);
}

static void push(zxc_script *script, enum pair pair) {
    add_opcode(script, PUSH + pair);
    add_cycle(script, ZXC_BUS_WRITE, 0);
    add_cycle(script, ZXC_BUS_WRITE, 0);
}

static void read_pair(zxc_script *script, enum pair pair, zxc_feeding feeding) {
    if (!feeding.read_by_store) {
        push(script, pair);
        return;
    }
    add_with_word(script, pair >= IX ? pair - HL + STORE_INDEX : STORE_PAIR + pair, 0);
    add_cycle(script, ZXC_BUS_WRITE, 0);
    add_cycle(script, ZXC_BUS_WRITE, 0);
}

/* The words that a read-out writes, in order. */
enum { OUT_AF, OUT_WZ, OUT_I, OUT_R, OUT_BC, OUT_DE, OUT_HL, OUT_IX, OUT_IY, OUT_AF2, OUT_BC2, OUT_DE2, OUT_HL2, OUTS };

void zxc_script_read_out(zxc_script *script, zxc_feeding feeding) {
    static const enum pair pairs[] = {BC, DE, HL, IX, IY};
    script->count = script->nmi_cycle = 0;
    push(script, AF);
    add_opcode(script, BIT_0_HL);
    add_cycle(script, ZXC_BUS_READ, 0);
    push(script, AF);
    add_opcode(script, LD_A_I);
    push(script, AF);
    add_opcode(script, LD_A_R);
    push(script, AF);
    for (size_t i = 0; i < G_N_ELEMENTS(pairs); i++)
        read_pair(script, pairs[i], feeding);
    add_opcode(script, EX_AF);
    add_opcode(script, EXX);
    push(script, AF);
    for (size_t i = 0; pairs[i] != IX; i++)
        read_pair(script, pairs[i], feeding);
}

const zxc_readout_item zxc_readout_items[ZXC_READOUT_ITEMS] = {
    {"A", 2},  {"F", 2},    {"B", 2},  {"C", 2},         {"D", 2},         {"E", 2},   {"H", 2},   {"L", 2},
    {"IX", 4}, {"IY", 4},   {"SP", 4}, {"A'", 2},        {"F'", 2},        {"BC'", 4}, {"DE'", 4}, {"HL'", 4},
    {"I", 2},  {"IFF2", 1}, {"R", 2},  {"WZ bit 13", 1}, {"WZ bit 11", 1}, {"IM", 1},
};

void zxc_readout_values(const zxc_script *played, zxc_feeding feeding, unsigned values[ZXC_READOUT_ITEMS]) {
    unsigned words[OUTS] = {0}, count = 0, sp = 0;
    for (unsigned i = 0; i < played->count; i++) {
        if (played->kinds[i] != ZXC_BUS_WRITE)
            continue;
        if (count == 0)
            sp = (uint16_t)(played->addresses[i] + 1);
        const bool stored = feeding.read_by_store && count >= OUT_BC && count != OUT_AF2;
        const unsigned first = played->bytes[i], second = played->bytes[++i];
        words[count++] = stored ? second << 8 | first : first << 8 | second;
    }
    const unsigned wz = words[OUT_WZ] & FLAGS_5_AND_3;
    const unsigned all[ZXC_READOUT_ITEMS] = {words[OUT_AF] >> 8,
                                             words[OUT_AF] & 0xFF,
                                             words[OUT_BC] >> 8,
                                             words[OUT_BC] & 0xFF,
                                             words[OUT_DE] >> 8,
                                             words[OUT_DE] & 0xFF,
                                             words[OUT_HL] >> 8,
                                             words[OUT_HL] & 0xFF,
                                             words[OUT_IX],
                                             words[OUT_IY],
                                             sp,
                                             words[OUT_AF2] >> 8,
                                             words[OUT_AF2] & 0xFF,
                                             words[OUT_BC2],
                                             words[OUT_DE2],
                                             words[OUT_HL2],
                                             words[OUT_I] >> 8,
                                             (words[OUT_I] & FLAG_PV) != 0,
                                             words[OUT_R] >> 8,
                                             wz >> 5,
                                             wz >> 3 & 1};
    for (unsigned i = 0; i < ZXC_READOUT_ITEMS; i++)
        values[i] = all[i];
}

static void take_edge(zxc_fed_cpu *cpu, zxc_pins levels) {
    const zxc_pins inputs = ((cpu->pins ^ ZXC_CLK) & ZXC_CLK) | levels;
    cpu->pins = cpu->model ? inputs | zxc_cpu_edge(cpu->model, inputs) : zxc_device_edge(cpu->device, inputs);
}

void zxc_feed_reset(zxc_fed_cpu *cpu, unsigned edges) {
    /* RESET ends after a rising edge, as it would from a register. */
    for (unsigned edge = 0; edge < edges || !(cpu->pins & ZXC_CLK); edge++) {
        take_edge(cpu, ZXC_INPUTS_IDLE & ~ZXC_RESET_N);
        if (cpu->device)
            zxc_watch_reset(&cpu->resets, cpu->pins, zxc_device_status_of(cpu->device)->unknown);
    }
    take_edge(cpu, ZXC_INPUTS_IDLE);
    cpu->resets.edges = 0;
    cpu->transfer = ZXC_BUS_NONE;
}

static bool has_failed(const zxc_fed_cpu *cpu) {
    return cpu->device && zxc_device_status_of(cpu->device)->fault;
}

unsigned zxc_feed(zxc_fed_cpu *cpu, zxc_script *script, bool after_reset) {
    unsigned done = 0, patience = after_reset ? RESET_PATIENCE : CYCLE_PATIENCE;
    zxc_pins levels = ZXC_INPUTS_IDLE | (cpu->pins & ZXC_D_IN);
    for (;; take_edge(cpu, levels)) {
        /* In some cores what drives IORQ is not reset, and settles only during the first fetch. */
        const zxc_pins settling = after_reset && done <= 1 ? ZXC_IORQ_N : 0;
        const zxc_bus_kind kind = zxc_transfer_after(cpu->transfer, cpu->pins | settling);
        if (kind != cpu->transfer && done == script->count)
            return done;
        if (kind != cpu->transfer && kind != ZXC_BUS_NONE) {
            if (kind != script->kinds[done])
                return done;
            script->addresses[done] = zxc_address(cpu->pins);
            levels = done && done == script->nmi_cycle ? levels & ~ZXC_NMI_N : levels | ZXC_NMI_N;
            levels = zxc_with_data_in(levels, script->bytes[done++]);
            patience = CYCLE_PATIENCE;
        }
        cpu->transfer = kind;
        if (kind == ZXC_BUS_WRITE && done)
            script->bytes[done - 1] = zxc_data_out(cpu->pins);
        if (--patience == 0 || (patience % CYCLE_PATIENCE == 0 && has_failed(cpu)))
            return done - (done == script->count);
    }
}

/* The answer is RST $10. In IM 0 that is where the next fetch is, and in IM 2 a read comes first. */
bool zxc_feed_interrupt(zxc_fed_cpu *cpu, unsigned *mode) {
    zxc_pins levels = (ZXC_INPUTS_IDLE & ~ZXC_INT_N) | (cpu->pins & ZXC_D_IN);
    bool enabled = false, acknowledged = false;
    for (unsigned patience = CYCLE_PATIENCE; patience > 0; patience--, take_edge(cpu, levels)) {
        const zxc_bus_kind before = cpu->transfer, kind = cpu->transfer = zxc_transfer_after(before, cpu->pins);
        if (kind == before || kind == ZXC_BUS_NONE || kind == ZXC_BUS_WRITE)
            continue;
        if (acknowledged) {
            *mode = kind == ZXC_BUS_READ ? 2 : zxc_address(cpu->pins) != RST_10 - RST_0;
            return true;
        }
        acknowledged = kind == ZXC_BUS_ACKNOWLEDGE;
        levels = zxc_with_data_in(acknowledged ? levels | ZXC_INT_N : levels, acknowledged ? RST_10
                                                                              : enabled    ? NOP
                                                                                           : EI);
        enabled = true;
    }
    return false;
}

bool zxc_feed_to_fetch(zxc_fed_cpu *cpu, bool after_reset) {
    const zxc_pins levels = ZXC_INPUTS_IDLE | (cpu->pins & ZXC_D_IN);
    for (unsigned patience = after_reset ? RESET_PATIENCE : CYCLE_PATIENCE; patience > 0; patience--) {
        if (!(cpu->pins & ZXC_M1_N))
            return true;
        take_edge(cpu, levels);
    }
    return false;
}
