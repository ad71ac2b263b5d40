#include "rtl-bridge/vhdl/source/design.h"

#include "rtl-bridge/vhdl/source/stand_ins.h"

#include <string.h>

enum { DEEPEST_USE = 500 };

typedef struct {
    zxc_vhdl_design *design;
    GHashTable *chosen;     /* from name to primary unit */
    GHashTable *libraries;  /* the names of all but the standard ones */
    GPtrArray *secondaries; /* chosen, and to be looked at once their primary's users have been */
    unsigned depth;
    GError *error; /* the first from a stand-in */
} selector;

zxc_vhdl_design *zxc_vhdl_design_new(void) {
    zxc_vhdl_design *design = g_new0(zxc_vhdl_design, 1);
    design->files = g_ptr_array_new_with_free_func((GDestroyNotify)zxc_vhdl_file_free);
    design->all_units = g_ptr_array_new_with_free_func(zxc_unit_free);
    design->units = g_ptr_array_new();
    design->generics = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    design->missing = g_ptr_array_new_with_free_func(g_free);
    return design;
}

void zxc_vhdl_design_free(zxc_vhdl_design *design) {
    g_ptr_array_unref(design->missing);
    g_hash_table_unref(design->generics);
    g_ptr_array_unref(design->units);
    g_ptr_array_unref(design->all_units);
    g_ptr_array_unref(design->files);
    g_free(design);
}

void zxc_vhdl_design_add(zxc_vhdl_design *design, const char *path, const char *text) {
    zxc_vhdl_file *file = zxc_vhdl_file_new(path, text);
    g_ptr_array_add(design->files, file);
    zxc_find_units(file, design->all_units);
}

void zxc_vhdl_design_append(zxc_vhdl_design *design, const char *path, const char *text) {
    guint first = design->all_units->len;
    zxc_vhdl_design_add(design, path, text);
    while (first < design->all_units->len)
        g_ptr_array_add(design->units, design->all_units->pdata[first++]);
}

zxc_unit *zxc_vhdl_design_chosen(const zxc_vhdl_design *design, zxc_unit_kind kind, const char *name) {
    for (unsigned i = design->units->len; i-- > 0;) {
        zxc_unit *unit = design->units->pdata[i];
        if (unit->kind == kind && g_str_equal(unit->name, name))
            return unit;
    }
    return NULL;
}

/* Trees often keep old or other boards' versions of a unit. The likeliest is a stand-in, then one in the user's own
 * file, then one in the nearest folder, then one in a file of its own name. */
static size_t likelihood(const zxc_unit *unit, const char *user) {
    enum { SAME_FILE = 1 << 20, STAND_IN = 1 << 21 };
    const char *path = unit->file->path;
    size_t score = (unit->file->is_stand_in ? (size_t)STAND_IN : 0) + (g_str_equal(path, user) ? (size_t)SAME_FILE : 0);
    for (size_t i = 0; path[i] && path[i] == user[i]; i++)
        score += path[i] == '/' ? 2 : 0;
    const char *base = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    size_t length = strlen(unit->name);
    return score + (!g_ascii_strncasecmp(base, unit->name, length) && base[length] == '.');
}

static bool is_primary(const zxc_unit *unit) {
    return unit->kind == ZXC_UNIT_ENTITY || unit->kind == ZXC_UNIT_PACKAGE;
}

zxc_unit *zxc_vhdl_design_find(const zxc_vhdl_design *design, const char *name, bool primary, const char *user) {
    zxc_unit *best = NULL;
    for (unsigned i = 0; i < design->all_units->len; i++) {
        zxc_unit *unit = design->all_units->pdata[i];
        if (is_primary(unit) == primary && g_str_equal(unit->name, name) &&
            (!best || likelihood(unit, user) > likelihood(best, user)))
            best = unit;
    }
    return best;
}

/* The name of the component that is instantiated at `index`, or NULL. */
static const char *component_at(const zxc_vhdl_file *file, unsigned index) {
    if (!zxc_tokens_match(file, index, ":"))
        return NULL;
    index += 1 + zxc_tokens_match(file, index + 1, "component");
    return zxc_tokens_match(file, index, "? generic|port map") ? zxc_token_at(file, index)->word : NULL;
}

/* False for a vendor's wrapper, which is empty or holds parts that have no VHDL source. */
static bool has_behaviour(const zxc_vhdl_design *design, const zxc_unit *entity) {
    const zxc_unit *body = zxc_vhdl_design_find(design, entity->name, false, entity->file->path);
    bool does_something = false;
    for (unsigned i = body ? body->is : 0; body && i < body->end; i++) {
        const char *component = component_at(body->file, i);
        if (component && !zxc_vhdl_design_find(design, component, true, "") && !zxc_is_vendor_unit(component))
            return false;
        does_something = does_something || component || zxc_tokens_match(body->file, i, "<=|process") ||
                         zxc_tokens_match(body->file, i, ": entity|work");
    }
    return does_something;
}

static void add_unit(selector *select, zxc_unit *unit);

static void choose(selector *select, zxc_unit *primary) {
    g_hash_table_insert(select->chosen, (void *)primary->name, primary);
    add_unit(select, primary);
    const zxc_unit *nearest = zxc_vhdl_design_find(select->design, primary->name, false, primary->file->path);
    for (unsigned i = 0; nearest && i < select->design->all_units->len; i++) {
        zxc_unit *unit = select->design->all_units->pdata[i];
        if (unit->file == nearest->file && !is_primary(unit) && g_str_equal(unit->name, primary->name))
            g_ptr_array_add(select->secondaries, unit);
    }
}

static void add_stand_in(zxc_vhdl_design *design, const char *name, const char *text) {
    g_autofree char *path = g_strdup_printf("(stand-in for %s)", name);
    zxc_vhdl_design_add(design, path, text);
}

bool zxc_vhdl_design_provide(zxc_vhdl_design *design, const char *name, GError **error) {
    if (!zxc_is_vendor_unit(name) || zxc_vhdl_design_find(design, name, true, ""))
        return true;
    g_autofree char *text = zxc_vendor_unit(name, error);
    if (text)
        add_stand_in(design, name, text);
    return text != NULL;
}

static GError **first_error(selector *select) {
    return select->error ? NULL : &select->error;
}

static bool use_name(selector *select, const char *name, const zxc_unit *user) {
    if (g_hash_table_contains(select->chosen, name))
        return true;
    zxc_vhdl_design_provide(select->design, name, first_error(select));
    zxc_unit *unit = zxc_vhdl_design_find(select->design, name, true, user->file->path);
    if (unit && select->depth < DEEPEST_USE)
        choose(select, unit);
    return unit != NULL;
}

/* The unit that declares a component, with the keyword's index in `*at`; else NULL. It is the user or a package, and
 * those have all been chosen by now. */
static const zxc_unit *find_declaration(const selector *select, const char *name, const zxc_unit *user, unsigned *at) {
    const GPtrArray *units = select->design->units;
    for (unsigned i = 0; i <= units->len; i++) {
        const zxc_unit *unit = i ? units->pdata[i - 1] : user;
        for (*at = unit->is; (!i || unit->kind == ZXC_UNIT_PACKAGE) && *at < unit->end; ++*at)
            if (zxc_tokens_match(unit->file, *at, "component ? is|generic|port") &&
                !zxc_tokens_match(unit->file, *at - 1, ":") &&
                g_str_equal(zxc_token_at(unit->file, *at + 1)->word, name))
                return unit;
    }
    return NULL;
}

/* It is no error yet, since the part may be in a branch that the generics leave out. */
static void note_missing(selector *select, const zxc_unit *user, unsigned index) {
    const char *name = zxc_token_at(user->file, index)->word;
    if (g_ptr_array_find_with_equal_func(select->design->missing, name, g_str_equal, NULL))
        return;
    unsigned at = 0;
    const zxc_unit *declarer = find_declaration(select, name, user, &at);
    g_ptr_array_add(select->design->missing, g_strdup(name));
    g_ptr_array_add(select->design->missing,
                    declarer ? zxc_draft_stand_in(declarer, at) : zxc_draft_stand_in(user, index));
}

/* `index` is at the component's name. */
static void use_component(selector *select, const zxc_unit *user, unsigned index) {
    const char *name = zxc_token_at(user->file, index)->word;
    if (g_hash_table_contains(select->chosen, name))
        return;
    const zxc_unit *entity = zxc_vhdl_design_find(select->design, name, true, user->file->path);
    const bool is_usable = entity && (entity->file->is_stand_in || has_behaviour(select->design, entity));
    unsigned at = 0;
    const zxc_unit *declarer = is_usable ? NULL : find_declaration(select, name, user, &at);
    g_autofree char *text = NULL;
    if (declarer &&
        zxc_ram_stand_in(select->design, declarer, at, entity ? entity->file->path : NULL, &text,
                         first_error(select)) &&
        text)
        add_stand_in(select->design, name, text);
    if (!use_name(select, name, user))
        note_missing(select, user, index);
}

static void take_library_clause(selector *select, zxc_unit *unit, unsigned index) {
    unsigned end = zxc_tokens_find(unit->file, index, unit->end, ";");
    for (unsigned i = index + 1; i < end; i += 2) {
        if (!zxc_tokens_match(unit->file, i, "ieee|std|work")) {
            g_hash_table_add(select->libraries, (void *)zxc_token_at(unit->file, i)->word);
            zxc_unit_replace(unit, i, i + 1, "work");
        }
    }
}

/* `index` is at the library's name. A vendor's package that is not there may well not be needed. */
static void take_selected_name(selector *select, zxc_unit *unit, unsigned index) {
    const zxc_vhdl_file *file = unit->file;
    bool is_work = zxc_tokens_match(file, index, "work");
    bool found =
        zxc_tokens_match(file, index + 2, "all") || use_name(select, zxc_token_at(file, index + 2)->word, unit);
    zxc_unit_replace(unit, index, index + 1, "work");
    if (zxc_tokens_match(file, index + 3, ". ? generic|port map"))
        use_component(select, unit, index + 4);
    else if (!found && zxc_tokens_match(file, index - 1, "entity|:"))
        note_missing(select, unit, index + 2);
    if (!found && !is_work && zxc_tokens_match(file, index - 1, "use|,"))
        zxc_unit_replace(unit, index, zxc_tokens_find(file, index, unit->end, ";|,"), "std.standard.all");
}

/* After "use work.all", a unit may go by its simple name. */
static bool names_unit_simply(const zxc_vhdl_file *file, unsigned index) {
    return (zxc_tokens_match(file, index - 2, ":|use entity ?") && !zxc_tokens_match(file, index + 1, ".")) ||
           zxc_tokens_match(file, index - 1, "use ? . all") ||
           zxc_tokens_match(file, index - 3, "configuration ? of ?");
}

static void add_unit(selector *select, zxc_unit *unit) {
    const zxc_vhdl_file *file = unit->file;
    select->depth++;
    for (unsigned i = unit->first; i < unit->end; i++) {
        const char *word = zxc_token_at(file, i)->word;
        if (zxc_tokens_match(file, i, "library"))
            take_library_clause(select, unit, i);
        else if (zxc_tokens_match(file, i, "? . ?") && !zxc_tokens_match(file, i - 1, ".") &&
                 (g_str_equal(word, "work") || g_hash_table_contains(select->libraries, word)))
            take_selected_name(select, unit, i);
        else if (names_unit_simply(file, i))
            use_name(select, word, unit);
        else if (component_at(file, i))
            use_component(select, unit, i + 1 + zxc_tokens_match(file, i + 1, "component"));
    }
    select->depth--;
    g_ptr_array_add(select->design->units, unit);
}

bool zxc_vhdl_design_select(zxc_vhdl_design *design, const char *top, const char *top_file, GError **error) {
    g_autofree char *name = g_ascii_strdown(top, -1);
    if (!zxc_vhdl_design_provide(design, name, error))
        return false;
    design->top = zxc_vhdl_design_find(design, name, true, top_file ? top_file : "");
    if (!design->top || design->top->kind != ZXC_UNIT_ENTITY)
        return zxc_fail(error, "there is no entity %s in the VHDL sources", top);
    g_autoptr(GHashTable) chosen = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GHashTable) libraries = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GPtrArray) secondaries = g_ptr_array_new();
    selector select = {design, chosen, libraries, secondaries, 0, NULL};
    choose(&select, design->top);
    for (unsigned i = 0; i < secondaries->len; i++)
        add_unit(&select, secondaries->pdata[i]);
    if (select.error)
        g_propagate_error(error, select.error);
    return !select.error;
}

void zxc_vhdl_design_explain_missing(const zxc_vhdl_design *design, GError **error) {
    for (guint i = 0; error && *error && i < design->missing->len; i += 2) {
        const char *name = design->missing->pdata[i];
        g_autofree char *escaped = g_regex_escape_string(name, -1);
        g_autofree char *pattern = g_strconcat("(\"|component )", escaped, "\\b", NULL);
        if (!g_regex_match_simple(pattern, (*error)->message, G_REGEX_CASELESS | G_REGEX_RAW, 0))
            continue;
        g_autoptr(GError) cause = g_steal_pointer(error);
        zxc_fail(error,
                 "%s\nIf %s is VHDL, add its file with --rtl. If it is a vendor's part or a Verilog module, it needs a "
                 "stand-in.\nSave this as %s.vhd, complete it, and add --rtl %s.vhd:\n\n%s",
                 cause->message, name, name, name, (const char *)design->missing->pdata[i + 1]);
        return;
    }
}

/* On a command line, quotes are a nuisance: 1 will do for '1', 0101 for "0101" and fast for "fast". */
static char *as_literal(const char *type, const char *value) {
    bool is_bits = *value && !value[strspn(value, "01")];
    bool is_vector = g_str_has_suffix(type, "_vector") || g_str_has_suffix(type, "signed");
    if (is_bits && !value[1] && (g_str_equal(type, "bit") || g_str_has_suffix(type, "logic")))
        return g_strdup_printf("'%s'", value);
    if ((is_bits && is_vector) || (g_str_equal(type, "string") && !strchr(value, '"')))
        return g_strdup_printf("\"%s\"", value);
    return g_strdup(value);
}

static bool is_one_expression(const char *text) {
    g_autoptr(zxc_vhdl_file) file = zxc_vhdl_file_new("", text);
    bool sound = file->tokens->len && !strchr(text, '\n') &&
                 g_str_has_suffix(text, zxc_token_at(file, file->tokens->len - 1)->text);
    for (unsigned i = 0; sound && i < file->tokens->len; i++) {
        bool unpaired = zxc_tokens_match(file, i, "(|)") && zxc_token_at(file, i)->partner == i;
        const char *token = zxc_token_at(file, i)->text, *quote = *token == '\'' ? NULL : strchr(token, '"');
        unpaired = unpaired || (quote && (!quote[1] || !g_str_has_suffix(token, "\"")));
        sound = !unpaired && !zxc_tokens_match(file, i, ";");
    }
    return sound;
}

/* "a, b : bit := '0'" becomes one declaration for each name. */
static void rewrite_generics(zxc_vhdl_design *design, const GArray *generics, unsigned declaration) {
    const zxc_vhdl_file *file = design->top->file;
    g_autoptr(GString) text = g_string_new(NULL);
    unsigned end = declaration;
    for (unsigned i = 0; i < generics->len; i++) {
        const zxc_interface_item *item = &g_array_index(generics, zxc_interface_item, i);
        if (item->declaration == declaration) {
            const char *value = g_hash_table_lookup(design->generics, item->name);
            g_autofree char *rest = zxc_tokens_text(file, item->type, value ? item->value : item->end);
            g_string_append_printf(text, "%s%s : %s%s%s", text->len ? "; " : "", item->name->text, rest,
                                   value ? " := " : "", value ? value : "");
            end = item->end;
        }
    }
    zxc_unit_replace(design->top, declaration, end, text->str);
}

bool zxc_vhdl_design_set_generic(zxc_vhdl_design *design, const char *setting, GError **error) {
    zxc_unit *top = design->top;
    g_auto(GStrv) halves = g_strsplit(setting, "=", 2);
    g_autoptr(GArray) generics = zxc_interface_list(top->file, top->keyword, "generic");
    const zxc_interface_item *generic = halves[0] ? zxc_interface_find(generics, halves[0]) : NULL;
    if (!generic)
        return zxc_fail(error, "%s: the entity %s has no such generic", setting, top->name);
    g_autofree char *value = as_literal(zxc_interface_type(top->file, generic), halves[1] ? g_strstrip(halves[1]) : "");
    if (!is_one_expression(value))
        return zxc_fail(error, "%s: the value of a generic must be one VHDL expression", setting);
    g_hash_table_insert(design->generics, (void *)generic->name, g_steal_pointer(&value));
    rewrite_generics(design, generics, generic->declaration);
    return true;
}
