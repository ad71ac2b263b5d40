#include "tb/cpu/trace/knowledge.h"

#include <glib.h>
#include <string.h>

enum { FLAG_C = 0x01, FLAG_N = 0x02, FLAG_P = 0x04, FLAG_3 = 0x08, FLAG_H = 0x10, FLAG_5 = 0x20 };
enum { FLAG_Z = 0x40, FLAG_S = 0x80, MAX_FLOWS = 3, MAX_OPERANDS = 3, OPCODES = 256 };

#define A ZXC_CELL_A
#define F ZXC_CELL_F
#define BC (ZXC_CELL_B | ZXC_CELL_C)
#define DE (ZXC_CELL_D | ZXC_CELL_E)
#define HL (ZXC_CELL_H | ZXC_CELL_L)
#define IX (ZXC_CELL_IXH | ZXC_CELL_IXL)
#define IY (ZXC_CELL_IYH | ZXC_CELL_IYL)
#define SP ZXC_CELL_SP
#define IFFS (ZXC_CELL_IFF1 | ZXC_CELL_IFF2)
#define FLAGS_53 (FLAG_5 | FLAG_3)
#define FLAGS_53HN (FLAGS_53 | FLAG_H | FLAG_N)
#define FLAGS_SZHN (FLAG_S | FLAG_Z | FLAG_H | FLAG_N)
#define FLAGS_BUT_C (F & ~(zxc_cells)FLAG_C)

typedef struct flow {
    zxc_cells to, from;
} flow;

typedef struct rule {
    zxc_cells shown;       /* their old values can be read off the bus */
    zxc_cells pointers;    /* those of them that only the address bus shows */
    zxc_cells used;        /* they affect the bus, but need not be revealed by it */
    flow flows[MAX_FLOWS]; /* what the instruction overwrites, and with a function of what */
    zxc_cells disturbed;   /* may or may not be overwritten, with a function of any of the inputs */
    zxc_cells swapped;     /* change places with the cells `swap_distance` above them */
    unsigned swap_distance;
    bool sets_wz;
    enum { GOES_ON, JUMPS, BRANCHES, JUMPS_IF } pc; /* to an address on the data bus; by a distance; as registers say */
    uint8_t jump_flag;                              /* shown, unless the jump leads to the next instruction anyway */
} rule;

struct zxc_trace_rules {
    rule of[ZXC_PAGE_COUNT][OPCODES];
};

/* A byte read from memory or a port is on the bus, and so has no cells. */
typedef struct operand {
    const char *text;
    zxc_cells value;
    zxc_cells pointer;
} operand;

static const operand named_operands[] = {
    {"A", A, 0},
    {"B", ZXC_CELL_B, 0},
    {"C", ZXC_CELL_C, 0},
    {"D", ZXC_CELL_D, 0},
    {"E", ZXC_CELL_E, 0},
    {"H", ZXC_CELL_H, 0},
    {"L", ZXC_CELL_L, 0},
    {"I", ZXC_CELL_I, 0},
    {"R", ZXC_CELL_R, 0},
    {"IXH", ZXC_CELL_IXH, 0},
    {"IXL", ZXC_CELL_IXL, 0},
    {"IYH", ZXC_CELL_IYH, 0},
    {"IYL", ZXC_CELL_IYL, 0},
    {"AF", A | F, 0},
    {"BC", BC, 0},
    {"DE", DE, 0},
    {"HL", HL, 0},
    {"IX", IX, 0},
    {"IY", IY, 0},
    {"SP", SP, 0},
    {"(BC)", 0, BC},
    {"(DE)", 0, DE},
    {"(HL)", 0, HL},
    {"(SP)", 0, SP},
    {"(C)", 0, BC},
    {"(n)", 0, A},
    {"(IX)", 0, IX},
    {"(IY)", 0, IY},
    {"(IX+d)", 0, IX},
    {"(IY+d)", 0, IY},
};

typedef struct parsed {
    const char *mnemonic;
    operand operands[MAX_OPERANDS];
    unsigned count;
    bool z80n;
} parsed;

/* The list has a blank on each side of each word. */
static bool is_one_of(const char *word, const char *list) {
    size_t length = strlen(word);
    for (const char *at = list + 1; length && (at = strchr(at, *word)); at++)
        if (at[-1] == ' ' && strncmp(at, word, length) == 0 && at[length] == ' ')
            return true;
    return false;
}

static bool is_memory(const operand *op) {
    return op->text[0] == '(';
}

static bool is_pair(const operand *op) {
    return is_one_of(op->text, " BC DE HL IX IY SP ");
}

/* The instructions whose operands add nothing to their mnemonic. */
static const struct {
    const char *mnemonics;
    rule rule;
} fixed_rules[] = {
    {" NOP HALT ", {0}},
    {" DI EI ", {.flows = {{IFFS, 0}}}},
    {" IM ", {.flows = {{ZXC_CELL_IM, 0}}}},
    {" RST ", {.pc = JUMPS, .shown = SP, .sets_wz = true}},
    {" RETI RETN ", {.pc = JUMPS, .shown = SP, .flows = {{ZXC_CELL_IFF1, IFFS}}, .sets_wz = true}},
    {" DJNZ ", {.pc = BRANCHES, .used = ZXC_CELL_B}},
    {" EXX ", {.swapped = BC | DE | HL, .swap_distance = ZXC_CELL_ALTERNATE_SHIFT}},
    {" RLCA RRCA ", {.flows = {{FLAGS_53HN | FLAG_C, A}}}},
    {" RLA RRA ", {.flows = {{A | FLAGS_53HN, A | FLAG_C}, {FLAG_C, A}}}},
    {" DAA ", {.flows = {{A | F, A | FLAG_C | FLAG_H | FLAG_N}}}},
    {" CPL ", {.flows = {{FLAGS_53HN, A}}}},
    {" NEG ", {.flows = {{F, A}}}},
    /* Q is either 0 or a copy of F, so it needs no cell of its own. */
    {" SCF ", {.flows = {{FLAG_H | FLAG_N | FLAG_C, 0}, {FLAGS_53, A | FLAGS_53}}}},
    {" CCF ", {.flows = {{FLAG_H | FLAG_N, FLAG_C}, {FLAGS_53, A | FLAGS_53}}}},
    {" RLD RRD ", {.shown = HL, .used = A, .flows = {{FLAGS_BUT_C, A}}}},
    {" LDI LDD LDIR LDDR ",
     {.shown = DE | HL,
      .used = BC | ZXC_CELL_PC,
      .disturbed = FLAGS_53,
      .flows = {{BC, BC}, {FLAGS_53HN | FLAG_P, A | BC}}}},
    {" CPI CPD CPIR CPDR ",
     {.shown = HL, .used = A | BC | ZXC_CELL_PC, .disturbed = FLAGS_53, .flows = {{BC, BC}, {FLAGS_BUT_C, A | BC}}}},
    /* CPUs differ in which flags these write, so an unknown flag stays so. */
    {" INI IND INIR INDR OUTI OUTD OTIR OTDR OUTINB ", {.shown = BC | HL, .used = ZXC_CELL_PC, .disturbed = F}},
    {" SWAPNIB MIRROR TEST ", {.flows = {{A, A}}}},
    {" BSLA BSRA BSRL BSRF BRLC ", {.flows = {{DE, DE | ZXC_CELL_B}}}},
    {" MUL ", {.flows = {{DE, DE}}}},
    {" PIXELDN ", {.flows = {{HL, HL}}}},
    {" PIXELAD ", {.flows = {{HL, DE}}}},
    {" SETAE ", {.flows = {{A, ZXC_CELL_E}}}},
    {" NEXTREG ", {.used = A}},
    {" LDWS ", {.shown = DE | HL}},
    {" LDIX LDDX LDIRX LDDRX LDIRSCALE ", {.shown = HL, .used = A | BC | DE, .flows = {{BC, BC}, {DE, DE}}}},
    {" LDPIRX ", {.used = A | BC | DE | HL, .flows = {{BC, BC}, {DE, DE}}}},
};

static rule load_rule(const parsed *p) {
    const operand *to = &p->operands[0], *from = &p->operands[1];
    if (is_memory(to))
        return (rule){.shown = from->value};
    rule load = {.flows = {{to->value, from->value}}};
    if (from->value & (ZXC_CELL_I | ZXC_CELL_R)) {
        load.flows[1] = (flow){FLAGS_SZHN, from->value};
        load.disturbed = FLAGS_53;
        load.flows[2] = (flow){FLAG_P, IFFS};
    }
    return load;
}

static rule stack_rule(const parsed *p) {
    zxc_cells pair = p->operands[0].value;
    return strcmp(p->mnemonic, "PUSH") == 0 ? (rule){.shown = SP | pair} : (rule){.shown = SP, .flows = {{pair, 0}}};
}

static rule exchange_rule(const parsed *p) {
    if (is_memory(&p->operands[0]))
        return (rule){.shown = p->operands[1].value};
    zxc_cells first = p->operands[0].value;
    return (rule){.swapped = first, .swap_distance = first == DE ? 2 : ZXC_CELL_ALTERNATE_SHIFT};
}

static rule port_rule(const parsed *p) {
    if (strcmp(p->mnemonic, "OUT") == 0)
        return (rule){.shown = p->operands[1].value};
    bool sets_flags = p->operands[p->count - 1].pointer == BC;
    return (rule){
        .flows = {{p->operands[0].value | (sets_flags ? FLAGS_SZHN | FLAG_P : 0), 0}}}; /* not every CPU sets 5 and 3 */
}

static rule arithmetic_rule(const parsed *p) {
    zxc_cells carry = is_one_of(p->mnemonic, " ADC SBC ") ? FLAG_C : 0;
    zxc_cells other = p->operands[p->count - 1].value;
    if (p->count == 2 && is_pair(&p->operands[0])) {
        zxc_cells pair = p->operands[0].value;
        zxc_cells flags = p->z80n ? 0 : carry ? F : FLAGS_53HN | FLAG_C;
        return (rule){.flows = {{pair | flags, pair | other | carry}}};
    }
    bool cancels = other == A && is_one_of(p->mnemonic, " SUB SBC XOR ");
    zxc_cells from = cancels ? carry : A | other | carry;
    zxc_cells cleared = is_one_of(p->mnemonic, " AND OR XOR ") ? FLAG_C | FLAG_H | FLAG_N : 0;
    zxc_cells result = strcmp(p->mnemonic, "CP") == 0 ? 0 : A;
    return (rule){.flows = {{result | (F & ~cleared), from}, {cleared, 0}}};
}

static rule count_rule(const parsed *p) {
    const operand *op = &p->operands[0];
    return (rule){.flows = {{op->value | (is_pair(op) ? 0 : FLAGS_BUT_C), op->value}}};
}

/* In the DDCB and FDCB pages a register after the memory operand gets a copy of the result. */
static rule shift_rule(const parsed *p) {
    const operand *op = &p->operands[0];
    zxc_cells carry = is_one_of(p->mnemonic, " RL RR ") ? FLAG_C : 0;
    return (rule){.shown = is_memory(op) ? carry : 0,
                  .flows = {{op->value | p->operands[1].value | F, op->value | carry}}};
}

static rule bit_rule(const parsed *p) {
    const operand *op = &p->operands[1];
    if (strcmp(p->mnemonic, "BIT") != 0)
        return (rule){.flows = {{p->operands[2].value, 0}}};
    return (rule){.flows = {{FLAGS_SZHN | FLAG_P, op->value}, {FLAGS_53, op->pointer == HL ? ZXC_CELL_WZ : op->value}}};
}

static uint8_t condition_flag(const parsed *p) {
    static const struct {
        const char *conditions;
        uint8_t flag;
    } flags[] = {{" Z NZ ", FLAG_Z}, {" C NC ", FLAG_C}, {" PO PE ", FLAG_P}, {" P M ", FLAG_S}};
    for (size_t i = 0; i < G_N_ELEMENTS(flags); i++)
        if (is_one_of(p->operands[0].text, flags[i].conditions))
            return flags[i].flag;
    return 0;
}

static rule jump_rule(const parsed *p) {
    uint8_t flag = condition_flag(p);
    bool plain = flag == 0 && !is_memory(&p->operands[0]);
    return (rule){.used = flag,
                  .jump_flag = flag,
                  .sets_wz = plain,
                  .pc = strcmp(p->mnemonic, "JR") == 0 ? BRANCHES
                        : plain                        ? JUMPS
                                                       : JUMPS_IF};
}

static rule call_rule(const parsed *p) {
    uint8_t flag = condition_flag(p);
    return flag ? (rule){.shown = flag, .used = SP} : (rule){.shown = SP, .sets_wz = true, .pc = JUMPS};
}

static const struct {
    const char *mnemonics;
    rule (*derive)(const parsed *p);
} derived_rules[] = {
    {" LD ", load_rule},
    {" PUSH POP ", stack_rule},
    {" EX ", exchange_rule},
    {" IN OUT ", port_rule},
    {" ADD ADC SUB SBC AND XOR OR CP ", arithmetic_rule},
    {" INC DEC ", count_rule},
    {" RLC RRC RL RR SLA SRA SLL SRL ", shift_rule},
    {" BIT RES SET ", bit_rule},
    {" JP JR ", jump_rule},
    {" CALL RET ", call_rule},
};

static rule mnemonic_rule(const parsed *p) {
    for (size_t i = 0; i < G_N_ELEMENTS(fixed_rules); i++)
        if (is_one_of(p->mnemonic, fixed_rules[i].mnemonics)) {
            rule fixed = fixed_rules[i].rule;
            fixed.pointers = fixed.shown;
            return fixed;
        }
    for (size_t i = 0; i < G_N_ELEMENTS(derived_rules); i++)
        if (is_one_of(p->mnemonic, derived_rules[i].mnemonics))
            return derived_rules[i].derive(p);
    return (rule){.used = ZXC_CELLS_ALL, .disturbed = ZXC_CELLS_ALL};
}

static operand parse_operand(const char *text) {
    for (size_t i = 0; i < G_N_ELEMENTS(named_operands); i++)
        if (strcmp(text, named_operands[i].text) == 0)
            return named_operands[i];
    return (operand){.text = text};
}

static rule instruction_rule(const zxc_instruction *instruction) {
    g_auto(GStrv) words = g_strsplit_set(instruction->text, " ,", 1 + MAX_OPERANDS);
    parsed p = {.mnemonic = words[0], .count = g_strv_length(words) - 1, .z80n = instruction->z80n};
    for (unsigned i = 0; i < MAX_OPERANDS; i++)
        p.operands[i] = parse_operand(i < p.count ? words[1 + i] : "");
    rule result = mnemonic_rule(&p);
    for (unsigned i = 0; i < p.count; i++) {
        result.shown |= p.operands[i].pointer;
        result.pointers |= p.operands[i].pointer;
        result.sets_wz |= g_str_has_suffix(p.operands[i].text, "+d)");
    }
    result.disturbed |= instruction->z80n ? F : 0;
    return result;
}

zxc_trace_rules *zxc_trace_rules_new(zxc_quirks quirks) {
    zxc_trace_rules *rules = g_new0(zxc_trace_rules, 1);
    for (unsigned page = 0; page < ZXC_PAGE_COUNT; page++) {
        for (unsigned opcode = 0; opcode < OPCODES; opcode++) {
            zxc_instruction instruction;
            if (zxc_instruction_describe((zxc_page)page, (uint8_t)opcode, quirks, &instruction))
                rules->of[page][opcode] = instruction_rule(&instruction);
        }
    }
    return rules;
}

static const rule *rule_of(const zxc_trace_rules *rules, const zxc_execution *execution) {
    static const rule nothing = {0};
    static const rule undecided = {.used = ZXC_CELLS_ALL};
    static const rule restart = {.pc = JUMPS, .shown = SP, .sets_wz = true};
    static const rule mode_2 = {.pc = JUMPS, .shown = SP | ZXC_CELL_I | ZXC_CELL_IM, .sets_wz = true};
    const zxc_position *position = &execution->position;
    if (position->activity == ZXC_ACTIVITY_NMI)
        return &restart;
    if (position->activity == ZXC_ACTIVITY_INT && execution->im != 0)
        return execution->im == 1 ? &restart : &mode_2;
    if (position->activity == ZXC_ACTIVITY_HALTED || position->activity == ZXC_ACTIVITY_RESET)
        return &nothing;
    zxc_page page = ZXC_PAGE_BASE;
    uint8_t opcode = 0;
    return zxc_instruction_decode(position->bytes, position->length, &page, &opcode) ? &rules->of[page][opcode]
                                                                                     : &undecided;
}

/* JR has a distance in its last byte, and JP an address in its last two. */
static bool jump_goes_elsewhere(const zxc_position *position) {
    enum { JP_OPCODES = 0xC0, LONGEST_CHAIN = 0x100 };
    const uint8_t *end = position->bytes + position->length;
    if (position->length < 3 || end[-3] < JP_OPCODES || (end[-3] & 7) != 2)
        return end[-1] != 0;
    return (uint16_t)((end[-1] << 8 | end[-2]) - position->address) > LONGEST_CHAIN;
}

static zxc_cells apply(const rule *r, zxc_cells unknown, zxc_cells pointers) {
    zxc_cells inputs = r->used | r->shown, overwritten = r->sets_wz ? ZXC_CELL_WZ : 0, lost = 0;
    for (unsigned i = 0; i < MAX_FLOWS; i++) {
        inputs |= r->flows[i].from;
        overwritten |= r->flows[i].to;
        lost |= unknown & r->flows[i].from ? r->flows[i].to : 0;
    }
    lost |= unknown & inputs ? r->disturbed | ZXC_CELL_WZ : 0;
    /* The flows take for granted that what is shown is known. If it was not visible, it spoils all that it may feed. */
    lost |= unknown & r->shown & ~pointers ? r->shown | overwritten | F | SP : 0;
    lost |=
        unknown & pointers & r->pointers ? r->pointers : 0; /* they may count, and carry from one byte to the other */
    unknown = (unknown & ~overwritten) | lost;
    zxc_cells differing = (unknown ^ unknown >> r->swap_distance) & r->swapped;
    return unknown ^ differing ^ differing << r->swap_distance;
}

zxc_cells zxc_unknown_after(const zxc_trace_rules *rules, const zxc_execution *execution, zxc_cells unknown) {
    const rule *r = rule_of(rules, execution);
    const zxc_position *position = &execution->position;
    bool interrupt = position->activity == ZXC_ACTIVITY_INT;
    zxc_cells pointers = execution->address_hidden ? r->pointers | SP | ZXC_CELL_I | ZXC_CELL_R : 0;
    bool way_hidden = execution->address_hidden && (r->pc == JUMPS_IF || (r->pc == BRANCHES && execution->untimed));
    zxc_cells shown = r->shown | ZXC_CELL_I | ZXC_CELL_R;
    shown |= r->jump_flag && !way_hidden && jump_goes_elsewhere(position) ? r->jump_flag : 0;
    /* Mode 0 teaches little: its RST and PUSH can look just like mode 1, and on some CPUs its I/O has no strobes. */
    shown &= !interrupt || execution->im == 2 ? ZXC_CELLS_ALL : SP | ZXC_CELL_I | ZXC_CELL_R;
    unknown &= ~((interrupt ? ZXC_CELL_ACKNOWLEDGE : 0) | (shown & execution->visible & ~pointers));
    bool mode_unknown = interrupt && (unknown & ZXC_CELL_IM);
    bool loses_pc = (way_hidden && (unknown & (r->used | r->shown))) || (execution->address_hidden && mode_unknown);
    unknown = apply(r, unknown, pointers) & ~(r->pc == JUMPS ? ZXC_CELL_PC : 0);
    unknown |= loses_pc ? ZXC_CELL_PC : 0;
    enum { IN_A_N = 0xDB };
    unknown |= interrupt && execution->im == 0 && position->bytes[0] == IN_A_N ? A : 0;
    return unknown | (mode_unknown || (unknown & ZXC_CELL_PC) ? ZXC_CELL_WZ : 0);
}

zxc_cells zxc_cells_set_on_entry(zxc_activity activity) {
    return activity == ZXC_ACTIVITY_INT ? IFFS : activity == ZXC_ACTIVITY_NMI ? ZXC_CELL_IFF1 : 0;
}

zxc_cells zxc_cells_used(const zxc_trace_rules *rules, const zxc_execution *execution) {
    const rule *r = rule_of(rules, execution);
    return r->used | r->shown;
}

static uint16_t blend_pair(uint16_t old, uint16_t wanted, bool high, uint8_t low_bits) {
    unsigned mask = (high ? 0xFF00U : 0) | low_bits;
    return (uint16_t)((old & ~mask) | (wanted & mask));
}

/* The cell of a pair's low byte follows that of its high byte. */
static uint16_t blend_bytes(uint16_t old, uint16_t wanted, zxc_cells cells, zxc_cells high) {
    return blend_pair(old, wanted, cells & high, cells & high << 1 ? UINT8_MAX : 0);
}

zxc_registers zxc_registers_blend(const zxc_registers *old, const zxc_registers *wanted, zxc_cells cells) {
    zxc_cells alternates = cells >> ZXC_CELL_ALTERNATE_SHIFT;
    return (zxc_registers){
        .af = blend_pair(old->af, wanted->af, cells & A, (uint8_t)cells),
        .bc = blend_bytes(old->bc, wanted->bc, cells, ZXC_CELL_B),
        .de = blend_bytes(old->de, wanted->de, cells, ZXC_CELL_D),
        .hl = blend_bytes(old->hl, wanted->hl, cells, ZXC_CELL_H),
        .ix = blend_bytes(old->ix, wanted->ix, cells, ZXC_CELL_IXH),
        .iy = blend_bytes(old->iy, wanted->iy, cells, ZXC_CELL_IYH),
        .af_alt = blend_pair(old->af_alt, wanted->af_alt, alternates & A, (uint8_t)alternates),
        .bc_alt = blend_bytes(old->bc_alt, wanted->bc_alt, alternates, ZXC_CELL_B),
        .de_alt = blend_bytes(old->de_alt, wanted->de_alt, alternates, ZXC_CELL_D),
        .hl_alt = blend_bytes(old->hl_alt, wanted->hl_alt, alternates, ZXC_CELL_H),
        .sp = (cells & SP ? wanted : old)->sp,
        .wz = (cells & ZXC_CELL_WZ ? wanted : old)->wz,
        .i = (cells & ZXC_CELL_I ? wanted : old)->i,
        .r = (cells & ZXC_CELL_R ? wanted : old)->r,
        .im = (cells & ZXC_CELL_IM ? wanted : old)->im,
        .iff1 = (cells & ZXC_CELL_IFF1 ? wanted : old)->iff1,
        .iff2 = (cells & ZXC_CELL_IFF2 ? wanted : old)->iff2,
        .pc = (cells & ZXC_CELL_PC ? wanted : old)->pc,
        .q = old->q,
    };
}

char *zxc_cells_text(zxc_cells cells) {
    enum { ALT = ZXC_CELL_ALTERNATE_SHIFT };
    static const operand names[] = {
        {"A", A, 0},
        {"F", F, 0},
        {"BC", BC, 0},
        {"DE", DE, 0},
        {"HL", HL, 0},
        {"IX", IX, 0},
        {"IY", IY, 0},
        {"SP", SP, 0},
        {"AF'", (A | F) << ALT, 0},
        {"BC'", BC << ALT, 0},
        {"DE'", DE << ALT, 0},
        {"HL'", HL << ALT, 0},
        {"PC", ZXC_CELL_PC, 0},
        {"WZ", ZXC_CELL_WZ, 0},
        {"I", ZXC_CELL_I, 0},
        {"R", ZXC_CELL_R, 0},
        {"IM", ZXC_CELL_IM, 0},
        {"IFF", IFFS, 0},
    };
    GString *text = g_string_new(NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++)
        if (cells & names[i].value)
            g_string_append_printf(text, "%s%s", text->len ? " " : "", names[i].text);
    return g_string_free(text, FALSE);
}
