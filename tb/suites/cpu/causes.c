#include "tb/suites/cpu/causes.h"

#include <string.h>

#include "model/cpu/instructions.h"
#include "tb/cpu/listing.h"
#include "tb/cpu/wording.h"
#include "tb/program/event_text.h"

enum { FLAG_BITS = 8 };

/* Instructions that a core is likely to carry out with the same logic. One may be in two families. */
static const struct {
    const char *name, *members;
} families[] = {
    {"arithmetic", " ADD ADC SUB SBC CP NEG INC DEC CPI CPD CPIR CPDR LDWS "},
    {"logic", " AND OR XOR TEST "},
    {"shift", " RLCA RRCA RLA RRA RLC RRC RL RR SLA SRA SLL SRL "},
    {"digits", " RLD RRD "},
    {"set", " SET RES "},
    {"carry", " SCF CCF "},
    {"jump", " JP JR DJNZ CALL RET RETI RETN RST "},
    {"push", " PUSH CALL RST "},
    {"pop", " POP RET RETI RETN "},
    {"port", " IN OUT INI IND INIR INDR OUTI OUTD OTIR OTDR OUTINB "},
    {"block",
     " LDI LDD LDIR LDDR LDIX LDDX LDIRX LDDRX LDPIRX CPI CPD CPIR CPDR INI IND INIR INDR OUTI OUTD OTIR OTDR "},
    {"barrel", " BSLA BSRA BSRL BSRF BRLC "},
};

G_GNUC_PRINTF(2, 3) static void add_cause(zxc_finding *finding, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *cause = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    zxc_add_sorted(finding->causes, cause);
}

static bool works_on_words(const char *operands) {
    return strlen(operands) >= 2 && g_ascii_isalpha(operands[0]) && g_ascii_isalpha(operands[1]) &&
           !g_ascii_isalpha(operands[2]);
}

/* The caller frees the list, whose strings are interned. */
static GPtrArray *families_of(const zxc_position *instruction, zxc_quirks quirks) {
    GPtrArray *names = g_ptr_array_new();
    char text[ZXC_INSTRUCTION_TEXT_SIZE] = "PUSH";
    if (instruction->activity == ZXC_ACTIVITY_HALTED)
        g_strlcpy(text, "HALT", sizeof text);
    else if (instruction->length)
        zxc_disassemble(instruction->bytes, instruction->length, 0, quirks, text);
    zxc_page page = ZXC_PAGE_BASE;
    uint8_t opcode = 0;
    if (zxc_instruction_decode(instruction->bytes, instruction->length, &page, &opcode) && page >= ZXC_PAGE_DDCB)
        g_ptr_array_add(names, "indexed bit");
    const size_t length = strcspn(text, " ");
    g_autofree char *word = g_strdup_printf(" %.*s ", (int)length, text);
    for (size_t i = 0; i < G_N_ELEMENTS(families); i++) {
        const bool wide = i == 0 && text[length] && works_on_words(text + length + 1);
        if (strstr(families[i].members, word))
            g_ptr_array_add(names, (char *)(wide ? "arithmetic16" : families[i].name));
    }
    if (names->len == (page >= ZXC_PAGE_DDCB))
        g_ptr_array_add(names, (char *)g_intern_string(g_strstrip(word)));
    return names;
}

static const char *item_name(unsigned item) {
    return g_str_has_prefix(zxc_readout_items[item].name, "WZ") ? "WZ" : zxc_readout_items[item].name;
}

/* Only the first family counts as a place, or one instruction would make its symptom look widespread. */
static void add_symptom(zxc_finding *finding, const GPtrArray *kin, const char *symptom) {
    add_cause(finding, "%s@%s", symptom, (const char *)kin->pdata[0]);
    for (unsigned i = 0; i < kin->len; i++)
        add_cause(finding, "%s in %s", symptom, (const char *)kin->pdata[i]);
}

static void add_register_causes(zxc_finding *finding, const zxc_outcome *outcome, const GPtrArray *kin) {
    const uint32_t results = outcome->wrong_items & ~(1U << ZXC_READOUT_F);
    if (results) {
        const char *name = item_name((unsigned)__builtin_ctz(results));
        add_symptom(finding, kin, name);
        for (unsigned i = 0; i < kin->len && strcmp(name, "WZ") != 0; i++)
            add_cause(finding, "result in %s", (const char *)kin->pdata[i]);
        if (strcmp(name, "R") == 0 || strcmp(name, "I") == 0)
            add_cause(finding, "refresh");
    }
    for (unsigned bit = 0; bit < FLAG_BITS && !results; bit++) {
        g_autofree char *symptom = g_strdup_printf("flag %u", bit);
        if (outcome->wrong_flags >> bit & 1)
            add_symptom(finding, kin, symptom);
    }
}

static void add_value_causes(zxc_finding *finding, const zxc_outcome *outcome, const GPtrArray *kin) {
    const zxc_symptom *symptom = &outcome->symptom;
    if (symptom->kind == ZXC_SYMPTOM_REGISTER) {
        add_register_causes(finding, outcome, kin);
        return;
    }
    g_autofree char *name = g_strdup_printf("cycle %d %d", symptom->kind, symptom->cycles[ZXC_EXPECTED]);
    add_symptom(finding, kin, name);
    for (unsigned i = 0; i < kin->len; i++)
        add_cause(finding, "result in %s", (const char *)kin->pdata[i]);
}

static void add_shape_causes(zxc_finding *finding, const zxc_symptom *symptom) {
    const zxc_cycle_kind cycle = symptom->where.cycle == ZXC_CYCLE_OUT ? ZXC_CYCLE_IN : symptom->where.cycle;
    if (symptom->cycles[ZXC_EXPECTED] == ZXC_BUS_REFRESH || symptom->cycles[ZXC_ACTUAL] == ZXC_BUS_REFRESH) {
        add_cause(finding, "refresh");
    } else if (strcmp(symptom->pin, "a") == 0) {
        add_cause(finding, "address in %s", zxc_cycle_name(cycle));
    } else {
        add_cause(finding, "shape of %s", symptom->pin);
        add_cause(finding, "shape in %s T%u.%u", zxc_cycle_name(cycle), symptom->where.tstate,
                  (unsigned)(symptom->edge % 2));
    }
}

const char *zxc_trigger_of(const zxc_program *program) {
    /* The later ones may be needed only to bring about the cycle in which an earlier one fails. */
    static const zxc_event_kind kinds[] = {ZXC_EVENT_RESET, ZXC_EVENT_JUNK, ZXC_EVENT_BUSRQ,
                                           ZXC_EVENT_WAIT,  ZXC_EVENT_NMI,  ZXC_EVENT_INT};
    for (size_t k = 0; k < G_N_ELEMENTS(kinds); k++) {
        for (unsigned i = 0; i < program->events->len; i++) {
            const zxc_event_kind kind = g_array_index(program->events, zxc_event, i).kind;
            if (kinds[k] == (kind == ZXC_EVENT_WAITS ? ZXC_EVENT_WAIT : kind))
                return zxc_event_names[kinds[k]];
        }
    }
    return NULL;
}

/* In IM 0 any instruction may be taken from the bus, and then it is that which is at fault. */
static bool is_plain_response(const zxc_position *instruction) {
    enum { RST = 0xC7 };
    return instruction->activity == ZXC_ACTIVITY_NMI ||
           (instruction->activity == ZXC_ACTIVITY_INT &&
            (!instruction->length || (instruction->bytes[0] & RST) == RST));
}

void zxc_add_causes(zxc_finding *finding, const zxc_program *program, const zxc_outcome *outcome, zxc_depth depth,
                    zxc_quirks quirks) {
    const zxc_symptom *symptom = &outcome->symptom;
    const zxc_position *instruction = &symptom->instruction;
    const char *trigger = program ? zxc_trigger_of(program) : NULL;
    const bool by_interrupt = trigger && (strcmp(trigger, "int") == 0 || strcmp(trigger, "nmi") == 0);
    const bool by_int = by_interrupt && strcmp(trigger, "int") == 0;
    const bool taken_wrongly = symptom->kind == ZXC_SYMPTOM_CYCLE &&
                               (symptom->cycles[0] == ZXC_BUS_ACKNOWLEDGE || symptom->cycles[1] == ZXC_BUS_ACKNOWLEDGE);
    g_autoptr(GPtrArray) kin = families_of(instruction, quirks);
    const zxc_words opcode = zxc_opcode_words(instruction->bytes, instruction->length);
    if (!outcome->tape || !instruction->mcycle) {
        add_cause(finding, "feeding the registers");
    } else if (trigger && !by_interrupt) {
        add_cause(finding, "%s", trigger);
    } else if (by_int && taken_wrongly) {
        /* A shrunk program begins with the instruction that left the interrupts in the wrong state. */
        zxc_position first = {.length = ZXC_MAX_INSTRUCTION_BYTES};
        const uint16_t address = zxc_past_idle_prefixes(program, program->registers.pc);
        for (unsigned i = 0; i < first.length; i++)
            first.bytes[i] = program->memory[(uint16_t)(address + i)];
        g_autoptr(GPtrArray) first_kin = families_of(&first, quirks);
        add_symptom(finding, first_kin, "acceptance");
    } else if (depth == ZXC_DEPTH_SHAPE && (!by_interrupt || symptom->kind == ZXC_SYMPTOM_SHAPE ||
                                            symptom->cycles[ZXC_EXPECTED] == ZXC_BUS_REFRESH)) {
        add_shape_causes(finding, symptom);
    } else if (by_interrupt && (!by_int || instruction->activity != ZXC_ACTIVITY_INT ||
                                is_plain_response(instruction) || symptom->where.mcycle == 1)) {
        add_cause(finding, "%s", trigger);
        if (depth == ZXC_DEPTH_VALUE && symptom->cycles[ZXC_EXPECTED] == ZXC_BUS_WRITE)
            add_cause(finding, "result in push");
    } else if (depth == ZXC_DEPTH_VALUE) {
        add_cause(finding, "value of %s", opcode.text);
        add_value_causes(finding, outcome, kin);
    } else {
        g_autofree char *name = g_strdup_printf("late by %d", symptom->lateness);
        add_cause(finding, "time of %s", opcode.text);
        add_symptom(finding, kin, name);
    }
}
