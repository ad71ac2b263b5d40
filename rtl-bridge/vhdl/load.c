#include "rtl-bridge/vhdl/load.h"

#include "rtl-bridge/cache.h"
#include "rtl-bridge/vhdl/source/adapters.h"
#include "rtl-bridge/vhdl/source/data_files.h"
#include "rtl-bridge/vhdl/source/intel_contents.h"
#include "rtl-bridge/vhdl/source/repairs.h"
#include "support/text.h"

#include <string.h>

enum { LARGEST_FILE = 64 << 20 };

zxc_vhdl_design *zxc_vhdl_read(const zxc_sources *sources, GError **error) {
    g_autoptr(zxc_vhdl_design) design = zxc_vhdl_design_new();
    design->data_files = sources->data_files;
    design->generics_from = sources->instantiated_in;
    for (unsigned i = 0; i < sources->vhdl->len; i++) {
        g_autofree char *text = zxc_read_text(sources->vhdl->pdata[i], LARGEST_FILE, error);
        if (!text)
            return NULL;
        zxc_vhdl_design_add(design, sources->vhdl->pdata[i], text);
    }
    return g_steal_pointer(&design);
}

static bool mentions(const zxc_vhdl_design *design, const char *pattern) {
    for (unsigned u = 0; u < design->units->len; u++) {
        const zxc_unit *unit = design->units->pdata[u];
        for (unsigned i = unit->first; i < unit->end; i++)
            if (zxc_tokens_match(unit->file, i, pattern))
                return true;
    }
    return false;
}

/* Vendors' tools let a design open a missing file so long as it reads nothing. Each such name gets a spelling of the
 * null device of its own, because designs compare names. */
static char *null_device(unsigned spelling) {
    g_autofree char *slashes = g_strnfill(spelling + 1, '/');
    return g_strconcat("/dev", slashes, "null", NULL);
}

static bool locate_data_file(zxc_unit *unit, unsigned index, GHashTable *paths, GChecksum *key, GError **error) {
    const char *literal = zxc_token_at(unit->file, index)->text;
    if (!g_hash_table_contains(paths, literal)) {
        g_autofree char *name = g_strndup(literal + 1, strlen(literal) - 2);
        g_autofree char *path = zxc_find_data_file(unit->file->path, name, NULL);
        if (path && key && !zxc_cache_key_add_file(key, path, error))
            return false;
        g_autofree char *missing = null_device(g_hash_table_size(paths));
        GString *quoted = g_string_new(path && !strchr(path, '\n') ? path : missing);
        g_string_replace(quoted, "\"", "\"\"", 0);
        g_string_append_c(g_string_prepend_c(quoted, '"'), '"');
        g_hash_table_insert(paths, (void *)literal, g_string_free(quoted, false));
    }
    zxc_unit_replace(unit, index, index + 1, g_hash_table_lookup(paths, literal));
    return true;
}

/* GHDL runs in a scratch folder, so the names of files that fill memories are made absolute. */
static bool locate_data_files(zxc_vhdl_design *design, GChecksum *key, GError **error) {
    if (!mentions(design, "file ? :") || mentions(design, "write_mode|append_mode") || mentions(design, "is out"))
        return true;
    g_autoptr(GRegex) file_name = g_regex_new("^\"[^\" ]*[^\" ./]\\.[A-Za-z][A-Za-z0-9]*\"$", G_REGEX_RAW, 0, NULL);
    g_autoptr(GHashTable) paths = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, g_free);
    for (unsigned u = 0; u < design->units->len; u++) {
        zxc_unit *unit = design->units->pdata[u];
        for (unsigned i = unit->first; i < unit->end; i++) {
            const char *text = zxc_token_at(unit->file, i)->text;
            if (*text == '"' && !g_hash_table_contains(unit->edits, GUINT_TO_POINTER(i)) &&
                g_regex_match(file_name, text, 0, NULL) && !locate_data_file(unit, i, paths, key, error))
                return false;
        }
    }
    return true;
}

static bool check_generics(const zxc_vhdl_design *design, GError **error) {
    const zxc_unit *top = design->top;
    g_autoptr(GArray) generics = zxc_interface_list(top->file, top->keyword, "generic");
    for (unsigned i = 0; i < generics->len; i++) {
        const zxc_interface_item *item = &g_array_index(generics, zxc_interface_item, i);
        if (item->value == item->end && !g_hash_table_contains(design->generics, item->name)) {
            if (design->generics_from)
                return zxc_fail(error, "the generic %s has no default, and is given no value", item->name->text);
            return zxc_fail(error, "%s:%u: the generic %s has no default: give it a value with -G %s=VALUE",
                            top->file->path, item->name->line, item->name->text, item->name->text);
        }
    }
    return true;
}

zxc_vhdl_design *zxc_vhdl_load(const zxc_sources *sources, GChecksum *key, GError **error) {
    g_autoptr(zxc_vhdl_design) design = zxc_vhdl_read(sources, error);
    bool ok = design && zxc_vhdl_design_select(design, sources->top, sources->top_file, error);
    for (unsigned i = 0; ok && i < sources->parameters->len; i++)
        ok = zxc_vhdl_design_set_generic(design, sources->parameters->pdata[i], error);
    if (!ok || !check_generics(design, error) || !locate_data_files(design, key, error))
        return NULL;
    zxc_add_intel_contents(design, sources->notes);
    zxc_adapt_components(design);
    zxc_repair_vendor_habits(design);
    for (unsigned i = 0; key && i < design->units->len; i++) {
        g_autofree char *copy = zxc_unit_copy(design->units->pdata[i]);
        zxc_cache_key_add_text(key, copy);
    }
    return !key || zxc_cache_key_add_tool(key, "ghdl", "ghdl", error) ? g_steal_pointer(&design) : NULL;
}
