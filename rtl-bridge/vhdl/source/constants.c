#include "rtl-bridge/vhdl/source/constants.h"

#include <string.h>

typedef struct {
    unsigned first, symbol, end; /* the target's name, "<=" or ":=", and ";" */
    unsigned owner;              /* a signal's process, or a variable's declaration */
} assignment;

typedef struct {
    zxc_unit *unit;
    GArray *assignments;
    GHashTable *declarations; /* from name to the index of its latest declaration */
    GHashTable *parts;        /* from "owner name" to some part of it that is assigned alone, as text to follow it */
    GHashTable *aliased;      /* names that may be assigned in part under another name */
} survey;

static unsigned after_suffixes(const zxc_vhdl_file *file, unsigned index) {
    while (zxc_tokens_match(file, index, "(") || zxc_tokens_match(file, index, ". ?"))
        index = zxc_tokens_match(file, index, "(") ? MAX(index, zxc_token_at(file, index)->partner) + 1 : index + 2;
    return index;
}

static bool begins_statement(const zxc_vhdl_file *file, unsigned index) {
    index -= zxc_tokens_match(file, index - 2, "? :") ? 2 : 0;
    return zxc_tokens_match(file, index - 1, ";|then|else|begin|loop|=>");
}

static char *key_of(const survey *found, unsigned owner, unsigned name) {
    return g_strdup_printf("%u %s", owner, zxc_token_at(found->unit->file, name)->word);
}

static unsigned declaration_of(const survey *found, unsigned name) {
    return GPOINTER_TO_UINT(g_hash_table_lookup(found->declarations, zxc_token_at(found->unit->file, name)->word));
}

/* `name` is followed by an index, a range or a field. Fields alone never cut a vector. */
static void note_part(survey *found, unsigned owner, unsigned name) {
    const zxc_vhdl_file *file = found->unit->file;
    unsigned end = after_suffixes(file, name + 1);
    if (zxc_tokens_find(file, name, end, "(") == end)
        return;
    const char *word = zxc_token_at(file, name)->text;
    unsigned close = zxc_token_at(file, name + 1)->partner;
    GString *part = g_string_new(NULL);
    if (zxc_tokens_match(file, name + 1, ".")) {
        g_string_printf(part, "%s.%s", word, zxc_token_at(file, name + 2)->text);
    } else {
        unsigned dimension = 1;
        for (unsigned i = name + 1; i < close; i = zxc_tokens_find(file, i + 1, close, ","), dimension++) {
            g_string_append_printf(part, "%s%s%s'right(%u)", part->len ? ", " : word, part->len ? "" : "(", word,
                                   dimension);
        }
        g_string_append_c(part, ')');
    }
    g_hash_table_insert(found->parts, key_of(found, owner, name), g_string_free(part, false));
}

/* A procedure may assign any part that it is passed. */
static void note_call(survey *found, unsigned process, unsigned open) {
    const zxc_vhdl_file *file = found->unit->file;
    for (unsigned i = open + 1; i < zxc_token_at(file, open)->partner; i++) {
        if (zxc_tokens_match(file, i - 1, "(|,|=> ? (|.")) {
            note_part(found, process, i);
            note_part(found, declaration_of(found, i), i);
        }
    }
}

static void note_statement(survey *found, unsigned process, unsigned index) {
    const zxc_vhdl_file *file = found->unit->file;
    unsigned symbol = after_suffixes(file, index + 1);
    bool is_signal = zxc_tokens_match(file, symbol, "<=");
    if (zxc_tokens_match(file, index + 1, "(") && zxc_tokens_match(file, symbol, ";")) {
        note_call(found, process, index + 1);
    } else if (is_signal || zxc_tokens_match(file, symbol, ":=")) {
        assignment statement = {index, symbol, zxc_tokens_find(file, symbol, found->unit->end, ";|then"),
                                is_signal ? process : declaration_of(found, index)};
        if (statement.owner && zxc_tokens_match(file, statement.end, ";")) {
            g_array_append_val(found->assignments, statement);
            if (symbol > index + 1)
                note_part(found, statement.owner, index);
        }
    }
}

/* A subprogram's variable with an initial value counts as assigned at the subprogram's "begin". */
static void note_variables(survey *found, unsigned keyword) {
    const zxc_vhdl_file *file = found->unit->file;
    unsigned end = zxc_tokens_find(file, keyword, found->unit->end, ";|:=");
    unsigned begin = zxc_tokens_find(file, end, found->unit->end, "begin|function|procedure");
    for (unsigned i = keyword + 1; zxc_tokens_match(file, i, "? ,|:"); i += 2) {
        if (zxc_tokens_match(file, end, ":=") && zxc_tokens_match(file, begin, "begin"))
            g_array_append_val(found->assignments, ((assignment){i, end, begin, i}));
        if (zxc_tokens_match(file, i + 1, ":"))
            break;
    }
}

static void take_survey(survey *found) {
    const zxc_vhdl_file *file = found->unit->file;
    unsigned process = 0, bracket_end = 0;
    bool in_subprogram = false;
    for (unsigned i = found->unit->is + 1; i < found->unit->end; i++) {
        const zxc_token *token = zxc_token_at(file, i);
        bool in_brackets = i < bracket_end;
        bracket_end = MAX(bracket_end, token->partner);
        if (token->kind != ZXC_TOKEN_NAME)
            continue;
        if (zxc_tokens_match(file, i, "process")) {
            process = zxc_tokens_match(file, i - 1, "end") ? 0 : i;
            in_subprogram = false;
        } else if (zxc_tokens_match(file, i, "function|procedure")) {
            in_subprogram = true;
        } else if (zxc_tokens_match(file, i - 1, ";|is variable") && in_subprogram && !in_brackets) {
            note_variables(found, i);
        } else if (zxc_tokens_match(file, i, "alias")) {
            unsigned target = zxc_tokens_find(file, i, found->unit->end, "is") + 1;
            g_hash_table_add(found->aliased, (void *)zxc_token_at(file, target)->word);
        } else if (zxc_tokens_match(file, i + 1, ":") || (zxc_tokens_match(file, i + 1, ",") && !in_brackets)) {
            g_hash_table_insert(found->declarations, (void *)token->word, GUINT_TO_POINTER(i));
        } else if (!in_brackets && begins_statement(file, i) &&
                   !zxc_tokens_match(file, i, "if|elsif|while|assert|return|case|when|exit")) {
            note_statement(found, process, i);
        }
    }
}

/* Whether the target might be the whole vector, and the value differ from one end to the other. */
static bool may_go_wrong(const zxc_vhdl_file *file, const assignment *statement) {
    unsigned close = zxc_token_at(file, statement->first + 1)->partner;
    bool is_element = zxc_tokens_match(file, statement->first + 1, ".") ||
                      (zxc_tokens_match(file, statement->first + 1, "(") &&
                       zxc_tokens_find(file, statement->first + 2, close, "downto|to|range") == close);
    bool is_filled = zxc_tokens_match(file, statement->symbol + 1, "( others => '0'|'1' ) ;") ||
                     zxc_tokens_match(file, statement->symbol + 1, "( others => ( others => '0'|'1' ) ) ;");
    return !is_element && !is_filled;
}

/* A signal's assignment is put under a condition that GHDL does not know to be true. A variable is made a net, by
 * assigning a part of it to itself. */
static void hide(const survey *found, const assignment *statement) {
    zxc_unit *unit = found->unit;
    g_autofree char *key = key_of(found, statement->owner, statement->first);
    const char *part = g_hash_table_lookup(found->parts, key);
    if (zxc_tokens_match(unit->file, statement->symbol, ":=")) {
        g_autofree char *text = part ? g_strdup_printf("%s := %s;", part, part) : NULL;
        if (text)
            zxc_unit_append(unit, statement->end, text);
    } else if (unit->kind == ZXC_UNIT_ARCHITECTURE &&
               (part || g_hash_table_contains(found->aliased, zxc_token_at(unit->file, statement->first)->word))) {
        if (g_hash_table_add(unit->repairs, g_strdup("zxc_true")))
            zxc_unit_append(unit, unit->is, "signal zxc_true : boolean := true;");
        zxc_unit_prepend(unit, statement->first, "if zxc_true then");
        zxc_unit_append(unit, statement->end, "end if;");
    }
}

void zxc_hide_constants(zxc_unit *unit) {
    if (unit->kind != ZXC_UNIT_ARCHITECTURE && unit->kind != ZXC_UNIT_PACKAGE_BODY)
        return;
    g_autoptr(GArray) assignments = g_array_new(false, false, sizeof(assignment));
    g_autoptr(GHashTable) declarations = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GHashTable) parts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    g_autoptr(GHashTable) aliased = g_hash_table_new(g_str_hash, g_str_equal);
    survey found = {unit, assignments, declarations, parts, aliased};
    take_survey(&found);
    for (unsigned i = 0; i < assignments->len; i++) {
        const assignment *statement = &g_array_index(assignments, assignment, i);
        if (may_go_wrong(unit->file, statement))
            hide(&found, statement);
    }
}
