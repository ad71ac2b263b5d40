#include "tb/cpu/causes.h"

#include <string.h>

#include "model/cpu/instructions.h"
#include "tb/cpu/wording.h"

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

G_GNUC_PRINTF(2, 3) static void add_cause(GString *causes, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *cause = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    zxc_append_entry(causes, "\n", cause);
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
        g_ptr_array_add(names, (char *)zxc_interned(g_strstrip(word)));
    return names;
}

/* Only the first family counts towards the three, or one instruction would make its symptom look widespread. */
static void add_symptom(GString *causes, const GPtrArray *kin, const char *symptom) {
    add_cause(causes, "%s@%s", symptom, (const char *)kin->pdata[0]);
    for (unsigned i = 0; i < kin->len; i++)
        add_cause(causes, "%s in %s", symptom, (const char *)kin->pdata[i]);
}

/* The two kinds of I/O cycle share their logic. */
static const char *cycle_family(const zxc_position *position) {
    return zxc_cycle_name(position->cycle == ZXC_CYCLE_OUT ? ZXC_CYCLE_IN : position->cycle);
}

static void add_shape_causes(GString *causes, const zxc_difference *d, const zxc_symptom *symptom) {
    const bool skewed = symptom->manner == ZXC_MANNER_LATE || symptom->manner == ZXC_MANNER_EARLY;
    if (symptom->kind != ZXC_SYMPTOM_SHAPE)
        add_cause(causes, "%s", symptom->kind == ZXC_SYMPTOM_HALT ? "halt" : "refresh");
    else if (zxc_signal_width(symptom->signal) > 1)
        add_cause(causes, "%s %s", d->signal, d->how);
    else
        add_cause(causes, "%s %d %d in %s\n%d %u in %s T%u.%u\n%s %d %d in T%u", d->signal, symptom->manner,
                  skewed ? 0 : symptom->expected, cycle_family(&symptom->where), symptom->manner, symptom->expected,
                  cycle_family(&symptom->where), symptom->where.tstate, (unsigned)(symptom->edge % 2), d->signal,
                  symptom->manner, symptom->expected, symptom->where.tstate);
}

static void add_value_causes(GString *causes, const zxc_difference *d, const zxc_symptom *symptom,
                             const GPtrArray *kin) {
    if (g_str_has_prefix(d->how, "flag ")) {
        add_symptom(causes, kin, d->how);
        return;
    }
    const bool is_wz = g_str_has_prefix(d->signal, "WZ");
    add_symptom(causes, kin,
                is_wz            ? "WZ"
                : d->in_register ? d->signal
                                 : zxc_intern("cycle %d %d", symptom->kind, symptom->cycles[ZXC_EXPECTED]));
    for (unsigned i = 0; i < kin->len && !is_wz; i++)
        add_cause(causes, "result in %s", (const char *)kin->pdata[i]);
    if (!is_wz)
        add_cause(causes, "value of %s", d->place);
}

const char *zxc_causes_of(const zxc_difference *d, const zxc_symptom *symptom, const zxc_position *instruction,
                          zxc_quirks quirks) {
    g_autoptr(GString) causes = g_string_new("");
    g_autoptr(GPtrArray) kin = families_of(instruction, quirks);
    const char *flag = g_str_has_prefix(d->how, "flag ") ? d->how : "";
    const bool by_interrupt = d->input && (strcmp(d->input, "int") == 0 || strcmp(d->input, "nmi") == 0);
    /* A case that needs several quirks goes with just one, or it would join their findings into one. */
    if (d->quirk)
        add_cause(causes, "quirk %s %s", strrchr(d->quirk, ' ') ? strrchr(d->quirk, ' ') + 1 : d->quirk, flag);
    else if (zxc_is_shape(symptom))
        add_shape_causes(causes, d, symptom);
    else if (d->input && strstr(d->input, "junk") && d->kind == ZXC_KIND_VALUE)
        add_cause(causes, "junk"); /* it spoils any flag or register, by chance */
    else if (by_interrupt)
        add_symptom(causes, kin, zxc_intern("taking %s %s", d->input, flag));
    else if (d->input && symptom->kind == ZXC_SYMPTOM_TIME)
        add_cause(causes, "%s %s@%s", strstr(d->input, "wait") ? "wait" : "busrq",
                  symptom->lateness > 0 ? "late" : "early", cycle_family(&symptom->before));
    else if (d->input)
        add_cause(causes, "%s %s", strstr(d->input, "reset") ? "reset" : d->input, flag);
    else if (d->kind == ZXC_KIND_VALUE)
        add_value_causes(causes, d, symptom, kin);
    else
        add_symptom(causes, kin, zxc_intern("late by %d", symptom->lateness));
    if (!d->quirk && symptom->signal && symptom->signal->mask == ZXC_BUSAK_N && !zxc_is_shape(symptom))
        add_cause(causes, "busrq %s@%s", symptom->lateness > 0 ? "late" : "early", cycle_family(&symptom->before));
    /* After a grant, an idle cycle puts the last refresh address out again. */
    if (d->input && strstr(d->input, "busrq") && symptom->kind == ZXC_SYMPTOM_SHAPE && symptom->signal->mask == ZXC_A &&
        symptom->where.cycle == ZXC_CYCLE_IDLE)
        add_cause(causes, "refresh");
    /* A stall that is missed shows as strobes that come early, or as a whole cycle that does. */
    if (!d->quirk && d->input && strstr(d->input, "wait") && symptom->kind == ZXC_SYMPTOM_SHAPE &&
        symptom->manner == ZXC_MANNER_EARLY && symptom->length > 1)
        add_cause(causes, "wait early@%s",
                  cycle_family(symptom->where.cycle == ZXC_CYCLE_BUS_GRANT ? &symptom->before : &symptom->where));
    if (!d->quirk && !d->input && symptom->kind == ZXC_SYMPTOM_TIME)
        add_cause(causes, "time of %s", d->place);
    return zxc_interned(causes->str);
}
