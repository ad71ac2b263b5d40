/* Describes an opcode from the instruction table: its text, its length and its machine cycles. */
#include "model/cpu/operations.h"

enum { MEMORY = 6, PREFIX_CB = 0xCB, PREFIX_DD = 0xDD, PREFIX_ED = 0xED, PREFIX_FD = 0xFD };

static bool is_indexed_cb(zxc_page page) {
    return page == ZXC_PAGE_DDCB || page == ZXC_PAGE_FDCB;
}

static unsigned hl_pair_of(zxc_page page) {
    if (page == ZXC_PAGE_DD || page == ZXC_PAGE_DDCB)
        return IX;
    return page == ZXC_PAGE_FD || page == ZXC_PAGE_FDCB ? IY : HL;
}

static const zxc_form *form_on(zxc_page page, uint8_t opcode, zxc_quirks quirks) {
    return form_of(page, opcode, mode_of(quirks) | (hl_pair_of(page) == HL ? 0 : MODE_INDEXED));
}

static bool has_mark(const char *text, char mark) {
    for (; *text; text++)
        if (text[0] == '%' && text[1] == mark)
            return true;
    return false;
}

static const char *register_name(unsigned field, unsigned hl) {
    static const char *const names[][8] = {
        [HL] = {"B", "C", "D", "E", "H", "L", "(HL)", "A"},
        [IX] = {"B", "C", "D", "E", "IXH", "IXL", "(IX+d)", "A"},
        [IY] = {"B", "C", "D", "E", "IYH", "IYL", "(IY+d)", "A"},
    };
    return names[hl][field];
}

static const char *pair_name(unsigned pair, unsigned hl) {
    static const char *const names[] = {"BC", "DE", "HL", "SP", "AF", "IX", "IY"};
    return names[pair == HL ? hl : pair];
}

/* What a mark in a form's text stands for. */
static const char *mark_text(char mark, const zxc_form *form, unsigned opcode, unsigned hl) {
    static const char *const digits[] = {"0", "1", "2", "3", "4", "5", "6", "7"};
    static const char *const conditions[] = {"NZ", "Z", "NC", "C", "PO", "PE", "P", "M"};
    static const char *const shifts[] = {"RLC", "RRC", "RL", "RR", "SLA", "SRA", "SLL", "SRL"};
    static const char *const restarts[] = {"$00", "$08", "$10", "$18", "$20", "$28", "$30", "$38"};
    static const char *const copies[] = {",B", ",C", ",D", ",E", ",H", ",L", "", ",A"};
    unsigned y = field_y(opcode), z = field_z(opcode), p = field_p(opcode);
    unsigned halves_of = has_mark(form->text, 'x') ? HL : hl;
    switch (mark) {
    case 'y': return register_name(y, halves_of);
    case 'z': return register_name(z, halves_of);
    case 'x': return register_name(MEMORY, hl);
    case 'i': return y == MEMORY ? "F" : register_name(y, HL);
    case 'o': return y == MEMORY ? "0" : register_name(y, HL);
    case 'k': return copies[z];
    case 'h': return pair_name(HL, hl);
    case 'p': return pair_name(p, hl);
    case 'q': return pair_name(p == SP ? AF : p, hl);
    case 'w': return pair_name(z80n_pair_named(opcode), HL);
    case 'c': return conditions[y];
    case 'j': return conditions[y & 3];
    case 'b': return digits[y];
    case 'm': return digits[interrupt_mode_named(opcode)];
    case 's': return shifts[y];
    case 'r': return opcode & 0x40 ? "SET" : "RES";
    case 't': return restarts[y];
    default: return y & 1 ? "D" : "I"; /* 'd': a block's direction */
    }
}

static void write_text(const zxc_form *form, zxc_page page, uint8_t opcode, char *text) {
    for (const char *from = form->text; *from; from++) {
        if (*from != '%') {
            *text++ = *from;
            continue;
        }
        for (const char *part = mark_text(*++from, form, opcode, hl_pair_of(page)); *part; part++)
            *text++ = *part;
    }
    *text = '\0';
}

static bool same_text(const char *a, const char *b) {
    while (*a && *a == *b)
        a++, b++;
    return *a == *b;
}

static bool reads_as(zxc_page page, uint8_t opcode, zxc_quirks quirks, const char *text) {
    char other[ZXC_INSTRUCTION_TEXT_SIZE];
    write_text(form_on(page, opcode, quirks), page, opcode, other);
    return same_text(text, other);
}

static bool is_alias(zxc_page page, uint8_t opcode, zxc_quirks quirks, const char *text) {
    enum { LD_NN_HL = 0x22, LD_HL_NN = 0x2A, FIRST_ED_ROW = 0x40 };
    if (page == ZXC_PAGE_DD || page == ZXC_PAGE_FD)
        return reads_as(ZXC_PAGE_BASE, opcode, quirks, text);
    if (is_indexed_cb(page))
        return field_z(opcode) != MEMORY && reads_as(page, (uint8_t)((opcode & ~7) | MEMORY), quirks, text);
    if (page != ZXC_PAGE_ED)
        return false;
    for (unsigned earlier = FIRST_ED_ROW + field_z(opcode); earlier < opcode; earlier += 8)
        if (reads_as(page, (uint8_t)earlier, quirks, text))
            return true;
    return same_text(text, "NOP") || reads_as(ZXC_PAGE_BASE, LD_NN_HL, quirks, text) ||
           reads_as(ZXC_PAGE_BASE, LD_HL_NN, quirks, text);
}

/* Those that Zilog's manual leaves out, beside the aliases. */
static bool is_undocumented(zxc_page page, uint8_t opcode, const char *text) {
    enum { SLL_ROW = 0x30, IN_F = 0x70, OUT_0 = 0x71, LDIRSCALE = 0xB6 };
    if (page == ZXC_PAGE_ED)
        return opcode == IN_F || opcode == OUT_0 || opcode == LDIRSCALE;
    if (page == ZXC_PAGE_CB || is_indexed_cb(page))
        return (opcode & ~7) == SLL_ROW || (is_indexed_cb(page) && field_z(opcode) != MEMORY);
    for (; text[0] && text[1]; text++)
        if (text[0] == 'I' && (text[1] == 'X' || text[1] == 'Y') && (text[2] == 'H' || text[2] == 'L'))
            return true;
    return false;
}

static void list_cycles(const zxc_cycle *cycle, zxc_instruction *instruction) {
    for (; cycle->kind != CYCLE_END; cycle++) {
        instruction->cycles[instruction->cycle_count++] = (zxc_machine_cycle){public_kind(cycle->kind), cycle->tstates};
        if (cycle->may_end) {
            instruction->short_cycle_count = instruction->cycle_count;
            instruction->short_last_tstates = cycle->tstates - (cycle->operation == END_UNLESS_CALL ? 1U : 0U);
        }
    }
}

static void describe_cycles(zxc_page page, const zxc_form *form, zxc_instruction *instruction) {
    if (page != ZXC_PAGE_BASE)
        list_cycles(zxc_forms[FORM_NOTHING].cycles, instruction);
    if (is_indexed_cb(page))
        list_cycles(form_on(ZXC_PAGE_DD, PREFIX_CB, 0)->cycles, instruction);
    list_cycles(form->cycles + is_indexed_cb(page), instruction);
    if (!instruction->short_cycle_count) {
        instruction->short_cycle_count = instruction->cycle_count;
        instruction->short_last_tstates = instruction->cycles[instruction->cycle_count - 1].tstates;
    }
}

unsigned zxc_instruction_length(zxc_page page, uint8_t opcode, zxc_quirks quirks) {
    if (is_indexed_cb(page))
        return 4;
    unsigned length = page != ZXC_PAGE_BASE;
    for (const zxc_cycle *cycle = form_on(page, opcode, quirks)->cycles; cycle->kind != CYCLE_END; cycle++)
        length += cycle->pair == PC && cycle->step;
    return length;
}

bool zxc_instruction_describe(zxc_page page, uint8_t opcode, zxc_quirks quirks, zxc_instruction *instruction) {
    const zxc_form *form = form_on(page, opcode, quirks);
    if (!form->text)
        return false;
    *instruction = (zxc_instruction){.length = zxc_instruction_length(page, opcode, quirks),
                                     .z80n = form != form_on(page, opcode, quirks & ~ZXC_QUIRK_Z80N_OPCODES)};
    write_text(form, page, opcode, instruction->text);
    instruction->alias = is_alias(page, opcode, quirks, instruction->text);
    instruction->undocumented = instruction->alias || is_undocumented(page, opcode, instruction->text);
    describe_cycles(page, form, instruction);
    return true;
}

unsigned zxc_instruction_encode(zxc_page page, uint8_t opcode, uint8_t bytes[ZXC_MAX_INSTRUCTION_BYTES]) {
    static const uint8_t prefixes[] = {0, PREFIX_CB, PREFIX_ED, PREFIX_DD, PREFIX_FD, PREFIX_DD, PREFIX_FD};
    bytes[0] = prefixes[page];
    bytes[1] = is_indexed_cb(page) ? PREFIX_CB : 0;
    bytes[2] = bytes[3] = 0;
    bytes[is_indexed_cb(page) ? 3 : page != ZXC_PAGE_BASE] = opcode;
    return page == ZXC_PAGE_BASE ? 1 : 2;
}

bool zxc_instruction_decode(const uint8_t *bytes, size_t size, zxc_page *page, uint8_t *opcode) {
    if (!size)
        return false;
    bool indexed_cb = size > 1 && bytes[1] == PREFIX_CB;
    switch (bytes[0]) {
    case PREFIX_CB: *page = ZXC_PAGE_CB; break;
    case PREFIX_ED: *page = ZXC_PAGE_ED; break;
    case PREFIX_DD: *page = indexed_cb ? ZXC_PAGE_DDCB : ZXC_PAGE_DD; break;
    case PREFIX_FD: *page = indexed_cb ? ZXC_PAGE_FDCB : ZXC_PAGE_FD; break;
    default: *page = ZXC_PAGE_BASE; break;
    }
    size_t place = is_indexed_cb(*page) ? 3 : *page != ZXC_PAGE_BASE;
    if (place >= size)
        return false;
    *opcode = bytes[place];
    return form_on(*page, *opcode, 0)->text != NULL;
}
