#include "tb/program/asm/forms.h"

#include <string.h>

#include "support/suggest.h"
#include "tb/program/asm/operands.h"

enum { LONGEST_MNEMONIC = 15, BYTE_BITS = 8, WORD_BITS = 16 };

/* What an operand of the table does with its value. */
typedef enum { FIXED, BYTE, WORD, WORD_HIGH_FIRST, DISPLACEMENT, RELATIVE } field;

typedef struct {
    zxc_page page;
    uint8_t opcode;
    zxc_instruction instruction;
    zxc_operands operands;
    field fields[ZXC_MAX_OPERANDS];
} form;

/* Other assemblers' names for the same instructions. */
static const struct {
    const char *other, *ours;
} synonyms[] = {
    {"SLI", "SLL"},      {"SL1", "SLL"},     {"SWAP", "SWAPNIB"}, {"MIRR", "MIRROR"},  {"MLT", "MUL"},
    {"NREG", "NEXTREG"}, {"OTIB", "OUTINB"}, {"PXDN", "PIXELDN"}, {"PXAD", "PIXELAD"}, {"STAE", "SETAE"},
    {"LIRX", "LDIRX"},   {"LDRX", "LDDRX"},  {"LPRX", "LDPIRX"},
};

/* The mnemonics before whose operands "A," may be written or left out. */
static const char *const with_accumulator[] = {"ADD", "ADC", "SUB", "SBC", "AND", "XOR", "OR", "CP", NULL};
/* Those whose only operand, A, may be. */
static const char *const on_accumulator[] = {"NEG", "CPL", "MIRROR", "SWAPNIB", NULL};

static field field_of(const char *mark) {
    static const char *const marks[] = {[BYTE] = "n", [WORD] = "nn", [WORD_HIGH_FIRST] = "mm", [RELATIVE] = "e"};
    for (field f = BYTE; f <= RELATIVE; f++)
        if (marks[f] && strcmp(mark, marks[f]) == 0)
            return f;
    return FIXED;
}

/* `text` is one operand of the table, such as "NZ", "$38", "(nn)" or "(IX+d)".
 */
static void describe_operand(char *text, zxc_asm_operand *operand, field *operand_field) {
    bool bracketed = *text == '(';
    text += bracketed;
    bool indexed = strchr(text, '+') != NULL;
    text[strcspn(text, "+)")] = '\0';
    *operand_field = indexed ? DISPLACEMENT : field_of(text);
    if (g_ascii_isupper(*text)) {
        operand->name = zxc_operand_name((zxc_asm_word){text, (int)strlen(text)});
        g_assert(operand->name);
        operand->kind = bracketed ? ZXC_OPERAND_POINTER : ZXC_OPERAND_NAME;
        operand->kind = indexed ? ZXC_OPERAND_INDEXED : operand->kind;
    } else {
        operand->kind = bracketed ? ZXC_OPERAND_ADDRESS : ZXC_OPERAND_VALUE;
        operand->value = *operand_field == FIXED ? (int32_t)g_ascii_strtoll(text + (*text == '$'), NULL, 16) : 0;
    }
}

static void add_form(GHashTable *index, form *f) {
    g_auto(GStrv) parts = g_strsplit_set(f->instruction.text, " ,", ZXC_MAX_OPERANDS + 1);
    for (int i = 0; parts[i + 1]; i++) {
        describe_operand(parts[i + 1], &f->operands.item[i], &f->fields[i]);
        f->operands.count++;
    }
    GArray *forms = g_hash_table_lookup(index, parts[0]);
    if (!forms) {
        forms = g_array_new(FALSE, FALSE, sizeof(form));
        g_hash_table_insert(index, g_strdup(parts[0]), forms);
    }
    g_array_append_val(forms, *f);
}

static void *build_index(void *unused) {
    (void)unused;
    GHashTable *index = g_hash_table_new(g_str_hash, g_str_equal);
    zxc_quirks quirks = zxc_profile_named("z80n")->quirks;
    for (zxc_page page = 0; page < ZXC_PAGE_COUNT; page++) {
        for (unsigned opcode = 0; opcode <= UINT8_MAX; opcode++) {
            form f = {.page = page, .opcode = (uint8_t)opcode};
            if (zxc_instruction_describe(page, f.opcode, quirks, &f.instruction) && !f.instruction.alias)
                add_form(index, &f);
        }
    }
    return index;
}

/* From each mnemonic to a GArray of its forms. */
static GHashTable *form_index(void) {
    static GOnce once = G_ONCE_INIT;
    return g_once(&once, build_index, NULL);
}

/* Writes the mnemonic as the table spells it. */
static const GArray *find_forms(zxc_asm_word word, char name[LONGEST_MNEMONIC + 1]) {
    int length = MIN(word.length, LONGEST_MNEMONIC);
    for (int i = 0; i < length; i++)
        name[i] = g_ascii_toupper(word.text[i]);
    name[length] = '\0';
    const GArray *forms = g_hash_table_lookup(form_index(), name);
    for (size_t i = 0; !forms && i < G_N_ELEMENTS(synonyms); i++) {
        if (strcmp(name, synonyms[i].other) == 0) {
            g_strlcpy(name, synonyms[i].ours, LONGEST_MNEMONIC + 1);
            forms = g_hash_table_lookup(form_index(), name);
        }
    }
    return forms;
}

bool zxc_is_mnemonic(zxc_asm_word word) {
    char name[LONGEST_MNEMONIC + 1];
    return find_forms(word, name) != NULL;
}

const char *zxc_suggest_mnemonic(zxc_asm_word word) {
    char name[LONGEST_MNEMONIC + 1];
    find_forms(word, name);
    g_autofree gpointer *names = g_hash_table_get_keys_as_array(form_index(), NULL);
    return zxc_suggest(name, (const char *const *)names);
}

static bool operand_fits(const zxc_asm_operand *wanted, field wanted_field, const zxc_asm_operand *given) {
    bool no_displacement = wanted->kind == ZXC_OPERAND_INDEXED && given->kind == ZXC_OPERAND_POINTER;
    return (wanted->kind == given->kind || no_displacement) && wanted->name == given->name &&
           (wanted_field != FIXED || wanted->value == given->value);
}

static const form *match(const GArray *forms, const zxc_operands *given) {
    for (guint i = 0; i < forms->len; i++) {
        const form *f = &g_array_index(forms, form, i);
        bool fits = f->operands.count == given->count;
        for (int k = 0; fits && k < given->count; k++)
            fits = operand_fits(&f->operands.item[k], f->fields[k], &given->item[k]);
        if (fits)
            return f;
    }
    return NULL;
}

static zxc_asm_operand named(const char *name) {
    return (zxc_asm_operand){.kind = ZXC_OPERAND_NAME,
                             .name = zxc_operand_name((zxc_asm_word){name, (int)strlen(name)})};
}

static bool is_named(const zxc_operands *operands, int index, const char *name) {
    return index < operands->count && operands->item[index].kind == ZXC_OPERAND_NAME &&
           strcmp(operands->item[index].name, name) == 0;
}

/* Rewrites the operands of a common short or long form, such as SUB A,B or a
 * bare MUL, as the table has them. */
static void respell(const char *mnemonic, zxc_operands *o) {
    bool accumulator = g_strv_contains(with_accumulator, mnemonic);
    if (accumulator && is_named(o, 0, "A") && o->count != 1)
        *o = (zxc_operands){{o->item[1], o->item[2]}, o->count - 1};
    else if (accumulator && o->count == 1)
        *o = (zxc_operands){{named("A"), o->item[0]}, 2};
    else if (g_strv_contains(on_accumulator, mnemonic) && o->count == is_named(o, 0, "A"))
        *o = (zxc_operands){{named("A")}, !o->count};
    else if (strcmp(mnemonic, "MUL") == 0 && (o->count == 0 || (o->count == 1 && is_named(o, 0, "DE"))))
        *o = (zxc_operands){{named("D"), named("E")}, 2};
    else if (strcmp(mnemonic, "IN") == 0 && o->count == 1)
        *o = (zxc_operands){{named("F"), o->item[0]}, 2};
    else if (strcmp(mnemonic, "EX") == 0 && is_named(o, 0, "AF") && is_named(o, 1, "AF"))
        o->item[1] = named("AF'");
    else if (strcmp(mnemonic, "EX") == 0 && o->count == 2 && is_named(o, 0, "HL") && is_named(o, 1, "DE"))
        *o = (zxc_operands){{named("DE"), named("HL")}, 2};
    else if (strcmp(mnemonic, "JP") == 0 && o->count == 1 && o->item[0].kind == ZXC_OPERAND_NAME &&
             !is_named(o, 0, "C"))
        o->item[0].kind = ZXC_OPERAND_POINTER;
}

void zxc_check_width(const zxc_scanner *scanner, const char *at, int32_t value, int bits) {
    if (value < -(1 << (bits - 1)) || value >= 1 << bits)
        zxc_scan_fail(scanner, at, "%d does not fit in a %s", value, bits == BYTE_BITS ? "byte" : "word");
}

/* Returns the number of bytes written. `next` is the address of the next
 * instruction. */
static int encode_field(zxc_scanner *scanner, field kind, const zxc_asm_operand *operand, int32_t next,
                        uint8_t *bytes) {
    int32_t value = operand->value;
    if (kind == FIXED)
        return 0;
    if (kind == DISPLACEMENT && (value < INT8_MIN || value > INT8_MAX))
        zxc_scan_fail(scanner, operand->at, "the displacement %d is not in the range -128 to 127", value);
    zxc_check_width(scanner, operand->at, value, kind == BYTE ? BYTE_BITS : WORD_BITS);
    if (kind == RELATIVE) {
        value = (int16_t)((uint32_t)value - (uint32_t)next); /* jumps wrap round the 64 KB */
        if (value < INT8_MIN || value > INT8_MAX)
            zxc_scan_fail(scanner, operand->at, "a relative jump reaches -128 to 127 bytes, and this is %d", value);
    }
    if (kind != WORD && kind != WORD_HIGH_FIRST) {
        bytes[0] = (uint8_t)value;
        return 1;
    }
    bytes[kind != WORD] = (uint8_t)value;
    bytes[kind == WORD] = (uint8_t)((uint32_t)value >> BYTE_BITS);
    return 2;
}

bool zxc_encode_instruction(zxc_scanner *scanner, const zxc_expression_scope *scope, zxc_asm_word mnemonic,
                            zxc_encoding *encoding) {
    char name[LONGEST_MNEMONIC + 1];
    const GArray *forms = find_forms(mnemonic, name);
    zxc_operands operands = {0};
    if (!zxc_scan_operands(scanner, scope, strcmp(name, "RET") == 0, &operands))
        return false;
    const char *first = operands.count ? operands.item[0].at : NULL;
    const form *f = match(forms, &operands);
    if (!f) {
        respell(name, &operands);
        f = match(forms, &operands);
    }
    if (!f && !first)
        return zxc_scan_fail(scanner, scanner->at, "%s needs an operand", name);
    if (!f) {
        g_autofree char *written = g_strchomp(g_strndup(first, (gsize)(scanner->at - first)));
        return zxc_scan_fail(scanner, first, "there is no instruction %s %s", name, written);
    }
    encoding->instruction = &f->instruction;
    uint8_t *bytes = encoding->bytes + zxc_instruction_encode(f->page, f->opcode, encoding->bytes);
    for (int i = 0; i < operands.count; i++) {
        bytes +=
            encode_field(scanner, f->fields[i], &operands.item[i], scope->here + (int32_t)f->instruction.length, bytes);
    }
    return true;
}
