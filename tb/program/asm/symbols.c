#include <string.h>

#include "tb/program/asm/assembly.h"

typedef struct {
    char *name;
    zxc_symbol_kind kind;
    int32_t value;
    unsigned pass;      /* in which it was last defined */
    guint place;        /* in the program's symbols */
    bool varies;        /* it is set more than once, so it has no value until it is first
                           set */
    bool has_case_twin; /* another symbol differs from it only in letter case */
} symbol;

static void free_symbol(void *data) {
    g_free(((symbol *)data)->name);
    g_free(data);
}

void zxc_asm_begin_symbols(zxc_assembly *a) {
    a->symbols = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, free_symbol);
    a->by_lower_case = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
}

static char *full_name(const zxc_assembly *a, zxc_asm_word name) {
    return g_strdup_printf("%s%.*s", name.text[0] == '.' ? a->parent->str : "", name.length, name.text);
}

/* A local label in a macro belongs to one use of it. */
static char *name_in_call(const zxc_macro_call *call, zxc_asm_word name) {
    return g_strdup_printf("%u>%.*s", call->number, name.length, name.text);
}

/* A symbol that the last pass did not define lay in a branch that is no longer taken. */
static symbol *if_current(const zxc_assembly *a, symbol *s) {
    return s && s->pass + 1 >= a->pass ? s : NULL;
}

void zxc_asm_note_lost_symbols(zxc_assembly *a) {
    GHashTableIter iterator;
    g_hash_table_iter_init(&iterator, a->symbols);
    for (void *s; !a->unsettled && g_hash_table_iter_next(&iterator, NULL, &s);)
        a->unsettled = ((symbol *)s)->pass + 1 == a->pass ? g_strdup(((symbol *)s)->name) : NULL;
}

static symbol *add_symbol(zxc_assembly *a, const char *name) {
    symbol *s = g_new0(symbol, 1);
    s->name = g_strdup(name);
    g_hash_table_insert(a->symbols, s->name, s);
    char *lower = g_ascii_strdown(name, -1);
    s->has_case_twin = g_hash_table_contains(a->by_lower_case, lower);
    g_hash_table_insert(a->by_lower_case, lower, s);
    return s;
}

bool zxc_asm_define(zxc_assembly *a, zxc_asm_word name, zxc_symbol_kind kind, int32_t value) {
    if (zxc_is_register(name)) {
        return zxc_scan_fail(&a->scanner, name.text, "'%.*s' is a register, and cannot be a label", name.length,
                             name.text);
    }
    bool in_macro = a->call && name.text[0] == '.';
    g_autofree char *full = in_macro ? name_in_call(a->call, name) : full_name(a, name);
    if (kind == ZXC_SYMBOL_LABEL && name.text[0] != '.')
        g_string_assign(a->parent, full);
    symbol *s = g_hash_table_lookup(a->symbols, full);
    bool again = s && s->pass == a->pass;
    if (again && (kind != ZXC_SYMBOL_VARIABLE || s->kind != ZXC_SYMBOL_VARIABLE))
        return zxc_scan_fail(&a->scanner, name.text, "'%s' is already defined, as $%04X", full, s->value);
    if (!a->unsettled && (!if_current(a, s) || (s->value != value && !again && !s->varies)))
        a->unsettled = g_strdup(full);
    s = s ? s : add_symbol(a, full);
    s->varies |= again;
    s->kind = kind;
    s->value = value;
    s->pass = a->pass;
    if (in_macro)
        return true;
    GArray *symbols = a->program->symbols;
    if (!again) {
        zxc_symbol entry = {g_string_chunk_insert(a->program->strings, full), value, kind == ZXC_SYMBOL_LABEL};
        s->place = symbols->len;
        g_array_append_val(symbols, entry);
    }
    g_array_index(symbols, zxc_symbol, s->place).value = value;
    return true;
}

/* A missing symbol is reported, but reads as 0 and gives true, so that the
 * statement keeps its size. */
bool zxc_asm_look_up(void *assembly, zxc_scanner *scanner, zxc_asm_word name, int32_t *value) {
    zxc_assembly *a = assembly;
    if (zxc_is_register(name))
        return zxc_scan_fail(scanner, name.text, "the register %s cannot be used here", zxc_operand_name(name));
    g_autofree char *full = full_name(a, name);
    const symbol *s = NULL;
    for (const zxc_macro_call *call = a->call; call && !s && name.text[0] == '.'; call = call->outer) {
        g_autofree char *local = name_in_call(call, name);
        s = if_current(a, g_hash_table_lookup(a->symbols, local));
    }
    s = s ? s : if_current(a, g_hash_table_lookup(a->symbols, full));
    const char *problem = "is not defined";
    if (!s) {
        g_autofree char *lower = g_ascii_strdown(full, -1);
        s = if_current(a, g_hash_table_lookup(a->by_lower_case, lower));
        if (s && s->has_case_twin) {
            s = NULL;
            problem = "could mean several symbols that differ only in letter case";
        }
    }
    if (s && s->varies && s->pass != a->pass) {
        s = NULL;
        problem = "is used before its first DEFL";
    }
    *value = s ? s->value : 0;
    if (!s) {
        a->met_undefined = true;
        zxc_scan_fail(scanner, name.text, "'%s' %s", full, problem);
    }
    return true;
}

static int compare_symbols(const void *left, const void *right) {
    return g_ascii_strcasecmp(((const zxc_symbol *)left)->name, ((const zxc_symbol *)right)->name);
}

void zxc_write_symbols(const zxc_program *program, GString *out) {
    g_autoptr(GArray) sorted = g_array_copy(program->symbols);
    g_array_sort(sorted, compare_symbols);
    for (guint i = 0; i < sorted->len; i++) {
        const zxc_symbol *s = &g_array_index(sorted, zxc_symbol, i);
        g_autofree char *label = g_strconcat(s->name, ":", NULL);
        uint32_t magnitude = s->value < 0 ? 0U - (uint32_t)s->value : (uint32_t)s->value;
        g_string_append_printf(out, "%-24s EQU %s$%04X\n", label, s->value < 0 ? "-" : "", magnitude);
    }
}
