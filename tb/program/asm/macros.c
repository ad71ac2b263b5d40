/* DEFINE, macros and conditionals, as sjasmplus has them. */
#include <string.h>

#include "tb/program/asm/assembly.h"

enum { MOST_ROUNDS = 20, LONGEST_NAME = 255 };

static char *copy_word(zxc_asm_word word) {
    return g_strndup(word.text, (gsize)word.length);
}

static char *scan_new_name(zxc_assembly *a) {
    zxc_asm_word name = zxc_scan_name(&a->scanner);
    return name.length || zxc_scan_expected(&a->scanner, "a name") ? copy_word(name) : NULL;
}

/* The text up to one of the `stops` or a comment. */
static char *scan_until(zxc_scanner *scanner, const char *stops) {
    zxc_scan_peek(scanner);
    const char *start = scanner->at;
    zxc_scan_to(scanner, stops);
    return g_strchomp(g_strndup(start, (gsize)(scanner->at - start)));
}

static const char *replacement_of(zxc_assembly *a, const char *start, const char *end, bool with_arguments) {
    char name[LONGEST_NAME + 1];
    if (end - start > LONGEST_NAME)
        return NULL;
    g_strlcpy(name, start, (gsize)(end - start) + 1);
    a->work += (size_t)(end - start) / sizeof(uint64_t);
    for (unsigned i = 0; with_arguments && a->call->arguments[i]; i++, a->work++)
        if (g_str_equal(name, a->call->macro->parameters[i]))
            return a->call->arguments[i];
    return g_hash_table_lookup(a->defines, name);
}

/* A part of a name that underscores set off is replaced too, the longest first. */
static void expand_name(zxc_assembly *a, zxc_asm_word name, bool with_arguments, GString *out) {
    const char *last = name.text + name.length;
    for (const char *at = name.text, *end; at < last; at = end) {
        const char *text = NULL;
        bool begins = at == name.text || (at[-1] == '_' && *at != '_' && !a->whole_words);
        for (end = MIN(last, at + LONGEST_NAME); begins && end > at; end--)
            if ((end == last || (*end == '_' && !a->whole_words)) &&
                (text = replacement_of(a, at, end, with_arguments)))
                break;
        end = text ? end : at + 1;
        g_string_append_len(out, text ? text : at, text ? -1 : 1);
    }
}

char *zxc_asm_expand(zxc_assembly *a, const char *line) {
    g_autofree char *text = g_strdup(line);
    for (unsigned round = 0; round < MOST_ROUNDS; round++) {
        g_autoptr(GString) out = g_string_new(NULL);
        zxc_scanner s = {.text = text, .at = text};
        const char *copied = text;
        while (zxc_scan_peek(&s) && out->len <= ZXC_ASM_MAX_LINE_LENGTH) {
            bool in_number = s.at > text && (g_ascii_isalnum(s.at[-1]) || s.at[-1] == '$' || s.at[-1] == '#');
            zxc_asm_word name = zxc_scan_name(&s);
            if (name.length == 0) {
                zxc_scan_item(&s);
            } else if (!in_number) {
                g_string_append_len(out, copied, name.text - copied);
                expand_name(a, name, a->call && round == 0, out);
                copied = s.at;
            }
        }
        a->work += g_string_append(out, copied)->len;
        if (out->len > ZXC_ASM_MAX_LINE_LENGTH)
            break;
        if (g_str_equal(out->str, text))
            return g_steal_pointer(&text);
        g_free(text);
        text = g_strdup(out->str);
    }
    return NULL;
}

static bool define(zxc_assembly *a) {
    bool again = zxc_scan_text(&a->scanner, "+");
    char *name = scan_new_name(a);
    return name && (g_hash_table_insert(a->defines, name, scan_until(&a->scanner, "")) || again ||
                    zxc_scan_fail(&a->scanner, a->operation.text, "this name is already defined; DEFINE+ replaces it"));
}

static bool undefine(zxc_assembly *a) {
    g_autofree char *name = scan_new_name(a);
    if (name)
        g_hash_table_remove(a->defines, name);
    return name != NULL;
}

void zxc_macro_free(void *macro) {
    g_strfreev(((zxc_macro *)macro)->parameters);
    g_free(macro);
}

/* Angle brackets let an item hold commas. */
static GStrv scan_list(zxc_scanner *scanner) {
    g_autoptr(GStrvBuilder) items = g_strv_builder_new();
    for (bool more = zxc_scan_peek(scanner); more; more = zxc_scan_text(scanner, ",")) {
        bool bracketed = zxc_scan_text(scanner, "<");
        g_autofree char *item = scan_until(scanner, bracketed ? ">" : ",");
        g_strv_builder_add(items, item);
        if (bracketed && !zxc_scan_text(scanner, ">"))
            zxc_scan_expected(scanner, "'>'");
    }
    return g_strv_builder_end(items);
}

static bool define_macro(zxc_assembly *a) {
    a->repeat = 0;
    g_autofree char *name = a->label.length ? copy_word(a->label) : scan_new_name(a);
    if (!name || g_hash_table_contains(a->macros, name))
        return zxc_scan_fail(&a->scanner, a->operation.text, "this macro is already defined");
    a->new_macro = g_memdup2(&(zxc_macro){.parameters = scan_list(&a->scanner)}, sizeof(zxc_macro));
    return g_hash_table_insert(a->macros, g_steal_pointer(&name), a->new_macro);
}

const zxc_macro *zxc_asm_find_macro(const zxc_assembly *a, zxc_asm_word name) {
    g_autofree char *text = a && g_hash_table_size(a->macros) ? copy_word(name) : NULL;
    return text ? g_hash_table_lookup(a->macros, text) : NULL;
}

bool zxc_asm_call_macro(zxc_assembly *a, const zxc_macro *macro) {
    g_auto(GStrv) arguments = scan_list(&a->scanner);
    if (g_strv_length(arguments) != g_strv_length(macro->parameters))
        return zxc_scan_fail(&a->scanner, a->operation.text, "this macro takes %u arguments, not %u",
                             g_strv_length(macro->parameters), g_strv_length(arguments));
    a->insertion = macro->body;
    a->new_call = g_new(zxc_macro_call, 1);
    *a->new_call = (zxc_macro_call){macro, g_steal_pointer(&arguments), ++a->calls, a->scanner, a->call};
    return true;
}

static bool test_value(zxc_assembly *a, bool wanted) {
    zxc_expression_scope scope = a->scope;
    scope.condition = true;
    int32_t value = 0;
    bool ok = zxc_scan_expression(&a->scanner, &scope, &value);
    a->skip = (value != 0) == wanted ? ZXC_SKIP_NOTHING : ZXC_SKIP_BRANCH;
    return ok;
}

static bool open_if(zxc_assembly *a) {
    a->open_ifs++;
    if (zxc_word_is(a->operation, "IF") || zxc_word_is(a->operation, "IFN"))
        return test_value(a, zxc_word_is(a->operation, "IF"));
    g_autofree char *name = scan_new_name(a);
    bool defined = name && g_hash_table_contains(a->defines, name);
    a->skip = defined == zxc_word_is(a->operation, "IFDEF") ? ZXC_SKIP_NOTHING : ZXC_SKIP_BRANCH;
    return name != NULL;
}

static bool continue_if(zxc_assembly *a) {
    if (a->open_ifs == 0)
        return zxc_scan_fail(&a->scanner, a->operation.text, "no IF is open here");
    bool closes = zxc_word_is(a->operation, "ENDIF"), taken = a->skip == ZXC_SKIP_NOTHING;
    a->open_ifs -= closes;
    a->skip = taken && !closes ? ZXC_SKIP_TO_ENDIF : ZXC_SKIP_NOTHING;
    if (zxc_word_is(a->operation, "ELSEIF") && !taken)
        return test_value(a, true);
    if (zxc_word_is(a->operation, "ELSEIF"))
        zxc_scan_to(&a->scanner, "");
    return true;
}

/* Of sjasmplus's options, few change the bytes of a source that is accepted here. */
static bool set_options(zxc_assembly *a) {
    g_autofree char *options = scan_until(&a->scanner, "");
    a->whole_words |= g_regex_match_simple("--syntax=\\w*s", options, 0, 0);
    a->plain_commas |= g_regex_match_simple("--syntax=\\w*a", options, 0, 0);
    return !g_regex_match_simple("--(dos866|i8080|lr35902)", options, 0, 0) || zxc_asm_refuse(a);
}

const zxc_directive zxc_macro_directives[] = {
    {"DEFINE", define, ZXC_DIALECT | ZXC_TAKES_NAME},
    {"UNDEFINE", undefine, ZXC_DIALECT | ZXC_TAKES_NAME},
    {"MACRO", define_macro, ZXC_DIALECT | ZXC_TAKES_NAME | ZXC_TAKES_LABEL | ZXC_OPENS_BLOCK},
    {"IF IFN", open_if, ZXC_DIALECT | ZXC_OPENS_IF},
    {"IFDEF IFNDEF", open_if, ZXC_DIALECT | ZXC_TAKES_NAME | ZXC_OPENS_IF},
    {"ELSE ELSEIF", continue_if, ZXC_DIALECT | ZXC_IS_ELSE},
    {"ENDIF", continue_if, ZXC_DIALECT | ZXC_CLOSES_IF},
    {"OPT", set_options, ZXC_DIALECT},
    {"IFUSED IFNUSED", NULL, ZXC_DIALECT | ZXC_OPENS_IF},
    {"WHILE", NULL, ZXC_DIALECT | ZXC_OPENS_BLOCK},
    {"ENDW", NULL, ZXC_DIALECT | ZXC_CLOSES_BLOCK},
    {0},
};
